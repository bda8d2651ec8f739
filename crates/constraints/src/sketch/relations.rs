//! The equations of the constraints that take no value.

use std::f64::consts::FRAC_PI_2;

use super::incidence::Incidence;
use super::model::Constraint;
use super::symbolic::{Contact, Line, Round, SymbolicCurve, SymbolicPoint};
use super::tape::{Tape, Term};
use super::{PointId, Relation, Sketch};

/// A constraint with its entities as formulas.
pub(super) struct Operands<'s, 't> {
    pub constraint: &'s Constraint,
    pub sketch: &'s Sketch,
    pub incidence: &'s Incidence,
    pub tape: &'t Tape,
    pub points: Vec<SymbolicPoint<'t>>,
    pub curves: Vec<SymbolicCurve<'t>>,
}

impl<'t> Operands<'_, 't> {
    /// `None` when the relation does not apply to these entities.
    pub fn relation(&self) -> Option<Vec<Term<'t>>> {
        use Relation::*;
        use SymbolicCurve::{Ellipse as E, Line as L, Round as R};
        Some(match (self.constraint.relation, &self.points[..], &self.curves[..]) {
            (Coincident, &[a, b], []) => (b - a).coordinates(),
            (Coincident | OnCurve, &[point], [_]) => {
                self.contact(0, self.constraint.points[0], point).gaps
            }
            (Coincident | Tangent, [], [L(a), L(b)]) => vec![a.offset(b.from), a.offset(b.to)],
            (Horizontal, ..) => vec![self.span()?.v],
            (Vertical, ..) => vec![self.span()?.u],
            (Parallel, [], [L(a), L(b)]) => vec![a.vector().undirected_turn_error(b.vector(), 0.0)],
            (Parallel, &[a, b, c, d], []) => vec![(b - a).undirected_turn_error(d - c, 0.0)],
            (Perpendicular, &[a, b, c, d], []) => {
                vec![(b - a).undirected_turn_error(d - c, FRAC_PI_2)]
            }
            (Perpendicular, [], [L(a), L(b)]) => {
                vec![a.vector().undirected_turn_error(b.vector(), FRAC_PI_2)]
            }
            (Perpendicular, [], [L(line), R(round)] | [R(round), L(line)]) => {
                vec![line.offset(round.center)]
            }
            (Perpendicular, _, [_, _]) => self.meeting(FRAC_PI_2).or_else(|| self.crossing())?,
            (Tangent, _, [_, _]) => self.meeting(0.0).or_else(|| self.touching())?,
            (Equal, [], [L(a), L(b)]) => vec![a.vector().norm() - b.vector().norm()],
            (Equal, [], [R(a), R(b)]) => vec![a.radius - b.radius],
            (Equal, [], [E(a), E(b)]) => vec![a.axis.norm() - b.axis.norm(), a.minor - b.minor],
            (Concentric, [], [a, b]) => (a.center()? - b.center()?).coordinates(),
            (Concentric, &[point], [curve]) => (curve.center()? - point).coordinates(),
            (Concentric, &[a, b], []) => (b - a).coordinates(),
            (Midpoint, &[middle], &[L(Line { from: a, to: b })])
            | (Midpoint, &[middle, a, b], [])
            | (Symmetric, &[a, b, middle], []) => (a.halfway_to(b) - middle).coordinates(),
            (Midpoint, &[middle], [R(round)]) => {
                let [from, through, to] = round.arc?;
                let bulge = Line { from, to }.offset(through).side();
                let outward = (to - from).unit().left() * bulge;
                (round.center + outward * round.radius - middle).coordinates()
            }
            (Focus, &[focus], [E(ellipse)]) => {
                let (along, out) = (ellipse.axis.unit(), focus - ellipse.center);
                vec![along.cross(out), along.dot(out).hypot(ellipse.minor) - ellipse.axis.norm()]
            }
            (Symmetric, &[a, b], [L(mirror)]) => {
                vec![mirror.offset(a.halfway_to(b)), mirror.vector().unit().dot(b - a)]
            }
            _ => return None,
        })
    }

    /// The vector along its one line, or between its two points.
    pub fn span(&self) -> Option<SymbolicPoint<'t>> {
        match (&self.points[..], &self.curves[..]) {
            (&[from, to], []) => Some(to - from),
            ([], [SymbolicCurve::Line(line)]) => Some(line.vector()),
            _ => None,
        }
    }

    fn contact(&self, operand: usize, id: PointId, point: SymbolicPoint<'t>) -> Contact<'t> {
        let ends = self.sketch.curves[self.constraint.curves[operand].index].curve.ends();
        let end =
            ends.and_then(|ends| ends.iter().position(|&end| self.incidence.are_one(end, id)));
        match (&self.curves[operand], end) {
            (SymbolicCurve::Spline(spline), Some(end)) => {
                Contact { gaps: vec![], direction: spline.end_direction(end) }
            }
            (figure, _) => figure.contact(point),
        }
    }

    /// The directions of its two curves at a point, and the equations that put the point on both.
    pub fn directions_at(&self, id: PointId) -> (Vec<Term<'t>>, [SymbolicPoint<'t>; 2]) {
        let mut gaps = Vec::new();
        let directions = [0, 1].map(|operand| {
            let contact = self.contact(operand, id, SymbolicPoint::of(id, self.tape));
            let on_spline = matches!(self.curves[operand], SymbolicCurve::Spline(_));
            if on_spline || !self.incidence.lies_on(id, self.constraint.curves[operand]) {
                gaps.extend(contact.gaps);
            }
            contact.direction
        });
        (gaps, directions)
    }

    /// The two curves meet at `angle`, at the point named or else at one that they share.
    fn meeting(&self, angle: f64) -> Option<Vec<Term<'t>>> {
        let error = |[a, b]: [SymbolicPoint<'t>; 2]| a.undirected_turn_error(b, angle);
        let point = match self.constraint.points[..] {
            [point] => point,
            [] => {
                // Trying a point adds variables for splines, so choose on a tape of its own.
                let trial = Tape::new(self.sketch.stored.clone());
                let miss = |&point: &PointId| self.stored_miss(point, angle, &trial);
                let shared =
                    self.incidence.shared(self.constraint.curves[0], self.constraint.curves[1]);
                shared.min_by(|a, b| miss(a).total_cmp(&miss(b)))?
            }
            _ => return None,
        };
        let (mut terms, directions) = self.directions_at(point);
        terms.push(error(directions));
        Some(terms)
    }

    /// How far the stored curves are from meeting at `angle` at this point.
    fn stored_miss(&self, point: PointId, angle: f64, trial: &Tape) -> f64 {
        let [a, b] = [0, 1].map(|operand| {
            let figure = SymbolicCurve::of(self.constraint.curves[operand], self.sketch, trial);
            figure.map(|figure| figure.contact(SymbolicPoint::of(point, trial)).direction)
        });
        a.and_then(|a| Ok((a.turn_to(b?).stored - angle).sin().abs())).unwrap_or(f64::INFINITY)
    }

    /// Two rounds cross at right angles.
    fn crossing(&self) -> Option<Vec<Term<'t>>> {
        let ([], [SymbolicCurve::Round(a), SymbolicCurve::Round(b)]) =
            (&self.points[..], &self.curves[..])
        else {
            return None;
        };
        Some(vec![(b.center - a.center).norm() - a.radius.hypot(b.radius)])
    }

    /// Two curves with no point in common touch.
    fn touching(&self) -> Option<Vec<Term<'t>>> {
        use SymbolicCurve::{Ellipse as E, Line as L, Round as R};
        Some(vec![match (&self.points[..], &self.curves[..]) {
            ([], [L(line), R(round)] | [R(round), L(line)]) => {
                line.offset(round.center).on_stored_side() - round.radius
            }
            ([], [L(line), E(ellipse)] | [E(ellipse), L(line)]) => {
                line.offset(ellipse.center).on_stored_side()
                    - ellipse.reach_across(line.vector().unit())
            }
            ([], [R(a), R(b)]) => self.gap_between(*a, *b),
            _ => return None,
        }])
    }

    /// The gap between two rounds, side by side or one within the other as they are stored.
    pub fn gap_between(&self, a: Round<'t>, b: Round<'t>) -> Term<'t> {
        let (outer, inner) = if a.radius.stored > b.radius.stored { (a, b) } else { (b, a) };
        if self.incidence.are_one(a.center_id, b.center_id) {
            return outer.radius - inner.radius;
        }
        let apart = (b.center - a.center).norm();
        if apart.stored < outer.radius.stored {
            outer.radius - inner.radius - apart
        } else {
            apart - outer.radius - inner.radius
        }
    }
}
