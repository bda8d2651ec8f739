//! Solves one point of a mesh onto the moved surfaces of the faces that meet there.

use super::transport::Transport;
use nalgebra::{Matrix3, Point3, Vector3};
use tugcad_geometry::{Intersection, MAX_SURFACES};
use tugcad_model::ImplicitSurface;

/// A face's surface in the last exact result, and in this frame.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    pub(super) old: &'a ImplicitSurface,
    pub(super) new: &'a ImplicitSurface,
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
    intersect(sides, old, guess, slack).filter(|&(_, faces_out)| faces_out).map(|(point, _)| point)
}

/// Also says whether every surface still faces the way that it did.
fn intersect(
    sides: &[Side<'_>],
    old: &Point3<f64>,
    guess: Point3<f64>,
    slack: f64,
) -> Option<(Point3<f64>, bool)> {
    let sides = &sides[..sides.len().min(MAX_SURFACES)];
    let mut before = [(0.0, Vector3::zeros()); MAX_SURFACES];
    before.iter_mut().zip(sides).for_each(|(sample, side)| *sample = side.old.distance(old));
    let sample = |side: usize, at: &Point3<f64>| sides[side].new.distance(at);
    let found =
        Intersection::new(sides.len(), 1e-3 * slack, sample).as_before(&before).solve(&guess)?;
    // An extrusion whose length has gone through zero has its ends the other way round.
    let faces_out = (0..sides.len()).all(|at| found.normals[at].dot(&before[at].1) > -0.999);
    (found.residual < slack).then_some((found.point, faces_out))
}

/// Where a point goes whose surfaces no longer meet: with those that moved, or else with one of them.
pub(super) fn approximate(
    sides: &[Side<'_>],
    old: &Point3<f64>,
    guess: Point3<f64>,
    slack: f64,
) -> Point3<f64> {
    let moved: Vec<_> =
        sides.iter().filter(|side| !std::ptr::eq(side.old, side.new)).copied().collect();
    let fewer = Some(&moved[..]).filter(|moved| moved.len() < sides.len());
    let mut subsets = fewer.into_iter().chain(moved.chunks(1));
    subsets.find_map(|some| intersect(some, old, guess, slack)).map_or(guess, |(point, _)| point)
}
