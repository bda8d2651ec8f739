//! The surface under a face, as a signed distance, and the ways in which it may move.

use crate::{Nurbs, Point, Uv, Vector};
use nalgebra::{Matrix2, Matrix3, Vector5};
use std::f64::consts::TAU;
use std::sync::Arc;

/// How a surface has moved. None of these turns it, so planes that were parallel stay so.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FaceMotion {
    /// Its translation.
    pub shift: Vector,
    /// How far it stands further out of the solid, which changes a radius.
    pub offset: f64,
    /// How much a torus's middle circle has grown.
    pub ring: f64,
}

impl FaceMotion {
    /// Whether no part of it is larger than so many millimetres.
    pub fn is_within(&self, distance: f64) -> bool {
        unknowns(self.shift, self.offset, self.ring).amax() <= distance
    }
}

impl std::ops::Mul<f64> for FaceMotion {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        (unknowns(self.shift, self.offset, self.ring) * factor).into()
    }
}

impl std::ops::AddAssign for FaceMotion {
    fn add_assign(&mut self, other: Self) {
        self.shift += other.shift;
        (self.offset, self.ring) = (self.offset + other.offset, self.ring + other.ring);
    }
}

/// A [`FaceMotion`] as the solver's unknowns: shift, offset, ring.
pub(crate) type Unknowns = Vector5<f64>;

impl From<Unknowns> for FaceMotion {
    fn from(unknowns: Unknowns) -> Self {
        Self { shift: unknowns.xyz(), offset: unknowns[3], ring: unknowns[4] }
    }
}

pub(crate) fn unknowns(shift: Vector, offset: f64, ring: f64) -> Unknowns {
    Unknowns::new(shift.x, shift.y, shift.z, offset, ring)
}

/// An unbounded surface, with the solid on its negative side.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Surface {
    /// A plane, cylinder, cone, sphere or torus.
    Analytic(Analytic),
    /// A free-form surface after a translation. `sense` is 1 if ∂u × ∂v points out, else -1.
    Spline { nurbs: Arc<Nurbs>, shift: Vector, sense: f64 },
    /// A free-form surface that is known only by points and outward normals, as in a snapshot.
    Sampled { samples: Arc<[(Point, Vector)]>, shift: Vector },
}

/// A plane or a surface of revolution, with the parameters that OpenCASCADE gives it.
#[derive(Clone, Copy, Debug)]
pub struct Analytic {
    /// The origin of its frame.
    pub origin: Point,
    /// x, y and z, of either handedness. It turns about z.
    pub axes: [Vector; 3],
    /// What is turned.
    pub profile: Profile,
    /// 1 if the solid is below the plane or on the side of the axis or the tube's centre, else -1.
    pub sense: f64,
    /// Whether the face lies where the profile has crossed the axis.
    pub far_side: bool,
}

/// The meridian of an [`Analytic`] surface.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Profile {
    /// The frame's xy plane.
    Plane,
    /// A cone with `radius` at the origin and a half `angle`, which is zero for a cylinder.
    Line { radius: f64, angle: f64 },
    /// A tube of radius `minor` around a circle of radius `major`, which is zero for a sphere.
    Circle { major: f64, minor: f64 },
}

/// A surface as seen from a point near it.
#[derive(Clone, Copy)]
pub(crate) struct Probe {
    pub distance: f64,
    pub normal: Vector,
    /// The derivative of the normal by the point.
    pub curvature: Matrix3<f64>,
    /// The way that a growing [`FaceMotion::ring`] moves the surface here.
    pub radial: Vector,
    pub uv: Uv,
}

