//! Confirming an offer by holding still.

use std::time::Duration;

use tugcad_constraints::rigid::{BodyId, Candidate, Relation, Source};

use crate::Pose;

const HOLD: Duration = Duration::from_millis(600);
/// A hand that stays within this many millimetres and radians is still.
const TREMOR: (f64, f64) = (1.0, 0.035);

/// What makes an offer the same from one frame to the next.
pub(crate) type Key = (Relation, [BodyId; 2], [Source; 2]);

pub(crate) fn key(candidate: &Candidate) -> Key {
    (
        candidate.relation,
        [candidate.constraint.a.body, candidate.constraint.b.body],
        candidate.sources,
    )
}

#[derive(Clone, Debug)]
pub(crate) struct Dwell {
    /// Where the grip came to rest.
    rest: Pose,
    offer: Option<Key>,
    held: Duration,
    /// Whether the hand has moved since pick-up, and since the last offer was accepted.
    started: bool,
    moved_on: bool,
}

impl Dwell {
    pub fn new(grip: Pose) -> Self {
        Self { rest: grip, offer: None, held: Duration::ZERO, started: false, moved_on: false }
    }

    /// How much of the hold is done, from 0 to 1. A hand that stays still goes on to the next
    /// contact, but must move again before a mere distance or bearing is taken.
    pub fn progress(&mut self, grip: Pose, best: Option<&Candidate>, elapsed: Duration) -> f64 {
        let drift = self.rest.inv_mul(&grip);
        let moved = drift.translation.vector.norm() > TREMOR.0 || drift.rotation.angle() > TREMOR.1;
        if moved {
            (self.rest, self.started, self.moved_on) = (grip, true, true);
        }
        let offer = best
            .filter(|best| self.moved_on || (self.started && best.relation.is_contact()))
            .map(key);
        let steady = !moved && offer.is_some() && offer == self.offer;
        self.held = if steady { self.held.saturating_add(elapsed) } else { Duration::ZERO };
        self.offer = offer;
        self.held.div_duration_f64(HOLD).min(1.0)
    }

    pub fn accepted(&mut self) {
        (self.offer, self.moved_on) = (None, false);
    }
}
