//! A held step fails where the hand is, and the drag looks for the last value that works.

use super::bisection::Bisection;
use super::request::Purpose;
use super::solver::{DragSolver, DragState};
use crate::thresholds::BISECTIONS_AT_A_BARRIER;

pub(super) struct Barrier {
    pub(super) why: String,
    search: Bisection,
    /// The serial of the hand's last state that failed.
    failed: u64,
    /// Whether the search has had a turn since then.
    has_searched: bool,
}

impl Barrier {
    /// `good` is the last state that worked.
    pub(super) fn new(why: String, good: &DragState, failed: &DragState) -> Self {
        let good = DragState { reading: failed.reading, ..good.clone() };
        let search = Bisection::new(good, failed.hand, BISECTIONS_AT_A_BARRIER);
        Self { why, search, failed: failed.serial, has_searched: false }
    }

    /// What to evaluate next. The values that work need not be one interval, so the hand's own
    /// state takes turns with the search.
    pub(super) fn next(&mut self, solver: &DragSolver, hand: &DragState) -> Option<Purpose> {
        let has_moved = hand.serial != self.failed;
        if !(has_moved && self.has_searched)
            && let Some(between) = self.search.next(solver)
        {
            self.has_searched = true;
            return Some(Purpose::Bisect(between));
        }
        has_moved.then(|| Purpose::Hand(hand.clone()))
    }

    pub(super) fn hand_failed(&mut self, hand: &DragState) {
        (self.failed, self.has_searched) = (hand.serial, false);
    }

    pub(super) fn record(&mut self, between: DragState, works: bool) {
        self.search.record(between, works);
    }
}
