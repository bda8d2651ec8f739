//! The interface to whatever builds solids, so that nothing above needs OpenCASCADE.

use crate::{Blob, Color, Document, Query, Snapshot, StepInstance};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use std::time::Duration;

/// Evaluates documents away from the caller's thread. The newest request wins.
pub trait Evaluator: Send + Sync + std::fmt::Debug {
    /// Asks for a snapshot and returns at once. A request that has not been started is dropped.
    ///
    /// Work under way is cancelled, unless both it and this are [quick](Query::is_quick), so a long
    /// drag still gets results.
    fn submit(&mut self, document: &Document, query: Query) -> Revision;

    /// The newest answer that has not been taken yet. Never waits.
    fn poll(&mut self) -> Option<Update>;

    /// Waits for the answer to the last request. `None` if it has been taken.
    fn wait(&mut self) -> Option<Update>;

    /// Whether a request is waiting or under way.
    fn is_busy(&self) -> bool;

    /// How many steps the request under way has begun. Those found in a cache are not counted.
    fn steps_begun(&self) -> usize {
        0
    }

    /// Evaluates a document and waits for it. Like the methods below, it replaces any earlier request.
    fn evaluate(
        &mut self,
        document: &Document,
        query: Query,
    ) -> Result<Arc<Snapshot>, WorkerError> {
        self.submit(document, query);
        self.wait().ok_or_else(WorkerError::no_answer)?.snapshot
    }

    /// Reads the text of a STEP file.
    fn import_step(&mut self, text: &[u8]) -> Result<ImportedAssembly, WorkerError>;

    /// The text of a STEP file that holds a document's parts, under one name.
    fn export_step(&mut self, document: &Document, name: &str) -> Result<Vec<u8>, WorkerError>;

    /// How some pairs of a document's parts overlap, or how far apart they are. A pair on which
    /// OpenCASCADE fails has the reason in place of its result.
    fn compare_parts(
        &mut self,
        document: &Document,
        pairs: &[PartPair],
    ) -> Result<Vec<Result<Proximity, String>>, WorkerError>;

    /// Some solids in FreeCAD's binary format, each at its location. One that failed is `None`.
    fn export_shapes(
        &mut self,
        document: &Document,
        requests: &[ShapeRequest],
    ) -> Result<Vec<Option<Vec<u8>>>, WorkerError>;

    /// Starts another like it, with nothing cached, for work on the side.
    fn another(&self) -> Box<dyn Evaluator>;
}

/// A solid to write out.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ShapeRequest {
    /// Its node.
    pub solid: crate::Id,
    /// What to store as the shape's own location. It does not move the shape.
    pub location: nalgebra::Isometry3<f64>,
    /// Round edges to write with other axes, in the world. That changes only their parameters.
    pub circles: Vec<(usize, nalgebra::UnitQuaternion<f64>)>,
}

/// Two parts to compare.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PartPair {
    /// Their places among the snapshot's parts.
    pub parts: [usize; 2],
    /// Whether they may overlap. If not, no boolean is run.
    pub may_overlap: bool,
    /// Whether to measure the gap between them.
    pub wants_distance: bool,
}

/// How two parts lie to each other. Points are in the own frame of the first.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Proximity {
    /// The volume that they share.
    pub volume: f64,
    /// The shortest distance between them, if it was asked for and they share no volume.
    pub distance: Option<f64>,
    /// Polylines: the edges of the shared volume, or the shortest line across the gap.
    pub outline: Vec<Vec<nalgebra::Point3<f64>>>,
}

/// Why an evaluator has no answer. A failed step is none of these: it is a problem in the snapshot.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
#[non_exhaustive]
pub enum WorkerError {
    /// The worker cannot be started, or keeps dying with no step to blame.
    #[error("the geometry worker failed: {0}")]
    Broken(String),
    /// A file cannot be imported or exported.
    #[error("{0}")]
    Refused(String),
}

impl WorkerError {
    /// It went idle without answering.
    pub fn no_answer() -> Self {
        Self::Broken("it gave no answer".into())
    }
}

/// Counts an evaluator's requests.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Revision(pub u64);

/// The answer to a request.
#[derive(Clone, Debug)]
pub struct Update {
    /// Which request.
    pub revision: Revision,
    /// The document, evaluated.
    pub snapshot: Result<Arc<Snapshot>, WorkerError>,
    /// From when the worker took the request up until the snapshot was in this process.
    pub elapsed: Duration,
}

/// The contents of a STEP file, in millimetres.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ImportedAssembly {
    /// The name of the whole.
    pub name: String,
    /// Each shape once, in its own frame.
    pub parts: Vec<ImportedPart>,
    /// Every use of a part, through all levels of assembly.
    pub instances: Vec<StepInstance>,
}

/// A shape that a STEP file may use many times.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ImportedPart {
    /// The product's name.
    pub name: String,
    /// Its colour.
    pub color: Option<Color>,
    /// The faces that have another, by their places in the shape.
    pub face_colors: Vec<(usize, Color)>,
    /// How many faces it has. Without any it is no solid.
    pub faces: usize,
    /// How many solids those bound. With none it is a surface.
    pub solids: usize,
    /// The shape, for an `imported` node.
    pub brep: Blob,
}
