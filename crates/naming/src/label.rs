//! Labels: which step made an entity, and from what.
//!
//! A label shares the labels inside it and is compared by a hash of its content, so cloning and
//! comparing cost the same at any depth. Labels nest as deeply as a history is long, so nothing here
//! recurses.

use crate::parse::write_word;
use crate::{Id, Tag};
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;
use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use xxhash_rust::xxh3::xxh3_128;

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

    /// The letter that starts this kind's tags.
    pub fn letter(self) -> u8 {
        b"VEF"[self as usize]
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(["vertex", "edge", "face"][*self as usize])
    }
}

/// A face, edge or vertex of one solid. It means nothing for another solid: keep a name for that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Entity {
    /// Which list it is in.
    pub kind: Kind,
    /// Its place in that list.
    pub index: usize,
}

impl Entity {
    /// The face at `index`.
    pub fn face(index: usize) -> Self {
        Self { kind: Kind::Face, index }
    }

    /// The edge at `index`.
    pub fn edge(index: usize) -> Self {
        Self { kind: Kind::Edge, index }
    }

    /// The vertex at `index`.
    pub fn vertex(index: usize) -> Self {
        Self { kind: Kind::Vertex, index }
    }
}

/// What stands between a label's brackets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Argument {
    /// A node's id, the name of a primitive's side, or a number.
    Word(Id),
    /// The label of an earlier entity.
    Label(Label),
}

impl From<&Id> for Argument {
    fn from(word: &Id) -> Self {
        Self::Word(word.clone())
    }
}

impl From<&str> for Argument {
    fn from(word: &str) -> Self {
        Self::Word(word.into())
    }
}

impl From<usize> for Argument {
    fn from(number: usize) -> Self {
        Self::Word(number.to_string().into())
    }
}

impl From<&Label> for Argument {
    fn from(label: &Label) -> Self {
        Self::Label(label.clone())
    }
}

/// Which step made an entity, and from what, such as `FX(ab,block)`.
#[derive(Clone)]
pub struct Label(Arc<Content>);

struct Content {
    tag: [u8; 2],
    arguments: Vec<Argument>,
    operation: Id,
    digest: u128,
    holds_weld: bool,
}

impl Label {
    /// The label `TAG(arguments…,operation)`. A tag is two capitals: `V`, `E` or `F`, then any.
    pub fn new(tag: [u8; 2], arguments: impl Into<Vec<Argument>>, operation: &Id) -> Self {
        let mut arguments = arguments.into();
        if Tag::from(tag).lists_faces() {
            arguments.sort_by_key(|argument| match argument {
                Argument::Label(label) => label.digest(),
                Argument::Word(_) => 0,
            });
        }
        let mut bytes = Vec::with_capacity(96);
        bytes.extend(tag);
        let mut holds_weld = Tag::from(tag).is_weld();
        for argument in &arguments {
            match argument {
                Argument::Word(word) => bytes.extend(word.as_bytes()),
                Argument::Label(label) => {
                    bytes.push(0xFE);
                    bytes.extend(label.digest().to_le_bytes());
                    holds_weld |= label.holds_weld();
                }
            }
            bytes.push(0xFF);
        }
        bytes.extend(operation.as_bytes());
        let (digest, operation) = (xxh3_128(&bytes), operation.clone());
        Self(Arc::new(Content { tag, arguments, operation, digest, holds_weld }))
    }

    /// The two letters in front, such as `*b"FX"`.
    pub fn tag(&self) -> &[u8; 2] {
        &self.0.tag
    }

    /// The kind of entity that carries it.
    pub fn kind(&self) -> Kind {
        match self.0.tag[0] {
            b'V' => Kind::Vertex,
            b'E' => Kind::Edge,
            _ => Kind::Face,
        }
    }

    /// The step that made the entity.
    pub fn operation(&self) -> &Id {
        &self.0.operation
    }

    /// The arguments before the operation.
    pub fn arguments(&self) -> &[Argument] {
        &self.0.arguments
    }

    /// The first argument that is a word: the curve of `FX`, the point of `VT`.
    pub fn word(&self) -> Option<&Id> {
        self.arguments().iter().find_map(|argument| match argument {
            Argument::Word(word) => Some(word),
            Argument::Label(_) => None,
        })
    }

