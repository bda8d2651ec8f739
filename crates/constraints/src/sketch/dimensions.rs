//! The equations of the constraints that take a length or an angle.

use std::f64::consts::PI;

use super::relations::Operands;
use super::symbolic::{Line, SymbolicCurve, SymbolicPoint};
use super::tape::Term;
use super::{Relation, TOLERANCE};
use crate::wrap;

impl<'t> Operands<'_, 't> {
    /// `None` when the dimension does not apply to these entities.
    pub fn dimension(&self, value: f64) -> Result<Option<Vec<Term<'t>>>, String> {
        use Relation::*;
        match self.constraint.relation {
            _ if !value.is_finite() => Err(format!("its value is {value}")),
            Distance | Angle if value < 0.0 => Err(format!("its value, {value}, is negative")),
            Radius | Diameter | MajorRadius | MinorRadius if value <= 0.0 => {
                Err(format!("its value, {value}, is not positive"))
            }
            Angle | SignedAngle => Ok(self.angle(value.to_radians())),
            _ => Ok(self.length(value)),
        }
    }

    fn length(&self, value: f64) -> Option<Vec<Term<'t>>> {
        use Relation::*;
        use SymbolicCurve::{Ellipse as E, Line as L, Round as R};
        let measured = match (self.constraint.relation, &self.points[..], &self.curves[..]) {
            (HorizontalDistance, [point], []) => point.u,
            (VerticalDistance, [point], []) => point.v,
            (HorizontalDistance, ..) => self.span()?.u,
            (VerticalDistance, ..) => self.span()?.v,
            (Radius, [], [R(round)]) => round.radius,
            (Diameter, [], [R(round)]) => round.radius * 2.0,
            (MajorRadius, [], [E(ellipse)]) => ellipse.axis.norm(),
            (MinorRadius, [], [E(ellipse)]) => ellipse.minor,
            (Distance, [], [R(arc)]) => arc.sweep()? * arc.radius,
            (Distance, &[point], [L(line)]) => line.offset(point).on_stored_side(),
            (Distance, &[point], [R(round)]) => round.offset(point).on_stored_side(),
            (Distance, [], [R(a), R(b)]) => self.gap_between(*a, *b).on_stored_side(),
            (Distance, [], [L(line), R(round)] | [R(round), L(line)]) => {
                (line.offset(round.center).on_stored_side() - round.radius).on_stored_side()
            }
            (Distance, [], [L(a), L(b)]) => {
                let side = a.offset(b.from.halfway_to(b.to)).side();
                return Some(vec![a.offset(b.from) * side - value, a.offset(b.to) * side - value]);
            }
            (Distance, ..) if value < TOLERANCE => return Some(self.span()?.coordinates()),
            (Distance, ..) => self.span()?.norm(),
            _ => return None,
        };
        Some(vec![measured - value])
    }

    fn angle(&self, value: f64) -> Option<Vec<Term<'t>>> {
        let signed = self.constraint.relation == Relation::SignedAngle;
        let (mut terms, [from, to]) = match (&self.points[..], &self.curves[..]) {
            ([], [SymbolicCurve::Round(arc)]) => {
                return Some(vec![(arc.sweep()? - value) * arc.radius.stored]);
            }
            ([], [SymbolicCurve::Line(line)]) => {
                let length = self.tape.constant(line.vector().norm().stored.max(1.0));
                (vec![], [SymbolicPoint { u: length, v: self.tape.constant(0.0) }, line.vector()])
            }
            ([], [SymbolicCurve::Line(a), SymbolicCurve::Line(b)]) if signed => {
                (vec![], [a.vector(), b.vector()])
            }
            ([], [SymbolicCurve::Line(a), SymbolicCurve::Line(b)]) => {
                (vec![], self.away_from_corner(*a, *b)?)
            }
            (&[a, b, c, d], []) => (vec![], [b - a, d - c]),
            ([_], [_, _]) => self.directions_at(self.constraint.points[0]),
            _ => return None,
        };
        let stored = from.turn_to(to);
        let sense = if signed {
            1.0
        } else if value <= PI {
            stored.side()
        } else {
            // A reflex angle is stored as its complement, which turns the other way.
            let miss = |sense: f64| wrap(sense * value - stored.stored).abs();
            if miss(1.0) <= miss(-1.0) { 1.0 } else { -1.0 }
        };
        terms.push(from.turn_error(to, sense * value));
        Some(terms)
    }

    /// The directions of two lines, both leading away from their corner if they have one.
    fn away_from_corner(&self, a: Line<'t>, b: Line<'t>) -> Option<[SymbolicPoint<'t>; 2]> {
        let ends =
            |operand: usize| self.sketch.curves[self.constraint.curves[operand].index].curve.ends();
        let ([a_from, a_to], [b_from, b_to]) = (ends(0)?, ends(1)?);
        let chained = self.incidence.are_one(a_to, b_from) || self.incidence.are_one(a_from, b_to);
        Some([a.vector() * if chained { -1.0 } else { 1.0 }, b.vector()])
    }
}
