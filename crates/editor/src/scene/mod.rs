//! What to draw, and what to make felt and heard.
//!
//! Geometry is in the model's space (millimetres, z up), which [`Scene::model_to_room`] carries into
//! the room. Only the wands and the cards are in the room itself. The camera is the viewer's.

mod cue;
mod geometry;
mod history;
mod mates;
mod panels;
mod room;

use nalgebra::{Isometry3, Point3, Similarity3, Vector3};

pub use cue::{Cue, Feedback, Fixture, PathPurpose, View};
pub use geometry::{
    Body, BufferId, Highlight, Label, LabelKind, Lines, Marker, Stroke, Style, Triangles,
};
pub use history::{Control, Feature, Form, FormRow, PartRow};
pub use mates::{AssemblyState, Mate};
pub use panels::{Field, Panels, Problem, Progress, Severity, Status, Step};

pub use room::{Board, BoardInput, Card, CardButton, Effect, RoomScene};

use crate::{Action, Buttons, Hand};

/// One frame of the editor.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Scene {
    /// Where the model is in the room, and how large. The identity in a window.
    pub model_to_room: Similarity3<f64>,
    /// The corners of a box around the parts and sketches, if there are any.
    pub bounds: Option<[Point3<f64>; 2]>,
    /// The spot that is pointed at, when it is on something that can be grabbed, or the one held.
    pub pointed: Option<Point3<f64>>,
    /// The parts: opaque, lit, with their edges.
    pub parts: Vec<Body>,
    /// A point of the section plane, and its normal. Parts are not drawn on the side that it points to.
    pub section: Option<(Point3<f64>, Vector3<f64>)>,
    /// The faces that close the parts there.
    pub caps: Vec<Body>,
    /// Hidden tool solids and shapes being made: translucent, and seen through the parts.
    pub ghosts: Vec<Body>,
    /// Faces and edges to draw again in their style's colour.
    pub highlights: Vec<Highlight>,
    /// Sketches, arrows, rings and dimensions, drawn over the parts.
    pub strokes: Vec<Stroke>,
    /// Dots of constant apparent size, drawn over the parts.
    pub markers: Vec<Marker>,
    /// Text of constant apparent size that faces the eye, drawn over everything.
    pub labels: Vec<Label>,
    /// The tracked hands.
    pub wands: Vec<Wand>,
    /// What hangs in the room.
    pub room: RoomScene,
    /// The tools.
    pub palette: Palette,
    /// The history, the parameters and the problems.
    pub panels: Panels,
    /// The state of the editor, in words.
    pub status: Status,
    /// What a speech recogniser should listen for.
    pub expectation: crate::command::Expectation,
    /// What happened since the frame before; each cue is given once.
    pub cues: Vec<Cue>,
}

/// A tracked hand, in the room.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Wand {
    /// Which hand.
    pub hand: Hand,
    /// Its filtered pose; it points along its own -z.
    pub pose: Isometry3<f64>,
    /// Whether it has no controller.
    pub is_bare: bool,
    /// What its controller's buttons are called.
    pub buttons: Buttons,
    /// Whether it is the one that picks and drags.
    pub is_dominant: bool,
    /// Where its ray ends. The other hand has one only while it points at a card.
    pub ray_end: Option<Point3<f64>>,
}

/// The tools. A window lays their buttons out as it likes, and sends their actions.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Palette {
    /// The buttons, group by group.
    pub buttons: Vec<PaletteButton>,
}

/// One button of the [`Palette`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PaletteButton {
    /// Its caption.
    pub label: String,
    /// The name of its icon: a tool's or an operation's, in lower case.
    pub icon: String,
    /// The heading it is under.
    pub group: &'static str,
    /// What it does and its key, for a tooltip.
    pub help: String,
    /// What pressing it asks for.
    pub action: Action,
    /// Whether it is the tool in hand, or a switch that is on.
    pub active: bool,
    /// The selections that it is offered for.
    pub(crate) suits: &'static [crate::toolbox::Subject],
}

impl PaletteButton {
    /// The group of the sketch constraints, which a window can leave out until there is a sketch.
    pub const CONSTRAINTS: &'static str = "Constrain";
}
