//! The walk from the stored geometry to the solution.
//!
//! Every equation's stored error is taken away by degrees while the given variables travel to
//! their new values. A stride is kept only if the equations stayed nearly linear over it, so the
//! walk cannot jump to another solution. A linear edit, however large, is one stride.

use nalgebra::DVector;

use super::TOLERANCE;
use super::equations::{Equations, Source};
use super::model::Role;
use super::newton::{EXACT, Effort, correct};
use super::system::System;

/// A stride this much shorter than the way so far means that the walk is stuck.
const SHORTEST_SHARE: f64 = 2e-4;
const SHORTEST_STRIDE: f64 = 1e-7;
const MOST_STRIDES: usize = 200;

/// Where a walk ended.
pub(super) struct Arrival {
    pub values: Vec<f64>,
    /// The last values that kept to the stored geometry's solution.
    pub last_sure: Vec<f64>,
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

pub(super) fn walk(system: &System, equations: &Equations) -> Arrival {
    let stored_errors = system.equations.iter().map(|equation| equation.stored_error);
    let stored_errors = DVector::from_iterator(system.equations.len(), stored_errors);
    let mut values = equations.stored.clone();
    let mut state = system.linearize(&values);
    let (mut progress, mut stride) = (0.0, 1.0_f64);
    for _ in 0..MOST_STRIDES {
        if progress == 1.0 || stride < SHORTEST_STRIDE.max(SHORTEST_SHARE * progress) {
            break;
        }
        let next = (progress + stride).min(1.0);
        let mut tried = values.clone();
        place_given(equations, &mut tried, next);
        let goal = &stored_errors * (1.0 - next);
        let precision = if next == 1.0 { EXACT } else { 1e-5 };
        match correct(system, &mut tried, &goal, precision, Effort::Near(&state)) {
            Some(reached) => {
                (values, state, stride, progress) = (tried, reached, (next - progress) * 1.6, next)
            }
            None => stride = (next - progress) / 3.0,
        }
    }
    if progress == 1.0 && state.errors.amax() <= TOLERANCE {
        return Arrival { last_sure: values.clone(), values, unmet: vec![] };
    }
    finish(system, equations, values, !(1e-3..1.0).contains(&progress))
}

/// The walk is stuck: at a conflict, or at a singular figure such as a triangle that is flat.
fn finish(
    system: &System,
    equations: &Equations,
    last_sure: Vec<f64>,
    may_be_flat: bool,
) -> Arrival {
    let zero = DVector::zeros(system.equations.len());
    let attempt = |nudge: f64| {
        let mut values = last_sure.clone();
        place_given(equations, &mut values, 1.0);
        let uneven = DVector::from_fn(system.unknowns.len(), |i, _| ((i * i + 1) as f64).sin());
        system.advance(&mut values, &(uneven * nudge));
        let state = correct(system, &mut values, &zero, EXACT, Effort::Thorough);
        let errors = state.map(|state| state.errors).filter(|errors| errors.norm().is_finite());
        (values, errors.unwrap_or_else(|| zero.add_scalar(1.0)))
    };
    let (mut values, errors) = attempt(0.0);
    let mut unmet = vec![];
    if errors.amax() > TOLERANCE {
        // On a figure that is exactly flat or shrunk to a point, no derivative shows the way out.
        match may_be_flat.then(|| attempt(0.05 * errors.amax())) {
            Some((nudged, errors)) if errors.amax() <= TOLERANCE => values = nudged,
            _ => unmet = culprits(system, &values, errors),
        }
    }
    Arrival { values, last_sure, unmet }
}

/// The equations whose errors no step can lessen. The others only have not settled yet.
fn culprits(system: &System, values: &[f64], errors: DVector<f64>) -> Vec<Source> {
    let state = system.linearize(values);
    match system.factor(&state.jacobian, 1e-6) {
        Some(factored) => system.sources(&factored.multipliers(errors)),
        None => system.sources(&errors),
    }
}