impl Analytic {
    /// Angles are taken within half a turn of those in `near`.
    fn probe(&self, point: &Point, near: &Uv) -> Probe {
        let ([x, y, z], from) = (self.axes, point - self.origin);
        let height = from.dot(&z);
        let side = if self.far_side { -1.0 } else { 1.0 };
        let out = from - z * height;
        let reach = out.norm() * side;
        let unwrapped = |angle: f64, near: f64| angle + TAU * ((near - angle) / TAU).round();
        // Within a file's usual tolerance of the axis, the angle is only noise.
        let on_axis = reach.abs() < 1e-5;
        let around = || unwrapped((side * out.dot(&y)).atan2(side * out.dot(&x)), near.x);
        let radial = if reach.abs() < 1e-12 { x } else { out / reach };
        let (distance, [outward, upward], bend, v) = match self.profile {
            Profile::Plane => (height, [0.0, 1.0], 0.0, 0.0),
            Profile::Line { radius, angle } => {
                let (sin, cos) = angle.sin_cos();
                let beyond = reach - radius;
                (beyond * cos - height * sin, [cos, -sin], 0.0, beyond * sin + height * cos)
            }
            Profile::Circle { major, minor } => {
                let length = (reach - major).hypot(height).max(1e-12);
                let v = unwrapped(height.atan2(reach - major), near.y);
                (length - minor, [(reach - major) / length, height / length], 1.0 / length, v)
            }
        };
        let uv = match self.profile {
            Profile::Plane => Uv::new(from.dot(&x), from.dot(&y)),
            _ => Uv::new(if on_axis { near.x } else { around() }, v),
        };
        let (hoop, meridian) = (z.cross(&radial), z * outward - radial * upward);
        let hoop_bend = if on_axis { bend } else { outward / reach };
        let curvature =
            meridian * meridian.transpose() * bend + hoop * hoop.transpose() * hoop_bend;
        Probe {
            distance: distance * self.sense,
            normal: (radial * outward + z * upward) * self.sense,
            curvature: curvature * self.sense,
            radial,
            uv,
        }
    }

    fn point(&self, uv: &Uv) -> Point {
        let [x, y, z] = self.axes;
        let (reach, height) = match self.profile {
            Profile::Plane => return self.origin + x * uv.x + y * uv.y,
            Profile::Line { radius, angle } => (radius + uv.y * angle.sin(), uv.y * angle.cos()),
            Profile::Circle { major, minor } => (major + minor * uv.y.cos(), minor * uv.y.sin()),
        };
        self.origin + (x * uv.x.cos() + y * uv.x.sin()) * reach + z * height
    }

    fn moved(mut self, motion: &FaceMotion) -> Self {
        let growth = motion.offset * self.sense;
        self.origin += motion.shift;
        match &mut self.profile {
            Profile::Plane => self.origin += self.axes[2] * growth,
            // A cone's radius at its origin may not be negative, so its apex moves instead.
            Profile::Line { radius, angle } if *angle != 0.0 && *radius < -growth / angle.cos() => {
                self.origin -= self.axes[2] * (growth / angle.sin());
            }
            Profile::Line { radius, angle } => *radius += growth / angle.cos(),
            Profile::Circle { major, minor } => {
                *major += if *major == 0.0 { 0.0 } else { motion.ring };
                *minor += growth;
            }
        }
        self
    }

    /// The radius of a cylinder, a sphere or a torus's tube.
    pub fn radius(&self) -> Option<f64> {
        match self.profile {
            Profile::Line { radius, angle: 0.0 } | Profile::Circle { minor: radius, .. } => {
                Some(radius)
            }
            _ => None,
        }
    }

    /// From the axis to a point, at right angles.
    pub fn off_axis(&self, point: &Point) -> Vector {
        let from = point - self.origin;
        from - self.axes[2] * from.dot(&self.axes[2])
    }

    /// Sets `sense` and `far_side` from a point of the surface and the outward normal there.
    #[must_use]
    pub fn facing(self, point: &Point, normal: &Vector) -> Self {
        let sides = [false, true].map(|far_side| Self { far_side, sense: 1.0, ..self });
        let [near, far] = sides.map(|side| side.probe(point, &Uv::zeros()));
        let is_far = far.distance.abs() + 1e-6 < near.distance.abs();
        let sense = if is_far { far } else { near }.normal.dot(normal).signum();
        Self { far_side: is_far, sense, ..self }
    }
}

