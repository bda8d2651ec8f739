//! A face that a distance mate places takes that distance with it, or the mate would put it back.
//!
//! Each mate's number shifts the held feature by a column `cᵢ` for each unit. Where meeting the
//! mates would shift it by `p`, the numbers change by the least `δ` with `Σ δᵢ cᵢ = −p`.

use super::solve::Following;
use crate::rules::{Held, Hold, Reading};
use crate::thresholds::{MATE_TRIAL, MAX_LISTED_MATES};
use crate::{Freedom, Motion};
use nalgebra::{DVector, Matrix3xX, Point3, Vector3};
use std::sync::Arc;
use tugcad_model::{Id, ResolvedModel, Scalar, Slot, Snapshot, Target, mates};

/// A distance between lines is not linear in the hand's motion, and takes a few rounds.
const MAX_ROUNDS: usize = 6;
/// A shift of less than this many millimetres is none.
const SETTLED: f64 = 1e-8;

/// A reading, with the mates' numbers that keep up with it.
pub(super) struct Remeasuring {
    reading: Following,
    mates: MateNumbers,
}

struct MateNumbers {
    snapshot: Arc<Snapshot>,
    held: Held,
    slots: Vec<Slot>,
    columns: Vec<Vector3<f64>>,
}

/// The distances and offsets of the mates on a held part that a drag may change.
pub(super) fn slots_on(hold: &Hold, held: &Held) -> Vec<Slot> {
    let (resolved, document) = (hold.resolved(), hold.resolved().document());
    let slot = |(index, mate): (usize, &mates::Mate)| {
        let field = if mate.kind == mates::MateKind::Distance { "value" } else { "offset" };
        let scalar = mate.numbers(field).first().filter(|_| !mate.suppressed)?;
        let target = match scalar.number() {
            Some(_) => Target::field(mate.name(index), field),
            None => {
                Target::parameter(Some(scalar.to_string()).filter(|text| Scalar::is_name(text))?)
            }
        };
        let is_on_it = mate
            .ends()
            .any(|end| resolved.part_of(&end.part).is_ok_and(|(id, _)| id == held.part.id));
        let is_free =
            !document.limit(&target).locked && document.scalar(&target.slot(0))?.number().is_some();
        (is_on_it && is_free).then(|| target.slot(0))
    };
    crate::lists::distinct(
        document.mates().iter().enumerate().filter_map(slot).take(MAX_LISTED_MATES),
    )
}

impl Remeasuring {
    /// `None` if the mates let the reading be, or if no change of `slots` makes them.
    pub(super) fn of(
        hold: &Hold,
        held: &Held,
        slots: Vec<Slot>,
        reading: Following,
    ) -> Option<Self> {
        let (start, length) = (hold.resolved(), MATE_TRIAL * held.part.solid.bounds.diagonal());
        let mut mates = MateNumbers {
            snapshot: hold.snapshot().clone(),
            held: held.clone(),
            slots,
            columns: Vec::new(),
        };
        let column = |index: usize| {
            let nudge =
                DVector::from_fn(mates.slots.len(), |at, _| if at == index { length } else { 0.0 });
            mates
                .changed(start, &nudge)
                .map_or_else(Vector3::zeros, |nudged| mates.put_back(&nudged) / length)
        };
        mates.columns = (0..mates.slots.len()).map(column).collect();
        let mut is_needed = vec![false; mates.slots.len()];
        for way in reading.free() {
            let shift = mates.put_back(&reading.apply(&Motion::by(way * length)).ok()?);
            let change = mates.change_for(&shift)?;
            if (Matrix3xX::from_columns(&mates.columns) * &change + shift).norm() > 0.1 * length {
                return None;
            }
            is_needed
                .iter_mut()
                .zip(&change)
                .for_each(|(is_needed, by)| *is_needed |= by.abs() > 1e-3 * length);
        }
        let all = mates.slots.into_iter().zip(mates.columns).zip(is_needed);
        (mates.slots, mates.columns) =
            all.filter_map(|(number, is_needed)| is_needed.then_some(number)).unzip();
        (!mates.slots.is_empty()).then_some(Self { reading, mates })
    }
}

impl MateNumbers {
    /// How far meeting the mates shifts the held feature, within its part and with it.
    fn put_back(&self, resolved: &ResolvedModel) -> Vector3<f64> {
        let (held, met) = (&self.held, mates::follow(&self.snapshot, resolved.clone()));
        let face = held
            .part
            .solid
            .faces_at(held.entity)
            .into_iter()
            .map(|face| &held.part.solid.faces[face].label);
        let steps = face.flat_map(|label| label.constituents()).map(|label| label.operation());
        let within = steps
            .filter_map(|step| Some(held.frame_of(&met, step)? / held.frame_of(resolved, step)?));
        let shift = |motion: nalgebra::Isometry3<f64>| motion * held.spot - held.spot;
        let within = within.map(shift).max_by(|a, b| a.norm().total_cmp(&b.norm()));
        let [from, to] =
            [resolved, &met].map(|model| model.world_placement(&held.part.id).unwrap_or_default());
        within.unwrap_or_default() + shift(to / from)
    }

    fn change_for(&self, shift: &Vector3<f64>) -> Option<DVector<f64>> {
        Matrix3xX::from_columns(&self.columns).svd(true, true).solve(&-shift, 1e-4).ok()
    }

    fn changed(&self, resolved: &ResolvedModel, by: &DVector<f64>) -> Option<ResolvedModel> {
        let mut document = resolved.document().clone();
        for (slot, by) in self.slots.iter().zip(by) {
            document.set_scalar(slot, tugcad_model::rounded(resolved.slot(slot)? + by, 9)).ok()?;
        }
        Some(resolved.with(&document))
    }
}

impl Reading for Remeasuring {
    fn slots(&self) -> Vec<Slot> {
        crate::lists::distinct(self.mates.slots.iter().cloned().chain(self.reading.slots()))
    }

    fn steps(&self) -> Vec<Id> {
        self.reading.steps()
    }

    fn freedoms(&self) -> Vec<Freedom> {
        self.reading.freedoms()
    }

    fn apply(&self, hand: &Motion) -> Result<ResolvedModel, String> {
        let mut resolved = self.reading.apply(hand)?;
        for _ in 0..MAX_ROUNDS {
            let change = self.mates.change_for(&self.mates.put_back(&resolved));
            let Some(change) = change.filter(|change| change.amax() > SETTLED) else { break };
            resolved =
                self.mates.changed(&resolved, &change).ok_or("its mate cannot take that value")?;
        }
        Ok(resolved)
    }

    fn rationale(&self) -> String {
        "a mate places it".into()
    }

    fn reach(&self, hand: &Motion) -> f64 {
        self.reading.reach(hand)
    }

    fn center(&self) -> Option<Point3<f64>> {
        self.reading.center()
    }

    fn miss(&self, hand: &Motion, exact: &Snapshot) -> Option<Vector3<f64>> {
        self.reading.miss(hand, exact)
    }
}
