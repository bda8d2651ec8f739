//! Lets a supervisor see which step is running, stop the work, and forbid steps that killed it.

use super::Key;
use crate::Id;
use crate::fault::Outcome;
use rustc_hash::FxHashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};

/// The evaluation was given up, because a newer one is wanted.
#[derive(Debug)]
pub(crate) struct Cancelled;

/// A piece of work that could crash or hang.
#[derive(Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Work {
    /// One step, by its content key.
    Step(Key),
    /// Meshing, measuring and checking a whole solid.
    Description(Key),
    /// Reading or writing a whole file.
    File,
}

impl Work {
    /// What it is banned by.
    pub(crate) fn key(self) -> Option<Key> {
        match self {
            Self::Step(key) | Self::Description(key) => Some(key),
            Self::File => None,
        }
    }
}

pub(crate) struct Watch<'a> {
    pub(crate) cancel: &'a AtomicBool,
    /// The work that must not be tried again, and what it did last time.
    pub(crate) banned: &'a FxHashMap<Key, String>,
    /// Told before each piece of work.
    pub(crate) starting: &'a dyn Fn(Work),
}

/// What a plan may use while it builds.
pub(crate) struct Shop<'a> {
    pub(crate) cancel: &'a AtomicBool,
    /// Whether faces far from a change may be left out of the work.
    pub(crate) shortcuts: bool,
    /// Whether flush faces may be merged, which is where a boolean most often crashes or hangs.
    pub(crate) merges: bool,
}

impl Watch<'_> {
    pub(crate) fn run<T>(
        &self,
        what: Work,
        work: impl FnOnce() -> Outcome<T>,
    ) -> Result<Outcome<T>, Cancelled> {
        self.check()?;
        if let Some(deed) = what.key().and_then(|key| self.banned.get(&key)) {
            return Ok(Err(deed.as_str().into()));
        }
        (self.starting)(what);
        let outcome = catch_unwind(AssertUnwindSafe(work))
            .unwrap_or_else(|_| Err("an internal error stopped it; please report this".into()));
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

pub(super) fn id_key(id: &Id) -> Key {
    xxhash_rust::xxh3::xxh3_128(id.as_bytes())
}
