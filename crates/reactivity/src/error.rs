//! Why a drag cannot start or end.

use tugcad_model::{Name, WorkerError};

/// Why a drag cannot start or end. Reaching a limit is none of these: the drag stops there.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum DragError {
    /// The text is not of the form `NAME` or `NAME@X,Y,Z`.
    #[error("`{text}` names nothing to grab: {cause}")]
    BadGrab {
        /// What was given.
        text: String,
        /// What is wrong with it.
        cause: String,
    },
    /// No part has an entity of that name.
    #[error("there is no {} {name}{}", name.kind(), hint(nearest))]
    NotFound {
        /// What was asked for.
        name: Name,
        /// The names most like it.
        nearest: Vec<Name>,
    },
    /// The drag was given no grab, or a snapshot with no meshes.
    #[error("a drag needs something to hold, on a snapshot with meshes")]
    NothingHeld,
    /// No number in the history moves the entity.
    #[error("{name} cannot be dragged: {cause}")]
    Immovable {
        /// The entity.
        name: Name,
        /// Why not.
        cause: String,
    },
    /// There is no exact result to end on.
    #[error(transparent)]
    Worker(#[from] WorkerError),
}

fn hint(nearest: &[Name]) -> String {
    let names: Vec<_> = nearest.iter().map(Name::to_string).collect();
    if names.is_empty() { String::new() } else { format!("; the nearest are {}", names.join(", ")) }
}
