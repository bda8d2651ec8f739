//! Many faces or edges in one pair of buffers: one draw call, and only new pieces are uploaded.
//!
//! New pieces go to the end. One that is gone leaves a gap of zero indices, which draws nothing.
//! So what a drag changes gathers at the end after a frame, and is overwritten there from then on.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tugcad_editor::scene::{BufferId, Lines, Triangles};

use crate::gl::{Buffers, Geometry, Vertex};

/// A face or an edge.
pub trait Piece {
    fn id(&self) -> BufferId;
    /// Adds it to `geometry`, where its first vertex will have the number `first`.
    fn append(&self, first: u32, geometry: &mut Geometry);
}

impl Piece for Triangles {
    fn id(&self) -> BufferId {
        self.id
    }

    fn append(&self, first: u32, geometry: &mut Geometry) {
        let vertices = self.positions.iter().zip(&self.normals);
        let vertices =
            vertices.map(|(&position, &detail)| Vertex { position, detail, color: [255; 4] });
        geometry.vertices.extend(vertices);
        geometry.indices.extend(self.indices.as_flattened().iter().map(|index| first + index));
    }
}

impl Piece for Lines {
    fn id(&self) -> BufferId {
        self.id
    }

    fn append(&self, first: u32, geometry: &mut Geometry) {
        let vertex = |&position| Vertex { position, detail: [1.0, 0.0, 0.0], color: [255; 4] };
        geometry.vertices.extend(self.points.iter().map(vertex));
        let ends = first + 1..first + self.points.len() as u32;
        geometry.indices.extend(ends.flat_map(|end| [end - 1, end]));
    }
}

/// What a pool keeps its pieces in.
pub trait Store {
    fn allocate(&mut self, vertices: usize, indices: usize);
    fn write(&mut self, first_vertex: usize, first_index: usize, geometry: &Geometry);
    fn set_count(&mut self, indices: usize);
}

impl Store for Buffers {
    fn allocate(&mut self, vertices: usize, indices: usize) {
        Buffers::allocate(self, vertices, indices);
    }

    fn write(&mut self, first_vertex: usize, first_index: usize, geometry: &Geometry) {
        Buffers::write(self, first_vertex, first_index, geometry);
    }

    fn set_count(&mut self, indices: usize) {
        self.count = indices;
    }
}

struct Slot {
    id: BufferId,
    vertex_end: usize,
    indices: Range<usize>,
}

pub struct Pool<S = Buffers> {
    pub store: S,
    /// In the order of their places.
    slots: Vec<Slot>,
    /// Whether each stored piece has been asked for in the update that is going on.
    wanted: FxHashMap<BufferId, bool>,
    vertex_room: usize,
    index_room: usize,
    /// What the last update uploaded. It is kept for its memory.
    added: Geometry,
}

impl<S: Store> Pool<S> {
    pub fn new(store: S) -> Self {
        let (slots, wanted, added) = Default::default();
        Self { store, slots, wanted, vertex_room: 0, index_room: 0, added }
    }

    /// Makes the pool hold exactly `pieces`.
    pub fn update(&mut self, pieces: &[Arc<impl Piece>]) {
        for piece in pieces {
            self.wanted.entry(piece.id()).and_modify(|wanted| *wanted = true);
        }
        let mut gaps = self.drop_unwanted();
        let mut start = self.add_missing(pieces);
        let (vertices, indices) = self.end();
        let used: usize = self.slots.iter().map(|slot| slot.indices.len()).sum();
        if vertices > self.vertex_room || indices > self.index_room || indices > 2 * used {
            if start != (0, 0) {
                self.slots.clear();
                self.wanted.clear();
                start = self.add_missing(pieces);
            }
            gaps.clear();
            self.vertex_room = 2 * self.added.vertices.len();
            self.index_room = 2 * self.added.indices.len();
            self.store.allocate(self.vertex_room, self.index_room);
        }
        for gap in gaps.into_iter().filter(|gap| gap.start < start.1) {
            let zeros = Geometry { vertices: Vec::new(), indices: vec![0; gap.len()] };
            self.store.write(0, gap.start, &zeros);
        }
        self.store.write(start.0, start.1, &self.added);
        self.store.set_count(self.end().1);
    }

