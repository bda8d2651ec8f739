//! Which input of each kind of controller plays which role.

use tugcad_editor::{Button, Buttons};

/// Something that a hand can hold down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Editor(Button),
    Talk,
    /// A trackpad that stands in for buttons: its top is primary, its bottom secondary, and its
    /// middle is for talking.
    Pad,
    /// A grip that reports how hard it is squeezed. Its plain value reads 1 at a light touch.
    GripForce,
}

impl Control {
    /// The levels past which it goes down and below which it comes up again. They differ so that a
    /// trembling finger does not let go.
    pub fn thresholds(self) -> [f32; 2] {
        if self == Self::GripForce { [0.4, 0.1] } else { [0.65, 0.35] }
    }
}

pub const SELECT: Control = Control::Editor(Button::Select);
pub const GRIP: Control = Control::Editor(Button::Grip);
pub const PRIMARY: Control = Control::Editor(Button::Primary);
pub const SECONDARY: Control = Control::Editor(Button::Secondary);
const MENU: Control = Control::Editor(Button::Menu);

/// Each control's name for programs, and for the runtime's own screen of bindings.
pub const CONTROLS: [(Control, &str, &str); 8] = [
    (SELECT, "select", "Select and drag"),
    (GRIP, "grip", "Hold the model or a part"),
    (Control::GripForce, "grip_force", "Squeeze to hold the model or a part"),
    (PRIMARY, "primary", "Next reading, or precision"),
    (SECONDARY, "secondary", "Cancel, or undo"),
    (MENU, "menu", "Menu"),
    (Control::Talk, "talk", "Push to talk"),
    (Control::Pad, "pad", "Press the trackpad"),
];

/// An interaction profile, and on the left hand and on the right its buttons and each control's input.
pub type Profile = (&'static str, [Buttons; 2], &'static [(Control, [Option<&'static str>; 2])]);

const fn both(input: &'static str) -> [Option<&'static str>; 2] {
    [Some(input); 2]
}

pub const PROFILES: [Profile; 5] = [
    (
        "khr/simple_controller",
        [Buttons::None; 2],
        &[(SELECT, both("select/click")), (GRIP, both("menu/click"))],
    ),
    (
        "oculus/touch_controller",
        [Buttons::Xy, Buttons::Ab],
        &[
            (SELECT, both("trigger/value")),
            (GRIP, both("squeeze/value")),
            (PRIMARY, [Some("x/click"), Some("a/click")]),
            (SECONDARY, [Some("y/click"), Some("b/click")]),
            (MENU, [Some("menu/click"), None]),
            // SteamVR keeps the menu button for itself.
            (MENU, [Some("thumbstick/click"), None]),
            (Control::Talk, [None, Some("thumbstick/click")]),
        ],
    ),
    (
        "valve/index_controller",
        [Buttons::Ab; 2],
        &[
            (SELECT, both("trigger/value")),
            (Control::GripForce, both("squeeze/force")),
            (PRIMARY, both("a/click")),
            (SECONDARY, both("b/click")),
            (MENU, both("trackpad/force")),
            (Control::Talk, both("thumbstick/click")),
        ],
    ),
    (
        "htc/vive_controller",
        [Buttons::Trackpad; 2],
        &[
            (SELECT, both("trigger/value")),
            (GRIP, both("squeeze/click")),
            (MENU, both("menu/click")),
            (Control::Pad, both("trackpad/click")),
        ],
    ),
    (
        "microsoft/motion_controller",
        [Buttons::Trackpad; 2],
        &[
            (SELECT, both("trigger/value")),
            (GRIP, both("squeeze/click")),
            (MENU, both("menu/click")),
            (Control::Pad, both("trackpad/click")),
            (Control::Talk, both("thumbstick/click")),
        ],
    ),
];
