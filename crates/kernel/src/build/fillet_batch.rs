//! Builds several fillet steps in one go, where none touches another.

use super::body::by_faces_around;
use super::prelude::*;
use rustc_hash::FxHashMap;
use tugcad_model::ops::FilletPlan;

/// What the steps give one after another. None unless they name edges of `input` alone, have a
/// closed form, and leave faces that share no vertex with those of another step.
pub(crate) fn fillets_at_once(input: &Body, steps: &[(&Id, &FilletPlan)]) -> Option<Body> {
    let (mut edges, mut step_of_edge) = (Vec::new(), FxHashMap::default());
    for &(id, plan) in steps {
        for name in &plan.edges {
            let [edge] = input.resolve(&plan.solid, name).ok()?[..] else { return None };
            let is_plain = name.is_bare() && edge.kind == Kind::Edge && plan.radii.is_empty();
            if !is_plain || step_of_edge.insert(edge.index, id).is_some() {
                return None;
            }
            edges.push((edge.index, plan.radius));
        }
    }
    let made = occt::closed_form_fillet(&input.shape, &edges)?;
    let new = made.shape.items(occt::Kind::Face).filter(|&face| made.kept(face).next().is_none());
    let sources = new.map(|face| Some((face.index, made.origins(face).first()?.item)));
    let sources: Vec<_> = sources.collect::<Option<_>>()?;
    let step_of_face =
        sources.iter().map(|&(face, edge)| Some((face, *step_of_edge.get(&edge.index)?)));
    let step_of_face: FxHashMap<_, _> = step_of_face.collect::<Option<_>>()?;

    let (topology, mut are_apart) = (made.shape.topology(), true);
    let body = Body::labelled(&made, &[input], steps[0].0, |entity, so_far| {
        let faces = topology.faces_at(item(entity));
        let mut makers = faces.iter().filter_map(|face| step_of_face.get(face));
        let step = makers.next()?;
        are_apart &= makers.all(|other| other == step);
        Some(match entity.kind {
            Kind::Face => {
                let edge = made.origins(item(entity)).first()?.item;
                Tag::FILLET.label([input.label_of(edge).into()], step)
            }
            _ => by_faces_around(topology, so_far, entity, step),
        })
    });
    let blends = super::blend_records::records(&body, input, Tag::FILLET, &sources, |_| 0);
    are_apart.then(|| body.with_blends(blends))
}
