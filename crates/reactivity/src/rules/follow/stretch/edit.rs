//! A small stretch of a part, made step by step through its history.

use super::field::Field;
use super::marks::Mark;
use crate::linear::RankDecomposition;
use crate::rules::numbers;
use crate::thresholds::{NEGLIGIBLE, STRETCH_TRIAL};
use nalgebra::{DMatrix, Isometry3, Vector3};
use rustc_hash::{FxHashMap, FxHashSet};
use tugcad_model::{Document, Id, Op, PartSurfaces, ResolvedModel, Slot, Target, Unit};

/// A step that makes faces, with what it is drawn from.
pub(super) struct Step {
    pub(super) id: Id,
    /// The points and circles of its profiles, paths and centres.
    pub(super) points: Vec<Id>,
    pub(super) planes: Vec<Id>,
    pub(super) marks: Vec<Mark>,
}

pub(super) struct Edit<'a> {
    surfaces: &'a PartSurfaces,
    field: &'a Field,
    /// The hand's motion, and the share of it by which the part's own frame goes along.
    by: Vector3<f64>,
    shift: f64,
    pub(super) now: ResolvedModel,
    /// The numbers that the first reading changes.
    preferred: &'a [Slot],
    /// The parameters and planes that one step has changed, and no other may.
    claimed: FxHashMap<Slot, Id>,
    /// The steps that had to be moved by their plane or location.
    displaced: FxHashSet<Id>,
}

impl<'a> Edit<'a> {
    pub(super) fn new(
        surfaces: &'a PartSurfaces,
        field: &'a Field,
        steps: &[Step],
        shift: f64,
        preferred: &'a [Slot],
    ) -> Self {
        let by = field.normal * STRETCH_TRIAL * surfaces.solid().bounds.diagonal();
        let (now, (claimed, displaced)) = (surfaces.resolved.clone(), Default::default());
        let mut edit = Self { surfaces, field, by, shift, now, preferred, claimed, displaced };
        // A parameter that a later step changes may move an earlier one, which a second pass puts back.
        for _ in 0..2 {
            let mut seen = FxHashSet::default();
            for step in steps {
                edit.stretch_sketches(step, &mut seen);
                edit.fit_numbers(step);
            }
            if edit.claimed.is_empty() {
                break;
            }
        }
        edit
    }

    /// How far the hand went.
    pub(super) fn length(&self) -> f64 {
        self.by.norm()
    }

    /// Ten for each step that has not gone along, and one for each that had to be displaced.
    pub(super) fn cost(&self, steps: &[Step]) -> usize {
        let is_off =
            |step: &&Step| self.errors(step, &self.now).amax() > NEGLIGIBLE * self.length();
        10 * steps.iter().filter(is_off).count() + self.displaced.len()
    }

    fn errors(&self, step: &Step, resolved: &ResolvedModel) -> DMatrix<f64> {
        let node = &self.surfaces.part.node;
        let errors = step.marks.iter().map(|mark| mark.error(resolved, node, &self.by, self.shift));
        DMatrix::from_iterator(step.marks.len(), 1, errors)
    }

    /// Moves a step's points with the field, and gives their sketch the dimensions that they then have.
    fn stretch_sketches(&mut self, step: &Step, seen: &mut FxHashSet<Id>) {
        let (start, node) = (&self.surfaces.resolved, &self.surfaces.part.node);
        let frame = |resolved: &ResolvedModel| {
            resolved.placements(node, &step.id).first().map(|it| it.motion)
        };
        let Some(frames) = frame(start).zip(frame(&self.now)) else { return };
        let (mut changes, own) = (Vec::new(), step.points.iter().collect::<FxHashSet<_>>());
        for point in &step.points {
            if seen.contains(point) {
                continue;
            }
            let Some(sketch) = start.sketch(point) else {
                seen.insert(point.clone());
                changes.extend(self.motion_of(point, &frames));
                continue;
            };
            seen.extend(sketch.members().cloned());
            let goals: Vec<_> =
                sketch.members().flat_map(|id| self.motion_of(id, &frames)).collect();
            let is_still = goals.iter().all(|(_, change)| change.abs() < 1e-9 * self.length());
            let is_firm = |slot: &Slot| slot.target.node().is_some_and(|id| own.contains(id));
            changes.extend(if is_still { Vec::new() } else { sketch.deformation(&goals, is_firm) });
            // Whatever else its dimensions read must not change them.
            let changed: FxHashSet<_> = changes.iter().map(|(slot, _)| slot.clone()).collect();
            changes.extend(
                sketch
                    .dimensions()
                    .into_iter()
                    .filter(|it| !changed.contains(it))
                    .map(|it| (it, 0.0)),
            );
        }
        let mut document = self.now.document().clone();
        let mut is_edited = false;
        for (slot, change) in changes {
            let (Some(before), Some(now)) = (start.slot(&slot), self.now.slot(&slot)) else {
                continue;
            };
            if (before + change - now).abs() > 1e-9 * self.length() {
                is_edited |= self.set(&mut document, &step.id, &slot, before + change);
            }
        }
        if is_edited {
            self.now = self.now.with(&document);
        }
    }

