//! What was pointed at lately, so that "this" means what it did when it was said.

use std::collections::VecDeque;

use super::Pick;

/// Longer than an utterance and its recognition together.
const MEMORY_SECONDS: f64 = 30.0;

#[derive(Clone, Debug, Default)]
pub(crate) struct PickLog {
    /// Each holds from its time until the next one's.
    changes: VecDeque<(f64, Option<Pick>)>,
}

impl PickLog {
    pub fn record(&mut self, time: f64, pick: Option<&Pick>) {
        let place = |pick: &Pick| (pick.aim, pick.spot, pick.part().ok().map(|part| part.solid.id));
        if self.at(time).map(place) != pick.map(place) {
            self.changes.push_back((time, pick.cloned()));
        }
        while self.changes.get(1).is_some_and(|(next, _)| *next < time - MEMORY_SECONDS) {
            self.changes.pop_front();
        }
    }

    /// A copy that reaches back to `time`.
    pub fn since(&self, time: f64) -> Self {
        let first = self.changes.iter().rposition(|(since, _)| *since <= time).unwrap_or(0);
        Self { changes: self.changes.range(first..).cloned().collect() }
    }

    pub fn at(&self, time: f64) -> Option<&Pick> {
        self.changes.iter().rev().find(|(since, _)| *since <= time)?.1.as_ref()
    }
}
