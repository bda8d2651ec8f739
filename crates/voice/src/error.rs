//! What can go wrong.

use std::path::PathBuf;

/// Why speech cannot be heard or recognised.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file cannot be read or written, or does not hold what it should.
    #[error("{}: {cause}", path.display())]
    File {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// Sound comes at a rate that no recorder uses.
    #[error("a sample rate of {0} Hz is outside the 4,000 to 768,000 Hz that can be read")]
    SampleRate(u32),
    /// There is no microphone, or it stopped working.
    #[error("no working microphone: {0}")]
    Microphone(String),
    /// The model is not on this machine and cannot be fetched.
    #[error("cannot get the speech model {model}: {cause}")]
    Fetch {
        /// Its name.
        model: String,
        /// Why not.
        cause: String,
    },
    /// The threads that run the network cannot be started.
    #[error("speech recognition failed: {0}")]
    Recognition(String),
}

impl Error {
    pub(crate) fn file(path: impl Into<PathBuf>, cause: impl ToString) -> Self {
        Self::File { path: path.into(), cause: cause.to_string() }
    }

    pub(crate) fn recognition(cause: impl ToString) -> Self {
        Self::Recognition(cause.to_string())
    }
}
