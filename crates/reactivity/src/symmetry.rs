//! Whether a solid is its own mirror image along a direction.

use nalgebra::Vector3;
use tugcad_model::{Entity, Solid};

/// Centres and areas come from meshes, and are good to about these shares of the part and the face.
const CENTER_TOLERANCE: f64 = 1e-3;
const AREA_TOLERANCE: f64 = 0.03;

/// The height along a unit vector of the plane that mirrors each face onto one like it, if any does.
pub(crate) fn mirror_height(solid: &Solid, along: &Vector3<f64>) -> Option<f64> {
    let measures = (0..solid.faces.len()).map(|face| solid.measure(Entity::face(face)));
    let mut faces: Vec<_> = measures.map(|it| (along.dot(&it.center.coords), it.size)).collect();
    faces.sort_by(|a, b| a.0.total_cmp(&b.0));
    let middle = (faces.first()?.0 + faces.last()?.0) / 2.0;
    let tolerance = CENTER_TOLERANCE * solid.bounds.diagonal();
    let has_image = |&(height, area): &(f64, f64)| {
        let image = 2.0 * middle - height;
        let from = faces.partition_point(|face| face.0 < image - tolerance);
        let mut level = faces[from..].iter().take_while(|face| face.0 < image + tolerance);
        level.any(|face| (face.1 - area).abs() < AREA_TOLERANCE * area)
    };
    faces.iter().all(has_image).then_some(middle)
}

/// Whether no face's centre lies beyond a height along a unit vector.
pub(crate) fn is_outermost(solid: &Solid, along: &Vector3<f64>, height: f64) -> bool {
    let limit = height + CENTER_TOLERANCE * solid.bounds.diagonal();
    (0..solid.faces.len())
        .all(|face| along.dot(&solid.measure(Entity::face(face)).center.coords) < limit)
}
