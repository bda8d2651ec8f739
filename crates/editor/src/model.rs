//! The document in hand, and the worker that keeps its geometry up with it.

use std::path::PathBuf;
use std::sync::Arc;

use tugcad_model::{Document, Evaluator, Query, Revision, Snapshot, UndoStack, Update};

use crate::background::Joined;
use crate::journal::Journal;
use crate::outcome::Outcome;
use crate::pick::PickScene;

#[derive(Debug)]
pub(crate) struct Model {
    history: UndoStack,
    pub path: Option<PathBuf>,
    /// What is in that file.
    saved: Document,
    is_modified: bool,
    pub journal: Option<Journal>,
    pub worker: Box<dyn Evaluator>,
    retired_worker: Option<Joined>,
    /// The document, evaluated. It lags while `awaited` is set.
    pub scene: PickScene,
    awaited: Option<Revision>,
    /// The newest result, which may be of a draft.
    pub shown: Arc<Snapshot>,
    draft: Option<Document>,
}

impl Model {
    pub fn new(worker: Box<dyn Evaluator>, journal: Option<Journal>) -> Self {
        Self {
            history: UndoStack::default(),
            path: None,
            saved: Document::new(),
            is_modified: false,
            journal,
            worker,
            retired_worker: None,
            scene: PickScene::default(),
            awaited: None,
            shown: Arc::default(),
            draft: None,
        }
    }

    pub fn history(&self) -> &UndoStack {
        &self.history
    }

    pub fn is_modified(&self) -> bool {
        self.is_modified
    }

    /// Whether the scene is that of the document.
    pub fn is_current(&self) -> bool {
        self.awaited.is_none()
    }

    /// Gives up the document for another, which is in the file `path`.
    pub fn replace(&mut self, path: Option<PathBuf>, document: Document) {
        self.history = UndoStack::new(document.clone());
        self.mark_saved(path, document);
        self.evaluate();
    }

    /// Goes on with a worker that has evaluated the document already.
    pub fn take_over(&mut self, worker: Box<dyn Evaluator>) {
        // Stopping a worker takes as long as freeing its shapes.
        let old = std::mem::replace(&mut self.worker, worker);
        self.retired_worker = Some(Joined::spawn(move || drop(old)));
    }

    pub fn mark_saved(&mut self, path: Option<PathBuf>, document: Document) {
        self.journal.iter().for_each(|journal| journal.restart(path.clone(), document.clone()));
        (self.path, self.saved) = (path, document);
        self.note("edit");
    }

    /// Makes `document` the present one, as one step of undo. Returns whether it was any different.
    pub fn commit(&mut self, what: &str, document: Document) -> bool {
        let changes = document != self.scene.document && self.history.commit(what, document);
        if changes {
            self.changed(what);
        }
        changes
    }

    /// Commits steps one after another, as they were made in an earlier session.
    pub fn commit_all(&mut self, steps: impl IntoIterator<Item = (String, Document)>) {
        for (what, document) in steps {
            self.history.commit(&what, document);
            self.note(&what);
        }
        self.evaluate();
    }

    /// Adds to the last step what could only be known once it was evaluated.
    pub fn amend(&mut self, document: Document) {
        if document != self.scene.document {
            let what = self.history.next_undo().unwrap_or("edit").to_owned();
            self.history.amend(document);
            self.changed(&what);
        }
    }

    pub fn undo(&mut self) -> Outcome<String> {
        let what = format!("Undid: {}", self.history.undo().ok_or("There is nothing to undo")?);
        self.changed(&what);
        Ok(what)
    }

    pub fn redo(&mut self) -> Outcome<String> {
        let what = format!("Redid: {}", self.history.redo().ok_or("There is nothing to redo")?);
        self.changed(&what);
        Ok(what)
    }

    fn changed(&mut self, what: &str) {
        self.note(what);
        self.evaluate();
    }

    fn note(&mut self, what: &str) {
        self.is_modified = *self.history.document() != self.saved;
        match &self.journal {
            Some(journal) if self.is_modified => journal.record(what, self.history.document()),
            Some(journal) => journal.restart(self.path.clone(), self.saved.clone()),
            None => {}
        }
    }

    fn evaluate(&mut self) {
        self.draft = None;
        self.awaited = Some(self.worker.submit(self.history.document(), Query::measured()));
    }

    /// Shows `document` as soon as it is evaluated, without making it the present one.
    pub fn preview(&mut self, document: &Document, query: Query) {
        if self.is_current() && self.draft.as_ref() != Some(document) {
            self.worker.submit(document, query);
            self.draft = Some(document.clone());
        }
    }

    pub fn end_preview(&mut self) {
        if self.draft.take().is_some() {
            self.shown = self.scene.snapshot.clone();
        }
    }

    /// Takes in the worker's newest result. Returns whether the scene is a new one.
    pub fn receive(&mut self, wait: bool) -> Outcome<bool> {
        let is_last_chance = wait || !self.worker.is_busy();
        let update = if wait { self.worker.wait() } else { self.worker.poll() };
        let Some(Update { revision, snapshot, .. }) = update else {
            if is_last_chance && self.awaited.take().is_some() {
                self.scene.document = self.history.document().clone();
                return Err("The geometry worker has stopped. Save, and start again".into());
            }
            return Ok(false);
        };
        let is_awaited = self.awaited.take_if(|awaited| *awaited == revision).is_some();
        match snapshot {
            Ok(snapshot) if is_awaited => self.set_scene(snapshot),
            Ok(snapshot) if self.draft.is_some() => self.shown = snapshot,
            Ok(_) => {}
            Err(cause) => {
                if is_awaited {
                    // Later edits must start from the document, though its solids are not to be had.
                    self.scene.document = self.history.document().clone();
                }
                return Err(cause.into());
            }
        }
        Ok(is_awaited)
    }

    pub fn set_scene(&mut self, snapshot: Arc<Snapshot>) {
        self.scene.set(snapshot.clone());
        (self.shown, self.awaited, self.draft) = (snapshot, None, None);
    }
}
