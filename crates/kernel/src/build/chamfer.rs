//! Builds a chamfer.

use super::blend::{edges_of, in_some_order, label_ranked};
use super::prelude::*;
use occt::ChamferSize;
use tugcad_model::ops::ChamferPlan;

impl Build for ChamferPlan {
    fn build(&self, id: &Id, inputs: &[Arc<Body>], _: &BuildContext<'_>) -> BuildResult<Body> {
        let (input, distance) = (&inputs[0], self.distance);
        let faces = self.faces.iter().map(|name| input.resolve(&self.solid, name));
        let faces: Vec<Entity> = faces.collect::<Result<Vec<_>, _>>()?.concat();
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
        let listed = edges_of(input, &self.solid, &self.edges)?;
        let edges = listed.iter().copied().map(bevel);
        let made = in_some_order(input, &edges.collect::<BuildResult<Vec<_>>>()?, occt::chamfer)
            .map_err(|error| format!("a distance of {distance} does not fit: {error}"))?;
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
        Ok(label_ranked(&made, input, Tag::CHAMFER, id, rank))
    }
}
