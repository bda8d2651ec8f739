//! Finds the numbers at which a reading meets its goals.

use super::Following;
use crate::linear::RankDecomposition;
use crate::rules::numbers;
use crate::thresholds::{MAX_SOLVER_ERROR, MAX_SOLVER_STEPS, NONLINEAR};
use nalgebra::{DMatrix, DVector, Vector3};
use tugcad_model::{Document, ResolvedModel, Slot};

/// Where the unknowns of a solve are zero.
#[derive(Clone, Copy)]
pub(super) struct Origin<'a> {
    /// It has what was last found out about solids that sketches ride on.
    pub(super) known: &'a ResolvedModel,
    pub(super) document: &'a Document,
    pub(super) numbers: &'a [(Slot, f64)],
}

/// Where a solve has got to.
#[derive(Clone)]
pub(super) struct State {
    pub(super) unknowns: DVector<f64>,
    pub(super) jacobian: DMatrix<f64>,
    pub(super) resolved: ResolvedModel,
}

impl Following {
    pub(super) fn origin<'a>(&'a self, known: &'a ResolvedModel) -> Origin<'a> {
        Origin { known, document: self.start.document(), numbers: &self.numbers }
    }

    fn resolved(&self, origin: Origin<'_>, unknowns: &DVector<f64>) -> ResolvedModel {
        let (changes, mut document) = (&self.rates * unknowns, origin.document.clone());
        let noise = 3e-8 * (1.0 + changes.amax());
        for ((slot, start), change) in origin.numbers.iter().zip(&changes) {
            if change.abs() > 30.0 * noise {
                // Numbers that change alike are tidied alike, or faces that were flush would part.
                let value = start + numbers::tidy(*change, noise);
                document.set_scalar(slot, numbers::tidy(value, 1e-9)).ok();
            }
        }
        origin.known.with(&document)
    }

    pub(super) fn errors(
        &self,
        state: &State,
        hand: &Vector3<f64>,
    ) -> Result<DVector<f64>, String> {
        let mut errors = &self.jacobian * &state.unknowns;
        let mut row = 0;
        for goal in &self.goals {
            let mut rows = errors.rows_mut(row, goal.mix.nrows());
            row += goal.mix.nrows();
            if goal.probe.is_cheap() {
                let placed =
                    goal.probe.in_layout(&state.resolved).ok_or_else(|| self.fault(state))?;
                rows.copy_from(&goal.errors(&placed, hand));
            } else {
                rows += goal.rates() * hand;
            }
        }
        if errors.norm().is_finite() { Ok(errors) } else { Err(self.fault(state)) }
    }

    fn fault(&self, state: &State) -> String {
        let problem = self.steps.iter().find_map(|step| state.resolved.problem(step));
        problem.map_or_else(|| self.out_of_reach(), |problem| problem.to_string())
    }

    pub(super) fn out_of_reach(&self) -> String {
        let names = self.slots.first().map(|slot| format!(" of `{}`", slot.target));
        format!("no value{} takes it further", names.unwrap_or_default())
    }

    /// Broyden's method from `state`. When `expects_linear` it gives up with `None` unless its first step
    /// nearly meets the goals.
    pub(super) fn converge(
        &self,
        origin: Origin<'_>,
        mut state: State,
        hand: &Vector3<f64>,
        expects_linear: bool,
    ) -> Result<Option<State>, String> {
        let tolerance = 1e-7 * (1.0 + hand.norm());
        let mut errors = self.errors(&state, hand)?;
        for round in 0..MAX_SOLVER_STEPS {
            let decomposition = RankDecomposition::new(&state.jacobian, 1e-5);
            let curable = decomposition.range.tr_mul(&errors);
            if curable.norm() < tolerance {
                break;
            }
            let mut step = &decomposition.preimages * -curable;
            let mut tries = 0;
            let (mut next, after) = loop {
                let unknowns = &state.unknowns + &step;
                let next = State {
                    resolved: self.resolved(origin, &unknowns),
                    unknowns,
                    jacobian: state.jacobian.clone(),
                };
                match self.errors(&next, hand) {
                    Ok(after)
                        if expects_linear
                            && round == 0
                            && after.norm() > NONLINEAR * errors.norm() =>
                    {
                        return Ok(None);
                    }
                    Ok(after) if after.norm() < errors.norm() || tries == 2 => break (next, after),
                    Err(fault) if tries == 2 || (round > 1 && tries == 1) => return Err(fault),
                    _ if errors.norm() < 100.0 * tolerance => return Ok(Some(state)),
                    _ => (step, tries) = (step / 2.0, tries + 1),
                }
            };
            if after.norm() >= errors.norm() {
                break;
            }
            next.jacobian += (&after - &errors - &next.jacobian * &step) * step.transpose()
                / step.norm_squared();
            (state, errors) = (next, after);
        }
        // A copy that goes round an axis comes only as near to the hand as its circle does, and
        // the release makes up for what a face with no cheap surface misses.
        let is_met = errors.norm() < MAX_SOLVER_ERROR * hand.norm() + 100.0 * tolerance
            || self.center.is_some()
            || self.goals.iter().any(|goal| !goal.probe.is_cheap());
        if is_met { Ok(Some(state)) } else { Err(self.out_of_reach()) }
    }
}
