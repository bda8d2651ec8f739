//! Which face, edge or vertex a ray means.

use nalgebra::{Point3, Vector3};
use tugcad_model::{EdgeCurve, Entity, Kind, Part, nearest_on};
use tugcad_reactivity::{Hit, Ray};

use super::section::encloses;
use super::{Pick, PickScene, Picked};
use crate::aim::Aim;

/// A face that is fewer pick tolerances wide than this is a thin wall.
const THIN: f64 = 4.0;
/// The share of a thin wall's width, on each side, that still means the edge.
const EDGE_SHARE: f64 = 0.2;

/// The centres of a part's round edges, in the world.
pub(crate) fn centers(part: &Part) -> impl Iterator<Item = (Entity, Point3<f64>)> {
    part.solid.edges.iter().enumerate().filter_map(|(index, edge)| match edge.curve {
        EdgeCurve::Circle { frame, .. } => {
            Some((Entity::edge(index), part.placement * (frame * Point3::origin())))
        }
        _ => None,
    })
}

impl PickScene {
    pub(super) fn pick_solid(&self, aim: &Aim) -> Option<Pick> {
        let is_cut_away =
            |spot: &Point3<f64>| self.section.is_some_and(|section| section.hides(spot));
        let pick = |hit: Hit| {
            let thing = Picked::entity(self.snapshot.part(&hit.part)?, hit.entity);
            Some(Pick { thing, spot: hit.spot, aim: Some(*aim) })
                .filter(|pick| !is_cut_away(&pick.spot))
        };
        let touched = aim
            .wand
            .and_then(|wand| self.picker.borrow_mut().near(&self.snapshot, aim.origin, wand.reach));
        if let Some(touched) = touched.and_then(pick) {
            return Some(touched);
        }
        let entry = self.section.and_then(|section| section.entry(aim));
        if let Some(spot) = entry.filter(|spot| self.is_on_cut(spot)) {
            return Some(Pick { thing: Picked::Section, spot, aim: Some(*aim) });
        }
        let origin = entry.unwrap_or(aim.origin);
        let cast =
            |share: f64| {
                let (radius, spread) = (share * aim.tolerance_at(&origin), share * aim.spread);
                pick(self.picker.borrow_mut().ray(
                    &self.snapshot,
                    &Ray { origin, direction: *aim.direction, radius, spread },
                )?)
            };
        // A wide cone takes in corners on the far side of a thin wall, which the user cannot see.
        let faces_away =
            |face: &Pick| face.normal().is_some_and(|normal| normal.dot(&aim.direction) > 1e-6);
        let found = [1.0, 0.5, 0.25, 0.01]
            .into_iter()
            .map_while(cast)
            .find(|pick| !pick.faces().iter().all(faces_away))?;
        let is_face =
            |pick: &Pick| pick.entity().is_some_and(|(_, entity)| entity.kind == Kind::Face);
        if is_face(&found) {
            return Some(found);
        }
        cast(0.01).filter(|face| is_face(face) && is_amid_thin_wall(face)).or(Some(found))
    }

    /// Whether a spot of the section plane is inside a part.
    fn is_on_cut(&self, spot: &Point3<f64>) -> bool {
        let Some(section) = self.section else { return false };
        let at = section.frame.inverse_transform_point(spot).xy();
        let mut parts = self.snapshot.parts.iter().filter(|part| !part.hidden);
        parts.any(|part| {
            encloses(
                &section.slice(&part.placement, part.solid.faces.iter().map(|face| &face.mesh)),
                at,
            )
        })
    }

    /// The round rim of a flat face whose centre a ray passes, though there be a hole there.
    pub fn rim_around(&self, pick: &Pick) -> Option<Pick> {
        let aim = pick.aim?;
        let depth = if pick.is_nothing() {
            f64::INFINITY
        } else {
            aim.depth_of(&pick.spot) + aim.tolerance_at(&pick.spot)
        };
        let parts = self.snapshot.parts.iter().filter(|part| !part.hidden);
        let rims = parts.flat_map(|part| centers(part).map(move |(edge, at)| (part, edge, at)));
        let near = rims.filter(|(.., at)| aim.miss(at) <= aim.snap && aim.depth_of(at) <= depth);
        let faces_hand = |face: &Pick| {
            face.normal().is_some_and(|normal: Vector3<f64>| normal.dot(&aim.direction) < 0.0)
        };
        let near = near.map(|(part, edge, spot)| Pick {
            thing: Picked::entity(part, edge),
            spot,
            aim: Some(aim),
        });
        near.filter(|rim| rim.faces().iter().any(faces_hand))
            .min_by(|a, b| aim.depth_of(&a.spot).total_cmp(&aim.depth_of(&b.spot)))
    }
}

/// Whether a spot of a face is well between two of its edges that are close together.
fn is_amid_thin_wall(face: &Pick) -> bool {
    let Some((part, entity)) = face.entity() else { return false };
    let (spot, topology) =
        (part.placement.inverse_transform_point(&face.spot), &part.solid.topology);
    let edges =
        topology.edges_of_face(entity.index).iter().filter(|&&edge| topology.is_border(edge));
    let ways: Vec<_> = edges
        .filter_map(|&edge| {
            Some(nearest_on(&part.solid.edges[edge].polyline.points, &spot)?.1 - spot)
        })
        .collect();
    let Some(near) = ways.iter().min_by(|a, b| a.norm().total_cmp(&b.norm())) else { return false };
    let opposite = ways.iter().filter(|way| way.dot(near) < -0.7 * way.norm() * near.norm());
    opposite
        .map(|way| way.norm() + near.norm())
        .any(|width| width < THIN * face.tolerance() && near.norm() > EDGE_SHARE * width)
}
