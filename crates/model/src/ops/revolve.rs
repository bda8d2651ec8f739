//! A profile turned about an axis.

use super::Base;
use super::prelude::*;
use crate::Axis;
use crate::frame;

/// A profile turned about an axis.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Revolve {
    /// The profile, or the solid that has `face`.
    #[field(node(Profile, Solid))]
    pub profile: Id,
    /// A planar face to use as the profile.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(entity(Face), of = "profile")]
    pub face: Option<Name>,
    /// A line or an axis.
    #[field(node(Axis, Curve))]
    pub axis: Id,
    /// The right-handed turn, at most 360.
    #[field(angle, role = Size, initial(360.0))]
    pub angle: Scalar,
    /// Turns the other way.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reverse: bool,
    /// Puts half of the angle on each side of the profile.
    #[serde(default, skip_serializing_if = "is_default")]
    pub symmetric: bool,
    /// How far it also turns the other way.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(angle, role = Size, initial(45.0))]
    pub back_angle: Option<Scalar>,
}

impl Operation for Revolve {
    const LABELS: &[FaceLabel] = &[
        FaceLabel::new(Tag::START, FaceRole::Start, "start").sized_by("back_angle", 0),
        FaceLabel::new(Tag::END, FaceRole::End, "end").sized_by("angle", 0),
        FaceLabel::new(Tag::REVOLVED, FaceRole::Wall, "side"),
    ];

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let base = Base::new(scope, &self.profile, self.face.as_ref())?;
        let axis = scope.axis(&self.axis)?;
        let angle = scope.number(&self.angle)?;
        let back = scope.optional(&self.back_angle)?.unwrap_or(0.0);
        let (start, end) =
            if self.symmetric { (-angle / 2.0, angle / 2.0) } else { (-back, angle) };
        if !(1e-7..=360.0 + 1e-9).contains(&(end - start).abs()) {
            return Err(format!(
                "its angle must be above zero and at most 360, not {}",
                end - start
            )
            .into());
        }
        let sense = if self.reverse { -1f64 } else { 1.0 }.to_radians();
        Value::solid(RevolvePlan { base, axis, start: start * sense, end: end * sense })
    }
}

/// A [`Revolve`], resolved.
#[derive(Serialize)]
pub struct RevolvePlan {
    /// What is turned.
    pub base: Base,
    /// What it is turned about.
    pub axis: Axis,
    /// Where it starts, in radians from the profile.
    pub start: f64,
    /// Where it ends, likewise.
    pub end: f64,
}

impl RevolvePlan {
    /// In the profile's frame: a point of the axis, the way out to the profile, and the way along.
    /// Regions may lie on either side of the axis, so only the `curve` counts if one is given.
    fn half_plane(&self, curve: Option<&Id>) -> Option<(Point3<f64>, Vector3<f64>, Vector3<f64>)> {
        let Base::Sketch(profile) = &self.base else { return None };
        let origin = self.base.frame().inverse_transform_point(&self.axis.origin);
        let along = self.base.frame().inverse_transform_vector(&self.axis.direction);
        let out = along.cross(&Vector3::z()).try_normalize(1e-9)?;
        let curves = profile.curves.iter().filter(|it| curve.is_none_or(|id| it.id == *id));
        let points = curves.flat_map(|curve| curve.path().iter());
        let sides: Vec<_> = points.map(|point| out.xy().dot(&(point - origin.xy()))).collect();
        let is_one_sided =
            sides.iter().all(|&side| side > -1e-4) || sides.iter().all(|&side| side < 1e-4);
        is_one_sided.then(|| (origin, out * sides.iter().sum::<f64>().signum(), along))
    }
}

impl SolidPlan for RevolvePlan {
    fn reads(&self) -> Vec<&Id> {
        self.base.reads().into_iter().collect()
    }

    fn carrier(&self, label: &Label, _: &dyn Lookup) -> Option<Carrier> {
        let (origin, out, along) = self.half_plane(label.word())?;
        let end = |angle: f64, other: f64| {
            let plane = Carrier::plane(self.axis.turn(angle) * self.base.frame());
            let faces_forward = along.cross(&out).z > 0.0;
            Some(if faces_forward == (angle > other) { plane } else { plane.inverted() })
        };
        match Tag::of(label) {
            Tag::START => end(self.start, self.end),
            Tag::END => end(self.end, self.start),
            _ if origin.z.abs() > 1e-6 || along.z.abs() > 1e-7 => None,
            _ => {
                let section = self.base.section(label)?;
                let section = section.seen_from(origin.xy(), [out.xy(), along.xy()]);
                Some(Carrier::revolved(
                    self.base.frame() * frame(origin, along, Some(out))?,
                    section,
                ))
            }
        }
    }
}
