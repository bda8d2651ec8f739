//! What a reading has done to the model that the hand did not ask for.

use super::request::Answer;
use super::solver::{DragSolver, DragState};
use crate::symmetry::{is_outermost, mirror_height};
use crate::thresholds::MIN_GAP;
use crate::{Held, Hold};
use rustc_hash::FxHashMap;
use std::fmt;
use std::sync::Arc;
use tugcad_model::{Part, Snapshot};

/// Each field outweighs all those after it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Damage {
    /// It does not get as far as the hand, and no limit is to blame.
    pub(super) falls_short: bool,
    failed_steps: usize,
    /// The faces that have come or gone.
    faces: usize,
    /// A parameter that it changes has made the part grow across the pull too, by as much or more.
    spreads: bool,
    /// The part was symmetric along the pull, and is no longer.
    is_lopsided: bool,
}

impl Damage {
    pub(super) const NONE: Self =
        Self { falls_short: false, failed_steps: 0, faces: 0, spreads: false, is_lopsided: false };
    /// That of a reading whose held step fails.
    pub(super) const FAILURE: Self = Self { falls_short: true, ..Self::NONE };

    pub(super) fn of(solver: &DragSolver, state: &DragState, exact: &Snapshot) -> Self {
        if state.stop.is_some() {
            return if state.is_at_limit { Self::NONE } else { Self::FAILURE };
        }
        let (hold, held) = (&solver.hold, &solver.hold.held()[0]);
        // Nothing hangs on the damage of a reading that none may replace.
        if !solver.may_substitute(state.reading) {
            return Self::NONE;
        }
        let is_new =
            |problem: &&tugcad_model::Problem| hold.snapshot().problem(&problem.node).is_none();
        Self {
            falls_short: false,
            failed_steps: exact.problems.iter().filter(is_new).count(),
            faces: faces_changed(hold, exact),
            spreads: solver.candidates[state.reading]
                .slots
                .iter()
                .any(|it| it.target.node().is_none())
                && held.part_in(exact).is_some_and(|now| spreads(held, now, state)),
            is_lopsided: held.part_in(exact).is_some_and(|now| is_lopsided(held, now)),
        }
    }

    /// Whether it is so much less than another as to be worth a change of reading. A few faces fewer
    /// are not: the hand may well mean to change the topology.
    pub(super) fn is_clearly_less_than(&self, other: &Self) -> bool {
        let faces =
            if 2 * self.faces <= other.faces { self.faces } else { self.faces.max(other.faces) };
        Self { faces, ..*self } < *other
    }

    /// Whether it is only a matter of looks.
    pub(super) fn is_slight(&self) -> bool {
        *self <= Self { spreads: true, is_lopsided: true, ..Self::NONE }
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

/// The same, with the damage that the state does.
pub(super) fn assess(
    solver: &DragSolver,
    state: &DragState,
    answer: Answer,
) -> (Result<Arc<Snapshot>, String>, Damage) {
    let snapshot = judge(solver, state, answer);
    let damage = snapshot.as_ref().map_or(Damage::FAILURE, |it| Damage::of(solver, state, it));
    (snapshot, damage)
}

fn faces_changed(hold: &Hold, exact: &Snapshot) -> usize {
    let mut counts = FxHashMap::<u128, isize>::default();
    let mut net = 0;
    let pairs = hold
        .snapshot()
        .parts
        .iter()
        .zip(&exact.parts)
        .filter(|(old, new)| old.solid.id != new.solid.id);
    for (part, sign) in pairs.flat_map(|(old, new)| [(old, 1), (new, -1)]) {
        net += sign * part.solid.faces.len() as isize;
        // By constituents, since the order within a weld means nothing.
        for label in part.solid.faces.iter().flat_map(|face| face.label.constituents()) {
            *counts.entry(label.digest()).or_default() += sign;
        }
    }
    counts.values().map(|count| count.unsigned_abs()).sum::<usize>().max(net.unsigned_abs())
}

fn is_lopsided(held: &Held, now: &Part) -> bool {
    let (before, measure) = (&held.part.solid, held.part.solid.measure(held.entity));
    measure.normal.is_some_and(|normal| {
        is_outermost(before, &normal, normal.dot(&measure.point.coords))
            && mirror_height(before, &normal).is_some()
            && mirror_height(&now.solid, &normal).is_none()
    })
}

fn spreads(held: &Held, now: &Part, state: &DragState) -> bool {
    let Some(normal) = held.part.solid.measure(held.entity).normal else { return false };
    let pull = (held.part.placement * normal).dot(&state.hand.translation).abs();
    let [before, after] = [&held.part, now].map(|it| it.solid.bounds.max - it.solid.bounds.min);
    let is_across = |axis: &usize| normal[*axis].abs() < 1e-6;
    // Meshes fall short of round faces, so a smaller change may be theirs.
    pull > MIN_GAP * before.norm()
        && (0..3).filter(is_across).any(|axis| (after[axis] - before[axis]).abs() > 0.95 * pull)
}

impl fmt::Display for Damage {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self { falls_short: true, .. } => write!(out, "it does not get as far as the hand"),
            Self { failed_steps: 1, .. } => write!(out, "a step fails"),
            Self { failed_steps: steps @ 2.., .. } => write!(out, "{steps} steps fail"),
            Self { faces: 1, .. } => write!(out, "a face comes or goes"),
            Self { faces: faces @ 2.., .. } => write!(out, "{faces} faces come or go"),
            Self { spreads: true, .. } => write!(out, "the part changes its size sideways too"),
            Self { is_lopsided: true, .. } => write!(out, "the part goes lopsided"),
            _ => write!(out, "it does no damage"),
        }
    }
}
