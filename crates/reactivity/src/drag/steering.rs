//! From the hand to a resolved model: picks the reading, snaps, and stops at limits and at steps that
//! cannot be resolved. Nothing here needs the worker.

use super::changes::value;
use super::snap::{Magnets, Snap, SnapKind, Snapping};
use crate::linear::root;
use crate::lists::distinct;
use crate::{DragError, Hold, Motion, Reading, RuleSet};
use nalgebra::Vector3;
use std::cell::{Cell, OnceCell};
use tugcad_model::{Id, ResolvedModel, Slot, Snapshot};

/// The first reading that follows this share of the hand's motion is used.
const ENOUGH_REACH: f64 = 0.7;
/// A frame halves the way to a failure so often, from where the last frame got. A release starts
/// afresh, and goes on for longer.
const HALVINGS_IN_A_FRAME: usize = 2;
const HALVINGS_ON_RELEASE: usize = 10;

/// A document that the drag has come to.
#[derive(Clone)]
pub(super) struct Pose {
    /// Tells it from every other of its drag.
    pub(super) serial: u64,
    /// The motion that gives it, after snapping and stopping.
    pub(super) hand: Motion,
    pub(super) reading: usize,
    pub(super) resolved: ResolvedModel,
    pub(super) stop: Option<String>,
    pub(super) snap: Option<Snap>,
}

/// A reading, and what has been worked out about it.
pub(super) struct Way {
    pub(super) reading: Box<dyn Reading>,
    pub(super) slots: Vec<Slot>,
    pub(super) steps: Vec<Id>,
    /// The steps, and the constraints of the sketches that it changes.
    guarded: Vec<Id>,
    /// The translation that adds one to the main value, if any does.
    gradient: OnceCell<Option<Vector3<f64>>>,
    pub(super) magnets: OnceCell<Magnets>,
}

pub(super) struct Steering {
    pub(super) hold: Hold,
    pub(super) readings: Vec<Way>,
    pub(super) choice: Option<usize>,
    /// The readings that an exact result has shown to leave the spot behind.
    passed_over: Vec<usize>,
    pub(super) typed: Option<f64>,
    pub(super) snapping: Snapping,
    /// The numbers that have limits, with the least and the most that they may be.
    bounds: Vec<(Slot, f64, f64)>,
    serials: Cell<u64>,
}

impl Steering {
    pub(super) fn new(hold: Hold) -> Self {
        let (resolved, document) = (hold.resolved(), hold.resolved().document());
        let mut bounds = Vec::new();
        for (target, limit) in document.limits() {
            for slot in crate::rules::slots_of(resolved, &target) {
                let Some(start) = value(resolved, &slot) else { continue };
                let [min, max] =
                    [limit.min, limit.max].map(|end| if limit.locked { Some(start) } else { end });
                // A number that is out of bounds already may come back, but go no further out.
                bounds.push((
                    slot,
                    min.unwrap_or(f64::MIN).min(start),
                    max.unwrap_or(f64::MAX).max(start),
                ));
            }
        }
        let (readings, choice, typed, snapping, serials) = Default::default();
        Self { passed_over: Vec::new(), hold, readings, choice, typed, snapping, bounds, serials }
    }

    /// Asks the rules. There are no readings afterwards if they wait for the worker.
    pub(super) fn read(&mut self, rules: &dyn RuleSet) -> Result<(), DragError> {
        let readings = rules.readings(&self.hold);
        if self.hold.question().is_some() {
            return Ok(());
        }
        let resolved = self.hold.resolved();
        let way = |reading: Box<dyn Reading>| {
            let (slots, steps) = (reading.slots(), reading.steps());
            let sketches = slots
                .iter()
                .filter_map(|slot| resolved.sketch(slot.target.node()?)?.members().next());
            let sketches =
                distinct(sketches).into_iter().filter_map(|first| resolved.sketch(first));
            let guarded = steps.iter().chain(sketches.flat_map(|sketch| sketch.members()));
            let is_sound = |id: &&Id| self.hold.snapshot().problem(id).is_none();
            let guarded = guarded.filter(is_sound).cloned().collect();
            Way {
                reading,
                slots,
                steps,
                guarded,
                gradient: OnceCell::new(),
                magnets: OnceCell::new(),
            }
        };
        self.readings = readings?.into_iter().map(way).collect();
        match self.is_ready() {
            true => Ok(()),
            false => Err(self.hold.held()[0].immovable("the rules have no reading for it")),
        }
    }

