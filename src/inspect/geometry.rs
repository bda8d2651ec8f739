//! What an entity lies on.

use nalgebra::{Isometry3, Point3, Vector3};
use tugcad_model::{EdgeCurve, Surface};

/// The surface of a face, the curve of an edge or the place of a vertex, in the world.
///
/// Directions are unit vectors. A round face is `convex` when the solid is on the side of its axis or
/// centre, as in a boss, and is not in a hole.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Geometry {
    /// A vertex.
    #[non_exhaustive]
    Point { at: [f64; 3] },
    /// A straight edge.
    #[non_exhaustive]
    Line { from: [f64; 3], to: [f64; 3] },
    /// A circle or an arc.
    #[non_exhaustive]
    Circle { center: [f64; 3], axis: [f64; 3], radius: f64 },
    /// An ellipse or its arc, with the larger radius first and along `major`.
    #[non_exhaustive]
    Ellipse { center: [f64; 3], axis: [f64; 3], major: [f64; 3], radii: [f64; 2] },
    /// A flat face, whose normal points out of the solid.
    #[non_exhaustive]
    Plane { origin: [f64; 3], normal: [f64; 3] },
    /// A round cylinder.
    #[non_exhaustive]
    Cylinder { origin: [f64; 3], axis: [f64; 3], radius: f64, convex: bool },
    /// A cone that has `radius` at `origin`, and widens along `axis` by `half_angle`.
    #[non_exhaustive]
    Cone { origin: [f64; 3], axis: [f64; 3], radius: f64, half_angle: f64, convex: bool },
    /// A sphere.
    #[non_exhaustive]
    Sphere { center: [f64; 3], radius: f64, convex: bool },
    /// A tube of `tube_radius` around a circle of `radius`.
    #[non_exhaustive]
    Torus { center: [f64; 3], axis: [f64; 3], radius: f64, tube_radius: f64, convex: bool },
    /// Any other curve or surface. Its mesh gives its shape.
    FreeForm,
}

impl Geometry {
    /// The direction of a line, or the axis of something round.
    pub fn axis(&self) -> Option<[f64; 3]> {
        match *self {
            Self::Line { from, to } => {
                (Point3::from(to) - Point3::from(from)).try_normalize(0.0).map(Into::into)
            }
            Self::Circle { axis, .. }
            | Self::Ellipse { axis, .. }
            | Self::Cylinder { axis, .. }
            | Self::Cone { axis, .. }
            | Self::Torus { axis, .. } => Some(axis),
            _ => None,
        }
    }

    /// The radius of a circle, a cylinder or a sphere, or that of a torus's tube.
    pub fn radius(&self) -> Option<f64> {
        match *self {
            Self::Circle { radius, .. }
            | Self::Cylinder { radius, .. }
            | Self::Sphere { radius, .. }
            | Self::Torus { tube_radius: radius, .. } => Some(radius),
            _ => None,
        }
    }

    pub(super) fn of_surface(surface: &Surface, placement: &Isometry3<f64>) -> Self {
        let placed = |frame| origin_and_axis(&(placement * frame));
        match *surface {
            Surface::Plane { frame } => {
                let (origin, normal) = placed(frame);
                Self::Plane { origin, normal }
            }
            Surface::Cylinder { frame, radius, convex } => {
                let (origin, axis) = placed(frame);
                Self::Cylinder { origin, axis, radius, convex }
            }
            Surface::Cone { frame, radius, half_angle, convex } => {
                let (origin, axis) = placed(frame);
                Self::Cone { origin, axis, radius, half_angle: half_angle.to_degrees(), convex }
            }
            Surface::Sphere { frame, radius, convex } => {
                Self::Sphere { center: placed(frame).0, radius, convex }
            }
            Surface::Torus { frame, radius, tube_radius, convex } => {
                let (center, axis) = placed(frame);
                Self::Torus { center, axis, radius, tube_radius, convex }
            }
            _ => Self::FreeForm,
        }
    }

    pub(super) fn of_curve(curve: &EdgeCurve, placement: &Isometry3<f64>) -> Self {
        match *curve {
            EdgeCurve::Line { from, to } => {
                Self::Line { from: (placement * from).into(), to: (placement * to).into() }
            }
            EdgeCurve::Circle { frame, radius, .. } => {
                let (center, axis) = origin_and_axis(&(placement * frame));
                Self::Circle { center, axis, radius }
            }
            EdgeCurve::Ellipse { frame, radii, .. } => {
                let frame = placement * frame;
                let (center, axis) = origin_and_axis(&frame);
                Self::Ellipse { center, axis, major: (frame * Vector3::x()).into(), radii }
            }
            _ => Self::FreeForm,
        }
    }
}

fn origin_and_axis(frame: &Isometry3<f64>) -> ([f64; 3], [f64; 3]) {
    (frame.translation.vector.into(), (frame * Vector3::z()).into())
}
