//! The one request that a drag has with its evaluator.

use super::solver::DragState;
use crate::rules::Trial;
use std::sync::Arc;
use std::time::Duration;
use tugcad_model::{Evaluator, Query, Revision, Snapshot, WorkerError};

pub(super) type Answer = Result<Arc<Snapshot>, WorkerError>;

/// Why a document is being evaluated.
pub(super) enum Purpose {
    /// The rules have asked about it.
    Trial(Trial),
    /// It is where the hand is.
    Hand(DragState),
    /// It lies between the last good state and a barrier.
    Bisect(DragState),
    /// It is that of a reading which may do less damage.
    Substitute(DragState),
    /// The release is trying it.
    Release(DragState),
}

/// A request under way, if there is one. A new one makes the drag deaf to the one before.
#[derive(Default)]
pub(super) struct Requests {
    open: Option<(Revision, Purpose)>,
    /// How long the answer took that came in this frame.
    pub(super) elapsed: Option<Duration>,
}

impl Requests {
    pub(super) fn is_open(&self) -> bool {
        self.open.is_some()
    }

    pub(super) fn submit(&mut self, evaluator: &mut dyn Evaluator, purpose: Purpose, query: Query) {
        let (document, query) = match &purpose {
            Purpose::Trial((document, query)) => (document, query.clone()),
            Purpose::Hand(state)
            | Purpose::Bisect(state)
            | Purpose::Substitute(state)
            | Purpose::Release(state) => (state.resolved.document(), query),
        };
        self.open = Some((evaluator.submit(document, query), purpose));
    }

    /// The answer to the open request, once it has come. Answers to earlier ones are dropped.
    pub(super) fn take(
        &mut self,
        evaluator: &mut dyn Evaluator,
        waits: bool,
    ) -> Option<(Purpose, Answer)> {
        let (revision, _) = self.open.as_ref()?;
        // Asked before polling: an answer that comes between the two calls must not count as lost.
        let is_idle = waits || !evaluator.is_busy();
        let update = if waits { evaluator.wait() } else { evaluator.poll() };
        let answer = match update.filter(|update| update.revision == *revision) {
            Some(update) => {
                self.elapsed = Some(update.elapsed);
                update.snapshot
            }
            None if is_idle => Err(WorkerError::Broken("it was given other work".into())),
            None => return None,
        };
        Some((self.open.take()?.1, answer))
    }
}
