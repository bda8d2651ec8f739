//! A body's surfaces, indexed for search.

mod collision;
mod patch;
mod surface;
mod virtuals;

use std::sync::{Arc, OnceLock};

use parry3d_f64::bounding_volume::{Aabb, BoundingVolume};
use parry3d_f64::math as parry;
use parry3d_f64::partitioning::{Bvh, BvhBuildStrategy};
use parry3d_f64::shape::TriMesh;

use super::{Point, Pose};
pub(super) use patch::{Patch, Role};
pub use surface::Surface;

/// Which of a shape's surfaces an element comes from, by their places in its list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Source {
    /// One surface.
    Surface(usize),
    /// The mid-plane of two flat faces.
    Between(usize, usize),
}

/// The surfaces of a rigid body, in its own frame.
#[derive(Debug)]
pub struct Shape {
    pub(super) patches: Vec<Patch>,
    pub(super) tree: Bvh,
    pub(super) bounds: Aabb,
    center: Point,
    radius: f64,
    core: OnceLock<Option<TriMesh>>,
    mesh: OnceLock<Option<(TriMesh, f64)>>,
    medial_points: OnceLock<Vec<parry::Vector>>,
}

impl Shape {
    /// A shape from its faces and edges.
    pub fn new(surfaces: Vec<Surface>) -> Arc<Self> {
        let mut vertices = surfaces.iter().flat_map(|surface| &surface.vertices);
        let first = vertices.next().copied().unwrap_or_default();
        let bounds =
            vertices.fold([first; 2], |[min, max], vertex| [min.inf(vertex), max.sup(vertex)]);
        Self::bounded(bounds, surfaces)
    }

    /// A shape whose lowest and highest corner are known exactly. With no surfaces it can be
    /// constrained and moved, but nothing is recognised on it and it collides with nothing.
    pub fn bounded([min, max]: [Point; 2], surfaces: Vec<Surface>) -> Arc<Self> {
        let usable = |surface: &Surface| {
            !surface.vertices.is_empty()
                && surface.vertices.iter().all(|v| v.iter().all(|x| x.is_finite()))
        };
        let real = surfaces.into_iter().enumerate().filter(|(_, surface)| usable(surface));
        let mut patches: Vec<_> =
            real.map(|(source, surface)| Patch::new(surface, source, Role::Real)).collect();
        patch::number_carriers(&mut patches);
        let real_tree = tree_of(&patches);
        let derived = virtuals::derive(&mut patches, &real_tree);
        patches.extend(derived);
        let tree = tree_of(&patches);
        let bounds = Aabb::new(to_parry(&min), to_parry(&max));
        Arc::new(Self {
            bounds: patches.iter().fold(bounds, |all, patch| all.merged(&patch.bounds)),
            patches,
            tree,
            center: nalgebra::center(&min, &max),
            radius: ((max - min).norm() / 2.0).max(1e-3),
            core: OnceLock::new(),
            mesh: OnceLock::new(),
            medial_points: OnceLock::new(),
        })
    }

    /// The middle of its bounding box.
    pub fn center(&self) -> Point {
        self.center
    }

    /// Half the diagonal of its bounding box.
    pub fn radius(&self) -> f64 {
        self.radius
    }
}

fn tree_of(patches: &[Patch]) -> Bvh {
    Bvh::from_iter(BvhBuildStrategy::Binned, patches.iter().map(|patch| patch.bounds).enumerate())
}

/// One shape's frame seen from another's, for comparing their boxes.
pub(super) struct RelativePose {
    rotation: parry::Matrix,
    spread: parry::Matrix,
    translation: parry::Vector,
}

impl RelativePose {
    pub fn new(pose: &Pose) -> Self {
        let pose = pose_to_parry(pose);
        let rotation = parry::Matrix::from_quat(pose.rotation);
        Self { rotation, spread: rotation.abs(), translation: pose.translation }
    }

    /// The box around a carried box.
    pub fn carry(&self, inner: &Aabb) -> Aabb {
        let center = self.rotation * inner.center() + self.translation;
        Aabb::from_half_extents(center, self.spread * inner.half_extents())
    }

    /// Whether no face of either box parts the two by more than `margin`.
    pub fn near(&self, outer: &Aabb, inner: &Aabb, margin: f64) -> bool {
        let offset = self.rotation * inner.center() + self.translation - outer.center();
        let (outer, inner) = (outer.half_extents(), inner.half_extents());
        (offset.abs() - outer - self.spread * inner).max_element() <= margin
            && (self.rotation.mul_transpose_vec3(offset).abs()
                - inner
                - self.spread.mul_transpose_vec3(outer))
            .max_element()
                <= margin
    }
}

/// A point as the collision library has it.
pub fn to_parry(point: &Point) -> parry::Vector {
    parry::Vector::new(point.x, point.y, point.z)
}

/// A point of the collision library.
pub fn from_parry(point: parry::Vector) -> Point {
    Point::new(point.x, point.y, point.z)
}

fn pose_to_parry(pose: &Pose) -> parry::Pose {
    let q = pose.rotation.coords;
    let rotation = parry::Rotation::from_xyzw(q.x, q.y, q.z, q.w);
    parry::Pose::from_parts(to_parry(&pose.translation.vector.into()), rotation)
}
