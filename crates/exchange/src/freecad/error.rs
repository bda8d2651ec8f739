//! Why a FreeCAD file is refused, and why one of its steps is frozen.

/// Why a FreeCAD file cannot be opened at all.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The file has no bytes.
    #[error("the file is empty")]
    Empty,
    /// The file is of another kind.
    #[error("not a FreeCAD file: {0}")]
    NotFreecad(String),
    /// The archive is cut short or corrupt.
    #[error("the archive is truncated or damaged: {0}")]
    Damaged(String),
    /// The archive, or what it unpacks to, is over a limit.
    #[error("the archive is too large: {what} is {size}, and the limit is {limit}")]
    TooLarge {
        /// What was measured, with its unit.
        what: &'static str,
        /// The size found.
        size: u128,
        /// The largest size accepted.
        limit: u64,
    },
    /// The geometry worker cannot be run.
    #[error(transparent)]
    Worker(#[from] tugcad_model::WorkerError),
}

/// Why a step cannot be rebuilt. It reads after the step's name, as in "Pad: its sketch is open".
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Reason {
    pub text: String,
    /// The kind of the problem behind it, if a step was built and failed.
    pub kind: Option<tugcad_model::ProblemKind>,
}

impl<T: Into<String>> From<T> for Reason {
    fn from(text: T) -> Self {
        Self { text: text.into(), kind: None }
    }
}
