//! Prisms that end on a face.

use crate::error::{Error, Result, SMALLEST, failed, require_size};
use crate::{Item, Kind, Origin, Relation, Shape, ShapeWithHistory, Surface, cells, ffi, prism};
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

/// Sweeps `profile` along `direction` until it meets the face `limit` of `solid`. Where that is too
/// small, a curved face goes on into the faces that continue it smoothly; failing that, its whole
/// surface serves. A plane that goes through the profile leaves a wedge. The history is that of [`prism`].
pub fn prism_until(
    profile: &Shape,
    direction: &Vector3<f64>,
    solid: &Shape,
    limit: usize,
) -> Result<ShapeWithHistory> {
    let slot = solid.require_item(Item::face(limit))?;
    let face = solid.sub(Item::face(limit));
    let (long, reach) = long_prism(profile, direction, &face)?;
    if let Some(made) = cut_short(&long, &face, false)? {
        return Ok(made);
    }
    let chain = smooth_chain(solid, limit, direction);
    if chain.len() > 1
        && let Some(made) = cut_short(&long, &solid.faces(&chain).shape, false)?
    {
        return Ok(made);
    }
    let surface = ffi::whole_surface(solid.raw(), slot, 2.0 * reach);
    let crosses = lies_across(profile, &solid.face_geometry(limit));
    cut_short(&long, &Shape::new(surface.map_err(failed("extending the face"))?), crosses)?
        .ok_or_else(|| Error::Argument("the face is not ahead of the whole profile".into()))
}

/// Sweeps `profile` along `direction` until the faces of `solid` have closed it off, however many
/// that takes. The history is that of [`prism`].
pub fn prism_to_next(
    profile: &Shape,
    direction: &Vector3<f64>,
    solid: &Shape,
) -> Result<ShapeWithHistory> {
    let faces: Vec<_> = (0..solid.count(Kind::Face)).collect();
    cut_short(&long_prism(profile, direction, solid)?.0, &solid.faces(&faces).shape, false)?
        .ok_or_else(|| Error::Argument("a part of the profile passes beside the solid".into()))
}

/// A prism that goes well past `target`, and how far from the origin it reaches.
fn long_prism(
    profile: &Shape,
    direction: &Vector3<f64>,
    target: &Shape,
) -> Result<(ShapeWithHistory, f64)> {
    let both = profile.bounds().zip(target.bounds()).map(|(a, b)| a.union(&b));
    let both = both.ok_or_else(|| Error::Argument("the profile is empty".into()))?;
    // A steep plane can be much farther from the profile's edge than the face on it is.
    let length = 20.0 * both.diagonal();
    Ok((prism(profile, &(direction.normalize() * length))?, length + both.center().coords.norm()))
}

/// A curved face with the faces that continue it smoothly, as far as they face the same way along
/// `direction`. A flat face stands alone.
fn smooth_chain(solid: &Shape, face: usize, direction: &Vector3<f64>) -> Vec<usize> {
    let mut chain = vec![face];
    if matches!(solid.face_geometry(face), Surface::Plane { .. }) {
        return chain;
    }
    let facing = |face| solid.interior_point(face).map_or(0.0, |(_, normal)| normal.dot(direction));
    let (topology, side) = (solid.topology(), facing(face));
    let mut open = vec![face];
    while let Some(face) = open.pop() {
        for &edge in topology.edges_of_face(face).iter().filter(|&&edge| solid.is_smooth(edge)) {
            for &next in topology.faces_of_edge(edge) {
                if !chain.contains(&next) && facing(next) * side > -1e-9 {
                    chain.push(next);
                    open.push(next);
                }
            }
        }
    }
    chain
}

/// Whether a surface is a plane that has some of a profile on each side.
fn lies_across(profile: &Shape, surface: &Surface) -> bool {
    let Surface::Plane { frame } = surface else { return false };
    let bounds = profile.moved(&frame.inverse()).tight_bounds();
    bounds.is_some_and(|it| it.min.z < -SMALLEST && it.max.z > SMALLEST)
}

/// The pieces of `long` that start at its profile, when `tool` parts them all from its far end. With
/// `in_part`, those that it does not part are left out.
fn cut_short(
    long: &ShapeWithHistory,
    tool: &Shape,
    in_part: bool,
) -> Result<Option<ShapeWithHistory>> {
    const OPERATION: &str = "the extrusion";
    let split = ffi::split(long.shape.raw(), tool.raw()).map_err(failed(OPERATION))?;
    let split = ShapeWithHistory::new(split);
    let has_cap = |solid: &Shape, cap: Relation| {
        let piece = long.then(&only_first_input(&split.then(&split.shape.part(solid))));
        let mut origins = piece.shape.items(Kind::Face).flat_map(|face| piece.origins(face));
        origins.any(|origin| origin.relation == cap)
    };
    let mut solids = split.shape.solids();
    solids.retain(|solid| {
        has_cap(solid, Relation::First) && !(in_part && has_cap(solid, Relation::Last))
    });
    if solids.is_empty() || solids.iter().any(|solid| has_cap(solid, Relation::Last)) {
        return Ok(None);
    }
    let mut pieces = split.then(&split.shape.part(&Shape::compound(&solids).shape)).normalized();
    // A profile that starts partly inside the solid gives a piece in it and a piece outside.
    if solids.len() > long.shape.solid_count() {
        pieces = pieces.then(&cells::join(OPERATION, &pieces.shape, &vec![true; solids.len()])?);
    }
    Ok(Some(with_new_end(&long.then(&only_first_input(&pieces)))))
}

fn only_first_input(made: &ShapeWithHistory) -> ShapeWithHistory {
    made.with_origins(|origin| (origin.input == 0).then_some(origin))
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
