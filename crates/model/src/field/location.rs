//! Where a solid is placed.

use super::{Fields, Scalar, is_default};
use nalgebra::{Isometry3, Vector3};
use serde::{Deserialize, Serialize};
use tugcad_naming::Id;

/// A turn about an axis through the origin, and then a translation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Fields)]
#[serde(default, deny_unknown_fields)]
pub struct Location {
    /// The plane in whose frame the rest is given.
    #[serde(skip_serializing_if = "is_default")]
    #[field(node(Plane))]
    pub plane: Option<Id>,
    /// Where the origin goes.
    #[serde(skip_serializing_if = "is_default")]
    #[field(length, role = Position, called("x", "y", "z"))]
    pub translation: [Scalar; 3],
    /// The axis of the turn.
    #[serde(skip_serializing_if = "is_z")]
    #[field(direction)]
    pub axis: [Scalar; 3],
    /// The right-handed turn.
    #[serde(skip_serializing_if = "is_default")]
    #[field(angle, role = Orientation, called("turn"))]
    pub degrees: Scalar,
}

fn is_z(axis: &[Scalar; 3]) -> bool {
    *axis == Location::default().axis
}

impl Default for Location {
    fn default() -> Self {
        Self {
            plane: None,
            translation: Default::default(),
            axis: [0.0, 0.0, 1.0].map(Scalar::from),
            degrees: Scalar::default(),
        }
    }
}

impl From<Isometry3<f64>> for Location {
    fn from(placement: Isometry3<f64>) -> Self {
        // The arc tangent stays exact for tiny turns, where an arc cosine does not.
        let turn = placement.rotation.into_inner() * 1f64.copysign(placement.rotation.w);
        let angle = 2.0 * turn.imag().norm().atan2(turn.w);
        let axis = turn.imag().try_normalize(1e-15).unwrap_or_else(Vector3::z);
        let tidy = |value: f64| Scalar::from(crate::shortened(value, 6, 1e-12));
        Self {
            plane: None,
            translation: <[f64; 3]>::from(placement.translation.vector).map(tidy),
            axis: <[f64; 3]>::from(axis).map(tidy),
            degrees: tidy(angle.to_degrees()),
        }
    }
}
