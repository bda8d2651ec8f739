//! The design's file: opening it, and saving without losing what another program wrote there.

use crate::{Design, Journal, Opening, Orphan, Result};
use std::path::{Path, PathBuf};
use tugcad_exchange::{ExportOptions, FileError, Format, read_at_most, write_atomically};
use tugcad_model::{Document, Evaluator, MAX_DOCUMENT_BYTES, UndoStack};
use xxhash_rust::xxh3::xxh3_64;

/// A hash of a file's bytes. Times and sizes miss a change within a second, and see one in a copy.
pub(crate) type Digest = u64;

#[derive(Clone, Debug, Default)]
pub(crate) struct FileState {
    pub path: Option<PathBuf>,
    /// What was in the file when it was last read or written, if that is known.
    pub digest: Option<Digest>,
    pub saved: Document,
    is_modified: bool,
}

/// A file, read.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// What did not come across whole.
    pub warnings: Vec<String>,
    file: FileState,
}

impl Loaded {
    /// Reads a document, a FreeCAD file or a STEP file.
    pub fn read(
        path: &Path,
        evaluator: &mut dyn Evaluator,
        progress: impl FnMut(tugcad_exchange::Progress<'_>),
    ) -> Result<Self> {
        let bytes = read_at_most(path, MAX_DOCUMENT_BYTES).map_err(|e| FileError::new(path, e))?;
        let opened =
            tugcad_exchange::read_in(path.parent(), &bytes, Format::of(path)?, evaluator, progress)
                .map_err(|cause| FileError::new(path, cause))?;
        let file = FileState::new(Some(path.to_owned()), Some(xxh3_64(&bytes)), opened.document);
        Ok(Self { warnings: opened.warnings, file })
    }

    /// A document that is in no file.
    pub fn new(document: Document) -> Self {
        Self { warnings: document.warnings(), file: FileState::new(None, None, document) }
    }

    /// Its design.
    pub fn document(&self) -> &Document {
        &self.file.saved
    }
}

impl FileState {
    pub fn new(path: Option<PathBuf>, digest: Option<Digest>, saved: Document) -> Self {
        Self { path, digest, saved, is_modified: false }
    }
}

/// Why a person should be asked before a file is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conflict {
    /// It is the design's own file, and something else has changed it since it was read or written.
    Changed,
    /// It is another file, and exists.
    Exists,
}

/// A save or an export, which can be run on another thread.
#[derive(Clone, Debug)]
pub struct Saving {
    path: PathBuf,
    format: Format,
    options: ExportOptions,
    document: Document,
    /// The design's own file as it was last seen, if that is the one to be written.
    own: Option<Option<Digest>>,
}

/// A file, written.
#[derive(Clone, Debug)]
pub struct Saved {
    /// The file.
    pub path: PathBuf,
    /// What is wrong with it or missing from it.
    pub warnings: Vec<String>,
    /// The document, if the file holds it whole, as no export does.
    document: Option<Document>,
    digest: Digest,
}

impl Saved {
    /// Whether the file holds the whole document.
    pub fn is_document(&self) -> bool {
        self.document.is_some()
    }
}

impl Saving {
    /// The file that it writes.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What the file holds now that would be replaced.
    pub fn conflict(&self) -> Option<Conflict> {
        if self.their_version().is_some() {
            return Some(Conflict::Changed);
        }
        let is_resaved = self.own.is_some() && self.format == Format::Document;
        (!is_resaved && self.path.is_file()).then_some(Conflict::Exists)
    }

    /// Writes the file atomically. What another program put in the design's own file is kept beside it.
    pub fn run(self, evaluator: &mut dyn Evaluator) -> Result<Saved> {
        let name = self.path.file_stem().unwrap_or_default().to_string_lossy();
        let tugcad_exchange::Written { bytes, mut warnings, .. } =
            tugcad_exchange::write(&self.document, self.format, &name, &self.options, evaluator)
                .map_err(|cause| FileError::new(&self.path, cause))?;
        if let Some(theirs) = self.their_version().filter(|theirs| *theirs != bytes) {
            let copy = unused_sibling(&self.path);
            write_atomically(&copy, &theirs).map_err(|cause| FileError::new(&copy, cause))?;
            let kept = copy.display();
            warnings
                .insert(0, format!("another program had changed it; that version is in {kept}"));
        }
        write_atomically(&self.path, &bytes).map_err(|cause| FileError::new(&self.path, cause))?;
        let document = (self.format == Format::Document).then_some(self.document);
        Ok(Saved { path: self.path, warnings, document, digest: xxh3_64(&bytes) })
    }

    fn their_version(&self) -> Option<Vec<u8>> {
        changed_bytes(&self.path, self.own?)
    }
}

