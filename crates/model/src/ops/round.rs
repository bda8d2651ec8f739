//! The cylinder, cone and sphere. They are labelled as if a circle `side`, with the point `seam` on
//! it, had been extruded along z.

use super::prelude::*;
use crate::Section;

/// A cylinder along z from the origin.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Cylinder {
    /// Its radius.
    #[field(length, role = Radius, initial(10.0))]
    pub radius: Scalar,
    /// Its height.
    #[field(length, role = Size, initial(20.0))]
    pub height: Scalar,
}

/// A cone along z from the origin.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Cone {
    /// Its radius at the bottom.
    #[field(length, role = Radius, initial(10.0))]
    pub radius: Scalar,
    /// Its radius at the top; a point if left out.
    #[serde(default)]
    #[field(length, role = Radius, initial(5.0))]
    pub top_radius: Scalar,
    /// Its height.
    #[field(length, role = Size, initial(20.0))]
    pub height: Scalar,
}

/// A sphere about the origin.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Sphere {
    /// Its radius.
    #[field(length, role = Radius, initial(10.0))]
    pub radius: Scalar,
}

const SIDE: FaceLabel = FaceLabel::new(Tag::EXTRUDED, FaceRole::Wall, "side")
    .word("side")
    .round()
    .sized_by("radius", 0);
const CAPPED: &[FaceLabel] = &[
    FaceLabel::new(Tag::START, FaceRole::Start, "bottom"),
    FaceLabel::new(Tag::END, FaceRole::End, "top").sized_by("height", 0),
    SIDE,
];

impl Operation for Cylinder {
    const LABELS: &[FaceLabel] = CAPPED;
    const FIXED_WORD: Option<usize> = Some(0);

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let radius = scope.size("radius", &self.radius)?;
        Value::solid(RoundPlan::Cone {
            radii: [radius; 2],
            height: scope.size("height", &self.height)?,
        })
    }
}

impl Operation for Cone {
    const LABELS: &[FaceLabel] = CAPPED;
    const FIXED_WORD: Option<usize> = Some(0);

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let radii = [scope.number(&self.radius)?, scope.number(&self.top_radius)?];
        if radii[0].min(radii[1]) < 0.0 || radii[0].max(radii[1]) == 0.0 {
            return Err("its radius and top_radius cannot be negative, nor both zero".into());
        }
        Value::solid(RoundPlan::Cone { radii, height: scope.size("height", &self.height)? })
    }
}

impl Operation for Sphere {
    const LABELS: &[FaceLabel] = &[SIDE];
    const FIXED_WORD: Option<usize> = Some(0);

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        Value::solid(RoundPlan::Sphere { radius: scope.size("radius", &self.radius)? })
    }
}

/// A [`Cylinder`], [`Cone`] or [`Sphere`], resolved.
#[derive(Serialize)]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum RoundPlan {
    /// With `radii` at the bottom and the top. A cylinder's are equal.
    Cone { radii: [f64; 2], height: f64 },
    /// About the origin.
    Sphere { radius: f64 },
}

impl SolidPlan for RoundPlan {
    fn carrier(&self, label: &Label, _: &dyn Lookup) -> Option<Carrier> {
        let section = match (self, Tag::of(label)) {
            (&Self::Sphere { radius }, Tag::EXTRUDED) => {
                Section::Circle { center: Point2::origin(), radius, convex: true }
            }
            (&Self::Cone { radii, height }, Tag::EXTRUDED) => Section::Line {
                point: Point2::new(radii[0], 0.0),
                normal: Vector2::new(height, radii[0] - radii[1]).normalize(),
            },
            (&Self::Cone { height, .. }, Tag::END) => {
                return Some(Carrier::plane(Isometry3::translation(0.0, 0.0, height)));
            }
            (Self::Cone { .. }, Tag::START) => {
                return Some(Carrier::plane(Isometry3::identity()).inverted());
            }
            _ => return None,
        };
        Some(Carrier::revolved(Isometry3::identity(), section))
    }
}
