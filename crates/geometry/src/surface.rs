//! The surface of a face and the curve of an edge, as plain data.

use nalgebra::{Isometry3, Point3, Vector3};
use serde::{Deserialize, Serialize};

/// What a face lies on. Frames are right-handed, with z along the axis.
///
/// `convex` is true when the solid is on the side of the axis or centre, as in a boss, and false
/// in a hole.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Surface {
    /// The frame's xy plane, with z pointing out of the solid.
    Plane { frame: Isometry3<f64> },
    /// A round cylinder.
    Cylinder { frame: Isometry3<f64>, radius: f64, convex: bool },
    /// A cone whose radius at height z is `radius + z * half_angle.tan()`.
    Cone { frame: Isometry3<f64>, radius: f64, half_angle: f64, convex: bool },
    /// A sphere about the frame's origin.
    Sphere { frame: Isometry3<f64>, radius: f64, convex: bool },
    /// A tube of `tube_radius` around a circle of `radius`.
    Torus { frame: Isometry3<f64>, radius: f64, tube_radius: f64, convex: bool },
    /// Some curve swept along the unit vector `direction`.
    Extrusion { direction: Vector3<f64> },
    /// Some curve turned about the unit vector `axis` through `origin`.
    Revolution { origin: Point3<f64>, axis: Vector3<f64> },
    /// A B-spline or Bézier surface.
    Spline,
    /// Anything else, such as an offset surface.
    Other,
}

impl Surface {
    /// One lower-case word for the type.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Plane { .. } => "plane",
            Self::Cylinder { .. } => "cylinder",
            Self::Cone { .. } => "cone",
            Self::Sphere { .. } => "sphere",
            Self::Torus { .. } => "torus",
            Self::Extrusion { .. } => "extrusion",
            Self::Revolution { .. } => "revolution",
            Self::Spline => "spline",
            Self::Other => "other",
        }
    }

    /// Whether two surfaces that are known to touch can be one.
    pub fn coincides(&self, other: &Self) -> bool {
        const NEAR: f64 = 1e-6;
        let parallel = |a: &Vector3<f64>, b: &Vector3<f64>| a.cross(b).norm() < NEAR;
        let axis = |frame: &Isometry3<f64>| frame * Vector3::z();
        let offset =
            |a: &Isometry3<f64>, b: &Isometry3<f64>| a.translation.vector - b.translation.vector;
        let coaxial = |a, b| parallel(&axis(a), &axis(b)) && parallel(&axis(a), &offset(a, b));
        match (self, other) {
            (Self::Plane { frame: a }, Self::Plane { frame: b }) => {
                (axis(a) - axis(b)).norm() < NEAR
            }
            (Self::Cylinder { frame: a, .. }, Self::Cylinder { frame: b, .. }) => coaxial(a, b),
            (
                Self::Cone { frame: a, half_angle: s, .. },
                Self::Cone { frame: b, half_angle: t, .. },
            ) => coaxial(a, b) && (axis(a) * *s - axis(b) * *t).norm() < NEAR,
            (Self::Sphere { frame: a, .. }, Self::Sphere { frame: b, .. }) => {
                offset(a, b).norm() < NEAR
            }
            (Self::Torus { frame: a, radius: r, .. }, Self::Torus { frame: b, radius: s, .. }) => {
                coaxial(a, b) && offset(a, b).norm() < NEAR && (r - s).abs() < NEAR
            }
            (Self::Extrusion { direction: a }, Self::Extrusion { direction: b })
            | (Self::Revolution { axis: a, .. }, Self::Revolution { axis: b, .. }) => {
                parallel(a, b)
            }
            _ => false,
        }
    }
}

/// What an edge lies on. A conic lies in its frame's xy plane, and the edge covers `angles`,
/// counted from x about z.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum EdgeCurve {
    /// A straight segment, in the direction of its curve.
    Line { from: Point3<f64>, to: Point3<f64> },
    /// A circle or an arc.
    Circle { frame: Isometry3<f64>, radius: f64, angles: [f64; 2] },
    /// An ellipse or its arc, with the larger radius first, along x.
    Ellipse { frame: Isometry3<f64>, radii: [f64; 2], angles: [f64; 2] },
    /// A B-spline or Bézier curve.
    Spline,
    /// Anything else, degenerate edges included.
    Other,
}

impl EdgeCurve {
    /// One lower-case word for the type.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Line { .. } => "line",
            Self::Circle { .. } => "circle",
            Self::Ellipse { .. } => "ellipse",
            Self::Spline => "spline",
            Self::Other => "other",
        }
    }
}
