//! Opening and saving by extension.

use crate::{mesh, write_atomically};
use std::error::Error;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tugcad_model::{Document, Evaluator, MAX_DOCUMENT_BYTES, Query, Snapshot};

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
    /// `.stl`, for writing only.
    Stl,
    /// `.3mf`, for writing only.
    ThreeMf,
    /// `.glb`, for writing only.
    Glb,
}

impl Format {
    /// The format that a file's extension stands for, in any case.
    pub fn of(path: &Path) -> Result<Self, FileError> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        Ok(match extension.as_str() {
            "json" => Self::Document,
            "fcstd" | "fcstd1" | "fcbak" => Self::FreeCad,
            "step" | "stp" => Self::Step,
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

type Cause = Box<dyn Error + Send + Sync>;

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

/// Opens a document, a FreeCAD file or a STEP file.
pub fn open(
    path: &Path,
    worker: &mut dyn Evaluator,
    mut progress: impl FnMut(Progress<'_>),
) -> Result<Opened, FileError> {
    let mut attempt = || -> Result<Opened, Cause> {
        let bytes = read_at_most(path, MAX_DOCUMENT_BYTES)?;
        progress(Progress { done: 0, total: 1, step: "reading" });
        let document = match Format::of(path).map_err(|error| error.cause)? {
            Format::Document => Document::from_bytes(&bytes)?,

            Format::FreeCad => return Ok(crate::freecad::read(&bytes, worker, &mut progress)?),

            Format::Step => return Ok(crate::step::read(&bytes, worker)?),

            Format::Stl | Format::ThreeMf | Format::Glb => {
                return Err(
                    "a mesh has no exact faces to edit; open a .tug.json, .FCStd or .step file"
                        .into(),
                );
            }
        };
        Ok(Opened { document, warnings: Vec::new() })
    };
    attempt().map_err(|cause| FileError::new(path, cause))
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

/// Saves or exports a document, atomically. Returns what the format could not hold.
pub fn save(
    document: &Document,
    path: &Path,
    worker: &mut dyn Evaluator,
) -> Result<Vec<String>, FileError> {
    let format = Format::of(path)?;
    let mut attempt = || -> Result<Vec<String>, Cause> {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let (bytes, warnings) = match format {
            Format::Document => (document.to_json().into_bytes(), Vec::new()),
            Format::Step => (worker.export_step(document, &name)?, Vec::new()),

            Format::FreeCad => {
                let written = crate::freecad::write(document, worker)?;
                (written.bytes, written.omitted)
            }

            Format::Stl => (mesh::stl(&*meshed(document, worker)?), Vec::new()),
            Format::ThreeMf => (mesh::three_mf(&*meshed(document, worker)?), Vec::new()),
            Format::Glb => (mesh::glb(&*meshed(document, worker)?), Vec::new()),
        };
        write_atomically(path, &bytes)?;
        Ok(warnings)
    };
    attempt().map_err(|cause| FileError::new(path, cause))
}

fn meshed(document: &Document, worker: &mut dyn Evaluator) -> Result<Arc<Snapshot>, Cause> {
    let snapshot = worker.evaluate(document, Query::quick().for_export())?;
    if snapshot.parts.is_empty() { Err("there is no solid to write".into()) } else { Ok(snapshot) }
}
