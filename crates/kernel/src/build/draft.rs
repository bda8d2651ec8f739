//! Builds a draft.

use super::prelude::*;
use tugcad_model::Axis;
use tugcad_model::ops::DraftPlan;

impl Build for DraftPlan {
    fn build(&self, id: &Id, inputs: &[Arc<Body>], _: &BuildContext<'_>) -> BuildResult<Body> {
        let (input, Axis { origin, direction: normal }) = (&*inputs[0], self.neutral);
        let faces = input.resolve_all(&self.solid, &self.faces, Kind::Face)?;
        let lean = occt::Draft { origin, normal, pull: self.pull, angle: self.angle };
        let made = occt::draft(&input.shape, &faces, &lean)?;
        let has_turned = |old: usize, new: usize| -> occt::Result<bool> {
            let spot = made.shape.point_on(occt::Item::face(new))?;
            Ok((input.shape.normal_at(old, &spot)? - made.shape.normal_at(new, &spot)?).norm()
                > 1e-7)
        };
        Ok(Body::from_rule(made.shape.clone(), &[input], id, |entity, _| {
            let old = made.kept(item(entity)).next()?.item;
            let leans = entity.kind == Kind::Face
                && (faces.contains(&old.index)
                    || has_turned(old.index, entity.index).unwrap_or(true));
            let label = input.label_of(old);
            Some(if leans { Tag::DRAFTED.label([label.into()], id) } else { label.clone() })
        }))
    }
}
