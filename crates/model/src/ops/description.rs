//! What an operation says of itself, for all that is downstream.

use crate::field::{Field, Makes};
use crate::{Label, Tag};
use tugcad_naming::Argument;

/// An operation: its names, its fields and the labels of the faces that it makes.
#[derive(Debug)]
#[non_exhaustive]
pub struct Description {
    /// Its `type` in a document.
    pub type_name: &'static str,
    /// What a designer calls it, in lower case.
    pub title: &'static str,
    /// What it does, in a sentence or two.
    pub doc: &'static str,
    /// Which operations it goes with.
    pub category: Category,
    /// What sort of thing it makes.
    pub makes: Makes,
    /// Its own fields, without those that every node has.
    pub fields: &'static [Field],
    /// The faces that it makes. Those that it only keeps or welds are not listed.
    pub labels: &'static [FaceLabel],
    /// The place among its labels' arguments of a fixed word, such as `left`, which is no node's id.
    pub(super) fixed_word: Option<usize>,
}

/// The families of operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Category {
    /// A plane or an axis.
    Datum,
    /// A point, curve, constraint or profile.
    Sketch,
    /// A solid from numbers alone.
    Primitive,
    /// A solid from a sketch, which a boolean then joins to a part or cuts from it.
    Sketched,
    /// Two solids combined.
    Boolean,
    /// Replaces edges of a solid by faces.
    Blend,
    /// Changes the faces of a solid.
    Modifier,
    /// Copies a solid or its features.
    Pattern,
    /// A solid with no history.
    Imported,
    /// Changes the faces of a solid by their own numbers, which drags make and no form does.
    Direct,
    /// Uses or gathers solids as they are.
    Assembly,
}

/// One sort of face that an operation makes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FaceLabel {
    /// What its label starts with.
    pub tag: Tag,
    /// The fixed word that tells it from others with that tag.
    pub word: Option<&'static str>,
    /// What it is to the step.
    pub role: FaceRole,
    /// What a designer calls it, in lower case.
    pub title: &'static str,
    /// Whether it always goes right round an axis.
    pub is_round: bool,
    /// The field, and the place in it, that mostly sets where it lies.
    pub size: Option<(&'static str, usize)>,
}

/// What a face is to the step that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaceRole {
    /// The cap where it starts.
    Start,
    /// The cap where it ends.
    End,
    /// A side.
    Wall,
    /// The bottom of a hole or of a counterbore.
    Floor,
    /// A side that spans several sections.
    Lofted,
    /// It replaces the edge or vertex within its label.
    Blend,
    /// A copy of the face within its label.
    Copy,
    /// It stands off from the entity within its label.
    Offset,
    /// The face within its label, tilted.
    Drafted,
    /// It lies on the surface of the face within its label.
    Kept,
    /// It has no history.
    Imported,
}

impl FaceLabel {
    pub(super) const fn new(tag: Tag, role: FaceRole, title: &'static str) -> Self {
        Self { tag, word: None, role, title, is_round: false, size: None }
    }

    pub(super) const fn word(self, word: &'static str) -> Self {
        Self { word: Some(word), ..self }
    }

    pub(super) const fn round(self) -> Self {
        Self { is_round: true, ..self }
    }

    pub(super) const fn sized_by(self, field: &'static str, index: usize) -> Self {
        Self { size: Some((field, index)), ..self }
    }
}

impl Description {
    /// The description of the operation with this `type`.
    pub fn of(type_name: &str) -> Option<&'static Self> {
        Self::ALL.iter().copied().find(|description| description.type_name == type_name)
    }

    /// A field by its name. Inner fields are joined by dots.
    pub fn field(&self, dotted: &str) -> Option<&'static Field> {
        let mut fields = self.fields;
        let find = |name| {
            let field = fields.iter().find(|field| field.name == name)?;
            fields = field.inner();
            Some(field)
        };
        dotted.split('.').map(find).collect::<Option<Vec<_>>>()?.pop()
    }

    /// What it says of a face that it made.
    pub fn face(&self, label: &Label) -> Option<&'static FaceLabel> {
        let word = match self.fixed_word.and_then(|place| label.arguments().get(place)) {
            Some(Argument::Word(word)) => Some(word.as_str()),
            _ => None,
        };
        self.labels.iter().find(|face| face.tag == Tag::of(label) && face.word == word)
    }

    /// Whether the word at a place in one of its labels is the id of a point or curve.
    pub(crate) fn labels_by_id(&self, place: usize) -> bool {
        self.fixed_word != Some(place)
    }
}
