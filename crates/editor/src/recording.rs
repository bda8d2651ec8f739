//! Events on disk: one JSON object a line.

use std::fs::File;
use std::io::{self, LineWriter, Write};
use std::path::{Path, PathBuf};

use tugcad_model::decode_text;

use crate::Event;

/// Hours of two hands at a headset's rate.
const MAX_BYTES: usize = 1 << 30;

/// Why a recording cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RecordingError {
    /// The file itself cannot be read.
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A line is no event.
    #[error("{}, line {line}: {cause}", path.display())]
    NoEvent {
        /// The file.
        path: PathBuf,
        /// The line, from 1.
        line: usize,
        /// What is wrong with it.
        cause: String,
    },
}

/// Reads what [`Options::record_to`](crate::Options::record_to) wrote, for
/// [`Editor::replay`](crate::Editor::replay). Blank lines and those that start with `#` are skipped.
pub fn read_recording(path: impl AsRef<Path>) -> Result<Vec<Event>, RecordingError> {
    let path = path.as_ref();
    let unreadable = |cause| RecordingError::Unreadable { path: path.to_owned(), cause };
    let bytes = tugcad_exchange::read_at_most(path, MAX_BYTES).map_err(unreadable)?;
    let text =
        decode_text(&bytes).map_err(|cause| unreadable(io::Error::other(cause.to_string())))?;
    let lines = text.lines().map(str::trim).zip(1..);
    let events = lines.filter(|(text, _)| !text.is_empty() && !text.starts_with('#'));
    events
        .map(|(text, line)| {
            serde_json::from_str(text).map_err(|error| {
                let cause = error.to_string().replace(" at line 1 ", " at ");
                RecordingError::NoEvent { path: path.to_owned(), line, cause }
            })
        })
        .collect()
}

/// Writes each event as it comes, so that a crash leaves all that led to it.
#[derive(Debug)]
pub(crate) struct Recorder(LineWriter<File>);

impl Recorder {
    pub fn create(path: &Path) -> io::Result<Self> {
        File::create(path).map(|file| Self(LineWriter::new(file)))
    }

    pub fn write(&mut self, event: &Event) -> io::Result<()> {
        writeln!(self.0, "{}", serde_json::to_string(event)?)
    }
}
