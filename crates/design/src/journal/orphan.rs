//! The journal of a session that ended with unsaved edits.

use super::{EXTENSION, Heading, text_patch};
use crate::file::{FileState, changed_bytes};
use crate::{Result, Step};
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use tugcad_exchange::FileError;
use tugcad_model::{Document, Edit};
use xxhash_rust::xxh3::xxh3_64;

/// Unsaved edits that no live session has.
#[derive(Debug)]
pub struct Orphan {
    journal: PathBuf,
    /// Keeps another session from making the same offer.
    _lock: File,
    start: FileState,
    /// Never empty.
    steps: Vec<Step>,
}

impl Orphan {
    /// The newest in `folder`.
    pub fn find(folder: &Path) -> Option<Self> {
        let files = fs::read_dir(folder).ok()?.filter_map(|entry| Some(entry.ok()?.path()));
        let mut journals: Vec<_> =
            files.filter(|path| path.extension() == Some(EXTENSION.as_ref())).collect();
        journals.sort();
        journals.into_iter().rev().find_map(Self::read)
    }

    fn read(journal: PathBuf) -> Option<Self> {
        let file = File::open(&journal).ok()?;
        file.try_lock().ok()?;
        let mut lines = BufReader::new(&file).lines().map_while(io::Result::ok);
        let Heading { path, mut digest, document } = serde_json::from_str(&lines.next()?).ok()?;
        let path = path.map(PathBuf::from);
        // A crash in mid-write tears the last line, and all before it is good.
        let (saved, steps) = match document {
            Some(text) => (
                Document::from_json(&text).ok()?,
                lines.map_while(|line| serde_json::from_str(&line).ok()).collect(),
            ),
            None => {
                let (saved, steps) = text_patch::read(lines)?;
                // Such a journal has no digest, so the file is unchanged if it still means the same.
                let bytes = path.as_ref().and_then(|path| changed_bytes(path, None));
                let same = bytes.filter(|bytes| Document::from_bytes(bytes).as_ref() == Ok(&saved));
                digest = same.map(|bytes| xxh3_64(&bytes));
                (saved, steps)
            }
        };
        let start = FileState::new(path, digest, saved);
        (!steps.is_empty()).then_some(Self { journal, _lock: file, start, steps })
    }

    /// The document's file, if it had one.
    pub fn path(&self) -> Option<&Path> {
        self.start.path.as_deref()
    }

    /// What each unsaved edit was, oldest first.
    pub fn descriptions(&self) -> impl Iterator<Item = &str> {
        let own = self.steps.iter().enumerate().filter(|(at, step)| *at == 0 || !step.amends);
        own.map(|(_, step)| step.description.as_str())
    }

    /// Deletes it.
    pub fn discard(self) -> io::Result<()> {
        fs::remove_file(&self.journal)
    }

    /// The file that the session began with, and the document after each edit.
    pub(crate) fn replay(&self) -> Result<(FileState, Vec<(String, Document)>)> {
        let (mut document, mut states) = (self.start.saved.clone(), Vec::new());
        let damaged = |cause: String| FileError::new(&self.journal, cause);
        for step in &self.steps {
            for edit in &step.edits {
                let Edit::Patch(patch) = edit else {
                    return Err(damaged("it holds an edit that is no patch".into()).into());
                };
                patch.apply(&mut document).map_err(|error| damaged(error.to_string()))?;
            }
            if step.amends {
                states.pop();
            }
            states.push((step.description.clone(), document.clone()));
        }
        document.check().map_err(|error| damaged(error.to_string()))?;
        Ok((self.start.clone(), states))
    }
}
