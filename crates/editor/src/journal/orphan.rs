//! The journal of a session that ended with unsaved edits.

use std::collections::VecDeque;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use tugcad_model::Document;

use super::EXTENSION;
use super::entry::{Entry, Heading};

/// How many of the last edits can still be undone one by one after a recovery.
const UNDOABLE_EDITS: usize = 50;

#[derive(Debug)]
pub(crate) struct Orphan {
    journal: PathBuf,
    /// Keeps another session from making the same offer.
    _lock: File,
    pub path: Option<PathBuf>,
    /// The document as it was opened, and then the edits.
    entries: Vec<Entry>,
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
        let mut lines = BufReader::new(&file).lines().map_while(Result::ok);
        let heading: Heading = serde_json::from_str(&lines.next()?).ok()?;
        // A crash in mid-write tears the last line, and all before it is good.
        let entries: Vec<Entry> =
            lines.map_while(|line| serde_json::from_str(&line).ok()).collect();
        let path = heading.path.map(PathBuf::from);
        (entries.len() > 1).then_some(Self { journal, _lock: file, path, entries })
    }

    pub fn offer(&self) -> String {
        let name =
            self.path.as_ref().map_or("a new document".into(), |path| path.to_string_lossy());
        let count = self.entries.len() - 1;
        let edits = crate::words::count(count, "unsaved edit");
        let last = &self.entries[count].edit;
        format!("An earlier session left {edits} to {name}, ending with: {last}.")
    }

    /// The document as it was opened and after each of the last edits, with their descriptions.
    pub fn states(&self) -> Vec<(String, Document)> {
        let mut texts = VecDeque::<(&str, String)>::new();
        for entry in &self.entries {
            let Some(text) = entry.apply(texts.back().map_or("", |(_, text)| text)) else { break };
            texts.push_back((&entry.edit, text));
            if texts.len() > UNDOABLE_EDITS + 1 {
                texts.remove(1);
            }
        }
        let read = |(edit, text): (&str, String)| {
            Some((edit.to_owned(), Document::from_json(&text).ok()?))
        };
        texts.into_iter().filter_map(read).collect()
    }

    pub fn discard(self) -> io::Result<()> {
        fs::remove_file(&self.journal)
    }
}
