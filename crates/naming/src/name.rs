//! Persistent names: a label, and what tells its pieces apart.

use crate::ranking::Rank;
use crate::{Id, Kind, Label};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::fmt;

/// A reference to an entity that holds across edits of the history.
///
/// In text it is a label, then the neighbouring faces in square brackets where the label has several
/// pieces, then ranks where those do not settle it: `FT(block)[FX(a,slot)]`, `EI(…)#X1/2`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Name {
    pub(crate) label: Label,
    pub(crate) neighbours: Neighbours,
    pub(crate) ranks: Vec<Rank>,
}

/// `[A|B&C&D]`: the faces that a piece touched when it was named.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Neighbours {
    /// No other piece touched these, so each is proof enough.
    pub(crate) own: Vec<Label>,
    /// Other pieces touched some of these, so they count only all together.
    pub(crate) shared: Vec<Label>,
}

impl Neighbours {
    pub(crate) fn is_empty(&self) -> bool {
        self.own.is_empty() && self.shared.is_empty()
    }
}

impl Name {
    /// The label whose piece it names.
    pub fn label(&self) -> &Label {
        &self.label
    }

    /// The kind of entity that it names.
    pub fn kind(&self) -> Kind {
        self.label.kind()
    }

    /// Whether it is a label alone, which means every piece that carries it.
    pub fn is_bare(&self) -> bool {
        self.neighbours.is_empty() && self.ranks.is_empty()
    }

    /// The same name after the node `from` was renamed `to`; see [`Label::renamed`].
    pub fn renamed(&self, from: &Id, to: &Id, is_id: &dyn Fn(&Label, usize) -> bool) -> Name {
        self.renamed_by(&|id| if id == from { to.clone() } else { id.clone() }, is_id)
    }

    /// As [`Name::renamed`], for any number of nodes at once.
    #[doc(hidden)]
    pub fn renamed_by(
        &self,
        rename: &dyn Fn(&Id) -> Id,
        is_id: &dyn Fn(&Label, usize) -> bool,
    ) -> Name {
        let mut name = self.clone();
        let Neighbours { own, shared } = &mut name.neighbours;
        for label in own.iter_mut().chain(shared).chain([&mut name.label]) {
            *label = label.renamed_by(rename, is_id);
        }
        name
    }
}

impl From<Label> for Name {
    fn from(label: Label) -> Self {
        Self { label, neighbours: Neighbours::default(), ranks: Vec::new() }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.label)?;
        if !self.neighbours.is_empty() {
            out.write_str("[")?;
            for (index, label) in self.neighbours.own.iter().enumerate() {
                write!(out, "{}{label}", if index == 0 { "" } else { "|" })?;
            }
            self.neighbours.shared.iter().try_for_each(|label| write!(out, "&{label}"))?;
            out.write_str("]")?;
        }
        self.ranks.iter().try_for_each(|rank| write!(out, "{rank}"))
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

macro_rules! serde_as_text {
    ($($type:ty),*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(&self.to_string())
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
            }
        }
    )*};
}

serde_as_text!(Name, Label);
