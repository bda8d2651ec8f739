//! The cylinder, cone and sphere. They are labelled as if a circle `side`, with the point `seam` on
//! it, had been extruded along z.

use super::prelude::*;
use crate::Section;

/// A cylinder along z from the origin.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cylinder {
    /// Its radius.
    pub radius: Scalar,
    /// Its height.
    pub height: Scalar,
}

/// A cone along z from the origin.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cone {
    /// Its radius at the bottom.
    pub radius: Scalar,
    /// Its radius at the top; a point if left out.
    #[serde(default)]
    pub top_radius: Scalar,
    /// Its height.
    pub height: Scalar,
}

/// A sphere about the origin.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sphere {
    /// Its radius.
    pub radius: Scalar,
}

fields!(Cylinder: radius, height);
fields!(Cone: radius, top_radius, height);
fields!(Sphere: radius);

impl Operation for Cylinder {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        let radius = scope.size("radius", &self.radius)?;
        Value::solid(Round::Post {
            radii: [radius; 2],
            height: scope.size("height", &self.height)?,
        })
    }
}

impl Operation for Cone {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        let radii = [scope.number(&self.radius)?, scope.number(&self.top_radius)?];
        if radii[0].min(radii[1]) < 0.0 || radii[0].max(radii[1]) == 0.0 {
            return Err("its radius and top_radius cannot be negative, nor both zero".into());
        }
        Value::solid(Round::Post { radii, height: scope.size("height", &self.height)? })
    }
}

impl Operation for Sphere {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        Value::solid(Round::Ball { radius: scope.size("radius", &self.radius)? })
    }
}

#[derive(Serialize)]
enum Round {
    Post { radii: [f64; 2], height: f64 },
    Ball { radius: f64 },
}

impl Plan for Round {
    fn build(&self, id: &Id, _: &[Arc<Body>], _: &Shop<'_>) -> Outcome<Body> {
        let (shape, bottom, top) = match *self {
            Self::Post { radii, height } => (occt::cone(radii[0], radii[1], height)?, 0.0, height),
            Self::Ball { radius } => (occt::sphere(radius)?, -radius, radius),
        };
        Ok(Body::by_corners(shape, id, |kind, middle| {
            let level =
                b"BXT"[((2.0 * (middle.z - bottom) / (top - bottom)).round() as usize).min(2)];
            let arguments = match (kind, level) {
                (Kind::Face, b'X') | (Kind::Edge, b'B' | b'T') => vec!["side".into()],
                (Kind::Face, _) => vec![],
                _ => vec!["seam".into()],
            };
            Label::new([kind.letter(), level], arguments, id)
        }))
    }

    fn carrier(&self, label: &Label, _: &Lookup<'_>) -> Option<Carrier> {
        let section = match (self, label.tag()) {
            (&Self::Ball { radius }, b"FX") => {
                Section::Circle { center: Point2::origin(), radius, convex: true }
            }
            (&Self::Post { radii, height }, b"FX") => Section::Line {
                point: Point2::new(radii[0], 0.0),
                normal: Vector2::new(height, radii[0] - radii[1]).normalize(),
            },
            (&Self::Post { height, .. }, b"FT") => {
                return Some(Carrier::plane(Isometry3::translation(0.0, 0.0, height)));
            }
            (Self::Post { .. }, b"FB") => {
                return Some(Carrier::plane(Isometry3::identity()).inverted());
            }
            _ => return None,
        };
        Some(Carrier::revolved(Isometry3::identity(), section))
    }
}
