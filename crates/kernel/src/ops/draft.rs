//! Faces leaned so that a part leaves its mould. Each becomes `FD(label,op)`.

use super::prelude::*;
use crate::evaluate::item;
use crate::frame;
use crate::{Axis, Section, Surface};

/// Leans planes, cylinders and cones, and the faces that continue them smoothly.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Draft {
    /// The solid.
    pub solid: Id,
    /// The faces.
    pub faces: Vec<Name>,
    /// The neutral plane, where they stay as they are.
    pub plane: Id,
    /// From the pull. When it is positive, the solid narrows that way.
    pub angle: Scalar,
    /// A line or an axis to pull along, in place of the plane's normal.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pull: Option<Id>,
    /// Pulls the other way.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reverse: bool,
}

fields!(Draft: solid, faces, plane, angle, pull);

impl Operation for Draft {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        scope.plane(&self.plane)?;
        let pull = scope.axis(self.pull.as_ref().unwrap_or(&self.plane))?.direction;
        Value::solid(Leaning {
            solid: self.solid.clone(),
            faces: self.faces.clone(),
            neutral: scope.axis(&self.plane)?,
            pull: if self.reverse { -pull } else { pull },
            angle: scope.number(&self.angle)?.to_radians(),
        })
    }

    fn consumes(&self) -> Vec<&Id> {
        vec![&self.solid]
    }
}

#[derive(Serialize)]
struct Leaning {
    solid: Id,
    faces: Vec<Name>,
    /// The neutral plane's normal.
    neutral: Axis,
    pull: Vector3<f64>,
    angle: f64,
}

impl Plan for Leaning {
    fn build(&self, id: &Id, inputs: &[Arc<Body>], _: &Shop<'_>) -> Outcome<Body> {
        let (input, Axis { origin, direction: normal }) = (&*inputs[0], self.neutral);
        let faces = input.resolve_all(&self.solid, &self.faces, Kind::Face)?;
        let lean = occt::Draft { origin, normal, pull: self.pull, angle: self.angle };
        let made = occt::draft(&input.shape, &faces, &lean)?;
        let has_turned = |old: usize, new: usize| -> occt::Result<bool> {
            let spot = made.shape.point_on(occt::Item::face(new))?;
            Ok((input.shape.normal_at(old, &spot)? - made.shape.normal_at(new, &spot)?).norm()
                > 1e-7)
        };
        Ok(Body::from_rule(made.shape.clone(), &[input], id, |entity, _| {
            let old = made.kept(item(entity)).next()?.item;
            let leans = entity.kind == Kind::Face
                && (faces.contains(&old.index)
                    || has_turned(old.index, entity.index).unwrap_or(true));
            let label = input.label_of(old);
            Some(if leans { Label::new(*b"FD", [label.into()], id) } else { label.clone() })
        }))
    }

    fn carrier(&self, label: &Label, lookup: &Lookup<'_>) -> Option<Carrier> {
        let Axis { origin, direction: normal } = self.neutral;
        // Where a line meets the neutral plane.
        let foot = |from: &Isometry3<f64>, along: Vector3<f64>| {
            let from = from * Point3::origin();
            (along.dot(&normal).abs() > 1e-9)
                .then(|| from + along * (normal.dot(&(origin - from)) / along.dot(&normal)))
        };
        match lookup.located_carrier(&self.solid, label.inner().next()?)?.surface() {
            Surface::Plane { frame } => {
                let outward = frame * Vector3::z();
                let hinge = outward.cross(&normal).try_normalize(1e-9)?;
                let up = self.pull - hinge * hinge.dot(&self.pull);
                let (rise, side) = (self.angle.sin() / up.norm(), hinge.cross(&up).normalize());
                let leaned = up.normalize() * rise
                    + side * (1.0 - rise * rise).sqrt().copysign(side.dot(&outward));
                Carrier::plane_through(foot(&frame, hinge.cross(&outward))?, leaned)
            }
            Surface::Cylinder { frame: axis, radius, convex } => {
                let section = Section::Circle { center: Point2::origin(), radius, convex };
                let base = frame(foot(&axis, axis * Vector3::z())?, self.pull, None)?;
                Some(Carrier::extruded(base, section, Vector2::zeros(), -self.angle.tan()))
            }
            _ => None,
        }
    }
}
