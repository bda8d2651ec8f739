//! A straight segment.

use super::point::curve_through;
use super::prelude::*;
use crate::Curve;

/// A straight segment between two points.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Line {
    /// The point at its start.
    #[field(node(Point))]
    pub from: Id,
    /// The point at its end.
    #[field(node(Point))]
    pub to: Id,
}

impl Operation for Line {
    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        curve_through(scope, [&self.from, &self.to], |[from, to]| Ok(Curve::Line { from, to }))
    }
}
