//! From the hand to a resolved model: picks the reading, snaps, and stops at limits and at steps
//! that cannot be resolved. Nothing here needs the evaluator.

use super::bisection::Bisection;
use super::candidate::Candidate;
use super::changes::value;
use super::snap::{Snap, SnapKind, SnapTargets, Snapping};
use super::{datum, rounding};
use crate::linear::{orthonormal, projected};
use crate::thresholds::{
    ALIGNED, BISECTIONS_IN_A_FRAME, BISECTIONS_OF_THE_MODEL, MIN_REACH, SLOW_SOLVE,
};
use crate::{Freedom, Hold, Motion, Reading, RuleSet};
use nalgebra::Vector3;
use std::cell::Cell;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Instant;
use tugcad_model::{ResolvedModel, Slot};

/// A document that the drag has come to.
#[derive(Clone)]
pub(super) struct DragState {
    /// Tells it from every other of its drag. The start's is zero.
    pub(super) serial: u64,
    /// The motion that gives it, after snapping and stopping.
    pub(super) hand: Motion,
    pub(super) reading: usize,
    pub(super) resolved: ResolvedModel,
    pub(super) stop: Option<String>,
    /// Whether it is a limit or a lock that stops it.
    pub(super) is_at_limit: bool,
    pub(super) snap: Option<Snap>,
}

/// What the user has set besides the hand.
#[derive(Clone, Copy, Default)]
pub(super) struct Controls {
    pub(super) choice: Option<usize>,
    pub(super) typed: Option<f64>,
    pub(super) snapping: Snapping,
    /// The face of the held part against which the hand's motion counts.
    pub(super) datum: Option<usize>,
}

pub(super) struct DragSolver {
    pub(super) hold: Hold,
    /// Best first. There are none while the rules are at work.
    pub(super) candidates: Vec<Candidate>,
    pub(super) controls: Controls,
    /// The numbers that have limits, with the least and the most that they may be.
    bounds: Vec<(Slot, f64, f64)>,
    serials: Cell<u64>,
    fallbacks: Fallbacks,
}

enum Fallbacks {
    Unasked(Arc<dyn RuleSet>),
    Running(JoinHandle<Vec<Box<dyn Reading>>>),
    /// They are among the candidates.
    Found,
}

impl DragSolver {
    pub(super) fn new(
        hold: Hold,
        readings: Vec<Box<dyn Reading>>,
        rules: Arc<dyn RuleSet>,
    ) -> Self {
        let (resolved, mut bounds) = (hold.resolved(), Vec::new());
        for (target, limit) in resolved.document().limits() {
            for slot in crate::rules::slots_of(resolved, &target) {
                let Some(start) = value(resolved, &slot) else { continue };
                let [min, max] =
                    [limit.min, limit.max].map(|end| if limit.locked { Some(start) } else { end });
                // A number that is out of bounds already may come back, but go no further out.
                let (min, max) = (min.unwrap_or(f64::MIN), max.unwrap_or(f64::MAX));
                bounds.push((slot, min.min(start), max.max(start)));
            }
        }
        let candidates = readings.into_iter().map(|one| Candidate::new(&hold, one)).collect();
        Self {
            hold,
            candidates,
            controls: Controls::default(),
            bounds,
            serials: Cell::new(0),
            fallbacks: Fallbacks::Unasked(rules),
        }
    }

    /// Whether another reading may take the place of this one, where it does damage.
    pub(super) fn may_substitute(&self, reading: usize) -> bool {
        let reading = &self.candidates[reading].reading;
        self.chosen().is_none() && self.hold.held().len() == 1 && reading.offsets_a_plane()
    }

    /// Has a thread ask the rules for their fallbacks, so that they are ready when they are needed.
    pub(super) fn prepare_fallbacks(&mut self) {
        if let Fallbacks::Unasked(rules) = &self.fallbacks {
            let (rules, hold, first) =
                (rules.clone(), self.hold.clone(), self.candidates[0].slots.clone());
            self.fallbacks =
                Fallbacks::Running(std::thread::spawn(move || rules.fallbacks(&hold, &first)));
        }
    }