    /// The arguments that are labels.
    pub fn inner(&self) -> impl DoubleEndedIterator<Item = &Label> {
        self.arguments().iter().filter_map(|argument| match argument {
            Argument::Label(label) => Some(label),
            Argument::Word(_) => None,
        })
    }

    /// A hash of the whole label, the same in every run.
    pub fn digest(&self) -> u128 {
        self.0.digest
    }

    pub(crate) fn holds_weld(&self) -> bool {
        self.0.holds_weld
    }

    /// This label and those inside it, inner ones first, without any that `is_new` turns down.
    pub fn bottom_up(&self, mut is_new: impl FnMut(&Label) -> bool) -> Vec<&Label> {
        let mut order = Vec::new();
        let mut stack = vec![(self, false)];
        while let Some((label, opened)) = stack.pop() {
            if opened {
                order.push(label);
            } else if is_new(label) {
                stack.push((label, true));
                stack.extend(label.inner().map(|inner| (inner, false)));
            }
        }
        order
    }

    /// The steps, points and curves that it speaks of, at any depth.
    pub fn words(&self) -> BTreeSet<&Id> {
        let mut seen = BTreeSet::new();
        let labels = self.bottom_up(|label| seen.insert(label.digest())).into_iter();
        labels.flat_map(|label| label.word().into_iter().chain([label.operation()])).collect()
    }

    /// The same label after the node `from` was renamed `to`. `is_id` tells whether a label's
    /// argument at some place is a node's id, and not a fixed word such as `left`.
    pub fn renamed(&self, from: &Id, to: &Id, is_id: &dyn Fn(&Label, usize) -> bool) -> Label {
        self.renamed_by(&|id| if id == from { to.clone() } else { id.clone() }, is_id)
    }

    /// As [`Label::renamed`], for any number of nodes at once.
    #[doc(hidden)]
    pub fn renamed_by(
        &self,
        rename: &dyn Fn(&Id) -> Id,
        is_id: &dyn Fn(&Label, usize) -> bool,
    ) -> Label {
        let mut seen = std::collections::HashSet::new();
        let mut done: HashMap<u128, Label> = HashMap::new();
        for label in self.bottom_up(|label| seen.insert(label.digest())) {
            let holds_number = Tag::of(label).holds_number();
            let arguments =
                label.arguments().iter().enumerate().map(|(at, argument)| match argument {
                    Argument::Word(word) if !holds_number && is_id(label, at) => {
                        Argument::Word(rename(word))
                    }
                    Argument::Word(_) => argument.clone(),
                    Argument::Label(inner) => done.get(&inner.digest()).unwrap_or(inner).into(),
                });
            let arguments: Vec<_> = arguments.collect();
            let renamed = Label::new(*label.tag(), arguments, &rename(label.operation()));
            done.insert(label.digest(), renamed);
        }
        done.remove(&self.digest()).unwrap_or_else(|| self.clone())
    }
}

impl Drop for Content {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.arguments);
        while let Some(argument) = pending.pop() {
            if let Argument::Label(Label(content)) = argument
                && let Some(mut content) = Arc::into_inner(content)
            {
                pending.append(&mut content.arguments);
            }
        }
    }
}

impl PartialEq for Label {
    fn eq(&self, other: &Self) -> bool {
        self.digest() == other.digest()
    }
}

impl Eq for Label {}

impl Hash for Label {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.digest() as u64);
    }
}

impl PartialOrd for Label {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// An order with no meaning, but the same in every run.
impl Ord for Label {
    fn cmp(&self, other: &Self) -> Ordering {
        self.digest().cmp(&other.digest())
    }
}

impl fmt::Display for Label {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let open = |label: &Label, out: &mut fmt::Formatter<'_>| {
            write!(out, "{}{}(", label.tag()[0] as char, label.tag()[1] as char)
        };
        open(self, out)?;
        let mut stack = vec![(self, 0)];
        while let Some((label, next)) = stack.pop() {
            if next > 0 {
                out.write_str(",")?;
            }
            let Some(argument) = label.arguments().get(next) else {
                write_word(label.operation(), out)?;
                out.write_str(")")?;
                continue;
            };
            stack.push((label, next + 1));
            match argument {
                Argument::Word(word) => write_word(word, out)?,
                Argument::Label(inner) => {
                    open(inner, out)?;
                    stack.push((inner, 0));
                }
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Label {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
