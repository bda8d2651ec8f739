//! The exact geometry of one face, edge or vertex.

use crate::{EdgeCurve, Surface};
use nalgebra::Point3;
use serde::{Deserialize, Serialize};

/// The geometry of an entity in its solid's own frame, which only an evaluated solid can tell.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum EntityGeometry {
    /// A flat face's frame is at its centroid.
    Face(Surface),
    /// An edge.
    Edge {
        /// What it lies on.
        curve: EdgeCurve,
        /// Its start and its end.
        ends: [Point3<f64>; 2],
    },
    /// Where a vertex is.
    Vertex(Point3<f64>),
}
