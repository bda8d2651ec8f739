//! New, open, save, export and recover.

use std::path::PathBuf;

use tugcad_exchange::Format;
use tugcad_model::Document;

use super::Editor;
use super::focus::Selection;
use super::intents::Intent;
use super::state::State;
use crate::Tool;
use crate::background::{FileDone, FileWork};
use crate::command::Command;
use crate::journal::Orphan;
use crate::outcome::Outcome;
use crate::pick::PickLog;
use crate::scene::{Cue, PathPurpose, View};
use crate::words::count;

#[derive(Default)]
pub(super) struct Files {
    /// The file being read or written.
    pub work: Option<FileWork>,
    /// A crashed editor's journal, on offer.
    pub orphan: Option<Orphan>,
    /// Where a document with no file is saved when no name can be typed.
    pub save_to: Option<PathBuf>,
    /// A command that would lose unsaved work, and has been given once.
    pub unconfirmed: Option<Command>,
}

impl Editor {
    pub(super) fn new_document(&mut self) -> Outcome {
        self.replace(None, Document::new());
        self.signals.info("Started a new document");
        self.then(Intent::Action(crate::Action::Fit));
        Ok(())
    }

    fn replace(&mut self, path: Option<PathBuf>, document: Document) {
        (self.selection, self.pointer.log) = (Selection::default(), PickLog::default());
        (self.state, self.tool, self.files.unconfirmed) = (State::Idle, Tool::Drag, None);
        self.model.replace(path, document);
    }

    pub(super) fn open(&mut self, path: PathBuf) -> Outcome {
        self.cancel_hold();
        self.files.work = Some(FileWork::open(path, self.model.worker.another()));
        Ok(())
    }

    /// To the document's own file. One that was imported is never written over unasked.
    pub(super) fn save(&mut self) -> Outcome {
        match self.model.path.clone().filter(is_document) {
            Some(path) => self.save_as(path),
            // Nobody can type a name in a headset.
            None if self.devices.uses_wand || self.devices.room.head.is_some() => self.save_as(
                self.files.save_to.clone().unwrap_or_else(|| self.unused_path("tug.json")),
            ),
            None => self.ask_path(PathPurpose::Save),
        }
    }

    pub(super) fn save_as(&mut self, path: PathBuf) -> Outcome {
        Format::of(&path)?;
        if self.is_replaying {
            self.signals.info(format!("A replay does not write {}", path.display()));
            // What follows must go as it did, when there was nothing unsaved to ask about.
            if is_document(&path) {
                self.model.mark_saved(self.model.path.clone(), self.document().clone());
            }
            return Ok(());
        }
        let worker = self.model.worker.another();
        self.files.work = Some(FileWork::save(self.document().clone(), path, worker));
        Ok(())
    }

    pub(super) fn ask_path(&mut self, purpose: PathPurpose) -> Outcome {
        if self.is_replaying { Ok(()) } else { self.cue(Cue::AskPath(purpose)) }
    }

    /// A name beside the document's own file that no file has yet.
    pub(super) fn unused_path(&self, extension: &str) -> PathBuf {
        let own = self.model.path.clone().unwrap_or_else(|| "untitled".into());
        let stem = own.file_stem().unwrap_or_default().to_string_lossy();
        let (stem, extension) =
            (stem.strip_suffix(".tug").unwrap_or(&stem), extension.trim_start_matches('.'));
        let numbered = (2..).map(|number| format!("{stem}-{number}.{extension}"));
        let names = std::iter::once(format!("{stem}.{extension}")).chain(numbered);
        names.map(|name| own.with_file_name(name)).find(|path| !path.exists()).unwrap_or_default()
    }

    pub(super) fn file_done(&mut self, done: FileDone) {
        let (said, warnings) = match done {
            FileDone::Opened { path, opened, worker, snapshot } => {
                let said = format!("Opened {}", path.display());
                self.model.take_over(worker);
                self.replace(Some(path), opened.document);
                self.model.set_scene(snapshot.clone());
                self.model_changed(&snapshot);
                self.view(View::Fit).ok();
                let failed = Some(snapshot.problems.len()).filter(|&failed| failed > 0);
                (
                    said + &failed
                        .map(|failed| format!(". {} failed", count(failed, "step")))
                        .unwrap_or_default(),
                    opened.warnings,
                )
            }
            FileDone::Saved { path, document, warnings } if is_document(&path) => {
                let said = format!("Saved {}", path.display());
                self.model.mark_saved(Some(path), document);
                (said, warnings)
            }
            FileDone::Saved { path, warnings, .. } => {
                (format!("Exported {}", path.display()), warnings)
            }
        };
        match warnings.split_first() {
            None => self.signals.info(said),
            Some((first, [])) => self.signals.info(format!("{said}. Note: {first}")),
            Some((first, rest)) => {
                self.signals.info(format!("{said}. Note: {first}; and {} more", rest.len()))
            }
        }
    }

    pub(super) fn recover(&mut self) -> Outcome {
        let orphan = self.files.orphan.take().ok_or("There is nothing to recover")?;
        let mut states = orphan.states().into_iter();
        let (_, opened) = states.next().ok_or("The journal cannot be read")?;
        self.replace(orphan.path.clone(), opened);
        self.model.commit_all(states);
        if let Some(journal) = &self.model.journal {
            journal.supersede(orphan);
        }
        self.signals.info("Recovered the unsaved edits. Undo takes them back one by one");
        self.then(Intent::Action(crate::Action::Fit));
        Ok(())
    }
}

/// Whether a save to this path keeps the whole document, as no export does.
pub fn is_document(path: &impl AsRef<std::path::Path>) -> bool {
    Format::of(path.as_ref()).is_ok_and(|format| format == Format::Document)
}
