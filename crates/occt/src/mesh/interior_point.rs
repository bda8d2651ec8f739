//! A point well inside a face.

use super::{Boundary, Tolerance};
use crate::Shape;
use crate::error::{Error, Result};
use nalgebra::{Point2, Point3, Vector2, Vector3};

/// Where the rows that are searched lie, as shares of the face's height. The middle wins ties.
const ROWS: [f64; 7] = [0.5, 0.37, 0.63, 0.23, 0.77, 0.09, 0.91];

impl Shape {
    /// The point and its normal.
    pub(crate) fn interior_point(&self, face: usize) -> Result<(Point3<f64>, Vector3<f64>)> {
        let mut tolerance = Tolerance { distance: 1e6, angle: 0.4 };
        let mut best = None;
        // A thin curved face needs finer polylines, or their chords would miss it.
        for _ in 0..4 {
            let edges = self.topology().edges_of_face(face).iter();
            let polylines = edges
                .map(|&edge| self.edge_polyline(edge, tolerance))
                .collect::<Result<Vec<_>>>()?;
            let curved = polylines.iter().filter(|line| line.points.len() > 2);
            let bends = curved.flat_map(|line| line.points.windows(3));
            let sag = bends
                .map(|p| (nalgebra::center(&p[0], &p[2]) - p[1]).norm() / 4.0)
                .fold(0.0, f64::max);
            let sag = sag.min(tolerance.distance);
            let boundary = Boundary::of(self, face, &polylines.iter().collect::<Vec<_>>())?;
            if let Some((uv, clearance)) = clearest(&boundary)? {
                best = boundary.sample([uv].into_iter())?.pop();
                if clearance > 2.0 * sag {
                    break;
                }
            }
            tolerance.distance = (sag / 16.0).max(1e-6);
        }
        best.ok_or(Error::Failed {
            operation: "measuring a face",
            cause: "it has no inside".into(),
        })
    }
}

/// Of a few points, one that is far from the boundary, and roughly how far in millimetres.
fn clearest(boundary: &Boundary) -> Result<Option<(Point2<f64>, f64)>> {
    let (middle, step) = (boundary.low + boundary.span / 2.0, boundary.span / 64.0);
    let probes = [middle, middle + Vector2::x() * step.x, middle + Vector2::y() * step.y];
    let at = boundary.sample(probes.into_iter())?;
    let scale =
        Vector2::new((at[1].0 - at[0].0).norm() / step.x, (at[2].0 - at[0].0).norm() / step.y);
    let clearance = |spot: &Point2<f64>| {
        let squares = boundary.lines().map(|[a, b]| {
            let (x, y) = ((spot.x - a.x) * scale.x, (spot.y - a.y) * scale.y);
            let (dx, dy) = ((b.x - a.x) * scale.x, (b.y - a.y) * scale.y);
            let along =
                ((x * dx + y * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            (x - along * dx).powi(2) + (y - along * dy).powi(2)
        });
        squares.fold(f64::MAX, f64::min).sqrt()
    };
    let mut best: Option<(Point2<f64>, f64)> = None;
    for share in ROWS {
        let v = boundary.low.y + boundary.span.y * share;
        let stretches = boundary.spans_inside(v).into_iter();
        let wider =
            |a: [f64; 2], b: [f64; 2]| if b[1] - b[0] > 1.001 * (a[1] - a[0]) { b } else { a };
        let Some([from, to]) = stretches.reduce(wider) else { continue };
        for along in [0.5, 0.25] {
            let spot = Point2::new(from + (to - from) * along, v);
            let clear = clearance(&spot);
            if best.is_none_or(|(_, so_far)| clear > 1.5 * so_far) {
                best = Some((spot, clear));
            }
        }
        // No point can be much clearer than this one.
        if best.is_some_and(|(_, clear)| 3.0 * clear > boundary.span.component_mul(&scale).min()) {
            break;
        }
    }
    Ok(best)
}
