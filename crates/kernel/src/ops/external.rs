//! External geometry: a point or curve of a sketch that is the projection of something outside it.

use super::prelude::*;
use crate::layout::Fact;
use crate::{Curve, EdgeCurve, Surface};
use std::f64::consts::TAU;

/// Directions that differ by less than this are the same.
const ALIGNED: f64 = 1e-7;

/// Keeps a point or curve of a sketch on the projection of something outside it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct External {
    /// The point or curve. Its own numbers record where it was last seen.
    pub of: Id,
    /// A solid, or else a plane, an axis, or another sketch's point or curve.
    pub from: Id,
    /// The solid's vertex, edge or face.
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: Option<Name>,
}

fields!(External: of, from, name);

impl Operation for External {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        super::sketch::verdict(scope)
    }
}

/// Something as seen along a plane's normal.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Projection {
    /// A vertex, or a line seen end on.
    Point(Point2<f64>),
    /// A straight edge, or a conic seen edge on.
    Segment([Point2<f64>; 2]),
    /// The endless line through `point` along the unit `direction`: an axis, or a plane seen edge on.
    Trace { point: Point2<f64>, direction: Vector2<f64> },
    /// A circle or ellipse: `major` leads from its centre to the end of its longer axis. Part of one
    /// has an `arc`: its start, middle and end, counter-clockwise.
    Conic {
        center: Point2<f64>,
        major: Vector2<f64>,
        minor_radius: f64,
        arc: Option<[Point2<f64>; 3]>,
    },
}

impl Projection {
    /// Of an edge, where `motion` leads from its frame to the plane's. None for a free-form edge.
    pub fn of_edge(edge: &EdgeCurve, motion: &Isometry3<f64>) -> Option<Self> {
        match *edge {
            EdgeCurve::Line { from, to } => {
                Some(Self::segment([from, to].map(|end| (motion * end).xy())))
            }
            EdgeCurve::Circle { frame, radius, angles } => {
                Some(Self::conic(motion * frame, [radius; 2], angles))
            }
            EdgeCurve::Ellipse { frame, radii, angles } => {
                Some(Self::conic(motion * frame, radii, angles))
            }
            _ => None,
        }
    }

    /// Of a plane or cylinder that runs along the plane's normal.
    pub fn of_face(face: &Surface, motion: &Isometry3<f64>) -> Option<Self> {
        match *face {
            Surface::Plane { frame } => {
                let (origin, normal) =
                    (motion * frame * Point3::origin(), motion * frame * Vector3::z());
                let direction = Vector2::new(-normal.y, normal.x);
                (normal.z.abs() < ALIGNED).then(|| Self::Trace { point: origin.xy(), direction })
            }
            Surface::Cylinder { frame, radius, .. } => {
                let is_end_on = (motion * frame * Vector3::z()).xy().norm() < ALIGNED;
                is_end_on.then(|| Self::conic(motion * frame, [radius; 2], [0.0, TAU]))
            }
            _ => None,
        }
    }

    /// Of the endless line through `point` along the unit `direction`, both in the plane's frame.
    pub fn of_axis(point: Point3<f64>, direction: Vector3<f64>) -> Self {
        let (point, direction) = (point.xy(), direction.xy().try_normalize(ALIGNED));
        direction.map_or(Self::Point(point), |direction| Self::Trace { point, direction })
    }

    fn segment([from, to]: [Point2<f64>; 2]) -> Self {
        if (to - from).norm() < 1e-7 { Self::Point(from) } else { Self::Segment([from, to]) }
    }

