//! Persistent names.

use super::{Id, Kind, Label};
use ref_cast::{RefCastCustom, ref_cast_custom};
use serde::{Deserialize, Serialize};

/// A reference to a face, edge or vertex that holds across edits of the history.
///
/// In text it is a label, and then what tells that label's pieces apart: `FT(block)[FX(a,slot)]`.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize, RefCastCustom)]
#[serde(transparent)]
#[repr(transparent)]
pub struct Name(pub(crate) tugcad_naming::Name);

/// Text that is no label or name.
#[derive(Clone, PartialEq, Eq)]
pub struct ParseNameError(pub(super) tugcad_naming::ParseNameError);

impl std::error::Error for ParseNameError {}

impl Name {
    #[ref_cast_custom]
    pub(crate) fn of(name: &tugcad_naming::Name) -> &Self;

    /// The label whose piece it names.
    pub fn label(&self) -> &Label {
        Label::of(self.0.label())
    }

    /// The kind of entity that it names.
    pub fn kind(&self) -> Kind {
        Kind::of(self.0.kind())
    }

    /// Whether it is a label alone, which means every piece that carries it.
    pub fn is_bare(&self) -> bool {
        self.0.is_bare()
    }

    /// The same name after the node `from` was renamed `to`; see [`Label::renamed`].
    pub fn renamed(&self, from: &Id, to: &Id, is_id: &dyn Fn(&Label, usize) -> bool) -> Name {
        Self(self.0.renamed(&from.0, &to.0, &|label, place| is_id(Label::of(label), place)))
    }
}

impl From<Label> for Name {
    fn from(label: Label) -> Self {
        Self(label.0.into())
    }
}

impl std::str::FromStr for Name {
    type Err = ParseNameError;
    fn from_str(text: &str) -> Result<Self, ParseNameError> {
        text.parse().map(Self).map_err(ParseNameError)
    }
}
