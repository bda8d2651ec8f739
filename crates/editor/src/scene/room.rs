//! What only a headset shows: cards of buttons, the board of panels, and the guide.

use std::sync::Arc;

use nalgebra::{Isometry3, Point3, Vector2};

use crate::{Action, Key};

/// The parts of a scene that hang in the room. It is empty in a window.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RoomScene {
    /// The menu, the number pad and the keyboard, those that are shown.
    pub cards: Vec<Card>,
    /// The board of panels, while it is shown.
    pub board: Option<Board>,
    /// The step of the guide that waits to be done.
    pub guide: Option<String>,
}

/// A flat card of buttons. The editor finds what a hand presses on it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Card {
    /// Its centre in the room: x to its right, y up, z towards the reader.
    pub pose: Isometry3<f64>,
    /// Its width and height in metres.
    pub size: Vector2<f64>,
    /// The size of its font in metres: a degree, from where it is hung.
    pub letter_size: f64,
    /// A line along its top.
    pub caption: String,
    /// Its buttons, which are shared from frame to frame until they change.
    pub buttons: Arc<[CardButton]>,
    /// For each hand, the place of the button that it points at.
    pub pointed: [Option<usize>; 2],
    /// Whether the hand that does not hold the wand can press them too.
    pub(crate) takes_both_hands: bool,
}

impl Card {
    /// The buttons that a hand points at.
    pub fn hovered(&self) -> impl Iterator<Item = &CardButton> {
        self.pointed.iter().flatten().filter_map(|&place| self.buttons.get(place))
    }
}

/// One button of a [`Card`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CardButton {
    /// Its caption.
    pub label: String,
    /// The name of its icon; may be empty.
    pub icon: String,
    /// What it does, in a sentence; may be empty.
    pub help: String,
    /// What pressing it asks for.
    pub effect: Effect,
    /// Its centre on the card, in metres.
    pub center: Vector2<f64>,
    /// Its width and height in metres.
    pub size: Vector2<f64>,
    /// Whether it is the tool in hand, the open tab, or a switch that is on.
    pub active: bool,
    /// Whether it chooses among groups of buttons.
    pub is_tab: bool,
}

/// What a button of a [`Card`] does.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Effect {
    /// The same as a window's button.
    Act(Action),
    /// Opens a group of the menu.
    Tab(&'static str),
    /// Shows or hides the board.
    Panels,
    /// Types on the board.
    Type(Key),
    /// Switches the keyboard between small letters and capitals.
    Shift,
    /// Ends the guide.
    SkipGuide,
}

/// Where the viewer shows the window's panels. The editor finds where a hand points on it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Board {
    /// Its centre in the room: x to its right, y up, z towards the reader.
    pub pose: Isometry3<f64>,
    /// Where a hand points, as shares of its width and height from the top left.
    pub pointer: Option<Vector2<f64>>,
}

impl Board {
    /// Its width and height in metres.
    pub const SIZE: Vector2<f64> = Vector2::new(0.855, 0.675);
    /// The share of its height that the bar along its top takes, by which it is moved.
    pub const BAR: f64 = 0.05;
    /// The share of that bar, at its right end, that hides it.
    pub const CLOSE: f64 = 0.12;

    /// A place on it, in metres from its centre, as shares of its width and height from the top left.
    pub(crate) fn shares(place: Vector2<f64>) -> Vector2<f64> {
        Vector2::new(place.x, -place.y).component_div(&Self::SIZE).add_scalar(0.5)
    }

    /// The point in the room at these shares of its width and height from the top left.
    pub fn point(&self, shares: Vector2<f64>) -> Point3<f64> {
        let offset = Vector2::new(shares.x - 0.5, 0.5 - shares.y).component_mul(&Self::SIZE);
        self.pose * Point3::from(offset.push(0.0))
    }
}

/// What a hand does on the [`Board`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BoardInput {
    /// Like a mouse button.
    Press {
        /// As [`Board::pointer`].
        at: Vector2<f64>,
        /// Whether it is now down.
        pressed: bool,
    },
    /// Moves a list down by so many of the board's heights.
    Scroll(f64),
    /// A key of the keyboard card. [`Key::Delete`] empties the field.
    Key(Key),
}
