//! The unbounded surface that carries a face, as a cheap function of the parameters.

use crate::{Section, Surface, frame};
use nalgebra::{Isometry3, Matrix3, Point2, Point3, Rotation3, Vector2, Vector3};

/// The unbounded surface that a face lies on, with the solid on its negative side.
#[derive(Clone, Debug, PartialEq)]
pub struct Carrier {
    frame: Isometry3<f64>,
    form: Form,
    /// Minus one when the solid is on the form's outside, as after a cut.
    sense: f64,
    /// How far the surface stands outside the form.
    offset: f64,
}

#[derive(Clone, Debug, PartialEq)]
enum Form {
    Plane,
    /// For each unit of z, the section slides by `shear` and grows by `slope`.
    Extruded {
        section: Section,
        shear: Vector2<f64>,
        slope: f64,
    },
    /// The section's coordinates are the distance from the z axis, and z.
    Revolved {
        section: Section,
    },
}

impl Carrier {
    fn of(frame: Isometry3<f64>, form: Form) -> Self {
        Self { frame, form, sense: 1.0, offset: 0.0 }
    }

    /// The xy plane of a frame, with z pointing out.
    pub fn plane(frame: Isometry3<f64>) -> Self {
        Self::of(frame, Form::Plane)
    }

    /// The plane through a point, with an outward normal.
    pub fn plane_through(point: Point3<f64>, normal: Vector3<f64>) -> Option<Self> {
        frame(point, normal, None).map(Self::plane)
    }

    /// A section in the frame's xy plane swept along z. For each unit of z it slides by `shear`,
    /// and grows outward by `slope`.
    pub fn extruded(
        frame: Isometry3<f64>,
        section: Section,
        shear: Vector2<f64>,
        slope: f64,
    ) -> Self {
        Self::of(frame, Form::Extruded { section, shear, slope })
    }

    /// A section, whose coordinates are the distance from the frame's z axis and z, turned about it.
    pub fn revolved(frame: Isometry3<f64>, section: Section) -> Self {
        Self::of(frame, Form::Revolved { section })
    }

    /// The carrier of a plane, cylinder, cone, sphere or torus.
    pub fn from_surface(surface: &Surface) -> Option<Self> {
        let wall = |frame, radius, lean: f64, convex| {
            let normal = Vector2::new(lean.cos(), -lean.sin()) * if convex { 1.0 } else { -1.0 };
            Self::revolved(frame, Section::Line { point: Point2::new(radius, 0.0), normal })
        };
        let ring = |frame, out, radius, convex| {
            Self::revolved(frame, Section::Circle { center: Point2::new(out, 0.0), radius, convex })
        };
        Some(match *surface {
            Surface::Plane { frame } => Self::plane(frame),
            Surface::Cylinder { frame, radius, convex } => wall(frame, radius, 0.0, convex),
            Surface::Cone { frame, radius, half_angle, convex } => {
                wall(frame, radius, half_angle, convex)
            }
            Surface::Sphere { frame, radius, convex } => ring(frame, 0.0, radius, convex),
            Surface::Torus { frame, radius, tube_radius, convex } => {
                ring(frame, radius, tube_radius, convex)
            }
            _ => return None,
        })
    }

    /// How far outside a point is, and the unit vector along which that grows.
    pub fn distance(&self, point: &Point3<f64>) -> (f64, Vector3<f64>) {
        let at = self.frame.inverse_transform_point(point);
        let (distance, gradient) = match &self.form {
            Form::Plane => (at.z, Vector3::z()),
            Form::Extruded { section, shear, slope } => {
                let (distance, normal) = section.distance(at.xy() - shear * at.z);
                let gradient = Vector3::new(normal.x, normal.y, -slope - normal.dot(shear));
                ((distance - slope * at.z) / gradient.norm(), gradient.normalize())
            }
            Form::Revolved { section } => {
                let out = at.xy().coords;
                let (distance, normal) = section.distance(Point2::new(out.norm(), at.z));
                let out = out.try_normalize(0.0).unwrap_or_else(Vector2::x) * normal.x;
                (distance, Vector3::new(out.x, out.y, normal.y))
            }
        };
        (self.sense * (distance - self.offset), self.frame * (gradient * self.sense))
    }

