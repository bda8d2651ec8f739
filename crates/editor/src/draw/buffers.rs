//! Meshes in the form that a graphics card takes, converted once for as long as they are shown.

use std::collections::HashMap;
use std::sync::Arc;

use nalgebra::Vector3;
use tugcad_reactivity::Shown;

use crate::scene::{BufferId, Lines, Triangles};

/// The buffers of one solid, in the order of its entities.
pub(crate) struct Meshes {
    pub id: BufferId,
    pub faces: Arc<[Arc<Triangles>]>,
    pub edges: Vec<Arc<Lines>>,
    /// Without seams and poles.
    pub shown_edges: Arc<[Arc<Lines>]>,
}

/// Keyed by the kernel's content ids.
#[derive(Default)]
pub(crate) struct Buffers {
    solids: HashMap<u128, Arc<Meshes>>,
    last_frame: HashMap<u128, Arc<Meshes>>,
    faces: HashMap<u128, Arc<Triangles>>,
    edges: HashMap<u128, Arc<Lines>>,
    count: u64,
}

impl Buffers {
    pub fn of(&mut self, shown: &Shown) -> Arc<Meshes> {
        if let Some(meshes) = self.solids.get(&shown.id()) {
            return meshes.clone();
        }
        let meshes =
            self.last_frame.remove(&shown.id()).unwrap_or_else(|| Arc::new(self.convert(shown)));
        self.solids.insert(shown.id(), meshes.clone());
        meshes
    }

    fn convert(&mut self, shown: &Shown) -> Meshes {
        let mut fresh_id = || {
            self.count += 1;
            BufferId(self.count)
        };
        let solid = &shown.part.solid;
        let faces = (0..solid.faces.len()).map(|face| shown.face(face)).map(|(id, mesh)| {
            let triangles = self.faces.entry(id).or_insert_with(|| {
                Arc::new(Triangles {
                    id: fresh_id(),
                    positions: mesh.positions.iter().map(|point| single(&point.coords)).collect(),
                    normals: mesh.normals.iter().map(single).collect(),
                    indices: mesh.triangles.clone(),
                })
            });
            triangles.clone()
        });
        let faces = faces.collect();
        let edges = (0..solid.edges.len()).map(|edge| shown.edge(edge)).map(|(id, points)| {
            let points = || points.iter().map(|point| single(&point.coords)).collect();
            self.edges
                .entry(id)
                .or_insert_with(|| Arc::new(Lines { id: fresh_id(), points: points() }))
                .clone()
        });
        let edges: Vec<_> = edges.collect();
        let is_shown = |&edge: &usize| solid.topology.is_border(edge);
        let shown_edges =
            (0..edges.len()).filter(is_shown).map(|edge| edges[edge].clone()).collect();
        Meshes { id: fresh_id(), faces, edges, shown_edges }
    }

    /// Lets go of all that this frame did not ask for.
    pub fn end_frame(&mut self) {
        let unused = std::mem::replace(&mut self.last_frame, std::mem::take(&mut self.solids));
        if !unused.is_empty() {
            drop(unused);
            self.faces.retain(|_, triangles| Arc::strong_count(triangles) > 1);
            self.edges.retain(|_, lines| Arc::strong_count(lines) > 1);
        }
    }
}

fn single(vector: &Vector3<f64>) -> [f32; 3] {
    [vector.x as f32, vector.y as f32, vector.z as f32]
}
