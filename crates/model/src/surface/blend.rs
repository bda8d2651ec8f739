//! The surface of a fillet or chamfer, from those of the faces that support it.

use super::ImplicitSurface;
use crate::{Op, ResolvedModel};
use nalgebra::{Point2, Point3, Vector3};
use tugcad_geometry::{Axis, Carrier, Intersection, Section, Surface, frame};
use tugcad_naming::Id;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum BlendSize {
    Radius(f64),
    /// How far a chamfer reaches along the first support, and along the second.
    Distances(f64, f64),
    /// How far it reaches along the first support, and the radians at which it leaves it.
    Slope(f64, f64),
}

impl BlendSize {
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

    pub(super) fn length(self) -> f64 {
        let (Self::Radius(length) | Self::Distances(length, _) | Self::Slope(length, _)) = self;
        length
    }
}

/// The envelope of a ball that rolls on its supports, or the ruled surface of a chamfer.
#[derive(Clone, Debug, PartialEq)]
pub struct BlendSurface {
    /// Two along an edge, or three at a corner.
    pub(super) supports: Vec<ImplicitSurface>,
    pub(super) size: BlendSize,
    /// Whether it takes material away.
    pub(super) convex: bool,
    /// How far a shell or an offset has moved it outward, and minus one if that turned it round.
    pub(super) offset: (f64, f64),
}

/// A point of a ball's path or of the sharp edge, and the first two supports' normals there.
struct SpinePoint {
    at: Point3<f64>,
    normals: [Vector3<f64>; 2],
}

impl SpinePoint {
    fn tangent(&self) -> Option<Vector3<f64>> {
        self.normals[0].cross(&self.normals[1]).try_normalize(1e-4)
    }
}

impl BlendSurface {
    /// On which side of the supports the rolling ball is.
    fn sense(&self) -> f64 {
        if self.convex { -1.0 } else { 1.0 }
    }

    /// The nearest point that is `clearance` from every support.
    fn spine(&self, near: &Point3<f64>, clearance: f64) -> Option<SpinePoint> {
        // Near rounding, since sensitivities are differences over a millionth of the part.
        let tolerance = 1e-11 * (1.0 + near.coords.amax());
        let sample = |support: usize, at: &Point3<f64>| self.supports[support].distance(at);
        let spine = Intersection::new(self.supports.len(), tolerance, sample);
        let found = spine.offset(self.sense() * clearance).nearest().solve(near)?;
        let normals = [found.normals[0], found.normals[1]];
        (found.residual < 10.0 * tolerance).then_some(SpinePoint { at: found.point, normals })
    }

    /// A point on the nearest line across a chamfer, and the outward normal along that line.
    fn ruling(&self, near: &Point3<f64>) -> Option<(Point3<f64>, Vector3<f64>)> {
        let edge = self.spine(near, 0.0)?;
        let [one, other] = edge.normals;
        let along = |own: Vector3<f64>, other: Vector3<f64>| {
            ((other - own * own.dot(&other)) * self.sense()).try_normalize(1e-9)
        };
        let ways = [along(one, other)?, along(other, one)?];
        let reaches = match self.size {
            BlendSize::Distances(first, second) => [first, second],
            // The law of sines, in the triangle that the chamfer cuts off.
            BlendSize::Slope(first, angle) => {
                [first, first * angle.sin() / (angle + ways[0].angle(&ways[1])).sin()]
            }
            BlendSize::Radius(_) => return None,
        };
        let [from, to] = [0, 1].map(|side| {
            let point = edge.at + ways[side] * reaches[side];
            let (distance, normal) = self.supports[side].distance(&point);
            point - normal * distance
        });
        let normal = edge.tangent()?.cross(&(to - from)).try_normalize(0.0)?;
        Some((from, normal * normal.dot(&(one + other)).signum()))
    }

    pub(super) fn distance(&self, point: &Point3<f64>) -> Option<(f64, Vector3<f64>)> {
        let (distance, normal) = if let BlendSize::Radius(radius) = self.size {
            let away = point - self.spine(point, radius)?.at;
            (self.sense() * (radius - away.norm()), away.try_normalize(0.0)? * -self.sense())
        } else {
            self.ruling(point).map(|(on, normal)| (normal.dot(&(point - on)), normal))?
        };
        let (offset, sense) = self.offset;
        Some((sense * (distance - offset), normal * sense))
    }

    /// The analytic surface of the same type as `like`, which is far cheaper to evaluate.
    pub(super) fn analytic(&self, like: &Surface, near: &Point3<f64>) -> Option<Carrier> {
        let convex = self.convex;
        let about_axis = |point: &Point3<f64>| {
            let axis = self.supports.iter().find_map(|it| Axis::of_surface(&it.surface()))?;
            let center = axis.foot(point);
            Some((frame(center, axis.direction, None)?, point - center, axis.direction))
        };
        let BlendSize::Radius(radius) = self.size else {
            let (on, normal) = self.ruling(near)?;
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
        let ball = self.spine(near, radius)?;
        Carrier::from_surface(&match like {
            Surface::Sphere { .. } if self.supports.len() > 2 => {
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
