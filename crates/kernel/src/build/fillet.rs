//! Builds a fillet.

use super::blend::{edges_of, in_some_order, label};
use super::prelude::*;
use tugcad_model::ops::FilletPlan;

impl Build for FilletPlan {
    fn build(
        &self,
        id: &Id,
        inputs: &[Arc<Body>],
        context: &BuildContext<'_>,
    ) -> BuildResult<Body> {
        let edges = edges_of(&inputs[0], &self.solid, &self.edges, context)?;
        let mut edges: Vec<_> = edges.into_iter().map(|edge| (edge, self.radius)).collect();
        for (name, &radius) in self.edges.iter().zip(&self.radii) {
            let own = edges_of(&inputs[0], &self.solid, std::slice::from_ref(name), context)?;
            edges.iter_mut().filter(|(edge, _)| own.contains(edge)).for_each(|it| it.1 = radius);
        }
        context.recalled(&(id, &edges), &[&inputs[0]], || {
            let quick =
                context.shortcuts.then(|| occt::closed_form_fillet(&inputs[0].shape, &edges));
            let made = quick
                .flatten()
                .map_or_else(|| in_some_order(&inputs[0], &edges, occt::fillet), Ok)
                .map_err(|error| format!("a radius of {} does not fit: {error}", self.radius))?;
            let body = label(&made, &inputs[0], Tag::FILLET, id);
            Ok((occt::Precedent::of_blend(inputs[0].shape.clone(), made), body))
        })
    }
}
