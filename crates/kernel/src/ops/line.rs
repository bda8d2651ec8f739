//! A straight segment.

use super::point::curve_through;
use super::prelude::*;
use crate::Curve;

/// A straight segment between two points.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Line {
    /// The point at its start.
    pub from: Id,
    /// The point at its end.
    pub to: Id,
}

fields!(Line: from, to);

impl Operation for Line {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        curve_through(scope, [&self.from, &self.to], |[from, to]| Ok(Curve::Line { from, to }))
    }
}
