//! Dragging points and radii within the freedoms that the constraints leave.

use nalgebra::DVector;

use super::equations::Equations;
use super::inversion::InversionGuard;
use super::model::Role;
use super::newton::{CONVERGED, NewtonMode, correct};
use super::system::{MIN_DAMPING, System};
use super::{Sketch, SketchError, Solution, TOLERANCE, Variable};

/// How much less readily a pulled variable gives way than the others.
const PULLED_MOBILITY: f64 = 0.01;
/// A pull stops where a curve has shrunk to this share of its size.
const MIN_SIZE_RATIO: f64 = 1e-3;
const MAX_STEPS: usize = 200;

impl Sketch {
    /// Solves the sketch, then brings each variable as near to its goal as the constraints allow,
    /// moving the others as little as it can. No dimension changes, and no constrained curve is
    /// pulled through itself. The result depends on the goals alone, so each frame of a drag can pull
    /// afresh from the sketch as it was at the start.
    pub fn pull(&self, goals: &[(Variable, f64)]) -> Result<Solution, SketchError> {
        if goals.iter().any(|(_, goal)| !goal.is_finite()) {
            return Err(SketchError::NotFinite);
        }
        let equations = Equations::of(self)?;
        let mut values = self.solve_equations(&equations)?.values;
        let guard = InversionGuard::of(self, &equations);
        let mut loose: Vec<_> =
            goals.iter().map(|(variable, goal)| (variable.index(), *goal)).collect();
        loose.retain(|&(variable, _)| !matches!(equations.roles[variable], Role::Given(_)));

        let mut pulled = Vec::new();
        for mut system in
            System::split(&equations.list.iter().collect::<Vec<_>>(), &equations.roles)
        {
            let own: Vec<_> =
                loose.extract_if(.., |(variable, _)| system.column(*variable).is_some()).collect();
            for column in own.iter().filter_map(|goal| system.column(goal.0)).collect::<Vec<_>>() {
                system.mobility[column] = PULLED_MOBILITY;
            }
            pulled.extend((!own.is_empty()).then_some((system, own)));
        }
        for (variable, goal) in loose {
            values[variable] = goal;
        }
        for (system, goals) in pulled {
            approach(&system, &goals, &guard, &mut values);
        }
        Ok(Solution { values })
    }
}

/// Steps along the allowed motion towards the goals, and back onto the constraints, while that
/// comes nearer.
fn approach(
    system: &System,
    goals: &[(usize, f64)],
    guard: &InversionGuard,
    values: &mut Vec<f64>,
) {
    let start = values.clone();
    let wanted =
        |values: &[f64]| system.motion(goals.iter().map(|&(i, goal)| (i, goal - values[i])));
    let zero = DVector::zeros(system.equations.len());
    let mut state = system.linearize(values);
    let mut share = 1.0_f64;
    for _ in 0..MAX_STEPS {
        let Some(factored) = system.factor(&state.jacobian, MIN_DAMPING) else { return };
        let step = factored.allowed(wanted(values)) * share;
        if step.component_mul(&system.mobility).amax() < CONVERGED {
            return;
        }
        let mut tried = values.clone();
        system.advance(&mut tried, &step);
        let reached = correct(system, &mut tried, &zero, CONVERGED, NewtonMode::Near(&state));
        // Asking for a fair part of the promised gain keeps it from swinging about a far goal.
        let gain = wanted(values).norm_squared() - wanted(&tried).norm_squared();
        let is_good = gain > 0.5 * step.dot(&wanted(values))
            && !guard.sizes.iter().any(|size| {
                size.is_collapsed(values, &tried, 0.0)
                    || size.length(&tried) < MIN_SIZE_RATIO * size.length(&start)
            });
        match reached.filter(|reached| is_good && reached.errors.amax() <= TOLERANCE) {
            Some(reached) => (*values, state, share) = (tried, reached, (share * 1.5).min(1.0)),
            None => share /= 2.0,
        }
    }
}
