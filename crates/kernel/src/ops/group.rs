//! Solids used again and gathered, with no change to their shapes or labels.

use super::prelude::*;

/// One use of a solid or a group, at its own location.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Instance {
    /// What is used.
    pub of: Id,
}

/// Solids that move together. As a part it is a sub-assembly, and each member is a part of its own.
/// As the input of a step it is one body of separate solids.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    /// The solids.
    pub members: Vec<Id>,
}

fields!(Instance: of);
fields!(Group: members);

impl Operation for Instance {
    fn lay_out(&self, _: &Scope<'_>) -> Outcome<Value> {
        Value::solid(Gathering)
    }

    fn consumes(&self) -> Vec<&Id> {
        vec![&self.of]
    }
}

impl Operation for Group {
    fn lay_out(&self, _: &Scope<'_>) -> Outcome<Value> {
        if self.members.is_empty() {
            Err("it has no members".into())
        } else {
            Value::solid(Gathering)
        }
    }

    fn consumes(&self) -> Vec<&Id> {
        self.members.iter().collect()
    }
}

#[derive(Serialize)]
struct Gathering;

impl Plan for Gathering {
    fn build(&self, id: &Id, inputs: &[Arc<Body>], _: &Shop<'_>) -> Outcome<Body> {
        if let [only] = inputs {
            return Ok(Body::clone(only));
        }
        let shapes: Vec<_> = inputs.iter().map(|input| input.shape.clone()).collect();
        let inputs: Vec<_> = inputs.iter().map(|input| &**input).collect();
        Ok(Body::labelled(&occt::Shape::compound(&shapes), &inputs, id, |_, _| None))
    }
}
