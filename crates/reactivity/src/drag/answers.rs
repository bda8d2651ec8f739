//! What a drag makes of the answers of the rules and the evaluator.

use super::barrier::Barrier;
use super::damage::{Damage, assess, judge};
use super::request::{Answer, Purpose};
use super::solver::DragState;
use super::{Drag, Phase};
use tugcad_model::Evaluator;

impl Drag {
    /// Takes in what the rules or the evaluator have finished.
    pub(super) fn receive(&mut self, evaluator: &mut dyn Evaluator, waits: bool) {
        if let Phase::Ranking(ranking) = &mut self.phase
            && let Some(outcome) = ranking.poll(waits)
        {
            return self.ranked(outcome);
        }
        match (self.requests.take(evaluator, waits), &mut self.phase) {
            (Some((Purpose::Trial(_), answer)), Phase::Ranking(ranking)) => {
                ranking.answer(answer.unwrap_or_default());
            }
            (Some((Purpose::Hand(state), answer)), _) => self.hand_evaluated(state, answer),
            (Some((Purpose::Substitute(state), answer)), _) => {
                let (snapshot, damage) = assess(&self.solver, &state, answer);
                if let (true, Ok(snapshot)) = (self.substitution.record(&state, damage), snapshot) {
                    self.display.adopt(&self.solver.hold, snapshot, state);
                    (self.phase, self.is_stale) = (Phase::Following, true);
                }
            }
            (Some((Purpose::Bisect(state), answer)), Phase::Blocked(barrier)) => {
                let snapshot = judge(&self.solver, &state, answer);
                barrier.record(state.clone(), snapshot.is_ok());
                if let Ok(snapshot) = snapshot {
                    self.display.adopt(&self.solver.hold, snapshot, state);
                }
            }
            // No answer, or one to a release that has been taken back.
            _ => {}
        }
    }

    fn hand_evaluated(&mut self, state: DragState, answer: Answer) {
        let (snapshot, damage) = assess(&self.solver, &state, answer);
        self.substitution.note(
            state.reading,
            if state.stop.is_some() { self.hand } else { state.hand },
            damage,
        );
        match (snapshot, &mut self.phase) {
            // The drag has already left that reading.
            _ if state.reading != self.state.reading && damage != Damage::NONE => {}
            (Ok(snapshot), _) => {
                self.display.adopt(&self.solver.hold, snapshot, state);
                self.phase = Phase::Following;
            }
            (Err(_), Phase::Blocked(barrier)) => barrier.hand_failed(&state),
            (Err(why), _) => {
                self.phase = Phase::Blocked(Barrier::new(why, &self.display.state, &state).into());
            }
        }
    }
}
