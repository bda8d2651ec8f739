//! Matching labels through welds, so that a reference survives faces merging and coming apart.

use crate::{Argument, Label, Tag};
use std::collections::HashSet;

/// Welds nested deeper than this inside other labels must match exactly.
const MAX_LOOSE_DEPTH: usize = 12;

impl Label {
    /// Whether it is a `VM`, `EM` or `FM`.
    pub fn is_weld(&self) -> bool {
        Tag::of(self).is_weld()
    }

    /// The labels that were welded into this one, oldest first, or else this one alone.
    pub fn constituents(&self) -> Vec<&Label> {
        if !self.is_weld() {
            return vec![self];
        }
        let (mut found, mut stack, mut seen) = (Vec::new(), vec![self], HashSet::new());
        while let Some(label) = stack.pop() {
            if !seen.insert(label) {
                continue;
            }
            if label.is_weld() {
                stack.extend(label.inner().rev());
            } else {
                found.push(label);
            }
        }
        found
    }

    /// Whether the two share a constituent, allowing for welds inside their arguments.
    pub fn overlaps(&self, other: &Label) -> bool {
        overlap(self, other, MAX_LOOSE_DEPTH)
    }

    /// Whether every constituent of `other` is in this one.
    pub fn covers(&self, other: &Label) -> bool {
        self == other || other.constituents().into_iter().all(|part| self.overlaps(part))
    }
}

fn overlap(a: &Label, b: &Label, depth: usize) -> bool {
    if a == b {
        return true;
    }
    if depth == 0 || !(a.holds_weld() || b.holds_weld()) {
        return false;
    }
    let theirs = b.constituents();
    a.constituents().into_iter().any(|a| theirs.iter().any(|b| alike(a, b, depth - 1)))
}

fn alike(a: &Label, b: &Label, depth: usize) -> bool {
    if a.tag() != b.tag()
        || a.operation() != b.operation()
        || a.arguments().len() != b.arguments().len()
    {
        return false;
    }
    if Tag::of(a).lists_faces() {
        let within = |a: &Label, b: &Label| {
            a.inner().all(|one| b.inner().any(|other| overlap(one, other, depth)))
        };
        return within(a, b) && within(b, a);
    }
    a.arguments().iter().zip(b.arguments()).all(|pair| match pair {
        (Argument::Label(a), Argument::Label(b)) => overlap(a, b, depth),
        (a, b) => a == b,
    })
}
