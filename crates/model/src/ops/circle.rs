//! A whole circle.

use super::prelude::*;
use crate::{Curve, PlaneCurve};

/// A whole circle.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Circle {
    /// The point at its centre.
    #[field(node(Point), called("centre"))]
    pub center: Id,
    /// Its radius.
    #[field(length, role = Radius, initial(5.0))]
    pub radius: Scalar,
}

impl Operation for Circle {
    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let (id, center) = (scope.id(), scope.point(&self.center)?);
        let solved = scope.solved_radius();
        let radius =
            scope.size("radius", &solved.map_or_else(|| self.radius.clone(), Scalar::from))?;
        let curve = Curve::Circle { frame: center.flat().into(), radius };
        Ok(Value::Curve(Arc::new(PlaneCurve::new(id, &center, curve, [id, id]))))
    }
}
