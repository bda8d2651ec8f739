//! Builds drilled holes, by turning half of their cross-section.

use super::extent::past;
use super::pattern::united;
use super::prelude::*;
use occt::{Curve, Relation};
use std::f64::consts::{FRAC_PI_2, TAU};
use tugcad_model::ops::{Depth, HolePlan};

impl Build for HolePlan {
    fn build(
        &self,
        id: &Id,
        inputs: &[Arc<Body>],
        context: &BuildContext<'_>,
    ) -> BuildResult<Body> {
        let corners = self.corners(match self.depth {
            Depth::Blind(depth) => depth,
            Depth::Through(_) => {
                self.places.iter().try_fold(self.below_head(), |depth, (_, place)| {
                    past(&inputs[0], place).map(|[ahead, _]| depth.max(ahead))
                })?
            }
        })?;
        let point = |corner: usize| {
            let (_, at) = corners[corner % corners.len()];
            Point3::new(at.x, 0.0, at.y)
        };
        let lines: Vec<_> = (0..corners.len())
            .map(|at| Curve::Line { from: point(at), to: point(at + 1) })
            .collect();
        let section = occt::face(&Isometry3::rotation(Vector3::x() * FRAC_PI_2), &lines)?;
        let drill =
            section.then(&occt::revolve(&section.shape, &Point3::origin(), &Vector3::z(), TAU)?);
        let holes = self.places.iter().map(|(center, place)| {
            Body::from_rule(drill.shape.moved(place), &[], id, |entity, _| {
                // Of the two lines at a corner, the one that starts there.
                let origin =
                    drill.origins(item(entity)).iter().find(|origin| origin.item.index == 0)?;
                let is_seam = entity.kind == Kind::Edge
                    && origin.item.kind == occt::Kind::Edge
                    && origin.relation != Relation::Generated;
                let tag = if is_seam { Tag::REVOLVED } else { Tag::DRILLED };
                Some(tag.on(entity.kind).label([center.into(), corners[origin.input].0.into()], id))
            })
        });
        united(&holes.collect::<Vec<_>>(), id, context)
    }
}
