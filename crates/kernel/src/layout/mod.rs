//! All that follows from a document with no OpenCASCADE call.
//!
//! The worker and the frame thread lay a document out with the same code, so a preview and the exact
//! result agree on every number.

mod carrier;
mod datums;
mod graph;
mod lookup;
mod parameters;
mod parts;
mod projection;
mod scope;
mod section;
mod sketched;
mod update;
mod value;

use crate::Axis;
pub use carrier::Carrier;
pub use datums::is_built_in;
pub(crate) use graph::Graph;
pub(crate) use lookup::Lookup;
pub use lookup::Placement;
use parameters::Parameters;
pub(crate) use parts::MOST_PARTS;
pub use parts::PartPlace;
pub use projection::Projection;
pub(crate) use scope::{Fact, Facts, Scope};
pub use section::Section;
pub use sketched::{PlaneCurve, PlanePoint, Profile};
pub(crate) use value::{Digest, Plan, Value};

use crate::fault::Outcome;
use crate::{Document, Id, Label, Name, Problem, Scalar, Slot};
use nalgebra::Isometry3;
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};

/// A document's parameter values, planes, solved sketches, locations, and the surface behind each
/// label. It takes microseconds, so a frame can afford several.
#[derive(Clone, Default)]
pub struct Layout {
    pub(crate) document: Document,
    pub(crate) graph: Arc<Graph>,
    pub(crate) entries: Vec<Arc<Entry>>,
    pub(crate) known: Arc<KnownFacts>,
    parameters: Arc<Parameters>,
    trunks: Arc<[(usize, usize)]>,
}

/// One vertex of the graph, laid out.
pub(crate) struct Entry {
    pub(crate) value: Outcome<Value>,
    pub(crate) location: Isometry3<f64>,
    /// The faces that it took to be there, without evaluating their solids.
    pub(crate) assumed: Vec<(Id, Name)>,
    pub(crate) digest: OnceLock<u128>,
    reads: Vec<usize>,
    used_facts: bool,
}

impl Entry {
    fn unreached() -> Self {
        Self {
            value: Err("it is part of a cycle".into()),
            location: Isometry3::identity(),
            assumed: Vec::new(),
            digest: OnceLock::new(),
            reads: Vec::new(),
            used_facts: false,
        }
    }
}

/// What the last evaluation found out.
pub(crate) type KnownFacts = FxHashMap<(Id, Name), Outcome<Fact>>;

impl Facts for &KnownFacts {
    fn find(&mut self, _: &Layout, solid: &Id, name: &Name) -> Outcome<Fact> {
        let known = self.get(&(solid.clone(), name.clone())).cloned();
        known.unwrap_or_else(|| Err(format!("`{solid}` has not been evaluated yet").into()))
    }
}

impl Layout {
    /// Lays out a document that has not been evaluated. Start from a snapshot's layout where there
    /// is one: it also knows what was found on imported solids.
    pub fn new(document: &Document) -> Self {
        Self::default().with(document)
    }

    /// The layout of a changed document. Only what depends on the change is worked out again.
    pub fn with(&self, document: &Document) -> Self {
        self.update(document, &mut &*self.known, false)
    }

    /// What was laid out.
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// The document with the solved coordinates of its sketches written in.
    pub fn settled(&self) -> Document {
        let mut document = self.document.clone();
        for entry in &self.entries[document.nodes.len()..] {
            if let Ok(Value::Sketch(solution)) = &entry.value {
                solution.write_into(&mut document);
            }
        }
        document
    }

    pub(crate) fn position(&self, id: &str) -> Option<usize> {
        self.document.positions.get(id).copied()
    }

    /// The value of a number or expression.
    pub fn number(&self, scalar: &Scalar) -> Option<f64> {
        self.parameters.evaluate(scalar).ok()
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
        Lookup::new(self).plane(id).ok()
    }

    /// An axis, or a line taken as one.
    pub fn axis(&self, id: &str) -> Option<Axis> {
        Lookup::new(self).axis(id).ok()
    }

    /// A point of a sketch.
    pub fn point(&self, id: &str) -> Option<PlanePoint> {
        Lookup::new(self).point(id).ok()
    }

    /// A curve of a sketch.
    pub fn curve(&self, id: &str) -> Option<Arc<PlaneCurve>> {
        Lookup::new(self).curve(id).ok()
    }

    /// A profile.
    pub fn profile(&self, id: &str) -> Option<Arc<Profile>> {
        Lookup::new(self).profile(id).ok()
    }

    /// From a solid's own frame to the frame of whatever consumes it, or to the world.
    pub fn location(&self, solid: &str) -> Option<Isometry3<f64>> {
        Lookup::new(self).location(solid).ok()
    }

    /// Each way in which `step` went into `solid`: none if it did not, and usually one.
    pub fn placements(&self, solid: &str, step: &str) -> Vec<Placement> {
        Lookup::new(self).placements(solid, step)
    }

    /// The surface behind a face's label, in the solid's own frame. None for fillets, chamfers and
    /// imported faces, and for a step that went into the solid in several ways.
    pub fn carrier(&self, solid: &str, label: &Label) -> Option<Carrier> {
        Lookup::new(self).carrier(solid, label)
    }

    /// The surface behind a face's label, in the frame of the step that made it.
    pub fn own_carrier(&self, label: &Label) -> Option<Carrier> {
        Lookup::new(self).own_carrier(label)
    }

    /// Why a node cannot be laid out.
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

    /// The nodes that were laid out again on the way from `earlier` to this. A solid is not among
    /// them merely because one that it consumes is.
    pub fn changed_since<'a>(&'a self, earlier: &'a Self) -> impl Iterator<Item = &'a Id> {
        let is_new = move |at: usize| {
            !earlier.entries.get(at).is_some_and(|old| Arc::ptr_eq(old, &self.entries[at]))
        };
        let nodes = self.document.nodes.iter().enumerate();
        nodes.filter(move |(at, _)| is_new(*at)).map(|(_, node)| &node.id)
    }
}

impl std::fmt::Debug for Layout {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Layout({} nodes)", self.document.nodes.len())
    }
}
