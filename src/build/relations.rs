//! What the constraints of a sketch say, and of what.

use super::{Axis, Curve, Plane, Point};
use crate::Id;

/// What a constraint can be on: a point, a curve, the sketch's plane for its origin, or [`Axis::x`]
/// and [`Axis::y`] for its own axes.
pub trait Element: sealed::Sealed + std::ops::Deref<Target = Id> {}

mod sealed {
    pub trait Sealed {}
}

macro_rules! elements {
    ($($name:ident),*) => {$(
        impl sealed::Sealed for $name {}
        impl Element for $name {}
    )*};
}

elements!(Point, Curve, Plane, Axis);

/// A constraint with no number. A *round* is a circle or an arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Relation {
    /// Two points; a point and a curve; two lines.
    Coincident,
    /// A line, or two points.
    Horizontal,
    /// A line, or two points.
    Vertical,
    /// Two lines.
    Parallel,
    /// Two lines, or two curves that meet.
    Perpendicular,
    /// Two curves.
    Tangent,
    /// Two lines, two rounds or two ellipses.
    Equal,
    /// Two rounds, ellipses or points.
    Concentric,
    /// A point and a line or arc; three points, the middle one first.
    Midpoint,
    /// A point and a curve.
    OnCurve,
    /// A point and an ellipse.
    Focus,
    /// Two points and a line; three points, the centre last.
    Symmetric,
    /// Any points and curves, which stay as they are drawn.
    Fixed,
}

/// A constraint with a length or an angle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Dimension {
    /// The length of a line or an arc; the gap between two of point, line and round.
    Distance,
    /// Signed, along u: two points; a line; one point, from the origin.
    HorizontalDistance,
    /// The same along v.
    VerticalDistance,
    /// A circle or an arc.
    Radius,
    /// A circle or an arc.
    Diameter,
    /// An ellipse.
    MajorRadius,
    /// An ellipse.
    MinorRadius,
    /// Two lines; one line, from u; an arc, for its sweep.
    Angle,
    /// The same, counter-clockwise from the first direction to the second.
    SignedAngle,
}
