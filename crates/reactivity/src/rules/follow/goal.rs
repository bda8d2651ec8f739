//! What a face's surface should do as the hand moves, as equations.

use super::watch::{Placed, Watch};
use nalgebra::{DMatrix, DVector, Vector3};
use std::sync::Arc;

/// A held face's first probe is the spot, and its second the face's own middle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Manner {
    /// All of it stands off by one distance: a plane does not tilt, and a wall keeps its axis.
    Offset,
    /// It passes through the hand, whatever else it does.
    Spot,
    /// Its middle stands off as far as the hand does, for a spot that the numbers hardly move.
    Middle,
    /// It moves as the hand does, and keeps its shape.
    Translate,
    /// It stays at all its probes.
    Stay,
    /// Its slope between two probes stays with the hand: so a fillet's edge follows. The number
    /// makes a length of that slope.
    Contact(f64),
}

#[derive(Clone)]
pub(super) struct Goal {
    pub(super) watch: Arc<Watch>,
    pub(super) manner: Manner,
    /// Each equation as a sum of the changes at the probes.
    pub(super) mix: DMatrix<f64>,
}

impl Goal {
    pub(super) fn new(watch: &Arc<Watch>, manner: Manner) -> Self {
        let count = watch.probes.len();
        let only = |probe| DMatrix::from_fn(1, count, |_, at| f64::from(at == probe));
        let mix = match manner {
            Manner::Spot => only(0),
            Manner::Middle => only(1),
            Manner::Contact(scale) => (only(0) - only(1)) * scale,
            _ => DMatrix::identity(count, count) / (count as f64).sqrt(),
        };
        Self { watch: watch.clone(), manner, mix }
    }

    /// How its errors grow with the hand's translation, at the start.
    pub(super) fn rates(&self) -> DMatrix<f64> {
        let before = &self.watch.before;
        let rate = |probe: usize, axis: usize| match self.manner {
            Manner::Offset | Manner::Middle => before[0].1[axis],
            Manner::Stay => 0.0,
            _ => before[probe].1[axis],
        };
        &self.mix * DMatrix::from_fn(before.len(), 3, rate)
    }

    /// How far a surface is from what a translation of the hand asks of it.
    pub(super) fn errors(&self, placed: &Placed, hand: &Vector3<f64>) -> DVector<f64> {
        let watch = &self.watch;
        let (shift, offset) = match self.manner {
            Manner::Offset | Manner::Middle => (Vector3::zeros(), self.offset(hand)),
            Manner::Stay => (Vector3::zeros(), 0.0),
            _ => (*hand, 0.0),
        };
        let error = |probe: usize, _| match self.mix.column(probe).amax() > 0.0 {
            true => watch.change(placed, probe, &(watch.probes[probe] + shift)) + offset,
            false => 0.0,
        };
        &self.mix * DVector::from_fn(watch.probes.len(), error)
    }

    /// How far the hand is off the surface that it took hold of.
    fn offset(&self, hand: &Vector3<f64>) -> f64 {
        let (before, was) = self.watch.before[0];
        let (distance, normal) = self.watch.start.distance(&(self.watch.probes[0] + hand));
        // Past a wall's axis the distance would grow again, and the radius with it.
        if normal.dot(&was) > 0.0 { distance - before } else { was.dot(hand) }
    }
}
