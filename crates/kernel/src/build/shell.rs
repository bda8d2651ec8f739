//! Builds a shell or an offset.

use super::prelude::*;
use occt::{Join, Relation};
use tugcad_model::ops::OffsetPlan;

impl Build for OffsetPlan {
    fn build(&self, id: &Id, inputs: &[Arc<Body>], _: &BuildContext<'_>) -> BuildResult<Body> {
        let (input, join) = (&*inputs[0], if self.round { Join::Round } else { Join::Sharp });
        let open = input.resolve_all(
            &self.solid,
            self.openings.as_deref().unwrap_or_default(),
            Kind::Face,
        )?;
        let made = match self.openings {
            Some(_) => occt::shell(&input.shape, &open, self.distance, join),
            None => occt::offset(&input.shape, self.distance, join),
        };
        let made = made
            .map_err(|error| format!("a wall of {} does not fit: {error}", self.distance.abs()))?;
        Ok(Body::from_rule(made.shape.clone(), &[input], id, |entity, _| {
            let origins = made.origins(item(entity)).iter();
            let origin = origins.min_by_key(|o| {
                (o.relation, std::cmp::Reverse(o.item.kind), input.label_of(o.item))
            })?;
            let is_rim = origin.item.kind == occt::Kind::Face && open.contains(&origin.item.index);
            let tag = match (entity.kind, origin.relation) {
                (Kind::Face, _)
                    if is_rim && (self.distance > 0.0 || origin.relation != Relation::Kept) =>
                {
                    Tag::RIM
                }
                (Kind::Face, Relation::Kept) if self.distance > 0.0 => Tag::LINING,
                (_, Relation::Kept) => {
                    return Body::kept_label(&made, &[input], item(entity), |_| id);
                }
                (Kind::Face, _) => Tag::OFFSET,
                _ => return None,
            };
            Some(tag.label([input.label_of(origin.item).into()], id))
        }))
    }
}
