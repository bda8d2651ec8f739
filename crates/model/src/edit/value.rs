//! An edit as data. The `design` crate checks and applies it.

use super::Patch;
use crate::mates::Mate;
use crate::{Id, Name, Node, Scalar};
use serde::{Deserialize, Serialize};

/// One change to a document. In JSON it is such as `{"rename": {"id": "box", "to": "lid"}}`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Edit {
    /// Adds nodes, which may refer to each other.
    Add { nodes: Vec<Node> },
    /// Adds nodes, the last of which goes into the history right after the solid that it consumes.
    Insert { nodes: Vec<Node> },
    /// Takes a step out, with the tools and sketches that only it used.
    Remove { id: Id },
    /// Takes a part out, with all its history.
    RemovePart { id: Id },
    /// Switches a step off or on.
    Suppress { id: Id, suppressed: bool },
    /// Moves a step to come right after the solid `after`.
    Reorder { id: Id, after: Id },
    /// Gives a node another id, in every reference and name too.
    Rename { id: Id, to: Id },
    /// Points a node's reference that is gone at another entity.
    Reattach { id: Id, gone: Name, to: Name },
    /// Sets any field of a node or a mate, such as `hidden` or `counterbore.depth`. Null clears it.
    SetField { id: Id, field: String, value: serde_json::Value },
    /// Edits by number, such as `block.length=12`. A constrained point goes as near as it can.
    Set { assignments: Vec<String> },
    /// Adds or changes a named parameter.
    SetParameter { name: Id, value: Scalar },
    /// Takes out a parameter that nothing reads.
    RemoveParameter { name: Id },
    /// Forbids drags to change a target, or allows it again.
    Lock { target: String, locked: bool },
    /// Keeps drags of a target within bounds.
    Limit { target: String, min: Option<f64>, max: Option<f64> },
    /// Adds a constraint between parts, and meets it.
    AddMate { mate: Box<Mate> },
    /// Removes one, by its id or as `#3`. Nothing moves.
    RemoveMate { name: Id },
    /// Turns one round: its part turns over or changes sides, or its gears turn the other way.
    FlipMate { name: Id },
    /// Fixes a part where it is, or frees it.
    Fix { part: Id, fixed: bool },
    /// The result of a drag, a move or a tool, whose input was a hand.
    Patch(Box<Patch>),
}
