//! Solves one point of a mesh onto the moved surfaces of the faces that meet there.

use super::transport::Transport;
use crate::linear::Equations;
use crate::surface::Skin;
use nalgebra::{Matrix3, Point3, Vector3};
use tugcad_model::across;

/// Faces whose normals differ by less than this many radians touch, and do not cross.
const TANGENT: f64 = 0.02;
/// More faces than this at one vertex add nothing.
const MAX_FACES: usize = 8;

/// A face's surface in the last exact result, and in this frame.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    pub(super) old: &'a Skin,
    pub(super) new: &'a Skin,
    pub(super) transport: Option<&'a Transport>,
}

/// Where a point would go with its surface alone, and the axes in which to measure its slip from there.
pub(super) struct Guess {
    pub(super) point: Point3<f64>,
    axes: Matrix3<f64>,
}

impl Guess {
    pub(super) fn new(sides: &[Side<'_>], old: &Point3<f64>) -> Self {
        let transport = sides.iter().find_map(|side| side.transport);
        let point = transport.map_or(*old, |transport| transport.carry(old));
        Self {
            point,
            axes: transport.and_then(|t| t.axes(&point)).unwrap_or_else(Matrix3::identity),
        }
    }

    pub(super) fn slip_to(&self, found: &Point3<f64>) -> Vector3<f64> {
        self.axes.tr_mul(&(found - self.point))
    }

    pub(super) fn slipped(&self, slip: &Vector3<f64>) -> Point3<f64> {
        self.point + self.axes * slip
    }
}

/// The point near `guess` that stands to the new surfaces as `old` did to the old ones. None if
/// they no longer meet to within `slack`.
pub(super) fn solve(
    sides: &[Side<'_>],
    old: &Point3<f64>,
    guess: Point3<f64>,
    slack: f64,
) -> Option<Point3<f64>> {
    let sides = &sides[..sides.len().min(MAX_FACES)];
    let mut before = [(0.0, Vector3::zeros()); MAX_FACES];
    let mut touches = [None; MAX_FACES];
    for (at, side) in sides.iter().enumerate() {
        before[at] = side.old.distance(old);
        touches[at] = (0..at).find(|&other| before[other].1.cross(&before[at].1).norm() < TANGENT);
    }
    let (mut point, mut now) = (guess, before);
    for round in 0..8 {
        let (mut equations, mut worst, mut is_met) = (Equations::default(), 0f64, true);
        for (at, side) in sides.iter().enumerate() {
            now[at] = side.new.distance(&point);
            let error = Some(now[at].0 - before[at].0).filter(|error| error.is_finite())?;
            worst = worst.max(error.abs());
            let Some(other) = touches[at] else {
                equations.add(error, &now[at].1);
                is_met &= error.abs() < 1e-3 * slack;
                continue;
            };
            let sense = before[at].1.dot(&before[other].1).signum();
            let lean =
                (now[at].1 - now[other].1 * sense) - (before[at].1 - before[other].1 * sense);
            if lean.norm() > 1e-5 {
                let normals = |point: &_| {
                    side.new.distance(point).1 - sides[other].new.distance(point).1 * sense
                };
                is_met &= !touching(&mut equations, &point, &now[at].1, &lean, slack, normals);
            }
        }
        let step = if is_met { Vector3::zeros() } else { equations.step() };
        if step.norm() < 1e-3 * slack || round == 7 {
            // An extrusion whose length has gone through zero has its ends the other way round.
            let faces_out = (0..sides.len()).all(|at| now[at].1.dot(&before[at].1) > -0.999);
            return (worst < slack && faces_out).then_some(point);
        }
        point += step;
    }
    None
}

/// Adds the equations that move a point to where two surfaces have one normal. `lean` is how far
/// they are from that, and `normals` their difference. False if the surfaces curve alike.
fn touching(
    equations: &mut Equations,
    point: &Point3<f64>,
    normal: &Vector3<f64>,
    lean: &Vector3<f64>,
    slack: f64,
    normals: impl Fn(&Point3<f64>) -> Vector3<f64>,
) -> bool {
    let (here, step) = (normals(point), 0.01 * slack);
    let ways = across(normal);
    let rates = ways.map(|way| (normals(&(point + way * step)) - here) / step);
    let curvature = rates[0].norm().hypot(rates[1].norm());
    let is_telling = curvature * slack > 1e-5;
    for way in ways.iter().filter(|_| is_telling) {
        let gradient = ways[0] * rates[0].dot(way) + ways[1] * rates[1].dot(way);
        if gradient.norm() > 0.3 * curvature {
            equations.add(lean.dot(way) / curvature, &(gradient / curvature));
        }
    }
    is_telling
}
