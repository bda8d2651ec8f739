//! What an operation may ask while it is laid out.

use super::{Carrier, Layout, Lookup};
use crate::fault::Outcome;
use crate::ops::Solution;
use crate::{EdgeCurve, Id, Kind, Location, Name, Node, Scalar, Surface};
use nalgebra::{Isometry3, Point3, UnitQuaternion, Vector3};
use serde::{Deserialize, Serialize};
use std::cell::{Cell, RefCell};
use std::sync::Arc;

/// The geometry of an entity in its solid's own frame, which only an evaluated solid can tell.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Fact {
    /// A flat face's frame is at its centroid.
    Face(Surface),
    Edge {
        curve: EdgeCurve,
        ends: [Point3<f64>; 2],
    },
    Vertex(Point3<f64>),
}

/// Where facts come from: the worker evaluates solids, and a frame recalls what it last found.
pub(crate) trait Facts {
    /// `layout` is complete up to `solid`.
    fn find(&mut self, layout: &Layout, solid: &Id, name: &Name) -> Outcome<Fact>;
}

pub(crate) struct Scope<'a> {
    pub(super) lookup: Lookup<'a>,
    pub(super) at: usize,
    pub(super) facts: RefCell<&'a mut dyn Facts>,
    pub(super) used_facts: Cell<bool>,
    pub(super) assumed: RefCell<Vec<(Id, Name)>>,
}

impl<'a> std::ops::Deref for Scope<'a> {
    type Target = Lookup<'a>;
    fn deref(&self) -> &Lookup<'a> {
        &self.lookup
    }
}

impl Scope<'_> {
    /// The node that is being laid out.
    pub(crate) fn node(&self) -> &Node {
        &self.layout.document.nodes[self.at]
    }

    pub(crate) fn number(&self, scalar: &Scalar) -> Outcome<f64> {
        Ok(self.layout.parameters.evaluate(scalar)?)
    }

    pub(crate) fn optional(&self, scalar: &Option<Scalar>) -> Outcome<Option<f64>> {
        scalar.as_ref().map(|scalar| self.number(scalar)).transpose()
    }

    /// A number that must be above zero. `what` names it in the complaint.
    pub(crate) fn size(&self, what: &str, scalar: &Scalar) -> Outcome<f64> {
        match self.number(scalar)? {
            size if size > 1e-7 => Ok(size),
            size => Err(format!("its {what} must be greater than zero, not {size}").into()),
        }
    }

    pub(crate) fn vector(&self, [x, y, z]: &[Scalar; 3]) -> Outcome<Vector3<f64>> {
        Ok(Vector3::new(self.number(x)?, self.number(y)?, self.number(z)?))
    }

    /// A unit vector. `what` names it in the complaint.
    pub(crate) fn direction(&self, what: &str, vector: &[Scalar; 3]) -> Outcome<Vector3<f64>> {
        let direction = self.vector(vector)?.try_normalize(1e-12);
        direction.ok_or_else(|| format!("its {what} is zero, so it points nowhere").into())
    }

    pub(crate) fn motion(&self, location: &Location) -> Outcome<Isometry3<f64>> {
        let turn = match self.number(&location.degrees)? {
            0.0 => UnitQuaternion::identity(),
            degrees => {
                let axis = self.direction("location's axis", &location.axis)?;
                UnitQuaternion::from_scaled_axis(axis * (degrees % 360.0).to_radians())
            }
        };
        let motion = Isometry3::from_parts(self.vector(&location.translation)?.into(), turn);
        location.plane.as_ref().map_or(Ok(motion), |plane| Ok(self.plane(plane)? * motion))
    }

    /// The solved sketch that the node is in, if constraints tie it to any.
    pub(crate) fn solution(&self) -> Outcome<Option<Arc<Solution>>> {
        let sketch = self.layout.graph.sketch_of[self.at];
        match sketch.map(|at| &self.entry(at).value) {
            Some(Ok(super::Value::Sketch(solution))) => Ok(Some(solution.clone())),
            Some(Err(fault)) => Err(fault.clone()),
            _ => Ok(None),
        }
    }

    /// An entity's geometry in its solid's own frame. The worker must evaluate the solid for it.
    pub(crate) fn fact(&self, solid: &Id, name: &Name) -> Outcome<Fact> {
        self.solid(solid)?;
        self.used_facts.set(true);
        self.facts.borrow_mut().find(self.layout, solid, name)
    }

    /// The surface of a face in its solid's own frame.
    ///
    /// Where the label gives it, the solid is not evaluated, so the steps that make it can be
    /// reordered. The worker checks afterwards that the face is there.
    pub(crate) fn face(&self, solid: &Id, name: &Name) -> Outcome<Carrier> {
        if name.kind() != Kind::Face {
            return Err(format!("{name} is no face").into());
        }
        self.solid(solid)?;
        let from_fact = |solid, name| match self.fact(solid, name)? {
            Fact::Face(surface) => Carrier::from_surface(&surface)
                .ok_or_else(|| format!("{name} is a free-form face").into()),
            _ => Err(format!("{name} is no face").into()),
        };
        let (label, step) = (name.label(), name.label().operation());
        let carrier = match (self.carrier(solid, label), &self.placements(solid, step)[..]) {
            (Some(carrier), _) => carrier,
            (None, [placement]) if label.tag() == b"FN" => {
                placement.carry(from_fact(step, &label.clone().into())?)
            }
            _ => return from_fact(solid, name),
        };
        self.assumed.borrow_mut().push((solid.clone(), name.clone()));
        Ok(carrier)
    }
}
