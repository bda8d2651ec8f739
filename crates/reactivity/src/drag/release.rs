//! The release, which always ends on an exact result, and depends only on where the hand ended.

use super::bisection::Bisection;
use super::request::Answer;
use super::solver::{DragSolver, DragState};
use crate::Motion;
use crate::lists::least;
use crate::thresholds::{BISECTIONS_ON_RELEASE, LEFT_BEHIND, MAX_CORRECTIONS, MAX_MISS, MIN_REACH};
use nalgebra::Vector3;
use std::sync::Arc;
use tugcad_model::{Snapshot, WorkerError};

pub(super) struct Release {
    hand: Motion,
    stage: Stage,
    /// The readings that were evaluated and passed over, and why.
    pub(super) rejected: Vec<(usize, String)>,
}

enum Stage {
    /// The hand's own state is being evaluated, or one that makes up for what the earlier missed.
    Correcting { wanted: Motion, tried: Vec<Evaluated> },
    /// It failed, and the way to it is being halved.
    Searching { search: Box<Bisection>, why: String },
    /// The last state that works is being evaluated in full.
    Closing,
}

/// A state with its exact result.
pub(super) struct Evaluated {
    pub(super) state: DragState,
    pub(super) snapshot: Arc<Snapshot>,
    /// How far the held spot is short of the hand.
    miss: Vector3<f64>,
}

/// What the drag is to do next.
pub(super) enum Next {
    /// Evaluate this as the caller asked, since it may be the result.
    Evaluate(DragState),
    /// Evaluate this quickly, only to see whether it works.
    Probe(DragState),
    End(Result<Evaluated, WorkerError>),
}

impl Release {
    pub(super) fn begin(solver: &DragSolver, hand: Motion) -> (Self, Next) {
        let mut release = Self { hand, stage: Stage::Closing, rejected: Vec::new() };
        let next = release.try_reading(solver, solver.reading_for(&hand));
        (release, next)
    }

    /// Takes the answer for the state that was last asked for.
    pub(super) fn advance(
        &mut self,
        solver: &DragSolver,
        state: DragState,
        answer: Answer,
    ) -> Next {
        match std::mem::replace(&mut self.stage, Stage::Closing) {
            Stage::Correcting { wanted, mut tried } => {
                match judge(solver, &state, answer) {
                    Ok(snapshot) => {
                        let miss = miss(solver, &state, &wanted, &snapshot);
                        tried.push(Evaluated { state, snapshot, miss });
                        if let Some(next) = correction(solver, &wanted, &tried) {
                            self.stage = Stage::Correcting { wanted, tried };
                            return Next::Evaluate(next);
                        }
                    }
                    Err(why) if tried.is_empty() => {
                        let start = solver.start(state.reading);
                        let search = Bisection::new(start, state.hand, BISECTIONS_ON_RELEASE);
                        return self.search(solver, search.into(), why);
                    }
                    Err(_) => {}
                }
                let best = least(tried, |tried| tried.miss.norm());
                self.settle(solver, &wanted, best.expect("a first failure starts a search"))
            }
            Stage::Searching { mut search, why } => {
                let failure = judge(solver, &state, answer).err();
                search.record(state, failure.is_none());
                self.search(solver, search, failure.unwrap_or(why))
            }
            Stage::Closing => Next::End(answer.map(|snapshot| Evaluated {
                state,
                snapshot,
                miss: Vector3::zeros(),
            })),
        }
    }

    fn try_reading(&mut self, solver: &DragSolver, reading: usize) -> Next {
        let state = solver.solve(reading, &self.hand, None);
        self.stage = Stage::Correcting { wanted: state.hand, tried: Vec::new() };
        Next::Evaluate(state)
    }

    /// Ends on a reading's best result, unless that leaves the spot behind and another is left.
    fn settle(&mut self, solver: &DragSolver, wanted: &Motion, mut best: Evaluated) -> Next {
        if best.miss.norm() > LEFT_BEHIND * wanted.translation.norm() {
            let why = "what it changes does not take it there";
            let follows = |&at: &usize| solver.candidates[at].reach(wanted) >= MIN_REACH;
            let next = (best.state.reading + 1..solver.candidates.len()).find(follows);
            if let Some(next) = next.filter(|_| solver.chosen().is_none()) {
                self.rejected.push((best.state.reading, why.into()));
                return self.try_reading(solver, next);
            }
            best.state.stop = Some(why.into());
        }
        Next::End(Ok(best))
    }

    fn search(&mut self, solver: &DragSolver, mut search: Box<Bisection>, why: String) -> Next {
        let Some(between) = search.next(solver) else {
            return Next::Evaluate(DragState { stop: Some(why), ..search.good().clone() });
        };
        self.stage = Stage::Searching { search, why };
        Next::Probe(between)
    }
}

/// The result for a state if the held steps work in it, and otherwise why they do not.
pub(super) fn judge(
    solver: &DragSolver,
    state: &DragState,
    answer: Answer,
) -> Result<Arc<Snapshot>, String> {
    let snapshot = answer.map_err(|error| error.to_string())?;
    let failure = solver.candidates[state.reading].exact_failure(&solver.hold, &snapshot);
    failure.map_or(Ok(snapshot), Err)
}

/// Nothing, where a stop, a snap or a typed value has taken the spot from the hand on purpose.
fn miss(solver: &DragSolver, state: &DragState, wanted: &Motion, exact: &Snapshot) -> Vector3<f64> {
    if state.stop.is_some() || state.snap.is_some() || solver.controls.typed.is_some() {
        return Vector3::zeros();
    }
    solver.candidates[state.reading].reading.miss(wanted, exact).unwrap_or_default()
}

/// A state that should come nearer to the hand than those tried, unless the last is near enough.
fn correction(solver: &DragSolver, wanted: &Motion, tried: &[Evaluated]) -> Option<DragState> {
    let (Evaluated { state, snapshot, miss }, earlier) = tried.split_last()?;
    if miss.norm() <= MAX_MISS * wanted.translation.norm() || tried.len() > MAX_CORRECTIONS {
        return None;
    }
    let reading = &solver.candidates[state.reading].reading;
    let again = reading.again(wanted, snapshot);
    let next = again.map(|resolved| DragState { resolved, ..state.clone() }).or_else(|| {
        // The secant method: gain = Δhand · Δmiss / |Δmiss|².
        let gain = earlier.last().map_or(1.0, |before| {
            let cured = before.miss - miss;
            let moved = state.hand.translation - before.state.hand.translation;
            moved.dot(&cured) / cured.norm_squared()
        });
        let hand = state.hand.plus(miss * Some(gain).filter(|gain| gain.abs() < 10.0)?);
        solver.at(state.reading, &hand).ok()
    });
    Some(solver.within_limits(next?))
}
