//! Finds the closed outlines among curves that meet at their ends.

use std::f64::consts::TAU;
use std::sync::Arc;

use nalgebra::Point2;
use tugcad_model::{Id, PlaneCurve};

/// Ends nearer than this are one corner.
const JOINT: f64 = 1e-6;

/// A closed chain of curves that no other curve divides.
pub(super) struct Outline {
    pub curves: Vec<Id>,
    /// Counter-clockwise.
    polygon: Vec<Point2<f64>>,
}

impl Outline {
    fn sides(&self) -> impl Iterator<Item = (&Point2<f64>, &Point2<f64>)> {
        self.polygon.iter().zip(self.polygon.iter().cycle().skip(1))
    }

    fn area(&self) -> f64 {
        self.sides().map(|(from, to)| from.coords.perp(&to.coords) / 2.0).sum()
    }

    pub fn contains(&self, at: Point2<f64>) -> bool {
        let straddling = self.sides().filter(|(from, to)| (from.y > at.y) != (to.y > at.y));
        straddling
            .filter(|&(from, to)| ((to - from).perp(&(at - from)) > 0.0) == (to.y > from.y))
            .count()
            % 2
            == 1
    }

    fn encloses(&self, other: &Self) -> bool {
        other.curves.iter().all(|curve| !self.curves.contains(curve))
            && other.polygon.iter().all(|at| self.contains(*at))
    }
}

/// A curve, walked one way.
struct Way<'a> {
    id: &'a Id,
    path: Vec<Point2<f64>>,
}

impl Way<'_> {
    fn leads_to(&self, next: &Self) -> bool {
        (self.path[self.path.len() - 1] - next.path[0]).norm() < JOINT
    }

    fn heading(&self) -> f64 {
        let start = self.path[1] - self.path[0];
        start.y.atan2(start.x)
    }
}

pub(super) fn outlines(curves: &[Arc<PlaneCurve>]) -> Vec<Outline> {
    // The two ways along a curve are neighbours in this list.
    let mut ways = Vec::new();
    for curve in curves.iter().filter(|curve| curve.path().len() > 1) {
        ways.push(Way { id: &curve.id, path: curve.path().to_vec() });
        ways.push(Way { id: &curve.id, path: curve.path().iter().rev().copied().collect() });
    }
    // Taking the sharpest left turn at each corner goes round one area.
    let next = |at: usize| {
        let back = at ^ 1;
        let turn = |&way: &usize| (ways[back].heading() - ways[way].heading()).rem_euclid(TAU);
        let onward = (0..ways.len()).filter(|&way| way != back && ways[at].leads_to(&ways[way]));
        onward.min_by(|a, b| turn(a).total_cmp(&turn(b))).unwrap_or(back)
    };
    let mut walked = vec![false; ways.len()];
    let mut outlines = Vec::new();
    for start in 0..ways.len() {
        let walk = std::iter::successors(Some(start), |&at| Some(next(at)));
        let walk: Vec<_> =
            walk.take_while(|&at| !std::mem::replace(&mut walked[at], true)).collect();
        // A curve that was walked there and back is a dead end.
        let sides = walk.iter().filter(|&&at| !walk.contains(&(at ^ 1))).map(|&at| &ways[at]);
        let outline = Outline {
            curves: sides.clone().map(|way| way.id.clone()).collect(),
            polygon: sides.flat_map(|way| way.path[1..].iter().copied()).collect(),
        };
        if outline.area() > JOINT {
            outlines.push(outline);
        }
    }
    outlines
}

/// The smallest outline that `fits`, and the holes in it.
pub(super) fn region(
    curves: &[Arc<PlaneCurve>],
    fits: impl Fn(&Outline) -> bool,
) -> Option<Vec<Id>> {
    let all = outlines(curves);
    let outer =
        all.iter().filter(|outline| fits(outline)).min_by(|a, b| a.area().total_cmp(&b.area()))?;
    let inside: Vec<_> = all.iter().filter(|other| outer.encloses(other)).collect();
    let holes = inside.iter().filter(|hole| !inside.iter().any(|other| other.encloses(hole)));
    Some(boundary([outer].into_iter().chain(holes.copied())))
}

/// The curves of these outlines, without those that lie between two of them.
pub(super) fn boundary<'a>(outlines: impl IntoIterator<Item = &'a Outline>) -> Vec<Id> {
    let all: Vec<_> = outlines.into_iter().flat_map(|outline| &outline.curves).collect();
    all.iter()
        .filter(|id| all.iter().filter(|other| other == id).count() == 1)
        .map(|&id| id.clone())
        .collect()
}
