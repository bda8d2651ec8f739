//! Which parts overlap, or come too near each other.
//!
//! Boxes and meshes only rule pairs out, with their error allowed for. Whatever is left goes to an
//! exact boolean, once for each pair of shapes in each relative pose.

use nalgebra::Matrix3;
use rustc_hash::FxHashMap;
use tugcad_model::{
    Bounds, EdgeCurve, Evaluator, Id, Part, PartPair, Snapshot, Solid, Surface, WorkerError,
};

use crate::shape::shape_of;
use crate::{Point, Pose, Vector};

/// Boxes that overlap by less than this many millimetres only touch.
const TOUCH: f64 = 1e-7;
/// A mesh is well within this share of its solid's diagonal of a curved face.
const MESH_ERROR: f64 = 4e-3;

/// Two parts that overlap, or are nearer than the clearance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clash {
    /// The two parts, in the document's order.
    pub parts: [Id; 2],
    /// The volume that they share; zero if they are only too near.
    pub volume: f64,
    /// The gap between them, if a clearance was given; zero if they touch or overlap.
    pub distance: Option<f64>,
    /// Polylines in the world: the edges of the shared volume, or the line across the gap.
    pub outline: Vec<Vec<Point>>,
}

/// The result of a check.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Clashes {
    /// In the order of the parts.
    pub found: Vec<Clash>,
    /// The pairs that could not be compared, each with why.
    pub unchecked: Vec<([Id; 2], String)>,
}

/// Each pair of a meshed snapshot's parts that overlap, or are nearer than `clearance`. Touching
/// is no overlap.
///
/// # Errors
/// If the evaluator is broken.
pub fn clashes(
    snapshot: &Snapshot,
    evaluator: &mut dyn Evaluator,
    clearance: Option<f64>,
) -> Result<Clashes, WorkerError> {
    let (parts, reach) = (&snapshot.parts, clearance.unwrap_or(0.0));
    let mut boxes = FxHashMap::default();
    let boxes: Vec<_> = (parts.iter())
        .map(|part| *boxes.entry(part.solid.id).or_insert_with(|| SolidBox::of(&part.solid)))
        .collect();
    let (mut shapes, mut known) = (FxHashMap::default(), FxHashMap::default());
    let (mut requests, mut pending) = (Vec::new(), Vec::new());
    for [i, j] in near_pairs(parts, &boxes, reach) {
        let pose = parts[i].placement.inv_mul(&parts[j].placement);
        let gap = boxes[i].gap_to(&boxes[j], &pose);
        if gap >= reach - TOUCH {
            continue;
        }
        let rounded = pose.to_homogeneous().map(|x| (x * 1e9).round() as i64);
        let request =
            *known.entry((boxes[i].geometry, boxes[j].geometry, rounded)).or_insert_with(|| {
                let [a, b] = [i, j].map(|at| {
                    shapes
                        .entry(boxes[at].geometry)
                        .or_insert_with(|| shape_of(&parts[at].solid))
                        .clone()
                });
                if a.is_further_than(&b, &pose, reach) {
                    return None;
                }
                let may_overlap =
                    gap < -TOUCH && (reach == 0.0 || !a.is_further_than(&b, &pose, 0.0));
                requests.push(PartPair { parts: [i, j], may_overlap, wants_distance: reach > 0.0 });
                Some(requests.len() - 1)
            });
        pending.extend(request.map(|request| ([i, j], request)));
    }
    let mut clashes = Clashes::default();
    if requests.is_empty() {
        return Ok(clashes);
    }
    let results = evaluator.compare_parts(snapshot.document(), &requests)?;
    for (pair, request) in pending {
        let (ids, placement) = (pair.map(|at| parts[at].id.clone()), parts[pair[0]].placement);
        match results.get(request).ok_or_else(WorkerError::no_answer)? {
            Err(why) => clashes.unchecked.push((ids, why.clone())),
            Ok(found)
                if found.volume > 0.0 || found.distance.is_some_and(|gap| gap < reach - TOUCH) =>
            {
                let placed =
                    |line: &Vec<Point>| line.iter().map(|point| placement * point).collect();
                clashes.found.push(Clash {
                    parts: ids,
                    volume: found.volume,
                    distance: clearance.map(|_| found.distance.unwrap_or(0.0)),
                    outline: found.outline.iter().map(placed).collect(),
                });
            }
            Ok(_) => {}
        }
    }
    Ok(clashes)
}

