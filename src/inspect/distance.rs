//! The gap between two entities.

use super::Entity;
use crate::Kind;
use nalgebra::Point3;
use parry3d_f64::math::{Pose, Vector};
use parry3d_f64::shape::SharedShape;

impl Entity {
    /// The least distance to another entity, of any part. It is exact between vertices, straight edges
    /// and the flat faces that those bound; elsewhere it is that of the meshes, good to about 0.05% of
    /// a part's size. It is `None` in a model with no meshes.
    pub fn distance(&self, other: &Entity) -> Option<f64> {
        let (ours, theirs) = (self.shape()?, other.shape()?);
        let gap = parry3d_f64::query::distance(&Pose::IDENTITY, &*ours, &Pose::IDENTITY, &*theirs);
        Some(gap.ok()?.distance)
    }

    fn shape(&self) -> Option<SharedShape> {
        let (shown, index) = (&self.part().shown, self.inner.index);
        let placed = |points: &[Point3<f64>]| -> Vec<Vector> {
            points
                .iter()
                .map(|point| Vector::from_array((shown.placement * point).into()))
                .collect()
        };
        match self.kind() {
            Kind::Face => {
                let mesh = shown.face(index).1;
                SharedShape::trimesh(placed(&mesh.positions), mesh.triangles.clone()).ok()
            }
            Kind::Edge => {
                let points = Some(placed(shown.edge(index).1)).filter(|points| points.len() > 1)?;
                Some(SharedShape::polyline(points, None))
            }
            Kind::Vertex => {
                let point = placed(&[shown.vertex(index)])[0];
                Some(SharedShape::segment(point, point))
            }
        }
    }
}
