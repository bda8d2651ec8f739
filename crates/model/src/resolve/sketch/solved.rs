//! What an editor may ask of a constrained sketch.

use super::Solution;
use super::system::SketchSystem;
use crate::{Document, Id, Node, Op, ResolvedModel, Slot, Target};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use tugcad_constraints::sketch::{Sketch, Variable};

/// Points and curves that constraints tie together, as a [`ResolvedModel`] has solved them.
#[derive(Clone, Copy, Debug)]
pub struct SolvedSketch<'a> {
    pub(super) resolved: &'a ResolvedModel,
    /// Its vertex in the graph.
    vertex: usize,
    solution: &'a Solution,
}

impl ResolvedModel {
    /// The sketch that a point, curve or constraint is in; none if nothing constrains it.
    pub fn sketch(&self, member: &str) -> Option<SolvedSketch<'_>> {
        let vertex = self.graph.sketch_of[self.position(member)?]?;
        let solution = self.entries[vertex].solution.as_deref()?;
        Some(SolvedSketch { resolved: self, vertex, solution })
    }

    /// The document with these numbers changed. A constrained point or radius goes only as near as
    /// its constraints allow, and the rest of its sketch follows as little as it can.
    pub fn pulled(&self, goals: &[(Slot, f64)]) -> Document {
        let mut document = self.document.clone();
        let mut pulls = BTreeMap::<usize, (SolvedSketch<'_>, FxHashMap<&Slot, f64>)>::new();
        for (slot, goal) in goals {
            let node = slot.target.node().and_then(|id| self.document.node(id));
            let is_free =
                self.document.scalar(slot).is_some_and(|scalar| scalar.number().is_some());
            let sketch = node
                .filter(|node| is_free && node.op.is_sketched())
                .and_then(|node| self.sketch(&node.id));
            match sketch.filter(|sketch| sketch.solution.is_solved) {
                Some(sketch) => drop(
                    pulls
                        .entry(sketch.vertex)
                        .or_insert((sketch, FxHashMap::default()))
                        .1
                        .insert(slot, *goal),
                ),
                None => drop(document.set_scalar(slot, *goal)),
            }
        }
        for (sketch, goals) in pulls.into_values() {
            let system = &sketch.solution.system;
            let wanted: Vec<_> = system
                .slots()
                .filter_map(|(slot, variable)| Some((variable, *goals.get(&slot)?)))
                .collect();
            if let Ok(solved) = sketch.with_locks(system, &wanted).pull(&wanted) {
                Solution::of(system, &solved).write_into(&mut document);
            }
        }
        document
    }
}

impl<'a> SolvedSketch<'a> {
    fn nodes(&self) -> impl Iterator<Item = &'a Node> + use<'a> {
        let nodes = &self.resolved.document.nodes;
        self.resolved.graph.sketches[self.vertex - nodes.len()].iter().map(move |&at| &*nodes[at])
    }

    pub(super) fn system(&self) -> Option<&'a SketchSystem> {
        self.solution.is_solved.then_some(&self.solution.system)
    }

    /// The constraints that its stored geometry misses by more than this length.
    pub fn unmet(&self, tolerance: f64) -> Vec<&'a Id> {
        let SketchSystem { sketch, constraints, .. } = &self.solution.system;
        sketch.unmet(tolerance).unwrap_or_default().iter().map(|id| &constraints[id]).collect()
    }

    /// Its points, curves and constraints.
    pub fn members(&self) -> impl Iterator<Item = &'a Id> + use<'a> {
        self.nodes().map(|node| &node.id)
    }

    /// The numbers of its dimensions.
    pub fn dimensions(&self) -> Vec<Slot> {
        let dimension = |node: &Node| match &node.op {
            Op::Constraint(constraint) if constraint.kind.is_dimension() && !node.suppressed => {
                Some(Target::field(&node.id, constraint.field()).slot(0))
            }
            _ => None,
        };
        self.nodes().filter_map(dimension).collect()
    }

    /// How many freedoms its constraints leave; none if they conflict.
    pub fn freedoms(&self) -> Option<usize> {
        Some(self.system()?.sketch.freedom().ok()?.count())
    }

    /// One motion for each freedom that no lock holds, as the rates of the numbers that take part.
    /// To first order, any sum of them keeps the constraints.
    pub fn motions(&self) -> Vec<Vec<(Slot, f64)>> {
        let Some(system) = self.system() else { return Vec::new() };
        let Ok(freedom) = self.with_locks(system, &[]).freedom() else { return Vec::new() };
        let slots: FxHashMap<_, _> =
            system.slots().map(|(slot, variable)| (variable, slot)).collect();
        let in_slots = |motion: &Vec<(Variable, f64)>| {
            motion
                .iter()
                .filter_map(|(variable, rate)| Some((slots.get(variable)?.clone(), *rate)))
                .collect()
        };
        freedom.motions().iter().map(in_slots).collect()
    }

    pub(super) fn with_locks(&self, system: &SketchSystem, except: &[(Variable, f64)]) -> Sketch {
        let mut sketch = system.sketch.clone();
        for (slot, variable) in system.slots() {
            if self.resolved.document.limit(&slot.target).locked
                && except.iter().all(|goal| goal.0 != variable)
            {
                sketch.give(variable, sketch.stored(variable));
            }
        }
        sketch
    }
}
