//! Plays a drag at a headset's pace, with no hand.

use super::{Drag, Picture};
use crate::{Motion, Shown};
use std::time::{Duration, Instant};
use tugcad_model::Entity;
use tugcad_model::Evaluator;

const FRAME: Duration = Duration::from_nanos(1_000_000_000 / 90);

/// The deflection of a display mesh, as a share of its part.
const MESH_ERROR: f64 = 5e-4;

/// What the frames of a drag cost and showed.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Timings {
    /// The work of each frame.
    pub frames: Vec<Duration>,
    /// Where each frame's picture came from. One that left the held entity behind counts as held.
    pub pictures: Vec<Picture>,
    /// The worker's time for each exact result that arrived.
    pub exact: Vec<Duration>,
    /// How many frames were [held](Drag::is_held).
    pub held: usize,
}

impl Timings {
    /// The milliseconds that `share` of some times do not exceed; zero if there are none.
    pub fn ms(times: &[Duration], share: f64) -> f64 {
        let times: Vec<_> = times.iter().map(|time| time.as_secs_f64() * 1e3).collect();
        Self::percentile(&times, share).unwrap_or_default()
    }

    /// The value that `share` of some samples do not exceed.
    pub fn percentile(samples: &[f64], share: f64) -> Option<f64> {
        let mut sorted = samples.to_vec();
        sorted.sort_by(f64::total_cmp);
        let rank = (share * sorted.len() as f64).ceil() as usize;
        sorted.get(rank.saturating_sub(1)).copied()
    }
}

impl Drag {
    /// Whether the last frame failed to draw the held entity at the hand, though the drag has not
    /// stopped. `step` is how far the hand went in that frame: a picture may be half of that behind.
    pub fn is_held(&self, picture: Picture, step: f64) -> bool {
        if self.stop().is_some() || picture == Picture::Exact {
            return false;
        }
        let found = &self.grabbed()[0];
        let Some(shown) = self.parts().iter().find(|shown| shown.part.id == found.part) else {
            return true;
        };
        let (spot, held) = (self.spot(), &self.solver.hold.held()[0]);
        // A mesh is off its surface, and so is the spot at which it was grabbed.
        let allowance =
            Shown::from(&held.part).gap(held.entity, &held.spot) + MESH_ERROR * self.solver.size();
        let is_at_hand = |&entity: &Entity| shown.gap(entity, &spot) <= allowance.max(0.5 * step);
        picture == Picture::Held || !found.entities.iter().any(is_at_hand)
    }
    /// Runs one frame for each motion, 90 to the second.
    pub fn play(
        &mut self,
        worker: &mut dyn Evaluator,
        hands: impl IntoIterator<Item = Motion>,
    ) -> Timings {
        let mut timings = Timings::default();
        for hand in hands {
            let (start, step) = (Instant::now(), (hand.translation - self.hand.translation).norm());
            let has_moved = hand != self.hand;
            let picture = self.frame(worker, hand);
            timings.frames.push(start.elapsed());
            let is_held = has_moved && self.is_held(picture, step);
            timings.held += usize::from(is_held);
            timings.pictures.push(if is_held { Picture::Held } else { picture });
            timings.exact.extend(self.exact_time());
            std::thread::sleep(FRAME.saturating_sub(start.elapsed()));
        }
        timings
    }
}
