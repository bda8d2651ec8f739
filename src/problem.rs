//! Why a step failed.

use crate::{Id, Name};
use serde::{Deserialize, Serialize};
use tugcad_model::ProblemKind as Inner;

/// A step that failed. Nothing is lost: it comes back when the numbers allow it again.
///
/// ```
/// use tugcad::{Design, ProblemKind, build::*};
///
/// let mut design = Design::new();
/// let cube = design.build(Cuboid::new(2, 2, 2))?;
/// let soft = design.build(Fillet::new(cube.edges(), 9))?;
/// let problem = design.model()?.problems()[0].clone();
/// assert_eq!((&problem.node, problem.kind), (soft.id(), ProblemKind::Geometry));
/// # Ok::<(), tugcad::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Problem {
    /// The step.
    pub node: Id,
    /// What sort of cause it has.
    #[serde(default)]
    pub kind: ProblemKind,
    /// The cause, for a person to read.
    pub message: String,
    /// The reference that is gone, when that is the cause.
    pub reference: Option<Name>,
    /// What it could be attached to instead, best first.
    pub candidates: Vec<Name>,
    /// The earlier node whose failure this only passes on. `kind` is then that one's.
    #[serde(default)]
    pub caused_by: Option<Id>,
}

/// What sort of cause a [`Problem`] has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ProblemKind {
    /// Its numbers or references make no sense, such as a length of zero.
    #[default]
    Invalid,
    /// A face, edge or vertex that it refers to is gone.
    LostReference,
    /// Its profile is open, branches or crosses itself.
    Profile,
    /// Constraints of its sketch contradict each other.
    SketchConflict,
    /// A mate cannot hold.
    Mate,
    /// No valid solid can be built with its numbers.
    Geometry,
    /// The watchdog stopped it for taking too long.
    Timeout,
    /// OpenCASCADE crashed on it, or ran out of memory.
    Crash,
    /// The document is larger than is supported.
    TooLarge,
    /// None of these. A later release may give it a kind of its own.
    #[serde(other)]
    Other,
}

impl Problem {
    /// How the message of a [`ProblemKind::Timeout`] starts.
    pub const OVERRAN: &str = tugcad_model::Problem::OVERRAN;

    /// A problem of the kind [`ProblemKind::Invalid`].
    pub fn new(node: &Id, message: impl Into<String>) -> Self {
        Self::of(&tugcad_model::Problem::new(&node.0, message))
    }

    pub(crate) fn of(problem: &tugcad_model::Problem) -> Self {
        let kind = match problem.kind {
            Inner::Invalid => ProblemKind::Invalid,
            Inner::LostReference => ProblemKind::LostReference,
            Inner::Profile => ProblemKind::Profile,
            Inner::SketchConflict => ProblemKind::SketchConflict,
            Inner::Mate => ProblemKind::Mate,
            Inner::Geometry => ProblemKind::Geometry,
            Inner::Timeout => ProblemKind::Timeout,
            Inner::Crash => ProblemKind::Crash,
            Inner::TooLarge => ProblemKind::TooLarge,
            _ => ProblemKind::Other,
        };
        Self {
            node: Id(problem.node.clone()),
            kind,
            message: problem.message.clone(),
            reference: problem.reference.clone().map(Name),
            candidates: problem.candidates.iter().cloned().map(Name).collect(),
            caused_by: problem.caused_by.clone().map(Id),
        }
    }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "node `{}`: {}", self.node, self.message)
    }
}
