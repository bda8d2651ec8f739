//! Puts a document's edits into a copy of the FreeCAD file that it was read from.
//!
//! The file is read again, which gives the unedited document and the origin of each of its numbers.
//! Each difference that has an origin is spliced into the XML and carried over to that document.
//! Whatever still differs afterwards cannot be expressed, and is named.

mod cells;
mod counterpart;
mod geometry;
mod holes;
mod moved_tools;
mod patch;
mod properties;
mod record;
mod references;
mod shape;
mod stored_shapes;
mod unwritten;
mod writer;

use tugcad_model::{Document, Evaluator, Query, ResolvedModel, WorkerError};

use self::properties::Properties;
pub(super) use self::record::{Edits, rewind};
use self::writer::EditWriter;
use super::file::{Archive, Model, parse_xml};
use super::{FORMAT, Files, ReadError, Translation, translate};

const MAIN_ENTRY: &str = "Document.xml";

/// A FreeCAD file with a document's edits in it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Written {
    /// The `.FCStd` file.
    pub bytes: Vec<u8>,
    /// Each edit that the file cannot express, or only in part.
    pub omitted: Vec<String>,
}

/// Why no FreeCAD file can be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// There is no original to put the edits into.
    #[error(
        "only a design that was opened from a FreeCAD file can be saved as one; FreeCAD opens .step"
    )]
    NoOriginal,
    /// The original, which travels inside the document, is unreadable.
    #[error("the FreeCAD file inside the document: {0}")]
    Original(#[from] ReadError),
    /// The worker cannot be run.
    #[error(transparent)]
    Worker(#[from] WorkerError),
}

/// A copy of the document's FreeCAD file with the changed values in it, and with the objects that
/// hold them marked for recomputing. Those objects store their edited shapes. All else is kept.
///
/// # Errors
///
/// When the document came from no FreeCAD file, or the worker cannot be run.
pub fn write(document: &Document, worker: &mut dyn Evaluator) -> Result<Written, WriteError> {
    let source =
        document.source().filter(|source| source.format == FORMAT).ok_or(WriteError::NoOriginal)?;
    let bytes = source.archive.bytes().map_err(|error| ReadError::Damaged(error.to_string()))?;
    let carried = |path: &str| {
        let file = source.linked.iter().find(|file| file.path == path);
        let file = file
            .ok_or_else(|| std::io::Error::other("it was missing when the project was opened"))?;
        file.archive.bytes().map_err(|error| std::io::Error::other(error.to_string()))
    };
    let files = Files::gather(&bytes, &carried)?;
    let Translation { document: original, origins, solids, .. } =
        translate(&files, worker, &mut |_| {})?;
    let (before, after) = (settled(&original, worker)?, settled(document, worker)?);
    let after = moved_tools::onto_sketches(before.document(), after, &origins, worker)?;

    let archive = Archive::open(&bytes)?;
    let text = archive.text(MAIN_ENTRY)?;
    let xml = parse_xml(MAIN_ENTRY, &text)?;
    let model = Model::new(&xml)?;
    let mut writer = EditWriter::new(&origins, &before, &after, Properties::new(&model, &archive));
    writer.write_all();
    let EditWriter { mut file, carried, mut omitted, named, .. } = writer;
    omitted.extend(unwritten::between(&carried, after.document(), &named));

    if carried != *before.document() {
        let edited = settled(&carried, worker)?;
        let documents = [before.document(), edited.document()];
        omitted.extend(stored_shapes::store(&mut file, &xml, &solids, documents, worker)?);
    }
    let (patch, entries) = file.finish(&xml);
    if patch.is_empty() {
        return Ok(Written { bytes: bytes.clone(), omitted });
    }
    let bytes = record::seal(&archive, patch.apply(&text), entries, &original, &carried)?;
    Ok(Written { bytes, omitted })
}

/// The resolved model with the sketches and mates solved, and their results in its document.
fn settled(document: &Document, worker: &mut dyn Evaluator) -> Result<ResolvedModel, WorkerError> {
    let snapshot = worker.evaluate(document, Query::quick().without_meshes().only([]))?;
    Ok(snapshot.resolved.with(&snapshot.resolved.settled()))
}
