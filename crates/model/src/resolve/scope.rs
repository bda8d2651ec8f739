//! Answers what an operation asks while it is resolved, and notes what it took for granted.

use super::sketch::Solution;
use super::{Reader, ResolvedModel};
use crate::ops::{Lookup, Op, Scope, Value};
use crate::{Carrier, EntityGeometry, Id, Kind, Label, Name, Node, Outcome, Scalar, Tag};
use nalgebra::{Isometry3, Point2};
use std::cell::{Cell, RefCell};

/// Where the geometry of entities comes from: an evaluator builds solids for it, and a frame recalls
/// what that last found.
pub trait GeometrySource {
    /// `resolved` is complete up to `solid`.
    fn find(
        &mut self,
        resolved: &ResolvedModel,
        solid: &Id,
        name: &Name,
    ) -> Outcome<EntityGeometry>;

    /// The same, with what carries it along when the faces around it move.
    fn find_known(
        &mut self,
        resolved: &ResolvedModel,
        solid: &Id,
        name: &Name,
    ) -> Outcome<crate::KnownEntity> {
        self.find(resolved, solid, name).map(Into::into)
    }
}

pub(super) struct NodeScope<'a> {
    pub(super) reader: Reader<'a>,
    /// The vertex of the graph that is being resolved.
    pub(super) at: usize,
    pub(super) source: RefCell<&'a mut dyn GeometrySource>,
    pub(super) used_source: Cell<bool>,
    pub(super) assumed: RefCell<Vec<(Id, Name)>>,
}

impl NodeScope<'_> {
    pub(super) fn node(&self, id: &str) -> Option<&Node> {
        self.reader.resolved.document.node(id)
    }

    /// The solved sketch that the node is in, if constraints tie it to any.
    fn solution(&self) -> Option<&Solution> {
        self.reader.entry(self.reader.resolved.graph.sketch_of[self.at]?).solution.as_deref()
    }
}

impl Lookup for NodeScope<'_> {
    fn value(&self, id: &str) -> Outcome<Value> {
        self.reader.value(id)
    }

    fn op(&self, id: &str) -> Option<&Op> {
        self.reader.op(id)
    }

    fn is_suppressed(&self, id: &str) -> bool {
        self.reader.is_suppressed(id)
    }

    fn location(&self, solid: &str) -> Outcome<Isometry3<f64>> {
        self.reader.location(solid)
    }

    fn carrier(&self, solid: &str, label: &Label) -> Option<Carrier> {
        self.reader.carrier(solid, label)
    }
}

impl Scope for NodeScope<'_> {
    fn id(&self) -> &Id {
        &self.reader.resolved.document.nodes[self.at].id
    }

    fn node_count(&self) -> usize {
        self.reader.resolved.document.nodes.len()
    }

    fn is_construction(&self, id: &str) -> bool {
        self.node(id).is_some_and(|node| node.construction)
    }

    fn number(&self, scalar: &Scalar) -> Outcome<f64> {
        Ok(self.reader.resolved.parameters.evaluate(scalar)?)
    }

    fn solved_point(&self) -> Option<Point2<f64>> {
        self.solution()?.points.get(self.id()).copied()
    }

    fn solved_radius(&self) -> Option<f64> {
        self.solution()?.radii.get(self.id()).copied()
    }

    fn check_constraint(&self) -> Outcome<()> {
        self.solution().and_then(|sketch| sketch.faults.get(self.id())).cloned().map_or(Ok(()), Err)
    }

    fn entity_geometry(&self, solid: &Id, name: &Name) -> Outcome<EntityGeometry> {
        self.solid(solid)?;
        self.used_source.set(true);
        let known = self.source.borrow_mut().find_known(self.reader.resolved, solid, name)?;
        Ok(known.carried(|face| self.carrier(solid, face)))
    }
    fn face(&self, solid: &Id, name: &Name) -> Outcome<Carrier> {
        if name.kind() != Kind::Face {
            return Err(format!("{name} is no face").into());
        }
        self.solid(solid)?;
        let from_source = |solid, name| match self.entity_geometry(solid, name)? {
            EntityGeometry::Face(surface) => Carrier::from_surface(&surface)
                .ok_or_else(|| format!("{name} is a free-form face").into()),
            _ => Err(format!("{name} is no face").into()),
        };
        let (label, step) = (name.label(), name.label().operation());
        let carrier = match (self.carrier(solid, label), &self.reader.placements(solid, step)[..]) {
            (Some(carrier), _) => carrier,
            (None, [placement])
                if Tag::of(label) == Tag::IMPORTED && !self.reader.is_edited(solid, label) =>
            {
                placement.carry(from_source(step, &label.clone().into())?)
            }
            _ => return from_source(solid, name),
        };
        self.assumed.borrow_mut().push((solid.clone(), name.clone()));
        Ok(carrier)
    }
}
