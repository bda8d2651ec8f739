//! What can go wrong.

use crate::Id;
use std::io;
use std::path::PathBuf;
use tugcad_design::Error as Inner;

/// Why a request was not carried out. The design is then as it was.
///
/// A step that fails is none of these: it is one of [`Model::problems`](crate::Model::problems).
///
/// ```
/// use tugcad::{Design, Error, ErrorKind};
///
/// let error = Design::new().add(r#"{"id": "ball", "type": "sphere"}"#).unwrap_err();
/// assert!(matches!(error, Error::Document { node: Some(id), .. } if id == "ball"));
/// assert_eq!(Design::new().open("no such.step").unwrap_err().kind(), ErrorKind::FileNotFound);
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
        /// The file. It is empty for bytes that are in none.
        path: PathBuf,
        /// All of it, for a person.
        message: String,
        /// What the system said, unless the fault is in the contents.
        io: Option<io::ErrorKind>,
    },
    /// There is no such entity, or nothing in the history moves it.
    #[error("{0}")]
    Drag(String),
    /// A drag was steered or ended, but none had begun.
    #[error("no drag is under way")]
    NotDragging,
    /// A part cannot be moved or mated.
    #[error("{0}")]
    Move(String),
    /// The worker cannot be started, or keeps dying.
    #[error("{0}")]
    Worker(String),
    /// A move was steered or ended, but none had begun.
    #[error("no part is being moved")]
    NotMoving,
    /// A part or a node is not there, or a selection finds nothing.
    #[error("{0}")]
    NotFound(String),
    /// A selection finds several entities where one is needed.
    #[error("{0}")]
    Ambiguous(String),
    /// A mate cannot hold together with others.
    #[error("{message}")]
    #[non_exhaustive]
    Conflict {
        /// The names of the others.
        with: Vec<Id>,
        /// All of it, for a person.
        message: String,
    },
}

/// What sort of [`Error`] it is, to decide on without reading its message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A document, an edit or an argument makes no sense.
    Invalid,
    /// A file or its folder is not there.
    FileNotFound,
    /// The system cannot read or write a file for another reason.
    Io,
    /// A file's contents cannot be read, or its format cannot hold the design.
    Format,
    /// See [`Error::Drag`].
    Drag,
    /// See [`Error::Move`].
    Move,
    /// No drag or move is under way.
    NotUnderWay,
    /// See [`Error::Worker`].
    Worker,
    /// See [`Error::NotFound`].
    NotFound,
    /// See [`Error::Ambiguous`].
    Ambiguous,
    /// See [`Error::Conflict`].
    Conflict,
}

impl Error {
    /// What sort of error it is.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Document { .. } => ErrorKind::Invalid,
            Self::File { io: Some(io::ErrorKind::NotFound), .. } => ErrorKind::FileNotFound,
            Self::File { io: Some(_), .. } => ErrorKind::Io,
            Self::File { io: None, .. } => ErrorKind::Format,
            Self::Drag(_) => ErrorKind::Drag,
            Self::Move(_) => ErrorKind::Move,
            Self::NotDragging | Self::NotMoving => ErrorKind::NotUnderWay,
            Self::Worker(_) => ErrorKind::Worker,
            Self::NotFound(_) => ErrorKind::NotFound,
            Self::Ambiguous(_) => ErrorKind::Ambiguous,
            Self::Conflict { .. } => ErrorKind::Conflict,
        }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Document { node: None, line: None, message: message.into() }
    }

    /// That there is no such `what`, with the nearest of those that there are.
    pub(crate) fn not_found<'a>(
        what: &str,
        id: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        Self::NotFound(format!("there is no {what} `{id}`{}", tugcad_model::suggestion(id, known)))
    }

    fn of(error: Inner) -> Self {
        let message = error.to_string();
        match error {
            Inner::Document(e) => Self::Document { node: e.node.map(Id), line: e.line, message },
            Inner::File(e) => {
                let io = e.cause.downcast_ref::<io::Error>().map(io::Error::kind);
                Self::File { path: e.path, message, io }
            }
            Inner::Drag(_) => Self::Drag(message),
            Inner::Assembly(tugcad_assembly::Error::Conflict { with, .. }) => {
                Self::Conflict { with: with.into_iter().map(Id).collect(), message }
            }
            Inner::Assembly(_) => Self::Move(message),
            Inner::Worker(_) => Self::Worker(message),
            Inner::NotDragging => Self::NotDragging,
            Inner::NotMoving => Self::NotMoving,
        }
    }
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// As `From`, which would make the inner crates' types part of this one's interface.
pub(crate) trait OrError<T> {
    fn or_error(self) -> Result<T>;
}

impl<T, E: Into<Inner>> OrError<T> for std::result::Result<T, E> {
    fn or_error(self) -> Result<T> {
        self.map_err(|error| Error::of(error.into()))
    }
}
