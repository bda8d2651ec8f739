//! What two nearby surfaces are to each other.

use crate::rigid::{Form, Geometry, Kind, Point, Span};

use super::Tolerance;

/// A relation that can be recognised. They are listed, and ranked, from the most telling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// A shaft in a hole of its radius.
    ShaftInHole,
    /// Two flat faces, face to face; or a cone in a cone.
    Against,
    /// A ball in a socket of its radius.
    BallInSocket,
    /// A key between the walls of a slot of its width.
    KeyInSlot,
    /// Two wheels, each on its own axle, that touch.
    Gear,
    /// A wheel on an axle that touches a sliding bar.
    RackAndPinion,
    /// A cylinder or a ball that touches a plane or another.
    Tangent,
    /// Two round edges of one radius.
    CoCircle,
    /// Two axes on one line.
    Collinear,
    /// Two flat faces in one plane, facing one way.
    Aligned,
    /// Two straight edges on one line.
    CoEdge,
    /// Two pairs of faces, parallel or at an angle, with one mid-plane.
    Symmetric,
    /// Two parallel faces a round distance apart.
    FaceDistance,
    /// Two parallel edges or axes a round distance apart.
    LineDistance,
    /// An edge or an axis a round distance from a face.
    FaceLineDistance,
    /// Two parallel faces.
    ParallelFaces,
    /// Two faces square to each other.
    PerpendicularFaces,
    /// Two parallel edges or axes.
    ParallelLines,
    /// Two edges or axes square to each other.
    PerpendicularLines,
}

impl Relation {
    /// Whether the bodies touch or fit, and are not merely lined up.
    pub fn is_contact(self) -> bool {
        self <= Self::Tangent
    }

    /// Whether one body is shaped to receive the other, so that it is no chance meeting.
    pub fn is_fit(self) -> bool {
        matches!(self, Self::ShaftInHole | Self::BallInSocket | Self::KeyInSlot)
            || self.is_coupling()
    }

    /// Whether it keeps a distance.
    pub fn is_distance(self) -> bool {
        matches!(self, Self::FaceDistance | Self::LineDistance | Self::FaceLineDistance)
    }

    /// Whether it ties two motions together, and places nothing.
    pub fn is_coupling(self) -> bool {
        matches!(self, Self::Gear | Self::RackAndPinion)
    }
}

/// Two surfaces in one frame, and how to judge them.
pub(super) struct SurfacePair<'a> {
    pub a: &'a Geometry,
    pub b: &'a Geometry,
    /// The middle of the region where they are near each other, and its half-width.
    pub spot: Point,
    pub extent: f64,
    pub thresholds: &'a Thresholds,
}

pub(super) struct Thresholds {
    pub linear: f64,
    /// The sine of the angular tolerance.
    pub tilt: f64,
    pub step: f64,
    pub radius_share: f64,
}

impl Thresholds {
    pub fn new(tolerance: Tolerance, step: f64, radius_share: f64) -> Self {
        Self { linear: tolerance.linear, tilt: tolerance.angular.sin(), step, radius_share }
    }

    pub fn one_radius(&self, a: &Geometry, b: &Geometry) -> bool {
        (a.radius - b.radius).abs() <= self.radius_share * a.radius.max(b.radius) + 1e-6
    }
}

/// Takes a relation, the constraint that keeps it, and how far off it is.
type Found<'a> = &'a mut dyn FnMut(Relation, Kind, f64);

