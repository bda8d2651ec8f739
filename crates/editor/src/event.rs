//! What devices tell the editor.
//!
//! Poses and rays are in the *room*. In a headset that is the tracking space: metres, y up. A window
//! sends no [`Input::Head`], and its room is then the model's own space: millimetres, z up.

use std::path::PathBuf;

use nalgebra::{Isometry3, Point3, Vector3};
use serde::{Deserialize, Serialize};

use crate::Action;

/// One input and when it happened.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Event {
    /// Seconds on the clock that [`Editor::tick`](crate::Editor::tick) is given.
    pub time: f64,
    /// What happened.
    #[serde(flatten)]
    pub input: Input,
}

impl Event {
    /// `input`, happening at `time`.
    pub fn new(time: f64, input: Input) -> Self {
        Self { time, input }
    }
}

/// Something that the user or a device did.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "input", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Input {
    /// The mouse is on this ray. Send it again when the camera moves.
    Pointer {
        /// The eye, or a point of the near plane.
        origin: Point3<f64>,
        /// Into the scene; any length.
        direction: Vector3<f64>,
        /// The size of one logical pixel at `origin`, in room units: zero at a perspective eye.
        pixel_size: f64,
        /// How much a pixel grows for each unit along the ray: zero for a parallel projection.
        pixel_angle: f64,
    },
    /// A controller's aim pose, or a tracked hand's. It points along its own -z, with +y up.
    Hand {
        /// Which hand. The editor knows which one is dominant.
        hand: Hand,
        /// Its pose, unfiltered.
        pose: Isometry3<f64>,
    },
    /// A hand has taken up a controller, or is tracked without one.
    Device {
        /// Which hand.
        hand: Hand,
        /// Whether it has no controller.
        is_bare: bool,
        /// What its controller's buttons are called.
        #[serde(default)]
        buttons: Buttons,
    },
    /// The tip of a bare hand's index finger, which presses the cards that it passes through.
    Fingertip {
        /// Which hand.
        hand: Hand,
        /// Where it is.
        at: Point3<f64>,
    },
    /// A thumbstick has moved. While it is tilted it turns and raises the model, or scrolls a list.
    Stick {
        /// Which hand.
        hand: Hand,
        /// To the right and forward, each from -1 to 1.
        tilt: [f64; 2],
    },
    /// The user has recentred the room, and wants the model before them again.
    Recenter,
    /// Shows or hides the board of panels in the room.
    Board {
        /// Whether it is wanted.
        shown: bool,
    },
    /// A text field of the board has gained or lost the focus.
    Typing {
        /// Whether it needs a keyboard.
        is_typing: bool,
    },
    /// Starts the guide on a sample part, if the document is empty.
    Guide,
    /// The head's pose, looking along its own -z. The first one puts the model within reach.
    Head {
        /// Midway between the eyes.
        pose: Isometry3<f64>,
    },
    /// A button went down or up.
    Button {
        /// The hand that holds it; none for the mouse.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        hand: Option<Hand>,
        /// Which button.
        button: Button,
        /// Whether it is now down.
        pressed: bool,
    },
    /// The modifier keys that are now held.
    Modifiers {
        /// Adds to the selection, and slows a drag.
        shift: bool,
        /// Makes a key a shortcut, and turns snapping off.
        control: bool,
        /// Makes a drag move the whole part.
        alt: bool,
    },
    /// A key went down, outside any text field of the viewer.
    Key {
        /// Which key.
        key: Key,
    },
    /// A line of the command language was typed.
    Typed {
        /// The whole line.
        text: String,
    },
    /// An utterance was recognised.
    Heard {
        /// Its words, timed on the events' clock.
        words: Vec<SpokenWord>,
    },
    /// An utterance may have been this command. It is shown, and carried out on a yes.
    Guess {
        /// As [`Input::Heard`] has them.
        words: Vec<SpokenWord>,
    },
    /// Speech is unavailable, or was heard but not understood: show this and change nothing.
    Notice {
        /// What to tell the user.
        text: String,
    },
    /// The state of speech recognition changed.
    Voice {
        /// A line to keep showing, such as why it is off.
        state: String,
        /// Whether speech is heard.
        #[serde(default)]
        is_listening: bool,
    },
    /// A button of a menu, toolbar or panel was pressed.
    Action {
        /// What it asks for.
        action: Action,
    },
    /// The mouse is over this step of the history panel, or over none.
    PointAtStep {
        /// The step's node.
        id: Option<String>,
    },
    /// Opens a file in the background, in place of the current document.
    Open {
        /// A document, a FreeCAD file or a STEP file.
        path: PathBuf,
    },
    /// Writes the document: as itself, or exported in the format that the extension names.
    Save {
        /// Where to.
        path: PathBuf,
    },
    /// A hand is no longer tracked, or the mouse left the view. A drag that it held is cancelled.
    Lost {
        /// Which hand; none for the mouse.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        hand: Option<Hand>,
    },
    /// The window or the headset session gained or lost the input focus.
    Focus {
        /// Losing it cancels a drag and lets go of every button.
        focused: bool,
    },
    /// Time passed. A recording has these where holding still matters.
    Wait,
}

/// One of the user's hands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Hand {
    /// The left hand.
    Left,
    /// The right hand.
    #[default]
    Right,
}

impl Hand {
    /// The opposite hand.
    pub fn other(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

/// A button, by its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Button {
    /// The trigger, a pinch or the left mouse button. The wand's selects and drags; the other
    /// hand's holds the model, for devices that have no grip.
    Select,
    /// The squeeze. The other hand's holds the model; the wand's moves a whole part, or scales the
    /// model while the other hand holds it.
    Grip,
    /// A or X. The wand's steps to a drag's next reading; the other hand's is held for precision.
    Primary,
    /// B or Y. The wand's cancels; the other hand's undoes.
    Secondary,
    /// Shows or hides the menu.
    Menu,
}

/// What a controller has for [`Button::Primary`] and [`Button::Secondary`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Buttons {
    /// A and B.
    #[default]
    Ab,
    /// X and Y.
    Xy,
    /// The top and the bottom of a trackpad.
    Trackpad,
    /// Nothing.
    None,
}

impl Buttons {
    /// Their names, the primary first.
    pub fn names(self) -> Option<[&'static str; 2]> {
        match self {
            Self::Ab => Some(["Button A", "Button B"]),
            Self::Xy => Some(["Button X", "Button Y"]),
            Self::Trackpad => Some(["Trackpad up", "Trackpad down"]),
            Self::None => None,
        }
    }
}

/// A key that the editor acts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Key {
    /// Cancels.
    Escape,
    /// Confirms.
    Enter,
    /// Steps to the next reading.
    Tab,
    /// Rubs out a typed character.
    Backspace,
    /// Deletes the selection.
    Delete,
    /// A letter, digit or sign, as the keyboard's layout types it without the control key.
    Character(char),
}

/// A recognised word and when it was said.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SpokenWord {
    /// The word, as recognised.
    pub text: String,
    /// When it began.
    pub start: f64,
    /// When it ended.
    pub end: f64,
}
