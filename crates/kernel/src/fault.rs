//! Why a step fails.

use serde::{Deserialize, Serialize};
use tugcad_naming::{Id, Name};

/// A step that failed. Nothing is lost: it comes back when the parameters allow it again.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Problem {
    /// The step.
    pub node: Id,
    /// The cause, for a person to read.
    pub message: String,
    /// The reference that is gone, when that is the cause.
    pub reference: Option<Name>,
    /// What it could be attached to instead, best first.
    pub candidates: Vec<Name>,
}

impl Problem {
    /// The words by which the message of a step that the watchdog stopped is known, however it is passed on.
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
pub(crate) struct Fault {
    pub(crate) message: String,
    /// The earlier node whose failure this only passes on.
    pub(crate) source: Option<Id>,
    pub(crate) gone: Option<Box<(Name, Vec<Name>)>>,
}

pub(crate) type Outcome<T> = Result<T, Fault>;

impl Fault {
    /// The fault of whatever needs `node`, which has this one.
    pub(crate) fn inherited_from(&self, node: &Id) -> Self {
        let source = self.source.clone().unwrap_or_else(|| node.clone());
        Self { message: self.message.clone(), source: Some(source), gone: None }
    }

    pub(crate) fn gone(reference: &Name, solid: &Id, candidates: Vec<Name>) -> Self {
        let kind = reference.kind();
        let mut message = format!("`{solid}` has no {kind} {reference}");
        if !candidates.is_empty() {
            let names: Vec<_> = candidates.iter().map(Name::to_string).collect();
            message += &format!("; the nearest are {}", names.join(", "));
        }
        Self { message, source: None, gone: Some(Box::new((reference.clone(), candidates))) }
    }

    pub(crate) fn on(&self, node: &Id) -> Problem {
        let message = match &self.source {
            Some(source) => format!("it needs `{source}`, which failed: {}", self.message),
            None => self.message.clone(),
        };
        let (reference, candidates) = self.gone.clone().map(|gone| *gone).unzip();
        Problem {
            node: node.clone(),
            message,
            reference,
            candidates: candidates.unwrap_or_default(),
        }
    }
}

impl From<String> for Fault {
    fn from(message: String) -> Self {
        Self { message, source: None, gone: None }
    }
}

impl From<&str> for Fault {
    fn from(message: &str) -> Self {
        message.to_owned().into()
    }
}

impl From<tugcad_occt::Error> for Fault {
    fn from(error: tugcad_occt::Error) -> Self {
        error.to_string().into()
    }
}
