//! What evaluation gives: plain data that holds no OpenCASCADE handle, and never changes.

mod adjacency;
mod analysis;
mod query;
mod solid;

pub use adjacency::{boundary, bounded, item};
pub use analysis::surface_of;
pub use query::{Fineness, Query};
pub use solid::{Blend, Edge, EdgeShape, Face, FaceShape, Solid, Turns, Vertex, along_own_axes};

use crate::{Bounds, Document, Id, PartPlace, Problem, ResolvedModel};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use std::time::Duration;

/// A document, evaluated.
#[derive(Clone, Debug, Default)]
pub struct Snapshot {
    /// The document with its mates met, and all that follows from it cheaply.
    pub resolved: ResolvedModel,
    /// The parts that have a solid, in the document's order.
    pub parts: Vec<Part>,
    /// The other solids that the query asked for and that could be made, each at its own location.
    pub solids: Vec<Part>,
    /// The steps that failed, in the document's order.
    pub problems: Vec<Problem>,
    /// What was asked for.
    pub query: Query,
    /// What it cost.
    pub statistics: Statistics,
}

/// A solid in its place. It derefs to that [`PartPlace`].
#[derive(Clone, Debug)]
pub struct Part {
    /// What it is called, and where it stands.
    pub place: PartPlace,
    /// Its geometry, in its own frame. Instances share it, and so do snapshots while it is unchanged.
    pub solid: Arc<Solid>,
    /// Its box in the world: tight when the query measures, and otherwise around its own box.
    pub bounds: Bounds,
}

impl std::ops::Deref for Part {
    type Target = PartPlace;
    fn deref(&self) -> &PartPlace {
        &self.place
    }
}

/// What an evaluation cost.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Statistics {
    /// How many steps were evaluated and not found in the cache.
    pub steps: usize,
    /// How many booleans and blends were had by stretching an earlier result.
    pub stretched: usize,
    /// How many faces were meshed or measured anew.
    pub faces: usize,
    /// The time in the worker.
    pub time: Duration,
    /// The part of it spent on modelling, meshing and measuring, and not on labels, names and hashes.
    pub geometry: Duration,
}

impl Snapshot {
    /// The document that was evaluated, with the locations that its mates gave.
    pub fn document(&self) -> &Document {
        self.resolved.document()
    }

    /// The part with this id.
    pub fn part(&self, id: &str) -> Option<&Part> {
        self.parts.iter().find(|part| part.id == id)
    }

    /// The solid with this id, if it is a part or the query asked for it.
    pub fn solid(&self, id: &str) -> Option<&Part> {
        self.solids.iter().find(|solid| solid.id == id).or_else(|| self.part(id))
    }

    /// Why a step failed, if it did.
    pub fn problem(&self, node: &str) -> Option<&Problem> {
        self.problems.iter().find(|problem| problem.node == node)
    }

    /// The imported solids, which have no history.
    pub fn frozen(&self) -> impl Iterator<Item = &Id> {
        self.document().frozen().map(|(id, _)| id)
    }

    /// The volume of all the parts.
    pub fn volume(&self) -> f64 {
        self.parts.iter().map(|part| part.solid.volume).sum()
    }

    /// The box around all the parts.
    pub fn bounds(&self) -> Option<Bounds> {
        self.parts.iter().map(|part| part.bounds).reduce(|all, one| all.union(&one))
    }
}
