//! Shells and offsets.
//!
//! OpenCASCADE's algorithm goes first. It keeps the input's topology, so its result is checked for
//! faces that have passed through each other, and where it fails the offset is [`rebuild`]t.

mod rebuild;
pub(crate) mod region;

use crate::boolean::cut_glued;
use crate::draft::passes_apex;
use crate::error::{Error, Result, SMALLEST, failed, require, require_size};
use crate::{
    FaceMesh, Item, Kind, Operation, Options, Origin, Relation, Shape, ShapeWithHistory, Surface,
    boolean, encloses, ffi, prism,
};
use nalgebra::Vector3;
use rebuild::{Rebuilt, offset_solid};
use region::Walls;
use std::slice::from_ref;

/// How offset faces meet where they have moved apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Join {
    /// A round face fills the gap.
    Round,
    /// They grow until they meet.
    Sharp,
}

/// The solid grown by `distance`, or shrunk when that is negative.
///
/// Each face is `Generated` from the face, edge or vertex that it is the offset of.
pub fn offset(shape: &Shape, distance: f64, join: Join) -> Result<ShapeWithHistory> {
    const OPERATION: &str = "the offset";
    require_size("thickness", distance.abs())?;
    let volume = shape.volume()?;
    let has_grown = |made: &ShapeWithHistory| {
        made.shape.volume().is_ok_and(|grown| (grown - volume) * distance > 0.0)
    };
    match same_topology(OPERATION, shape, &[], distance, join) {
        Ok(made) if has_grown(&made) => Ok(made),
        _ => Ok(offset_solid(OPERATION, shape, &[], distance, join)?.solid),
    }
}

/// A wall on all faces but `openings`, outside the solid or, for a negative `thickness`, inside.
///
/// The old faces are `Kept`, and so is each rim, from its opening. The rest is as in [`offset`].
/// Where an opening runs smoothly into a wall, the rim is square to it and comes from that edge.
pub fn shell(
    shape: &Shape,
    openings: &[usize],
    thickness: f64,
    join: Join,
) -> Result<ShapeWithHistory> {
    const OPERATION: &str = "the shell";
    require_size("thickness", thickness.abs())?;
    shape.require_faces(openings)?;
    if !openings.is_empty()
        && let Ok(made) = same_topology(OPERATION, shape, openings, thickness, join)
        && is_hollow(&made.shape, shape, thickness)?
    {
        return Ok(made.recover_kept(shape));
    }
    let (windows, fixed) = split_windows(shape, openings);
    let new = match fixed.is_empty() {
        true => Rebuilt { solid: offset(shape, thickness, join)?, is_fitted: false },
        false => offset_solid(OPERATION, shape, &fixed, thickness, join)?,
    };
    let old = ShapeWithHistory::unchanged(shape);
    let [outer, inner] = if thickness > 0.0 { [&new.solid, &old] } else { [&old, &new.solid] };
    let hollow = match new.is_fitted {
        true => cut_glued(&outer.shape, &inner.shape)?,
        false => boolean(Operation::Cut, &outer.shape, from_ref(&inner.shape), Options::default())?,
    };
    let mut hollow = hollow.through(&[outer, inner]);
    for window in windows {
        let tool = window_tool(shape, inner, window, thickness.abs())?;
        let options = Options { unify: true, ..Options::default() };
        let opened = boolean(Operation::Cut, &hollow.shape, from_ref(&tool.shape), options)?;
        hollow = opened.through(&[&hollow, &tool]);
    }
    if openings.is_empty() { Ok(hollow) } else { hollow.checked(OPERATION) }
}

/// OpenCASCADE may hand back the solid as it was, or hollow only a corner of it. A wall cannot
/// hold more than its thickness over its whole surface.
fn is_hollow(wall: &Shape, solid: &Shape, thickness: f64) -> Result<bool> {
    let volume = wall.volume()?;
    Ok((volume - solid.volume()?).abs() > 1e-9 * volume
        && volume <= thickness.abs() * wall.area()?)
}

