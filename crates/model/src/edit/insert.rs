//! Putting a step into the middle or at the end of a part's history.

use super::first_input;
use crate::{Document, DocumentError, Id, Location, Node, Op};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

impl Document {
    /// Puts a step that consumes a solid into the history right after that solid: whatever went on
    /// from the solid goes on from the step.
    pub fn insert(&mut self, mut step: Node) -> Result<Id, DocumentError> {
        let input = first_input(&step)?;
        self.inherit_name(&mut step);
        self.transact(|document| {
            let id = step.id.clone();
            let earlier = document.shapers_of(&step);
            let position = document.positions.get(&input).copied();
            // A plane's origin is in its solid's own frame, which the step does not share if that is placed.
            let is_placed =
                document.node(&input).is_some_and(|node| node.location != Location::default());
            let stays = |node: &Node| is_placed && matches!(node.op, Op::Plane(_));
            document.redirect(&input, &id, |node| !earlier.contains(&node.id) && !stays(node));
            document.add(step)?;
            if let Some(position) = position {
                Arc::make_mut(&mut document.nodes)[position + 1..].rotate_right(1);
                document.index_nodes();
            }
            Ok(id)
        })
    }

    /// Has a step that is about to become a part's last keep that part's label, and keep it hidden.
    pub fn inherit_name(&self, step: &mut Node) {
        let Some(input) = step.op.stock().and_then(|id| self.node(id)) else { return };
        let is_consumed = || self.nodes().any(|node| node.op.consumes().contains(&&input.id));
        if (input.label.is_some() || input.hidden) && input.part.is_none() && !is_consumed() {
            step.label = step.label.take().or_else(|| input.label.clone());
            step.hidden |= input.hidden;
        }
    }

    /// All that a step's shape depends on: its ancestors, and the whole of each sketch among them,
    /// since constraints and externals are no inputs of the curves that they move.
    fn shapers_of(&self, step: &Node) -> FxHashSet<Id> {
        let users = self.sketch_users();
        let tied = |node: &Node| {
            users.get(&node.id).filter(|_| node.op.is_sketched()).cloned().unwrap_or_default()
        };
        self.needed_by(step.inputs(), tied).into_iter().cloned().collect()
    }

    /// The points, curves and constraints that are tied to one of them.
    pub fn sketch_around(&self, member: &str) -> FxHashSet<Id> {
        let users = self.sketch_users();
        let mut found = FxHashSet::default();
        let mut stack: Vec<_> = self.node(member).into_iter().collect();
        while let Some(node) = stack.pop() {
            if !is_in_sketch(node) || !found.insert(node.id.clone()) {
                continue;
            }
            // An external may follow a curve of another sketch, which does not make the two one.
            let is_own =
                |user: &Node, id: &Id| !matches!(&user.op, Op::External(it) if it.of != *id);
            let inputs = node.inputs().into_iter().filter(|id| is_own(node, id));
            stack.extend(inputs.filter_map(|id| self.node(id)));
            let using = users.get(&node.id).into_iter().flatten().filter_map(|id| self.node(id));
            stack.extend(using.filter(|user| is_own(user, &node.id)));
        }
        found
    }

    /// For each node, the points, curves and constraints that refer to it.
    fn sketch_users(&self) -> FxHashMap<&Id, Vec<&Id>> {
        let mut users = FxHashMap::<&Id, Vec<&Id>>::default();
        for node in self.nodes().filter(|node| is_in_sketch(node)) {
            for input in node.inputs() {
                users.entry(input).or_default().push(&node.id);
            }
        }
        users
    }
}

fn is_in_sketch(node: &Node) -> bool {
    node.op.is_sketched() || node.op.is_constraint()
}

impl Op {
    /// The solid whose history a step carries on. An instance or a group starts one of its own.
    pub fn stock(&self) -> Option<&Id> {
        let gathers = matches!(self, Self::Instance(_) | Self::Group(_));
        self.consumes().first().copied().filter(|_| !gathers)
    }
}
