//! What fillets and chamfers share: finding their edges, and labelling what replaces them.

use super::prelude::*;
use super::successor::successors;
use occt::{Relation, ShapeWithHistory};

/// The edges that some names mean, in their order. A face stands for its sharp edges.
pub(super) fn edges_of(
    body: &Body,
    solid: &Id,
    names: &[Name],
    context: &BuildContext<'_>,
) -> BuildResult<Vec<usize>> {
    let topology = body.shape.topology();
    let mut edges = Vec::new();
    for name in names {
        let listed = edges.len();
        let found = body.resolve(solid, name).or_else(|gone| {
            Some(successors(body, solid, name, context.resolved))
                .filter(|it| !it.is_empty())
                .ok_or(gone)
        });
        for Entity { kind, index } in found? {
            match kind {
                Kind::Edge => edges.push(index),
                Kind::Face => edges.extend(
                    topology.edges_of_face(index).iter().filter(|&&edge| is_sharp(body, edge)),
                ),
                Kind::Vertex => edges.extend(topology.edges_of_vertex(index)),
            }
        }
        edges[listed..].sort_by_key(|&edge| rank(body, edge));
    }
    let mut seen = rustc_hash::FxHashSet::default();
    edges.retain(|&edge| topology.is_border(edge) && seen.insert(edge));
    if edges.is_empty() { Err("it names no edge between two faces".into()) } else { Ok(edges) }
}

/// OpenCASCADE's result can depend on the order of edges, so that must not rest on its numbering.
fn rank(body: &Body, edge: usize) -> (&Label, usize) {
    (body.label(Entity::edge(edge)), edge)
}

/// Blends the edges in the order of their labels, or as they are listed if that gives no valid solid.
pub(super) fn in_some_order<Size: Copy + PartialEq>(
    body: &Body,
    listed: &[(usize, Size)],
    blend: impl Fn(&occt::Shape, &[(usize, Size)]) -> occt::Result<ShapeWithHistory>,
) -> occt::Result<ShapeWithHistory> {
    let mut sorted = listed.to_vec();
    sorted.sort_by_key(|&(edge, _)| rank(body, edge));
    match blend(&body.shape, &sorted) {
        Err(occt::Error::Invalid { .. }) if sorted != listed => blend(&body.shape, listed),
        result => result,
    }
}

fn is_sharp(body: &Body, edge: usize) -> bool {
    body.shape.topology().faces_of_edge(edge).len() == 2 && !body.shape.is_smooth(edge)
}

/// Labels a new face `tag(E,op)` after its edge, or `tag(V,op)` where it patches a corner.
pub(super) fn label(made: &ShapeWithHistory, input: &Body, tag: Tag, id: &Id) -> Body {
    label_ranked(made, input, tag, id, |_| 0)
}

/// As [`label`], and records each blend's supports in the order of `rank`.
pub(super) fn label_ranked(
    made: &ShapeWithHistory,
    input: &Body,
    tag: Tag,
    id: &Id,
    rank: impl Fn(usize) -> usize,
) -> Body {
    let mut faces = Vec::new();
    let body = Body::labelled(made, &[input], id, |entity, _| {
        let origins = made.origins(item(entity)).iter();
        let sources = origins
            .filter(|origin| entity.kind == Kind::Face && origin.relation == Relation::Generated);
        let source =
            sources.min_by_key(|o| (o.item.kind != occt::Kind::Edge, input.label_of(o.item)))?.item;
        faces.push((entity.index, source));
        Some(tag.label([input.label_of(source).into()], id))
    });
    let blends = super::blend_records::records(&body, input, tag, &faces, rank);
    body.with_blends(blends)
}
