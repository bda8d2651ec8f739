//! The few equations that every constraint is made of, with their derivatives.

use std::ops::{Add, Mul, Neg};

use super::geometry::{perpendicular, reject, unit_or};
use super::{Form, Geometry, Point, Pose, Span, Vector};

/// How a value changes with a body's motion: by `force · v + moment · ω`, where `v` is the
/// velocity of the body's point that is at the world's origin.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Wrench {
    pub force: Vector,
    pub moment: Vector,
}

impl Wrench {
    pub fn push(at: &Point, force: Vector) -> Self {
        Self { force, moment: at.coords.cross(&force) }
    }

    pub fn torque(moment: Vector) -> Self {
        Self { force: Vector::zeros(), moment }
    }

    /// The derivatives by a shift of `center`, and by a turn about it measured as arc at `radius`.
    pub fn about(&self, center: &Point, radius: f64) -> [f64; 6] {
        let turn = (self.moment - center.coords.cross(&self.force)) / radius;
        [self.force.x, self.force.y, self.force.z, turn.x, turn.y, turn.z]
    }

    pub fn mirrored(&self, plane: &Geometry) -> Self {
        let reflect = |v: Vector| v - plane.direction * (2.0 * plane.direction.dot(&v));
        let moment = self.moment - plane.origin.coords.cross(&self.force);
        Self::push(&plane.origin, reflect(self.force)) + Self::torque(-reflect(moment))
    }
}

impl Add for Wrench {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { force: self.force + other.force, moment: self.moment + other.moment }
    }
}

impl Mul<f64> for Wrench {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { force: self.force * factor, moment: self.moment * factor }
    }
}

impl Neg for Wrench {
    type Output = Self;
    fn neg(self) -> Self {
        self * -1.0
    }
}

/// One scalar, in millimetres, that must lie in a span.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub value: f64,
    pub span: Span,
    /// Its derivative by the second body's motion. The first body's is the opposite.
    pub wrench: Wrench,
}

impl Row {
    pub fn zero(value: f64, wrench: Wrench) -> Self {
        Self { value, span: Span::exactly(0.0), wrench }
    }

    pub fn excess(&self) -> f64 {
        self.span.excess(self.value)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sense {
    Same,
    Opposite,
    /// Whichever is nearer. The solver's steps are too short to cross over.
    Either,
}

/// A condition on two placed elements, `a` and `b`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Equation {
    Parallel(Sense),
    Angle(Span),
    /// Of b's origin above a's plane.
    Height(Span),
    /// b's origin is on a's axis.
    OnAxis,
    /// Of b's origin from a's axis.
    Offset(Span),
    SameOrigin,
    /// Between the origins.
    Apart(Span),
    Slide(Span),
    Turn(Span),
    Gear {
        ratio: f64,
    },
    /// a is the pinion.
    Rack {
        radius: f64,
    },
    /// Of b's body in the frame of a's.
    Orientation(nalgebra::UnitQuaternion<f64>),
}

/// An element in the world, with its body's pose.
#[derive(Clone, Copy)]
pub(super) struct End<'a> {
    pub at: Geometry,
    pub pose: &'a Pose,
}

impl End<'_> {
    /// The angle about the element's axis from `from` to a mark fixed on its body.
    fn spin(&self, from: &Vector) -> f64 {
        signed_angle(from, &self.mark(), &self.at.direction)
    }

    fn mark(&self) -> Vector {
        self.pose * perpendicular(&self.pose.inverse_transform_vector(&self.at.direction))
    }
}

/// What an equation that counts whole turns remembers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Winding {
    /// Its angles when last seen.
    pub angles: [f64; 2],
    /// The value of a coupling when it was engaged.
    pub phase: f64,
}

impl Winding {
    fn follow(&mut self, index: usize, angle: f64) -> f64 {
        self.angles[index] += crate::wrap(angle - self.angles[index]);
        self.angles[index]
    }
}

