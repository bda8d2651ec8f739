//! Reads a document's JSON, and says on which line and in which node it is wrong.

use super::text::with_overflow_for_non_finite;
use super::{Document, DocumentError, Graph, Header, Node, decode_text};
use crate::{Op, suggestion};
use serde::de::{self, DeserializeOwned, MapAccess};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;
use std::collections::HashSet;
use std::sync::Arc;
use tugcad_naming::Id;

/// The version of the format that this release writes, and the newest that it reads.
pub const FORMAT_VERSION: u64 = 1;
/// The size of the largest document that is read.
pub const MAX_DOCUMENT_BYTES: usize = 512 << 20;
/// The most nodes in one document.
pub const MAX_NODES: usize = 200_000;

const TOP_FIELDS: [&str; 8] =
    ["tugcad", "$schema", "parameters", "limits", "nodes", "fixed", "constraints", "source"];

impl Document {
    /// Reads a document from a file's bytes, in UTF-8 or UTF-16.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, DocumentError> {
        if bytes.len() > MAX_DOCUMENT_BYTES {
            let cause = format!("a document may be at most {} MiB", MAX_DOCUMENT_BYTES >> 20);
            return Err(DocumentError::new(cause));
        }
        Self::from_json(&decode_text(bytes)?)
    }

    /// Reads a document from its JSON text.
    pub fn from_json(text: &str) -> Result<Self, DocumentError> {
        let text = with_overflow_for_non_finite(text.trim_start_matches('\u{FEFF}'));
        let file = File(&text);
        if file.0.trim().is_empty() {
            return Err(DocumentError::new("the file is empty"));
        }
        let top: Members<'_> = file.parse(file.0)?;
        file.check_version(&top)?;
        let (mut document, mut header, mut nodes) = (Self::new(), Header::default(), Vec::new());
        for (field, value) in &top.0 {
            let value = value.get();
            match field.as_str() {
                "tugcad" | "$schema" => {}
                "parameters" => {
                    file.parse::<Members<'_>>(value)?;
                    header.parameters = file.typed(value, field)?;
                }
                "limits" => header.limits = file.typed(value, field)?,
                "fixed" => header.fixed = file.typed(value, field)?,
                "constraints" => header.constraints = file.typed(value, field)?,
                "source" => document.set_source(file.typed(value, field)?),
                "nodes" => nodes = file.parse::<Vec<&RawValue>>(value)?,
                _ => {
                    let cause = format!("unknown field `{field}`{}", suggestion(field, TOP_FIELDS));
                    return Err(DocumentError::new(cause).on_line(file.line_of(value)));
                }
            }
        }
        if nodes.len() > MAX_NODES {
            return Err(DocumentError::new(format!("a document holds at most {MAX_NODES} nodes")));
        }
        document.header = Arc::new(header);
        for text in nodes.iter().map(|node| node.get()) {
            document.add(file.node(text)?).map_err(|error| error.on_line(file.line_of(text)))?;
        }
        document.check().map_err(|error| {
            match error.node.as_ref().and_then(|id| document.positions.get(id)) {
                Some(&position) => error.on_line(file.line_of(nodes[position].get())),
                None => error,
            }
        })?;
        Ok(document)
    }

    /// Fails if a node refers to one that does not exist, or through others to itself.
    pub fn check(&self) -> Result<(), DocumentError> {
        Graph::new(self).first_fault().map_or(Ok(()), Err)
    }
}

impl Node {
    /// Reads one node, as it stands in a document's `nodes`.
    pub fn from_json(text: &str) -> Result<Self, DocumentError> {
        File(text).node(text)
    }

    /// Reads a list of nodes, or one alone.
    pub fn list_from_json(text: &str) -> Result<Vec<Self>, DocumentError> {
        if !text.trim_start().starts_with('[') {
            return Ok(vec![Self::from_json(text)?]);
        }
        let nodes: Vec<&RawValue> = File(text).parse(text)?;
        nodes.into_iter().map(|node| File(text).node(node.get())).collect()
    }
}

/// The whole text. Its methods take pieces of it, whose addresses give their lines.
struct File<'a>(&'a str);

impl<'a> File<'a> {
    fn line_of(&self, piece: &str) -> usize {
        let offset = piece.as_ptr().addr() - self.0.as_ptr().addr();
        1 + self.0.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count()
    }

