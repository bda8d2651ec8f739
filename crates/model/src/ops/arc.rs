//! A circular arc.

use super::point::curve_through;
use super::prelude::*;
use crate::Curve;

/// The circular arc through three points.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Arc {
    /// The point at its start.
    #[field(node(Point))]
    pub from: Id,
    /// A point between its ends.
    #[field(node(Point))]
    pub through: Id,
    /// The point at its end.
    #[field(node(Point))]
    pub to: Id,
}

impl Operation for Arc {
    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        curve_through(scope, [&self.from, &self.through, &self.to], |[from, through, to]| {
            let bulge = (through - from).cross(&(to - from).normalize()).norm();
            if bulge < 1e-9 {
                return Err("its three points are in a straight line".into());
            }
            Ok(Curve::Arc { from, through, to })
        })
    }
}
