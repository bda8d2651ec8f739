//! Reads a solid that has no history.

use super::prelude::*;
use tugcad_model::ops::ImportedPlan;

impl Build for ImportedPlan {
    fn build(&self, id: &Id, _: &[Arc<Body>], _: &BuildContext<'_>) -> BuildResult<Body> {
        let text = self.brep.bytes().map_err(|error| format!("its shape is damaged: {error}"))?;
        let shape = occt::Shape::from_brep(&text)?;
        Ok(Body::from_rule(shape, &[], id, |Entity { kind, index }, _| {
            Some(Tag::IMPORTED.on(kind).label([(index + 1).into()], id))
        }))
    }
}
