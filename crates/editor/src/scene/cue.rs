//! What the editor asks of the viewer, once.

use nalgebra::{Point3, Vector3};

use crate::Hand;

/// Something for the viewer to do in this frame.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cue {
    /// Vibrate a controller.
    Haptic {
        /// Which one.
        hand: Hand,
        /// Why.
        feedback: Feedback,
        /// How hard, from 0 to 1.
        amplitude: f32,
        /// For how long.
        seconds: f32,
    },
    /// Play a short sound.
    Sound(Feedback),
    /// Move a window's camera. In a headset the editor moves the model instead.
    View(View),
    /// Bring a window's camera this many times nearer.
    Zoom(f64),
    /// Turn a window's camera to look against this normal, taking in this box.
    Face(Vector3<f64>, [Point3<f64>; 2]),
    /// Show a millimetre of the model as a millimetre of the screen.
    ActualSize,
    /// Show or hide a fixture of the viewer.
    Show(Fixture, bool),
    /// Work the panels on the board.
    Board(super::BoardInput),
    /// Close, as the window's own button would.
    Quit,
    /// Ask for a file name, and answer with [`Input::Open`](crate::Input::Open) or
    /// [`Input::Save`](crate::Input::Save).
    AskPath(PathPurpose),
}

/// Something that the viewer draws of its own accord.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fixture {
    /// The ground grid.
    Grid,
    /// The history panel.
    History,
    /// The parameter panel.
    Parameters,
    /// The list of phrases, [`EXAMPLES`](crate::command::EXAMPLES).
    Help,
}

/// The reason for a pulse or a sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Feedback {
    /// The wand came onto something new.
    Hover,
    /// A drag snapped.
    Snap,
    /// A constraint was accepted.
    Constraint,
    /// A drag reached a limit, or a request was refused.
    Limit,
    /// Two parts ran into each other.
    Collision,
    /// The hand is away from the allowed freedoms. It repeats, and grows with the distance.
    Strain,
}

/// Where a camera looks from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// From where it is, taking in all of [`Scene::bounds`](super::Scene::bounds).
    Fit,
    /// From -y.
    Front,
    /// From +y.
    Back,
    /// From -x.
    Left,
    /// From +x.
    Right,
    /// From +z.
    Top,
    /// From -z.
    Bottom,
    /// From the front, right and top at once.
    Isometric,
}

/// What a file name is wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathPurpose {
    /// To open.
    Open,
    /// To save the document under.
    Save,
    /// To insert into the document, with an [`AssemblyCommand`](crate::command::AssemblyCommand).
    Insert,
    /// To export to.
    Export,
}

impl PathPurpose {
    /// Whether the file is to be written, and not read.
    pub fn writes(self) -> bool {
        !matches!(self, Self::Open | Self::Insert)
    }
}
