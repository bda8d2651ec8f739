//! The one place where a document changes.

use crate::evaluation::Evaluation;
use crate::file::FileState;
use crate::gesture::Gesture;
use crate::{Journal, Progress, Received, Result, apply, rules};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use tugcad_model::{Document, Edit, Evaluator, Patch, Query, Snapshot, UndoStack};

/// A document with its undo stack, its evaluator, the drag or move under way, and its file.
///
/// Any change to the document cancels that drag or move. Reading never does.
pub struct Design {
    pub(crate) undo: UndoStack,
    pub(crate) evaluation: Evaluation,
    pub(crate) gesture: Option<Gesture>,
    pub(crate) file: FileState,
    pub(crate) journal: Option<Journal>,
    observers: Vec<Sender<Step>>,
}

/// One change to the document, as the journal and observers get it.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Step {
    /// What it was, for a person.
    pub description: String,
    /// What makes the document before it into the one after it.
    pub edits: Vec<Edit>,
    /// Whether it belongs to the step before, and is undone with it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub amends: bool,
}

impl Step {
    pub(crate) fn between(what: &str, before: &Document, after: &Document, amends: bool) -> Self {
        let edits = vec![Edit::Patch(Patch::between(before, after).into())];
        Self { description: what.to_owned(), edits, amends }
    }
}

/// A state to come back to, or from which to merge the steps that follow.
#[derive(Clone, Debug)]
pub struct Checkpoint(UndoStack);

impl Design {
    /// An empty design.
    pub fn new(evaluator: Box<dyn Evaluator>) -> Self {
        Self {
            undo: UndoStack::default(),
            evaluation: Evaluation::new(evaluator),
            gesture: None,
            file: FileState::default(),
            journal: None,
            observers: Vec::new(),
        }
    }

    /// The document, without what a drag or a move has not finished.
    pub fn document(&self) -> &Document {
        self.undo.document()
    }

    /// What edits start from: the document, with its sketches and mates solved once it is evaluated.
    pub fn base(&self) -> &Document {
        self.evaluation.settled().unwrap_or(self.document())
    }

    /// What can be undone and redone.
    pub fn undo_stack(&self) -> &UndoStack {
        &self.undo
    }

    /// Makes edits as one undo step, all or none. Returns whether anything changed.
    pub fn apply(&mut self, what: &str, edits: &[Edit]) -> Result<bool> {
        self.gesture = None;
        // A patch is exact only on the very document that it was taken from.
        let is_patch = matches!(edits.first(), Some(Edit::Patch(_)));
        let base = if is_patch { self.document() } else { self.base() }.clone();
        let document = apply::edited(&base, edits, &mut self.evaluation)?;
        Ok(document != base && self.push(what, document))
    }

    /// As [`Design::apply`], for a document that a tool or a drag has made out of [`Design::base`].
    pub fn commit(&mut self, what: &str, document: Document) -> Result<bool> {
        let document = rules::admit(self.document(), document)?;
        Ok(document != *self.base() && self.push(what, document))
    }

    fn push(&mut self, what: &str, document: Document) -> bool {
        let before = self.document().clone();
        let changes = self.undo.commit(what, document);
        if changes {
            self.changed(what, &before, false);
        }
        changes
    }

    /// Adds to the last step what could only be known once it was evaluated.
    pub fn amend(&mut self, document: Document) -> Result<bool> {
        let document = rules::admit(self.document(), document)?;
        let changes = document != *self.base();
        if changes {
            self.amend_admitted(document);
        }
        Ok(changes)
    }

    /// Writes into the document where the last evaluation put its sketches and parts.
    pub fn settle(&mut self) {
        if self.base() != self.document() {
            let snapshot = self.snapshot().clone();
            self.amend_admitted(self.base().clone());
            self.evaluation.adopt(snapshot);
        }
    }

    fn amend_admitted(&mut self, document: Document) {
        let before = self.document().clone();
        let what = self.undo.next_undo().unwrap_or("edit").to_owned();
        self.undo.amend(document);
        self.changed(&what, &before, true);
    }

    /// Takes the last step back, and says what it was.
    pub fn undo(&mut self) -> Option<String> {
        let before = self.document().clone();
        let what = self.undo.undo()?.to_owned();
        self.changed(&format!("Undid: {what}"), &before, false);
        Some(what)
    }

    /// Does the last undone step again, and says what it was.
    pub fn redo(&mut self) -> Option<String> {
        let before = self.document().clone();
        let what = self.undo.redo()?.to_owned();
        self.changed(&format!("Redid: {what}"), &before, false);
        Some(what)
    }

