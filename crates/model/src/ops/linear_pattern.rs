//! PatternPlan in a row.

use super::pattern::{LABELS, PatternPlan, Transform, count};
use super::prelude::*;

/// A solid fused with copies of itself in a row, or with copies of some of its features.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct LinearPattern {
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
    #[field(count, initial(3.0))]
    pub count: Scalar,
    /// A line or an axis to go along, or a plane for its normal.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(node(Axis, Curve, Plane), main)]
    pub axis: Option<Id>,
    /// The way to go, in place of an axis.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(direction, instead_of = "axis", initial(1.0, 0.0, 0.0))]
    pub direction: Option<[Scalar; 3]>,
    /// From one to the next.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length, role = Spacing, main, initial(10.0))]
    pub spacing: Option<Scalar>,
    /// From the first to the last, in place of a spacing.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length, role = Spacing, instead_of = "spacing", initial(30.0))]
    pub length: Option<Scalar>,
    /// Goes the other way.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reverse: bool,
}

impl Operation for LinearPattern {
    const LABELS: &[FaceLabel] = LABELS;

    fn merges_faces(&self) -> bool {
        true
    }

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let count = count(scope, &self.count)?;
        let direction = match (&self.axis, &self.direction) {
            (Some(axis), None) => scope.axis(axis)?.direction,
            (None, Some(direction)) => scope.direction("direction", direction)?,
            _ => return Err("it takes an `axis` or a `direction`, and not both".into()),
        };
        let spacing = match (scope.optional(&self.spacing)?, scope.optional(&self.length)?) {
            (Some(spacing), None) => spacing,
            (None, Some(length)) => length / (count - 1).max(1) as f64,
            _ => return Err("it takes a `spacing` or a `length`, and not both".into()),
        };
        if spacing.abs() < 1e-6 && count > 1 {
            return Err("its spacing is zero".into());
        }
        let step = direction * if self.reverse { -spacing } else { spacing };
        let transforms =
            (1..count).map(|copy| Transform::Move((step * copy as f64).into())).collect();
        PatternPlan::resolve(scope, &self.solid, &self.features, self.copies_only, transforms)
    }
}
