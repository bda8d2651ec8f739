//! A reading, with what a drag has worked out about it.

use super::snap::SnapTargets;
use crate::lists::distinct;
use crate::rules::targets;
use crate::{Hold, Motion, Reading};
use nalgebra::Vector3;
use std::cell::{Cell, OnceCell};
use tugcad_model::{Id, ResolvedModel, Slot, Snapshot};

pub(super) struct Candidate {
    pub(super) reading: Box<dyn Reading>,
    pub(super) slots: Vec<Slot>,
    pub(super) steps: Vec<Id>,
    /// The model that its changes are measured from.
    pub(super) start: ResolvedModel,
    /// What must not fail: the steps, and the constraints of the sketches that it changes.
    pub(super) guarded: Vec<Id>,
    /// Whether it is used only in place of one that does damage.
    pub(super) is_fallback: bool,
    /// Whether solving it from the start has taken too long for a frame.
    pub(super) is_slow: Cell<bool>,
    /// Its independent numbers, each with its gradient by the hand.
    pub(super) gradients: OnceCell<Vec<(Slot, Vector3<f64>)>>,
    pub(super) snap_targets: OnceCell<SnapTargets>,
}

impl Candidate {
    pub(super) fn new(hold: &Hold, reading: Box<dyn Reading>) -> Self {
        let (slots, steps) = (reading.slots(), reading.steps());
        let start = reading.start().unwrap_or(hold.resolved()).clone();
        let sketches = slots.iter().filter_map(|slot| start.sketch(slot.target.node()?));
        let firsts = distinct(sketches.filter_map(|sketch| sketch.members().next()));
        let members =
            firsts.into_iter().filter_map(|id| start.sketch(id)).flat_map(|s| s.members());
        let works = |id: &&Id| hold.snapshot().problem(id).is_none();
        let guarded = steps.iter().chain(members).filter(works).cloned().collect();
        let (is_fallback, is_slow, gradients, snap_targets) = Default::default();
        Self {
            reading,
            slots,
            steps,
            start,
            guarded,
            is_fallback,
            is_slow,
            gradients,
            snap_targets,
        }
    }

    /// Why a model will not do, as far as that shows without evaluating it.
    pub(super) fn resolve_failure(&self, resolved: &ResolvedModel) -> Option<String> {
        self.guarded.iter().find_map(|id| resolved.problem(id)).map(|problem| problem.to_string())
    }

    /// Why an exact result will not do.
    pub(super) fn exact_failure(&self, hold: &Hold, exact: &Snapshot) -> Option<String> {
        let problem = exact.problems.iter().find(|problem| self.guarded.contains(&problem.node));
        problem.map(ToString::to_string).or_else(|| {
            let gone = hold.held().iter().find(|held| held.part_in(exact).is_none())?;
            let is_new = |problem: &&_| !hold.snapshot().problems.contains(problem);
            let cause = exact.problems.iter().find(is_new).map(ToString::to_string);
            Some(cause.unwrap_or_else(|| format!("nothing would be left of `{}`", gone.part.id)))
        })
    }

    /// How much of a motion it follows unasked.
    pub(super) fn reach(&self, hand: &Motion) -> f64 {
        if self.is_fallback || self.reading.is_offered_only() {
            0.0
        } else {
            self.reading.reach(hand)
        }
    }

    /// What it changes, in a few words.
    pub(super) fn summary(&self) -> String {
        if let Some(title) = self.reading.title() {
            return title;
        }
        let mut names: Vec<_> = targets(&self.slots).iter().map(ToString::to_string).collect();
        if names.len() > 4 {
            let more = format!("{} more", names.len() - 3);
            names.splice(3.., [more]);
        }
        names.join(", ")
    }
}
