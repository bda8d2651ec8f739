//! Which input of each kind of controller plays which role.

use tugcad_editor::Button;

/// Something that a hand can hold down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Editor(Button),
    Talk,
    /// A trackpad that stands in for buttons: its top is primary, its bottom secondary, and its
    /// middle is for talking.
    Pad,
}

pub const SELECT: Control = Control::Editor(Button::Select);
pub const GRIP: Control = Control::Editor(Button::Grip);
pub const PRIMARY: Control = Control::Editor(Button::Primary);
pub const SECONDARY: Control = Control::Editor(Button::Secondary);
const MENU: Control = Control::Editor(Button::Menu);

/// Each control's name for programs, and for the runtime's own screen of bindings.
pub const CONTROLS: [(Control, &str, &str); 7] = [
    (SELECT, "select", "Select and drag"),
    (GRIP, "grip", "Hold the model or a part"),
    (PRIMARY, "primary", "Next reading, or precision"),
    (SECONDARY, "secondary", "Cancel, or undo"),
    (MENU, "menu", "Palette"),
    (Control::Talk, "talk", "Push to talk"),
    (Control::Pad, "pad", "Press the trackpad"),
];

/// An interaction profile, and each control's input on the left hand and on the right.
pub type Profile = (&'static str, &'static [(Control, [Option<&'static str>; 2])]);

const fn both(input: &'static str) -> [Option<&'static str>; 2] {
    [Some(input); 2]
}

pub const PROFILES: [Profile; 5] = [
    ("khr/simple_controller", &[(SELECT, both("select/click")), (GRIP, both("menu/click"))]),
    (
        "oculus/touch_controller",
        &[
            (SELECT, both("trigger/value")),
            (GRIP, both("squeeze/value")),
            (PRIMARY, [Some("x/click"), Some("a/click")]),
            (SECONDARY, [Some("y/click"), Some("b/click")]),
            (MENU, [Some("menu/click"), None]),
            (Control::Talk, both("thumbstick/click")),
        ],
    ),
    (
        "valve/index_controller",
        &[
            (SELECT, both("trigger/value")),
            (GRIP, both("squeeze/value")),
            (PRIMARY, both("a/click")),
            (SECONDARY, both("b/click")),
            (MENU, both("trackpad/force")),
            (Control::Talk, both("thumbstick/click")),
        ],
    ),
    (
        "htc/vive_controller",
        &[
            (SELECT, both("trigger/value")),
            (GRIP, both("squeeze/click")),
            (MENU, both("menu/click")),
            (Control::Pad, both("trackpad/click")),
        ],
    ),
    (
        "microsoft/motion_controller",
        &[
            (SELECT, both("trigger/value")),
            (GRIP, both("squeeze/click")),
            (MENU, both("menu/click")),
            (Control::Pad, both("trackpad/click")),
            (Control::Talk, both("thumbstick/click")),
        ],
    ),
];
