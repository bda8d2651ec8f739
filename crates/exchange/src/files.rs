//! Opening and saving by extension.

use crate::export::{export, failed_steps};
use crate::{ExportOptions, write_atomically};
use flate2::{Compression, read::GzEncoder};
use std::error::Error;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use tugcad_model::{Document, Evaluator, MAX_DOCUMENT_BYTES, Query};

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `.tug.json`
    Document,
    /// `.FCStd`
    FreeCad,
    /// `.step` or `.stp`
    Step,
    /// `.stpZ` or `.step.gz`
    CompressedStep,
    /// `.stl`, for writing only.
    Stl,
    /// `.3mf`, for writing only.
    ThreeMf,
    /// `.glb`, for writing only.
    Glb,
}

impl Format {
    /// Whether it holds triangles and no exact faces.
    pub fn is_mesh(self) -> bool {
        matches!(self, Self::Stl | Self::ThreeMf | Self::Glb)
    }

    /// The format that a file's extension stands for, in any case.
    pub fn of(path: &Path) -> Result<Self, FileError> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        Ok(match extension.as_str() {
            "json" => Self::Document,
            "fcstd" | "fcstd1" | "fcbak" => Self::FreeCad,
            "step" | "stp" => Self::Step,
            "stpz" | "gz" => Self::CompressedStep,
            "stl" => Self::Stl,
            "3mf" => Self::ThreeMf,
            "glb" => Self::Glb,
            _ => {
                let cause =
                    "its extension is none of .tug.json, .FCStd, .step, .stp, .stl, .3mf and .glb";
                return Err(FileError::new(path, cause));
            }
        })
    }
}

pub(crate) type Cause = Box<dyn Error + Send + Sync>;

/// Why a file cannot be opened or saved.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
#[non_exhaustive]
pub struct FileError {
    /// The file.
    pub path: PathBuf,
    /// What is wrong, such as a [`DocumentError`](tugcad_model::DocumentError) or an I/O error.
    pub cause: Cause,
}

impl FileError {
    /// Something that is wrong with a file.
    pub fn new(path: &Path, cause: impl Into<Cause>) -> Self {
        Self { path: path.to_owned(), cause: cause.into() }
    }
}

/// A file, opened.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opened {
    /// Its design.
    pub document: Document,
    /// What did not come across whole.
    pub warnings: Vec<String>,
}

/// How far opening has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The steps that are done.
    pub done: usize,
    /// All steps.
    pub total: usize,
    /// What is being done now.
    pub step: &'a str,
}

impl Progress<'_> {
    /// The share that is done, where there are several steps.
    pub fn fraction(&self) -> Option<f32> {
        (self.total > 1).then(|| self.done as f32 / self.total as f32)
    }
}

/// A design in some format.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The file's contents.
    pub bytes: Vec<u8>,
    /// What is wrong with it or missing from it.
    pub warnings: Vec<String>,
}

