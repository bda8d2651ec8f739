//! Plays a drag at a headset's pace, with no hand.

use super::{Drag, Picture};
use crate::Motion;
use std::time::{Duration, Instant};
use tugcad_model::Evaluator;

const FRAME: Duration = Duration::from_nanos(1_000_000_000 / 90);

/// What the frames of a drag cost and showed.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Timings {
    /// The work of each frame.
    pub frames: Vec<Duration>,
    /// Where each frame's picture came from.
    pub pictures: Vec<Picture>,
    /// The worker's time for each exact result that arrived.
    pub exact: Vec<Duration>,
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
    /// Runs one frame for each motion, 90 to the second.
    pub fn play(
        &mut self,
        worker: &mut dyn Evaluator,
        hands: impl IntoIterator<Item = Motion>,
    ) -> Timings {
        let mut timings = Timings::default();
        for hand in hands {
            let start = Instant::now();
            timings.pictures.push(self.frame(worker, hand));
            timings.frames.push(start.elapsed());
            timings.exact.extend(self.exact_time());
            std::thread::sleep(FRAME.saturating_sub(start.elapsed()));
        }
        timings
    }
}
