//! The model's operations, as the editor offers them.

use serde::{Deserialize, Serialize};
use tugcad_model::{Arity, Category, Description, Field, FieldKind, Role};

/// An operation that is made through its description alone. It is saved as its `type`.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Operation(pub(crate) &'static Description);

impl Operation {
    /// Those that have a button and phrases of their own, which say more than a description can.
    const SPECIALISED: [&str; 14] = [
        "box",
        "cylinder",
        "cone",
        "sphere",
        "extrude",
        "revolve",
        "hole",
        "thread",
        "fillet",
        "chamfer",
        "shell",
        "mirror",
        "linear_pattern",
        "circular_pattern",
    ];

    /// Every other operation whose needs can be pointed at or typed.
    pub fn all() -> impl Iterator<Item = Self> {
        let is_askable = |field: &Field| match field.kind {
            FieldKind::Scalar(_) => field.arity != Arity::Many,
            kind => matches!(kind, FieldKind::Node(_) | FieldKind::Entity(_)),
        };
        let is_offered = move |it: &&Description| {
            use Category::{Blend, Modifier, Pattern, Primitive, Sketched};
            let main =
                || it.fields.iter().filter(|field| field.is_main && field.role != Role::Input);
            matches!(it.category, Primitive | Sketched | Blend | Modifier | Pattern)
                && !Self::SPECIALISED.contains(&it.type_name)
                && main().count() > 0
                && main().all(is_askable)
        };
        Description::ALL.iter().copied().filter(is_offered).map(Self)
    }

    /// Its `type` in a document.
    pub fn type_name(self) -> &'static str {
        self.0.type_name
    }

    /// What can be said for each of its numbers and flags. Something round answers to "diameter" too.
    pub(crate) fn words(self) -> Vec<Word> {
        let mut words = Vec::new();
        for field in self.0.fields.iter().filter(|field| field.arity != Arity::Many) {
            let count = if let Arity::Exactly(count) = field.arity { count } else { 1 };
            if matches!(field.kind, FieldKind::Scalar(_) | FieldKind::Flag)
                && (count == 1 || field.is_main)
            {
                for index in 0..count {
                    words.push(Word { text: field.title(index), field, index, factor: 1.0 });
                    if field.role == Role::Radius {
                        words.push(Word {
                            text: as_diameter(&field.title(index)),
                            field,
                            index,
                            factor: 0.5,
                        });
                    }
                }
            }
        }
        words
    }
}

/// The title of a radius, for when it is shown or given as a diameter.
pub(crate) fn as_diameter(title: &str) -> String {
    title.replace("radius", "diameter")
}

/// A name for one value of an operation.
pub(crate) struct Word {
    pub text: String,
    pub field: &'static Field,
    pub index: usize,
    /// The stored value over the one that is said.
    pub factor: f64,
}

impl PartialEq for Operation {
    fn eq(&self, other: &Self) -> bool {
        self.type_name() == other.type_name()
    }
}

impl Eq for Operation {}

impl std::hash::Hash for Operation {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.type_name().hash(state);
    }
}

impl From<Operation> for String {
    fn from(operation: Operation) -> Self {
        operation.type_name().into()
    }
}

impl TryFrom<String> for Operation {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        Description::of(&name).map(Self).ok_or_else(|| format!("there is no operation `{name}`"))
    }
}