/// A box in a solid's own frame that certainly holds it.
#[derive(Clone, Copy)]
struct SolidBox {
    center: Point,
    half: Vector,
    /// Equal for solids with the same faces, whatever their labels.
    geometry: u128,
}

impl SolidBox {
    fn of(solid: &Solid) -> Self {
        let Bounds { mut min, mut max } = solid.bounds;
        let error = MESH_ERROR * solid.bounds.diagonal();
        for (index, face) in solid.faces.iter().enumerate() {
            let mut curves =
                solid.topology.edges_of_face(index).iter().map(|&edge| solid.edges[edge].curve);
            // A flat face bulges past its mesh only within its plane, and a cylinder with square
            // ends only across its axis. So the boxes of a stack of parts still only touch.
            let across =
                |frame: &Pose| (frame * Vector::z()).map(|x| (1.0 - x * x).max(0.0).sqrt());
            let bulge = match &face.surface {
                Surface::Plane { .. }
                    if curves.clone().all(|curve| matches!(curve, EdgeCurve::Line { .. })) =>
                {
                    continue;
                }
                Surface::Plane { frame } => across(frame),
                Surface::Cylinder { frame, .. }
                    if curves.all(|curve| {
                        matches!(curve, EdgeCurve::Line { .. } | EdgeCurve::Circle { .. })
                    }) =>
                {
                    across(frame)
                }
                _ => Vector::repeat(1.0),
            };
            if let Some(bounds) = face.bounds {
                (min, max) = (
                    min.inf(&(bounds.min - bulge * error)),
                    max.sup(&(bounds.max + bulge * error)),
                );
            }
        }
        let geometry = solid.faces.iter().fold(0, |sum: u128, face| sum.wrapping_add(face.id));
        Self { center: nalgebra::center(&min, &max), half: (max - min) / 2.0, geometry }
    }

    /// A lower bound on the gap to `other` at `pose`, along the axes of either box. It is negative
    /// where the boxes overlap.
    fn gap_to(&self, other: &Self, pose: &Pose) -> f64 {
        let rotation: Matrix3<f64> = pose.rotation.to_rotation_matrix().into();
        let offset = pose * other.center - self.center;
        let own = offset.abs() - self.half - rotation.abs() * other.half;
        let theirs =
            rotation.tr_mul(&offset).abs() - other.half - rotation.abs().tr_mul(&self.half);
        own.max().max(theirs.max())
    }
}

/// The pairs whose boxes in the world are within `reach`, by a sweep along the longest axis.
fn near_pairs(parts: &[Part], own: &[SolidBox], reach: f64) -> Vec<[usize; 2]> {
    let in_world = |(part, own): (&Part, &SolidBox)| {
        let spread = part.placement.rotation.to_rotation_matrix().matrix().abs() * own.half;
        let (center, half) =
            (part.placement * own.center, spread.add_scalar((reach - TOUCH) / 2.0));
        Bounds { min: center - half, max: center + half }
    };
    let boxes: Vec<_> = parts.iter().zip(own).map(in_world).collect();
    let centers = Bounds::around(boxes.iter().map(Bounds::center));
    let axis = centers.map_or(0, |all| (all.max - all.min).imax());
    let mut order: Vec<_> = (0..parts.len()).collect();
    order.sort_by(|&i, &j| boxes[i].min[axis].total_cmp(&boxes[j].min[axis]));
    let mut pairs = Vec::new();
    for (place, &i) in order.iter().enumerate() {
        let later =
            order[place + 1..].iter().take_while(|&&j| boxes[j].min[axis] <= boxes[i].max[axis]);
        pairs.extend(later.filter(|&&j| boxes[i].meets(&boxes[j])).map(|&j| [i.min(j), i.max(j)]));
    }
    pairs.sort_unstable();
    pairs
}
