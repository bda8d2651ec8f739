//! Fuse, cut and common.

use super::Op;
use super::prelude::*;

/// Two solids fused, cut or intersected.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Boolean {
    /// The first solid.
    #[field(input, called("solid"))]
    pub a: Id,
    /// The second: for a cut, what is taken away.
    #[field(input, called("tool"))]
    pub b: Id,
    /// Leaves apart the faces that come to lie side by side on one surface.
    #[serde(default, skip_serializing_if = "is_default")]
    pub keep_splits: bool,
}

impl Boolean {
    /// Of two solids, welding what comes to lie flush.
    pub fn new(a: impl Into<Id>, b: impl Into<Id>) -> Self {
        Self { a: a.into(), b: b.into(), keep_splits: false }
    }
}

impl Operation for Boolean {
    fn merges_faces(&self) -> bool {
        !self.keep_splits
    }

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        Value::solid(scope.op(scope.id()).and_then(Combination::of).ok_or("it is no boolean")?)
    }
}

/// A [`Boolean`], resolved. With `unify`, faces that come to lie flush are merged.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[allow(missing_docs, reason = "the type's text covers the fields")]
pub enum Combination {
    /// The first solid without the second.
    Cut { unify: bool },
    /// Both.
    Fuse { unify: bool },
    /// What they share.
    Common { unify: bool },
}

impl Combination {
    /// That of a cut, a fuse or a common.
    pub fn of(op: &Op) -> Option<Self> {
        match op {
            Op::Cut(cut) => Some(Self::Cut { unify: !cut.keep_splits }),
            Op::Fuse(fuse) => Some(Self::Fuse { unify: !fuse.keep_splits }),
            Op::Common(common) => Some(Self::Common { unify: !common.keep_splits }),
            _ => None,
        }
    }
}

impl SolidPlan for Combination {}
