//! Minimum-norm Newton steps, damped where they overshoot.

use nalgebra::DVector;

use super::system::{Linearized, MIN_DAMPING, System};

/// Errors below this need no solving.
pub(super) const CONVERGED: f64 = 1e-9;
/// What a solve aims for, since errors add up along a chain of constraints.
pub(super) const EXACT: f64 = 1e-13;

/// After this many steps in a row that gain next to nothing, the errors are as small as they get.
const MAX_IDLE_STEPS: usize = 5;

/// When the iteration gives up.
#[derive(Clone, Copy)]
pub(super) enum NewtonMode<'a> {
    /// Give up once the derivatives differ much from these: another solution may be nearer then.
    Near(&'a Linearized),
    /// Find the least errors that can be had.
    Thorough,
}

/// Moves `values` until the errors are within `precision` of `goal`, or as near as they get.
/// Returns the system there, or `None` on giving up.
pub(super) fn correct(
    system: &System,
    values: &mut Vec<f64>,
    goal: &DVector<f64>,
    precision: f64,
    mode: NewtonMode,
) -> Option<Linearized> {
    let thorough = matches!(mode, NewtonMode::Thorough);
    let mut state = system.linearize(values);
    let has_strayed =
        |state: &Linearized| matches!(mode, NewtonMode::Near(start) if !is_near(start, state));
    if has_strayed(&state) {
        return None;
    }
    let mut damping = MIN_DAMPING;
    let (mut idle_steps, mut last_step) = (0, f64::INFINITY);
    for _ in 0..if thorough { 200 } else { 10 } {
        let miss = goal - &state.errors;
        if idle_steps == MAX_IDLE_STEPS {
            break;
        }
        if miss.amax() <= precision || system.unknowns.is_empty() {
            return Some(state);
        }
        let step = system.factor(&state.jacobian, damping)?.step(miss.clone());
        // Redundant equations that disagree leave errors that no step can lessen.
        let at_best = (&state.jacobian * &step).norm() <= 1e-5 * miss.norm();
        if at_best && (thorough || damping == MIN_DAMPING) {
            return Some(state);
        }
        let mut tried = values.clone();
        system.advance(&mut tried, &step);
        let next = system.linearize(&tried);
        if has_strayed(&next) {
            return None;
        }
        let left = (goal - &next.errors).norm();
        if miss.amax() <= CONVERGED && left > miss.norm() / 2.0 {
            return Some(state);
        }
        // Near a singular configuration the errors may grow for a while, but the steps of Newton's method shrink.
        let is_closing_in = !thorough && damping == MIN_DAMPING && step.norm() < 0.7 * last_step;
        if left < miss.norm() || is_closing_in {
            last_step = step.norm();
            idle_steps = if left > 0.9999 * miss.norm() { idle_steps + 1 } else { 0 };
            (*values, state) = (tried, next);
            damping = (damping / 30.0).max(MIN_DAMPING);
        } else {
            damping = (damping * 30.0).max(1e-7);
        }
    }
    (thorough || (goal - &state.errors).amax() <= super::TOLERANCE).then_some(state)
}

/// Whether no equation's gradient has changed by more than about a third.
fn is_near(before: &Linearized, after: &Linearized) -> bool {
    before.jacobian.row_iter().zip(after.jacobian.row_iter()).all(|(before, after)| {
        let entries = before.values().iter().zip(after.values());
        let (size, change) = entries
            .fold((0.0, 0.0), |(size, change), (a, b)| (size + a * a, change + (a - b) * (a - b)));
        // An equation with no gradient had no side to keep.
        size == 0.0 || change <= 0.1 * size
    })
}
