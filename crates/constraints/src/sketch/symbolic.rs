//! Points and curves as formulas, with the plane geometry that constraints are written in.

use crate::wrap;
use std::f64::consts::PI;
use std::ops::{Add, Mul, Sub};
use std::rc::Rc;

use nalgebra::Point2;

use super::tape::{Tape, Term};
use super::{Curve, CurveId, PointId, Sketch, SplineBasis, TOLERANCE};

/// A point or a vector.
#[derive(Clone, Copy)]
pub(super) struct SymbolicPoint<'t> {
    pub u: Term<'t>,
    pub v: Term<'t>,
}

impl<'t> SymbolicPoint<'t> {
    pub fn of(point: PointId, tape: &'t Tape) -> Self {
        Self { u: tape.variable(point.0), v: tape.variable(point.0 + 1) }
    }

    pub fn stored(self) -> Point2<f64> {
        Point2::new(self.u.stored, self.v.stored)
    }

    pub fn coordinates(self) -> Vec<Term<'t>> {
        vec![self.u, self.v]
    }

    pub fn dot(self, other: Self) -> Term<'t> {
        self.u * other.u + self.v * other.v
    }

    pub fn cross(self, other: Self) -> Term<'t> {
        self.u * other.v - self.v * other.u
    }

    pub fn norm(self) -> Term<'t> {
        self.u.hypot(self.v)
    }

    pub fn unit(self) -> Self {
        let length = self.norm();
        Self { u: self.u / length, v: self.v / length }
    }

    /// A quarter turn counter-clockwise.
    pub fn left(self) -> Self {
        Self { u: -self.v, v: self.u }
    }

    pub fn halfway_to(self, other: Self) -> Self {
        (self + other) * 0.5
    }

    /// The counter-clockwise angle to `other`, within half a turn either way.
    pub fn turn_to(self, other: Self) -> Term<'t> {
        self.cross(other).atan2(self.dot(other))
    }

    /// Zero when the angle to `other` is `target`. It is scaled to a length like every other
    /// equation, and goes there from the stored angle the short way without a jump.
    pub fn turn_error(self, other: Self, target: f64) -> Term<'t> {
        let half = wrap(target - self.turn_to(other).stored) / 2.0;
        let (sin, cos) = (target - half).sin_cos();
        let lever = self.stored().coords.norm().min(other.stored().coords.norm());
        let lever = if lever < TOLERANCE { 1.0 } else { lever };
        ((self * cos + self.left() * sin).turn_to(other) - half) * lever
    }

    /// As [`Self::turn_error`], to `target` or its opposite, whichever is nearer.
    pub fn undirected_turn_error(self, other: Self, target: f64) -> Term<'t> {
        let opposite = wrap(target - self.turn_to(other).stored).abs() > PI / 2.0;
        self.turn_error(other, if opposite { target + PI } else { target })
    }
}

impl Add for SymbolicPoint<'_> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { u: self.u + other.u, v: self.v + other.v }
    }
}

impl Sub for SymbolicPoint<'_> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { u: self.u - other.u, v: self.v - other.v }
    }
}