    /// The changes of a point's coordinates that take it along, less what its plane has done, or
    /// that of a circle's radius.
    fn motion_of(
        &self,
        id: &Id,
        (before, after): &(Isometry3<f64>, Isometry3<f64>),
    ) -> Vec<(Slot, f64)> {
        let growth = || {
            let (start, radius) = (&self.surfaces.resolved, Target::field(id, "radius").slot(0));
            let (widening, Op::Circle(circle)) =
                (self.field.widening?, &start.document().node(id)?.op)
            else {
                return None;
            };
            let center = before * start.point(&circle.center)?.position();
            let rate = widening.growth(&center, start.slot(&radius)?)?;
            Some((radius, rate * self.length()))
        };
        let Some((old, new)) = self.surfaces.resolved.point(id).zip(self.now.point(id)) else {
            return Vec::from_iter(growth());
        };
        let from = before * old.position();
        let to = from + self.field.motion(&from) * self.length() - self.by * self.shift;
        let change = (after * new.frame).inverse_transform_point(&to).xy() - old.at;
        (0..2).map(|axis| (Target::field(id, "at").slot(axis), change[axis])).collect()
    }

    /// Sets a number, or the parameter behind its expression. False if neither may change.
    fn set(&mut self, document: &mut Document, step: &Id, slot: &Slot, value: f64) -> bool {
        let Some(handle) = self.handle(step, slot) else { return false };
        if handle == *slot {
            return document.set_scalar(slot, value).is_ok();
        }
        // One parameter serves one expression. The others that read it come out as they may.
        if self.claimed.insert(handle.clone(), step.clone()).is_some() {
            return false;
        }
        let solved = numbers::parameter_for(&self.now, slot, &handle, value);
        solved.is_some_and(|solved| document.set_scalar(&handle, solved).is_ok())
    }

    /// The plain number to change for a slot. A shared parameter must be one that the first reading
    /// changes, or the first of all: a length, say, and not the wall that is added to it.
    fn handle(&self, step: &Id, slot: &Slot) -> Option<Slot> {
        let start = &self.surfaces.resolved;
        let is_parameter = |slot: &Slot| slot.target.node().is_none();
        let is_first = !self.preferred.iter().chain(self.claimed.keys()).any(is_parameter);
        let may_change = |plain: &Slot| {
            let readers = || {
                start
                    .document()
                    .nodes()
                    .filter(|it| it.parameters().contains(&plain.target.name()))
                    .count()
            };
            self.claimed.get(plain).is_none_or(|owner| owner == step)
                && (!is_parameter(plain)
                    || is_first
                    || self.preferred.contains(plain)
                    || readers() == 1)
        };
        let size = |plain: &Slot| start.slot(plain).unwrap_or_default().abs();
        let rank =
            |plain: &Slot| if self.preferred.contains(plain) { f64::MIN } else { -size(plain) };
        crate::lists::least(numbers::behind(start, slot).ok()?.into_iter().filter(may_change), rank)
    }

    /// Puts a step's faces where the field has them: by its own lengths, and if need be by its
    /// plane, or else its location.
    fn fit_numbers(&mut self, step: &Step) {
        let (errors, tolerance) = (self.errors(step, &self.now), 1e-6 * self.length());
        if errors.is_empty() || errors.amax() < tolerance {
            return;
        }
        let document = self.now.document();
        let Some(description) = document.node(&step.id).map(|node| node.op.description()) else {
            return;
        };
        let mut own = document.targets_of(&step.id);
        own.retain(|it| {
            document.unit(it) == Unit::Millimetres && description.field(it.name()).is_some()
        });
        let plane = |id: &Id| match &document.node(id)?.op {
            Op::Plane(plane) if plane.origin.is_some() && plane.on.is_none() => {
                Some(Target::field(id, "origin"))
            }
            _ => Some(Target::field(id, "offset.translation")),
        };
        let planes: Vec<_> = step.planes.iter().filter_map(plane).collect();
        let columns = |targets: &[Target]| -> Vec<_> {
            let slots = targets.iter().flat_map(|target| numbers::slots_of(&self.now, target));
            let handles =
                crate::lists::distinct(slots.filter_map(|slot| self.handle(&step.id, &slot)));
            handles.into_iter().filter_map(|slot| self.derivative(step, &errors, slot)).collect()
        };
        let own = columns(&own);
        let mut best = None;
        for others in [Vec::new(), planes, vec![Target::field(&step.id, "location.translation")]] {
            let all = [own.clone(), columns(&others)].concat();
            let matrix = DMatrix::from_fn(errors.nrows(), all.len(), |row, at| all[at].1[row]);
            let changes = RankDecomposition::new(&matrix, NEGLIGIBLE).solve(&-&errors);
            let left = (&matrix * &changes + &errors).amax();
            // A fit that only spreads the error, as a shell's thickness would, does more harm than good.
            if left < NEGLIGIBLE * self.length() {
                let changes = all.into_iter().map(|(slot, _)| slot).zip(changes.iter().copied());
                best = Some((changes.collect::<Vec<_>>(), !others.is_empty()));
                break;
            }
        }
        let Some((changes, is_displaced)) = best else { return };
        let mut document = document.clone();
        for (slot, change) in changes.into_iter().filter(|(_, change)| change.abs() > tolerance) {
            document.set_scalar(&slot, self.now.slot(&slot).unwrap_or_default() + change).ok();
            if slot.target.node() != Some(&step.id) {
                self.claimed.insert(slot, step.id.clone());
            }
        }
        self.displaced.extend(is_displaced.then(|| step.id.clone()));
        self.now = self.now.with(&document);
    }

    fn derivative(
        &self,
        step: &Step,
        errors: &DMatrix<f64>,
        slot: Slot,
    ) -> Option<(Slot, DMatrix<f64>)> {
        let (mut document, by) = (self.now.document().clone(), 1e-2 * self.length());
        document.set_scalar(&slot, self.now.slot(&slot)? + by).ok()?;
        let rates = (self.errors(step, &self.now.with(&document)) - errors) / by;
        (NEGLIGIBLE..10.0).contains(&rates.amax()).then_some((slot, rates))
    }
}
