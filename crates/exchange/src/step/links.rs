//! The other files of a STEP assembly.
//!
//! OpenCASCADE reads those itself, and would look in the working directory. So each reference is
//! rewritten as a full path, or as nothing where there is no such file.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use tugcad_model::MAX_DOCUMENT_BYTES;

use crate::files::{find_linked, read_at_most};

/// The entities whose first string names a file.
const REFERRERS: [&str; 3] =
    ["DOCUMENT_FILE", "APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT", "EXTERNAL_SOURCE"];

/// The text with its references resolved in `folder`, and the files that are missing at any depth.
pub(super) fn resolve(text: String, folder: Option<&Path>) -> (String, Vec<String>) {
    let spans = references(&text);
    if spans.is_empty() {
        return (text, Vec::new());
    }
    let (mut resolved, mut done) = (String::new(), 0);
    let (mut missing, mut open) = (Vec::new(), Vec::new());
    for span in spans {
        let found = find(folder, &text[span.clone()], &mut missing);
        resolved += &text[done..span.start];
        resolved += &found.as_deref().map(quoted).unwrap_or_default();
        open.extend(found);
        done = span.end;
    }
    resolved += &text[done..];
    let mut seen = FxHashSet::default();
    while let Some(path) = open.pop() {
        if seen.insert(path.canonicalize().unwrap_or_default()) {
            let bytes = read_at_most(&path, MAX_DOCUMENT_BYTES).unwrap_or_default();
            let inner = String::from_utf8_lossy(&bytes);
            open.extend(
                references(&inner)
                    .into_iter()
                    .filter_map(|span| find(path.parent(), &inner[span], &mut missing)),
            );
        }
    }
    (resolved, missing)
}

/// A drawing or a data sheet may be referred to as well, and is not looked for.
fn find(folder: Option<&Path>, written: &str, missing: &mut Vec<String>) -> Option<PathBuf> {
    let name = written.replace(['\r', '\n'], "").replace("''", "'").replace("\\\\", "/");
    let extension = Path::new(&name).extension()?.to_ascii_lowercase();
    if extension != "stp" && extension != "step" {
        return None;
    }
    let found = folder.and_then(|folder| std::path::absolute(find_linked(folder, &name)?).ok());
    if found.is_none() && !missing.contains(&name) {
        missing.push(name);
    }
    found
}

fn quoted(path: &Path) -> String {
    path.to_string_lossy().replace('\\', "/").replace('\'', "''")
}

/// Where the names of files are in a text, without their quotes.
fn references(text: &str) -> Vec<std::ops::Range<usize>> {
    let mut spans = Vec::new();
    if !text.contains(REFERRERS[0]) {
        return spans;
    }
    let (mut at, mut is_first) = (0, false);
    // Every other piece is a string. A doubled quote gives an empty piece between two of them.
    let mut pieces = text.split('\'').peekable();
    while let Some(code) = pieces.next() {
        let statement = code.rsplit(';').next().unwrap_or(code);
        is_first |= code.contains(';');
        let start = at + code.len() + 1;
        let mut end = start + pieces.next().map_or(0, str::len);
        while pieces.next_if(|between| between.is_empty()).is_some() {
            end += 2 + pieces.next().map_or(0, str::len);
        }
        let keyword = statement.split_once('=').and_then(|(_, entity)| entity.split('(').next());
        if std::mem::take(&mut is_first)
            && end <= text.len()
            && keyword.is_some_and(|it| REFERRERS.contains(&it.trim()))
        {
            spans.push(start..end);
        }
        at = end + 1;
    }
    spans
}
