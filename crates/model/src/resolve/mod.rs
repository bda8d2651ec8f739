//! All that follows from a document with no OpenCASCADE call.
//!
//! The worker and the frame thread resolve a document with the same code, so a preview and the exact
//! result agree on every number.

mod entry;
mod parameters;
mod parts;
mod reader;
mod scope;
mod sketch;
mod update;

pub use entry::{Entry, KnownGeometry};
pub use parts::{MAX_PARTS, PartPlace};
pub use reader::Placement;
pub use scope::GeometrySource;
pub use sketch::SolvedSketch;

use crate::ops::Lookup;
use crate::{
    Axis, Carrier, Document, Graph, Id, Label, PlaneCurve, PlanePoint, Problem, Profile, Scalar,
    Slot,
};
use nalgebra::Isometry3;
use parameters::Parameters;
use reader::Reader;
use scope::NodeScope;
use std::sync::Arc;

/// A document's parameter values, planes, solved sketches, locations, and the surface behind each
/// label. It takes microseconds, so a frame can afford several.
#[derive(Clone, Default)]
pub struct ResolvedModel {
    pub(crate) document: Document,
    pub(crate) graph: Arc<Graph>,
    pub(crate) entries: Vec<Arc<Entry>>,
    pub(crate) known: Arc<KnownGeometry>,
    parameters: Arc<Parameters>,
    trunks: Arc<[(usize, usize)]>,
}

impl ResolvedModel {
    /// Resolves a document that has not been evaluated. Start from a snapshot's model where there
    /// is one: it also knows what was found on imported solids.
    pub fn new(document: &Document) -> Self {
        Self::default().with(document)
    }

    /// A changed document, resolved. Only what depends on the change is worked out again.
    pub fn with(&self, document: &Document) -> Self {
        self.update(document, &mut &*self.known, false)
    }

    /// What was resolved.
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// The document with the solved coordinates of its sketches written in.
    pub fn settled(&self) -> Document {
        let mut document = self.document.clone();
        for entry in &self.entries[document.nodes.len()..] {
            if let Some(solution) = &entry.solution {
                solution.write_into(&mut document);
            }
        }
        document
    }

    /// Which node needs which.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// One for each vertex of the graph.
    pub fn entries(&self) -> &[Arc<Entry>] {
        &self.entries
    }

    /// The geometry that the last evaluation found.
    pub fn known(&self) -> &KnownGeometry {
        &self.known
    }

    /// The same model, which recalls this geometry when it is resolved with no evaluator.
    #[must_use]
    pub fn knowing(self, known: KnownGeometry) -> Self {
        Self { known: Arc::new(known), ..self }
    }

    /// A node's place in the document, which is its vertex in the graph.
    pub fn position(&self, id: &str) -> Option<usize> {
        self.document.positions.get(id).copied()
    }

    /// The value of a number or expression.
    pub fn number(&self, scalar: &Scalar) -> Option<f64> {
        self.evaluate(scalar).ok()
    }

    /// The same, or why it has none.
    pub fn evaluate(&self, scalar: &Scalar) -> Result<f64, String> {
        self.parameters.evaluate(scalar)
    }

    /// The value in a slot.
    pub fn slot(&self, slot: &Slot) -> Option<f64> {
        self.number(self.document.scalar(slot)?)
    }

    /// The values of a target, with its sketch solved. One that cannot be evaluated is not a number.
    pub fn values(&self, target: &crate::Target) -> Vec<f64> {
        let document = self.settled();
        let scalars = document.scalars(target).into_iter();
        scalars.map(|scalar| self.number(scalar).unwrap_or(f64::NAN)).collect()
    }

    /// A plane's frame: its x, y and normal.
    pub fn plane(&self, id: &str) -> Option<Isometry3<f64>> {
        Reader::new(self).plane(id).ok()
    }

    /// An axis, or a line taken as one.
    pub fn axis(&self, id: &str) -> Option<Axis> {
        Reader::new(self).axis(id).ok()
    }

    /// A point of a sketch.
    pub fn point(&self, id: &str) -> Option<PlanePoint> {
        Reader::new(self).point(id).ok()
    }

    /// A curve of a sketch.
    pub fn curve(&self, id: &str) -> Option<Arc<PlaneCurve>> {
        Reader::new(self).curve(id).ok()
    }

    /// A profile.
    pub fn profile(&self, id: &str) -> Option<Arc<Profile>> {
        Reader::new(self).profile(id).ok()
    }

    /// From a solid's own frame to the frame of whatever consumes it, or to the world.
    pub fn location(&self, solid: &str) -> Option<Isometry3<f64>> {
        Reader::new(self).location(solid).ok()
    }

    /// Each way in which `step` went into `solid`: none if it did not, and usually one.
    pub fn placements(&self, solid: &str, step: &str) -> Vec<Placement> {
        Reader::new(self).placements(solid, step)
    }

    /// The surface behind a face's label, in the solid's own frame. None for fillets, chamfers and
    /// imported faces, and for a step that went into the solid in several ways.
    pub fn carrier(&self, solid: &str, label: &Label) -> Option<Carrier> {
        Reader::new(self).carrier(solid, label)
    }

    /// The surface behind a face's label, in the frame of the step that made it.
    pub fn own_carrier(&self, label: &Label) -> Option<Carrier> {
        Reader::new(self).own_carrier(label)
    }

    /// Why a node cannot be resolved.
    pub fn problem(&self, id: &str) -> Option<Problem> {
        let at = self.position(id)?;
        Some(self.entries[at].value.as_ref().err()?.on(&self.document.nodes[at].id))
    }

    /// The solids that consume this one.
    pub fn consumers(&self, solid: &str) -> impl Iterator<Item = &Id> {
        let consumers = self.position(solid).into_iter().flat_map(|at| &self.graph.consumers[at]);
        consumers.map(|&at| &self.document.nodes[at].id)
    }

    /// The nodes in an order in which each comes after all that it needs.
    pub fn order(&self) -> impl Iterator<Item = &Id> {
        self.graph.order.iter().filter_map(|&at| Some(&self.document.nodes.get(at)?.id))
    }

    /// The nodes that were resolved again on the way from `earlier` to this. A solid is not among
    /// them merely because one that it consumes is.
    pub fn changed_since<'a>(&'a self, earlier: &'a Self) -> impl Iterator<Item = &'a Id> {
        let is_new = move |at: usize| {
            !earlier.entries.get(at).is_some_and(|old| Arc::ptr_eq(old, &self.entries[at]))
        };
        let nodes = self.document.nodes.iter().enumerate();
        nodes.filter(move |(at, _)| is_new(*at)).map(|(_, node)| &node.id)
    }
}

impl std::fmt::Debug for ResolvedModel {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "ResolvedModel({} nodes)", self.document.nodes.len())
    }
}
