//! Builds an instance or a group.

use super::prelude::*;
use tugcad_model::ops::GroupPlan;

impl Build for GroupPlan {
    fn build(&self, id: &Id, inputs: &[Arc<Body>], _: &BuildContext<'_>) -> BuildResult<Body> {
        if let [only] = inputs {
            return Ok(Body::clone(only));
        }
        let shapes: Vec<_> = inputs.iter().map(|input| input.shape.clone()).collect();
        let inputs: Vec<_> = inputs.iter().map(|input| &**input).collect();
        Ok(Body::labelled(&occt::Shape::compound(&shapes), &inputs, id, |_, _| None))
    }
}
