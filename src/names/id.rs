//! The id of a node or a part.

use ref_cast::{RefCastCustom, ref_cast_custom};
use serde::{Deserialize, Serialize};
use std::borrow::Borrow;
use std::ops::Deref;

/// The id of a node or a part. It is cheap to clone, and derefs to its text.
#[derive(
    Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize, RefCastCustom,
)]
#[serde(transparent)]
#[repr(transparent)]
pub struct Id(pub(crate) tugcad_model::Id);

impl Id {
    #[ref_cast_custom]
    pub(crate) fn of(id: &tugcad_model::Id) -> &Self;

    /// The id as text.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl From<&str> for Id {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl From<String> for Id {
    fn from(text: String) -> Self {
        Self(text.into())
    }
}

impl From<&Id> for Id {
    fn from(id: &Id) -> Self {
        id.clone()
    }
}

impl Deref for Id {
    type Target = str;
    fn deref(&self) -> &str {
        &self.0
    }
}

impl Borrow<str> for Id {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl PartialEq<str> for Id {
    fn eq(&self, other: &str) -> bool {
        self.as_str() == other
    }
}

impl PartialEq<&str> for Id {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}