impl<'t, Factor: Copy> Mul<Factor> for SymbolicPoint<'t>
where
    Term<'t>: Mul<Factor, Output = Term<'t>>,
{
    type Output = Self;
    fn mul(self, factor: Factor) -> Self {
        Self { u: self.u * factor, v: self.v * factor }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Line<'t> {
    pub from: SymbolicPoint<'t>,
    pub to: SymbolicPoint<'t>,
}

impl<'t> Line<'t> {
    pub fn vector(self) -> SymbolicPoint<'t> {
        self.to - self.from
    }

    /// How far `point` lies to its left.
    pub fn offset(self, point: SymbolicPoint<'t>) -> Term<'t> {
        self.vector().unit().cross(point - self.from)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Round<'t> {
    pub center_id: PointId,
    pub center: SymbolicPoint<'t>,
    pub radius: Term<'t>,
    /// An arc's start, a point between, and its end.
    pub arc: Option<[SymbolicPoint<'t>; 3]>,
}

impl<'t> Round<'t> {
    /// How far `point` lies outside it.
    pub fn offset(self, point: SymbolicPoint<'t>) -> Term<'t> {
        (point - self.center).norm() - self.radius
    }

    /// The angle that an arc sweeps, always positive.
    pub fn sweep(self) -> Option<Term<'t>> {
        let [from, through, to] = self.arc?;
        Some((through - from).turn_to(to - through).on_stored_side() * 2.0)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Ellipse<'t> {
    pub center: SymbolicPoint<'t>,
    /// From the centre to an end of the major axis.
    pub axis: SymbolicPoint<'t>,
    pub minor: Term<'t>,
}

impl<'t> Ellipse<'t> {
    /// How far it reaches from its centre across the unit vector `along`.
    pub fn reach_across(self, along: SymbolicPoint<'t>) -> Term<'t> {
        along.cross(self.axis).hypot(along.dot(self.axis.unit()) * self.minor)
    }

    fn contact(self, point: SymbolicPoint<'t>) -> Contact<'t> {
        let (along, squash) = (self.axis.unit(), self.minor / self.axis.norm());
        let x = along.dot(point - self.center) * squash;
        let y = along.cross(point - self.center);
        let direction = along.left() * (x * squash) - along * y;
        Contact { gaps: vec![x.hypot(y) - self.minor], direction }
    }
}

pub(super) struct Spline<'t> {
    tape: &'t Tape,
    points: Vec<SymbolicPoint<'t>>,
    basis: Rc<SplineBasis>,
}

impl<'t> Spline<'t> {
    fn contact(&self, point: SymbolicPoint<'t>) -> Contact<'t> {
        let stored: Vec<_> = self.points.iter().map(|point| point.stored()).collect();
        let (nearest, speed) = self.basis.nearest(&stored, point.stored());
        // The new variable is a length along the curve, like all the others.
        let t = self.tape.new_variable(0.0) / speed + nearest;
        let zero = self.tape.constant(0.0);
        let [(sum, total), (rate, total_rate)] = [0, 1].map(|order| {
            let shares = self.points.iter().zip(&self.basis.weights).enumerate();
            shares.fold(
                (SymbolicPoint { u: zero, v: zero }, zero),
                |(sum, total), (i, (&point, &weight))| {
                    let share = t.blend(&self.basis, i, order) * weight;
                    (sum + point * share, total + share)
                },
            )
        });
        let position = SymbolicPoint { u: sum.u / total, v: sum.v / total };
        Contact { gaps: (position - point).coordinates(), direction: rate - position * total_rate }
    }

    /// The direction at its start (0) or end (1).
    pub fn end_direction(&self, end: usize) -> SymbolicPoint<'t> {
        let first = end * (self.points.len() - 2);
        self.points[first + 1] - self.points[first]
    }
}

/// How a point meets a curve.
pub(super) struct Contact<'t> {
    /// All zero when the point is on the curve.
    pub gaps: Vec<Term<'t>>,
    /// The curve's direction there; counter-clockwise on rounds and ellipses.
    pub direction: SymbolicPoint<'t>,
}

pub(super) enum SymbolicCurve<'t> {
    Line(Line<'t>),
    Round(Round<'t>),
    Ellipse(Ellipse<'t>),
    Spline(Spline<'t>),
}

impl<'t> SymbolicCurve<'t> {
    pub fn of(id: CurveId, sketch: &Sketch, tape: &'t Tape) -> Result<Self, &'static str> {
        let pair = |point: &PointId| SymbolicPoint::of(*point, tape);
        let round = |center: PointId, arc| {
            let radius = tape.variable(id.radius);
            Self::Round(Round { center_id: center, center: pair(&center), radius, arc })
        };
        let stored = &sketch.curves[id.index];
        Ok(match &stored.curve {
            Curve::Line { from, to } => Self::Line(Line { from: pair(from), to: pair(to) }),
            Curve::Circle { center, .. } => round(*center, None),
            Curve::Arc { from, through, to, .. } => {
                let center = stored.center.ok_or("the three points of its arc are in line")?;
                round(center, Some([from, through, to].map(pair)))
            }
            Curve::Ellipse { center, major, .. } => {
                let (center, minor) = (pair(center), tape.variable(id.radius));
                Self::Ellipse(Ellipse { center, axis: pair(major) - center, minor })
            }
            Curve::Spline { points, basis: Some(basis) } => Self::Spline(Spline {
                tape,
                points: points.iter().map(pair).collect(),
                basis: Rc::new(basis.clone()),
            }),
            Curve::Spline { basis: None, .. } => {
                return Err("a spline through points is constrained by those points; \
                            give it control points to constrain the curve itself");
            }
        })
    }

    pub fn center(&self) -> Option<SymbolicPoint<'t>> {
        match self {
            Self::Round(Round { center, .. }) | Self::Ellipse(Ellipse { center, .. }) => {
                Some(*center)
            }
            Self::Line(_) | Self::Spline(_) => None,
        }
    }

    pub fn contact(&self, point: SymbolicPoint<'t>) -> Contact<'t> {
        match self {
            Self::Line(line) => {
                Contact { gaps: vec![line.offset(point)], direction: line.vector() }
            }
            Self::Round(round) => Contact {
                gaps: vec![round.offset(point)],
                direction: (point - round.center).left(),
            },
            Self::Ellipse(ellipse) => ellipse.contact(point),
            Self::Spline(spline) => spline.contact(point),
        }
    }
}
