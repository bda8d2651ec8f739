//! One command language for speech, the typed command line and scripts.

mod action;
mod terms;

pub use action::Command;
pub use terms::{
    Amount, Assignment, Axis, Boolean, Dimension, Direction, Figure, Kind, Primitive, Reference,
    Relation, StandardView, Toggle,
};
