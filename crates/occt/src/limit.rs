//! Prisms that end on a face.

use crate::error::{Error, Result, failed, require, require_size};
use crate::{Item, Kind, Origin, Relation, Shape, ShapeWithHistory, ffi, prism};
use nalgebra::{Point3, Vector3};

/// Where a line meets a face.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    /// The face's number.
    pub face: usize,
    /// How far along the line; negative behind its origin.
    pub distance: f64,
}

impl Shape {
    /// Every meeting of an endless line with a face, in order along it.
    pub fn hits(&self, origin: &Point3<f64>, direction: &Vector3<f64>) -> Result<Vec<Hit>> {
        require_size("length of the direction", direction.norm())?;
        let hits = ffi::hits(self.raw(), origin.into(), direction.into())
            .map_err(failed("following a line"))?;
        let mut hits: Vec<_> =
            hits.iter().map(|hit| Hit { face: hit.face, distance: hit.distance }).collect();
        hits.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        Ok(hits)
    }
}

/// Sweeps `profile` along `direction` until it meets the face `limit`, or that face's whole surface
/// where the face itself is too small. The history is that of [`prism`].
pub fn prism_until(
    profile: &Shape,
    direction: &Vector3<f64>,
    limit: &Shape,
) -> Result<ShapeWithHistory> {
    require(limit.count(Kind::Face) == 1, || "the limit must be one face".into())?;
    let boxes = profile.bounds().zip(limit.bounds());
    let both = boxes
        .map(|(a, b)| a.union(&b))
        .ok_or_else(|| Error::Argument("the profile is empty".into()))?;
    // A steep plane can be much farther from the profile's edge than the face on it is.
    let reach = 20.0 * both.diagonal();
    let long = prism(profile, &(direction.normalize() * reach))?;
    if let Some(made) = cut_short(&long, limit)? {
        return Ok(made);
    }
    let surface = ffi::whole_surface(
        limit.raw(),
        Item::face(0).into(),
        2.0 * (reach + both.center().coords.norm()),
    );
    cut_short(&long, &Shape::new(surface.map_err(failed("extending the face"))?))?
        .ok_or_else(|| Error::Argument("the face is not ahead of the whole profile".into()))
}

/// The pieces of `long` that start at its profile, when `tool` parts them all from its far end.
fn cut_short(long: &ShapeWithHistory, tool: &Shape) -> Result<Option<ShapeWithHistory>> {
    let split = ShapeWithHistory::new(
        ffi::split(long.shape.raw(), tool.raw()).map_err(failed("the extrusion"))?,
    );
    let has_cap = |solid: &Shape, cap: Relation| {
        let piece = long.then(&only_first_input(&split.then(&split.shape.part(solid))));
        piece
            .shape
            .items(Kind::Face)
            .any(|face| piece.origins(face).iter().any(|o| o.relation == cap))
    };
    let mut solids = split.shape.solids();
    solids.retain(|solid| has_cap(solid, Relation::First));
    if solids.iter().any(|solid| has_cap(solid, Relation::Last))
        || solids.len() != long.shape.solid_count()
    {
        return Ok(None);
    }
    let pieces = split.then(&split.shape.part(&Shape::compound(&solids).shape)).normalized();
    let made = long.then(&only_first_input(&pieces));
    Ok(Some(with_new_end(&made)))
}

fn only_first_input(made: &ShapeWithHistory) -> ShapeWithHistory {
    ShapeWithHistory::linked(
        made.shape.clone(),
        made.links().filter(|(_, origin)| origin.input == 0).collect(),
    )
}

/// What the tool made is the prism's last cap. Its edges and vertices are those that have the
/// dimension of their origin without being a cap's already.
fn with_new_end(made: &ShapeWithHistory) -> ShapeWithHistory {
    let ends = made.links().map(|(item, origin)| match origin.relation {
        Relation::Generated if item.kind == origin.item.kind => {
            (item, Origin { relation: Relation::Last, ..origin })
        }
        _ => (item, origin),
    });
    let caps = made.shape.items(Kind::Face).filter(|&face| made.origins(face).is_empty());
    let cap = Origin { input: 0, item: Item::face(0), relation: Relation::Last };
    ShapeWithHistory::linked(made.shape.clone(), ends.chain(caps.map(|face| (face, cap))).collect())
}
