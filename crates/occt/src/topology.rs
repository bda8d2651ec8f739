//! Which entities of a shape bound which.

use crate::ffi;
use crate::table::Table;
use crate::{Item, Kind};
use serde::{Deserialize, Serialize};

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
    pub(crate) fn of(shape: &ffi::Indexed) -> Self {
        let counts = Kind::ALL.map(|kind| ffi::count(shape, kind as u8));
        let [vertex_count, edge_count, face_count] = counts;
        let found = ffi::adjacency(shape);
        let table = |rows, pairs: &[u32]| {
            Table::group(rows, pairs.chunks_exact(2).map(|at| (at[0] as usize, at[1] as usize)))
        };
        let edges_of_face = table(face_count, &found.face_edges);
        let vertices_of_edge = table(edge_count, &found.edge_vertices);
        Self {
            counts,
            faces_of_edge: edges_of_face.inverse(edge_count),
            edges_of_vertex: vertices_of_edge.inverse(vertex_count),
            edges_of_face,
            vertices_of_edge,
            seams: found.edges.iter().map(|edge| edge.seam).collect(),
            degenerate: found.edges.iter().map(|edge| edge.degenerate).collect(),
            closed: found.edges.iter().all(|edge| edge.degenerate || edge.balance == 0),
        }
    }

    /// How many entities of this kind there are.
    pub fn count(&self, kind: Kind) -> usize {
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
            Kind::Face => vec![index],
            Kind::Edge => self.faces_of_edge(index).to_vec(),
            Kind::Vertex => self.faces_of_vertex(index),
        }
    }

    /// Whether the faces leave no gap: each edge is run along as often one way as the other.
    pub fn is_closed(&self) -> bool {
        self.closed
    }
}