    fn conic(frame: Isometry3<f64>, radii: [f64; 2], [start, end]: [f64; 2]) -> Self {
        let center = (frame * Point3::origin()).xy();
        let [a, b] = [0, 1].map(|axis| (frame * Vector3::ith(axis, radii[axis])).xy());
        let at = |t: f64| center + a * t.cos() + b * t.sin();
        let widest = (2.0 * a.dot(&b)).atan2(a.norm_squared() - b.norm_squared()) / 2.0;
        let major = at(widest) - center;
        let minor_radius = a.perp(&b).abs() / major.norm();
        if minor_radius < ALIGNED * major.norm() {
            let extreme = |t: f64, sense: f64| {
                let reach = |point: &Point2<f64>| sense * major.dot(&point.coords);
                let nearer_end = if reach(&at(start)) > reach(&at(end)) { start } else { end };
                at(if (t - start).rem_euclid(TAU) <= end - start { t } else { nearer_end })
            };
            return Self::segment([extreme(widest + TAU / 2.0, -1.0), extreme(widest, 1.0)]);
        }
        let turns = if a.perp(&b) > 0.0 { [start, end] } else { [end, start] };
        let arc =
            (end - start < TAU - 1e-9).then(|| [turns[0], (start + end) / 2.0, turns[1]].map(at));
        Self::Conic { center, major, minor_radius, arc }
    }

    fn of_sketched(curve: &crate::PlaneCurve, motion: &Isometry3<f64>) -> Option<Self> {
        let edge = match curve.curve {
            Curve::Line { from, to } => EdgeCurve::Line { from, to },
            Curve::Circle { frame, radius } => {
                EdgeCurve::Circle { frame, radius, angles: [0.0, TAU] }
            }
            Curve::Ellipse { frame, radii } => {
                EdgeCurve::Ellipse { frame, radii, angles: [0.0, TAU] }
            }
            Curve::EllipseArc { frame, radii, angles } => {
                EdgeCurve::Ellipse { frame, radii, angles }
            }
            Curve::Arc { from, through, to } => {
                let (center, radius) = curve.circle()?;
                let ends = if (through - from).cross(&(to - from)).z > 0.0 {
                    [from, to]
                } else {
                    [to, from]
                };
                let [start, end] = ends.map(|point| (point.y - center.y).atan2(point.x - center.x));
                let frame = Isometry3::translation(center.x, center.y, 0.0);
                EdgeCurve::Circle {
                    frame,
                    radius,
                    angles: [start, start + (end - start).rem_euclid(TAU)],
                }
            }
            _ => return None,
        };
        Self::of_edge(&edge, motion)
    }
}

impl External {
    /// Where its source is now, seen from the plane with this frame.
    pub(super) fn project(&self, plane: &Isometry3<f64>, scope: &Scope<'_>) -> Outcome<Projection> {
        let from = &self.from;
        let projection = if let Some(name) = &self.name {
            let motion = plane.inv_mul(&scope.location(from)?);
            if name.kind() == Kind::Face {
                Projection::of_face(&scope.face(from, name)?.surface(), &motion)
            } else {
                match scope.fact(from, name)? {
                    Fact::Vertex(at) => Some(Projection::Point((motion * at).xy())),
                    Fact::Edge { curve, .. } => Projection::of_edge(&curve, &motion),
                    Fact::Face(surface) => Projection::of_face(&surface, &motion),
                }
            }
        } else {
            match scope.value(from)? {
                Value::Plane(frame) => {
                    Projection::of_face(&Surface::Plane { frame }, &plane.inverse())
                }
                Value::Point(point) => {
                    Some(Projection::Point((plane.inverse() * point.position()).xy()))
                }
                Value::Curve(curve) => {
                    Projection::of_sketched(&curve, &plane.inv_mul(&curve.frame))
                }
                Value::Axis(axis) => Some(Projection::of_axis(
                    plane.inverse() * axis.origin,
                    plane.inverse() * axis.direction,
                )),
                Value::Solid(_) => {
                    return Err(format!("it needs the `name` of an entity of `{from}`").into());
                }
                _ => None,
            }
        };
        let source = self.name.as_ref().map_or_else(|| format!("`{from}`"), Name::to_string);
        projection.ok_or_else(|| {
            format!("seen from the sketch, {source} is no point, line or conic").into()
        })
    }
}
