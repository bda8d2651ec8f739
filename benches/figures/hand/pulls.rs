//! The drags that a hand would make on a part.

use nalgebra::{Point3, Vector3};
use std::collections::HashSet;
use tugcad_model::{Axis, Entity, Part, Surface, blend_behind};

pub const KINDS: [&str; 5] = ["out", "in", "wider", "moved", "fillet"];
/// So many holes and fillets of a part are dragged, each from a step of its own.
const MAX_ROUND_FACES: usize = 2;

pub struct Pull {
    pub kind: &'static str,
    pub entity: Entity,
    /// In the world.
    pub spot: Point3<f64>,
    pub by: Vector3<f64>,
}

pub fn pulls(part: &Part) -> Vec<Pull> {
    let mut all = Vec::new();
    let mut add = |kind, entity, by: Vector3<f64>| {
        let spot = part.placement * part.solid.measure(entity).point;
        all.push(Pull { kind, entity, spot, by: part.placement * by });
    };
    for (face, across) in outermost(part) {
        add("out", face, across * 0.25);
        add("in", face, across * -0.1);
    }
    let (solid, mut steps) = (&part.solid, HashSet::new());
    let (mut holes, mut fillets) = (0, 0);
    for (at, face) in solid.faces.iter().enumerate() {
        let Surface::Cylinder { radius, convex, frame } = face.surface else { continue };
        let Some(normal) = solid.measure(Entity::face(at)).normal else { continue };
        let edges = solid.topology.edges_of_face(at);
        let is_hole = !convex && edges.iter().any(|&edge| solid.topology.is_seam(edge));
        let is_fillet = blend_behind(&face.label) == Some(&face.label);
        let count = if is_fillet { &mut fillets } else { &mut holes };
        if !(is_hole || is_fillet)
            || *count == MAX_ROUND_FACES
            || !steps.insert(face.label.operation())
        {
            continue;
        }
        *count += 1;
        if is_fillet {
            // The middle of a fillet that turns by 2θ stands r (1/cos θ − 1) from the sharp edge.
            let cosine = face.mesh.normals.iter().map(|it| it.dot(&normal)).fold(1.0, f64::min);
            let sense = if convex { -1.0 } else { 1.0 };
            add(
                "fillet",
                Entity::face(at),
                normal * sense * 0.3 * radius * (1.0 / cosine.max(0.3) - 1.0),
            );
            continue;
        }
        add("wider", Entity::face(at), normal * -0.2 * radius);
        if let Some(&rim) = edges.iter().find(|&&edge| solid.topology.is_border(edge)) {
            let [sideways, _] = tugcad_model::across(&Axis::of_frame(&frame).direction);
            add("moved", Entity::edge(rim), sideways * radius);
        }
    }
    all
}

/// The largest flat face on each side of the part's box, with the way across the part to it.
fn outermost(part: &Part) -> Vec<(Entity, Vector3<f64>)> {
    let (solid, bounds) = (&part.solid, &part.solid.bounds);
    let on_side = |side: usize| {
        let (axis, sense, end) =
            if side < 3 { (side, 1.0, bounds.max) } else { (side - 3, -1.0, bounds.min) };
        let is_there = |face: &Entity| {
            let measure = solid.measure(*face);
            matches!(solid.faces[face.index].surface, Surface::Plane { .. })
                && measure.normal.is_some_and(|normal| normal[axis] * sense > 1.0 - 1e-9)
                && (measure.point[axis] - end[axis]).abs() < 1e-4 * bounds.diagonal()
        };
        let faces = (0..solid.faces.len()).map(Entity::face).filter(is_there);
        let face =
            faces.max_by(|a, b| solid.measure(*a).size.total_cmp(&solid.measure(*b).size))?;
        Some((face, Vector3::ith(axis, sense * (bounds.max - bounds.min)[axis])))
    };
    (0..6).filter_map(on_side).collect()
}
