//! Homotopy continuation from the stored geometry to the solution.
//!
//! It solves `f(x) = (1 - t)·f(x₀)` for t from 0 to 1, while the given variables move linearly to
//! their new values. A step in t is kept only if the Jacobian changed little over it, so the path
//! cannot jump to another solution. A linear edit, however large, is one step.

use nalgebra::DVector;

use super::TOLERANCE;
use super::equations::{Equations, Source};
use super::model::Role;
use super::newton::{EXACT, NewtonMode, correct};
use super::system::System;

/// A step this much shorter than the way so far means that the continuation is stuck.
const MIN_STEP_RATIO: f64 = 2e-4;
const MIN_STEP: f64 = 1e-7;
const MAX_STEPS: usize = 200;

/// Where a continuation ended.
pub(super) struct Continuation {
    pub values: Vec<f64>,
    /// The last values that kept to the stored geometry's solution.
    pub last_on_branch: Vec<f64>,
    /// What stays unmet; nothing for a solution.
    pub unmet: Vec<Source>,
}

/// Puts the given variables `progress` of the way to their new values.
pub(super) fn place_given(equations: &Equations, values: &mut [f64], progress: f64) {
    for ((value, stored), role) in values.iter_mut().zip(&equations.stored).zip(&equations.roles) {
        if let Role::Given(new) = role {
            *value = new - (new - stored) * (1.0 - progress);
        }
    }
}

pub(super) fn continue_to_solution(system: &System, equations: &Equations) -> Continuation {
    let stored_errors = system.equations.iter().map(|equation| equation.stored_error);
    let stored_errors = DVector::from_iterator(system.equations.len(), stored_errors);
    let mut values = equations.stored.clone();
    let mut state = system.linearize(&values);
    let (mut progress, mut step) = (0.0, 1.0_f64);
    for _ in 0..MAX_STEPS {
        if progress == 1.0 || step < MIN_STEP.max(MIN_STEP_RATIO * progress) {
            break;
        }
        let next = (progress + step).min(1.0);
        let mut tried = values.clone();
        place_given(equations, &mut tried, next);
        let goal = &stored_errors * (1.0 - next);
        let precision = if next == 1.0 { EXACT } else { 1e-5 };
        match correct(system, &mut tried, &goal, precision, NewtonMode::Near(&state)) {
            Some(reached) => {
                (values, state, step, progress) = (tried, reached, (next - progress) * 1.6, next)
            }
            None => step = (next - progress) / 3.0,
        }
    }
    if progress == 1.0 && state.errors.amax() <= TOLERANCE {
        return Continuation { last_on_branch: values.clone(), values, unmet: vec![] };
    }
    finish(system, equations, values, !(1e-3..1.0).contains(&progress))
}

/// The continuation is stuck: at a conflict, or at a singular figure such as a triangle that is flat.
fn finish(
    system: &System,
    equations: &Equations,
    last_on_branch: Vec<f64>,
    may_be_singular: bool,
) -> Continuation {
    let zero = DVector::zeros(system.equations.len());
    let attempt = |nudge: f64| {
        let mut values = last_on_branch.clone();
        place_given(equations, &mut values, 1.0);
        let uneven = DVector::from_fn(system.unknowns.len(), |i, _| ((i * i + 1) as f64).sin());
        system.advance(&mut values, &(uneven * nudge));
        let state = correct(system, &mut values, &zero, EXACT, NewtonMode::Thorough);
        let errors = state.map(|state| state.errors).filter(|errors| errors.norm().is_finite());
        (values, errors.unwrap_or_else(|| zero.add_scalar(1.0)))
    };
    let (mut values, errors) = attempt(0.0);
    let mut unmet = vec![];
    if errors.amax() > TOLERANCE {
        // On a figure that is exactly flat or shrunk to a point, no derivative shows the way out.
        match may_be_singular.then(|| attempt(0.05 * errors.amax())) {
            Some((nudged, errors)) if errors.amax() <= TOLERANCE => values = nudged,
            _ => unmet = conflicting_equations(system, &values, errors),
        }
    }
    Continuation { values, last_on_branch, unmet }
}

/// The equations whose errors no step can lessen. The others only have not settled yet.
fn conflicting_equations(system: &System, values: &[f64], errors: DVector<f64>) -> Vec<Source> {
    let state = system.linearize(values);
    match system.factor(&state.jacobian, 1e-6) {
        Some(factored) => system.sources(&factored.multipliers(errors)),
        None => system.sources(&errors),
    }
}