impl Equation {
    /// Emits the rows. An angle is multiplied by `lever` to make it a length.
    pub fn rows(
        &self,
        a: &End,
        b: &End,
        lever: f64,
        winding: &mut Winding,
        emit: &mut dyn FnMut(Row),
    ) {
        let (axis, point) = (a.at.direction, b.at.origin);
        let offset = point - a.at.origin;
        let along =
            |direction: Vector| Row::zero(direction.dot(&offset), Wrench::push(&point, direction));
        let about =
            |axis: Vector, angle: f64| Row::zero(angle * lever, Wrench::torque(axis * lever));
        let sides = || {
            let side = perpendicular(&axis);
            [side, axis.cross(&side)]
        };
        match *self {
            Self::Parallel(sense) => {
                let opposed = match sense {
                    Sense::Either => axis.dot(&b.at.direction) < 0.0,
                    _ => sense == Sense::Opposite,
                };
                let (hinge, angle) = swing(&if opposed { -axis } else { axis }, &b.at.direction);
                sides().into_iter().for_each(|side| emit(about(side, angle * hinge.dot(&side))));
            }
            Self::Angle(span) => {
                let (hinge, angle) = swing(&axis, &b.at.direction);
                emit(Row { span: span.scaled(lever), ..about(hinge, angle) });
            }
            Self::Height(span) => emit(Row { span, ..along(axis) }),
            Self::OnAxis => sides().into_iter().for_each(|side| emit(along(side))),
            Self::Offset(span) => {
                emit(Row {
                    span,
                    ..along(unit_or(reject(&offset, &axis), || perpendicular(&axis)))
                });
            }
            Self::SameOrigin => world_axes().into_iter().for_each(|axis| emit(along(axis))),
            Self::Apart(span) => emit(Row { span, ..along(unit_or(offset, Vector::x)) }),
            Self::Slide(span) => {
                let [from, to] = [a, b].map(|end| end.pose * Point::origin());
                emit(Row { value: axis.dot(&(to - from)), span, wrench: Wrench::push(&to, axis) });
            }
            Self::Turn(span) => {
                let angle = winding.follow(0, signed_angle(&a.mark(), &b.mark(), &axis));
                emit(Row { span: span.scaled(lever), ..about(axis, angle) });
            }
            Self::Gear { ratio } => emit(gear(a, b, ratio, lever, winding)),
            Self::Rack { radius } => emit(rack(a, b, radius, winding)),
            Self::Orientation(relative) => {
                let turn = (b.pose.rotation * (a.pose.rotation * relative).inverse()).scaled_axis();
                world_axes().into_iter().for_each(|axis| emit(about(axis, axis.dot(&turn))));
            }
        }
    }

    pub fn is_coupling(&self) -> bool {
        matches!(self, Self::Gear { .. } | Self::Rack { .. })
    }
}

/// Each wheel's angle is taken from the line of centres, so a planet may orbit its sun.
fn gear(a: &End, b: &End, ratio: f64, lever: f64, winding: &mut Winding) -> Row {
    let mut wheel = |index, own: &End, other: &End| {
        let reach = reject(&(other.at.origin - own.at.origin), &own.at.direction);
        let rim = own.at.direction.cross(&reach) / reach.norm_squared().max(1e-18);
        (winding.follow(index, own.spin(&reach)), rim)
    };
    let ((angle_a, rim_a), (angle_b, rim_b)) = (wheel(0, a, b), wheel(1, b, a));
    let together = rim_a.dot(&rim_b) > 1e-9 * rim_a.norm() * rim_b.norm();
    let ratio = if together == (a.at.hollow == b.at.hollow) { ratio } else { -ratio };
    let wrench = Wrench::push(&a.at.origin, rim_b) + Wrench::push(&b.at.origin, rim_a * ratio);
    let scale = lever / ratio.abs().max(1.0);
    Row::zero((angle_b - ratio * angle_a) * scale - winding.phase, wrench * scale)
}

fn rack(pinion: &End, rack: &End, radius: f64, winding: &mut Winding) -> Row {
    let (axis, center) = (pinion.at.direction, pinion.at.origin);
    let travel = if rack.at.form == Form::Plane {
        unit_or(rack.at.direction.cross(&axis), || perpendicular(&axis))
    } else {
        let rim = axis.cross(&(rack.at.foot(&center) - center));
        rack.at.direction * rim.dot(&rack.at.direction).signum()
    };
    let rolled = radius * winding.follow(0, pinion.spin(&travel));
    Row::zero(
        travel.dot(&(rack.at.origin - center)) - rolled - winding.phase,
        Wrench::push(&center, travel) + Wrench::torque(axis * radius),
    )
}

pub(super) fn world_axes() -> [Vector; 3] {
    [Vector::x(), Vector::y(), Vector::z()]
}

/// The axis and angle of the shortest turn from one unit vector to another.
pub(super) fn swing(from: &Vector, to: &Vector) -> (Vector, f64) {
    let cross = from.cross(to);
    (unit_or(cross, || perpendicular(from)), cross.norm().atan2(from.dot(to)))
}

fn signed_angle(from: &Vector, to: &Vector, axis: &Vector) -> f64 {
    from.cross(to).dot(axis).atan2(from.dot(to))
}
