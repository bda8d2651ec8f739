//! Lets go of a drag, and runs its [`Release`] to the end.

use super::release::{Next, Release};
use super::request::Purpose;
use super::solver::DragState;
use super::{Drag, Dragged, Phase};
use crate::DragError;
use tugcad_model::{Evaluator, Query};

impl Drag {
    /// Lets go, and waits for the exact result.
    pub fn finish(
        mut self,
        evaluator: &mut dyn Evaluator,
        query: Query,
    ) -> Result<Dragged, DragError> {
        loop {
            if let Some(outcome) = self.release(evaluator, &query, true) {
                return outcome;
            }
        }
    }

    /// Lets go without waiting. Call it once a frame, in place of [`Drag::frame`], until it answers.
    pub fn try_finish(
        &mut self,
        evaluator: &mut dyn Evaluator,
        query: &Query,
    ) -> Option<Result<Dragged, DragError>> {
        self.release(evaluator, query, false)
    }

    fn release(
        &mut self,
        evaluator: &mut dyn Evaluator,
        query: &Query,
        waits: bool,
    ) -> Option<Result<Dragged, DragError>> {
        let mut next = match &mut self.phase {
            Phase::Refused(refusal) => return Some(Err(refusal.clone())),
            Phase::Ranking(_) => {
                self.request(evaluator, waits);
                self.receive(evaluator, waits);
                return None;
            }
            Phase::Releasing(release) => match self.requests.take(evaluator, waits) {
                Some((Purpose::Release(state), answer)) => {
                    release.advance(&self.solver, state, answer)
                }
                _ if self.requests.is_open() => return None,
                _ => Next::Wait,
            },
            phase => {
                if let Phase::Blocked(barrier) = phase {
                    let stop = Some(barrier.why.clone());
                    self.state = DragState { stop, ..self.display.state.clone() };
                }
                let (release, next) = Release::begin(&self.solver, self.hand);
                *phase = Phase::Releasing(release.into());
                next
            }
        };
        let Phase::Releasing(release) = &mut self.phase else { return None };
        if let Next::Wait = next {
            // With nothing to resume, a frame has taken the release's answer, and it starts again.
            next = release.resume(&mut self.solver, waits).unwrap_or_else(|| {
                let (again, next) = Release::begin(&self.solver, self.hand);
                **release = again;
                next
            });
        }
        match next {
            Next::Evaluate(state) => {
                self.requests.submit(evaluator, Purpose::Release(state), query.clone())
            }
            Next::Probe(state) => {
                self.requests.submit(evaluator, Purpose::Release(state), Query::quick())
            }
            Next::Wait => {}
            Next::End(end) => {
                let dragged =
                    end.map(|end| Dragged::new(&self.solver, &self.hand, end, release.tried()));
                return Some(dragged.map_err(Into::into));
            }
        }
        None
    }
}
