//! A point on a plane.

use super::prelude::*;
use crate::{Curve, PlaneCurve, PlanePoint};

/// A point on a plane.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Point {
    /// The plane.
    #[field(node(Plane))]
    pub plane: Id,
    /// Along the plane's x, and along its normal × x.
    #[field(length, role = Position, called("x", "y"))]
    pub at: [Scalar; 2],
}

impl Operation for Point {
    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let frame = scope.plane(&self.plane)?;
        let at = match scope.solved_point() {
            Some(at) => at,
            None => Point2::new(scope.number(&self.at[0])?, scope.number(&self.at[1])?),
        };
        Ok(Value::Point(PlanePoint { plane: self.plane.clone(), frame, at }))
    }
}

/// The open curve that `shape` makes of some points, on the plane of the first.
pub(super) fn curve_through<const N: usize>(
    scope: &dyn Scope,
    ids: [&Id; N],
    shape: impl FnOnce([Point3<f64>; N]) -> Outcome<Curve>,
) -> Outcome<Value> {
    let first = scope.point(ids[0])?;
    let mut points = [first.flat(); N];
    for (point, id) in points.iter_mut().zip(ids).skip(1) {
        let at = beside(scope, id, ids[0])?;
        *point = Point3::new(at.x, at.y, 0.0);
    }
    if (points[0] - points[N - 1]).norm() < 1e-7 {
        return Err(
            format!("it has zero length: `{}` and `{}` coincide", ids[0], ids[N - 1]).into()
        );
    }
    let curve = PlaneCurve::new(scope.id(), &first, shape(points)?, [ids[0], ids[N - 1]]);
    Ok(Value::Curve(Arc::new(curve)))
}

/// Where a point is on the plane of another.
pub(super) fn beside(scope: &dyn Scope, point: &Id, anchor: &Id) -> Outcome<Point2<f64>> {
    let at = scope.point(point)?.on(&scope.point(anchor)?.frame);
    at.ok_or_else(|| format!("`{point}` is not on the plane of `{anchor}`").into())
}