    /// The first vertex and index past the last piece.
    fn end(&self) -> (usize, usize) {
        self.slots.last().map_or((0, 0), |slot| (slot.vertex_end, slot.indices.end))
    }

    /// Returns the runs of indices that are left unused.
    fn drop_unwanted(&mut self) -> Vec<Range<usize>> {
        let mut gaps: Vec<Range<usize>> = Vec::new();
        self.wanted.retain(|_, wanted| std::mem::take(wanted));
        self.slots.retain(|slot| {
            let kept = self.wanted.contains_key(&slot.id);
            match gaps.last_mut() {
                _ if kept => {}
                Some(gap) if gap.end == slot.indices.start => gap.end = slot.indices.end,
                _ => gaps.push(slot.indices.clone()),
            }
            kept
        });
        gaps
    }

    /// Gives places to the pieces that have none. Returns the first, where `added` belongs.
    fn add_missing(&mut self, pieces: &[Arc<impl Piece>]) -> (usize, usize) {
        let (vertices, indices) = self.end();
        let added = &mut self.added;
        added.vertices.clear();
        added.indices.clear();
        for piece in pieces {
            if self.wanted.insert(piece.id(), false).is_none() {
                let first_index = indices + added.indices.len();
                piece.append((vertices + added.vertices.len()) as u32, added);
                self.slots.push(Slot {
                    id: piece.id(),
                    vertex_end: vertices + added.vertices.len(),
                    indices: first_index..indices + added.indices.len(),
                });
            }
        }
        (vertices, indices)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Default)]
    struct Memory {
        content: Geometry,
        count: usize,
        uploaded_vertices: usize,
    }

    impl Store for Memory {
        fn allocate(&mut self, vertices: usize, indices: usize) {
            self.content.vertices = vec![bytemuck::Zeroable::zeroed(); vertices];
            self.content.indices = vec![u32::MAX; indices];
        }

        fn write(&mut self, vertex: usize, index: usize, new: &Geometry) {
            self.content.vertices[vertex..][..new.vertices.len()].copy_from_slice(&new.vertices);
            self.content.indices[index..][..new.indices.len()].copy_from_slice(&new.indices);
            self.uploaded_vertices += new.vertices.len();
        }

        fn set_count(&mut self, indices: usize) {
            self.count = indices;
        }
    }

    /// Shows one segment for each id, checks that just those are drawn, and counts the uploads.
    fn check(pool: &mut Pool<Memory>, ids: impl IntoIterator<Item = u64>) -> usize {
        let mut ids: Vec<_> = ids.into_iter().collect();
        let edge = |&id| Arc::new(Lines { id: BufferId(id), points: vec![[id as f32; 3]; 2] });
        pool.update(&ids.iter().map(edge).collect::<Vec<_>>());
        let Geometry { vertices, indices } = &pool.store.content;
        let segments = indices[..pool.store.count].chunks(2).filter(|ends| ends[0] != ends[1]);
        let mut drawn: Vec<_> =
            segments.map(|ends| vertices[ends[1] as usize].position[0] as u64).collect();
        drawn.sort_unstable();
        ids.sort_unstable();
        ids.dedup();
        assert_eq!(drawn, ids);
        std::mem::take(&mut pool.store.uploaded_vertices) / 2
    }

    #[test]
    fn a_long_drag_uploads_only_what_changes() {
        let mut pool = Pool::new(Memory::default());
        assert_eq!(check(&mut pool, 0..6000), 6000);
        assert_eq!(check(&mut pool, 0..6000), 0);
        for frame in 1..20 {
            let ids = (0..6000).map(|id| if id % 100 == 7 { id + 6000 * frame } else { id });
            assert_eq!(check(&mut pool, ids), 60);
        }
    }

    #[test]
    fn any_sequence_of_meshes_is_drawn_right() {
        let mut pool = Pool::new(Memory::default());
        let mut random = fastrand::Rng::with_seed(1);
        let mut ids = Vec::new();
        for _ in 0..2000 {
            let share_kept = random.f32().sqrt();
            ids.retain(|_| random.f32() < share_kept);
            ids.extend((0..random.usize(0..12)).map(|_| random.u64(0..60)));
            check(&mut pool, ids.clone());
        }
    }
}
