//! The unbounded points, lines and surfaces that constraints attach to.

pub(super) use tugcad_geometry::perpendicular;

use super::{Point, Pose, Vector};

/// What sort of thing a [`Geometry`] is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Form {
    /// A vertex or a centre.
    Point,
    /// A straight edge or an axis.
    Line,
    /// A round edge.
    Circle,
    /// A flat face or a mid-plane.
    Plane,
    /// A shaft or a hole.
    Cylinder,
    /// A taper or a countersink.
    Cone {
        /// The angle between its axis and its wall.
        half_angle: f64,
    },
    /// A ball or a socket.
    Sphere,
    /// Any other face. It collides, but no constraint attaches to it.
    Freeform,
}

/// An analytic point, curve or surface, without its boundary.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Geometry {
    /// What it is.
    pub form: Form,
    /// Its centre or apex, or any point of its plane or axis.
    pub origin: Point,
    /// Its outward normal or its axis, of unit length. A cone widens along it.
    pub direction: Vector,
    /// Its radius, or zero.
    pub radius: f64,
    /// Whether the material lies outside it, as around a hole.
    pub hollow: bool,
}

impl Geometry {
    fn new(form: Form, origin: Point, direction: Vector, radius: f64) -> Self {
        Self { form, origin, direction: direction.normalize(), radius, hollow: false }
    }

    /// A point.
    pub fn point(at: Point) -> Self {
        Self::new(Form::Point, at, Vector::z(), 0.0)
    }

    /// A line.
    pub fn line(through: Point, direction: Vector) -> Self {
        Self::new(Form::Line, through, direction, 0.0)
    }

    /// A circle.
    pub fn circle(center: Point, axis: Vector, radius: f64) -> Self {
        Self::new(Form::Circle, center, axis, radius)
    }

    /// A plane whose `normal` points out of the material.
    pub fn plane(through: Point, normal: Vector) -> Self {
        Self::new(Form::Plane, through, normal, 0.0)
    }

    /// A shaft; [`hollow`](Self::hollow()) makes it a hole.
    pub fn cylinder(on_axis: Point, axis: Vector, radius: f64) -> Self {
        Self::new(Form::Cylinder, on_axis, axis, radius)
    }

    /// A cone that widens along `axis`.
    pub fn cone(apex: Point, axis: Vector, half_angle: f64) -> Self {
        Self::new(Form::Cone { half_angle }, apex, axis, 0.0)
    }

    /// A ball; [`hollow`](Self::hollow()) makes it a socket.
    pub fn sphere(center: Point, radius: f64) -> Self {
        Self::new(Form::Sphere, center, Vector::z(), radius)
    }

    /// A face of no analytic form.
    pub fn freeform() -> Self {
        Self::new(Form::Freeform, Point::origin(), Vector::z(), 0.0)
    }

    /// The same surface with the material on its outside.
    #[must_use]
    pub fn hollow(self) -> Self {
        Self { hollow: true, ..self }
    }

    /// The same geometry, carried by `pose`.
    #[must_use]
    pub fn moved(&self, pose: &Pose) -> Self {
        Self { origin: pose * self.origin, direction: pose * self.direction, ..*self }
    }

    /// The plane that mirrors one face into the other, whether they are parallel or at an angle.
    /// `None` unless both are planes.
    pub fn mid_plane(&self, other: &Self) -> Option<Self> {
        if self.form != Form::Plane || other.form != Form::Plane {
            return None;
        }
        let normal = self.direction - other.direction;
        if normal.norm() < 1e-9 {
            return Some(Self::plane(
                nalgebra::center(&self.origin, &other.origin),
                self.direction,
            ));
        }
        let level =
            self.direction.dot(&self.origin.coords) - other.direction.dot(&other.origin.coords);
        let middle = nalgebra::center(&self.origin, &other.origin);
        let shift = (level - normal.dot(&middle.coords)) / normal.norm_squared();
        Some(Self::plane(middle + normal * shift, normal))
    }

    pub(super) fn is_finite(&self) -> bool {
        self.origin.iter().chain(&self.direction).all(|x| x.is_finite()) && self.radius.is_finite()
    }

    /// The same geometry with its origin as close to `point` as its form allows, which keeps
    /// the solver's levers short.
    #[must_use]
    pub fn centred_on(&self, point: &Point) -> Self {
        let origin = match self.form {
            Form::Plane => self.project(point),
            Form::Line | Form::Cylinder => self.foot(point),
            _ => self.origin,
        };
        Self { origin, ..*self }
    }

    /// How far `point` lies beyond the origin, along the direction.
    pub(super) fn height(&self, point: &Point) -> f64 {
        self.direction.dot(&(point - self.origin))
    }

    /// The point of the axis nearest to `point`.
    pub fn foot(&self, point: &Point) -> Point {
        self.origin + self.direction * self.height(point)
    }

    /// The point of this geometry nearest to `point`.
    pub fn project(&self, point: &Point) -> Point {
        let outward = || unit_or(point - self.foot(point), || perpendicular(&self.direction));
        match self.form {
            Form::Point => self.origin,
            Form::Line => self.foot(point),
            Form::Circle => self.origin + outward() * self.radius,
            Form::Plane => point - self.direction * self.height(point),
            Form::Cylinder => self.foot(point) + outward() * self.radius,
            Form::Cone { half_angle } => {
                let wall = self.direction * half_angle.cos() + outward() * half_angle.sin();
                self.origin + wall * wall.dot(&(point - self.origin))
            }
            Form::Sphere => self.origin + unit_or(point - self.origin, Vector::z) * self.radius,
            Form::Freeform => *point,
        }
    }
}

/// The vector rejection: `vector` without its part along the unit vector `axis`.
pub(super) fn reject(vector: &Vector, axis: &Vector) -> Vector {
    vector - axis * axis.dot(vector)
}

pub(super) fn unit_or(vector: Vector, otherwise: impl FnOnce() -> Vector) -> Vector {
    vector.try_normalize(1e-12).unwrap_or_else(otherwise)
}

/// `direction` or its opposite: the one whose largest component is positive.
pub(super) fn canonical_direction(direction: &Vector) -> Vector {
    let largest = direction.amax();
    let leading = direction.iter().find(|x| x.abs() > largest - 1e-6);
    direction * leading.map_or(1.0, |x| x.signum())
}
