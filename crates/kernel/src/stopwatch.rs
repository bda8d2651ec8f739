//! Tells the time spent on geometry from that spent on labels, names, hashes and copies.

use std::cell::Cell;
use std::time::{Duration, Instant};

thread_local! {
    /// The seconds that this thread has spent on geometry since they were last taken.
    static GEOMETRY: Cell<f64> = const { Cell::new(0.0) };
}

fn count<T>(sign: f64, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    GEOMETRY.set(GEOMETRY.get() + sign * start.elapsed().as_secs_f64());
    result
}

/// Runs modelling, meshing or measuring.
pub(crate) fn geometry<T>(work: impl FnOnce() -> T) -> T {
    count(1.0, work)
}

/// Runs labelling or name matching, in the middle of modelling.
pub(crate) fn naming<T>(work: impl FnOnce() -> T) -> T {
    count(-1.0, work)
}

pub(crate) fn take_geometry() -> Duration {
    Duration::from_secs_f64(GEOMETRY.take().max(0.0))
}
