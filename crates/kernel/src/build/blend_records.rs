//! Records what each face of a fillet or chamfer rests on, and which way it bulges.

use super::prelude::*;
use occt::Item;
use rustc_hash::FxHashMap;
use tugcad_model::{Blend, Surface};

/// `faces` pairs each new face of `body` with the edge or vertex of `input` that it replaces.
pub(super) fn records(
    body: &Body,
    input: &Body,
    tag: Tag,
    faces: &[(usize, Item)],
    rank: impl Fn(usize) -> usize,
) -> Vec<Blend> {
    let topology = input.shape.topology();
    let convexity = |&(face, source): &(usize, Item)| match body.shape.face_geometry(face) {
        Surface::Cylinder { convex, .. }
        | Surface::Sphere { convex, .. }
        | Surface::Torus { convex, .. }
            if tag != Tag::CHAMFER =>
        {
            convex
        }
        _ => is_outside(body, face, input, source).unwrap_or(true),
    };
    let convex: Vec<_> = faces.iter().map(convexity).collect();
    let edges = faces.iter().enumerate().filter(|(_, (_, source))| source.kind == occt::Kind::Edge);
    let of_edge: FxHashMap<_, _> = edges.map(|(at, (_, source))| (source.index, at)).collect();
    let label = |body: &Body, face: usize| body.label(Entity::face(face)).clone();

    let record = |(at, &(face, source)): (usize, &(usize, Item))| {
        let mut sides = topology.faces_at(source);
        sides.sort_by_key(|&side| rank(side));
        let mut supports = Vec::new();
        if source.kind == occt::Kind::Vertex {
            // Where one edge at a corner bulges the other way, the ball rolls on that edge's blend
            // and on the face across from it.
            let edges = topology.edges_of_vertex(source.index).iter();
            let blended = edges.filter_map(|edge| Some((*edge, *of_edge.get(edge)?)));
            let odd: Vec<_> = blended.filter(|&(_, other)| convex[other] != convex[at]).collect();
            if let [(edge, other)] = odd[..] {
                sides.retain(|side| !topology.faces_of_edge(edge).contains(side));
                supports.push(label(body, faces[other].0));
            }
        }
        supports.extend(sides.into_iter().map(|side| label(input, side)));
        Blend { face: label(body, face), supports, convex: convex[at] }
    };
    faces.iter().enumerate().map(record).collect()
}

/// Whether the sharp edge or vertex that a face replaces lies outside that face.
fn is_outside(body: &Body, face: usize, input: &Body, source: Item) -> occt::Result<bool> {
    let on_face = body.shape.point_on(Item::face(face))?;
    let sharp = input.shape.nearest_point(source, &on_face)?;
    Ok(body.shape.normal_at(face, &on_face)?.dot(&(sharp - on_face)) > 0.0)
}
