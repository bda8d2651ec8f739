//! The planes and axes that every document has, unless a node takes their id.

use super::Value;
use crate::{Axis, frame};
use nalgebra::{Isometry3, Point3, Vector3};

/// Whether every document has a plane or an axis of this id.
pub fn is_built_in(id: &str) -> bool {
    built_in(id).is_some()
}

pub(crate) fn built_in(id: &str) -> Option<Value> {
    let (x, y, z) = (Vector3::x(), Vector3::y(), Vector3::z());
    let plane = |normal, x| frame(Point3::origin(), normal, Some(x)).map(Value::Plane);
    let axis = |direction| Some(Value::Axis(Axis { origin: Point3::origin(), direction }));
    match id {
        "xy" => Some(Value::Plane(Isometry3::identity())),
        "xz" => plane(-y, x),
        "yz" => plane(x, y),
        "x" => axis(x),
        "y" => axis(y),
        "z" => axis(z),
        _ => None,
    }
}