/// A file's bytes, unless they are the known ones.
pub(crate) fn changed_bytes(path: &Path, known: Option<Digest>) -> Option<Vec<u8>> {
    // Reading a pipe or a device would wait, or use up what is in it.
    let bytes = path.is_file().then(|| read_at_most(path, MAX_DOCUMENT_BYTES).ok()).flatten()?;
    (Some(xxh3_64(&bytes)) != known).then_some(bytes)
}

/// `part-theirs.tug.json` for `part.tug.json`, or `part-theirs-2.tug.json` if that exists.
fn unused_sibling(path: &Path) -> PathBuf {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let dot = name.to_ascii_lowercase().rfind(".tug.json").or(name.rfind('.'));
    let (stem, extension) = name.split_at(dot.unwrap_or(name.len()));
    let numbers = std::iter::once(String::new()).chain((2..).map(|number| format!("-{number}")));
    let mut paths = numbers.map(|n| path.with_file_name(format!("{stem}-theirs{n}{extension}")));
    paths.find(|path| !path.exists()).unwrap_or_default()
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    one == other || one.canonicalize().is_ok_and(|one| other.canonicalize().ok() == Some(one))
}

impl Design {
    /// The file that it was opened from or last saved to.
    pub fn path(&self) -> Option<&Path> {
        self.file.path.as_deref()
    }

    /// Whether the document differs from what was opened or last saved.
    pub fn is_modified(&self) -> bool {
        self.file.is_modified
    }

    /// Gives up the document and its undo steps for another. Returns its warnings.
    pub fn load(&mut self, loaded: Loaded) -> Vec<String> {
        let before = std::mem::replace(&mut self.undo, UndoStack::new(loaded.file.saved.clone()));
        self.file = loaded.file;
        self.changed("open", before.document(), false);
        loaded.warnings
    }

    /// As [`Design::load`], with the evaluator that has the document in its cache already.
    pub fn take_over(&mut self, opening: Opening) -> Vec<String> {
        let warnings = self.load(opening.loaded);
        self.evaluation.replace(opening.evaluator);
        self.evaluation.adopt(opening.snapshot);
        warnings
    }

    /// Readies a save or an export of the document as it is now, in the format of the extension.
    pub fn saving(&self, path: &Path, options: ExportOptions) -> Result<Saving> {
        let own = self.path().filter(|own| is_same_file(own, path)).map(|_| self.file.digest);
        let (format, document) = (Format::of(path)?, self.document().clone());
        Ok(Saving { path: path.to_owned(), format, options, document, own })
    }

    /// Notes that a [`Saving`] is done.
    pub fn saved(&mut self, saved: &Saved) {
        if let Some(document) = &saved.document {
            self.set_file(FileState::new(
                Some(saved.path.clone()),
                Some(saved.digest),
                document.clone(),
            ));
        } else if self.path().is_some_and(|own| is_same_file(own, &saved.path)) {
            self.file.digest = Some(saved.digest);
        }
    }

    /// Takes the document as saved though no file was written, as a replay must.
    pub fn assume_saved(&mut self) {
        self.set_file(FileState { saved: self.document().clone(), ..self.file.clone() });
    }

    fn set_file(&mut self, file: FileState) {
        self.file = file;
        self.journal.iter().for_each(|journal| journal.restart(self.file.clone()));
        self.record("edit", false);
    }

    /// Keeps every unsaved edit in a journal from now on.
    pub fn keep_journal(&mut self, journal: Journal) {
        self.journal = Some(journal);
        self.set_file(self.file.clone());
    }

    /// The journal, if one is kept.
    pub fn journal(&self) -> Option<&Journal> {
        self.journal.as_ref()
    }

    /// Gives up the document for that of a session that crashed, with its last edits to undo.
    /// Returns whether its file has changed since, so that a save will be a [`Conflict`].
    pub fn recover(&mut self, orphan: Orphan) -> Result<bool> {
        let (file, states) = orphan.replay()?;
        let has_changed =
            file.path.as_ref().is_some_and(|path| changed_bytes(path, file.digest).is_some());
        self.load(Loaded { warnings: Vec::new(), file });
        for (what, document) in states {
            let before = self.document().clone();
            self.undo.commit(&what, document);
            self.changed(&what, &before, false);
        }
        self.journal.iter().zip([orphan]).for_each(|(journal, orphan)| journal.supersede(orphan));
        Ok(has_changed)
    }

    pub(crate) fn record(&mut self, what: &str, amends: bool) {
        self.file.is_modified = *self.document() != self.file.saved;
        match &self.journal {
            Some(journal) if self.file.is_modified => journal.record(what, self.document(), amends),
            Some(journal) => journal.restart(self.file.clone()),
            None => {}
        }
    }
}
