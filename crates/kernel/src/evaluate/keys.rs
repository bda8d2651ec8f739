//! The content key of each solid: a hash of its plan and of its inputs' keys.

use super::watch::id_key;
use super::{Key, joined};
use crate::layout::{Digest, Layout, Value};
use nalgebra::Isometry3;

#[derive(Clone, Copy)]
pub(super) struct Keys {
    /// Of the solid in its own frame.
    pub(super) own: Key,
    /// Of the solid at its location.
    pub(super) located: Key,
    /// Of all but its first input, so that `own` is `joined(&[first input, step])`.
    pub(super) step: Key,
}

/// The solids that a node consumes, and then those that it only reads.
pub(super) fn inputs(layout: &Layout, at: usize) -> Vec<usize> {
    if layout.graph.faults.contains_key(&at) {
        return Vec::new();
    }
    let mut inputs = layout.graph.consumed[at].clone();
    match &layout.entries[at].value {
        Ok(Value::Solid(plan)) => {
            inputs.extend(plan.reads().into_iter().filter_map(|id| layout.position(id)))
        }
        _ => inputs.truncate(1),
    }
    inputs
}

/// The keys found so far, by position.
pub(super) struct KeyRing(pub(super) Vec<Option<Keys>>);

impl KeyRing {
    pub(super) fn get(&mut self, layout: &Layout, wanted: usize) -> Keys {
        let mut stack = Vec::new();
        let mut at = wanted;
        loop {
            if let Some(keys) = self.0[at] {
                match stack.pop() {
                    Some(next) => at = next,
                    None => return keys,
                }
                continue;
            }
            let inputs = inputs(layout, at);
            let known: Option<Vec<_>> =
                inputs.iter().map(|&input| Some(self.0[input]?.located)).collect();
            match known {
                Some(known) => self.0[at] = Some(keys_of(layout, at, &known)),
                None => {
                    stack.push(at);
                    stack.extend(inputs);
                    at = stack.pop().unwrap_or(wanted);
                }
            }
        }
    }
}

fn keys_of(layout: &Layout, at: usize, inputs: &[Key]) -> Keys {
    let entry = &layout.entries[at];
    let digest = *entry.digest.get_or_init(|| {
        let content = match &entry.value {
            Ok(Value::Solid(plan)) => Digest::digest(&**plan),
            Ok(_) => 0,
            Err(fault) => fault.digest(),
        };
        joined(&[content, id_key(&layout.document.nodes[at].id)])
    });
    let (first, others) = inputs.split_first().unwrap_or((&0, &[]));
    let step = others.iter().fold(digest, |step, &other| joined(&[step, other]));
    let own = joined(&[*first, step]);
    let unmoved = entry.location == Isometry3::identity();
    Keys { own, located: if unmoved { own } else { joined(&[own, entry.location.digest()]) }, step }
}
