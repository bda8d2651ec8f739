//! Overlaps and gaps between pairs of parts.

use crate::evaluate::{Cancelled, Evaluation, Monitor, Work};
use tugcad_model::{Outcome, PartPair, Proximity};
use tugcad_occt::{self as occt, Kind, Shape, Tolerance};
use xxhash_rust::xxh3::xxh3_128;

/// Faces that touch within their tolerances leave slivers. An overlap counts if its mean thickness,
/// 2·volume/area, is above this many millimetres.
const MIN_THICKNESS: f64 = 1e-6;

/// Each pair is a piece of work of its own, so one that crashes or hangs spoils only its own result.
pub(super) fn compare(
    evaluation: &Evaluation,
    pairs: &[PartPair],
    monitor: &Monitor<'_>,
) -> Result<Vec<Result<Proximity, String>>, Cancelled> {
    let compare = |pair: &PartPair| {
        let part = |at: usize| evaluation.snapshot.parts.get(at).zip(evaluation.shapes.get(at));
        let [Some((a, first)), Some((b, second))] = pair.parts.map(part) else {
            return Ok(Err("there is no such part".to_owned()));
        };
        let relative = a.placement.inv_mul(&b.placement);
        let key = xxh3_128(format!("{:?}", (a.solid.id, b.solid.id, relative)).as_bytes());
        let work = || {
            Ok(proximity(pair, first, &second.moved(&relative), monitor)
                .map_err(|error| error.to_string())?)
        };
        let found: Outcome<_> = monitor.run(Work::Step(key), work)?;
        Ok(found.map_err(|fault| fault.message))
    };
    pairs.iter().map(compare).collect()
}

fn proximity(
    pair: &PartPair,
    a: &Shape,
    b: &Shape,
    monitor: &Monitor<'_>,
) -> occt::Result<Proximity> {
    if pair.may_overlap && a.solid_count() > 0 && b.solid_count() > 0 {
        let options = occt::Options { cancel: Some(monitor.cancel), ..Default::default() };
        let shared =
            occt::boolean(occt::Operation::Common, a, std::slice::from_ref(b), options)?.shape;
        let volume = if shared.solid_count() > 0 { shared.volume()? } else { 0.0 };
        if volume > 0.0 && 2.0 * volume > MIN_THICKNESS * shared.area()? {
            return Ok(Proximity { volume, distance: None, outline: edges(&shared) });
        }
    }
    if !pair.wants_distance {
        return Ok(Proximity::default());
    }
    let [from, to] = a.nearest_points(b)?;
    Ok(Proximity { volume: 0.0, distance: Some((to - from).norm()), outline: vec![vec![from, to]] })
}

fn edges(shape: &Shape) -> Vec<Vec<nalgebra::Point3<f64>>> {
    let size = shape.bounds().map_or(1.0, |bounds| bounds.diagonal());
    let tolerance = Tolerance { distance: size / 200.0, angle: 0.3 };
    let polylines =
        shape.items(Kind::Edge).filter_map(|edge| shape.edge_polyline(edge.index, tolerance).ok());
    polylines.map(|polyline| polyline.points).collect()
}
