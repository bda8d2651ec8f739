//! Closed loops of curves, and the faces that they bound.

use super::prelude::*;
use crate::{Curve, PlaneCurve, PlanePoint, layout};

/// Closed loops of curves, in any order and direction. A loop inside another is a hole.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Profile {
    /// The curves. Construction curves among them are left out.
    pub curves: Vec<Id>,
}

fields!(Profile: curves);

impl Operation for Profile {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        let mut curves: Vec<Arc<PlaneCurve>> = Vec::new();
        for id in &self.curves {
            let curve = scope.curve(id);
            if scope
                .layout
                .document
                .node(id)
                .is_some_and(|node| node.construction || node.suppressed)
            {
                continue;
            }
            let curve = curve?;
            curves.push(match curves.first() {
                Some(first) if first.frame != curve.frame => Arc::new(onto(&curve, first)?),
                _ => curve,
            });
        }
        let frame = curves.first().ok_or("it has no curves")?.frame;
        Ok(Value::Profile(Arc::new(layout::Profile { id: scope.node().id.clone(), frame, curves })))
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
    Ok(PlaneCurve::new(&curve.id, &anchor, moved(&curve.curve, &motion), ends).with_path(path))
}

/// A curve in another place.
pub(super) fn moved(curve: &Curve, motion: &Isometry3<f64>) -> Curve {
    let mut curve = curve.clone();
    let points = match &mut curve {
        Curve::Line { from, to } => vec![from, to],
        Curve::Arc { from, through, to } => vec![from, through, to],
        Curve::Nurbs { poles, .. } => poles.iter_mut().collect(),
        Curve::Circle { frame, .. }
        | Curve::Ellipse { frame, .. }
        | Curve::EllipseArc { frame, .. } => {
            *frame = motion * *frame;
            Vec::new()
        }
    };
    points.into_iter().for_each(|point| *point = motion * *point);
    curve
}
