//! The surface of each face as a cheap function of the resolved model.

mod blend;
mod recipe;

pub(crate) use recipe::{Recipe, Surfaces};

use crate::lists::least;
use blend::Blend;
use nalgebra::{Isometry3, Point3, Vector3};
use std::sync::Arc;
use tugcad_model::{Carrier, FaceShape, Label, Surface};

/// An unbounded surface in a solid's own frame, with the solid on its negative side.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Skin {
    Carrier(Carrier),
    /// A fillet or chamfer with no analytic form.
    Blend(Arc<Blend>),
    /// A free-form face, by the tangent planes at its mesh's points, after a motion.
    Mesh(SameShape, Isometry3<f64>),
}

/// Equal when the meshes are.
#[derive(Clone, Debug)]
pub(crate) struct SameShape(Arc<FaceShape>);

impl PartialEq for SameShape {
    fn eq(&self, other: &Self) -> bool {
        self.0.id == other.0.id
    }
}

impl Skin {
    /// The surface that a face has now.
    fn of(shape: &Arc<FaceShape>) -> Self {
        let mesh = || Self::Mesh(SameShape(shape.clone()), Isometry3::identity());
        Carrier::from_surface(&shape.surface).map_or_else(mesh, Self::Carrier)
    }

    /// How far outside a point is, and the unit vector along which that grows. The distance is not
    /// a number where the surface cannot be found.
    pub(crate) fn distance(&self, point: &Point3<f64>) -> (f64, Vector3<f64>) {
        let found = match self {
            Self::Carrier(carrier) => Some(carrier.distance(point)),
            Self::Blend(blend) => blend.distance(point),
            Self::Mesh(SameShape(shape), motion) => {
                let point = motion.inverse_transform_point(point);
                let corners = shape.mesh.positions.iter().zip(&shape.mesh.normals);
                let nearest = least(corners, |(at, _)| (point - *at).norm_squared());
                nearest.map(|(at, normal)| (normal.dot(&(point - at)), motion * normal))
            }
        };
        found.unwrap_or((f64::NAN, Vector3::z()))
    }

    /// Its analytic form, if it has one.
    pub(crate) fn surface(&self) -> Surface {
        match self {
            Self::Carrier(carrier) => carrier.surface(),
            _ => Surface::Other,
        }
    }
}

/// The face that a copied, offset or tilted face was made from.
pub(crate) fn source_of(label: &Label) -> Option<&Label> {
    let inner = label.inner().next().filter(|inner| inner.kind() == label.kind())?;
    inner.constituents().first().copied()
}

/// A label, the one that it was made from, and so on.
pub(crate) fn lineage(label: &Label) -> impl Iterator<Item = &Label> {
    std::iter::successors(Some(label), |label| source_of(label))
}

/// The `FF` or `FC` label that a face is, or was made from.
pub(crate) fn blend_behind(label: &Label) -> Option<&Label> {
    lineage(label).find(|label| matches!(label.tag(), b"FF" | b"FC"))
}
