//! A ring. It is labelled as if a circle `side`, with the point `seam` on it, had been revolved.

use super::prelude::*;
use crate::Section;

/// A ring about z.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Torus {
    /// From the axis to the middle of the tube.
    #[field(length, role = Radius, initial(20.0))]
    pub radius: Scalar,
    /// Of the tube.
    #[field(length, role = Radius, initial(5.0))]
    pub tube_radius: Scalar,
}

impl Operation for Torus {
    const LABELS: &[FaceLabel] = &[FaceLabel::new(Tag::REVOLVED, FaceRole::Wall, "tube")
        .word("side")
        .round()
        .sized_by("tube_radius", 0)];
    const FIXED_WORD: Option<usize> = Some(0);

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let radius = scope.size("radius", &self.radius)?;
        Value::solid(TorusPlan { radius, tube: scope.size("tube_radius", &self.tube_radius)? })
    }
}

/// A [`Torus`], resolved.
#[derive(Serialize)]
pub struct TorusPlan {
    /// From the axis to the middle of the tube.
    pub radius: f64,
    /// The tube's radius.
    pub tube: f64,
}

impl SolidPlan for TorusPlan {
    fn carrier(&self, _: &Label, _: &dyn Lookup) -> Option<Carrier> {
        let section = Section::Circle {
            center: Point2::new(self.radius, 0.0),
            radius: self.tube,
            convex: true,
        };
        Some(Carrier::revolved(Isometry3::identity(), section))
    }
}
