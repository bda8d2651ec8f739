//! How a solved sketch moves to first order, in the document's own numbers.

use super::SolvedSketch;
use super::system::SketchSystem;
use crate::{Op, Slot, Target};
use rustc_hash::FxHashMap;
use tugcad_constraints::sketch::{ConstraintId, Entity, Variable};

impl SolvedSketch<'_> {
    /// For each of some numbers that is free to move, the smallest motion of the sketch that moves it.
    pub fn motions_of(&self, slots: &[&Slot]) -> Vec<Vec<(Slot, f64)>> {
        let Some(system) = self.system() else { return Vec::new() };
        let motions = self.with_locks(system, &[]).motions_of(&variables(system, slots));
        let slots: FxHashMap<_, _> = system.slots().map(|(slot, it)| (it, slot)).collect();
        let in_slots = |motion: Vec<(Variable, f64)>| {
            motion
                .into_iter()
                .filter_map(|(it, rate)| Some((slots.get(&it)?.clone(), rate)))
                .collect()
        };
        motions.unwrap_or_default().into_iter().map(in_slots).collect()
    }

    /// The dimensions that move any of some numbers: first those that move the rest least.
    pub fn dimensions_moving(&self, slots: &[&Slot]) -> Vec<Slot> {
        let Some(system) = self.system() else { return Vec::new() };
        let ids = system.sketch.dimensions_moving(&variables(system, slots)).unwrap_or_default();
        ids.iter().filter_map(|id| self.dimension(system, id)).collect()
    }

    /// The changes of its points and distances that come nearest to some goals, and keep all its
    /// other constraints. The goals that are not firm give way to those that are.
    pub fn deformation(
        &self,
        goals: &[(Slot, f64)],
        is_firm: impl Fn(&Slot) -> bool,
    ) -> Vec<(Slot, f64)> {
        let Some(system) = self.system() else { return Vec::new() };
        let variable = |slot: &Slot| {
            Some(match *system.members.get(slot.target.node()?)? {
                Entity::Point(point) if slot.index == 0 => Variable::U(point),
                Entity::Point(point) => Variable::V(point),
                Entity::Curve(curve) => Variable::Radius(curve),
            })
        };
        let wanted: Vec<_> =
            goals.iter().filter_map(|(slot, goal)| Some((variable(slot)?, *goal))).collect();
        let mut slots: FxHashMap<_, _> = system.slots().map(|(slot, it)| (it, slot)).collect();
        slots.extend(goals.iter().filter_map(|(slot, _)| Some((variable(slot)?, slot.clone()))));
        let Ok(found) = system.sketch.deformation(&wanted, |it| is_firm(&slots[&it])) else {
            return Vec::new();
        };
        let points = found
            .variables
            .iter()
            .filter_map(|(it, change)| Some((slots.get(it)?.clone(), *change)));
        let dimensions = found
            .dimensions
            .iter()
            .filter_map(|(id, change)| Some((self.dimension(system, id)?, *change)));
        dimensions.chain(points).collect()
    }

    fn dimension(&self, system: &SketchSystem, id: &ConstraintId) -> Option<Slot> {
        let node = self.resolved.document.node(system.constraints.get(id)?)?;
        let Op::Constraint(constraint) = &node.op else { return None };
        Some(Target::field(&node.id, constraint.field()).slot(0))
    }
}

fn variables(system: &SketchSystem, slots: &[&Slot]) -> Vec<Variable> {
    system.slots().filter(|(slot, _)| slots.contains(&slot)).map(|(_, it)| it).collect()
}
