//! Builds a fillet of changing radius.

use super::blend::{edges_of, in_some_order, label};
use super::prelude::*;
use tugcad_model::ops::VariableFilletPlan;

impl Build for VariableFilletPlan {
    fn build(
        &self,
        id: &Id,
        inputs: &[Arc<Body>],
        context: &BuildContext<'_>,
    ) -> BuildResult<Body> {
        let edges = edges_of(&inputs[0], &self.solid, &self.edges, context)?;
        let edges: Vec<_> = edges.into_iter().map(|edge| (edge, self.radii)).collect();
        let [start, end] = self.radii;
        let made = in_some_order(&inputs[0], &edges, occt::variable_fillet)
            .map_err(|error| format!("radii from {start} to {end} do not fit: {error}"))?;
        Ok(label(&made, &inputs[0], Tag::FILLET, id))
    }
}
