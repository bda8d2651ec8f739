//! The document: the only input state. Everything else is derived from it.

mod color;
mod delta;
mod error;
mod graph;
mod node;
mod read;
mod schema;
mod target;
mod text;
mod write;

pub use delta::DocumentDelta;
pub use error::DocumentError;
pub use graph::Graph;
pub use node::{Color, Node};
pub use read::{FORMAT_VERSION, MAX_DOCUMENT_BYTES, MAX_NODES};
pub use target::{Limit, Slot, Target};
pub use text::decode_text;

use crate::field::Fields;
use crate::mates::Mate;
use crate::ops::FaceLabel;
use crate::{Blob, Label, Location, Scalar, suggestion};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use tugcad_naming::Id;

/// A design: its named parameters, the nodes of its history, and how its parts are mated.
///
/// Clones share all that they have not changed, so keeping one for each frame or undo step is cheap.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    pub(crate) nodes: Arc<Vec<Arc<Node>>>,
    pub(crate) positions: Arc<FxHashMap<Id, usize>>,
    pub(crate) header: Arc<Header>,
    source: Option<Arc<Source>>,
}

/// All that evaluation needs besides the nodes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Header {
    pub(crate) parameters: IndexMap<Id, Scalar>,
    pub(crate) limits: IndexMap<String, Limit>,
    pub(crate) fixed: Vec<Id>,
    pub(crate) constraints: Vec<Mate>,
}

/// The other program's file that a document was read from, kept for writing edits back.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Source {
    /// Which program's, such as `freecad`.
    pub format: String,
    /// The file, unchanged.
    pub archive: Blob,
    /// The other files that it links to, unchanged.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub linked: Vec<LinkedFile>,
}

/// A file that a [`Source`] links to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct LinkedFile {
    /// From the source's folder, with forward slashes.
    pub path: String,
    /// The file, unchanged.
    pub archive: Blob,
}

impl Document {
    /// An empty document.
    pub fn new() -> Self {
        Self::default()
    }

    /// The nodes, in the order in which they are saved.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = &Node> + DoubleEndedIterator {
        self.nodes.iter().map(|node| &**node)
    }

    /// The node with this id.
    pub fn node(&self, id: &str) -> Option<&Node> {
        self.positions.get(id).map(|&position| &*self.nodes[position])
    }

    /// The node at a place in [`Document::nodes`].
    pub fn node_at(&self, position: usize) -> &Node {
        &self.nodes[position]
    }

    /// What the step that made a face says of it. A weld is described by its constituents.
    pub fn face_label(&self, label: &Label) -> Option<&'static FaceLabel> {
        self.node(label.operation())?.op.description().face(label)
    }

    /// The same document with some solids moved.
    #[must_use]
    pub fn relocated(&self, locations: &[(Id, Location)]) -> Self {
        let mut document = self.clone();
        for (id, location) in locations {
            document.edit_node(id, |node| node.location = location.clone()).ok();
        }
        document
    }

    /// Changes a node in place. Its id stays: [`Document::rename`] changes that.
    pub fn edit_node<T>(
        &mut self,
        id: &str,
        edit: impl FnOnce(&mut Node) -> T,
    ) -> Result<T, DocumentError> {
        let position = *self.positions.get(id).ok_or_else(|| self.no_such_node(id))?;
        let node = Arc::make_mut(&mut Arc::make_mut(&mut self.nodes)[position]);
        let id = node.id.clone();
        let result = edit(node);
        node.id = id;
        Ok(result)
    }

    /// Adds a node. What it refers to may be added later.
    pub fn add(&mut self, node: Node) -> Result<Id, DocumentError> {
        let id = node.id.clone();
        if id.is_empty() {
            return Err(DocumentError::new("a node's id is empty"));
        }
        if self.positions.contains_key(&id) {
            let cause = format!("this id is used twice; rename one to `{}`", self.fresh_id(&id));
            return Err(DocumentError::new(cause).in_node(&id));
        }
        if self.nodes.len() >= MAX_NODES {
            return Err(DocumentError::new(format!("a document holds at most {MAX_NODES} nodes")));
        }
        Arc::make_mut(&mut self.positions).insert(id.clone(), self.nodes.len());
        Arc::make_mut(&mut self.nodes).push(Arc::new(node));
        Ok(id)
    }

    /// Deletes nodes and nothing else, whatever refers to them.
    pub fn retain(&mut self, mut keep: impl FnMut(&Node) -> bool) {
        Arc::make_mut(&mut self.nodes).retain(|node| keep(node));
        self.index_nodes();
    }

    pub(crate) fn index_nodes(&mut self) {
        let positions = self.nodes.iter().enumerate().map(|(at, node)| (node.id.clone(), at));
        self.positions = Arc::new(positions.collect());
    }

    /// `stem` if no node has that id, or else `stem2`, `stem3`…
    pub fn fresh_id(&self, stem: &str) -> Id {
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        let mut candidates = std::iter::once(stem.to_owned()).chain(numbered);
        candidates.find(|id| self.node(id).is_none()).unwrap_or_default().into()
    }

    /// The imported solids, which have no history, each with why if that is known.
    pub fn frozen(&self) -> impl Iterator<Item = (&Id, Option<&str>)> {
        self.nodes().filter_map(|node| match &node.op {
            crate::Op::Imported(imported) => Some((&node.id, imported.reason.as_deref())),
            _ => None,
        })
    }

    /// The named parameters.
    pub fn parameters(&self) -> impl Iterator<Item = (&Id, &Scalar)> {
        self.header.parameters.iter()
    }

    /// Adds or changes a named parameter.
    pub fn set_parameter(&mut self, name: impl Into<Id>, value: impl Into<Scalar>) {
        Arc::make_mut(&mut self.header).parameters.insert(name.into(), value.into());
    }

    /// The parts that never move.
    pub fn fixed(&self) -> &[Id] {
        &self.header.fixed
    }

    /// The parts that never move, to change.
    pub fn fixed_mut(&mut self) -> &mut Vec<Id> {
        &mut Arc::make_mut(&mut self.header).fixed
    }

    /// The constraints between parts or features.
    pub fn mates(&self) -> &[Mate] {
        &self.header.constraints
    }

    /// The constraints between parts or features, to change.
    pub fn mates_mut(&mut self) -> &mut Vec<Mate> {
        &mut Arc::make_mut(&mut self.header).constraints
    }

    /// The other program's file that this was read from.
    pub fn source(&self) -> Option<&Source> {
        self.source.as_deref()
    }

    /// Records or forgets the file that this was read from.
    pub fn set_source(&mut self, source: Option<Source>) {
        self.source = source.map(Arc::new);
    }

    pub(crate) fn no_such_node(&self, id: &str) -> DocumentError {
        let hint = suggestion(id, self.nodes().map(|node| node.id.as_str()));
        DocumentError::new(format!("there is no node `{id}`{hint}"))
    }
}
