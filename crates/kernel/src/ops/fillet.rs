//! Rounded edges.

use super::blending::{edges_of, in_some_order, label};
use super::prelude::*;

/// Rounds edges, and those that continue them smoothly.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Fillet {
    /// The solid.
    pub solid: Id,
    /// The edges. A face stands for its sharp edges.
    pub edges: Vec<Name>,
    /// The radius.
    pub radius: Scalar,
}

fields!(Fillet: solid, edges, radius);

impl Operation for Fillet {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        let radius = scope.size("radius", &self.radius)?;
        Value::solid(Rounding { solid: self.solid.clone(), edges: self.edges.clone(), radius })
    }

    fn consumes(&self) -> Vec<&Id> {
        vec![&self.solid]
    }
}

#[derive(Serialize)]
struct Rounding {
    solid: Id,
    edges: Vec<Name>,
    radius: f64,
}

impl Plan for Rounding {
    fn build(&self, id: &Id, inputs: &[Arc<Body>], _: &Shop<'_>) -> Outcome<Body> {
        let edges = edges_of(&inputs[0], &self.solid, &self.edges)?;
        let edges: Vec<_> = edges.into_iter().map(|edge| (edge, self.radius)).collect();
        let made = in_some_order(&inputs[0], &edges, occt::fillet)
            .map_err(|error| format!("a radius of {} does not fit: {error}", self.radius))?;
        Ok(label(&made, &inputs[0], *b"FF", id))
    }
}
