//! Edges, faces and axes as a sketch sees them.

use crate::{EdgeCurve, Surface};
use nalgebra::{Isometry3, Point2, Point3, Vector2, Vector3};
use std::f64::consts::TAU;

/// Directions that differ by less than this are the same.
const ALIGNED: f64 = 1e-7;

/// Something as seen along a plane's normal.
#[derive(Clone, Copy, Debug, PartialEq)]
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
}
