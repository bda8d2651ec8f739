//! Finds how far an extrusion or a hole goes when a solid decides.

use super::prelude::*;
use occt::{Item, Shape};
use tugcad_model::ops::Stop;

/// The face to stop on. The solid that it reads is the last of `inputs`.
pub(super) fn stop_face(
    stop: &Stop,
    inputs: &[Arc<Body>],
    start: &Point3<f64>,
    direction: &Vector3<f64>,
) -> BuildResult<Shape> {
    let (body, face) = match (stop, inputs.last()) {
        (Stop::Plane(frame), _) => {
            let near = frame.inverse_transform_point(start);
            let frame = frame * Isometry3::translation(near.x, near.y, 0.0);
            return Ok(occt::face(&frame, &[occt::Curve::Circle { frame, radius: 1.0 }])?.shape);
        }
        (Stop::Face { solid, face }, Some(body)) => (body, body.resolve(solid, face)?[0].index),
        (Stop::Met { solid, last }, Some(body)) => {
            let hits = body.shape.hits(start, direction)?;
            let mut ahead = hits.iter().filter(|hit| hit.distance > 1e-6);
            let hit = if *last { ahead.next_back() } else { ahead.next() };
            (body, hit.ok_or_else(|| format!("no face of `{solid}` lies ahead of it"))?.face)
        }
        (_, None) => return Err("it has no solid to stop on".into()),
    };
    Ok(body.shape.sub(Item::face(face)))
}

/// A distance from the xy plane of `frame` that is past all of `body`, along z and against it.
pub(super) fn past(body: &Body, frame: &Isometry3<f64>) -> BuildResult<[f64; 2]> {
    let [low, high] = body.extent().ok_or("the solid to go through is empty")?.heights(frame);
    // Whole millimetres keep the tool the same while the solid changes a little.
    Ok([high, -low].map(|reach| reach.max(0.0).ceil() + 1.0))
}
