//! Edges as segments, and faces as triangles.

use nalgebra::{Point3, Vector3};
use serde::{Deserialize, Serialize};

/// Points along an edge, from its first vertex to its last, which they match exactly.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Polyline {
    /// At least two. On a closed edge the last repeats the first.
    pub points: Vec<Point3<f64>>,
    /// The curve's parameter at each point.
    pub parameters: Vec<f64>,
}

/// What a point of a face's mesh lies on. `slot` is a place in the face's
/// [`edges_of_face`](crate::Topology::edges_of_face), so it holds for every face with that key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Site {
    /// The inside of the face.
    Face,
    /// Point `sample` of an edge's polyline, not one of its ends.
    Edge { slot: u32, sample: u32 },
    /// The first or the last vertex of an edge.
    Vertex { slot: u32, last: bool },
}

/// The triangles of one face. A point on a seam or a pole appears once for each side.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FaceMesh {
    /// The points.
    pub positions: Vec<Point3<f64>>,
    /// The unit vector out of the solid at each point.
    pub normals: Vec<Vector3<f64>>,
    /// What each point lies on.
    pub sites: Vec<Site>,
    /// Counter-clockwise, seen from outside.
    pub triangles: Vec<[u32; 3]>,
}
