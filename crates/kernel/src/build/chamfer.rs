//! Builds a chamfer.

use super::blend::{edges_of, in_some_order, label_ranked};
use super::prelude::*;
use occt::ChamferSize;
use tugcad_model::ops::ChamferPlan;

impl Build for ChamferPlan {
    fn build(
        &self,
        id: &Id,
        inputs: &[Arc<Body>],
        context: &BuildContext<'_>,
    ) -> BuildResult<Body> {
        let (input, distance) = (&inputs[0], self.distance);
        let faces = self.faces.iter().map(|name| input.resolve(&self.solid, name));
        let mut faces: Vec<Entity> = faces.collect::<Result<Vec<_>, _>>()?.concat();
        let listed = edges_of(input, &self.solid, &self.edges, context)?;
        let stand_ins: Vec<_> =
            listed.iter().filter_map(|&edge| stand_in(input, edge, &faces)).collect();
        faces.extend(stand_ins);
        let bevel = |edge: usize| {
            let sides = input.shape.topology().faces_of_edge(edge);
            let first =
                faces.iter().find(|face| face.kind == Kind::Face && sides.contains(&face.index));
            let face = first.map(|face| face.index).ok_or_else(|| {
                let edge = input.label(Entity::edge(edge));
                format!("none of its `faces` touches {edge}, to measure the first distance along")
            });
            Ok(match (self.other, self.angle) {
                (Some(other), _) => {
                    (edge, ChamferSize::TwoDistances { face: face?, distance, other })
                }
                (_, Some(angle)) => {
                    (edge, ChamferSize::DistanceAngle { face: face?, distance, angle })
                }
                _ => (edge, ChamferSize::Equal { distance }),
            })
        };
        let edges = listed.iter().copied().map(bevel).collect::<BuildResult<Vec<_>>>()?;
        // An edge that only continues a listed one shares its first face with it, or else its second.
        let topology = input.shape.topology();
        let rank = |side: usize| match faces.iter().position(|&face| face == Entity::face(side)) {
            Some(place) => place,
            None => {
                faces.len()
                    + usize::from(
                        listed.iter().any(|&edge| topology.faces_of_edge(edge).contains(&side)),
                    )
            }
        };
        let sides: Vec<_> = faces.iter().map(|face| face.index).collect();
        let what = (id, &listed, sides, distance, self.other, self.angle);
        context.recalled(&what, &[input], || {
            let quick = context.shortcuts.then(|| occt::closed_form_chamfer(&input.shape, &edges));
            let made = quick
                .flatten()
                .map_or_else(|| in_some_order(input, &edges, occt::chamfer), Ok)
                .map_err(|error| format!("a distance of {distance} does not fit: {error}"))?;
            let body = label_ranked(&made, input, Tag::CHAMFER, id, rank);
            Ok((occt::Precedent::of_blend(input.shape.clone(), made), body))
        })
    }
}

/// For an edge that has left all of `faces`, its side that faces the same way as one of them.
fn stand_in(body: &Body, edge: usize, faces: &[Entity]) -> Option<Entity> {
    let sides = body.shape.topology().faces_of_edge(edge).iter().map(|&side| Entity::face(side));
    if sides.clone().any(|side| faces.contains(&side)) {
        return None;
    }
    let normal = |face: &Entity| match body.shape.face_geometry(face.index) {
        tugcad_model::Surface::Plane { frame } => Some(frame * Vector3::z()),
        _ => None,
    };
    let mut named = faces.iter().filter(|face| face.kind == Kind::Face).filter_map(normal);
    named.find_map(|way| {
        sides.clone().find(|side| normal(side).is_some_and(|it| it.dot(&way) > 0.999))
    })
}
