//! The surface of each face as a cheap function of the resolved model, fillets and chamfers included.

mod blend;
mod part;
mod source;

pub use blend::BlendSurface;
pub use part::PartSurfaces;
pub use source::SurfaceSource;

use crate::FaceShape;
use nalgebra::{Isometry3, Point3, Vector3};
use std::sync::Arc;
use tugcad_geometry::{Carrier, Surface};
use tugcad_naming::{Label, Tag};

/// An unbounded surface in a solid's own frame, with the solid on its negative side.
#[derive(Clone, Debug, PartialEq)]
pub enum ImplicitSurface {
    /// A plane, or an extruded or revolved curve.
    Carrier(Carrier),
    /// A fillet or chamfer with no analytic form.
    Blend(Arc<BlendSurface>),
    /// A free-form face, by the tangent planes at its mesh's points, after a motion.
    Mesh(MeshSurface, Isometry3<f64>),
}

/// A face that is known only by its mesh. Two are equal when their meshes are.
#[derive(Clone, Debug)]
pub struct MeshSurface(Arc<FaceShape>);

impl PartialEq for MeshSurface {
    fn eq(&self, other: &Self) -> bool {
        self.0.id == other.0.id
    }
}

impl ImplicitSurface {
    /// The surface that a face has now.
    pub fn of(shape: &Arc<FaceShape>) -> Self {
        let mesh = || Self::Mesh(MeshSurface(shape.clone()), Isometry3::identity());
        Carrier::from_surface(&shape.surface).map_or_else(mesh, Self::Carrier)
    }

    /// How far outside a point is, and the unit vector along which that grows. The distance is not
    /// a number where the surface cannot be found.
    pub fn distance(&self, point: &Point3<f64>) -> (f64, Vector3<f64>) {
        let found = match self {
            Self::Carrier(carrier) => Some(carrier.distance(point)),
            Self::Blend(blend) => blend.distance(point),
            Self::Mesh(MeshSurface(shape), motion) => {
                let point = motion.inverse_transform_point(point);
                let corners = shape.mesh.positions.iter().zip(&shape.mesh.normals);
                let gaps = corners.map(|(at, normal)| ((point - at).norm_squared(), at, normal));
                let nearest = gaps.min_by(|a, b| a.0.total_cmp(&b.0));
                nearest.map(|(_, at, normal)| (normal.dot(&(point - at)), motion * normal))
            }
        };
        found.unwrap_or((f64::NAN, Vector3::z()))
    }

    /// Its analytic form, if it has one.
    pub fn surface(&self) -> Surface {
        match self {
            Self::Carrier(carrier) => carrier.surface(),
            _ => Surface::Other,
        }
    }

    /// The same surface in another place. A blend cannot be moved without its supports.
    pub fn moved(&self, motion: &Isometry3<f64>) -> Option<Self> {
        match self {
            Self::Carrier(carrier) => Some(Self::Carrier(carrier.clone().moved(motion))),
            Self::Mesh(mesh, before) => Some(Self::Mesh(mesh.clone(), motion * before)),
            Self::Blend(_) => None,
        }
    }
}

/// A face's label, then the one that it was copied, offset or tilted from, and so on.
pub fn lineage(label: &Label) -> impl Iterator<Item = &Label> {
    std::iter::successors(Some(label), |label| {
        let inner = label.inner().next().filter(|inner| inner.kind() == label.kind())?;
        inner.constituents().first().copied()
    })
}

/// The label of the fillet or chamfer that a face is, or was made from.
pub fn blend_behind(label: &Label) -> Option<&Label> {
    lineage(label).find(|label| matches!(Tag::of(label), Tag::FILLET | Tag::CHAMFER))
}
