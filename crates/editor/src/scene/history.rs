//! The part tree, and the form of one step.

use super::Field;
use crate::command::Boolean;

/// A part, with the features that make it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PartRow {
    /// The part's id.
    pub id: String,
    /// What it is called.
    pub title: String,
    /// Its colour, in sRGB from 0 to 1.
    pub color: [f32; 3],
    /// In cubic millimetres.
    pub volume: f64,
    /// Whether it is left out of the picture.
    pub hidden: bool,
    /// Whether it is seen through.
    pub transparent: bool,
    /// In the order in which they are applied.
    pub features: Vec<Feature>,
}

/// One row of the history. A pocket is one feature, though it is a solid and a cut.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Feature {
    /// The step in the part's own history.
    pub id: String,
    /// The node that gives it its shape: a pocket's extrusion, or else the step itself.
    pub maker: String,
    /// What it is called.
    pub title: String,
    /// The maker's type, such as `extrude`.
    pub kind: &'static str,
    /// Whether it takes material away with a solid.
    pub cuts: bool,
    /// How many combined solids it lies within.
    pub depth: usize,
    /// Whether it is made from a sketch that can be opened.
    pub has_sketch: bool,
    /// Whether it is left without effect.
    pub suppressed: bool,
    /// Whether the part is shown as it was before it.
    pub rolled_back: bool,
    /// Why it has no history, if it has none.
    pub frozen: Option<String>,
    /// Whether it has failed.
    pub failed: bool,
}

/// All that can be changed about one feature.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Form {
    /// As [`Feature::id`].
    pub step: String,
    /// The node that has the fields.
    pub maker: String,
    /// What it is called.
    pub title: String,
    /// What its operation is called.
    pub kind: &'static str,
    /// Why it has no history, if it has none.
    pub frozen: Option<String>,
    /// What its solid does to the part, if that can be chosen: `Some(None)` for a part of its own.
    pub mode: Option<Option<Boolean>>,
    /// Whether it is made from a sketch that can be opened.
    pub has_sketch: bool,
    /// Whether it is left without effect.
    pub suppressed: bool,
    /// Its fields, in their declared order.
    pub rows: Vec<FormRow>,
}

/// One field of a [`Form`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FormRow {
    /// What it is called.
    pub title: String,
    /// What it means.
    pub help: &'static str,
    /// Its name for [`Command::SetField`](crate::command::Command::SetField), with dots.
    pub field: String,
    /// Whether it can be left out again.
    pub is_optional: bool,
    /// Its value.
    pub control: Control,
}

/// How a field is shown and changed.
#[derive(Clone, Debug, PartialEq)]
pub enum Control {
    /// A size, with its place among the field's. [`Action::SetSize`](crate::Action::SetSize) sets it.
    Number(Field, usize),
    /// On or off.
    Flag(bool),
    /// Some words, and which of them holds.
    Choice(&'static [&'static str], usize),
    /// What it refers to, in words. It is picked again on the model.
    Reference(String),
    /// An option that is in use. Its own fields follow.
    Group,
    /// An option that is not in use.
    Unused,
}
