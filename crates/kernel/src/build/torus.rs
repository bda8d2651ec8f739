//! Builds a torus.

use super::prelude::*;
use tugcad_model::EdgeCurve;
use tugcad_model::ops::TorusPlan;

impl Build for TorusPlan {
    fn build(&self, id: &Id, _: &[Arc<Body>], _: &BuildContext<'_>) -> BuildResult<Body> {
        let shape = occt::torus(self.radius, self.tube)?;
        let is_equator = |edge| matches!(shape.edge_geometry(edge), EdgeCurve::Circle { radius, .. } if radius > self.radius);
        Ok(Body::from_rule(shape.clone(), &[], id, |entity, _| {
            let (tag, word) = match entity.kind {
                Kind::Face => (Tag::REVOLVED, "side"),
                Kind::Edge if is_equator(entity.index) => (Tag::REVOLVED, "seam"),
                Kind::Edge => (Tag::START, "side"),
                Kind::Vertex => (Tag::START, "seam"),
            };
            Some(tag.on(entity.kind).label([word.into()], id))
        }))
    }
}
