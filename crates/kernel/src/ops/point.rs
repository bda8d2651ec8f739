//! A point on a plane.

use super::prelude::*;
use crate::{Curve, PlaneCurve, PlanePoint};

/// A point on a plane.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Point {
    /// The plane.
    pub plane: Id,
    /// Along the plane's x, and along its normal × x.
    pub at: [Scalar; 2],
}

fields!(Point: plane, at);

impl Operation for Point {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        let frame = scope.plane(&self.plane)?;
        let solved =
            scope.solution()?.and_then(|sketch| sketch.points.get(&scope.node().id).copied());
        let at = match solved {
            Some(at) => at,
            None => Point2::new(scope.number(&self.at[0])?, scope.number(&self.at[1])?),
        };
        Ok(Value::Point(PlanePoint { plane: self.plane.clone(), frame, at }))
    }
}

/// The open curve that `shape` makes of some points, on the plane of the first.
pub(super) fn curve_through<const N: usize>(
    scope: &Scope<'_>,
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
    let curve = PlaneCurve::new(&scope.node().id, &first, shape(points)?, [ids[0], ids[N - 1]]);
    Ok(Value::Curve(Arc::new(curve)))
}

/// Where a point is on the plane of another.
pub(super) fn beside(scope: &Scope<'_>, point: &Id, anchor: &Id) -> Outcome<Point2<f64>> {
    let at = scope.point(point)?.on(&scope.point(anchor)?.frame);
    at.ok_or_else(|| format!("`{point}` is not on the plane of `{anchor}`").into())
}