impl Surface {
    /// The plane, cylinder, cone, sphere or torus that it is.
    pub fn analytic(&self) -> Option<&Analytic> {
        match self {
            Self::Analytic(analytic) => Some(analytic),
            _ => None,
        }
    }

    pub(crate) fn profile(&self) -> Option<Profile> {
        self.analytic().map(|analytic| analytic.profile)
    }

    /// The radius of a cylinder, a sphere or a torus's tube.
    pub fn radius(&self) -> Option<f64> {
        self.analytic()?.radius()
    }

    /// In how few ways it slides on itself: a plane has 0, and a free-form surface the most.
    pub(crate) fn stiffness(&self) -> u8 {
        match self.profile() {
            Some(Profile::Plane) => 0,
            Some(Profile::Line { angle, .. }) => 1 + u8::from(angle != 0.0),
            Some(Profile::Circle { major, .. }) => 3 + u8::from(major != 0.0),
            None => 5,
        }
    }

    /// `near` is the parameters of a point close by.
    pub(crate) fn probe(&self, point: &Point, near: &Uv) -> Probe {
        match self {
            Self::Analytic(analytic) => analytic.probe(point, near),
            Self::Spline { nurbs, shift, sense } => {
                probe_spline(nurbs, &(point - shift), near, *sense)
            }
            Self::Sampled { samples, shift } => {
                let point = point - shift;
                let gap = |at: &Point| (at - point).norm_squared();
                let nearest = samples.iter().min_by(|a, b| gap(&a.0).total_cmp(&gap(&b.0)));
                let (at, normal) = nearest.copied().unwrap_or((point, Vector::z()));
                let (curvature, radial) = (Matrix3::zeros(), Vector::zeros());
                Probe { distance: normal.dot(&(point - at)), normal, curvature, radial, uv: *near }
            }
        }
    }

    pub(crate) fn point(&self, uv: &Uv) -> Point {
        match self {
            Self::Analytic(analytic) => analytic.point(uv),
            Self::Spline { nurbs, shift, .. } => nurbs.jet(uv).point + shift,
            Self::Sampled { shift, .. } => (*shift).into(),
        }
    }

    /// The surface after a motion. A free-form one takes only the translation.
    #[must_use]
    pub fn moved(&self, motion: &FaceMotion) -> Self {
        let mut moved = self.clone();
        match &mut moved {
            Self::Analytic(analytic) => *analytic = analytic.moved(motion),
            Self::Spline { shift, .. } | Self::Sampled { shift, .. } => *shift += motion.shift,
        }
        moved
    }
}

fn probe_spline(nurbs: &Nurbs, point: &Point, near: &Uv, sense: f64) -> Probe {
    let (uv, mut jet) = nurbs.project(point, near);
    let gap = point - jet.point;
    let [low, high] = nurbs.domain();
    let [du, dv] = [0, 1].map(|axis| jet.first[axis] * (high - low)[axis]);
    // At a pole, the normal is the one a little way in.
    if du.cross(&dv).norm() < 1e-4 * (du.norm_squared() + dv.norm_squared()) {
        jet = nurbs.jet(&uv.lerp(&((low + high) / 2.0), 1e-3));
    }
    let normal =
        jet.first[0].cross(&jet.first[1]).try_normalize(0.0).unwrap_or(Vector::z()) * sense;
    // Weingarten: ∇n = -T·G⁻¹·B·G⁻¹·Tᵀ, for the tangents T and the fundamental forms G and B.
    let dual = nalgebra::Matrix3x2::from_columns(&jet.first)
        * jet.metric().try_inverse().unwrap_or_default();
    let second = Matrix2::from_fn(|row, column| jet.second[row + column].dot(&normal));
    let curvature = -dual * second * dual.transpose();
    Probe { distance: gap.dot(&normal), normal, curvature, radial: Vector::zeros(), uv }
}