/// The openings that run smoothly into a wall, and the others. Such a *window* has no surface for
/// the wall to end on, so it is walled over and then cut out.
fn split_windows(shape: &Shape, openings: &[usize]) -> (Vec<usize>, Vec<usize>) {
    let topology = shape.topology();
    let meets_wall =
        |edge| topology.faces_of_edge(edge).iter().any(|face| !openings.contains(face));
    openings.iter().partition(|&&face| {
        topology.edges_of_face(face).iter().any(|&edge| meets_wall(edge) && shape.is_smooth(edge))
    })
}

/// The piece of wall over a window. Its sides are `Generated` from the window's edges.
fn window_tool(
    shape: &Shape,
    hollow: &ShapeWithHistory,
    window: usize,
    thickness: f64,
) -> Result<ShapeWithHistory> {
    let Surface::Plane { frame } = shape.face_geometry(window) else {
        return Err(Error::Argument("a curved opening runs smoothly into a wall".into()));
    };
    let is_under = |&face: &usize| {
        hollow.origins(Item::face(face)).iter().any(|origin| origin.item == Item::face(window))
    };
    let under: Vec<_> = (0..hollow.shape.count(Kind::Face)).filter(is_under).collect();
    require(!under.is_empty(), || "its hollow does not reach an opening".into())?;
    let base = hollow.then(&hollow.shape.faces(&under));
    let tool = prism(&base.shape, &(frame * Vector3::z() * thickness))?;
    let sides = tool.with_origins(|origin| {
        (origin.relation == Relation::Generated && origin.item.kind == Kind::Edge).then_some(origin)
    });
    Ok(base.then(&sides))
}

/// OpenCASCADE's offset or, with openings, its shell.
fn same_topology(
    operation: &'static str,
    shape: &Shape,
    openings: &[usize],
    distance: f64,
    join: Join,
) -> Result<ShapeWithHistory> {
    let moves: Vec<_> =
        (0..shape.count(Kind::Face)).map(|face| !openings.contains(&face)).collect();
    let vanishes = |face: usize| moves[face] && is_used_up(&shape.face_geometry(face), distance);
    require(!(0..moves.len()).any(vanishes), || "a radius is used up".into())?;
    let built =
        ffi::offset(shape.raw(), &shape.require_faces(openings)?, distance, join == Join::Round);
    let made = ShapeWithHistory::new(built.map_err(failed(operation))?).checked(operation)?;
    let passes_apex = (0..made.shape.count(Kind::Face)).any(|face| passes_apex(&made.shape, face));
    if passes_apex || made.shape.has_welded_corner(shape) || made.pierces_wall() {
        return Err(Error::Invalid { operation });
    }
    let is_filled = distance > 0.0 || !openings.is_empty();
    require_clearance(&made, &Walls::new(shape, moves, distance)?, openings, distance, is_filled)?;
    Ok(made)
}

/// Whether moving a face out by `distance` shrinks its radius to nothing.
fn is_used_up(surface: &Surface, distance: f64) -> bool {
    match *surface {
        Surface::Cylinder { radius, convex, .. }
        | Surface::Sphere { radius, convex, .. }
        | Surface::Torus { tube_radius: radius, convex, .. } => {
            let growth = if convex { distance } else { -distance };
            radius + growth < SMALLEST
        }
        _ => false,
    }
}

/// Refuses a result in which an offset face is nearer than `distance` to an old face, since it has
/// then passed through another. `is_filled` says whether the result holds what lies between the old
/// faces and the new. Returns the result's meshes.
fn require_clearance(
    made: &ShapeWithHistory,
    walls: &Walls,
    fixed: &[usize],
    distance: f64,
    is_filled: bool,
) -> Result<Vec<FaceMesh>> {
    let meshes = made.shape.mesh(walls.tolerance)?;
    let is_offset = |origin: &Origin| {
        let Origin { item, relation, .. } = *origin;
        relation == Relation::Generated && item.kind == Kind::Face && !fixed.contains(&item.index)
    };
    let is_clear = |(face, mesh): (usize, &FaceMesh)| {
        !made.origins(Item::face(face)).iter().any(is_offset)
            || walls.clear_of(mesh, distance.abs())
    };
    let is_sound = encloses(&meshes)
        && meshes.iter().enumerate().all(is_clear)
        && walls.layer_is(is_filled, &meshes, distance);
    require(is_sound, || "its walls cut through each other".into()).map(|()| meshes)
}
