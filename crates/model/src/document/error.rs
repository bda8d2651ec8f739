//! Why a document cannot be read or changed.

use std::fmt;
use tugcad_naming::Id;

/// Why a document cannot be read, or a change to it cannot be made.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DocumentError {
    /// The line of the file, when there is one.
    pub line: Option<usize>,
    /// The node at fault, when there is one.
    pub node: Option<Id>,
    /// What is wrong.
    pub cause: String,
}

impl DocumentError {
    /// An error that is in no node or line.
    pub fn new(cause: impl Into<String>) -> Self {
        Self { line: None, node: None, cause: cause.into() }
    }

    /// The same error, in a node.
    pub fn in_node(self, node: &Id) -> Self {
        Self { node: Some(node.clone()), ..self }
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }
}

impl fmt::Display for DocumentError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(out, "line {line}: ")?;
        }
        if let Some(node) = &self.node {
            write!(out, "node `{node}`: ")?;
        }
        out.write_str(&self.cause)
    }
}

impl std::error::Error for DocumentError {}
