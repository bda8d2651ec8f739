//! Writes a document with one node on each line, so that a drag makes a small diff.

use super::{Document, FORMAT_VERSION};
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};
use std::io;

impl Document {
    /// The document as JSON text.
    pub fn to_json(&self) -> String {
        let header = &self.header;
        let pair = |key: &str, value: String| format!("{}: {value}", line(key));
        let parameters = header.parameters.iter().map(|(name, value)| pair(name, line(value)));
        let limits = header.limits.iter().map(|(target, limit)| pair(target, line(limit)));
        let fields = [
            ("tugcad", Some(line(FORMAT_VERSION))),
            ("parameters", block("{", parameters, "}")),
            ("limits", block("{", limits, "}")),
            ("nodes", block("[", self.nodes().map(line), "]").or(Some("[]".into()))),
            ("fixed", (!header.fixed.is_empty()).then(|| line(&header.fixed))),
            ("constraints", block("[", header.constraints.iter().map(line), "]")),
            ("source", self.source().map(line)),
        ];
        let fields = fields.into_iter().filter_map(|(field, value)| Some(pair(field, value?)));
        format!("{{\n  {}\n}}\n", fields.collect::<Vec<_>>().join(",\n  "))
    }
}

fn block(open: &str, lines: impl Iterator<Item = String>, close: &str) -> Option<String> {
    let lines: Vec<_> = lines.collect();
    (!lines.is_empty()).then(|| format!("{open}\n    {}\n  {close}", lines.join(",\n    ")))
}

pub(super) fn line(value: impl Serialize) -> String {
    let mut bytes = Vec::new();
    value
        .serialize(&mut Serializer::with_formatter(&mut bytes, Spaced))
        .expect("a document holds only what JSON can");
    String::from_utf8_lossy(&bytes).into_owned()
}

/// One line, with a space after each comma and colon.
struct Spaced;

impl Formatter for Spaced {
    fn begin_array_value<W: ?Sized + io::Write>(
        &mut self,
        out: &mut W,
        first: bool,
    ) -> io::Result<()> {
        out.write_all(if first { b"" } else { b", " })
    }

    fn begin_object_key<W: ?Sized + io::Write>(
        &mut self,
        out: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.begin_array_value(out, first)
    }

    fn begin_object_value<W: ?Sized + io::Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }
}