    /// The same surface in another place.
    pub fn moved(self, motion: &Isometry3<f64>) -> Self {
        Self { frame: motion * self.frame, ..self }
    }

    /// The same surface with the solid on its other side.
    pub fn inverted(self) -> Self {
        Self { sense: -self.sense, ..self }
    }

    /// The surface that stands `by` further out.
    pub fn offset(self, by: f64) -> Self {
        Self { offset: self.offset + self.sense * by, ..self }
    }

    /// The mirror image in the plane through `origin` with the unit `normal`.
    pub fn mirrored(mut self, origin: &Point3<f64>, normal: &Vector3<f64>) -> Self {
        // Every form has a mirror symmetry of its own, which makes the frame right-handed again.
        let own = match &mut self.form {
            Form::Extruded { shear, slope, .. } => {
                (*shear, *slope) = (-*shear, -*slope);
                Vector3::new(1.0, 1.0, -1.0)
            }
            _ => Vector3::new(1.0, -1.0, 1.0),
        };
        let mirror = Matrix3::identity() - normal * normal.transpose() * 2.0;
        let axes = mirror * self.frame.rotation.to_rotation_matrix() * Matrix3::from_diagonal(&own);
        let place = origin + mirror * (self.frame * Point3::origin() - origin);
        let frame =
            Isometry3::from_parts(place.into(), Rotation3::from_matrix_unchecked(axes).into());
        Self { frame, ..self }
    }

    /// The surface in analytic form.
    pub fn surface(&self) -> Surface {
        let at = |x, y, z| self.frame * Isometry3::translation(x, y, z);
        let grown = |radius: f64, convex: bool| {
            (radius + if convex { self.offset } else { -self.offset }, convex == (self.sense > 0.0))
        };
        let plane = |point: Point3<f64>| {
            let point = self.frame * point;
            let (distance, normal) = self.distance(&point);
            let frame = frame(point - normal * distance, normal, None);
            frame.map_or(Surface::Other, |frame| Surface::Plane { frame })
        };
        let wall = |frame, radius: f64, slope: f64, convex| {
            let radius = radius + (grown(0.0, convex).0) * slope.hypot(1.0);
            let convex = grown(0.0, convex).1;
            match slope.abs() < 1e-12 {
                true => Surface::Cylinder { frame, radius, convex },
                false => Surface::Cone { frame, radius, half_angle: slope.atan(), convex },
            }
        };
        match &self.form {
            Form::Plane => plane(Point3::origin()),
            Form::Extruded { section, shear, slope } => match *section {
                Section::Line { point, .. } => plane(Point3::new(point.x, point.y, 0.0)),
                Section::Circle { center, radius, convex } if shear.norm() < 1e-12 => {
                    let slope = if convex { *slope } else { -slope };
                    wall(at(center.x, center.y, 0.0), radius, slope, convex)
                }
                _ if *slope != 0.0 => Surface::Other,
                _ => Surface::Extrusion { direction: self.frame * shear.push(1.0).normalize() },
            },
            Form::Revolved { section } => match *section {
                Section::Line { point, normal } if normal.x.abs() < 1e-9 => {
                    plane(Point3::new(0.0, 0.0, point.y))
                }
                Section::Line { point, normal } => {
                    wall(at(0.0, 0.0, point.y), point.x, -normal.y / normal.x, normal.x > 0.0)
                }
                Section::Circle { center, radius, convex } => {
                    let (frame, (radius, convex)) = (at(0.0, 0.0, center.y), grown(radius, convex));
                    match center.x.abs() < 1e-9 {
                        true => Surface::Sphere { frame, radius, convex },
                        false => {
                            Surface::Torus { frame, radius: center.x, tube_radius: radius, convex }
                        }
                    }
                }
                Section::Path { .. } => Surface::Revolution {
                    origin: self.frame * Point3::origin(),
                    axis: self.frame * Vector3::z(),
                },
            },
        }
    }
}
