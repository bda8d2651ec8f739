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
mod project;
mod steps;
mod tree;
mod write_back;

use std::path::Path;

use tugcad_model::{Blob, Document, Evaluator, Source};

pub use self::error::ReadError;
use self::origin::Origins;
use self::project::{Files, translate};
pub use self::write_back::{WriteError, Written, write};
use crate::{Opened, Progress};

/// The `format` of the [`Source`] that a document read from FreeCAD carries.
pub const FORMAT: &str = "freecad";

/// A FreeCAD file, opened, with what the writer needs to put edits back.
struct Translation {
    document: Document,
    warnings: Vec<String>,
    origins: Origins,
    /// The node that each solid object became.
    solids: rustc_hash::FxHashMap<String, tugcad_model::Id>,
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
    progress: impl FnMut(Progress<'_>),
) -> Result<Opened, ReadError> {
    let nowhere =
        |_: &str| Err(std::io::Error::other("the folder of the linking file is not known"));
    read_files(Files::gather(bytes, &nowhere)?, worker, progress)
}

/// As [`read`], for a file in `folder`, from where its links to other files are followed. Joints of
/// the Assembly workbench become mates. A linked file that cannot be opened is named in a warning.
///
/// # Errors
///
/// As for [`read`].
pub fn read_in(
    folder: &Path,
    bytes: &[u8],
    worker: &mut dyn Evaluator,
    progress: impl FnMut(Progress<'_>),
) -> Result<Opened, ReadError> {
    read_files(
        Files::gather(bytes, &|path| crate::files::read_linked(folder, path))?,
        worker,
        progress,
    )
}

fn read_files(
    files: Files,
    worker: &mut dyn Evaluator,
    mut progress: impl FnMut(Progress<'_>),
) -> Result<Opened, ReadError> {
    let Translation { mut document, warnings, .. } = translate(&files, worker, &mut progress)?;
    let top = &files.list[files.list.len() - 1];
    top.edits.clone().replay(&mut document);
    let source =
        Source { format: FORMAT.into(), archive: Blob::new(&top.bytes), linked: files.linked() };
    document.set_source(Some(source));
    Ok(Opened { document, warnings })
}
