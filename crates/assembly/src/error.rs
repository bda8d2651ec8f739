//! Why a part cannot be placed.

use tugcad_model::{DocumentError, Id};

/// Why a request was refused. The document is then as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A part, an entity or a constraint is not there.
    #[error("{0}")]
    NotFound(String),
    /// The part is fixed.
    #[error("`{0}` is fixed; take it out of `fixed` to move it")]
    Fixed(Id),
    /// A constraint or a move makes no sense, or cannot be met from here.
    #[error("{0}")]
    Invalid(String),
    /// A constraint cannot hold together with others.
    #[error("{message}")]
    Conflict {
        /// The names of the others.
        with: Vec<Id>,
        /// The same for a person to read.
        message: String,
    },
    /// The part would have to turn about another axis than the one that an expression gives.
    #[error("the turn in the location of `{0}` is an expression, which this move would overwrite")]
    Expression(Id),
    /// The document does not allow the change.
    #[error(transparent)]
    Document(#[from] DocumentError),
}
