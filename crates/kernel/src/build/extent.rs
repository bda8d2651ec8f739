//! Finds how far an extrusion or a hole goes when a solid decides.

use super::prelude::*;
use occt::Shape;
use tugcad_model::ops::Stop;

/// What an extrusion ends on.
pub(super) struct Limit {
    pub(super) solid: Shape,
    /// None for whichever faces come next.
    pub(super) face: Option<usize>,
}

/// Finds a stop. The solid that it reads is the last of `inputs`.
pub(super) fn limit_of(
    stop: &Stop,
    inputs: &[Arc<Body>],
    start: &Point3<f64>,
    direction: &Vector3<f64>,
) -> BuildResult<Limit> {
    let (body, face) = match (stop, inputs.last()) {
        (Stop::Plane(frame), _) => {
            let near = frame.inverse_transform_point(start);
            let frame = frame * Isometry3::translation(near.x, near.y, 0.0);
            let disc = occt::face(&frame, &[occt::Curve::Circle { frame, radius: 1.0 }])?;
            return Ok(Limit { solid: disc.shape, face: Some(0) });
        }
        (Stop::Face { solid, face }, Some(body)) => {
            (body, Some(body.resolve(solid, face)?[0].index))
        }
        (Stop::Met { last, .. }, Some(body)) => {
            let hits = body.shape.hits(start, direction)?;
            let mut ahead = hits.iter().filter(|hit| hit.distance > 1e-6);
            // The middle of a hollow profile can look through a hole.
            (body, if *last { ahead.next_back() } else { ahead.next() }.map(|hit| hit.face))
        }
        (Stop::Next { .. }, Some(body)) => (body, None),
        (_, None) => return Err("it has no solid to stop on".into()),
    };
    Ok(Limit { solid: body.shape.clone(), face })
}

/// A distance from the xy plane of `frame` that is past all of `body`, along z and against it.
pub(super) fn past(body: &Body, frame: &Isometry3<f64>) -> BuildResult<[f64; 2]> {
    let [low, high] = body.extent().ok_or("the solid to go through is empty")?.heights(frame);
    // Whole millimetres keep the tool the same while the solid changes a little.
    Ok([high, -low].map(|reach| reach.max(0.0).ceil() + 1.0))
}
