//! Why a step fails.

use serde::{Deserialize, Serialize};
use tugcad_naming::{Id, Name};

/// A step that failed. Nothing is lost: it comes back when the parameters allow it again.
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

/// Why a step failed.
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
    /// It needs a solid that has not been evaluated yet.
    Pending,
    /// A fault in tugcad itself.
    Internal,
}

impl Problem {
    /// How the message of a [`ProblemKind::Timeout`] starts.
    pub const OVERRAN: &str = "OpenCASCADE did not finish it";

    /// A problem with no reference behind it.
    pub fn new(node: &Id, message: impl Into<String>) -> Self {
        Fault::from(message.into()).on(node)
    }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "node `{}`: {}", self.node, self.message)
    }
}

/// A problem that does not know its node yet.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fault {
    /// What sort of cause it has.
    pub kind: ProblemKind,
    /// The cause.
    pub message: String,
    /// The earlier node whose failure this only passes on.
    pub source: Option<Id>,
    gone: Option<Box<(Name, Vec<Name>)>>,
}

/// A value, or why a step has none.
pub type Outcome<T> = Result<T, Fault>;

impl Fault {
    /// A fault of this kind. Text alone converts to a [`ProblemKind::Invalid`].
    pub fn new(kind: ProblemKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), source: None, gone: None }
    }

    /// The fault of whatever needs `node`, which has this one.
    #[must_use]
    pub fn inherited_from(&self, node: &Id) -> Self {
        let source = self.source.clone().unwrap_or_else(|| node.clone());
        Self { source: Some(source), ..Self::new(self.kind, &self.message) }
    }

    /// That of a `reference` which `solid` no longer has.
    pub fn gone(reference: &Name, solid: &Id, candidates: Vec<Name>) -> Self {
        let kind = reference.kind();
        let mut message = format!("`{solid}` has no {kind} {reference}");
        if !candidates.is_empty() {
            let names: Vec<_> = candidates.iter().map(Name::to_string).collect();
            message += &format!("; the nearest are {}", names.join(", "));
        }
        let gone = Some(Box::new((reference.clone(), candidates)));
        Self { gone, ..Self::new(ProblemKind::LostReference, message) }
    }

    /// The problem that it is on a node.
    pub fn on(&self, node: &Id) -> Problem {
        let message = match &self.source {
            Some(source) => format!("it needs `{source}`, which failed: {}", self.message),
            None => self.message.clone(),
        };
        let (reference, candidates) = self.gone.clone().map(|gone| *gone).unzip();
        Problem {
            node: node.clone(),
            kind: self.kind,
            message,
            reference,
            candidates: candidates.unwrap_or_default(),
            caused_by: self.source.clone(),
        }
    }
}

impl From<String> for Fault {
    fn from(message: String) -> Self {
        Self::new(ProblemKind::Invalid, message)
    }
}

impl From<&str> for Fault {
    fn from(message: &str) -> Self {
        message.to_owned().into()
    }
}
