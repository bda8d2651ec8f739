//! The lines of a journal from release 0.1, each a change to the document's text.

use crate::Step;
use serde::Deserialize;
use tugcad_model::Document;

#[derive(Deserialize)]
struct TextPatch {
    /// What the change was, for a person.
    edit: String,
    /// How many bytes stay at the start and at the end.
    keep: [usize; 2],
    /// What stands between them now.
    put: String,
}

impl TextPatch {
    /// The text after the change; none if it was not made for `old`.
    fn apply(&self, old: &str) -> Option<String> {
        let (head, rest) = old.split_at_checked(self.keep[0])?;
        let tail = rest.get(rest.len().checked_sub(self.keep[1])?..)?;
        Some([head, &self.put, tail].concat())
    }
}

/// The document that the first line writes, and the rest as steps.
pub(super) fn read(lines: impl Iterator<Item = String>) -> Option<(Document, Vec<Step>)> {
    let texts = lines.scan(String::new(), |text, line| {
        let patch: TextPatch = serde_json::from_str(&line).ok()?;
        *text = patch.apply(text)?;
        Some((patch.edit, text.clone()))
    });
    // That release could make a document that it could not read, and later edits could mend it.
    let mut states =
        texts.filter_map(|(what, text)| Some((what, Document::from_json(&text).ok()?)));
    let (_, start) = states.next()?;
    let steps = states.scan(start.clone(), |before, (what, after)| {
        Some(Step::between(&what, &std::mem::replace(before, after.clone()), &after, false))
    });
    let steps = steps.collect();
    Some((start, steps))
}
