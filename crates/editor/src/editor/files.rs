//! New, open, save, export and recover.

use std::path::{Path, PathBuf};

use tugcad_design::{Conflict, Loaded, Orphan, Saving, Task};
use tugcad_exchange::{ExportOptions, Format};
use tugcad_model::Document;

use super::Editor;
use super::focus::Selection;
use super::intents::Intent;
use super::state::State;
use crate::Tool;
use crate::background::{FileDone, FileWork};
use crate::command::Command;
use crate::command::Reference;
use crate::outcome::Outcome;
use crate::pick::PickFilter;
use crate::pick::PickLog;
use crate::scene::{Cue, PathPurpose, View};
use crate::start::{self, RecentFiles};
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
    /// The file that the user was asked about replacing, and the document as it was then.
    asked: Option<(PathBuf, Document)>,
    pub recent: RecentFiles,
}

impl Files {
    pub fn new(
        orphan: Option<Orphan>,
        save_to: Option<PathBuf>,
        recent_list: Option<PathBuf>,
    ) -> Self {
        Self { orphan, save_to, recent: RecentFiles::read(recent_list), ..Self::default() }
    }

    /// Whether the work on offer is that of the document at `open`.
    pub fn is_recovery_of(&self, open: Option<&Path>) -> bool {
        let open = || open.and_then(|path| std::path::absolute(path).ok());
        self.work.is_none()
            && self.orphan.as_ref().is_some_and(|orphan| orphan.path() == open().as_deref())
    }

    /// What a crashed editor left, for a person.
    pub fn recovery_offer(&self) -> Option<String> {
        let orphan = self.orphan.as_ref()?;
        let name = orphan.path().map_or("a new document".into(), Path::to_string_lossy);
        let edits = count(orphan.descriptions().count(), "unsaved edit");
        let last = orphan.descriptions().last()?;
        Some(format!("An earlier session left {edits} to {name}, ending with: {last}."))
    }
}

impl Editor {
    pub(super) fn new_document(&mut self) -> Outcome {
        self.model.design.load(Loaded::new(Document::new()));
        self.start_afresh();
        self.signals.info("Started a new document");
        self.then(Intent::Action(crate::Action::Fit));
        Ok(())
    }

    pub(super) fn open_example(&mut self, title: &str) -> Outcome {
        if self.model.is_modified() {
            return Err("There are unsaved edits. Save them, or start a new document first".into());
        }
        let text = start::example(title).ok_or("There is no such example")?;
        self.model.design.load(Loaded::new(Document::from_json(text)?));
        self.start_afresh();
        self.signals.info(format!("{title}. Drag any face, or move a part with <grip>"));
        self.then(Intent::Action(crate::Action::Fit));
        Ok(())
    }

    /// Forgets all that was about the document before.
    pub(super) fn start_afresh(&mut self) {
        (self.selection, self.pointer.log) = (Selection::default(), PickLog::default());
        (self.state, self.tool, self.files.unconfirmed) = (State::Idle, Tool::Drag, None);
        self.model.scene.reset_view();
        self.model.evaluate();
    }

    pub(super) fn open(&mut self, path: PathBuf) -> Outcome {
        self.cancel_hold();
        let task = Task::open(path, self.model.design.another_evaluator());
        self.files.work = Some(FileWork::Open(task));
        Ok(())
    }

    /// To the document's own file. One that was imported is never written over unasked.
    pub(super) fn save(&mut self) -> Outcome {
        let is_in_headset = self.devices.uses_wand || self.devices.room.head.is_some();
        match (self.model.design.path().filter(is_document), self.files.save_to.clone()) {
            (Some(path), _) => self.save_as(path.to_owned()),
            // Typing a name in a headset is slow, and Save as is there for it.
            (None, Some(path)) if is_in_headset => self.save_over(path),
            (None, None) if is_in_headset => self.save_as(self.unused_path("tug.json")),
            (None, _) => self.ask_path(PathPurpose::Save),
        }
    }

    pub(super) fn save_as(&mut self, path: PathBuf) -> Outcome {
        let options = what_is_shown(&path);
        self.export(path, options)
    }

    pub(super) fn export_part(
        &mut self,
        what: &Reference,
        path: PathBuf,
        replaces: bool,
    ) -> Outcome {
        let picks = match what {
            Reference::Named { name } => self.model.scene.named(name)?,
            _ if self.selection.picks.is_empty() => self.pointer.hover.iter().cloned().collect(),
            _ => self.selection.picks.clone(),
        };
        let parts = picks.iter().filter_map(|pick| self.model.scene.part_of(pick));
        let mut options = ExportOptions::default();
        options.parts.extend(parts.map(|part| part.id.clone()));
        options.parts.dedup();
        if options.parts.is_empty() {
            return Err(PickFilter::Part.refusal());
        }
        if replaces {
            self.write(self.model.design.saving(&path, options)?)
        } else {
            self.export(path, options)
        }
    }

