//! Opens FreeCAD's `.FCStd` files as live histories, with no FreeCAD installed.
//!
//! A file stores each step's parameters and also its finished shape. Each step is translated,
//! evaluated and compared with that shape. One that cannot be translated, or that comes out
//! differently, is frozen: it becomes an `imported` node that holds the stored shape and the
//! reason, and the steps after it stay live.

mod build;
mod error;
mod file;
mod formula;
mod origin;
mod steps;
mod tree;
mod write_back;

use tugcad_model::{Blob, Document, Evaluator, Source};

pub use self::error::ReadError;
use self::file::{Appearances, Archive, Model, parse_xml};
use self::formula::Formulas;
use self::origin::Origins;
use self::tree::Tree;
pub use self::write_back::{WriteError, Written, write};
use crate::{Opened, Progress};

/// The `format` of the [`Source`] that a document read from FreeCAD carries.
pub const FORMAT: &str = "freecad";

/// A FreeCAD file, opened, with what the writer needs to put edits back.
struct Translation {
    document: Document,
    warnings: Vec<String>,
    origins: Origins,
}

/// Reads the bytes of a `.FCStd` file. The same bytes give the same document, unless a step
/// is so slow that the watchdog stops it only some of the time.
///
/// The document carries the original file, and each node's `source` names its object. The warnings
/// say what was left out or will not follow an edit; a frozen step holds its reason itself.
///
/// Every step is evaluated on `worker`, whose cache then holds the result. Scripts and pickled
/// objects in the file are never run.
///
/// # Errors
///
/// When the bytes are no FreeCAD file, are damaged or too large, or the worker cannot be run.
pub fn read(
    bytes: &[u8],
    worker: &mut dyn Evaluator,
    mut progress: impl FnMut(Progress<'_>),
) -> Result<Opened, ReadError> {
    let (original, edits) = write_back::rewind(bytes)?;
    let Translation { mut document, warnings, .. } = translate(&original, worker, &mut progress)?;
    edits.replay(&mut document);

    document.set_source(Some(Source { format: FORMAT.into(), archive: Blob::new(&original) }));
    Ok(Opened { document, warnings })
}

fn translate(
    bytes: &[u8],
    worker: &mut dyn Evaluator,
    progress: &mut dyn FnMut(Progress<'_>),
) -> Result<Translation, ReadError> {
    let archive = Archive::open(bytes)?;
    let text = archive.text("Document.xml")?;
    let xml = parse_xml("Document.xml", &text)?;
    let model = Model::new(&xml)?;
    let file = build::File {
        model: &model,
        archive: &archive,
        tree: &Tree::new(&model),
        formulas: &Formulas::new(&model),
        appearances: &Appearances::read(&archive),
    };
    build::Builder::new(file, worker).run(progress)
}
