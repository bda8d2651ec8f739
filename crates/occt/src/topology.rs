//! Reads which entities of a shape bound which.

use crate::{Kind, Topology, ffi};
use tugcad_geometry::EdgeUse;

pub(crate) fn topology_of(shape: &ffi::IndexedShape) -> Topology {
    fn pairs(flat: &[u32]) -> impl Iterator<Item = (usize, usize)> + Clone {
        flat.chunks_exact(2).map(|pair| (pair[0] as usize, pair[1] as usize))
    }
    let counts = Kind::ALL.map(|kind| ffi::count(shape, kind as u8));
    let found = ffi::adjacency(shape);
    let edges = found.edges.iter().map(|edge| EdgeUse {
        is_seam: edge.seam,
        is_degenerate: edge.degenerate,
        is_balanced: edge.balance == 0,
    });
    let edges: Vec<_> = edges.collect();
    Topology::new(counts, pairs(&found.face_edges), pairs(&found.edge_vertices), &edges)
}
