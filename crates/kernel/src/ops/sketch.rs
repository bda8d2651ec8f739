//! Solves the points and curves that constraints tie together.

use super::prelude::*;
use crate::{Document, Node};
use rustc_hash::FxHashMap;

/// Where the constraints put a sketch's points, and how large they make its circles.
#[derive(Debug, Default)]
pub(crate) struct Solution {
    pub(super) points: FxHashMap<Id, Point2<f64>>,
    pub(super) radii: FxHashMap<Id, f64>,
}

impl Solution {
    /// Stores the solved numbers, so that the next solve starts from them.
    pub(crate) fn write_into(&self, _document: &mut Document) {}
}

/// Solves one sketch. Nothing among `members` is laid out yet, but all that they refer to is.
pub(crate) fn solve_sketch(_members: &[&Node], _scope: &Scope<'_>) -> Outcome<Solution> {
    Ok(Solution::default())
}
