//! Confirming an offer by holding still.

use std::time::Duration;

use super::search::Key;
use crate::Pose;

/// A hand that turns less than this many radians is still. Tremor is about a degree each way.
const TREMOR_ANGLE: f64 = 0.08;

#[derive(Clone, Debug)]
pub(super) struct Dwell {
    /// A hand that stays within this many millimetres is still.
    pub tremor: f64,
    /// Where the grip came to rest.
    rest: Pose,
    pub offer: Option<Key>,
    held: Duration,
    /// Whether the hand has moved since pick-up, and since the last offer was accepted.
    pub has_started: bool,
    pub has_moved_on: bool,
}

impl Dwell {
    pub fn new(rest: Pose, tremor: f64) -> Self {
        let (offer, held, has_started, has_moved_on) = Default::default();
        Self { tremor, rest, offer, held, has_started, has_moved_on }
    }

    pub fn follow(&mut self, grip: Pose) {
        let drift = self.rest.inv_mul(&grip);
        if drift.translation.vector.norm() > self.tremor || drift.rotation.angle() > TREMOR_ANGLE {
            (self.rest, self.offer, self.has_started, self.has_moved_on) = (grip, None, true, true);
        }
    }

    /// For how long the hand has now been still on one offer.
    pub fn time_on(&mut self, offer: Option<Key>, elapsed: Duration) -> Duration {
        let is_steady = self.has_started && offer.is_some() && offer == self.offer;
        self.held = if is_steady { self.held.saturating_add(elapsed) } else { Duration::ZERO };
        self.offer = offer;
        self.held
    }

    pub fn accepted(&mut self) {
        (self.offer, self.has_moved_on) = (None, false);
    }
}