    pub(super) fn is_ready(&self) -> bool {
        !self.readings.is_empty()
    }

    pub(super) fn chosen(&self) -> Option<usize> {
        self.choice?.checked_rem(self.readings.len())
    }

    pub(super) fn start(&self) -> Pose {
        let resolved = self.hold.resolved().clone();
        Pose { serial: 0, hand: Motion::default(), reading: 0, resolved, stop: None, snap: None }
    }

    /// Why an exact result will not do for a reading, if it will not.
    pub(super) fn failure(&self, reading: usize, exact: &Snapshot) -> Option<String> {
        let guarded = &self.readings[reading].guarded;
        let problem = exact.problems.iter().find(|problem| guarded.contains(&problem.node));
        problem.map(ToString::to_string).or_else(|| {
            let gone = self.hold.held().iter().find(|held| exact.solid(&held.part.id).is_none())?;
            let is_new = |problem: &&_| !self.hold.snapshot().problems.contains(problem);
            let cause = exact.problems.iter().find(is_new).map(ToString::to_string);
            Some(cause.unwrap_or_else(|| format!("nothing would be left of `{}`", gone.part.id)))
        })
    }

    /// The reading to use for a motion.
    pub(super) fn reading_for(&self, hand: &Motion) -> usize {
        let reach = |(at, way): (usize, &Way)| {
            if self.passed_over.contains(&at) { 0.0 } else { way.reading.reach(hand) }
        };
        let reaches = || self.readings.iter().enumerate().map(reach);
        let first_with = |enough: f64| reaches().position(|reach| reach >= enough - 1e-6);
        let best = || first_with(reaches().fold(0.0, f64::max));
        self.chosen().or_else(|| first_with(ENOUGH_REACH)).or_else(best).unwrap_or(0)
    }

    /// Gives up on a reading. Returns whether another then takes the motion.
    pub(super) fn pass_over(&mut self, reading: usize, hand: &Motion) -> bool {
        self.passed_over.push(reading);
        let next = self.reading_for(hand);
        !self.passed_over.contains(&next) && self.readings[next].reading.reach(hand) >= ENOUGH_REACH
    }

    /// A motion after snapping to the grid or to other entities.
    pub(super) fn snapped(&self, reading: usize, hand: &Motion) -> (Motion, Option<Snap>) {
        let way = &self.readings[reading];
        let magnets = || way.magnets.get_or_init(|| Magnets::new(&self.hold, &*way.reading));
        // A hand that has not moved changes nothing, whatever lies near it.
        let snaps =
            self.snapping.moves_the_spot() && self.typed.is_none() && *hand != Motion::default();
        let snapped = snaps.then(|| magnets().snap(&self.snapping, hand)).flatten();
        snapped.map_or((*hand, None), |(hand, snap)| (hand, Some(snap)))
    }

    /// The pose for a motion. `last` is the frame before, or none on release.
    pub(super) fn pose(&self, hand: &Motion, last: Option<&Pose>) -> Pose {
        let reading = self.reading_for(hand);
        let (way, (hand, snap)) = (&self.readings[reading], self.snapped(reading, hand));
        let mut pose = match self.typed.and_then(|value| self.aimed(reading, &hand, value)) {
            Some(pose) => pose,
            None => self.as_far_as(reading, &hand, last),
        };
        let is_loose =
            snap.is_none() && self.typed.is_none() && pose.stop.is_none() && pose.serial != 0;
        let main =
            way.slots.first().filter(|_| is_loose).and_then(|slot| value(&pose.resolved, slot));
        let round = main.and_then(|main| self.snapping.rounded(main));
        if let Some(rounded) = round.and_then(|value| self.aimed(reading, &hand, value)) {
            let at = self.hold.held()[0].spot + rounded.hand.translation;
            pose = Pose { snap: Some(Snap { kind: SnapKind::Round, at }), ..rounded };
        }
        if let Some(value) = self.typed.filter(|&typed| !self.holds(way, &pose.resolved, typed)) {
            pose.stop.get_or_insert(format!("it cannot be {value}"));
        }
        let pose = self.within_limits(pose);
        Pose { snap: snap.or(pose.snap).filter(|_| pose.stop.is_none()), ..pose }
    }

    fn holds(&self, way: &Way, resolved: &ResolvedModel, wanted: f64) -> bool {
        way.slots
            .first()
            .and_then(|slot| value(resolved, slot))
            .is_some_and(|now| (now - wanted).abs() < 1e-6)
    }

