//! How the hand has moved, and how what it holds may move.

use nalgebra::{Isometry3, Point3, Translation3, UnitQuaternion, Vector3};

/// How the hand has moved in the world since the drag began.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Motion {
    /// How far it has gone.
    pub translation: Vector3<f64>,
    /// How it has turned, about the spot that it holds.
    pub rotation: UnitQuaternion<f64>,
}

impl Motion {
    /// A move with no turn.
    pub fn by(translation: Vector3<f64>) -> Self {
        Self { translation, rotation: UnitQuaternion::identity() }
    }

    /// The motion that lies `share` of the way from this one to `other`.
    pub fn towards(&self, other: &Self, share: f64) -> Self {
        Self {
            translation: self.translation.lerp(&other.translation, share),
            rotation: self.rotation.rotation_to(&other.rotation).powf(share) * self.rotation,
        }
    }

    /// What it does to a body that is held at `spot`.
    pub fn about(&self, spot: &Point3<f64>) -> Isometry3<f64> {
        Translation3::from(self.translation) * Isometry3::rotation_wrt_point(self.rotation, *spot)
    }

    pub(crate) fn plus(&self, translation: Vector3<f64>) -> Self {
        Self { translation: self.translation + translation, ..*self }
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.translation.norm().is_finite() && self.rotation.norm().is_finite()
    }
}

/// A way in which the held spot may move, in the world. Directions are unit vectors.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Freedom {
    /// Along a line.
    Line { through: Point3<f64>, along: Vector3<f64> },
    /// Within a plane.
    Plane { through: Point3<f64>, normal: Vector3<f64> },
    /// Anywhere.
    Space { at: Point3<f64> },
    /// About an axis.
    Turn { center: Point3<f64>, axis: Vector3<f64> },
}

impl Freedom {
    /// The freedom that directions at right angles to each other span.
    pub(crate) fn spanned_by(through: Point3<f64>, directions: &[Vector3<f64>]) -> Option<Self> {
        match directions {
            [] => None,
            &[along] => Some(Self::Line { through, along }),
            [one, other] => Some(Self::Plane { through, normal: one.cross(other) }),
            _ => Some(Self::Space { at: through }),
        }
    }

    /// Unit vectors that span it, unless it is a turn.
    pub(crate) fn directions(&self) -> Vec<Vector3<f64>> {
        match self {
            Self::Line { along, .. } => vec![*along],
            Self::Plane { normal, .. } => tugcad_model::across(normal).into(),
            Self::Space { .. } => vec![Vector3::x(), Vector3::y(), Vector3::z()],
            Self::Turn { .. } => Vec::new(),
        }
    }
}
