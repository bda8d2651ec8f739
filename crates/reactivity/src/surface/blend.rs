//! The surface of a fillet or chamfer, from those of the faces that it lies between.

use super::Skin;
use crate::linear::Equations;
use nalgebra::{Point2, Point3, Vector3};
use tugcad_model::{Axis, Carrier, Id, Op, ResolvedModel, Section, Surface, frame};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Size {
    Radius(f64),
    /// How far a chamfer reaches along the first side, and along the second.
    Distances(f64, f64),
    /// How far it reaches along the first side, and the radians at which it leaves it.
    Slope(f64, f64),
}

impl Size {
    pub(super) fn of(resolved: &ResolvedModel, step: &Id) -> Option<Self> {
        let number = |scalar| resolved.number(scalar).filter(|&size| size > 0.0);
        Some(match &resolved.document().node(step)?.op {
            Op::Fillet(fillet) => Self::Radius(number(&fillet.radius)?),
            Op::Chamfer(chamfer) => {
                let first = number(&chamfer.distance)?;
                match (&chamfer.second_distance, &chamfer.angle) {
                    (Some(second), _) => Self::Distances(first, number(second)?),
                    (_, Some(angle)) => Self::Slope(first, number(angle)?.to_radians()),
                    _ => Self::Distances(first, first),
                }
            }
            _ => return None,
        })
    }
}

#[derive(Debug, PartialEq)]
pub(crate) struct Blend {
    /// Two along an edge, or three at a corner.
    pub(super) sides: Vec<Skin>,
    pub(super) size: Size,
    /// Whether it takes material away.
    pub(super) convex: bool,
}

/// A point at one distance from all the sides, and the first two sides' normals there.
struct Meeting {
    at: Point3<f64>,
    normals: [Vector3<f64>; 2],
}

impl Meeting {
    fn tangent(&self) -> Option<Vector3<f64>> {
        self.normals[0].cross(&self.normals[1]).try_normalize(1e-4)
    }
}

impl Blend {
    /// Which way from the sides the rolling ball is.
    fn sense(&self) -> f64 {
        if self.convex { -1.0 } else { 1.0 }
    }

    /// The nearest point that is `clearance` from every side: a ball's centre, or the sharp edge.
    fn meeting(&self, near: &Point3<f64>, clearance: f64) -> Option<Meeting> {
        let mut meeting = Meeting { at: *near, normals: [Vector3::z(); 2] };
        for _ in 0..24 {
            let (mut equations, mut error) = (Equations::default(), 0.0);
            for (index, side) in self.sides.iter().enumerate() {
                let (distance, normal) = side.distance(&meeting.at);
                equations.add(distance - self.sense() * clearance, &normal);
                error += (distance - self.sense() * clearance).abs();
                if let Some(kept) = meeting.normals.get_mut(index) {
                    *kept = normal;
                }
            }
            if self.sides.len() == 2 {
                let tangent = meeting.tangent()?;
                let slip = tangent.dot(&(meeting.at - near));
                equations.add(slip, &tangent);
                // Slipping along the blend changes the distance to it only to second order.
                error += slip.abs() * 1e-6;
            }
            if error < 1e-11 * (1.0 + near.coords.amax()) {
                return Some(meeting);
            }
            meeting.at += equations.step();
        }
        None
    }

    /// A point on the nearest line across a chamfer, and the outward normal along that line.
    fn facet(&self, near: &Point3<f64>) -> Option<(Point3<f64>, Vector3<f64>)> {
        let edge = self.meeting(near, 0.0)?;
        let [one, other] = edge.normals;
        let along = |own: Vector3<f64>, other: Vector3<f64>| {
            ((other - own * own.dot(&other)) * self.sense()).try_normalize(1e-9)
        };
        let ways = [along(one, other)?, along(other, one)?];
        let reaches = match self.size {
            Size::Distances(first, second) => [first, second],
            Size::Slope(first, angle) => {
                [first, first * angle.sin() / (angle + ways[0].angle(&ways[1])).sin()]
            }
            Size::Radius(_) => return None,
        };
        let [from, to] = [0, 1].map(|side| {
            let point = edge.at + ways[side] * reaches[side];
            let (distance, normal) = self.sides[side].distance(&point);
            point - normal * distance
        });
        let normal = edge.tangent()?.cross(&(to - from)).try_normalize(0.0)?;
        Some((from, normal * normal.dot(&(one + other)).signum()))
    }

    pub(super) fn distance(&self, point: &Point3<f64>) -> Option<(f64, Vector3<f64>)> {
        let Size::Radius(radius) = self.size else {
            return self.facet(point).map(|(on, normal)| (normal.dot(&(point - on)), normal));
        };
        let away = point - self.meeting(point, radius)?.at;
        Some((self.sense() * (radius - away.norm()), away.try_normalize(0.0)? * -self.sense()))
    }

    /// The analytic surface of the same type as `like`, which is far cheaper to evaluate.
    pub(super) fn analytic(&self, like: &Surface, near: &Point3<f64>) -> Option<Carrier> {
        let convex = self.convex;
        let about_axis = |point: &Point3<f64>| {
            let axis = self.sides.iter().find_map(|side| Axis::of_surface(&side.surface()))?;
            let center = axis.foot(point);
            Some((frame(center, axis.direction, None)?, point - center, axis.direction))
        };
        let Size::Radius(radius) = self.size else {
            let (on, normal) = self.facet(near)?;
            return match like {
                Surface::Plane { .. } => Carrier::plane_through(on, normal),
                Surface::Cone { .. } | Surface::Cylinder { .. } => {
                    let (frame, out, axis) = about_axis(&on)?;
                    let normal = [normal.dot(&out.try_normalize(0.0)?), normal.dot(&axis)].into();
                    let line = Section::Line { point: Point2::new(out.norm(), 0.0), normal };
                    Some(Carrier::revolved(frame, line))
                }
                _ => None,
            };
        };
        let ball = self.meeting(near, radius)?;
        Carrier::from_surface(&match like {
            Surface::Sphere { .. } if self.sides.len() > 2 => {
                Surface::Sphere { frame: ball.at.into(), radius, convex }
            }
            Surface::Cylinder { .. } => {
                Surface::Cylinder { frame: frame(ball.at, ball.tangent()?, None)?, radius, convex }
            }
            Surface::Torus { .. } | Surface::Revolution { .. } => {
                let (frame, out, _) = about_axis(&ball.at)?;
                Surface::Torus { frame, radius: out.norm(), tube_radius: radius, convex }
            }
            _ => return None,
        })
    }
}
