//! What the user can ask of an assembly, beyond making a mate.

use serde::{Deserialize, Serialize};

use super::{Command, Reference, Size};

/// A request about mates, or about the parts as a whole.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's example explains its fields")]
pub enum AssemblyCommand {
    /// "Gear this to that, three to one": `a` turns `ratio` times for each turn of `b`.
    Gear { a: Reference, b: Reference, ratio: Option<Size> },
    /// "Ground this", "unground this". With `None` it becomes what it is not.
    Fix { what: Reference, on: Option<bool> },
    /// "Insert this five deep", "insert this until flush with that".
    Insert { what: Reference, depth: Option<Size>, flush_with: Option<Reference> },
    /// "Flip this mate", "suppress mate three".
    Mate { which: MateChoice, change: MateChange },
    /// "Recognise the assembly": adds a mate for each contact and fit.
    Recognize,
    /// "Check for clashes", "check a clearance of two".
    Clash { clearance: Option<Size> },
    /// "Explode", "put it back together".
    Explode { on: bool },
    /// `insert PATH`. With no path the editor asks.
    InsertFile { path: Option<String> },
    /// "Stop on contact", "mate tolerance two".
    Set(AssemblySetting),
}

/// Which mate is meant.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum MateChoice {
    /// The selected one, or else the last.
    Current,
    /// By its place in the list, from 1.
    Number(u32),
    /// The one on what is pointed at.
    At(Reference),
}

/// What is done to a mate.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum MateChange {
    /// Shows it, and lists its numbers.
    Select,
    /// Turns it the other way round.
    Flip,
    /// Leaves it without effect, or brings it back.
    Suppress(bool),
    /// Removes it.
    Remove,
    /// Gives it a value, or for two faces that touch an offset.
    Value(Option<Size>),
    /// Limits its turn, in degrees, or else its slide.
    Limit {
        /// Whether the turn is meant.
        turn: bool,
        /// The least and the greatest.
        range: [Size; 2],
    },
    /// Sets one of its numbers as typed. An empty text clears it.
    Field {
        /// Such as `offset`.
        field: String,
        /// Numbers or expressions, with commas between.
        text: String,
    },
}

/// How parts are moved and mated.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum AssemblySetting {
    /// The gap across which surfaces are taken to meet. `None` follows the zoom.
    Tolerance(Option<Size>),
    /// The angle within which directions are taken to be parallel.
    Angle(Size),
    /// The step of the distances on offer.
    Step(Size),
    /// Whether the relations that go by this word, such as `flush`, are offered.
    Offer(String, bool),
    /// Whether cylinders on one axis must have one radius.
    EqualRadii(bool),
    /// Whether a moved part stops where it runs into another.
    StopOnContact(bool),
    /// Whether Move and Mate take one part, and not its sub-assembly.
    SingleParts(bool),
    /// Whether every mate is shown at its contact.
    ShowMates(bool),
}

impl From<AssemblyCommand> for Command {
    fn from(request: AssemblyCommand) -> Self {
        Self::Assembly { request }
    }
}
