//! What a face's surface should do as the hand moves, as equations.

use super::probe::{PlacedSurface, SurfaceProbe};
use nalgebra::{DMatrix, DVector, Vector3};
use std::sync::Arc;

/// A held face's first sample point is the spot, and its second the face's own middle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum GoalKind {
    /// All of it stands off by one distance: a plane does not tilt, and a wall keeps its axis.
    Offset,
    /// It passes through the hand, whatever else it does.
    Spot,
    /// Its middle stands off as far as the hand does, for a spot that the numbers hardly move.
    Middle,
    /// It moves as the hand does, and keeps its shape.
    Translate,
    /// It stays at all its points.
    Stay,
    /// Its slope between two points stays with the hand: so a fillet's edge follows. The number
    /// makes a length of that slope.
    Contact(f64),
}

#[derive(Clone)]
pub(super) struct Goal {
    pub(super) probe: Arc<SurfaceProbe>,
    pub(super) kind: GoalKind,
    /// Each equation as a sum of the changes at the points.
    pub(super) mix: DMatrix<f64>,
}

impl Goal {
    pub(super) fn new(probe: &Arc<SurfaceProbe>, kind: GoalKind) -> Self {
        let count = probe.points.len();
        let only = |sample| DMatrix::from_fn(1, count, |_, at| f64::from(at == sample));
        let mix = match kind {
            GoalKind::Spot => only(0),
            GoalKind::Middle => only(1),
            GoalKind::Contact(scale) => (only(0) - only(1)) * scale,
            _ => DMatrix::identity(count, count) / (count as f64).sqrt(),
        };
        Self { probe: probe.clone(), kind, mix }
    }

    /// How its errors grow with the hand's translation, at the start.
    pub(super) fn rates(&self) -> DMatrix<f64> {
        let before = &self.probe.before;
        let rate = |sample: usize, axis: usize| match self.kind {
            GoalKind::Offset | GoalKind::Middle => before[0].1[axis],
            GoalKind::Stay => 0.0,
            _ => before[sample].1[axis],
        };
        &self.mix * DMatrix::from_fn(before.len(), 3, rate)
    }

    /// How far a surface is from what a translation of the hand asks of it.
    pub(super) fn errors(&self, placed: &PlacedSurface, hand: &Vector3<f64>) -> DVector<f64> {
        let probe = &self.probe;
        let (shift, offset) = match self.kind {
            GoalKind::Offset | GoalKind::Middle => (Vector3::zeros(), self.offset(hand)),
            GoalKind::Stay => (Vector3::zeros(), 0.0),
            _ => (*hand, 0.0),
        };
        let error = |sample: usize, _| match self.mix.column(sample).amax() > 0.0 {
            true => probe.change(placed, sample, &(probe.points[sample] + shift)) + offset,
            false => 0.0,
        };
        &self.mix * DVector::from_fn(probe.points.len(), error)
    }

    /// How far the hand is off the surface that it took hold of.
    fn offset(&self, hand: &Vector3<f64>) -> f64 {
        let (before, was) = self.probe.before[0];
        let (distance, normal) = self.probe.start.distance(&(self.probe.points[0] + hand));
        // Past a wall's axis the distance would grow again, and the radius with it.
        if normal.dot(&was) > 0.0 { distance - before } else { was.dot(hand) }
    }
}
