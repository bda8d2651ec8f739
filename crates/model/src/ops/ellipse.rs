//! An ellipse, or an arc of one.

use super::point::beside;
use super::prelude::*;
use crate::{Curve, PlaneCurve};
use std::f64::consts::TAU;

const SEGMENTS: usize = 128;

/// An ellipse, or with `from` and `to` its counter-clockwise arc.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Ellipse {
    /// The point at its centre.
    #[field(node(Point), called("centre"))]
    pub center: Id,
    /// The point at an end of its major axis.
    #[field(node(Point))]
    pub major: Id,
    /// Its radius across that axis.
    #[field(length, role = Radius, initial(5.0))]
    pub minor_radius: Scalar,
    /// The point at which an arc starts.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(node(Point))]
    pub from: Option<Id>,
    /// The point at which an arc ends.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(node(Point))]
    pub to: Option<Id>,
}

impl Operation for Ellipse {
    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let (id, center) = (scope.id(), scope.point(&self.center)?);
        let from_center = |point: &Id| Outcome::Ok(beside(scope, point, &self.center)? - center.at);
        let axis = from_center(&self.major)?;
        let solved = scope.solved_radius();
        let minor = solved.map_or_else(|| self.minor_radius.clone(), Scalar::from);
        let radii =
            [scope.size("major radius", &axis.norm().into())?, scope.size("minor radius", &minor)?];
        let frame = Isometry3::new(center.flat().coords, Vector3::z() * axis.y.atan2(axis.x));
        let angle = |point: &Id| {
            let offset = from_center(point)?;
            Outcome::Ok((axis.perp(&offset) / radii[1]).atan2(axis.dot(&offset) / radii[0]))
        };
        let (curve, ends, [start, end]) = match (&self.from, &self.to) {
            (None, None) => (Curve::Ellipse { frame, radii }, [id, id], [0.0, TAU]),
            (Some(from), Some(to)) => {
                let start = angle(from)?;
                let sweep = scope.size("sweep", &(angle(to)? - start).rem_euclid(TAU).into())?;
                let angles = [start, start + sweep];
                (Curve::EllipseArc { frame, radii, angles }, [from, to], angles)
            }
            _ => return Err("an arc of an ellipse needs both `from` and `to`".into()),
        };
        let path = (0..=SEGMENTS).map(|step| {
            let (sin, cos) = (start + (end - start) * step as f64 / SEGMENTS as f64).sin_cos();
            (frame * Point3::new(radii[0] * cos, radii[1] * sin, 0.0)).xy()
        });
        Ok(Value::Curve(Arc::new(
            PlaneCurve::new(id, &center, curve, ends).with_path(path.collect()),
        )))
    }
}
