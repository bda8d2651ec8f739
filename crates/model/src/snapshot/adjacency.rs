//! A [`Topology`] in terms of named entities.

use crate::{Entity, Kind, Topology};
use tugcad_geometry::{Item, ItemKind};

/// An entity as its topology knows it.
pub fn item(Entity { kind, index }: Entity) -> Item {
    Item { kind: ItemKind::ALL[kind as usize], index }
}

/// A face's edges, or an edge's vertices.
pub fn boundary(topology: &Topology, entity: Entity) -> &[usize] {
    match entity.kind {
        Kind::Face => topology.edges_of_face(entity.index),
        Kind::Edge => topology.vertices_of_edge(entity.index),
        Kind::Vertex => &[],
    }
}

/// An edge's faces, or a vertex's edges.
pub fn bounded(topology: &Topology, entity: Entity) -> &[usize] {
    match entity.kind {
        Kind::Face => &[],
        Kind::Edge => topology.faces_of_edge(entity.index),
        Kind::Vertex => topology.edges_of_vertex(entity.index),
    }
}
