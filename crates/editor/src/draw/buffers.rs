//! Meshes in the form that a graphics card takes, converted once for as long as they are shown.

use std::sync::Arc;

use nalgebra::Vector3;
use rustc_hash::FxHashMap;
use tugcad_reactivity::Shown;

use super::smoothing::Smoothing;
use super::subdivision::FineMesh;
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
    solids: FxHashMap<u128, Arc<Meshes>>,
    last_frame: FxHashMap<u128, Arc<Meshes>>,
    faces: BufferPool<Triangles>,
    edges: BufferPool<Lines>,
    count: u64,
    pub caps: super::caps::Caps,
    pub smoothing: Smoothing,
}

/// The buffers of one kind of entity. Those that a frame lets go are filled again in the next, since
/// allocating thousands anew would cost more than all the rest of it.
struct BufferPool<T> {
    /// Each with its number of points.
    used: FxHashMap<u128, (usize, Arc<T>)>,
    spare: FxHashMap<usize, Vec<Arc<T>>>,
}

impl<T> Default for BufferPool<T> {
    fn default() -> Self {
        Self { used: FxHashMap::default(), spare: FxHashMap::default() }
    }
}

impl<T: Clone + Default> BufferPool<T> {
    fn get(&mut self, id: u128, points: usize, fill: impl FnOnce(&mut T)) -> Arc<T> {
        let new = || {
            let mut buffer = self.spare.get_mut(&points).and_then(Vec::pop).unwrap_or_default();
            fill(Arc::make_mut(&mut buffer));
            (points, buffer)
        };
        self.used.entry(id).or_insert_with(new).1.clone()
    }

    fn sweep(&mut self) {
        self.spare.clear();
        for (_, (points, buffer)) in
            self.used.extract_if(|_, (_, buffer)| Arc::strong_count(buffer) == 1)
        {
            self.spare.entry(points).or_default().push(buffer);
        }
    }
}

impl Buffers {
    pub fn of(&mut self, shown: &Shown) -> Arc<Meshes> {
        let (stamp, fine) = self.smoothing.of(shown).unzip();
        let (stamp, fine) = (stamp.unwrap_or(0), fine.as_deref());
        let key = shown.id() ^ stamp;
        if let Some(meshes) = self.solids.get(&key) {
            return meshes.clone();
        }
        let meshes = self
            .last_frame
            .remove(&key)
            .unwrap_or_else(|| Arc::new(self.convert(shown, fine, stamp)));
        self.solids.insert(key, meshes.clone());
        meshes
    }

    pub fn fresh_id(&mut self) -> BufferId {
        self.count += 1;
        BufferId(self.count)
    }

    fn convert(&mut self, shown: &Shown, fine: Option<&FineMesh>, stamp: u128) -> Meshes {
        let mut fresh_id = || {
            self.count += 1;
            BufferId(self.count)
        };
        let solid = &shown.part.solid;
        let faces = (0..solid.faces.len()).map(|face| {
            let (id, mesh) = shown.face(face);
            let mesh = fine.map_or(mesh, |fine| &fine.faces[face]);
            self.faces.get(id ^ stamp, mesh.positions.len(), |triangles| {
                triangles.id = fresh_id();
                refill(&mut triangles.positions, mesh.positions.iter().map(|point| &point.coords));
                refill(&mut triangles.normals, &mesh.normals);
                triangles.indices.clone_from(&mesh.triangles);
            })
        });
        let faces = faces.collect();
        let edges = (0..solid.edges.len()).map(|edge| {
            let (id, points) = shown.edge(edge);
            let points = fine.map_or(points, |fine| &fine.edges[edge]);
            self.edges.get(id ^ stamp, points.len(), |lines| {
                lines.id = fresh_id();
                refill(&mut lines.points, points.iter().map(|point| &point.coords));
            })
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
            self.faces.sweep();
            self.edges.sweep();
        }
    }
}

fn refill<'a>(buffer: &mut Vec<[f32; 3]>, vectors: impl IntoIterator<Item = &'a Vector3<f64>>) {
    buffer.clear();
    buffer.extend(
        vectors.into_iter().map(|vector| [vector.x as f32, vector.y as f32, vector.z as f32]),
    );
}
