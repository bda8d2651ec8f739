//! Which entities of a shape bound which.

use crate::table::Table;
use serde::{Deserialize, Serialize};

/// The three sorts of entity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum ItemKind {
    /// A point.
    Vertex,
    /// A piece of a curve.
    Edge,
    /// A piece of a surface.
    Face,
}

impl ItemKind {
    /// By rising dimension, so that `kind as usize` is the place in this list.
    pub const ALL: [Self; 3] = [Self::Vertex, Self::Edge, Self::Face];
}

/// One entity of a shape. Its number means nothing in any other shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Item {
    /// What it is.
    pub kind: ItemKind,
    /// Its number among those of its kind, from zero.
    pub index: usize,
}

impl Item {
    /// The vertex with this number.
    pub const fn vertex(index: usize) -> Self {
        Self { kind: ItemKind::Vertex, index }
    }

    /// The edge with this number.
    pub const fn edge(index: usize) -> Self {
        Self { kind: ItemKind::Edge, index }
    }

    /// The face with this number.
    pub const fn face(index: usize) -> Self {
        Self { kind: ItemKind::Face, index }
    }
}

/// How the faces of a shape use one edge.
#[derive(Clone, Copy, Debug)]
pub struct EdgeUse {
    /// One face lies on both sides of it.
    pub is_seam: bool,
    /// It has no length.
    pub is_degenerate: bool,
    /// Its faces run along it as often one way as the other.
    pub is_balanced: bool,
}

/// The neighbours of every entity of a shape. No list holds a number twice.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Topology {
    counts: [usize; 3],
    edges_of_face: Table<usize>,
    faces_of_edge: Table<usize>,
    vertices_of_edge: Table<usize>,
    edges_of_vertex: Table<usize>,
    seams: Vec<bool>,
    degenerate: Vec<bool>,
    closed: bool,
}

impl Topology {
    /// From the pairs `(face, edge)` and `(edge, vertex)`, and what is known of each edge. `counts`
    /// is by rising dimension.
    pub fn new(
        counts: [usize; 3],
        face_edges: impl Iterator<Item = (usize, usize)> + Clone,
        edge_vertices: impl Iterator<Item = (usize, usize)> + Clone,
        edges: &[EdgeUse],
    ) -> Self {
        let [vertex_count, edge_count, face_count] = counts;
        let edges_of_face = Table::group(face_count, face_edges);
        let vertices_of_edge = Table::group(edge_count, edge_vertices);
        Self {
            counts,
            faces_of_edge: edges_of_face.inverse(edge_count),
            edges_of_vertex: vertices_of_edge.inverse(vertex_count),
            edges_of_face,
            vertices_of_edge,
            seams: edges.iter().map(|edge| edge.is_seam).collect(),
            degenerate: edges.iter().map(|edge| edge.is_degenerate).collect(),
            closed: edges.iter().all(|edge| edge.is_degenerate || edge.is_balanced),
        }
    }

    /// How many entities of this kind there are.
    pub fn count(&self, kind: ItemKind) -> usize {
        self.counts[kind as usize]
    }

    /// The edges of all of a face's loops.
    pub fn edges_of_face(&self, face: usize) -> &[usize] {
        self.edges_of_face.row(face)
    }

    /// The faces that meet at an edge: one at a seam, usually two.
    pub fn faces_of_edge(&self, edge: usize) -> &[usize] {
        self.faces_of_edge.row(edge)
    }

    /// The start and the end of an edge along its curve; one vertex when it is closed.
    pub fn vertices_of_edge(&self, edge: usize) -> &[usize] {
        self.vertices_of_edge.row(edge)
    }

    /// The edges that end at a vertex.
    pub fn edges_of_vertex(&self, vertex: usize) -> &[usize] {
        self.edges_of_vertex.row(vertex)
    }

    /// The faces that meet at a vertex, by rising number.
    pub fn faces_of_vertex(&self, vertex: usize) -> Vec<usize> {
        let edges = self.edges_of_vertex(vertex).iter();
        let mut faces: Vec<_> = edges.flat_map(|&edge| self.faces_of_edge(edge)).copied().collect();
        faces.sort_unstable();
        faces.dedup();
        faces
    }

    /// Whether one face lies on both sides of the edge, as on a cylinder.
    pub fn is_seam(&self, edge: usize) -> bool {
        self.seams[edge]
    }

    /// Whether the edge has no length, as at a sphere's pole.
    pub fn is_degenerate(&self, edge: usize) -> bool {
        self.degenerate[edge]
    }

    /// Whether the edge parts two faces where one can see it: it is no seam, and has a length.
    pub fn is_border(&self, edge: usize) -> bool {
        !self.is_seam(edge) && !self.is_degenerate(edge)
    }

    /// The faces that meet at an edge or vertex, or a face itself.
    pub fn faces_at(&self, Item { kind, index }: Item) -> Vec<usize> {
        match kind {
            ItemKind::Face => vec![index],
            ItemKind::Edge => self.faces_of_edge(index).to_vec(),
            ItemKind::Vertex => self.faces_of_vertex(index),
        }
    }

    /// Whether the faces leave no gap: each edge is run along as often one way as the other.
    pub fn is_closed(&self) -> bool {
        self.closed
    }
}
