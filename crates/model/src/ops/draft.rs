//! Faces leaned so that a part leaves its mould. Each becomes `FD(label,op)`.

use super::prelude::*;
use crate::frame;
use crate::{Axis, Section, Surface};

/// Leans planes, cylinders and cones, and the faces that continue them smoothly.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Draft {
    /// The solid.
    #[field(input)]
    pub solid: Id,
    /// The faces.
    #[field(entity(Face), of = "solid")]
    pub faces: Vec<Name>,
    /// The neutral plane, where they stay as they are.
    #[field(node(Plane), called("neutral plane"))]
    pub plane: Id,
    /// From the pull. When it is positive, the solid narrows that way.
    #[field(angle, role = Slope, initial(3.0))]
    pub angle: Scalar,
    /// A line or an axis to pull along, in place of the plane's normal.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(node(Axis, Curve))]
    pub pull: Option<Id>,
    /// Pulls the other way.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reverse: bool,
}

impl Operation for Draft {
    const LABELS: &[FaceLabel] =
        &[FaceLabel::new(Tag::DRAFTED, FaceRole::Drafted, "drafted face").sized_by("angle", 0)];

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        scope.plane(&self.plane)?;
        let pull = scope.axis(self.pull.as_ref().unwrap_or(&self.plane))?.direction;
        Value::solid(DraftPlan {
            solid: self.solid.clone(),
            faces: self.faces.clone(),
            neutral: scope.axis(&self.plane)?,
            pull: if self.reverse { -pull } else { pull },
            angle: scope.number(&self.angle)?.to_radians(),
        })
    }
}

/// A [`Draft`], resolved.
#[derive(Serialize)]
pub struct DraftPlan {
    /// The input, to name in a complaint.
    pub solid: Id,
    /// The faces to tilt.
    pub faces: Vec<Name>,
    /// The neutral plane's normal.
    pub neutral: Axis,
    /// The unit direction in which the part leaves its mould.
    pub pull: Vector3<f64>,
    /// In radians.
    pub angle: f64,
}

impl SolidPlan for DraftPlan {
    fn carrier(&self, label: &Label, lookup: &dyn Lookup) -> Option<Carrier> {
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
