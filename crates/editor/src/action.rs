//! What the buttons of the palette, a toolbar or a panel ask for.

use serde::{Deserialize, Serialize};

use crate::command::Command;
use crate::{Key, Operation};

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
    /// Opens one of the [`examples`](crate::examples), as a document with no file.
    Example(String),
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
    /// Sets one number of a step's form, as it is shown there.
    SetSize {
        /// As in [`Field::target`](crate::scene::Field::target).
        target: String,
        /// Which of its numbers.
        index: usize,
        /// What the user typed.
        value: String,
    },
    /// Gives a parameter another name, wherever it is read.
    RenameParameter {
        /// Its name now.
        name: String,
        /// What the user typed.
        to: String,
    },
    /// Takes out a parameter that nothing reads.
    RemoveParameter(String),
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
    /// Carries out a command, which asks for the picks and sizes that it lacks.
    Command(Box<Command>),
    /// Shows or hides a part.
    ShowPart {
        /// The part's id.
        part: String,
        /// Whether it is drawn.
        shown: bool,
    },
    /// Gives a part a colour, or takes its own away.
    ColorPart {
        /// The part's id.
        part: String,
        /// In sRGB, from 0 to 1.
        color: Option<[f32; 3]>,
    },
    /// Gives a part the name that exports carry.
    NamePart {
        /// The part's id.
        part: String,
        /// Any text.
        name: String,
    },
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
    /// Chooses a face or a plane to draw on.
    Sketch,
    /// Draws a slot.
    Slot,
    /// Draws a regular polygon.
    Polygon,
    /// Raises or engraves lettering.
    Text,
    /// Adds a dimension to a sketch.
    Dimension,
    /// Takes away a curve as far as its crossings.
    Trim,
    /// Rounds a corner of a sketch.
    Corner,
    /// Brings an edge of the model into a sketch.
    Project,
    /// Draws an outline at a distance from another.
    Outline,
    /// Adds a plane.
    Plane,
    /// Adds an axis.
    Axis,
    /// Cuts a screw thread.
    Thread,
    /// Cuts the view open at a face or a plane.
    Section,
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
    /// Makes any other operation of the model, by its description.
    #[serde(untagged)]
    Operation(Operation),
}
