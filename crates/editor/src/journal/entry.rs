//! The lines of a journal.

use serde::{Deserialize, Serialize};

/// The first line.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Heading {
    /// The document's file, if it has one.
    pub path: Option<String>,
}

/// One edit, as a change to the document's text.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Entry {
    pub edit: String,
    /// How many bytes stay at the start and at the end.
    keep: [usize; 2],
    /// What stands between them now.
    put: String,
}

impl Entry {
    pub fn between(edit: String, old: &str, new: &str) -> Self {
        let (old_lines, new_lines) = (old.split_inclusive('\n'), new.split_inclusive('\n'));
        let head = shared_bytes(old_lines.zip(new_lines));
        let [old_rest, new_rest] = [old, new].map(|text| text[head..].split_inclusive('\n').rev());
        let tail = shared_bytes(old_rest.zip(new_rest));
        Self { edit, keep: [head, tail], put: new[head..new.len() - tail].to_owned() }
    }

    /// The text after the edit; none if the entry was not made for `old`.
    pub fn apply(&self, old: &str) -> Option<String> {
        let (head, rest) = old.split_at_checked(self.keep[0])?;
        let tail = rest.get(rest.len().checked_sub(self.keep[1])?..)?;
        Some([head, &self.put, tail].concat())
    }
}

fn shared_bytes<'a>(lines: impl Iterator<Item = (&'a str, &'a str)>) -> usize {
    lines.take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
}
