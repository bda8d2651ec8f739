//! A part as one frame shows it.

use nalgebra::{Isometry3, Point3};
use tugcad_model::{FaceMesh, Part};

/// A part as one frame shows it: the last exact result, with the meshes that have moved since.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shown {
    /// The last exact result, whose labels and numbering hold for the meshes here.
    pub part: Part,
    /// From its own frame to the world, in this frame.
    pub placement: Isometry3<f64>,
    pub(super) stamp: u128,
    pub(super) faces: Moved<FaceMesh>,
    pub(super) edges: Moved<Vec<Point3<f64>>>,
    pub(super) vertices: Moved<Point3<f64>>,
}

/// New forms of some entities. The buffers outlive the frame, so that the next need not allocate.
#[derive(Clone, Debug, Default)]
pub(super) struct Moved<T> {
    /// For each entity, its buffer if it has had one, and whether that is in use.
    slots: Vec<(Option<u32>, bool)>,
    buffers: Vec<T>,
}

impl<T> Moved<T> {
    pub(super) fn get(&self, index: usize) -> Option<&T> {
        let &(buffer, is_used) = self.slots.get(index)?;
        Some(&self.buffers[buffer.filter(|_| is_used)? as usize])
    }

    /// Marks an entity as moved. Its buffer holds what it last did, or else what `first` gives.
    pub(super) fn edit(&mut self, index: usize, first: impl FnOnce() -> T) -> &mut T {
        if self.slots.len() <= index {
            self.slots.resize(index + 1, (None, false));
        }
        let (buffer, is_used) = &mut self.slots[index];
        *is_used = true;
        let buffer = *buffer.get_or_insert_with(|| {
            self.buffers.push(first());
            self.buffers.len() as u32 - 1
        });
        &mut self.buffers[buffer as usize]
    }

    fn clear(&mut self) {
        self.slots.iter_mut().for_each(|slot| slot.1 = false);
    }
}

impl From<&Part> for Shown {
    fn from(part: &Part) -> Self {
        let (faces, edges, vertices) = Default::default();
        Self { part: part.clone(), placement: part.placement, stamp: 0, faces, edges, vertices }
    }
}

impl Shown {
    /// Changes whenever any of its meshes does. A move of the whole part leaves it.
    pub fn id(&self) -> u128 {
        self.part.solid.id ^ self.stamp
    }

    /// A face's mesh in the part's own frame, and an id that is equal for equal meshes.
    pub fn face(&self, index: usize) -> (u128, &FaceMesh) {
        let face = &self.part.solid.faces[index];
        self.faces.get(index).map_or((face.id, &face.mesh), |mesh| (face.id ^ self.stamp, mesh))
    }

    /// The points along an edge, and an id that is equal for equal points.
    pub fn edge(&self, index: usize) -> (u128, &[Point3<f64>]) {
        let edge = &self.part.solid.edges[index];
        match self.edges.get(index) {
            Some(points) => (edge.id ^ self.stamp, points),
            None => (edge.id, &edge.polyline.points),
        }
    }

    /// Where a vertex is.
    pub fn vertex(&self, index: usize) -> Point3<f64> {
        *self.vertices.get(index).unwrap_or(&self.part.solid.vertices[index].point)
    }

    pub(super) fn reset(&mut self) {
        (self.placement, self.stamp) = (self.part.placement, 0);
        self.faces.clear();
        self.edges.clear();
        self.vertices.clear();
    }
}