    /// Adds the fallbacks to the candidates. False if they are not ready yet.
    pub(super) fn find_fallbacks(&mut self, waits: bool) -> bool {
        self.prepare_fallbacks();
        if matches!(&self.fallbacks, Fallbacks::Running(task) if !waits && !task.is_finished()) {
            return false;
        }
        if let Fallbacks::Running(task) = std::mem::replace(&mut self.fallbacks, Fallbacks::Found) {
            let readings = task.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            let fallback =
                |reading| Candidate { is_fallback: true, ..Candidate::new(&self.hold, reading) };
            let first = &self.candidates[0];
            let is_new = |it: &Candidate| {
                it.slots != first.slots || it.reading.rationale() != first.reading.rationale()
            };
            let new: Vec<_> = readings.into_iter().map(fallback).filter(is_new).collect();
            self.candidates.extend(new);
        }
        true
    }

    /// The diagonal of the held part.
    pub(super) fn size(&self) -> f64 {
        self.hold.held()[0].part.solid.bounds.diagonal()
    }

    /// The reading that the user has picked.
    pub(super) fn chosen(&self) -> Option<usize> {
        self.controls.choice?.checked_rem(self.candidates.len())
    }

    /// The state in which nothing has changed.
    pub(super) fn start(&self, reading: usize) -> DragState {
        let (hand, resolved) = (Motion::default(), self.hold.resolved().clone());
        DragState { serial: 0, hand, reading, resolved, stop: None, is_at_limit: false, snap: None }
    }

    /// The first reading that follows enough of a motion, or else the one that follows most.
    pub(super) fn reading_for(&self, hand: &Motion) -> usize {
        let reaches = || self.candidates.iter().map(|candidate| candidate.reach(hand));
        let first_with = |enough: f64| reaches().position(|reach| reach >= enough - 1e-6);
        let best = || first_with(reaches().fold(0.0, f64::max));
        self.chosen().or_else(|| first_with(MIN_REACH)).or_else(best).unwrap_or(0)
    }

    /// The part of a translation that a reading follows.
    pub(super) fn followed(&self, reading: usize, translation: &Vector3<f64>) -> Vector3<f64> {
        let freedoms =
            self.candidates.get(reading).map(|it| it.reading.freedoms()).unwrap_or_default();
        let free = orthonormal(freedoms.iter().flat_map(Freedom::directions));
        if free.is_empty() { *translation } else { projected(&free, translation) }
    }

    /// A motion after snapping to the grid or to other entities.
    pub(super) fn snapped(&self, reading: usize, hand: &Motion) -> (Motion, Option<Snap>) {
        let (candidate, Controls { typed, snapping, .. }) =
            (&self.candidates[reading], self.controls);
        // A hand that has not moved changes nothing, whatever lies near it.
        if !snapping.moves_the_spot() || typed.is_some() || *hand == Motion::default() {
            return (*hand, None);
        }
        let new = || SnapTargets::new(&self.hold, &*candidate.reading);
        let snapped = candidate.snap_targets.get_or_init(new).snap(&snapping, hand);
        snapped.map_or((*hand, None), |(hand, snap)| (hand, Some(snap)))
    }

    /// The state for a motion. `last` is the frame before, or none on release.
    pub(super) fn solve(
        &self,
        reading: usize,
        hand: &Motion,
        last: Option<&DragState>,
    ) -> DragState {
        let typed = self.controls.typed;
        let hand = self.controls.datum.map_or(*hand, |it| datum::against(self, reading, it, hand));
        let (hand, snap) = self.snapped(reading, &hand);
        let mut state =
            match typed.and_then(|value| rounding::at_value(self, reading, &hand, value)) {
                Some(state) => state,
                None => self.as_far_as(reading, &hand, last),
            };
        let main =
            |state: &DragState| value(&state.resolved, self.candidates[reading].slots.first()?);
        let is_free =
            snap.is_none() && typed.is_none() && state.stop.is_none() && state.serial != 0;
        if let Some(rounded) = is_free.then(|| rounding::rounded(self, &state)).flatten() {
            let at = self.hold.held()[0].spot + rounded.hand.translation;
            state = DragState { snap: Some(Snap { kind: SnapKind::Round, at }), ..rounded };
        }
        if let Some(typed) = typed
            && !main(&state).is_some_and(|now| (now - typed).abs() < 1e-6)
        {
            state.stop.get_or_insert(format!("it cannot be {typed}"));
        }
        let state = self.within_limits(state);
        DragState { snap: snap.or(state.snap).filter(|_| state.stop.is_none()), ..state }
    }

