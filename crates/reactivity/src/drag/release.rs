//! The release, which always ends on an exact result, and depends only on where the hand ended.

use super::bisection::Bisection;
use super::damage::{Damage, judge};
use super::request::Answer;
use super::solver::{DragSolver, DragState};
use super::substitution::{Comparison, Turn};
use crate::Motion;
use crate::lists::least;
use crate::thresholds::{BISECTIONS_ON_RELEASE, LEFT_BEHIND, MAX_CORRECTIONS, MAX_MISS, MIN_REACH};
use nalgebra::Vector3;
use std::sync::Arc;
use tugcad_model::{Snapshot, WorkerError};

pub(super) struct Release {
    stage: Stage,
    comparison: Comparison,
    /// What each reading of the comparison came to.
    results: Vec<Result<Evaluated, Failed>>,
}

enum Stage {
    /// The hand's own state is being evaluated, or one that makes up for what the earlier missed.
    Correcting { wanted: Motion, tried: Vec<Evaluated> },
    /// A reading has done damage, and the next to try is not known yet.
    Comparing,
    /// The best reading fails at the hand, and the way there is being halved.
    Searching { search: Box<Bisection>, why: String },
    /// The last state that works is being evaluated in full.
    Closing,
}

/// A state in which a held step fails, and why.
type Failed = (DragState, String);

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
    /// Call [`Release::resume`] later.
    Wait,
    End(Result<Evaluated, WorkerError>),
}

impl Release {
    pub(super) fn begin(solver: &DragSolver, hand: Motion) -> (Self, Next) {
        let comparison = Comparison { hand, tried: Vec::new() };
        let mut release = Self { stage: Stage::Comparing, comparison, results: Vec::new() };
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
        match std::mem::replace(&mut self.stage, Stage::Comparing) {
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
                        return self.record(state.reading, Damage::FAILURE, Err((state, why)));
                    }
                    Err(_) => {}
                }
                let mut best =
                    least(tried, |it| it.miss.norm()).expect("a first failure has returned");
                // A direct edit's miss is measured on the face's own surface, so even a small one is real.
                let reading = &solver.candidates[best.state.reading].reading;
                let is_direct = !reading.face_motions(&wanted).is_empty();
                let max_miss = if is_direct { 5.0 * MAX_MISS } else { LEFT_BEHIND };
                if best.miss.norm() > max_miss * wanted.translation.norm() {
                    best.state.stop = Some("what it changes does not take it there".into());
                }
                self.record(
                    best.state.reading,
                    Damage::of(solver, &best.state, &best.snapshot),
                    Ok(best),
                )
            }
            Stage::Comparing => Next::Wait,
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
        let state = solver.solve(reading, &self.comparison.hand, None);
        self.stage = Stage::Correcting { wanted: state.hand, tried: Vec::new() };
        Next::Evaluate(state)
    }

    fn record(
        &mut self,
        reading: usize,
        damage: Damage,
        result: Result<Evaluated, Failed>,
    ) -> Next {
        self.comparison.tried.push((reading, damage));
        self.results.push(result);
        Next::Wait
    }

    /// Goes on after [`Next::Wait`]: to the next reading, or to the end. None at any other time.
    pub(super) fn resume(&mut self, solver: &mut DragSolver, waits: bool) -> Option<Next> {
        let Stage::Comparing = self.stage else { return None };
        let best = self.comparison.best()?;
        let next = match self.comparison.next(solver, waits) {
            Turn::Wait => return Some(Next::Wait),
            Turn::Try(reading) => Some(reading),
            Turn::Done => self.after_left_behind(solver),
        };
        if let Some(reading) = next {
            return Some(self.try_reading(solver, reading));
        }
        let at = self.comparison.tried.iter().position(|tried| *tried == best)?;
        self.stage = Stage::Closing;
        Some(match self.results.swap_remove(at) {
            Ok(evaluated) => Next::End(Ok(evaluated)),
            Err((state, why)) => {
                let search =
                    Bisection::new(solver.start(state.reading), state.hand, BISECTIONS_ON_RELEASE);
                self.search(solver, search.into(), why)
            }
        })
    }

    /// The next reading that follows the hand in any way, if all so far have left the spot behind.
    fn after_left_behind(&self, solver: &DragSolver) -> Option<usize> {
        let Comparison { hand, tried } = &self.comparison;
        let is_behind = |it: &Evaluated| it.miss.norm() > LEFT_BEHIND * hand.translation.norm();
        if solver.chosen().is_some()
            || !self.results.iter().all(|it| it.as_ref().is_ok_and(is_behind))
        {
            return None;
        }
        let mut untried =
            (0..solver.candidates.len()).filter(|at| tried.iter().all(|it| it.0 != *at));
        untried.find(|&at| solver.candidates[at].reach(hand) >= MIN_REACH)
    }

    /// The readings that were evaluated, with the damage that each did.
    pub(super) fn tried(&self) -> &[(usize, Damage)] {
        &self.comparison.tried
    }

    fn search(&mut self, solver: &DragSolver, mut search: Box<Bisection>, why: String) -> Next {
        let Some(between) = search.next(solver) else {
            self.stage = Stage::Closing;
            return Next::Evaluate(DragState { stop: Some(why), ..search.good().clone() });
        };
        self.stage = Stage::Searching { search, why };
        Next::Probe(between)
    }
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
