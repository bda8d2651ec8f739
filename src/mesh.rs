//! A part as plain buffers.

use crate::Name;
use nalgebra::Point3;
use std::sync::Arc;
use tugcad_model::{Entity, Solid};
use tugcad_reactivity::Shown;

/// A part's triangles and edges as plain buffers, in its own frame.
///
/// ```
/// let mut design = tugcad::Design::new();
/// design.add(r#"{"id": "block", "type": "box", "size": [1, 2, 3]}"#)?;
/// let mesh = design.model()?.parts()[0].mesh();
/// let top = mesh.triangles.iter().position(|corners| mesh.normals[corners[0] as usize][2] > 0.9);
/// assert_eq!(mesh.name_of(top.unwrap()).unwrap().to_string(), "FT(block)");
/// # Ok::<(), tugcad::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Mesh {
    /// The points. Each face has its own.
    pub positions: Vec<[f32; 3]>,
    /// The outward unit vector at each point.
    pub normals: Vec<[f32; 3]>,
    /// Counter-clockwise, seen from outside.
    pub triangles: Vec<[u32; 3]>,
    /// The points along each edge.
    pub edges: Vec<Vec<[f32; 3]>>,
    /// For each face, how many triangles there are up to its last, and its number in the solid.
    face_ends: Vec<(usize, usize)>,
    solid: Arc<Solid>,
}

impl Mesh {
    pub(crate) fn of(
        shown: &Shown,
        faces: impl IntoIterator<Item = usize>,
        edges: impl Iterator<Item = usize>,
    ) -> Self {
        let solid = &shown.part.solid;
        let single = |point: &Point3<f64>| <[f32; 3]>::from(point.cast::<f32>());
        let edges = edges.map(|edge| shown.edge(edge).1.iter().map(single).collect());
        let (positions, normals, triangles, face_ends) = Default::default();
        let mut mesh = Self {
            positions,
            normals,
            triangles,
            edges: edges.collect(),
            face_ends,
            solid: solid.clone(),
        };
        for index in faces {
            let (_, face) = shown.face(index);
            let first = mesh.positions.len() as u32;
            mesh.positions.extend(face.positions.iter().map(single));
            mesh.normals.extend(face.normals.iter().map(|&normal| single(&normal.into())));
            mesh.triangles
                .extend(face.triangles.iter().map(|corners| corners.map(|at| first + at)));
            mesh.face_ends.push((mesh.triangles.len(), index));
        }
        mesh
    }

    /// The persistent name of the face that a triangle belongs to.
    pub fn name_of(&self, triangle: usize) -> Option<Name> {
        let place = self.face_ends.partition_point(|&(end, _)| end <= triangle);
        Some(Name(self.solid.name(Entity::face(self.face_ends.get(place)?.1))))
    }
}
