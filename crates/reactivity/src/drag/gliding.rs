//! A drag that moves much of a long history cannot lay all of it out in each frame. Where it goes
//! along a line and everything moves in proportion, its frames glide instead, and only the worker's
//! requests are resolved. Each exact result checks that this is still right.

use super::snap::{Snap, SnapKind};
use super::{Drag, Found, Value, changes};
use crate::preview::Glide;
use crate::{Freedom, Motion};
use nalgebra::Vector3;
use tugcad_model::Snapshot;

/// A drag that resolves fewer nodes again is quick enough as it is.
const MANY_NODES: usize = 150;
/// The two sample motions are this share of the part's size apart.
const STEP: f64 = 5e-4;

pub(super) struct Gliding {
    pub(super) meshes: Glide,
    along: Vector3<f64>,
    /// The reading's values after one millimetre.
    values: Vec<Value>,
    /// What is held, in the exact result that the meshes come from.
    pub(super) found: Vec<Found>,
    /// How far this frame has glided and what it snapped to, if it has.
    pub(super) now: Option<(f64, Option<Snap>)>,
}

impl Gliding {
    pub(super) fn hand(&self) -> Option<Vector3<f64>> {
        self.now.map(|(at, _)| self.along * at)
    }

    pub(super) fn values(&self) -> Option<Vec<Value>> {
        let (at, _) = self.now?;
        let scaled = |value: &Value| Value {
            to: value.from + (value.to - value.from) * at,
            ..value.clone()
        };
        Some(self.values.iter().map(scaled).collect())
    }

    pub(super) fn agrees_with(&self, exact: &Snapshot, hand: &Motion) -> bool {
        self.meshes.agrees_with(exact, self.along.dot(&hand.translation))
    }
}

impl Drag {
    /// Finds out whether the first reading needs to glide, and can.
    pub(super) fn try_gliding(&mut self) -> Option<Gliding> {
        let (steering, way) = (&self.steering, self.steering.readings.first()?);
        let (start, document) = (steering.hold.resolved(), steering.hold.resolved().document());
        let [Freedom::Line { along, .. }] = way.reading.freedoms()[..] else { return None };
        let is_plain = document.mates().is_empty() && document.limits().next().is_none();
        (is_plain && document.nodes().len() > MANY_NODES).then_some(())?;
        let step = STEP * steering.hold.held()[0].part.solid.bounds.diagonal();
        let sample = |steps: f64| steering.at(0, &Motion::by(along * (step * steps))).ok();
        let near =
            sample(1.0).filter(|near| near.resolved.changed_since(start).count() > MANY_NODES)?;
        let far = sample(2.0)?;
        let mut picture =
            |resolved| self.preview.carry(resolved).then(|| self.preview.shown().to_vec());
        let pictures = picture(&near.resolved).zip(picture(&far.resolved));
        self.preview.reset();
        let mut values = changes::values(way.slots.clone(), start, &far.resolved);
        let nearer = changes::values(way.slots.clone(), start, &near.resolved);
        let is_straight = |(far, near): (&Value, &Value)| {
            (far.to - 2.0 * near.to + far.from).abs() <= 1e-5 * (far.to - far.from).abs()
        };
        values.iter().zip(&nearer).all(is_straight).then_some(())?;
        values
            .iter_mut()
            .for_each(|value| value.to = value.from + (value.to - value.from) / (2.0 * step));
        let meshes = pictures.and_then(|(near, far)| Glide::new(&near, &far, step))?;
        Some(Gliding { meshes, along, values, found: self.found.clone(), now: None })
    }

    /// Whether this frame's picture could be made by gliding.
    pub(super) fn glide(&mut self) -> bool {
        let (steering, Some(gliding)) = (&self.steering, &mut self.gliding) else { return false };
        let before = gliding.now.take();
        let is_behind = self.is_stale || self.pose.serial != self.exact.1.serial;
        if !is_behind
            || self.barrier.is_some()
            || steering.typed.is_some()
            || steering.reading_for(&self.hand) != 0
        {
            return false;
        }
        let (hand, mut snap) = steering.snapped(0, &self.hand);
        let mut at = gliding.along.dot(&hand.translation);
        let main = gliding
            .values
            .first()
            .filter(|main| main.to != main.from && snap.is_none() && at != 0.0);
        if let Some((main, rate)) = main.map(|main| (main, main.to - main.from))
            && let Some(round) = steering.snapping.rounded(main.from + rate * at)
        {
            at = (round - main.from) / rate;
            snap = Some(Snap {
                kind: SnapKind::Round,
                at: steering.hold.held()[0].spot + gliding.along * at,
            });
        }
        let is_there = before.is_some_and(|(before, _)| before == at) || gliding.meshes.go(at);
        gliding.now = is_there.then_some((at, snap));
        is_there
    }

    /// The glide, if this frame's picture is its.
    pub(super) fn glided(&self) -> Option<&Gliding> {
        self.gliding.as_ref().filter(|gliding| gliding.now.is_some())
    }
}
