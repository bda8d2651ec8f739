//! The design in hand, and what of it is on show.

use std::sync::Arc;

use tugcad_design::{Design, Journal, Received};
use tugcad_model::{Document, Evaluator, Query, Snapshot, UndoStack};

use crate::outcome::Outcome;
use crate::pick::PickScene;

#[derive(Debug)]
pub(crate) struct Model {
    pub design: Design,
    /// The document, evaluated. It lags unless [`Model::is_current`].
    pub scene: PickScene,
    /// The newest result, which may be of a preview.
    pub shown: Arc<Snapshot>,
    preview: Option<Document>,
}

impl Model {
    pub fn new(evaluator: Box<dyn Evaluator>, journal: Option<Journal>) -> Self {
        let mut design = Design::new(evaluator);
        journal.into_iter().for_each(|journal| design.keep_journal(journal));
        Self { design, scene: PickScene::default(), shown: Arc::default(), preview: None }
    }

    pub fn history(&self) -> &UndoStack {
        self.design.undo_stack()
    }

    pub fn is_modified(&self) -> bool {
        self.design.is_modified()
    }

    /// Whether the scene is that of the document.
    pub fn is_current(&self) -> bool {
        !self.design.is_evaluating()
    }

    /// Makes `document` the present one, as one step of undo. Returns whether it was any different.
    pub fn commit(&mut self, what: &str, document: Document) -> Outcome<bool> {
        let changes = self.design.commit(what, document)?;
        if changes {
            self.evaluate();
        }
        Ok(changes)
    }

    /// Adds to the last step what could only be known once it was evaluated. The step stands
    /// without it, so a refusal is not told.
    pub fn amend(&mut self, document: Document) {
        if self.design.amend(document).is_ok_and(|changes| changes) {
            self.evaluate();
        }
    }

    pub fn undo(&mut self) -> Outcome<String> {
        let what = self.design.undo().ok_or("There is nothing to undo")?;
        self.evaluate();
        Ok(format!("Undid: {what}"))
    }

    pub fn redo(&mut self) -> Outcome<String> {
        let what = self.design.redo().ok_or("There is nothing to redo")?;
        self.evaluate();
        Ok(format!("Redid: {what}"))
    }

    /// Starts evaluating a document that has changed.
    pub fn evaluate(&mut self) {
        self.preview = None;
        self.design.request(Query::measured());
    }

    /// Shows `document` as soon as it is evaluated, without making it the present one.
    pub fn preview(&mut self, document: &Document, query: Query) {
        if self.is_current() && self.preview.as_ref() != Some(document) {
            self.design.evaluator().submit(document, query);
            self.preview = Some(document.clone());
        }
    }

    pub fn end_preview(&mut self) {
        if self.preview.take().is_some() {
            self.shown = self.scene.snapshot.clone();
        }
    }

    /// Takes in the evaluator's newest result. Returns whether the scene is a new one.
    pub fn receive(&mut self, wait: bool) -> Outcome<bool> {
        let received = self.design.receive(wait).inspect_err(|_| {
            // Later edits must start from the document, though its solids are not to be had.
            self.scene.document = self.design.base().clone();
        })?;
        match &received {
            Received::Present => self.show_present(),
            Received::Other(snapshot) if self.preview.is_some() => self.shown = snapshot.clone(),
            Received::Other(_) | Received::Nothing => {}
        }
        Ok(matches!(received, Received::Present))
    }

    pub fn show_present(&mut self) {
        (self.shown, self.preview) = (self.design.snapshot().clone(), None);
        self.scene.set(self.shown.clone());
    }
}
