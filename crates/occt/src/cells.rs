//! A solid from oversize sheets: they divide space into cells, and a test says which belong.
//!
//! Nothing here follows the topology of an earlier solid, so faces may vanish and walls may merge.

use crate::error::{Result, failed};
use crate::mesh::query::{MeshQuery, Triangle, area_vector, centroid, triangles};
use crate::{Shape, ShapeWithHistory, Tolerance, ffi, unify};
use nalgebra::Point3;

/// The union of the cells whose deepest point `belongs`. Each sheet is an input, and only faces
/// have origins. `tolerance` is that of the meshes in which the points are found.
pub(crate) fn solid_between(
    operation: &'static str,
    sheets: &[Shape],
    fuzz: f64,
    tolerance: Tolerance,
    belongs: impl Fn(&Point3<f64>) -> bool,
) -> Result<ShapeWithHistory> {
    let cells = ffi::make_cells(&Shape::handles(sheets), fuzz).map_err(failed(operation))?;
    let cells = ShapeWithHistory::new(cells);
    let meshes = cells.shape.mesh(tolerance)?;
    let mut boundaries = vec![Vec::new(); cells.shape.solid_count()];
    for &[cell, face, is_reversed] in ffi::cell_faces(cells.shape.raw()).as_chunks().0 {
        let outward = |[a, b, c]: Triangle| if is_reversed == 1 { [a, c, b] } else { [a, b, c] };
        boundaries[cell as usize].extend(triangles(&meshes[face as usize]).map(outward));
    }
    let keeps = |boundary| deepest_point(boundary).is_some_and(|point| belongs(&point));
    let keep: Vec<_> = boundaries.into_iter().map(keeps).collect();
    Ok(cells.then(&join(operation, &cells.shape, &keep)?))
}

/// The union of some solids that share their faces, with no face left in needless pieces.
pub(crate) fn join(
    operation: &'static str,
    cells: &Shape,
    keep: &[bool],
) -> Result<ShapeWithHistory> {
    let joined = ffi::join_cells(cells.raw(), keep).map_err(failed(operation))?;
    Ok(unify::everywhere(ShapeWithHistory::new(joined)))
}

/// Of the chords that start square to the largest triangles, the midpoint furthest from them all.
fn deepest_point(mut boundary: Vec<Triangle>) -> Option<Point3<f64>> {
    const CHORDS: usize = 12;
    /// Keeps a chord from ending on the triangle that it starts from. Millimetres.
    const START: f64 = 1e-6;
    boundary.sort_by_cached_key(|triangle| !area_vector(triangle).norm().to_bits());
    let mesh = MeshQuery::new(boundary.iter().copied());
    let middles = boundary.iter().take(CHORDS).filter_map(|triangle| {
        let inward = -area_vector(triangle).try_normalize(0.0)?;
        let start = centroid(triangle) + inward * START;
        Some(start + inward * mesh.cast(&start, &inward)? / 2.0)
    });
    middles.max_by_key(|middle| mesh.distance(middle).to_bits())
}
