//! Closed loops of curves, and the faces that they bound.

use super::prelude::*;
use crate::{PlaneCurve, PlanePoint};

/// Closed loops of curves, in any order and direction. A loop inside another is a hole.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Profile {
    /// The curves. Construction curves among them are left out.
    #[field(node(Curve))]
    pub curves: Vec<Id>,
}

impl Operation for Profile {
    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let mut curves: Vec<Arc<PlaneCurve>> = Vec::new();
        for id in &self.curves {
            let curve = scope.curve(id);
            if scope.is_construction(id) || scope.is_suppressed(id) {
                continue;
            }
            let curve = curve?;
            curves.push(match curves.first() {
                Some(first) if first.frame != curve.frame => Arc::new(onto(&curve, first)?),
                _ => curve,
            });
        }
        let frame = curves.first().ok_or("it has no curves")?.frame;
        Ok(Value::Profile(Arc::new(crate::Profile { id: scope.id().clone(), frame, curves })))
    }
}

/// A curve in the frame of another, whose plane is a different node in the same place.
fn onto(curve: &PlaneCurve, other: &PlaneCurve) -> Outcome<PlaneCurve> {
    let motion = other.frame.inv_mul(&curve.frame);
    if motion.translation.z.abs() > 1e-6 || (motion * Vector3::z()).xy().norm() > 1e-9 {
        return Err(format!("`{}` is not on the plane of `{}`", curve.id, other.id).into());
    }
    let anchor =
        PlanePoint { plane: other.plane.clone(), frame: other.frame, at: Point2::origin() };
    let path = curve.path().iter().map(|at| (motion * Point3::new(at.x, at.y, 0.0)).xy()).collect();
    let ends = [&curve.ends[0], &curve.ends[1]];
    Ok(PlaneCurve::new(&curve.id, &anchor, curve.curve.moved(&motion), ends).with_path(path))
}
