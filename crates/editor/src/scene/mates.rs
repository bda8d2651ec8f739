//! The mates of a scene, and how parts are moved and mated.

use super::Field;

/// A constraint between parts.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mate {
    /// Its type and what it joins.
    pub text: String,
    /// Whether it is left without effect.
    pub suppressed: bool,
    /// Why it does not hold, if it does not.
    pub problem: Option<String>,
    /// For the selected mate, its numbers with their captions. One that is not set has no text.
    pub fields: Option<Vec<(&'static str, Field)>>,
}

/// The state of each [`AssemblySetting`](crate::command::AssemblySetting), and of the exploded view.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each setting explains its field")]
pub struct AssemblyState {
    pub tolerance: Option<f64>,
    pub angle: f64,
    pub step: f64,
    pub offered: Vec<(&'static str, bool)>,
    pub equal_radii: bool,
    pub stop_on_contact: bool,
    pub single_parts: bool,
    pub show_mates: bool,
    pub exploded: bool,
}
