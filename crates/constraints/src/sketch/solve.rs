//! Solving a whole sketch.

use nalgebra::Point2;

use super::continuation::{Continuation, continue_to_solution, place_given};
use super::equations::{Equation, Equations, Source};
use super::inversion::{InversionGuard, Size};
use super::model::{Role, StoredCurve};
use super::newton::CONVERGED;
use super::system::{MIN_DAMPING, System};
use super::{ConstraintId, CurveId, PointId, Sketch, SketchError, Variable};

/// How many more continuations may go to keeping a loose figure the right way round.
const MAX_RETRIES: usize = 6;
/// A continuation that is stuck with a curve shrunk to this share is stuck on that curve.
const COLLAPSE_RATIO: f64 = 0.03;

/// Geometry that meets a sketch's constraints.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    pub(super) values: Vec<f64>,
}

impl Solution {
    /// Where a point is.
    pub fn point(&self, point: PointId) -> Point2<f64> {
        point.at(&self.values)
    }

    /// A coordinate or a radius.
    pub fn value(&self, variable: Variable) -> f64 {
        self.values[variable.index()]
    }
}

impl Sketch {
    /// The geometry that meets the constraints with the least change from what is stored.
    /// Parts of the sketch that already meet theirs come back bit for bit.
    pub fn solve(&self) -> Result<Solution, SketchError> {
        self.solve_equations(&Equations::of(self)?)
    }

    /// The constraints that the stored geometry misses by more than `tolerance`, as a length.
    pub fn unmet(&self, tolerance: f64) -> Result<Vec<ConstraintId>, SketchError> {
        let missed =
            Equations::of(self)?.list.into_iter().filter_map(|equation| match equation.source {
                Source::Constraint(id) if equation.stored_error.abs() > tolerance => Some(id),
                _ => None,
            });
        let mut missed: Vec<_> = missed.collect();
        missed.dedup();
        Ok(missed)
    }

    pub(super) fn solve_equations(&self, equations: &Equations) -> Result<Solution, SketchError> {
        let all: Vec<_> = equations.list.iter().collect();
        if are_met(&all, equations) {
            return Ok(Solution { values: with_given_placed(equations) });
        }
        let systems = System::split(&all, &equations.roles);
        let guard = InversionGuard::of(self, equations);
        let mut result = prevent_inversion(&guard, equations, continue_each(&systems, equations));
        let (collapsed, at) = if result.unmet.is_empty() {
            let vanished = guard.sizes.iter().filter(|size| size.has_vanished(&result.values));
            (vanished.copied().collect(), &result.values)
        } else {
            (
                guard.collapsed(&equations.stored, &result.last_on_branch, COLLAPSE_RATIO),
                &result.last_on_branch,
            )
        };
        result.unmet.extend(collapse_causes(&collapsed, &systems, at));
        if result.unmet.is_empty() {
            Ok(Solution { values: result.values })
        } else {
            let has_collapsed = |stored: &&StoredCurve| {
                let sizes =
                    [Some(Size::Radius(stored.id.radius)), stored.curve.ends().map(Size::Chord)];
                sizes.iter().flatten().any(|size| collapsed.contains(size))
            };
            let curves = self.curves.iter().filter(has_collapsed).map(|stored| stored.id);
            Err(conflict(result.unmet, curves.collect()))
        }
    }
}

fn with_given_placed(equations: &Equations) -> Vec<f64> {
    let mut values = equations.stored.clone();
    place_given(equations, &mut values, 1.0);
    values
}

/// Whether the stored geometry meets these equations, and nothing given has moved under them.
fn are_met(some: &[&Equation], equations: &Equations) -> bool {
    let has_moved = |variable: usize| matches!(equations.roles[variable], Role::Given(new) if new != equations.stored[variable]);
    some.iter().all(|equation| {
        equation.stored_error.abs() <= CONVERGED && !equation.formula.variables().any(has_moved)
    })
}

fn copy_unknowns(system: &System, from: &[f64], to: &mut [f64]) {
    system.unknowns.iter().for_each(|&variable| to[variable] = from[variable]);
}

/// Solves again with the sizes held that the continuation has inverted, wherever the constraints allow it.
fn prevent_inversion(
    guard: &InversionGuard,
    equations: &Equations,
    mut best: Continuation,
) -> Continuation {
    let (mut held, mut refused) = (Vec::<Size>::new(), Vec::new());
    let mut singly = false;
    for _ in 0..MAX_RETRIES {
        let mut inverted = if best.unmet.is_empty() {
            guard.inverted(&equations.stored, &best.values)
        } else {
            guard.collapsed(&equations.stored, &best.last_on_branch, COLLAPSE_RATIO)
        };
        inverted.retain(|size| !held.contains(size) && !refused.contains(size));
        inverted.truncate(if singly { 1 } else { usize::MAX });
        if inverted.is_empty() {
            break;
        }
        let result = continue_holding(&[&held[..], &inverted].concat(), equations);
        if result.unmet.is_empty() {
            held.extend(inverted);
            best = result;
        } else if inverted.len() == 1 {
            refused.extend(inverted);
        } else {
            singly = true;
        }
    }
    best
}

fn continue_holding(sizes: &[Size], equations: &Equations) -> Continuation {
    let holds: Vec<_> = sizes.iter().map(|size| size.hold(equations)).collect();
    let all: Vec<_> = equations.list.iter().chain(&holds).collect();
    continue_each(&System::split(&all, &equations.roles), equations)
}

fn continue_each(systems: &[System], equations: &Equations) -> Continuation {
    let values = with_given_placed(equations);
    let mut all = Continuation { last_on_branch: values.clone(), values, unmet: vec![] };
    for system in systems.iter().filter(|system| !are_met(&system.equations, equations)) {
        let result = continue_to_solution(system, equations);
        copy_unknowns(system, &result.values, &mut all.values);
        copy_unknowns(system, &result.last_on_branch, &mut all.last_on_branch);
        all.unmet.extend(result.unmet);
    }
    all
}

/// What keeps these sizes from opening up again.
fn collapse_causes(sizes: &[Size], systems: &[System], values: &[f64]) -> Vec<Source> {
    let mut sources = Vec::new();
    for size in sizes {
        for system in systems {
            let opening = size.opening(system);
            if opening.amax() > 0.0 {
                let state = system.linearize(values);
                let factored = system.factor(&state.jacobian, MIN_DAMPING);
                sources
                    .extend(factored.iter().flat_map(|f| system.sources(&f.resistance(&opening))));
            }
        }
    }
    sources
}

fn conflict(mut sources: Vec<Source>, collapsed: Vec<CurveId>) -> SketchError {
    sources.sort_unstable();
    sources.dedup();
    let (mut constraints, mut arcs) = (vec![], vec![]);
    for source in sources {
        match source {
            Source::Constraint(id) => constraints.push(id),
            Source::Arc(id) => arcs.push(id),
            Source::Preference => {}
        }
    }
    SketchError::Conflict { constraints, arcs, collapsed }
}
