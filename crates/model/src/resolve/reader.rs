//! Reads resolved nodes, and remembers which, so that only what read a change is resolved again.

use super::{Entry, ResolvedModel};
use crate::ops::{Lookup, Op, Value, built_in};
use crate::{Carrier, Label, Outcome};
use nalgebra::Isometry3;
use std::cell::RefCell;

/// No more ways from a step to a solid are followed, however often the history forks and joins.
const MAX_PLACEMENTS: usize = 8;

/// Where a step's own frame is in a later solid's own frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    /// From the step's frame, before its location, to the solid's, before its.
    pub motion: Isometry3<f64>,
    /// Whether the step's inside is the solid's outside, as for a cut's tool.
    pub inverted: bool,
}

impl Placement {
    /// One of the step's surfaces as it is in the solid.
    pub fn carry(&self, carrier: Carrier) -> Carrier {
        let carrier = carrier.moved(&self.motion);
        if self.inverted { carrier.inverted() } else { carrier }
    }
}

pub(crate) struct Reader<'a> {
    pub(crate) resolved: &'a ResolvedModel,
    reads: RefCell<Vec<usize>>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(resolved: &'a ResolvedModel) -> Self {
        Self { resolved, reads: RefCell::default() }
    }

    pub(super) fn into_reads(self) -> Vec<usize> {
        self.reads.into_inner()
    }

    pub(super) fn entry(&self, at: usize) -> &'a Entry {
        self.reads.borrow_mut().push(at);
        &self.resolved.entries[at]
    }

    /// Each way in which `step` went into `solid`: usually one.
    pub(crate) fn placements(&self, solid: &str, step: &str) -> Vec<Placement> {
        let resolved = self.resolved;
        let (Some(goal), Some(start)) = (resolved.position(solid), resolved.position(step)) else {
            return Vec::new();
        };
        let mut found = Vec::new();
        let mut stack =
            vec![(start, Placement { motion: Isometry3::identity(), inverted: false }, false)];
        let mut budget = MAX_PLACEMENTS * resolved.entries.len();
        while let Some((at, placement, is_copied)) =
            stack.pop().filter(|_| found.len() < MAX_PLACEMENTS)
        {
            let (trunk, height) = resolved.trunks[at];
            if trunk == resolved.trunks[goal].0 {
                found.extend((height <= resolved.trunks[goal].1).then_some((placement, is_copied)));
                continue;
            }
            let Some(left) = budget.checked_sub(1) else { break };
            budget = left;
            for &consumer in resolved.graph.consumers[at].iter().rev() {
                let inverts =
                    resolved.document.nodes[consumer].op.inverts(&resolved.document.nodes[at].id);
                let motion = self.entry(at).location * placement.motion;
                stack.push((
                    consumer,
                    Placement { motion, inverted: placement.inverted != inverts },
                    is_copied || resolved.document.nodes[consumer].op.drops_original(),
                ));
            }
        }
        // A step that is joined to its own mirror image is in the solid once, and the image has other labels.
        let has_original = found.iter().any(|(_, is_copied)| !is_copied);
        found
            .into_iter()
            .filter(|(_, is_copied)| !(has_original && *is_copied))
            .map(|(it, _)| it)
            .collect()
    }

    /// Whether a direct edit on the way to `solid` may have moved a face, which keeps its label.
    pub(crate) fn is_edited(&self, solid: &str, label: &Label) -> bool {
        let lies_between = |step: &str| {
            !self.placements(step, label.operation()).is_empty()
                && !self.placements(solid, step).is_empty()
        };
        let steps = self.resolved.graph.direct_steps.iter();
        steps.map(|&at| &self.resolved.document.nodes[at].id).any(|step| lies_between(step))
    }

    /// The surface behind a label in the frame of the step that made it.
    pub(crate) fn own_carrier(&self, label: &Label) -> Option<Carrier> {
        match &self.entry(self.resolved.position(label.operation())?).value {
            Ok(Value::Solid(plan)) => plan.carrier(label, self),
            _ => None,
        }
    }
}

impl Lookup for Reader<'_> {
    fn value(&self, id: &str) -> Outcome<Value> {
        let Some(at) = self.resolved.position(id) else {
            return built_in(id).ok_or_else(|| format!("there is no node `{id}`").into());
        };
        let id = &self.resolved.document.nodes[at].id;
        self.entry(at).value.clone().map_err(|fault| fault.inherited_from(id))
    }
    fn location(&self, solid: &str) -> Outcome<Isometry3<f64>> {
        let is_solid = |&at: &usize| self.resolved.document.nodes[at].op.is_solid();
        let at = self.resolved.position(solid).filter(is_solid);
        Ok(self.entry(at.ok_or_else(|| self.wrong_type(solid, "a solid"))?).location)
    }
    fn carrier(&self, solid: &str, label: &Label) -> Option<Carrier> {
        label.constituents().into_iter().find_map(|label| {
            let [placement] = self.placements(solid, label.operation())[..] else { return None };
            let carrier = self.own_carrier(label).filter(|_| !self.is_edited(solid, label))?;
            Some(placement.carry(carrier))
        })
    }

    fn op(&self, id: &str) -> Option<&Op> {
        self.resolved.document.node(id).map(|node| &node.op)
    }

    fn is_suppressed(&self, id: &str) -> bool {
        self.resolved.document.node(id).is_some_and(|node| node.suppressed)
    }
}
