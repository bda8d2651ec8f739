//! The declaration of a field. Units, the schema, forms, dimensions and drag rules all read it.

use super::Fields;
use tugcad_naming::Kind;

/// One field of a node, or of a record within it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Field {
    /// Its key in a document.
    pub name: &'static str,
    /// Other keys that are read as this one.
    pub aliases: &'static [&'static str],
    /// What it means, in a sentence or two.
    pub doc: &'static str,
    /// What it holds.
    pub kind: FieldKind,
    /// How many of those.
    pub arity: Arity,
    /// What it does to the result.
    pub role: Role,
    /// Whether a document must give it.
    pub is_required: bool,
    /// Whether a new node should give it: it is required, or the usual one of some alternatives.
    pub is_main: bool,
    /// The field that it takes the place of, which must then be left out.
    pub instead_of: Option<&'static str>,
    /// The numbers that a form starts with: one for each that it holds, or none.
    pub initial: &'static [f64],
    /// For entities, the field that names their solid: one beside it, or else one of the enclosing node.
    pub of: Option<&'static str>,
    titles: &'static [&'static str],
}

/// What a field holds.
#[derive(Clone, Copy, Debug)]
pub enum FieldKind {
    /// A number or an expression, which can be set and dragged.
    Scalar(Unit),
    /// The id of a node that makes one of these.
    Node(&'static [Makes]),
    /// The name of an entity of one of these kinds.
    Entity(&'static [Kind]),
    /// True or false.
    Flag,
    /// One of the words that the function gives.
    Choice(fn() -> &'static [&'static str]),
    /// Free text.
    Text,
    /// A plain number, which takes no expression.
    Number,
    /// A plain whole number.
    Integer,
    /// Packed bytes.
    Data,
    /// Fields of its own.
    Record(&'static Record),
}

/// The fields of a struct.
#[derive(Debug)]
pub struct Record {
    /// What it is, in a sentence or two.
    pub doc: &'static str,
    /// In the order in which they are saved.
    pub fields: &'static [Field],
}

/// How many values a field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    /// One.
    One,
    /// A list of exactly so many, such as a vector.
    Exactly(usize),
    /// A list of any length.
    Many,
}

/// What a number measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// A length or coordinate.
    Millimetres,
    /// An angle.
    Degrees,
    /// A whole number.
    Count,
    /// Part of a direction, or a ratio.
    None,
}

/// What sort of thing a node makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Makes {
    /// A plane with a frame.
    Plane,
    /// A directed line in space.
    Axis,
    /// A point of a sketch.
    Point,
    /// A curve of a sketch.
    Curve,
    /// Closed loops of curves.
    Profile,
    /// A rule on a sketch.
    Constraint,
    /// A solid.
    Solid,
}

/// What a field does to the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// None of the others.
    Other,
    /// A solid that the step consumes. The first passes through when the step fails.
    Input,
    /// Earlier steps that it repeats, wherever in the history they come to stand.
    Repeated,
    /// A length, depth, thickness or sweep angle.
    Size,
    /// The radius of something round, which a person thinks of by its diameter.
    Radius,
    /// The diameter of something round.
    Diameter,
    /// The radius or distance of a fillet or chamfer.
    BlendSize,
    /// The length or angle between copies, or over all of them.
    Spacing,
    /// The angle by which a wall leans.
    Slope,
    /// Coordinates.
    Position,
    /// A direction, or a turn.
    Orientation,
}

impl Field {
    /// What a designer calls one of its values, in lower case.
    pub fn title(&self, index: usize) -> String {
        let title = self.titles.get(index).or(self.titles.first());
        title.map_or_else(|| self.name.replace('_', " "), |&title| title.to_owned())
    }

    /// What its numbers measure.
    pub fn unit(&self) -> Unit {
        if let FieldKind::Scalar(unit) = self.kind { unit } else { Unit::None }
    }

    /// The fields within it.
    pub const fn inner(&self) -> &'static [Field] {
        if let FieldKind::Record(record) = self.kind { record.fields } else { &[] }
    }
}

/// What `#[field(…)]` may say.
impl Field {
    pub(crate) const fn new<T: Fields>(
        name: &'static str,
        aliases: &'static [&'static str],
        doc: &'static str,
        is_required: bool,
    ) -> Self {
        Self {
            name,
            aliases,
            doc,
            kind: if let Some(kind) = T::KIND { kind } else { UNDECLARED },
            arity: T::ARITY,
            role: Role::Other,
            is_required,
            is_main: is_required,
            instead_of: None,
            initial: &[],
            of: None,
            titles: &[],
        }
    }

    pub(crate) const fn length(self) -> Self {
        Self { kind: FieldKind::Scalar(Unit::Millimetres), ..self }
    }

    pub(crate) const fn angle(self) -> Self {
        Self { kind: FieldKind::Scalar(Unit::Degrees), ..self }
    }

    pub(crate) const fn count(self) -> Self {
        Self { kind: FieldKind::Scalar(Unit::Count), ..self }
    }

    pub(crate) const fn ratio(self) -> Self {
        Self { kind: FieldKind::Scalar(Unit::None), ..self }
    }

    pub(crate) const fn direction(self) -> Self {
        self.ratio().role(Role::Orientation)
    }

    pub(crate) const fn text(self) -> Self {
        Self { kind: FieldKind::Text, ..self }
    }

    pub(crate) const fn node(self, makes: &'static [Makes]) -> Self {
        Self { kind: FieldKind::Node(makes), ..self }
    }

    pub(crate) const fn input(self) -> Self {
        self.node(&[Makes::Solid]).role(Role::Input)
    }

    pub(crate) const fn entity(self, kinds: &'static [Kind]) -> Self {
        Self { kind: FieldKind::Entity(kinds), ..self }
    }

    pub(crate) const fn of(self, solid: &'static str) -> Self {
        Self { of: Some(solid), ..self }
    }

    pub(crate) const fn role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    pub(crate) const fn main(self) -> Self {
        Self { is_main: true, ..self }
    }

    pub(crate) const fn instead_of(self, field: &'static str) -> Self {
        Self { instead_of: Some(field), ..self }
    }

    pub(crate) const fn initial(self, initial: &'static [f64]) -> Self {
        Self { initial, ..self }
    }

    pub(crate) const fn called(self, titles: &'static [&'static str]) -> Self {
        Self { titles, ..self }
    }

    /// Stops the build where a declaration leaves something to be guessed.
    pub(crate) const fn checked(self) -> Self {
        match self.kind {
            FieldKind::Node([]) => panic!("say in #[field(…)] what this number, id or name is"),
            FieldKind::Entity(_) if self.of.is_none() => panic!("say `of` which solid it is"),
            _ => self,
        }
    }
}

const UNDECLARED: FieldKind = FieldKind::Node(&[]);
