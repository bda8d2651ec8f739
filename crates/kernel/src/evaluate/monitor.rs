//! Lets a supervisor see which step is running, stop the work, and forbid steps that killed it.

use super::Key;
use crate::build::BuildResult;
use rustc_hash::FxHashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use tugcad_model::{Fault, Outcome, ProblemKind};

pub(crate) const INTERNAL_ERROR: &str = "an internal error stopped it; please report this";

/// The evaluation was given up, because a newer one is wanted.
#[derive(Debug)]
pub(crate) struct Cancelled;

/// A piece of work that could crash or hang.
#[derive(Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Work {
    /// One step, by its content key.
    Step(Key),
    /// Meshing, measuring and checking a whole solid.
    Extraction(Key),
    /// Reading or writing a whole file.
    File,
}

impl Work {
    /// What it is banned by.
    pub(crate) fn key(self) -> Option<Key> {
        match self {
            Self::Step(key) | Self::Extraction(key) => Some(key),
            Self::File => None,
        }
    }
}

pub(crate) struct Monitor<'a> {
    pub(crate) cancel: &'a AtomicBool,
    /// The work that must not be tried again, and how it failed.
    pub(crate) banned: &'a FxHashMap<Key, Fault>,
    /// Told before each piece of work.
    pub(crate) starting: &'a dyn Fn(Work),
}

impl Monitor<'_> {
    pub(crate) fn run<T>(
        &self,
        what: Work,
        work: impl FnOnce() -> BuildResult<T>,
    ) -> Result<Outcome<T>, Cancelled> {
        self.check()?;
        if let Some(fault) = what.key().and_then(|key| self.banned.get(&key)) {
            return Ok(Err(fault.clone()));
        }
        (self.starting)(what);
        let outcome = match catch_unwind(AssertUnwindSafe(work)) {
            Ok(result) => result.map_err(|error| error.0),
            Err(_) => Err(Fault::new(ProblemKind::Internal, INTERNAL_ERROR)),
        };
        // A failure may be the cancellation's doing, and must then not be cached.
        if outcome.is_err() {
            self.check()?;
        }
        Ok(outcome)
    }

    fn check(&self) -> Result<(), Cancelled> {
        if self.cancel.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}
