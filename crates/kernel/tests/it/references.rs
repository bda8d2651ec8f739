//! Names against geometry, over random edits.
//!
//! The judge knows nothing of names. The models are made of boxes on a grid, and an edit moves or
//! resizes one box by less than the grid's pitch, or adds or removes one. So every face and edge that
//! survives lies within that distance of where it was, and facing the same way.

use crate::support::*;
use fastrand::Rng;
use nalgebra::{Point3, Vector3};
use serde_json::json;
use tugcad_kernel::Worker;
use tugcad_model::{Bounds, Document, EdgeCurve, Entity, Evaluator, Kind, Query, Solid};

const PITCH: f64 = 1.0;
const NUDGE: f64 = 0.3;

/// A plate, and tools none of whose faces lie in one plane.
fn model(random: &mut Rng) -> Document {
    let mut free: [Vec<f64>; 3] = [60, 40, 16].map(|size| {
        (-4..size + 4)
            .filter(|at| ![0, size].contains(at))
            .map(|at| f64::from(at) * PITCH)
            .collect()
    });
    let mut nodes = vec![block("s0", [0.0; 3], [60.0, 40.0, 16.0])];
    for step in 1..=6 {
        let spans = free.each_mut().map(|free| {
            let [a, b] = [0; 2].map(|_| free.swap_remove(random.usize(..free.len())));
            (a.min(b), (a - b).abs())
        });
        let (mut at, mut size) = (spans.map(|span| span.0), spans.map(|span| span.1));
        // Most tools go right across, which is what splits faces and edges.
        let across = random.usize(..4);
        if across < 3 {
            (at[across], size[across]) = (-10.0 - f64::from(step), 90.0 + 2.0 * f64::from(step));
        }
        let how = if across == 3 && random.bool() { "fuse" } else { "cut" };
        nodes.push(block(&format!("t{step}"), at, size));
        nodes.push(json!({"id": format!("s{step}"), "type": how, "a": format!("s{}", step - 1), "b": format!("t{step}")}));
    }
    document(nodes.into())
}

fn edit(random: &mut Rng, model: &mut Document) {
    let step = random.usize(1..=6);
    if random.bool() {
        let id = format!("s{step}");
        return model.suppress(&id, !model.node(&id).unwrap().suppressed).unwrap();
    }
    let field = if random.bool() { "size" } else { "location.translation" };
    let slot = model.target(&format!("t{step}.{field}")).unwrap().slot(random.usize(..3));
    let value = model.scalar(&slot).unwrap().number().unwrap().round();
    model.set_scalar(&slot, value + NUDGE / 2.0 * (random.f64() - 0.5)).unwrap();
}

/// The triangles that cover an entity. An edge is one with no width.
struct Footprint {
    facing: Vector3<f64>,
    pieces: Vec<[Point3<f64>; 3]>,
    bounds: Bounds,
}

fn footprint(solid: &Solid, entity: Entity) -> Footprint {
    let normals = solid
        .faces_at(entity)
        .into_iter()
        .map(|face| solid.measure(Entity::face(face)).normal.unwrap());
    let pieces: Vec<[Point3<f64>; 3]> = match entity.kind {
        Kind::Face => {
            let mesh = &solid.faces[entity.index].mesh;
            mesh.triangles
                .iter()
                .map(|corners| corners.map(|corner| mesh.positions[corner as usize]))
                .collect()
        }
        _ => match solid.edges[entity.index].curve {
            EdgeCurve::Line { from, to } => vec![[from, to, to]],
            _ => unreachable!("boxes have straight edges"),
        },
    };
    let bounds = Bounds::around(pieces.iter().flatten().copied()).unwrap();
    Footprint { facing: normals.sum(), pieces, bounds }
}

impl Footprint {
    /// Whether some of the one is where some of the other is.
    fn shares_ground(&self, other: &Self) -> bool {
        let overlap =
            self.bounds.max.inf(&other.bounds.max) - self.bounds.min.sup(&other.bounds.min);
        let extent = self.bounds.max - self.bounds.min;
        let boxes_meet =
            (0..3).all(|axis| overlap[axis] > if extent[axis] > 1e-6 { NUDGE } else { -NUDGE });
        if (self.facing - other.facing).norm() > 1e-6 || !boxes_meet {
            return false;
        }
        // Faces are unions of grid cells, so try the middle of each cell in both boxes.
        let low = self.bounds.min.sup(&other.bounds.min).map(f64::round);
        let cells = overlap.map(|length| length.round().max(1.0) as usize);
        let mut middles = (0..cells.product()).map(|cell| {
            let place =
                Vector3::new(cell % cells.x, cell / cells.x % cells.y, cell / cells.x / cells.y);
            low + place.cast::<f64>() + Vector3::repeat(0.5)
        });
        self.pieces.len() == 1 || middles.any(|middle| self.covers(middle) && other.covers(middle))
    }

    fn covers(&self, point: Point3<f64>) -> bool {
        let inside = |[a, b, c]: &[Point3<f64>; 3]| {
            [(a, b), (b, c), (c, a)]
                .iter()
                .all(|&(p, q)| (q - p).cross(&(point - p)).dot(&self.facing) >= 0.0)
        };
        self.pieces.iter().any(inside)
    }
}

#[test]
fn over_a_thousand_edits_no_reference_lands_wrongly_and_nearly_all_survivors_resolve() {
    let (mut survivors, mut resolved, mut pieces) = (0, 0, 0);
    let (mut worker, mut wrong) = (Worker::thread(), Vec::new());
    for seed in seeds(50) {
        let mut random = Rng::with_seed(seed);
        let mut model = model(&mut random);
        let mut before = worker.evaluate(&model, Query::quick()).unwrap().parts[0].solid.clone();
        for _ in 0..20 {
            edit(&mut random, &mut model);
            let after = worker.evaluate(&model, Query::quick()).unwrap().parts[0].solid.clone();
            let is_wanted = |entity: &Entity| entity.kind != Kind::Vertex;
            let now: Vec<_> = after
                .entities()
                .filter(is_wanted)
                .map(|entity| (entity, footprint(&after, entity)))
                .collect();
            let mut sample: Vec<_> = before.entities().filter(is_wanted).collect();
            random.shuffle(&mut sample);
            for entity in sample.into_iter().take(25) {
                let (name, was) = (before.name(entity), footprint(&before, entity));
                let heirs = now
                    .iter()
                    .filter(|(other, is)| other.kind == entity.kind && was.shares_ground(is));
                let heirs: Vec<_> = heirs.map(|(other, _)| *other).collect();
                let found = after.resolve(&name);
                // A bare label means every piece that carries it, wherever a new one appears.
                let is_right = found.iter().all(|one| heirs.contains(one))
                    || (name.is_bare()
                        && (heirs.is_empty() || heirs.iter().any(|heir| found.contains(heir))));
                if !is_right {
                    let found: Vec<_> = found.iter().map(|&one| after.name(one)).collect();
                    wrong.push(format!(
                        "seed {seed}: {name} went to {found:?}, not one of {heirs:?}"
                    ));
                }
                pieces += usize::from(!name.is_bare());
                survivors += usize::from(!heirs.is_empty());
                resolved += usize::from(!heirs.is_empty() && !found.is_empty());
            }
            before = after;
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    println!("{resolved} of {survivors} surviving references resolve; {pieces} named a piece");
    assert!(
        pieces > 1000 && resolved as f64 >= 0.99 * survivors as f64,
        "{resolved} of {survivors}, {pieces} pieces"
    );
}