    /// The pose for exactly this motion, or why there is none.
    pub(super) fn at(&self, reading: usize, hand: &Motion) -> Result<Pose, String> {
        if *hand == Motion::default() {
            return Ok(Pose { reading, ..self.start() });
        }
        let way = &self.readings[reading];
        let resolved = way.reading.apply(hand)?;
        if let Some(problem) = way.guarded.iter().find_map(|id| resolved.problem(id)) {
            return Err(problem.to_string());
        }
        self.serials.set(self.serials.get() + 1);
        Ok(Pose {
            serial: self.serials.get(),
            hand: *hand,
            reading,
            resolved,
            stop: None,
            snap: None,
        })
    }

    fn as_far_as(&self, reading: usize, hand: &Motion, last: Option<&Pose>) -> Pose {
        let stop = match self.at(reading, hand) {
            Ok(pose) => return pose,
            Err(why) => Some(why),
        };
        let halvings = if last.is_some() { HALVINGS_IN_A_FRAME } else { HALVINGS_ON_RELEASE };
        let last = last.filter(|last| last.reading == reading).cloned();
        let (mut good, mut bad) = (last.unwrap_or(Pose { reading, ..self.start() }), *hand);
        for _ in 0..halvings {
            let middle = good.hand.towards(&bad, 0.5);
            match self.at(reading, &middle) {
                Ok(pose) => good = pose,
                Err(_) => bad = middle,
            }
        }
        Pose { stop, ..good }
    }

    /// The pose nearest to a motion in which the main value is `wanted`.
    fn aimed(&self, reading: usize, hand: &Motion, wanted: f64) -> Option<Pose> {
        let way = &self.readings[reading];
        let slot = way.slots.first()?;
        let start = value(self.hold.resolved(), slot)?;
        let gradient = way.gradient.get_or_init(|| {
            let step = 1e-4 * self.hold.held()[0].part.solid.bounds.diagonal();
            let rate = |axis, step| {
                let pose = self.at(reading, &Motion::by(Vector3::ith(axis, step))).ok()?;
                Some((value(&pose.resolved, slot)? - start) / step)
            };
            let rates = Vector3::from_fn(|axis, _| {
                rate(axis, step).or_else(|| rate(axis, -step)).unwrap_or(0.0)
            });
            (rates.norm() > 1e-6).then(|| rates / rates.norm_squared())
        });
        let gradient = (*gradient)?;
        let now = gradient.dot(&hand.translation) / gradient.norm_squared();
        let path = |change: f64| hand.plus(gradient * (change - now));
        self.seek(reading, path, [wanted - start, 0.99 * (wanted - start) + 1e-3], slot, wanted)
    }

    /// The pose along a path of motions in which a slot holds exactly `wanted`.
    fn seek(
        &self,
        reading: usize,
        path: impl Fn(f64) -> Motion,
        guesses: [f64; 2],
        slot: &Slot,
        wanted: f64,
    ) -> Option<Pose> {
        let mut last = None;
        root(guesses, 1e-6 * (1.0 + wanted.abs()), |along| {
            let pose = last.insert(self.at(reading, &path(along)).ok()?);
            Some(value(&pose.resolved, slot)? - wanted)
        })?;
        let mut pose = last?;
        let stored = pose.resolved.document().scalar(slot).and_then(|scalar| scalar.number());
        if pose.serial != 0 && stored.is_some_and(|stored| stored != wanted) {
            pose.resolved = pose.resolved.with(&pose.resolved.pulled(&[(slot.clone(), wanted)]));
        }
        Some(pose)
    }

    /// Goes back along the hand's way until no number is out of bounds.
    pub(super) fn within_limits(&self, mut pose: Pose) -> Pose {
        for (slot, min, max) in &self.bounds {
            let Some(now) = value(&pose.resolved, slot) else { continue };
            let bound = now.clamp(*min, *max);
            if (now - bound).abs() > 1e-7 {
                let (far, reading) = (pose.hand, pose.reading);
                let path = |share: f64| Motion::default().towards(&far, share.clamp(0.0, 1.0));
                let stopped = self.seek(reading, path, [0.0, 1.0], slot, bound);
                let stop = match min == max {
                    true => format!("`{}` is locked", slot.target),
                    false => format!("`{}` is at its limit of {bound}", slot.target),
                };
                pose = Pose {
                    stop: Some(stop),
                    ..stopped.unwrap_or(Pose { reading, ..self.start() })
                };
            }
        }
        pose
    }
}
