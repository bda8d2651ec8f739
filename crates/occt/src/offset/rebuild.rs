//! Offsets that OpenCASCADE cannot make: where faces vanish, walls merge, or an edge fades out.

use super::region::{OffsetRegion, Walls};
use super::{Join, is_used_up, require_clearance};
use crate::cells::solid_between;
use crate::error::{Error, Result, failed, require};
use crate::mesh::query::{MeshQuery, triangles};
use crate::{Item, Kind, Origin, Relation, Shape, ShapeWithHistory, Surface, ffi, fillet};

/// How far each sheet is carried past its face, in each try, in wall thicknesses. A mitre of angle
/// a needs tan(a / 2), so these reach 143° and 171°; the first makes far fewer cells.
const MARGINS: [f64; 2] = [3.0, 13.0];

/// An offset solid. Each entity is `Generated` from the one that it stands off from.
pub(super) struct Rebuilt {
    pub(super) solid: ShapeWithHistory,
    /// Whether it has the input's topology, so that it touches the input only on the fixed faces.
    pub(super) is_fitted: bool,
}

/// The solid with all its faces but `fixed` moved out by `distance`.
pub(super) fn offset_solid(
    operation: &'static str,
    shape: &Shape,
    fixed: &[usize],
    distance: f64,
    join: Join,
) -> Result<Rebuilt> {
    let faces = 0..shape.count(Kind::Face);
    let moves: Vec<_> = faces.clone().map(|face| !fixed.contains(&face)).collect();
    let distances: Vec<_> = moves.iter().map(|&moves| if moves { distance } else { 0.0 }).collect();
    let walls = Walls::new(shape, moves, distance)?;
    let region = OffsetRegion::new(&walls, |_| distance);
    let verified = |made: ShapeWithHistory| {
        let made = generated(&made.checked(operation)?);
        let meshes = require_clearance(&made, &walls, fixed, distance, distance > 0.0)?;
        let is_whole = region.is_filled_by(&MeshQuery::new(meshes.iter().flat_map(triangles)));
        require(is_whole, || "a part of its hollow does not close".into()).map(|()| made)
    };
    let fitted = || {
        let made = ffi::fit_offset(shape.raw(), &distances).map_err(failed(operation))?;
        verified(ShapeWithHistory::new(made))
    };
    let from_cells = |margin: f64| {
        let smooth = lasting_smooth_edges(shape, &distances);
        let sheets = ffi::offset_sheets(shape.raw(), &distances, &smooth, margin * distance.abs());
        let sheets = ShapeWithHistory::new(sheets.map_err(failed(operation))?);
        let (all, fuzz) = (std::slice::from_ref(&sheets.shape), ffi::tolerance(shape.raw()));
        let solid = solid_between(operation, all, fuzz, walls.tolerance, |at| region.contains(at))?;
        verified(sheets.then(&solid).recover_kept(shape))
    };
    let is_free_form = |face| matches!(shape.face_geometry(face), Surface::Spline | Surface::Other);
    let fitted = faces.into_iter().any(is_free_form).then(fitted).and_then(Result::ok);
    let is_fitted = fitted.is_some();
    let mut solid = match fitted {
        Some(solid) => solid,
        None => from_cells(MARGINS[0]).or_else(|_| from_cells(MARGINS[1]))?,
    };
    if join == Join::Round {
        let is_mitre = |edge: &Item| {
            let faces = solid.shape.topology().faces_of_edge(edge.index).iter();
            let mut sources = faces.flat_map(|&face| solid.origins(Item::face(face)));
            sources.all(|source| !fixed.contains(&source.item.index))
                && !solid.shape.is_smooth(edge.index)
                && solid.shape.point_on(*edge).is_ok_and(|middle| region.is_on_mitre(&middle))
        };
        let mitres = solid.shape.items(Kind::Edge).filter(is_mitre);
        let mitres: Vec<_> = mitres.map(|edge| (edge.index, distance.abs())).collect();
        if !mitres.is_empty() {
            let cause = "its corners cannot be rounded; try it without `round`".to_owned();
            let rounded = fillet(&solid.shape, &mitres);
            solid = solid.then(&rounded.map_err(|_| Error::Failed { operation, cause })?);
        }
    }
    Ok(Rebuilt { solid, is_fitted })
}

/// For each edge, whether its faces meet smoothly, and still do after they have moved.
fn lasting_smooth_edges(shape: &Shape, distances: &[f64]) -> Vec<bool> {
    let lasts = |edge: usize| {
        let faces = shape.topology().faces_of_edge(edge);
        faces.iter().all(|&face| {
            distances[face] == distances[faces[0]]
                && !is_used_up(&shape.face_geometry(face), distances[face])
        })
    };
    (0..shape.count(Kind::Edge)).map(|edge| lasts(edge) && shape.is_smooth(edge)).collect()
}

fn generated(made: &ShapeWithHistory) -> ShapeWithHistory {
    made.with_origins(|origin| Some(Origin { relation: Relation::Generated, ..origin }))
}
