//! A document as its difference from an earlier one.

use crate::{Document, Node};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// What turns one document into another, but for the file that it was read from.
#[derive(Serialize, Deserialize)]
pub struct DocumentDelta {
    header: Option<String>,
    count: usize,
    /// The JSON of each node that is new at its position, by rising position.
    nodes: Vec<(usize, String)>,
}

impl DocumentDelta {
    /// From `old` to `new`. Nodes that they share cost nothing.
    pub fn between(old: &Document, new: &Document) -> serde_json::Result<Self> {
        let is_new = |&(at, node): &(usize, &Arc<Node>)| {
            !old.nodes.get(at).is_some_and(|old| Arc::ptr_eq(old, node))
        };
        let nodes = new.nodes.iter().enumerate().filter(is_new);
        let nodes = nodes.map(|(at, node)| Ok((at, serde_json::to_string(node)?)));
        let header =
            (!Arc::ptr_eq(&old.header, &new.header)).then(|| serde_json::to_string(&new.header));
        Ok(Self {
            header: header.transpose()?,
            count: new.nodes.len(),
            nodes: nodes.collect::<serde_json::Result<_>>()?,
        })
    }

    /// Turns the old document into the new.
    pub fn apply(self, document: &mut Document) -> serde_json::Result<()> {
        if let Some(header) = self.header {
            document.header = serde_json::from_str(&header)?;
        }
        let nodes = Arc::make_mut(&mut document.nodes);
        let mut ids_changed = nodes.len() != self.count;
        nodes.truncate(self.count);
        for (at, text) in self.nodes {
            let node: Arc<Node> = serde_json::from_str(&text)?;
            match nodes.get_mut(at) {
                Some(old) => ids_changed |= std::mem::replace(old, node).id != old.id,
                None => nodes.push(node),
            }
        }
        if ids_changed {
            document.index_nodes();
        }
        Ok(())
    }
}
