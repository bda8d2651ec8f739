//! A drag that moves much of a long history cannot resolve all of it in each frame. Where it goes
//! along a line and everything moves in proportion, its frames morph the meshes instead, and only
//! the evaluator's requests are resolved. Each exact result checks that this is still right.

use super::snap::{Snap, SnapKind};
use super::solver::DragSolver;
use super::{Found, Value, changes};
use crate::preview::{LinearMorph, Preview};
use crate::{Freedom, Motion, Shown};
use nalgebra::Vector3;
use tugcad_model::Snapshot;

/// A drag that resolves fewer nodes again is quick enough as it is.
const MANY_NODES: usize = 150;
/// The two sample motions are this share of the part's size apart.
const STEP: f64 = 5e-4;

pub(super) struct Morph {
    meshes: LinearMorph,
    along: Vector3<f64>,
    /// The reading's values after one millimetre.
    values: Vec<Value>,
    /// What is held, in the exact result that the meshes come from.
    pub(super) found: Vec<Found>,
    /// How far this frame has gone and what it snapped to, if it was morphed.
    now: Option<(f64, Option<Snap>)>,
}

impl Morph {
    /// None unless the first reading needs to morph, and can.
    pub(super) fn new(solver: &DragSolver) -> Option<Self> {
        let (candidate, hold) = (solver.candidates.first()?, &solver.hold);
        let (start, document) = (hold.resolved(), hold.resolved().document());
        let [Freedom::Line { along, .. }] = candidate.reading.freedoms()[..] else { return None };
        let is_plain = document.mates().is_empty() && document.limits().next().is_none();
        if !is_plain || document.nodes().len() <= MANY_NODES {
            return None;
        }
        let step = STEP * solver.size();
        let sample = |steps: f64| solver.at(0, &Motion::by(along * (step * steps))).ok();
        let near = sample(1.0)?.resolved;
        if near.changed_since(start).count() <= MANY_NODES {
            return None;
        }
        let far = sample(2.0)?.resolved;
        let [nearer, mut values] =
            [&near, &far].map(|at| changes::values(candidate.slots.clone(), start, at));
        let is_straight = |(far, near): (&Value, &Value)| {
            (far.to - 2.0 * near.to + far.from).abs() <= 1e-5 * (far.to - far.from).abs()
        };
        if !values.iter().zip(&nearer).all(is_straight) {
            return None;
        }
        for value in &mut values {
            value.to = value.from + (value.to - value.from) / (2.0 * step);
        }
        let mut preview = Preview::new(hold.snapshot(), start, None);
        let mut picture =
            |at| preview.carry(at, Default::default()).then(|| preview.shown().to_vec());
        let meshes = LinearMorph::new(&picture(&near)?, &picture(&far)?, step)?;
        Some(Self { meshes, along, values, found: Found::at_start(hold), now: None })
    }

    /// Whether the meshes could be morphed to a motion.
    pub(super) fn go(&mut self, solver: &DragSolver, hand: &Motion) -> bool {
        let before = self.now.take();
        if solver.controls.typed.is_some()
            || solver.controls.datum.is_some()
            || solver.reading_for(hand) != 0
        {
            return false;
        }
        let (hand, mut snap) = solver.snapped(0, hand);
        let mut at = self.along.dot(&hand.translation);
        if let Some(main) = self.values.first().filter(|_| snap.is_none() && at != 0.0)
            && let Some(rate) = Some(main.to - main.from).filter(|&rate| rate != 0.0)
            && let Some(round) = solver.controls.snapping.rounded(main.from + rate * at)
        {
            at = (round - main.from) / rate;
            let spot = solver.hold.held()[0].spot + self.along * at;
            snap = Some(Snap { kind: SnapKind::Round, at: spot });
        }
        let is_there = before.is_some_and(|(before, _)| before == at) || self.meshes.go(at);
        self.now = is_there.then_some((at, snap));
        is_there
    }

    /// Leaves this frame to the preview.
    pub(super) fn rest(&mut self) {
        self.now = None;
    }

    pub(super) fn is_shown(&self) -> bool {
        self.now.is_some()
    }

    pub(super) fn parts(&self) -> &[Shown] {
        self.meshes.shown()
    }

    fn distance(&self) -> f64 {
        self.now.map_or(0.0, |(at, _)| at)
    }

    pub(super) fn hand(&self) -> Vector3<f64> {
        self.along * self.distance()
    }

    pub(super) fn snap(&self) -> Option<&Snap> {
        self.now.as_ref()?.1.as_ref()
    }

    pub(super) fn values(&self) -> Vec<Value> {
        let to = |value: &Value| value.from + (value.to - value.from) * self.distance();
        self.values.iter().map(|value| Value { to: to(value), ..value.clone() }).collect()
    }

    pub(super) fn agrees_with(&self, exact: &Snapshot, hand: &Motion) -> bool {
        self.meshes.agrees_with(exact, self.along.dot(&hand.translation))
    }
}
