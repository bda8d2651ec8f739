//! What the user can ask for.

use serde::{Deserialize, Serialize};

use super::terms::{
    Amount, Argument, Assignment, Boolean, Dimension, Direction, Figure, Primitive, Reference,
    Relation, StandardView, Toggle,
};
use super::{Given, Size};
use crate::Operation;

/// One request, however it was given. Lengths are millimetres and angles degrees.
///
/// A size that is `None` was not said, and is left to the hand or the number pad.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "action", rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's example explains its fields")]
pub enum Command {
    /// "Sketch on this face."
    Sketch { on: Reference },
    /// "Rectangle forty by thirty", "circle here, radius five", "spline".
    Draw { figure: Figure, at: Reference },
    /// "Edit the sketch of this."
    EditSketch { what: Reference },
    /// "Close the sketch."
    CloseSketch,
    /// `text "ABC" here`. A negative depth engraves.
    Text { text: Option<String>, at: Reference, height: Option<Size>, depth: Option<Size> },
    /// "Dimension this to that at eight."
    Dimension { a: Reference, b: Option<Reference>, size: Option<Size> },
    /// "Project this edge."
    Project { what: Reference },
    /// "Trim this."
    Trim { what: Reference },
    /// "Offset the outline of this by two": negative goes inward.
    OffsetOutline { what: Reference, distance: Option<Size> },
    /// "Corner radius here three."
    CornerRadius { what: Reference, radius: Option<Size> },
    /// "Plane from this, ten."
    Plane { from: Reference, offset: Option<Size> },
    /// "Add an axis along this."
    Axis { along: Reference },
    /// "Thread this, pitch one, ten long."
    Thread { what: Reference, pitch: Option<Size>, length: Option<Size> },
    /// "Extrude this ten millimetres."
    Extrude { what: Reference, length: Option<Size> },
    /// "Pocket this three deep", "pocket through all".
    Pocket { what: Reference, depth: Option<Size>, through: bool },
    /// "Revolve this about that ninety degrees."
    Revolve { what: Reference, axis: Reference, degrees: Option<Size> },
    /// "Drill a six millimetre hole here." With no depth it goes right through.
    Hole { at: Reference, diameter: Option<Size>, depth: Option<Size> },
    /// "Add a cylinder here, radius five, height twenty."
    Add { primitive: Primitive, at: Reference },
    /// "Cut this from that": `b` is taken from `a`, so "this" is `b`.
    Combine { operation: Boolean, a: Reference, b: Reference },
    /// "Fillet this edge and that one three millimetres." `edges` is never empty.
    Fillet { edges: Vec<Reference>, radius: Option<Size> },
    /// "Chamfer this one millimetre." `edges` is never empty.
    Chamfer { edges: Vec<Reference>, distance: Option<Size> },
    /// "Shell this two millimetres", which opens the faces. `faces` is never empty.
    Shell { faces: Vec<Reference>, thickness: Option<Size> },
    /// "Draft this from that, angle three": any operation, by its description.
    Operation { operation: Operation, what: Vec<Reference>, arguments: Vec<Argument> },
    /// Gives a field of a step a value as a document would, or leaves it out.
    SetField { step: String, field: String, value: Option<serde_json::Value> },
    /// Brings an option of a step into use, or has what a field refers to picked again.
    FillField { step: String, field: String },
    /// Has a feature's solid join, cut or intersect its part, or be a part of its own.
    SetMode { step: String, mode: Option<Boolean> },
    /// "Mirror this across that face."
    Mirror { what: Reference, across: Reference },
    /// "Pattern this four times along x, ten apart." The count includes the original.
    LinearPattern {
        what: Reference,
        count: Option<Given<u32>>,
        along: Reference,
        spacing: Option<Size>,
    },
    /// "Pattern this six times around that." With no angle it fills the circle.
    CircularPattern {
        what: Reference,
        count: Option<Given<u32>>,
        axis: Reference,
        degrees: Option<Size>,
    },
    /// "Move this up five", "move this here". With none of the three, the hand moves it.
    Move {
        what: Reference,
        direction: Option<Direction>,
        distance: Option<Size>,
        to: Option<Reference>,
    },
    /// "Rotate this ninety degrees about z."
    Turn { what: Reference, axis: Reference, degrees: Option<Size> },
    /// "Copy this."
    Copy { what: Reference },
    /// "Delete this and that." `what` is never empty.
    Delete { what: Vec<Reference> },
    /// "Take this off": frees a part from its mates.
    Detach { what: Reference },
    /// "Flip this mate", "check for clashes", "explode".
    Assembly { request: super::AssemblyCommand },
    /// "Measure this", "measure from here to there".
    Measure { what: Reference, to: Option<Reference> },
    /// "Align this with that", "make this horizontal". `a` is the one that moves.
    Constrain { relation: Relation, a: Reference, b: Option<Reference> },
    /// "Make this twenty", "set the diameter of this to eight".
    Make { what: Reference, dimension: Option<Dimension>, amount: Given<Amount> },
    /// "Make this five longer", "pull this out two": `by` is negative for less.
    Adjust { what: Reference, dimension: Option<Dimension>, by: Given<Amount> },
    /// `block.length=12 wall=2*3`, "set wall to four".
    Set { assignments: Vec<Assignment> },
    /// "Twelve and a half", "forty by thirty": the exact value for the drag or tool under way.
    Value { amounts: Vec<Given<Amount>> },
    /// "Lock that."
    Lock { what: Reference },
    /// "Unlock that."
    Unlock { what: Reference },
    /// "Pin this", "unpin this": drags leave a pinned entity where it is.
    Pin { what: Reference, on: bool },
    /// "Suppress this", "unsuppress this": a suppressed step stays in the history, without effect.
    Suppress { what: Reference, on: bool },
    /// "Drag tool": puts down the tool in hand.
    Drag,
    /// "Select this and that." `what` is never empty.
    Select { what: Vec<Reference> },
    /// "Clear the selection."
    Deselect,
    /// "Hide this."
    Hide { what: Reference },
    /// "Isolate this": hides every other part.
    Isolate { what: Reference },
    /// "Make this transparent", "make this opaque".
    Transparent { what: Reference, on: bool },
    /// "Section on the xz plane."
    Section { plane: Reference },
    /// "Flip the section."
    FlipSection,
    /// "Section off."
    SectionOff,
    /// "Actual size."
    ActualSize,
    /// `rename ID to ID`.
    Rename { what: Reference, to: String },
    /// "Roll back to this": later steps are set aside, and new ones go in here.
    RollBack { to: Reference },
    /// "Roll forward."
    RollForward,
    /// "Move this after that", of two steps of one part.
    Reorder { what: Reference, after: Reference },
    /// "Repair": gives a step another entity for one that it has lost.
    Repair { what: Reference },
    /// "Show everything."
    ShowAll,
    /// "Done", "finish the sketch", "accept": completes what is under way.
    Finish,
    /// "Cancel", as Escape does.
    Cancel,
    /// "Undo", "undo three steps".
    Undo { steps: u32 },
    /// "Redo."
    Redo { steps: u32 },
    /// "Next reading": another way for the drag to follow the hand.
    NextReading,
    /// "Previous reading."
    PreviousReading,
    /// "Top view."
    View { view: StandardView },
    /// "Zoom to fit."
    Fit,
    /// "Zoom in", "zoom out": above one is nearer.
    Zoom { factor: f64 },
    /// "Snapping off", "precision mode", "show the history".
    Switch { toggle: Toggle, on: bool },
    /// "New document."
    New,
    /// `open PATH`. With no path the editor asks.
    Open { path: Option<String> },
    /// "Save", `save as PATH`.
    Save { path: Option<String> },
    /// `export PATH`, or "export as STEP", which gives only the file's extension.
    Export { path: Option<String>, extension: Option<String> },
    /// `export lid as PATH`. It asks before it replaces a file, unless a dialog has.
    ExportPart { what: Reference, path: String, replaces: bool },
    /// "Recover my work", after a crash.
    Recover,
    /// "Discard the recovery."
    DiscardRecovery,
    /// "Help."
    Help,
    /// `quit`. It is only ever typed.
    Quit,
}
