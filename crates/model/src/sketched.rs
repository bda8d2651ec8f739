//! Points, curves and profiles, placed on their planes.

use crate::{Curve, EdgeCurve, Id, Projection, Section};
use nalgebra::{Isometry3, Point2, Point3, Vector2};
use serde::Serialize;
use std::f64::consts::TAU;
use std::sync::{Arc, OnceLock};
use tugcad_constraints::sketch::circumcenter;

const SEGMENTS_OF_A_CIRCLE: f64 = 64.0;

/// A point of a sketch.
#[derive(Clone, Debug, PartialEq)]
pub struct PlanePoint {
    /// Its plane's node.
    pub plane: Id,
    /// Its plane's frame.
    pub frame: Isometry3<f64>,
    /// Its coordinates in that frame, with the sketch's constraints met.
    pub at: Point2<f64>,
}

impl PlanePoint {
    /// Where it is in space.
    pub fn position(&self) -> Point3<f64> {
        self.frame * self.flat()
    }

    /// Where it is in its plane's frame.
    pub fn flat(&self) -> Point3<f64> {
        Point3::new(self.at.x, self.at.y, 0.0)
    }

    /// Where it is in another frame, whose xy plane it must lie on.
    pub(crate) fn on(&self, frame: &Isometry3<f64>) -> Option<Point2<f64>> {
        if *frame == self.frame {
            return Some(self.at);
        }
        let local = frame.inverse_transform_point(&self.position());
        (local.z.abs() < 1e-6).then(|| local.xy())
    }
}

/// A curve of a sketch.
#[derive(Debug, Serialize)]
pub struct PlaneCurve {
    /// Its node.
    pub id: Id,
    /// Its plane's node.
    pub plane: Id,
    /// Its plane's frame.
    pub frame: Isometry3<f64>,
    /// Its shape in that frame, where z is zero.
    pub curve: Curve,
    /// The points at its start and end. A closed curve names itself.
    pub ends: [Id; 2],
    #[serde(skip)]
    path: OnceLock<Arc<[Point2<f64>]>>,
}

impl PlaneCurve {
    /// A line, arc or circle on the plane of `anchor`.
    pub(crate) fn new(id: &Id, anchor: &PlanePoint, curve: Curve, ends: [&Id; 2]) -> Self {
        let (plane, ends) = (anchor.plane.clone(), ends.map(Id::clone));
        Self { id: id.clone(), plane, frame: anchor.frame, curve, ends, path: OnceLock::new() }
    }

    /// Any other curve comes with the points along it.
    pub(crate) fn with_path(self, path: Vec<Point2<f64>>) -> Self {
        Self { path: OnceLock::from(Arc::from(path)), ..self }
    }

    /// Points along it from start to end, in its plane's frame.
    pub fn path(&self) -> &Arc<[Point2<f64>]> {
        self.path.get_or_init(|| match (&self.curve, self.circle().zip(self.angles())) {
            (Curve::Line { from, to }, _) => [from.xy(), to.xy()].into(),
            (Curve::Arc { from, .. }, Some(((center, _), [start, end]))) => {
                around(center, from.xy() - center, end - start)
            }
            (_, Some(((center, radius), _))) => around(center, Vector2::x() * radius, TAU),
            _ => [].into(),
        })
    }

    /// The angles about its centre at which an arc or circle starts and ends. They fall if it runs
    /// clockwise.
    pub fn angles(&self) -> Option<[f64; 2]> {
        let (center, _) = self.circle()?;
        let Curve::Arc { from, through, to } = &self.curve else { return Some([0.0, TAU]) };
        let angle = |point: &Point3<f64>| (point.y - center.y).atan2(point.x - center.x);
        let turn = |point| (angle(point) - angle(from)).rem_euclid(TAU);
        let sweep = if turn(through) < turn(to) { turn(to) } else { turn(to) - TAU };
        Some([angle(from), angle(from) + sweep])
    }