/// Opens a document, a FreeCAD file or a STEP file.
pub fn open(
    path: &Path,
    worker: &mut dyn Evaluator,
    progress: impl FnMut(Progress<'_>),
) -> Result<Opened, FileError> {
    let bytes =
        read_at_most(path, MAX_DOCUMENT_BYTES).map_err(|cause| FileError::new(path, cause))?;
    read_in(path.parent(), &bytes, Format::of(path)?, worker, progress)
        .map_err(|cause| FileError::new(path, cause))
}

/// Reads the contents of such a file.
pub fn read(
    bytes: &[u8],
    format: Format,
    worker: &mut dyn Evaluator,
    progress: impl FnMut(Progress<'_>),
) -> Result<Opened, Cause> {
    read_in(None, bytes, format, worker, progress)
}

/// As [`read`], for a file in `folder`, from where the other files of an assembly are found.
pub fn read_in(
    folder: Option<&Path>,
    bytes: &[u8],
    format: Format,
    worker: &mut dyn Evaluator,
    mut progress: impl FnMut(Progress<'_>),
) -> Result<Opened, Cause> {
    progress(Progress { done: 0, total: 1, step: "reading" });
    match format {
        Format::Document => {
            let document = Document::from_bytes(bytes)?;
            Ok(Opened { warnings: document.warnings(), document })
        }
        Format::FreeCad => Ok(match folder {
            Some(folder) => crate::freecad::read_in(folder, bytes, worker, &mut progress)?,
            None => crate::freecad::read(bytes, worker, &mut progress)?,
        }),
        Format::Step | Format::CompressedStep => Ok(crate::step::read_in(folder, bytes, worker)?),
        Format::Stl | Format::ThreeMf | Format::Glb => {
            Err("a mesh has no exact faces to edit; open a .tug.json, .FCStd or .step file".into())
        }
    }
}

/// A file that another in `folder` refers to. If it is not where the reference says, as after a move
/// from another computer, it is looked for beside that other.
pub(crate) fn find_linked(folder: &Path, reference: &str) -> Option<std::path::PathBuf> {
    let beside = folder.join(reference.rsplit(['/', '\\']).next().unwrap_or(reference));
    let is_absolute = Path::new(reference).is_absolute() || reference.get(1..2) == Some(":");
    let places = std::iter::once(folder.join(reference)).chain(is_absolute.then_some(beside));
    // A reference could name a pipe or a device, which would never end.
    places.into_iter().find(|place| place.is_file())
}

pub(crate) fn read_linked(folder: &Path, reference: &str) -> std::io::Result<Vec<u8>> {
    let found = find_linked(folder, reference);
    read_at_most(
        &found.ok_or_else(|| std::io::Error::other("there is no such file"))?,
        MAX_DOCUMENT_BYTES,
    )
}

/// A file's bytes, unless there are more than `most`.
pub fn read_at_most(path: &Path, most: usize) -> std::io::Result<Vec<u8>> {
    let too_large =
        || std::io::Error::other(format!("it is larger than the limit of {} MiB", most >> 20));
    let file = File::open(path)?;
    if file.metadata()?.len() > most as u64 {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    file.take(most as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > most { Err(too_large()) } else { Ok(bytes) }
}

/// Saves or exports a document, atomically. Returns what is wrong with the file or missing from it.
pub fn save(
    document: &Document,
    path: &Path,
    worker: &mut dyn Evaluator,
) -> Result<Vec<String>, FileError> {
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let written = write(document, Format::of(path)?, &name, &ExportOptions::default(), worker)
        .map_err(|cause| FileError::new(path, cause))?;
    write_atomically(path, &written.bytes).map_err(|cause| FileError::new(path, cause))?;
    Ok(written.warnings)
}

/// The contents of such a file. `name` is that of the whole, in formats that have one.
pub fn write(
    document: &Document,
    format: Format,
    name: &str,
    options: &ExportOptions,
    worker: &mut dyn Evaluator,
) -> Result<Written, Cause> {
    let mut written = match format {
        Format::Document | Format::FreeCad if options.chooses_parts() => {
            return Err(
                "this format holds the whole history; choose parts for a STEP or mesh file".into(),
            );
        }
        // It asks nothing of the evaluator, so that work can be saved when that has stopped.
        Format::Document => {
            Written { bytes: document.to_json().into_bytes(), warnings: Vec::new() }
        }
        Format::FreeCad => {
            let written = crate::freecad::write(document, worker)?;
            let snapshot = worker.evaluate(document, Query::quick().without_meshes())?;
            let warnings = [failed_steps(&snapshot, false), written.omitted].concat();
            Written { bytes: written.bytes, warnings }
        }
        Format::CompressedStep => {
            let plain = export(document, Format::Step, name, options, worker)?;
            let mut bytes = Vec::new();
            GzEncoder::new(&plain.bytes[..], Compression::default()).read_to_end(&mut bytes)?;
            Written { bytes, ..plain }
        }
        _ => export(document, format, name, options, worker)?,
    };
    if options.tolerance.is_some() && !format.is_mesh() {
        written
            .warnings
            .push("the tolerance has no effect, since this format holds no mesh".into());
    }
    Ok(written)
}
