//! PatternPlan around an axis.

use super::pattern::{LABELS, PatternPlan, Transform, count};
use super::prelude::*;

/// A solid fused with copies of itself around an axis, or with copies of some of its features.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct CircularPattern {
    /// The solid.
    #[field(input)]
    pub solid: Id,
    /// Cuts, fuses and patterns of them to do again on the solid, in place of copying all of it.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(node(Solid), role = Repeated)]
    pub features: Vec<Id>,
    /// Leaves the original out.
    #[serde(default, skip_serializing_if = "is_default")]
    pub copies_only: bool,
    /// How many there are, the original among them.
    #[field(count, initial(6.0))]
    pub count: Scalar,
    /// A line or an axis, or a plane for its normal.
    #[field(node(Axis, Curve, Plane))]
    pub axis: Id,
    /// From the first to the last. Left out or 360, they are spread evenly all round.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(angle, role = Spacing, initial(360.0))]
    pub angle: Option<Scalar>,
    /// From one to the next, in place of an angle.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(angle, role = Spacing, instead_of = "angle", initial(30.0))]
    pub step_angle: Option<Scalar>,
    /// Goes the left-handed way.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reverse: bool,
}

impl Operation for CircularPattern {
    const LABELS: &[FaceLabel] = LABELS;

    fn merges_faces(&self) -> bool {
        true
    }

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let (count, axis) = (count(scope, &self.count)?, scope.axis(&self.axis)?);
        let step = match (scope.optional(&self.angle)?, scope.optional(&self.step_angle)?) {
            (Some(_), Some(_)) => {
                return Err("it takes an `angle` or a `step_angle`, not both".into());
            }
            (None, Some(step)) => step,
            (Some(angle), None) if (angle.abs() - 360.0).abs() > 1e-7 => {
                angle / (count - 1).max(1) as f64
            }
            (angle, None) => angle.unwrap_or(360.0) / count as f64,
        };
        if step.abs() < 1e-6 && count > 1 {
            return Err("its angle is zero".into());
        }
        let step = if self.reverse { -step } else { step }.to_radians();
        let transforms =
            (1..count).map(|copy| Transform::Move(axis.turn(step * copy as f64))).collect();
        PatternPlan::resolve(scope, &self.solid, &self.features, self.copies_only, transforms)
    }
}
