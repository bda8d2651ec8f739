//! Which step made an entity, and from what.

use super::{Id, ParseNameError};
use bytemuck::TransparentWrapper;
use ref_cast::{RefCastCustom, ref_cast_custom};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::fmt;
use tugcad_naming as inner;

/// The three kinds of entity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// A corner.
    Vertex,
    /// A bounded curve.
    Edge,
    /// A bounded surface.
    Face,
}

impl Kind {
    /// Every kind, faces first.
    pub const ALL: [Kind; 3] = [Kind::Face, Kind::Edge, Kind::Vertex];

    /// The letter that starts this kind's labels.
    pub fn letter(self) -> u8 {
        self.inner().letter()
    }

    pub(crate) fn of(kind: inner::Kind) -> Self {
        match kind {
            inner::Kind::Vertex => Self::Vertex,
            inner::Kind::Edge => Self::Edge,
            inner::Kind::Face => Self::Face,
        }
    }

    pub(crate) fn inner(self) -> inner::Kind {
        match self {
            Self::Vertex => inner::Kind::Vertex,
            Self::Edge => inner::Kind::Edge,
            Self::Face => inner::Kind::Face,
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner().fmt(out)
    }
}

/// What stands between a label's brackets: a word or another label.
///
/// ```
/// let label: tugcad::Label = "FP(FT(pin),2,row)".parse()?;
/// let [copied, number] = label.arguments() else { unreachable!() };
/// assert_eq!(copied.label().unwrap().to_string(), "FT(pin)");
/// assert_eq!(number.word().unwrap(), "2");
/// # Ok::<(), tugcad::ParseNameError>(())
/// ```
#[derive(Clone, PartialEq, Eq, TransparentWrapper)]
#[repr(transparent)]
pub struct Argument(Hidden);

/// Keeps the kernel's type out of the trait by which a slice of it is cast.
#[derive(Clone, PartialEq, Eq, TransparentWrapper)]
#[repr(transparent)]
struct Hidden(inner::Argument);

impl Argument {
    /// A node's id, the name of a primitive's side, or a number.
    pub fn word(&self) -> Option<&Id> {
        if let inner::Argument::Word(word) = &self.0.0 { Some(Id::of(word)) } else { None }
    }

    /// The label of an earlier entity.
    pub fn label(&self) -> Option<&Label> {
        if let inner::Argument::Label(label) = &self.0.0 { Some(Label::of(label)) } else { None }
    }
}

impl fmt::Debug for Argument {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.0.fmt(out)
    }
}

impl From<&Id> for Argument {
    fn from(word: &Id) -> Self {
        Self(Hidden((&word.0).into()))
    }
}

impl From<&str> for Argument {
    fn from(word: &str) -> Self {
        Self(Hidden(word.into()))
    }
}

impl From<usize> for Argument {
    fn from(number: usize) -> Self {
        Self(Hidden(number.into()))
    }
}

impl From<&Label> for Argument {
    fn from(label: &Label) -> Self {
        Self(Hidden((&label.0).into()))
    }
}

/// Which step made an entity, and from what, such as `FX(ab,block)`. Several pieces can carry one.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize, RefCastCustom)]
#[serde(transparent)]
#[repr(transparent)]
pub struct Label(pub(crate) inner::Label);

impl Label {
    #[ref_cast_custom]
    pub(crate) fn of(label: &inner::Label) -> &Self;

    /// The label `TAG(arguments…,operation)`. A tag is two capitals: `V`, `E` or `F`, then any.
    pub fn new(tag: [u8; 2], arguments: impl Into<Vec<Argument>>, operation: &Id) -> Self {
        let arguments: Vec<_> = arguments.into().into_iter().map(|argument| argument.0.0).collect();
        Self(inner::Label::new(tag, arguments, &operation.0))
    }

    /// The two letters in front, such as `*b"FX"`.
    pub fn tag(&self) -> &[u8; 2] {
        self.0.tag()
    }

    /// The kind of entity that carries it.
    pub fn kind(&self) -> Kind {
        Kind::of(self.0.kind())
    }

    /// The step that made the entity.
    pub fn operation(&self) -> &Id {
        Id::of(self.0.operation())
    }

    /// The arguments before the operation.
    pub fn arguments(&self) -> &[Argument] {
        Argument::wrap_slice(Hidden::wrap_slice(self.0.arguments()))
    }

    /// The first argument that is a word: the curve of `FX`, the point of `VT`.
    pub fn word(&self) -> Option<&Id> {
        self.0.word().map(Id::of)
    }

    /// The arguments that are labels.
    pub fn inner(&self) -> impl DoubleEndedIterator<Item = &Label> {
        self.0.inner().map(Self::of)
    }

    /// A hash of the whole label, the same in every run.
    pub fn digest(&self) -> u128 {
        self.0.digest()
    }

    /// This label and those inside it, inner ones first, without any that `is_new` turns down.
    pub fn bottom_up(&self, mut is_new: impl FnMut(&Label) -> bool) -> Vec<&Label> {
        self.0.bottom_up(|label| is_new(Self::of(label))).into_iter().map(Self::of).collect()
    }

    /// The steps, points and curves that it speaks of, at any depth.
    pub fn words(&self) -> BTreeSet<&Id> {
        self.0.words().into_iter().map(Id::of).collect()
    }

    /// The same label after the node `from` was renamed `to`. `is_id` tells whether a label's
    /// argument at some place is a node's id, and not a fixed word such as `left`.
    pub fn renamed(&self, from: &Id, to: &Id, is_id: &dyn Fn(&Label, usize) -> bool) -> Label {
        Self(self.0.renamed(&from.0, &to.0, &|label, place| is_id(Self::of(label), place)))
    }

    /// Whether a boolean made it by merging entities that had come to lie flush.
    pub fn is_weld(&self) -> bool {
        self.0.is_weld()
    }

    /// The labels that were welded into this one, oldest first, or else this one alone.
    pub fn constituents(&self) -> Vec<&Label> {
        self.0.constituents().into_iter().map(Self::of).collect()
    }

    /// Whether the two share a constituent.
    pub fn overlaps(&self, other: &Label) -> bool {
        self.0.overlaps(&other.0)
    }

    /// Whether every constituent of `other` is in this one.
    pub fn covers(&self, other: &Label) -> bool {
        self.0.covers(&other.0)
    }
}

impl std::str::FromStr for Label {
    type Err = ParseNameError;
    fn from_str(text: &str) -> Result<Self, ParseNameError> {
        text.parse().map(Self).map_err(ParseNameError)
    }
}
