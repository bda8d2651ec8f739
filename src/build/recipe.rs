//! What every builder is inside: a node's type and fields, some of them still to be selected.

use super::handles::Outline;
use super::{Profile, Selection, Solid, Value, json_id};
use crate::error::{OrError, Result};
use crate::{Design, Edit, Error, Id};
use serde_json::{Value as Json, json};
use std::collections::{HashMap, HashSet};
use tugcad_model::{Document, Node, is_built_in};

#[derive(Clone, Debug)]
pub(super) struct Recipe {
    type_name: String,
    pub id: Option<Id>,
    /// By their keys in a document, with dots to inner fields. A later one replaces an earlier.
    fields: Vec<(String, Input)>,
    /// The boolean that takes the node as its tool, and the solid that it is applied to.
    pub applied: Option<(&'static str, Solid)>,
}

#[derive(Clone, Debug)]
pub(super) enum Input {
    Json(Json),
    /// JSON as the caller wrote it.
    Text(String),
    Value(Value),
    List(Vec<Input>),
    Record(Vec<(&'static str, Input)>),
    Name(Selection),
    Names(Selection),
    Profile(Profile),
}

impl Input {
    pub fn value(value: impl Into<Value>) -> Self {
        Self::Value(value.into())
    }

    pub fn vector(values: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        Self::List(values.into_iter().map(Self::value).collect())
    }

    pub fn ids<'a>(ids: impl IntoIterator<Item = &'a Id>) -> Self {
        Self::Json(ids.into_iter().map(json_id).collect())
    }

    /// Resolves its selections, and adds the nodes that it needs.
    pub fn json(self, design: &mut Design, nodes: &mut Nodes) -> Result<Json> {
        Ok(match self {
            Self::Json(json) => json,
            Self::Text(text) => serde_json::from_str(&text)
                .map_err(|error| Error::invalid(format!("`{text}` is not JSON: {error}")))?,
            Self::Value(value) => value.json()?,
            Self::List(items) => {
                items.into_iter().map(|item| item.json(design, nodes)).collect::<Result<_>>()?
            }
            Self::Record(fields) => {
                let field =
                    |(key, input): (&str, Self)| Ok((key.into(), input.json(design, nodes)?));
                Json::Object(fields.into_iter().map(field).collect::<Result<_>>()?)
            }
            Self::Name(selection) => json!(design.select_one(&selection)?.name()),
            Self::Names(selection) => {
                design.select_some(&selection)?.iter().map(|entity| json!(entity.name())).collect()
            }
            Self::Profile(Profile(Outline::Node(id))) => json_id(&id),
            Self::Profile(Profile(Outline::Curves(curves))) => {
                let profile = Recipe::new("profile").with("curves", Self::ids(&curves));
                json_id(&profile.add_to(design, nodes)?)
            }
            Self::Profile(Profile(Outline::Face(_))) => {
                return Err(Error::invalid("only an extrusion or a revolution starts from a face"));
            }
        })
    }
}

impl From<&Id> for Input {
    fn from(id: &Id) -> Self {
        Self::Json(json_id(id))
    }
}

impl From<bool> for Input {
    fn from(flag: bool) -> Self {
        Self::Json(flag.into())
    }
}

impl From<&str> for Input {
    fn from(word: &str) -> Self {
        Self::Json(word.into())
    }
}

impl Recipe {
    pub fn new(type_name: &str) -> Self {
        Self { type_name: type_name.to_owned(), id: None, fields: Vec::new(), applied: None }
    }

    pub fn with(mut self, field: &str, input: impl Into<Input>) -> Self {
        self.fields.push((field.to_owned(), input.into()));
        self
    }

    /// A step on the solid that a selection is of, with the selected entities in `field`.
    pub fn on(type_name: &str, field: &str, selection: Selection) -> Self {
        Self::new(type_name)
            .with("solid", selection.solid().id())
            .with(field, Input::Names(selection))
    }

    /// A step that starts from a profile or from a flat face.
    pub fn from_profile(type_name: &str, profile: Profile) -> Self {
        match profile.0 {
            Outline::Face(face) => Self::new(type_name)
                .with("profile", face.solid().id())
                .with("face", Input::Name(face)),
            _ => Self::new(type_name).with("profile", Input::Profile(profile)),
        }
    }

    pub fn plan(self, design: &mut Design) -> Result<(Edit, Id)> {
        let mut nodes = Nodes::new(design.inner.document());
        let id = self.add_to(design, &mut nodes)?;
        Ok((nodes.edit(), id))
    }

    /// Its fields as a document has them.
    pub fn json(self, design: &mut Design, nodes: &mut Nodes) -> Result<Json> {
        let mut whole = json!({"type": self.type_name});
        for (path, input) in self.fields {
            let mut place = &mut whole;
            for key in path.split('.') {
                if !place.is_object() {
                    *place = json!({});
                }
                place = &mut place[key];
            }
            *place = input.json(design, nodes)?;
        }
        Ok(whole)
    }

    pub fn add_to(mut self, design: &mut Design, nodes: &mut Nodes) -> Result<Id> {
        if let Some((boolean, stock)) = self.applied.take() {
            // What the caller names is the result.
            let id = self.id.take();
            let tool = self.add_to(design, nodes)?;
            let boolean = Self { id, ..Self::new(boolean) }.with("a", stock.id()).with("b", &tool);
            return boolean.add_to(design, nodes);
        }
        let id = self.id.take().unwrap_or_else(|| nodes.fresh_id(&self.type_name));
        let mut whole = self.json(design, nodes)?;
        whole["id"] = json_id(&id);
        // The text is not the caller's, so its lines would mislead.
        let node = Node::from_json(&whole.to_string()).map_err(|mut error| {
            error.line = None;
            error
        });
        nodes.added.push(node.or_error()?);
        Ok(id)
    }
}

/// The nodes of one edit.
pub(super) struct Nodes {
    document: Document,
    given: HashSet<Id>,
    /// For each stem, the number that was given last.
    counts: HashMap<String, usize>,
    added: Vec<Node>,
}

impl Nodes {
    pub fn new(document: &Document) -> Self {
        let (given, counts, added) = Default::default();
        Self { document: document.clone(), given, counts, added }
    }

    /// `stem`, or else `stem2`, `stem3`…
    pub fn fresh_id(&mut self, stem: &str) -> Id {
        let count = self.counts.entry(stem.to_owned()).or_default();
        loop {
            *count += 1;
            let id = Id::from(if *count == 1 { stem.to_owned() } else { format!("{stem}{count}") });
            if self.document.node(&id).is_none()
                && !is_built_in(&id)
                && self.given.insert(id.clone())
            {
                return id;
            }
        }
    }

    pub fn edit(self) -> Edit {
        Edit(tugcad_model::Edit::Add { nodes: self.added })
    }
}
