//! Axes and coordinate frames.

use crate::{EdgeCurve, Surface};
use nalgebra::{Isometry3, Point, Point3, Rotation3, Vector3};
use serde::Serialize;

/// A directed line in space.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Axis {
    /// A point on it.
    pub origin: Point3<f64>,
    /// Its unit direction.
    pub direction: Vector3<f64>,
}

impl Axis {
    /// The z axis of a frame.
    pub fn of_frame(frame: &Isometry3<f64>) -> Self {
        Self { origin: frame * Point3::origin(), direction: frame * Vector3::z() }
    }

    /// The axis of a cylinder, cone, torus or other surface of revolution.
    pub fn of_surface(surface: &Surface) -> Option<Self> {
        match *surface {
            Surface::Cylinder { frame, .. }
            | Surface::Cone { frame, .. }
            | Surface::Torus { frame, .. } => Some(Self::of_frame(&frame)),
            Surface::Revolution { origin, axis } => Some(Self { origin, direction: axis }),
            _ => None,
        }
    }

    /// A straight edge itself, or the axis of a circle or an ellipse.
    pub fn of_edge(curve: &EdgeCurve) -> Option<Self> {
        match *curve {
            EdgeCurve::Line { from, to } => {
                Some(Self { origin: from, direction: (to - from).try_normalize(0.0)? })
            }
            EdgeCurve::Circle { frame, .. } | EdgeCurve::Ellipse { frame, .. } => {
                Some(Self::of_frame(&frame))
            }
            _ => None,
        }
    }

    /// The same line, carried by a motion.
    #[must_use]
    pub fn moved(&self, motion: &Isometry3<f64>) -> Self {
        Self { origin: motion * self.origin, direction: motion * self.direction }
    }

    /// Its point that is nearest to another.
    pub fn foot(&self, point: &Point3<f64>) -> Point3<f64> {
        self.origin + self.direction * self.direction.dot(&(point - self.origin))
    }

    /// The right-handed turn about it, by radians.
    pub fn turn(&self, angle: f64) -> Isometry3<f64> {
        let turn = nalgebra::UnitQuaternion::from_scaled_axis(self.direction * angle);
        Isometry3::rotation_wrt_point(turn, self.origin)
    }
}

/// The frame whose z is `normal`, and whose x is as near to `x` as it can be.
pub fn frame(
    origin: Point3<f64>,
    normal: Vector3<f64>,
    x: Option<Vector3<f64>>,
) -> Option<Isometry3<f64>> {
    let z = normal.try_normalize(1e-12)?;
    let x = x.unwrap_or_else(|| perpendicular(&z));
    let x = x.try_normalize(1e-12)?;
    let x = (x - z * z.dot(&x)).try_normalize(1e-9)?;
    let rotation = Rotation3::from_basis_unchecked(&[x, z.cross(&x), z]);
    Some(Isometry3::from_parts(origin.into(), rotation.into()))
}

/// Some unit vector at right angles to a unit vector: as near to x as can be, or else to y.
pub fn perpendicular(direction: &Vector3<f64>) -> Vector3<f64> {
    let guide = if direction.x.abs() > 0.9 { Vector3::y() } else { Vector3::x() };
    (guide - direction * direction.dot(&guide)).normalize()
}

/// The x and y of the [`frame`] of a unit normal.
pub fn across(normal: &Vector3<f64>) -> [Vector3<f64>; 2] {
    let x = perpendicular(normal);
    [x, normal.cross(&x)]
}

/// Whether a motion is no more than rounding.
pub fn is_identity(motion: &Isometry3<f64>) -> bool {
    motion.translation.vector.norm() < 1e-9 && motion.rotation.imag().norm() < 1e-12
}

/// The point of a chain of segments that is nearest to another, with the number of its segment.
pub fn nearest_on<const D: usize>(
    chain: &[Point<f64, D>],
    to: &Point<f64, D>,
) -> Option<(usize, Point<f64, D>)> {
    let feet = chain.windows(2).enumerate().map(|(segment, ends)| {
        let along = ends[1] - ends[0];
        let share = (to - ends[0]).dot(&along) / along.norm_squared().max(f64::MIN_POSITIVE);
        let foot = ends[0] + along * share.clamp(0.0, 1.0);
        ((to - foot).norm_squared(), (segment, foot))
    });
    feet.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, nearest)| nearest)
}
