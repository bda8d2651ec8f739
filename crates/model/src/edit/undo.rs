//! Undo and redo.

use crate::Document;
use std::collections::VecDeque;

const MAX_UNDO_STEPS: usize = 1000;

/// A document with its earlier and later states. They share all that they have in common.
#[derive(Clone, Debug, Default)]
pub struct UndoStack {
    present: Document,
    past: VecDeque<(String, Document)>,
    future: Vec<(String, Document)>,
}

impl UndoStack {
    /// Starts with nothing to undo.
    pub fn new(document: Document) -> Self {
        Self { present: document, ..Self::default() }
    }

    /// The present state.
    pub fn document(&self) -> &Document {
        &self.present
    }

    /// Makes `document` the present state, as one step called `what`, such as a whole drag.
    /// Returns whether anything changed.
    pub fn commit(&mut self, what: impl Into<String>, document: Document) -> bool {
        if document == self.present {
            return false;
        }
        self.past.push_back((what.into(), std::mem::replace(&mut self.present, document)));
        if self.past.len() > MAX_UNDO_STEPS {
            self.past.pop_front();
        }
        self.future.clear();
        true
    }

    /// Runs an edit as one step. If it fails, nothing has changed.
    pub fn edit<T, E>(
        &mut self,
        what: impl Into<String>,
        edit: impl FnOnce(&mut Document) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut document = self.present.clone();
        let result = edit(&mut document)?;
        self.commit(what, document);
        Ok(result)
    }

    /// Replaces the present state without a step of its own, such as by its settled form.
    pub fn amend(&mut self, document: Document) {
        self.present = document;
    }

    /// What [`UndoStack::undo`] would take back.
    pub fn next_undo(&self) -> Option<&str> {
        self.past.back().map(|(what, _)| what.as_str())
    }

    /// What [`UndoStack::redo`] would do again.
    pub fn next_redo(&self) -> Option<&str> {
        self.future.last().map(|(what, _)| what.as_str())
    }

    /// Takes the last step back, and says what it was.
    pub fn undo(&mut self) -> Option<&str> {
        let (what, earlier) = self.past.pop_back()?;
        self.future.push((what, std::mem::replace(&mut self.present, earlier)));
        self.next_redo()
    }

    /// Does the last undone step again, and says what it was.
    pub fn redo(&mut self) -> Option<&str> {
        let (what, later) = self.future.pop()?;
        self.past.push_back((what, std::mem::replace(&mut self.present, later)));
        self.next_undo()
    }
}
