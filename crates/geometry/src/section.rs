//! An unbounded curve in a plane, with an outside: what is extruded or revolved into a surface.

use nalgebra::{Matrix2, Point2, Vector2};
use std::sync::Arc;

/// An unbounded curve in a plane, with an outside.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Section {
    /// The line through `point`, whose unit `normal` points outside.
    Line { point: Point2<f64>, normal: Vector2<f64> },
    /// A circle. It is `convex` when its centre is inside.
    Circle { center: Point2<f64>, radius: f64, convex: bool },
    /// Points along any other curve, which goes on straight past its ends.
    Path { points: Arc<[Point2<f64>]>, outside_is_right: bool },
}

impl Section {
    /// How far outside a point is, and the unit vector along which that grows.
    pub fn distance(&self, at: Point2<f64>) -> (f64, Vector2<f64>) {
        match self {
            Self::Line { point, normal } => (normal.dot(&(at - point)), *normal),
            Self::Circle { center, radius, convex } => {
                let (away, sense) = (at - center, if *convex { 1.0 } else { -1.0 });
                let direction = away.try_normalize(0.0).unwrap_or_else(Vector2::x);
                (sense * (away.norm() - radius), direction * sense)
            }
            Self::Path { points, outside_is_right } => {
                let Some((segment, _)) = crate::nearest_on(points, &at) else {
                    return (0.0, Vector2::x());
                };
                let ends = &points[segment..];
                let along = (ends[1] - ends[0]).try_normalize(0.0).unwrap_or_else(Vector2::y);
                let sense = if *outside_is_right { 1.0 } else { -1.0 };
                let normal = Vector2::new(along.y, -along.x) * sense;
                (normal.dot(&(at - ends[0])), normal)
            }
        }
    }

    /// The same curve in coordinates along two unit vectors at right angles, from `origin`.
    pub fn seen_from(&self, origin: Point2<f64>, axes: [Vector2<f64>; 2]) -> Self {
        let turn = Matrix2::from_columns(&axes).transpose();
        let place = |point: &Point2<f64>| Point2::from(turn * (point - origin));
        match self {
            Self::Line { point, normal } => {
                Self::Line { point: place(point), normal: turn * normal }
            }
            &Self::Circle { center, radius, convex } => {
                Self::Circle { center: place(&center), radius, convex }
            }
            Self::Path { points, outside_is_right } => Self::Path {
                points: points.iter().map(place).collect(),
                outside_is_right: *outside_is_right == (turn.determinant() > 0.0),
            },
        }
    }
}