    fn error(&self, piece: &str, error: &serde_json::Error, field: &str) -> DocumentError {
        let text = error.to_string();
        let text = text.rsplit_once(" at line ").map_or(&*text, |(cause, _)| cause);
        let line_in_piece = error.line().saturating_sub(1);
        let at = piece.split_inclusive('\n').take(line_in_piece).map(str::len).sum::<usize>();
        let before = &piece.as_bytes()[..(at + error.column()).min(piece.len())];
        let mut line = self.line_of(piece) + line_in_piece;
        let mut words = text.split('`').skip(1).step_by(2);
        let cause = if let Some(comma) = trailing_comma(before).filter(|_| error.is_syntax()) {
            line -= before[comma..].iter().filter(|&&byte| byte == b'\n').count().min(line - 1);
            "a trailing comma, which JSON does not allow; remove it".to_owned()
        } else if let (true, Some(word)) = (text.starts_with("unknown"), words.next()) {
            let hint = suggestion(word, words.chain(Node::COMMON_FIELDS));
            format!("{}{hint}", text.replace("unknown variant", "unknown type"))
        } else if error.is_syntax() && before.ends_with(b"/") {
            "a comment, which JSON does not allow; remove it".to_owned()
        } else if error.is_data() || text.contains("out of range") {
            let text = text.replace("number out of range", "the number is not finite");
            if field.is_empty() { text } else { format!("`{field}`: {text}") }
        } else {
            format!("this is not valid JSON: {text}")
        };
        DocumentError::new(cause).on_line(line)
    }

    fn parse<T: Deserialize<'a>>(&self, piece: &'a str) -> Result<T, DocumentError> {
        serde_json::from_str(piece).map_err(|error| self.error(piece, &error, ""))
    }

    fn typed<T: DeserializeOwned>(&self, piece: &str, field: &str) -> Result<T, DocumentError> {
        serde_json::from_str(piece).map_err(|error| self.error(piece, &error, field))
    }

    fn check_version(&self, top: &Members<'a>) -> Result<(), DocumentError> {
        let version = top.get("tugcad").ok_or_else(|| {
            DocumentError::new("this is no tugcad document: it lacks the field `\"tugcad\": 1`")
        })?;
        let cause = match self.typed::<f64>(version, "tugcad")? {
            odd if odd < 1.0 || odd.fract() != 0.0 => format!("there is no format {odd}"),
            known if known <= FORMAT_VERSION as f64 => return Ok(()),
            newer => format!(
                "this document is in format {newer}, from a newer tugcad; \
                 this version reads up to format {FORMAT_VERSION}, so update it"
            ),
        };
        Err(DocumentError::new(cause).on_line(self.line_of(version)))
    }

    fn node(&self, text: &'a str) -> Result<Node, DocumentError> {
        let members: Members<'a> = self.parse(text)?;
        let lacks = |field: &str| {
            DocumentError::new(format!("a node lacks its `{field}`")).on_line(self.line_of(text))
        };
        let id: Id = self.typed(members.get("id").ok_or_else(|| lacks("id"))?, "id")?;
        if members.get("type").is_none() {
            return Err(lacks("type").in_node(&id));
        }
        let node: Node = serde_json::from_str(text)
            .map_err(|error| self.blame_field(text, &members, &error).in_node(&id))?;
        if !node.op.is_solid() && members.get("location").is_some() {
            let cause = "only a solid has a `location`; a plane has an `offset`";
            return Err(DocumentError::new(cause).in_node(&id).on_line(self.line_of(text)));
        }
        Ok(node)
    }

    /// Serde reads a whole node before it knows its type, so its errors lack the field and line.
    /// The field at fault is the one that gives the same error with only the id and type beside it.
    fn blame_field(
        &self,
        text: &str,
        members: &Members<'a>,
        error: &serde_json::Error,
    ) -> DocumentError {
        let whole = self.error(text, error, "");
        let kind = members.get("type").unwrap_or_default();
        let known_type = serde_json::from_str(kind).is_ok_and(|kind| Op::TYPES.contains(&kind));
        if !known_type || whole.cause.starts_with("missing field") {
            return whole.on_line(self.line_of(if known_type { text } else { kind }));
        }
        for (field, value) in members.0.iter().filter(|(field, _)| field != "id" && field != "type")
        {
            let name = serde_json::Value::from(field.as_str());
            let alone = format!(r#"{{"id":"","type":{kind},{name}:{value}}}"#);
            if let Err(error) = serde_json::from_str::<Node>(&alone)
                && File(&alone).error(&alone, &error, "").cause == whole.cause
            {
                return File(&alone)
                    .error(&alone, &error, field)
                    .on_line(self.line_of(value.get()));
            }
        }
        whole
    }
}

/// Where the comma is, if the text ends in one and then a closing bracket.
fn trailing_comma(text: &[u8]) -> Option<usize> {
    let [rest @ .., b']' | b'}'] = text.trim_ascii_end() else { return None };
    rest.trim_ascii_end().strip_suffix(b",").map(<[u8]>::len)
}

/// An object's fields, unparsed, with none given twice.
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Members<'a> {
    fn get(&self, field: &str) -> Option<&'a str> {
        self.0.iter().find(|(name, _)| name == field).map(|(_, value)| value.get())
    }
}

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'a> de::Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str("an object in braces")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        let mut seen = HashSet::new();
        while let Some(field) = map.next_key::<String>()? {
            if !seen.insert(field.clone()) {
                return Err(de::Error::custom(format!("`{field}` is given twice; remove one")));
            }
            self.0.push((field, map.next_value()?));
        }
        Ok(self)
    }
}