impl SurfacePair<'_> {
    pub fn relate(&self, found: Found) {
        let (a, b) = (self.a, self.b);
        let (cos, sin) = (a.direction.dot(&b.direction), a.direction.cross(&b.direction).norm());
        let (parallel, square) = (sin <= self.thresholds.tilt, cos.abs() <= self.thresholds.tilt);
        match (a.form, b.form) {
            (Form::Plane, Form::Plane) if parallel => self.parallel_planes(cos, sin, found),
            (Form::Plane, Form::Plane) if square => {
                found(Relation::PerpendicularFaces, Kind::Perpendicular, self.swing(cos))
            }
            (Form::Line, Form::Line) | (Form::Cylinder, Form::Cylinder) if parallel => {
                self.parallel_axes(sin, found)
            }
            (Form::Line, Form::Line) | (Form::Cylinder, Form::Cylinder) if square => {
                found(Relation::PerpendicularLines, Kind::Perpendicular, self.swing(cos));
            }
            (Form::Plane, Form::Line | Form::Cylinder) if square => {
                self.above_plane(a, b, &b.foot(&self.spot), cos, found)
            }
            (Form::Line | Form::Cylinder, Form::Plane) if square => {
                self.above_plane(b, a, &a.foot(&self.spot), cos, found)
            }
            (Form::Plane, Form::Sphere) => self.above_plane(a, b, &b.origin, 0.0, found),
            (Form::Sphere, Form::Plane) => self.above_plane(b, a, &a.origin, 0.0, found),
            (Form::Circle, Form::Circle) if parallel => {
                let gap = (a.origin - b.origin).norm();
                if gap <= self.thresholds.linear && self.thresholds.one_radius(a, b) {
                    found(Relation::CoCircle, Kind::CoCircle, gap + self.swing(sin));
                }
            }
            (Form::Sphere, Form::Sphere) => {
                let distance = (a.origin - b.origin).norm();
                if distance <= self.thresholds.linear
                    && a.hollow != b.hollow
                    && self.thresholds.one_radius(a, b)
                {
                    found(Relation::BallInSocket, Kind::Concentric, distance);
                } else if let Some(gap) = self.rolling_gap(distance) {
                    found(Relation::Tangent, Kind::Tangent, gap);
                }
            }
            (Form::Cone { half_angle }, Form::Cone { half_angle: other })
                if parallel && cos > 0.0 =>
            {
                let on_b = b.project(&self.spot);
                let gap =
                    (a.project(&on_b) - on_b).norm().max((a.foot(&on_b) - b.foot(&on_b)).norm());
                if (half_angle - other).abs() < 1e-6
                    && a.hollow != b.hollow
                    && gap <= self.thresholds.linear
                {
                    found(Relation::Against, Kind::Against, gap + self.swing(sin));
                }
            }
            _ => {}
        }
    }

    /// How far a tilt moves the edge of the region where the two are near.
    fn swing(&self, tilt: f64) -> f64 {
        tilt.abs() * self.extent
    }

    fn meets(&self, gap: f64, tilt: f64) -> bool {
        gap.abs() <= self.thresholds.linear + self.swing(tilt)
    }

    fn distance(&self, relation: Relation, distance: f64, tilt: f64, found: Found) {
        let step = self.thresholds.step;
        let round = if step > 0.0 { (distance / step).round() * step } else { distance };
        found(relation, Kind::Distance(Span::exactly(round)), distance.abs() + self.swing(tilt));
    }

    fn parallel_planes(&self, cos: f64, sin: f64, found: Found) {
        let gap = self.a.height(&self.b.project(&self.spot));
        let off = gap.abs() + self.swing(sin);
        if !self.meets(gap, sin) {
            self.distance(Relation::FaceDistance, gap, sin, found);
            found(Relation::ParallelFaces, Kind::Parallel, off);
        } else if cos < 0.0 {
            found(Relation::Against, Kind::Against, off);
        } else {
            found(Relation::Aligned, Kind::Aligned, off);
        }
    }

    fn parallel_axes(&self, sin: f64, found: Found) {
        let (a, b) = (self.a, self.b);
        let on_b = b.foot(&self.spot);
        let distance = (a.foot(&on_b) - on_b).norm();
        let off = distance + self.swing(sin);
        let rolling = self.rolling_gap(distance).filter(|_| a.form == Form::Cylinder);
        if let Some(gap) = rolling {
            found(Relation::Tangent, Kind::Tangent, gap + self.swing(sin));
        }
        if !self.meets(distance, sin) {
            self.distance(Relation::LineDistance, distance, sin, found);
            found(Relation::ParallelLines, Kind::Parallel, off);
        } else if a.form == Form::Line {
            found(Relation::CoEdge, Kind::CoEdge, off);
        } else if a.hollow != b.hollow && self.thresholds.one_radius(a, b) {
            found(Relation::ShaftInHole, Kind::Concentric, off);
        } else {
            found(Relation::Collinear, Kind::Concentric, off);
        }
    }

    /// The gap between two round surfaces whose centres are `distance` apart, if they nearly touch.
    fn rolling_gap(&self, distance: f64) -> Option<f64> {
        let signed = |round: &Geometry| if round.hollow { -round.radius } else { round.radius };
        let sum = signed(self.a) + signed(self.b);
        let touching = match (self.a.hollow, self.b.hollow) {
            (false, false) => sum,
            (true, true) => return None,
            _ if -sum > 2.0 * self.thresholds.linear
                && !self.thresholds.one_radius(self.a, self.b) =>
            {
                -sum
            }
            _ => return None,
        };
        Some((distance - touching).abs())
            .filter(|gap| *gap <= self.thresholds.linear.min(touching / 3.0))
    }

    fn above_plane(
        &self,
        plane: &Geometry,
        other: &Geometry,
        center: &Point,
        tilt: f64,
        found: Found,
    ) {
        let height = plane.height(center);
        if other.radius > 0.0 && !other.hollow && self.meets(height - other.radius, tilt) {
            found(
                Relation::Tangent,
                Kind::Tangent,
                (height - other.radius).abs() + self.swing(tilt),
            );
        } else if other.form != Form::Sphere {
            self.distance(Relation::FaceLineDistance, height, tilt, found);
        }
    }
}
