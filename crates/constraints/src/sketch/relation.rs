use serde::{Deserialize, Serialize};

/// What a constraint asks of its entities, which may come in any order unless said otherwise.
///
/// A *round* is a circle or an arc. Curves count at their full extent: a line is endless, and an
/// arc is its whole circle. Angles are in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Relation {
    /// Two points are one, a point lies on a curve, or two lines are collinear.
    Coincident,
    /// A line, or two points, along u.
    Horizontal,
    /// A line, or two points, along v.
    Vertical,
    /// Two lines, or the directions from the first of four points to the second and from the third
    /// to the fourth.
    Parallel,
    /// As for `Parallel`, or two curves; a point says where they meet, unless one ends on the other.
    Perpendicular,
    /// Two curves; a point says where they touch, unless one ends on the other.
    Tangent,
    /// Lines of one length, rounds of one radius, or ellipses of one size.
    Equal,
    /// Rounds, ellipses or points with one centre.
    Concentric,
    /// A point halfway along a line or arc, or the first of three halfway between the others.
    Midpoint,
    /// A point on a curve.
    OnCurve,
    /// A point at a focus of an ellipse.
    Focus,
    /// Two points that mirror each other in a line, or in a third point.
    Symmetric,
    /// Points and curves that stay where they are stored.
    Fixed,
    /// The length of a line or arc, or the gap between two of: point, line, round.
    Distance,
    /// Signed, along u: from one point to another, along a line, or from the origin to a point.
    HorizontalDistance,
    /// Signed, along v: from one point to another, along a line, or from the origin to a point.
    VerticalDistance,
    /// Of a round.
    Radius,
    /// Of a round.
    Diameter,
    /// Of an ellipse, along its axis.
    MajorRadius,
    /// Of an ellipse, across its axis.
    MinorRadius,
    /// Between two lines (inside their corner if they share an end), between two curves at a
    /// point, from u to a line, or swept by an arc. It turns the way the stored geometry does.
    Angle,
    /// Counter-clockwise: from u to a line, from one line to another, from the direction of two
    /// points to that of two more, or from one curve to another at a point.
    SignedAngle,
}

impl Relation {
    /// Whether it takes a value.
    pub fn is_dimension(self) -> bool {
        use Relation::*;
        self.is_angle()
            || matches!(self, Distance | HorizontalDistance | VerticalDistance)
            || matches!(self, Radius | Diameter | MajorRadius | MinorRadius)
    }

    /// Whether its value is in degrees.
    pub fn is_angle(self) -> bool {
        matches!(self, Self::Angle | Self::SignedAngle)
    }

    /// The entities it applies to, for error messages.
    pub(super) fn takes(self) -> &'static str {
        use Relation::*;
        match self {
            Coincident => "two points, a point and a curve, or two lines",
            Horizontal | Vertical => "a line or two points",
            Parallel => "two lines or four points",
            Focus => "a point and an ellipse",
            Perpendicular | Tangent => "two curves, and for these the point where they meet",
            Equal => "two lines, two circles or arcs, or two ellipses",
            Concentric => "two circles, arcs, ellipses or points",
            Midpoint => "a point and a line or arc, or three points",
            OnCurve => "a point and a curve",
            Symmetric => "two points and a line, or three points",
            Fixed => "at least one point or curve",
            Distance => "a line, an arc, or two points, lines, circles or arcs",
            HorizontalDistance | VerticalDistance => "a point, two points or a line",
            Radius | Diameter => "a circle or an arc",
            MajorRadius | MinorRadius => "an ellipse",
            Angle | SignedAngle => {
                "one or two lines, an arc, four points, or two curves and a point"
            }
        }
    }
}
