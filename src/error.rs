//! What can go wrong.

use crate::Id;
use std::path::PathBuf;

/// Why a request was not carried out. The design is then as it was.
///
/// A step that fails is none of these: it is one of [`Model::problems`](crate::Model::problems).
///
/// ```
/// let error = tugcad::Design::new().add(r#"{"id": "ball", "type": "sphere"}"#).unwrap_err();
/// assert!(matches!(error, tugcad::Error::Document { node: Some(id), .. } if id == "ball"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A document cannot be read, or an edit would break it.
    #[error("{message}")]
    #[non_exhaustive]
    Document {
        /// The node at fault, if one is.
        node: Option<Id>,
        /// The line of the text at fault, if there is one.
        line: Option<usize>,
        /// All of it, for a person.
        message: String,
    },
    /// A file cannot be opened or saved.
    #[error("{message}")]
    #[non_exhaustive]
    File {
        /// The file.
        path: PathBuf,
        /// All of it, for a person.
        message: String,
    },
    /// There is no such entity, or nothing in the history moves it.
    #[error("{0}")]
    Drag(String),
    /// A drag was steered or ended, but none had begun.
    #[error("no drag is under way")]
    NotDragging,
    /// A part cannot be moved.
    #[error("{0}")]
    Move(String),
    /// The worker cannot be started, or keeps dying.
    #[error("{0}")]
    Worker(String),
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// As `From`, which would make the inner crates' types part of this one's interface.
pub(crate) trait OrError<T> {
    fn or_error(self) -> Result<T>;
}

macro_rules! convert {
    ($($type:ty => $convert:expr;)*) => {$(
        impl<T> OrError<T> for std::result::Result<T, $type> {
            fn or_error(self) -> Result<T> {
                self.map_err($convert)
            }
        }
    )*};
}

convert! {
    tugcad_model::DocumentError => |e| Error::Document { message: e.to_string(), node: e.node, line: e.line };
    tugcad_exchange::FileError => |e| Error::File { message: e.to_string(), path: e.path };
    tugcad_reactivity::DragError => |e| Error::Drag(e.to_string());
    tugcad_assembly::Error => |e| Error::Move(e.to_string());
    tugcad_model::WorkerError => |e| Error::Worker(e.to_string());
}
