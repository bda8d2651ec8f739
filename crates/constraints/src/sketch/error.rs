use super::{ConstraintId, CurveId};

/// Why a sketch has no solution.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SketchError {
    /// A constraint makes no sense by itself.
    #[error("{reason}")]
    InvalidConstraint {
        /// The constraint at fault.
        constraint: ConstraintId,
        /// What it lacks.
        reason: String,
    },
    /// A curve makes no sense by itself.
    #[error("{reason}")]
    InvalidCurve {
        /// The curve at fault.
        curve: CurveId,
        /// What it lacks.
        reason: String,
    },
    /// A coordinate or radius is infinite or not a number.
    #[error("a coordinate or radius is not a finite number")]
    NotFinite,
    /// These constraints cannot all hold, or only by shrinking a curve to nothing.
    #[error("the constraints cannot all hold")]
    Conflict {
        /// Those that take part, in order.
        constraints: Vec<ConstraintId>,
        /// Arcs that take part: their points cannot stay on one circle about their centre.
        arcs: Vec<CurveId>,
        /// The curves that shrink to nothing on the way.
        collapsed: Vec<CurveId>,
    },
}
