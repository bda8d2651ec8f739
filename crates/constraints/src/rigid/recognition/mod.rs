//! Finding the constraints that a body is close to meeting.

mod consensus;
mod distances;
mod existing;
mod features;
mod filter;
mod relation;
mod search;

use super::{Constraint, Point, Source};
pub use filter::Filter;
pub use relation::Relation;
pub(super) use search::Search;

/// How close counts as close.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    /// The gap, in millimetres, across which two surfaces are taken to meet.
    pub linear: f64,
    /// The angle, in radians, within which two directions are taken to be parallel or square.
    pub angular: f64,
}

impl Tolerance {
    pub(super) fn times(self, factor: f64) -> Self {
        Self { linear: self.linear * factor, angular: (self.angular * factor).min(0.7) }
    }
}

/// What to look for, and what to keep.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Recognizer {
    /// 2 mm and 5° by default.
    pub tolerance: Tolerance,
    /// How far apart surfaces may be for a distance or a bearing between them; 4 mm by default.
    pub reach: f64,
    /// Distances are rounded to a multiple of this; 1 mm by default.
    pub step: f64,
    /// Radii that differ by less than this share of the larger are one radius; 0.08 by default.
    pub radius_share: f64,
    /// Applied in order. A [`Filter::Without`] at the head of the list also saves the search.
    pub filters: Vec<Filter>,
    /// Tests all pairs of surfaces in place of the spatial search, to check or time that.
    pub exhaustive: bool,
    /// Also looks beyond `reach`, for distances from the largest faces and axes of the bodies that
    /// the held one is constrained to, or else of the nearest.
    pub far_distances: bool,
}

impl Default for Recognizer {
    fn default() -> Self {
        Self {
            tolerance: Tolerance { linear: 2.0, angular: 5f64.to_radians() },
            reach: 4.0,
            step: 1.0,
            radius_share: 0.08,
            filters: vec![
                Filter::Duplicates,
                Filter::Agreeing,
                Filter::Possible,
                Filter::Nearest(12),
            ],
            exhaustive: false,
            far_distances: false,
        }
    }
}

/// A constraint that the held body is close to meeting.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    /// What was seen.
    pub relation: Relation,
    /// What would keep it. Its `b` is on the held body, or on one that moves with it.
    pub constraint: Constraint,
    /// The surfaces behind `a` and `b`.
    pub sources: [Source; 2],
    /// Where in the world it is.
    pub at: Point,
    /// Roughly how far the body must move to meet it, in millimetres.
    pub gap: f64,
    /// False for a contact that [`Filter::Agreeing`] finds hardly likelier than one it rules out.
    pub sure: bool,
    /// Whether it is part of the best seat found: faces that really touch, a fit, or two whole
    /// cylinders on one axis. Anything else should be accepted only when it is asked for.
    pub seats: bool,
    /// The patches of `a` and `b`.
    pub(super) patches: [usize; 2],
    /// Further pairs of patches on the same two surfaces.
    pub(super) pieces: Vec<[usize; 2]>,
}
