//! A whole circle.

use super::prelude::*;
use crate::{Curve, PlaneCurve};

/// A whole circle.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Circle {
    /// The point at its centre.
    pub center: Id,
    /// Its radius.
    pub radius: Scalar,
}

fields!(Circle: center, radius);

impl Operation for Circle {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        let (id, center) = (&scope.node().id, scope.point(&self.center)?);
        let solved = scope.solution()?.and_then(|sketch| sketch.radii.get(id).copied());
        let radius =
            scope.size("radius", &solved.map_or_else(|| self.radius.clone(), Scalar::from))?;
        let curve = Curve::Circle { frame: center.flat().into(), radius };
        Ok(Value::Curve(Arc::new(PlaneCurve::new(id, &center, curve, [id, id]))))
    }
}
