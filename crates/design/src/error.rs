//! Why a request was not carried out.

use tugcad_exchange::FileError;
use tugcad_model::{DocumentError, WorkerError};
use tugcad_reactivity::DragError;

/// Why a request was not carried out. The design is then as it was.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// An edit would break the document.
    #[error(transparent)]
    Document(#[from] DocumentError),
    /// A file cannot be opened or saved.
    #[error(transparent)]
    File(#[from] FileError),
    /// There is no such entity, or nothing moves it.
    #[error(transparent)]
    Drag(#[from] DragError),
    /// A part cannot be moved or mated.
    #[error(transparent)]
    Assembly(#[from] tugcad_assembly::Error),
    /// The evaluator has no answer.
    #[error(transparent)]
    Worker(#[from] WorkerError),
    /// A drag was steered or ended, but none had begun.
    #[error("no drag is under way")]
    NotDragging,
    /// A move was steered or ended, but none had begun.
    #[error("no part is being moved")]
    NotMoving,
}

/// A result with this crate's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;
