//! The content key of each solid: a hash of its plan and of its inputs' keys.

use super::{Key, joined};
use nalgebra::Isometry3;
use tugcad_model::{Digest, ResolvedModel};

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
pub(super) fn inputs(resolved: &ResolvedModel, at: usize) -> Vec<usize> {
    if resolved.graph().faults.contains_key(&at) {
        return Vec::new();
    }
    let mut inputs = resolved.graph().consumed[at].clone();
    match resolved.entries()[at].plan() {
        Some(plan) => {
            inputs.extend(plan.reads().into_iter().filter_map(|id| resolved.position(id)))
        }
        None => inputs.truncate(1),
    }
    inputs
}

/// The keys found so far, by position.
pub(super) struct KeyTable(pub(super) Vec<Option<Keys>>);

impl KeyTable {
    pub(super) fn get(&mut self, resolved: &ResolvedModel, wanted: usize) -> Keys {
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
            let inputs = inputs(resolved, at);
            let known: Option<Vec<_>> =
                inputs.iter().map(|&input| Some(self.0[input]?.located)).collect();
            match known {
                Some(known) => self.0[at] = Some(keys_of(resolved, at, &known)),
                None => {
                    stack.push(at);
                    stack.extend(inputs);
                    at = stack.pop().unwrap_or(wanted);
                }
            }
        }
    }
}

fn keys_of(resolved: &ResolvedModel, at: usize, inputs: &[Key]) -> Keys {
    let entry = &resolved.entries()[at];
    let id = xxhash_rust::xxh3::xxh3_128(resolved.document().node_at(at).id.as_bytes());
    let digest = joined(&[entry.digest(), id]);
    let (first, others) = inputs.split_first().unwrap_or((&0, &[]));
    let step = others.iter().fold(digest, |step, &other| joined(&[step, other]));
    let own = joined(&[*first, step]);
    let unmoved = entry.location == Isometry3::identity();
    Keys { own, located: if unmoved { own } else { joined(&[own, entry.location.digest()]) }, step }
}