    /// The state for exactly this motion, or why there is none.
    pub(super) fn at(&self, reading: usize, hand: &Motion) -> Result<DragState, String> {
        if *hand == Motion::default() {
            return Ok(self.start(reading));
        }
        let (candidate, clock) = (&self.candidates[reading], Instant::now());
        let resolved = candidate.reading.apply(hand);
        candidate.is_slow.set(candidate.is_slow.get() || clock.elapsed() > SLOW_SOLVE);
        self.state_of(reading, hand, resolved?)
    }

    /// A frame's state from that of the frame before, where a solve from the start is slow.
    fn advanced(&self, last: &DragState, hand: &Motion) -> Option<DragState> {
        let (candidate, gone) = (&self.candidates[last.reading], last.hand.translation);
        if !candidate.is_slow.get() || last.serial == 0 || self.controls.typed.is_some() {
            return None;
        }
        // A solve that fails is the slowest of all, so it is not tried again further along.
        let further = self.followed(last.reading, &(hand.translation - gone));
        if last.stop.is_some()
            && !last.is_at_limit
            && further.dot(&gone) > ALIGNED * further.norm() * gone.norm()
        {
            return Some(last.clone());
        }
        self.state_of(last.reading, hand, candidate.reading.advance(&last.resolved, hand)?).ok()
    }

    fn state_of(
        &self,
        reading: usize,
        hand: &Motion,
        resolved: ResolvedModel,
    ) -> Result<DragState, String> {
        if let Some(failure) = self.candidates[reading].resolve_failure(&resolved) {
            return Err(failure);
        }
        self.serials.set(self.serials.get() + 1);
        let serial = self.serials.get();
        Ok(DragState {
            serial,
            hand: *hand,
            reading,
            resolved,
            stop: None,
            is_at_limit: false,
            snap: None,
        })
    }

    fn as_far_as(&self, reading: usize, hand: &Motion, last: Option<&DragState>) -> DragState {
        let near = last.filter(|last| last.reading == reading && *hand != Motion::default());
        if let Some(state) = near.and_then(|near| self.advanced(near, hand)) {
            return state;
        }
        let stop = match self.at(reading, hand) {
            Ok(state) => return state,
            Err(why) => Some(why),
        };
        let steps = if last.is_some() { BISECTIONS_IN_A_FRAME } else { BISECTIONS_OF_THE_MODEL };
        let last = last.filter(|last| last.reading == reading).cloned();
        let mut search = Bisection::new(last.unwrap_or_else(|| self.start(reading)), *hand, steps);
        while let Some(state) = search.next(self) {
            search.record(state, true);
        }
        DragState { stop, is_at_limit: false, ..search.good().clone() }
    }

    /// Goes back along the hand's way until no number is out of bounds.
    pub(super) fn within_limits(&self, mut state: DragState) -> DragState {
        for (slot, min, max) in &self.bounds {
            let Some(now) = value(&state.resolved, slot) else { continue };
            let bound = now.clamp(*min, *max);
            if (now - bound).abs() > 1e-7 {
                let (far, reading) = (state.hand, state.reading);
                let path = |share: f64| Motion::default().towards(&far, share.clamp(0.0, 1.0));
                let stopped = rounding::seek(self, reading, path, [0.0, 1.0], slot, bound);
                let stop = Some(match min == max {
                    true => format!("`{}` is locked", slot.target),
                    false => format!("`{}` is at its limit of {bound}", slot.target),
                });
                state = DragState {
                    stop,
                    is_at_limit: true,
                    ..stopped.unwrap_or_else(|| self.start(reading))
                };
            }
        }
        state
    }
}
