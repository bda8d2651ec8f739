//! The evaluator, and how far it has got with the present document.

use crate::task::Joined;
use crate::{Progress, Result};
use std::sync::Arc;
use std::time::Instant;
use tugcad_model::{Document, Evaluator, Query, Revision, Snapshot, WorkerError};

/// What the evaluator has answered.
#[derive(Clone, Debug)]
pub enum Received {
    /// Nothing yet.
    Nothing,
    /// The present document, which is now [`Design::snapshot`](crate::Design::snapshot).
    Present,
    /// A request that was made to the evaluator directly, such as a tool's preview.
    Other(Arc<Snapshot>),
}

enum State {
    /// The document has changed since the snapshot, and nothing is asked for.
    Stale,
    Awaited(Revision, Instant),
    /// The snapshot is of the present document, which is this once its sketches and mates are solved.
    Current(Document),
}

pub(crate) struct Evaluation {
    pub evaluator: Box<dyn Evaluator>,
    /// Answers questions while a drag has the main evaluator to itself.
    spare: Option<Box<dyn Evaluator>>,
    snapshot: Arc<Snapshot>,
    state: State,
    /// Ends an evaluator that was replaced, which takes as long as freeing its shapes.
    retiring: Option<Joined>,
}

impl Evaluation {
    pub fn new(evaluator: Box<dyn Evaluator>) -> Self {
        Self {
            evaluator,
            spare: None,
            snapshot: Arc::default(),
            state: State::Stale,
            retiring: None,
        }
    }

    /// One that knows what this knows, with an evaluator of its own.
    pub fn detached(&self) -> Self {
        let state = self.settled().cloned().map_or(State::Stale, State::Current);
        Self { snapshot: self.snapshot.clone(), state, ..Self::new(self.evaluator.another()) }
    }

    pub fn replace(&mut self, evaluator: Box<dyn Evaluator>) {
        let old = std::mem::replace(&mut self.evaluator, evaluator);
        self.retiring = Some(Joined::spawn(move || drop(old)));
        self.invalidate();
    }

    pub fn snapshot(&self) -> &Arc<Snapshot> {
        &self.snapshot
    }

    pub fn settled(&self) -> Option<&Document> {
        if let State::Current(settled) = &self.state { Some(settled) } else { None }
    }

    pub fn is_awaited(&self) -> bool {
        matches!(self.state, State::Awaited(..))
    }

    pub fn invalidate(&mut self) {
        self.state = State::Stale;
    }

    /// Takes a snapshot as that of the present document.
    pub fn adopt(&mut self, snapshot: Arc<Snapshot>) {
        self.state = State::Current(snapshot.resolved.settled());
        self.snapshot = snapshot;
    }

    /// The evaluator, for a request that replaces the awaited one.
    pub fn interrupt(&mut self) -> &mut dyn Evaluator {
        if self.is_awaited() {
            self.invalidate();
        }
        &mut *self.evaluator
    }

    pub fn spare(&mut self) -> &mut dyn Evaluator {
        &mut **self.spare.get_or_insert_with(|| self.evaluator.another())
    }

    /// The snapshot, if it is of the present document and holds all that `query` asks for.
    pub fn covering(&self, query: &Query) -> Option<Arc<Snapshot>> {
        let is_enough = self.settled().is_some() && covers(&self.snapshot.query, query);
        is_enough.then(|| self.snapshot.clone())
    }

    /// Keeps a new result of the present document, unless the old one holds something more.
    pub fn offer(&mut self, snapshot: &Arc<Snapshot>) {
        let is_poorer = self.settled().is_some() && !covers(&snapshot.query, &self.snapshot.query);
        if snapshot.query.parts && !is_poorer {
            self.adopt(snapshot.clone());
        }
    }

    /// Evaluates any document, such as one halfway through a list of edits.
    pub fn of(&mut self, document: &Document, query: Query) -> Result<Arc<Snapshot>> {
        match self.covering(&query).filter(|_| self.settled() == Some(document)) {
            Some(snapshot) => Ok(snapshot),
            None => Ok(self.interrupt().evaluate(document, query)?),
        }
    }

    pub fn request(&mut self, document: &Document, query: Query) {
        self.state = State::Awaited(self.evaluator.submit(document, query), Instant::now());
    }

    pub fn progress(&self, document: &Document) -> Option<Progress> {
        let State::Awaited(_, since) = self.state else { return None };
        // One more for the meshing. Cached and batched steps make it an underestimate.
        let total = 1 + document.nodes().filter(|node| node.op.is_solid()).count();
        let fraction = self.evaluator.steps_begun().min(total - 1) as f32 / total as f32;
        Some(Progress {
            text: "evaluating".into(),
            fraction: Some(fraction),
            elapsed: since.elapsed(),
        })
    }

    pub fn receive(&mut self, wait: bool) -> Result<Received> {
        // Asked first, since the answer may come in between the two calls.
        let is_last_chance = wait || !self.evaluator.is_busy();
        let update = if wait { self.evaluator.wait() } else { self.evaluator.poll() };
        let Some(update) = update else {
            if is_last_chance && self.is_awaited() {
                self.invalidate();
                return Err(
                    WorkerError::Broken("it has stopped; save, and start again".into()).into()
                );
            }
            return Ok(Received::Nothing);
        };
        if !matches!(self.state, State::Awaited(revision, _) if revision == update.revision) {
            return Ok(Received::Other(update.snapshot?));
        }
        self.invalidate();
        self.adopt(update.snapshot?);
        Ok(Received::Present)
    }
}

fn covers(had: &Query, wanted: &Query) -> bool {
    had.parts >= wanted.parts
        && had.measure >= wanted.measure
        && had.check >= wanted.check
        && (wanted.mesh.is_none() || had.mesh == wanted.mesh)
        && wanted.solids.iter().all(|solid| had.solids.contains(solid))
}
