//! What the buttons of the palette, a toolbar or a panel ask for.

use serde::{Deserialize, Serialize};

use crate::Key;

/// A request that needs no ray.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Action {
    /// Takes up a tool. One that can act on the selection does so at once.
    Tool(Tool),
    /// The same as pressing this key: the number pad is made of these.
    Key(Key),
    /// Takes back the last edit.
    Undo,
    /// Makes again the last edit that was taken back.
    Redo,
    /// Starts an empty document.
    New,
    /// Saves to the document's own file, or raises [`Cue::AskPath`](crate::Cue::AskPath).
    Save,
    /// Locks or unlocks the values behind the selection.
    Lock,
    /// Pins or unpins the selected entities, so that drags leave them where they are.
    Pin,
    /// Turns snapping on or off.
    Snapping,
    /// Turns precision mode on or off.
    Precision,
    /// Swaps the wand to the other hand.
    SwapHands,
    /// Brings the whole model into view.
    Fit,
    /// Gives a value of the history or a named parameter a number or an expression.
    Set {
        /// As in [`Field::target`](crate::scene::Field::target). A new bare name makes a parameter.
        target: String,
        /// What the user typed.
        value: String,
    },
    /// Locks or unlocks one value.
    LockValue(String),
    /// Selects what a step of the history made.
    SelectStep(String),
    /// Takes a step out of the history.
    DeleteStep(String),
    /// Leaves a step in the history without effect, or brings it back.
    SuppressStep(String),
    /// Removes the constraint between parts that has this place in the document's list.
    DeleteConstraint(usize),
    /// Takes back the work that a crashed session left in its journal.
    Recover,
    /// Throws that work away.
    DiscardRecovery,
}

/// What a press of the wand's trigger or the mouse button does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Tool {
    /// Selects and drags faces, edges and vertices.
    #[default]
    Drag,
    /// Moves a whole part within its constraints.
    Move,
    /// Draws a chain of lines.
    Line,
    /// Draws an arc.
    Arc,
    /// Draws a circle.
    Circle,
    /// Draws a rectangle.
    Rectangle,
    /// Draws a spline.
    Spline,
    /// Pulls a profile into a solid, or pushes it into a pocket.
    Extrude,
    /// Turns a profile about a line.
    Revolve,
    /// Places a block.
    Block,
    /// Places a cylinder.
    Cylinder,
    /// Places a cone.
    Cone,
    /// Places a sphere.
    Sphere,
    /// Drills a round hole.
    Hole,
    /// Joins two parts.
    Fuse,
    /// Cuts the first part picked from the second.
    Cut,
    /// Keeps what two parts share.
    Common,
    /// Rounds edges.
    Fillet,
    /// Bevels edges.
    Chamfer,
    /// Hollows a part, open at the faces picked.
    Shell,
    /// Mirrors a part in a flat face.
    Mirror,
    /// Repeats a part or a feature along an edge or around an axis.
    Pattern,
    /// Puts one entity against, or in line with, another.
    Mate,
    /// Copies a part.
    Copy,
    /// Deletes a part or a feature.
    Delete,
    /// Takes a part off its mates.
    Detach,
    /// Shows an entity's size, or the distance between two.
    Measure,
}