    /// Points along it in space.
    pub fn polyline(&self) -> Vec<Point3<f64>> {
        self.path().iter().map(|at| self.frame * Point3::new(at.x, at.y, 0.0)).collect()
    }

    /// As another plane sees it, where `motion` leads from its own plane's frame to that one's.
    pub(crate) fn projection(&self, motion: &Isometry3<f64>) -> Option<Projection> {
        let edge = match self.curve {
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
            Curve::Arc { .. } => {
                let ((center, radius), [start, end]) = self.circle().zip(self.angles())?;
                let frame = Isometry3::translation(center.x, center.y, 0.0);
                EdgeCurve::Circle { frame, radius, angles: [start.min(end), start.max(end)] }
            }
            _ => return None,
        };
        Projection::of_edge(&edge, motion)
    }

    /// The centre and radius of an arc or circle.
    pub fn circle(&self) -> Option<(Point2<f64>, f64)> {
        match &self.curve {
            Curve::Circle { frame, radius } => {
                Some((frame.translation.vector.xy().into(), *radius))
            }
            Curve::Arc { from, through, to } => {
                let center = circumcenter(from.xy(), through.xy(), to.xy())?;
                Some((center, (from.xy() - center).norm()))
            }
            _ => None,
        }
    }
}

fn around(center: Point2<f64>, start: Vector2<f64>, sweep: f64) -> Arc<[Point2<f64>]> {
    let count = (sweep.abs() / TAU * SEGMENTS_OF_A_CIRCLE).ceil().max(2.0);
    let at = |step| center + nalgebra::Rotation2::new(sweep * step as f64 / count) * start;
    (0..=count as usize).map(at).collect()
}

/// The regions that closed loops of curves bound.
#[derive(Debug, Serialize)]
pub struct Profile {
    /// Its node.
    pub id: Id,
    /// The frame of its first curve's plane. Every curve is given in it.
    pub frame: Isometry3<f64>,
    /// Its curves.
    pub curves: Vec<Arc<PlaneCurve>>,
}

impl Profile {
    /// The unbounded form of one curve, with the outside of the profile on its positive side.
    pub fn section(&self, curve: &str) -> Option<Section> {
        let curve = self.curves.iter().find(|candidate| candidate.id == curve)?;
        let path = curve.path();
        let middle = path.len().checked_sub(1).filter(|&last| last > 0)? / 2;
        let (from, to) = (path[middle], path[middle + 1]);
        let right = Vector2::new(to.y - from.y, from.x - to.x).try_normalize(0.0)?;
        let spot = nalgebra::center(&from, &to);
        let right_is_inside = self.crossings(spot, right, (&curve.id, middle)) % 2 == 1;
        let outward = if right_is_inside { -right } else { right };
        Some(match (&curve.curve, curve.circle()) {
            (Curve::Line { .. }, _) => Section::Line { point: from, normal: outward },
            (_, Some((center, radius))) => {
                Section::Circle { center, radius, convex: outward.dot(&(spot - center)) > 0.0 }
            }
            _ => Section::Path { points: path.clone(), outside_is_right: !right_is_inside },
        })
    }

    /// How many segments a ray crosses, not counting the one that it starts on.
    fn crossings(&self, start: Point2<f64>, towards: Vector2<f64>, own: (&Id, usize)) -> usize {
        // Slant the ray, so that it does not pass exactly through a corner of an axis-aligned sketch.
        let ray = nalgebra::Rotation2::new(0.123_456) * towards;
        let crosses = |ends: &[Point2<f64>]| {
            let (a, b) = (ends[0] - start, ends[1] - start);
            let (left_a, left_b) = (ray.perp(&a) > 0.0, ray.perp(&b) > 0.0);
            left_a != left_b && (a.perp(&b) > 0.0) == left_b
        };
        let count = |curve: &Arc<PlaneCurve>| {
            let segments = curve.path().windows(2).enumerate();
            segments.filter(|&(index, ends)| crosses(ends) && (&curve.id, index) != own).count()
        };
        self.curves.iter().map(count).sum()
    }
}
