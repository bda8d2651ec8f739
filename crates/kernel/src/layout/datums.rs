//! The planes and axes that every document has, unless a node takes their id.

use super::{Axis, Value};
use nalgebra::{Isometry3, Point3, Rotation3, Vector3};

pub(crate) fn is_built_in(id: &str) -> bool {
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

/// The frame whose z is `normal`, and whose x is as near to `x` as it can be.
pub(crate) fn frame(
    origin: Point3<f64>,
    normal: Vector3<f64>,
    x: Option<Vector3<f64>>,
) -> Option<Isometry3<f64>> {
    let z = normal.try_normalize(1e-12)?;
    let x = x.unwrap_or_else(|| if z.x.abs() < 0.9 { Vector3::x() } else { Vector3::y() });
    let x = x.try_normalize(1e-12)?;
    let x = (x - z * z.dot(&x)).try_normalize(1e-9)?;
    let rotation = Rotation3::from_basis_unchecked(&[x, z.cross(&x), z]);
    Some(Isometry3::from_parts(origin.into(), rotation.into()))
}
