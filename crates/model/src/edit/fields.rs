//! Editing any field by its name, and the parameters.

use crate::{Document, DocumentError, Id, Node, Target};
use serde::Serialize;
use serde_json::Value;
use std::sync::Arc;

impl Document {
    /// Sets a field of a node or a mate as it is written in a document. Dots lead to inner fields,
    /// and null clears one.
    pub fn set_field(&mut self, id: &str, field: &str, value: Value) -> Result<(), DocumentError> {
        let refuse = |cause: String| DocumentError::new(cause).in_node(&id.into());
        if let Some(node) = self.node(id) {
            if field == "id" {
                return Err(refuse("rename it to change its id".into()));
            }
            let text = with_field(node, field, value).map_err(refuse)?.to_string();
            // The text is not the user's, so its lines would mislead.
            let changed = Node::from_json(&text).map_err(|error| refuse(error.cause))?;
            return self.edit_node(id, |node| *node = changed);
        }
        let mut mates = self.mates().iter().enumerate();
        let (index, mate) = mates
            .find(|(index, mate)| mate.name(*index) == id)
            .ok_or_else(|| self.no_such_node(id))?;
        let changed = serde_json::from_value(with_field(mate, field, value).map_err(refuse)?);
        self.mates_mut()[index] = changed.map_err(|error| refuse(format!("`{field}`: {error}")))?;
        Ok(())
    }

    /// Takes out a parameter that nothing reads.
    pub fn remove_parameter(&mut self, name: &str) -> Result<(), DocumentError> {
        if self.target(name)? != Target::parameter(name) {
            return Err(DocumentError::new(format!("`{name}` is a field and no parameter")));
        }
        if let Some(reader) = self.reader_of(name) {
            return Err(DocumentError::new(format!("`{reader}` reads the parameter `{name}`")));
        }
        Arc::make_mut(&mut self.header).parameters.shift_remove(name);
        Ok(())
    }

    fn reader_of(&self, name: &str) -> Option<Id> {
        let reads = |scalar: &crate::Scalar| {
            scalar.expression().is_some_and(|it| it.parameters().any(|read| *read == name))
        };
        let nodes = self.nodes().filter(|node| node.parameters().iter().any(|&read| *read == name));
        let parameters = self.parameters().filter(|(_, value)| reads(value)).map(|(id, _)| id);
        let mates = self.mates().iter().enumerate().filter(|(_, mate)| {
            let ranges = mate.slide.iter().chain(&mate.turn).flatten();
            [&mate.value, &mate.min, &mate.max].into_iter().flatten().chain(ranges).any(reads)
        });
        let named = nodes.map(|node| &node.id).chain(parameters).cloned();
        named.chain(mates.map(|(index, mate)| mate.name(index))).next()
    }
}

fn with_field(record: &impl Serialize, field: &str, value: Value) -> Result<Value, String> {
    let mut whole = serde_json::to_value(record).map_err(|error| error.to_string())?;
    let (outer, last) = field.rsplit_once('.').unwrap_or(("", field));
    let no_record = || format!("`{outer}` has no fields of its own");
    let mut fields = whole.as_object_mut().ok_or_else(no_record)?;
    for key in outer.split('.').filter(|key| !key.is_empty()) {
        let inner = fields.entry(key).or_insert_with(|| Value::Object(Default::default()));
        fields = inner.as_object_mut().ok_or_else(no_record)?;
    }
    match value {
        Value::Null => fields.shift_remove(last),
        value => fields.insert(last.to_owned(), value),
    };
    Ok(whole)
}
