//! The search for the last motion that works, on the way from a good one to one that fails.

use super::solver::{DragSolver, DragState};
use crate::Motion;
use crate::thresholds::BISECTION_RESOLUTION;

/// An interval of motions, halved until it is narrow or its steps are spent.
pub(super) struct Bisection {
    good: DragState,
    bad: Motion,
    steps_left: usize,
}

impl Bisection {
    pub(super) fn new(good: DragState, bad: Motion, max_steps: usize) -> Self {
        Self { good, bad, steps_left: max_steps }
    }

    /// The next state for the caller to judge. A motion that cannot even be resolved counts as bad.
    pub(super) fn next(&mut self, solver: &DragSolver) -> Option<DragState> {
        while self.steps_left > 0 && self.width(solver.size()) > BISECTION_RESOLUTION {
            self.steps_left -= 1;
            let middle = self.good.hand.towards(&self.bad, 0.5);
            match solver.at(self.good.reading, &middle) {
                Ok(state) => return Some(state),
                Err(_) => self.bad = middle,
            }
        }
        None
    }

    pub(super) fn record(&mut self, state: DragState, works: bool) {
        match works {
            true => self.good = state,
            false => self.bad = state.hand,
        }
    }

    /// The furthest state that is known to work.
    pub(super) fn good(&self) -> &DragState {
        &self.good
    }

    /// As a share of `size`, plus radians.
    fn width(&self, size: f64) -> f64 {
        let (good, bad) = (&self.good.hand, &self.bad);
        (bad.translation - good.translation).norm() / size + bad.rotation.angle_to(&good.rotation)
    }
}
