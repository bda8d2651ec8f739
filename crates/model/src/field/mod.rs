//! What the fields of a node hold, and how a struct declares them.

mod blob;
mod declaration;
mod expression;
mod functions;
mod location;
mod scalar;
mod visit;

pub use blob::Blob;
pub use declaration::{Arity, Field, FieldKind, Makes, Record, Role, Unit};
pub use expression::{Expression, ExpressionError, MAX_EXPRESSION_DEPTH};
pub use location::Location;
pub use scalar::Scalar;
pub(crate) use tugcad_model_derive::Fields;
pub(crate) use visit::{Fields, Leaf, LeafMut, Path, Visitor, VisitorMut, choices};

/// For `skip_serializing_if`.
pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