    /// The state as it is now.
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.undo.clone())
    }

    /// Makes all that was done since a checkpoint one undo step.
    pub fn merge_since(&mut self, checkpoint: Checkpoint, what: &str) {
        let present = self.document().clone();
        self.undo = checkpoint.0;
        self.undo.commit(what, present);
    }

    /// Takes back all that was done since a checkpoint, and leaves nothing of it to redo.
    pub fn restore(&mut self, checkpoint: Checkpoint) {
        let before = std::mem::replace(&mut self.undo, checkpoint.0);
        if before.document() != self.document() {
            self.changed("Took back unfinished edits", before.document(), false);
        }
    }

    /// Every change from now on. Applied in order to a copy of the document, they keep it equal.
    pub fn observe(&mut self) -> Receiver<Step> {
        let (sender, receiver) = channel();
        self.observers.push(sender);
        receiver
    }

    /// Tells the evaluation, the observers, the file and the journal of a new present document.
    pub(crate) fn changed(&mut self, what: &str, before: &Document, amends: bool) {
        self.gesture = None;
        self.evaluation.invalidate();
        if !self.observers.is_empty() {
            let step = Step::between(what, before, self.document(), amends);
            self.observers.retain(|observer| observer.send(step.clone()).is_ok());
        }
        self.record(what, amends);
    }

    /// The newest result. It is of an earlier document unless [`Design::is_current`].
    pub fn snapshot(&self) -> &Arc<Snapshot> {
        self.evaluation.snapshot()
    }

    /// Whether [`Design::snapshot`] is of the present document.
    pub fn is_current(&self) -> bool {
        self.evaluation.settled().is_some()
    }

    /// Whether the answer to [`Design::request`] is still to come.
    pub fn is_evaluating(&self) -> bool {
        self.evaluation.is_awaited()
    }

    /// Evaluates the present document and waits, unless the last result holds all that is asked.
    pub fn evaluate(&mut self, query: Query) -> Result<Arc<Snapshot>> {
        if let Some(snapshot) = self.evaluation.covering(&query) {
            return Ok(snapshot);
        }
        let document = self.document().clone();
        let snapshot = self.free_evaluator().evaluate(&document, query)?;
        self.evaluation.offer(&snapshot);
        Ok(snapshot)
    }

    /// The last result, if it is of the present document and holds all that is asked.
    pub fn result(&self, query: &Query) -> Option<Arc<Snapshot>> {
        self.evaluation.covering(query)
    }

    /// How far the work of [`Design::request`] has come, while its answer is awaited.
    pub fn progress(&self) -> Option<Progress> {
        self.evaluation.progress(self.document())
    }

    /// Starts evaluating the present document, unless that is done or under way.
    pub fn request(&mut self, query: Query) {
        let is_needed = !self.is_evaluating() && self.evaluation.covering(&query).is_none();
        if is_needed && self.gesture.is_none() {
            self.evaluation.request(self.undo.document(), query);
        }
    }

    /// Takes in the evaluator's newest answer.
    pub fn receive(&mut self, wait: bool) -> Result<Received> {
        if self.gesture.is_some() { Ok(Received::Nothing) } else { self.evaluation.receive(wait) }
    }

    /// Stops the work of [`Design::request`].
    pub fn cancel_request(&mut self) {
        if self.is_evaluating() {
            // A new request cancels the one under way, and this one costs nothing.
            self.evaluation.interrupt().submit(&Document::new(), Query::quick());
        }
    }

    /// The evaluator, for a gesture or a preview that the caller runs itself.
    pub fn evaluator(&mut self) -> &mut dyn Evaluator {
        &mut *self.evaluation.evaluator
    }

    /// An evaluator that can be asked anything without disturbing a drag.
    pub fn free_evaluator(&mut self) -> &mut dyn Evaluator {
        match self.gesture {
            Some(Gesture::Drag(_)) => self.evaluation.spare(),
            _ => self.evaluation.interrupt(),
        }
    }

    /// A new evaluator of the same sort, for work in the background.
    pub fn another_evaluator(&self) -> Box<dyn Evaluator> {
        self.evaluation.evaluator.another()
    }

    /// Whether the evaluator is at work on anything.
    pub fn is_busy(&self) -> bool {
        self.evaluation.evaluator.is_busy()
    }
}

impl std::fmt::Debug for Design {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Design({} nodes)", self.document().nodes().len())
    }
}
