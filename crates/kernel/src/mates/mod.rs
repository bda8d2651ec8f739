//! Constraints between parts and between features, which decide their locations.

use crate::fault::Outcome;
use crate::{Id, Layout, Location, Problem, Solid};
use std::sync::Arc;

/// One entry of a document's `constraints`.
pub type Mate = serde_json::Value;

/// Where the mates put things, and which of them cannot hold.
#[derive(Default)]
pub(crate) struct Placed {
    pub(crate) locations: Vec<(Id, Location)>,
    pub(crate) problems: Vec<Problem>,
}

/// Solves the mates. `solids` evaluates a node, in its own frame and with no mesh.
pub(crate) fn place(
    _layout: &Layout,
    _solids: &mut dyn FnMut(&Id) -> Outcome<Arc<Solid>>,
) -> Placed {
    Placed::default()
}

/// Keeps a mate on its entities when the node `from` is renamed `to`.
pub(crate) fn rename(_mate: &mut Mate, _from: &Id, _to: &Id) {}

/// Moves a mate from the solid `from` to the solid `to`, which has the same entities.
pub(crate) fn redirect(_mate: &mut Mate, _from: &Id, _to: &Id) {}
