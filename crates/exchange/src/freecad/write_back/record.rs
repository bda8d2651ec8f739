//! What lets a written file be opened here again before FreeCAD has recomputed it.
//!
//! Some of its stored shapes may still be the old ones, and references such as `Edge12` make sense
//! only with the values that made those. So a comment at the end of its XML holds the way back to the
//! original, and the edits. FreeCAD ignores the comment, and drops it when it saves.

use std::borrow::Cow;
use std::collections::BTreeMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Serialize};
use tugcad_model::{Blob, Document, Id, Node, Scalar};
use xxhash_rust::xxh3::xxh3_64;

use super::MAIN_ENTRY;
use super::patch::Splices;
use super::properties::Entries;
use crate::freecad::ReadError;
use crate::freecad::file::Archive;

const OPENING: &str = "<!--tugcad:";
const CLOSING: &str = "-->\n";

#[derive(Serialize, Deserialize)]
struct Record {
    /// Of the XML before the comment. Once anything else has changed that, the record is void.
    digest: u64,
    undo: Splices,
    /// The other entries that were changed, as they were.
    entries: BTreeMap<String, Blob>,
    /// The old name of each entry that was renamed.
    #[serde(default)]
    renamed: BTreeMap<String, String>,
    edits: Edits,
}

/// The nodes and parameters that differ from the original's.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Edits {
    nodes: Vec<Node>,
    parameters: Vec<(Id, Scalar)>,
}

impl Edits {
    pub fn replay(self, document: &mut Document) {
        for node in self.nodes {
            document.edit_node(&node.id.clone(), |old| *old = node).ok();
        }
        self.parameters.into_iter().for_each(|(name, value)| document.set_parameter(name, value));
    }
}

/// The archive with its new XML and other entries, and the record of how it came about.
pub fn seal(
    archive: &Archive,
    (text, undo): (String, Splices),
    Entries { mut entries, renamed }: Entries,
    original: &Document,
    edited: &Document,
) -> Result<Vec<u8>, ReadError> {
    let nodes = edited.nodes().filter(|node| original.node(&node.id) != Some(node));
    let parameters = edited.parameters().zip(original.parameters()).filter(|(new, old)| new != old);
    let parameters = parameters.map(|((name, value), _)| (name.clone(), value.clone()));
    let old_entry = |name: &String| {
        Ok((
            renamed.get(name).unwrap_or(name).clone(),
            Blob::new(&archive.entry(name)?.unwrap_or_default()),
        ))
    };
    let record = Record {
        digest: xxh3_64(text.as_bytes()),
        undo,
        entries: entries.keys().map(old_entry).collect::<Result<_, ReadError>>()?,
        renamed: renamed.iter().map(|(old, new)| (new.clone(), old.clone())).collect(),
        edits: Edits { nodes: nodes.cloned().collect(), parameters: parameters.collect() },
    };
    let record =
        BASE64_STANDARD.encode(serde_json::to_vec(&record).expect("a record is plain data"));
    entries.insert(MAIN_ENTRY.into(), format!("{text}{OPENING}{record}{CLOSING}").into());
    archive.with_entries(&entries, &renamed)
}

/// The file as FreeCAD last saved it, and the edits that have been written into it since.
pub fn rewind(bytes: &[u8]) -> Result<(Cow<'_, [u8]>, Edits), ReadError> {
    let archive = Archive::open(bytes)?;
    Ok(match open(&archive.text(MAIN_ENTRY)?) {
        Some((Entries { entries, renamed }, edits)) => {
            (archive.with_entries(&entries, &renamed)?.into(), edits)
        }
        None => (bytes.into(), Edits::default()),
    })
}

fn open(text: &str) -> Option<(Entries, Edits)> {
    let (text, record) = text.strip_suffix(CLOSING)?.rsplit_once(OPENING)?;
    let record: Record = serde_json::from_slice(&BASE64_STANDARD.decode(record).ok()?).ok()?;
    let (original, _) =
        record.undo.apply(text).filter(|_| record.digest == xxh3_64(text.as_bytes()))?;
    let entries = record.entries.into_iter().map(|(name, blob)| Some((name, blob.bytes().ok()?)));
    let entries = entries.chain([Some((MAIN_ENTRY.into(), original.into()))]);
    Some((
        Entries { entries: entries.collect::<Option<_>>()?, renamed: record.renamed },
        record.edits,
    ))
}
