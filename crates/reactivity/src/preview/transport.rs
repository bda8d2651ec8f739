//! Where a point of a curved surface goes when the surface moves or grows. Solving from there and
//! not from the old point keeps a rim's points evenly spread, however far its hole has gone.

use nalgebra::{Isometry3, Matrix3, Point3, Rotation3, Vector3};
use tugcad_model::ImplicitSurface;
use tugcad_model::Surface;

pub(super) enum Transport {
    Rigid(Isometry3<f64>),
    Round { old: Ring, new: Ring, turn: Rotation3<f64> },
}

/// A surface of revolution as a circle about an axis, and the size of what surrounds that circle.
pub(super) struct Ring {
    center: Point3<f64>,
    axis: Vector3<f64>,
    radius: f64,
    size: f64,
}

impl Ring {
    fn of(surface: &Surface) -> Option<Self> {
        let ring = |frame: Isometry3<f64>, height, radius, size| {
            let center = frame * Point3::new(0.0, 0.0, height);
            Some(Self { center, axis: frame * Vector3::z(), radius, size })
        };
        match *surface {
            Surface::Cylinder { frame, radius, .. } => ring(frame, 0.0, radius, 1.0),
            Surface::Cone { frame, radius, half_angle, .. } if half_angle.abs() < 0.3 => {
                ring(frame, 0.0, radius, 1.0)
            }
            Surface::Cone { frame, radius, half_angle, .. } => {
                ring(frame, -radius / half_angle.tan(), 0.0, 1.0)
            }
            Surface::Sphere { frame, radius, .. } => ring(frame, 0.0, 0.0, radius),
            Surface::Torus { frame, radius, tube_radius, .. } => {
                ring(frame, 0.0, radius, tube_radius)
            }
            _ => None,
        }
    }
}

impl Transport {
    pub(super) fn between(old: &ImplicitSurface, new: &ImplicitSurface) -> Option<Self> {
        if let (ImplicitSurface::Mesh(_, old), ImplicitSurface::Mesh(_, new)) = (old, new) {
            return Some(Self::Rigid(new / old));
        }
        let (old, mut new) = (Ring::of(&old.surface())?, Ring::of(&new.surface())?);
        new.axis *= new.axis.dot(&old.axis).signum();
        let turn = Rotation3::rotation_between(&old.axis, &new.axis)?;
        Some(Self::Round { old, new, turn })
    }

    /// The directions outward, round and along the new axis at a point. A slip that is the same in
    /// these is the same all the way round.
    pub(super) fn axes(&self, point: &Point3<f64>) -> Option<Matrix3<f64>> {
        let Self::Round { new, .. } = self else { return None };
        let round = new.axis.cross(&(point - new.center)).try_normalize(1e-9)?;
        Some(Matrix3::from_columns(&[round.cross(&new.axis), round, new.axis]))
    }

    pub(super) fn carry(&self, point: &Point3<f64>) -> Point3<f64> {
        match self {
            Self::Rigid(motion) => motion * point,
            Self::Round { old, new, turn } => {
                let height = old.axis.dot(&(point - old.center));
                let out = point - old.center - old.axis * height;
                let (reach, growth) = (out.norm(), new.size / old.size);
                let scale = (new.radius + (reach - old.radius) * growth) / reach.max(1e-12);
                new.center + new.axis * (height * growth) + turn * out * scale
            }
        }
    }
}