    /// Writes a file. Where that would replace something, it must be asked for twice.
    pub(super) fn export(&mut self, path: PathBuf, options: ExportOptions) -> Outcome {
        let saving = self.model.design.saving(&path, options)?;
        let request = (path.clone(), self.document().clone());
        let is_repeated = self.files.asked.take().is_some_and(|asked| asked == request);
        let Some(conflict) = saving.conflict().filter(|_| !is_repeated && !self.is_replaying)
        else {
            return self.write(saving);
        };
        self.files.asked = Some(request);
        Err(match conflict {
            Conflict::Changed => format!(
                "Another program has changed {}. Save again to replace it, which keeps that version \
                 beside it, or save under another name",
                path.display()
            ),
            Conflict::Exists => {
                format!("There is a file {} already. Give the command again to replace it", path.display())
            }
        }
        .into())
    }

    /// Writes to a name that the user has confirmed already, in a dialog or on the command line.
    pub(super) fn save_over(&mut self, path: PathBuf) -> Outcome {
        self.write(self.model.design.saving(&path, what_is_shown(&path))?)
    }

    fn write(&mut self, saving: Saving) -> Outcome {
        if self.is_replaying {
            self.signals.info(format!("A replay does not write {}", saving.path().display()));
            // What follows must go as it did, when there was nothing unsaved to ask about.
            if is_document(&saving.path()) {
                self.model.design.assume_saved();
            }
        } else {
            let task = Task::save(saving, self.model.design.another_evaluator());
            self.files.work = Some(FileWork::Save(task));
        }
        Ok(())
    }

    pub(super) fn ask_path(&mut self, purpose: PathPurpose) -> Outcome {
        if self.is_replaying { Ok(()) } else { self.cue(Cue::AskPath(purpose)) }
    }

    /// A name beside the document's own file that no file has yet.
    pub(super) fn unused_path(&self, extension: &str) -> PathBuf {
        let own = self.model.design.path().unwrap_or(Path::new("untitled"));
        let stem = own.file_stem().unwrap_or_default().to_string_lossy();
        let (stem, extension) =
            (stem.strip_suffix(".tug").unwrap_or(&stem), extension.trim_start_matches('.'));
        let numbered = (2..).map(|number| format!("{stem}-{number}.{extension}"));
        let names = std::iter::once(format!("{stem}.{extension}")).chain(numbered);
        names.map(|name| own.with_file_name(name)).find(|path| !path.exists()).unwrap_or_default()
    }

    pub(super) fn file_done(&mut self, done: FileDone) {
        /// More would not fit on the status line.
        const MAX_NOTES: usize = 3;
        let (mut said, warnings) = match done {
            FileDone::Opened(path, opening) => {
                let warnings = self.model.design.take_over(opening);
                self.files.recent.note(&path);
                self.start_afresh();
                self.model.show_present();
                let snapshot = self.model.shown.clone();
                self.model_changed(&snapshot);
                self.view(View::Fit).ok();
                let said = match self.scene.panels.problems.len() {
                    0 => format!("Opened {}", path.display()),
                    failed => {
                        format!("Opened {}. {} failed", path.display(), count(failed, "step"))
                    }
                };
                (said, warnings)
            }
            FileDone::Clashes(clashes) => return self.show_clashes(&clashes),
            FileDone::Read(path, opening) => match self.insert_file(&path, &opening) {
                Ok(said) => (said, opening.warnings().to_vec()),
                Err(refusal) => return self.report(Err(refusal)),
            },
            FileDone::Saved(saved) => {
                self.model.design.saved(&saved);
                if saved.is_document() {
                    self.files.recent.note(&saved.path);
                }
                let verb = if saved.is_document() { "Saved" } else { "Exported" };
                (format!("{verb} {}", saved.path.display()), saved.warnings)
            }
        };
        let (told, untold) = warnings.split_at(warnings.len().min(MAX_NOTES));
        if !told.is_empty() {
            said += &format!(". Note: {}", told.join("; "));
        }
        if !untold.is_empty() {
            said += &format!("; and {} more", untold.len());
        }
        self.signals.info(crate::words::in_plain_words(self.document(), &said));
    }

    pub(super) fn recover(&mut self) -> Outcome {
        let orphan = self.files.orphan.take().ok_or("There is nothing to recover")?;
        let has_changed = self.model.design.recover(orphan)?;
        self.start_afresh();
        self.signals.info(match has_changed {
            true => "Recovered the unsaved edits. Their file has changed since, so Save will ask",
            false => "Recovered the unsaved edits. Undo takes them back one by one",
        });
        self.then(Intent::Action(crate::Action::Fit));
        Ok(())
    }
}

/// Whether a save to this path keeps the whole document, as no export does.
pub fn is_document(path: &impl AsRef<Path>) -> bool {
    Format::of(path.as_ref()).is_ok_and(|format| format == Format::Document)
}

/// An export leaves hidden parts out. A document, and a FreeCAD file, keep them.
fn what_is_shown(path: &Path) -> ExportOptions {
    let keeps_all = |format| [Format::Document, Format::FreeCad].contains(&format);
    let visible_only = !Format::of(path).is_ok_and(keeps_all);
    ExportOptions { visible_only, ..ExportOptions::default() }
}
