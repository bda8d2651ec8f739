//! What an operation may ask of the rest of the document. `resolve` gives the answers.

use super::{Op, Value};
use crate::{
    Axis, Carrier, Curve, EntityGeometry, Fault, Id, Label, Location, Name, Outcome, PlaneCurve,
    PlanePoint, Profile, Scalar,
};
use nalgebra::{Isometry3, Point2, UnitQuaternion, Vector3};
use std::sync::Arc;

macro_rules! getter {
    ($($name:ident: $variant:ident -> $type:ty;)*) => {$(
        fn $name(&self, id: &str) -> Outcome<$type> {
            match self.value(id)? {
                Value::$variant(value) => Ok(value),
                _ => Err(self.wrong_type(id, concat!("a ", stringify!($name)))),
            }
        }
    )*};
}

/// The nodes that are resolved so far.
pub(crate) trait Lookup {
    fn value(&self, id: &str) -> Outcome<Value>;

    /// A node's operation. Asking for it does not make the asker depend on its value.
    fn op(&self, id: &str) -> Option<&Op>;

    fn is_suppressed(&self, id: &str) -> bool;

    /// From a solid's own frame to the frame of whatever consumes it.
    fn location(&self, solid: &str) -> Outcome<Isometry3<f64>>;

    /// The surface behind a face's label in the solid's own frame, where it is cheap and certain.
    fn carrier(&self, solid: &str, label: &Label) -> Option<Carrier>;

    /// As [`Lookup::carrier`], but in the frame of whatever consumes the solid.
    fn located_carrier(&self, solid: &str, label: &Label) -> Option<Carrier> {
        Some(self.carrier(solid, label)?.moved(&self.location(solid).ok()?))
    }

    getter! {
        plane: Plane -> Isometry3<f64>;
        point: Point -> PlanePoint;
        curve: Curve -> Arc<PlaneCurve>;
        profile: Profile -> Arc<Profile>;
    }

    /// An axis, a line taken as one, or a plane's normal through its origin.
    fn axis(&self, id: &str) -> Outcome<Axis> {
        match self.value(id)? {
            Value::Axis(axis) => return Ok(axis),
            Value::Plane(frame) => {
                let origin = frame.translation.vector.into();
                return Ok(Axis { origin, direction: frame * nalgebra::Vector3::z() });
            }
            Value::Curve(line) => {
                if let Curve::Line { from, to } = line.curve {
                    let direction = line.frame * (to - from).normalize();
                    return Ok(Axis { origin: line.frame * from, direction });
                }
            }
            _ => {}
        }
        Err(self.wrong_type(id, "a line or an axis"))
    }

    /// The operation of a node that must be a solid.
    fn solid(&self, id: &str) -> Outcome<&Op> {
        self.op(id).filter(|op| op.is_solid()).ok_or_else(|| self.wrong_type(id, "a solid"))
    }

    fn wrong_type(&self, id: &str, wanted: &str) -> Fault {
        match self.op(id) {
            Some(_) if self.is_suppressed(id) => format!("`{id}` is suppressed"),
            Some(op) => format!("`{id}` is of type {}, not {wanted}", op.type_name()),
            None => format!("`{id}` is not {wanted}"),
        }
        .into()
    }
}

/// The surroundings of the node that is being resolved.
pub(crate) trait Scope: Lookup {
    /// That node's id.
    fn id(&self) -> &Id;

    fn node_count(&self) -> usize;

    fn is_construction(&self, id: &str) -> bool;

    fn number(&self, scalar: &Scalar) -> Outcome<f64>;

    /// Where constraints have put this point, if any tie it.
    fn solved_point(&self) -> Option<Point2<f64>>;

    /// The radius that constraints have given this circle or ellipse, if any tie it.
    fn solved_radius(&self) -> Option<f64>;

    /// Fails with what solving its sketch found wrong with this constraint.
    fn check_constraint(&self) -> Outcome<()>;

    /// An entity's geometry in its solid's own frame. The solid must be evaluated for it.
    fn entity_geometry(&self, solid: &Id, name: &Name) -> Outcome<EntityGeometry>;

    /// The surface of a face in its solid's own frame.
    ///
    /// Where the label gives it, the solid is not evaluated, so the steps that make it can be
    /// reordered. The evaluator checks afterwards that the face is there.
    fn face(&self, solid: &Id, name: &Name) -> Outcome<Carrier>;

    fn optional(&self, scalar: &Option<Scalar>) -> Outcome<Option<f64>> {
        scalar.as_ref().map(|scalar| self.number(scalar)).transpose()
    }

    /// A number that must be above zero. `what` names it in the complaint.
    fn size(&self, what: &str, scalar: &Scalar) -> Outcome<f64> {
        match self.number(scalar)? {
            size if size > 1e-7 => Ok(size),
            size => Err(format!("its {what} must be greater than zero, not {size}").into()),
        }
    }

    fn vector(&self, [x, y, z]: &[Scalar; 3]) -> Outcome<Vector3<f64>> {
        Ok(Vector3::new(self.number(x)?, self.number(y)?, self.number(z)?))
    }

    /// A unit vector. `what` names it in the complaint.
    fn direction(&self, what: &str, vector: &[Scalar; 3]) -> Outcome<Vector3<f64>> {
        let direction = self.vector(vector)?.try_normalize(1e-12);
        direction.ok_or_else(|| format!("its {what} is zero, so it points nowhere").into())
    }

    fn motion(&self, location: &Location) -> Outcome<Isometry3<f64>> {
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
}
