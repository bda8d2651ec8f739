//! The buttons of the tools.

use crate::scene::{Palette, PaletteButton};
use crate::toolbox::Subject::{self, Curve, Edge, Face};
use crate::{Action, Key, Tool, toolbox};

const EDIT: [(&str, Action, &[Subject], &str); 10] = [
    ("Undo", Action::Undo, &[], "Take back the last edit (ctrl+z)"),
    ("Redo", Action::Redo, &[], "Make it again (ctrl+y)"),
    ("Save", Action::Save, &[], "Save the document (ctrl+s)"),
    ("Lock", Action::Lock, &[Face, Edge], "Lock or unlock the values behind the selection (k)"),
    ("Pin", Action::Pin, &[Face, Edge], "Keep the selection in place during drags (p)"),
    ("Snap", Action::Snapping, &[], "Snap to round values and other faces (n)"),
    ("Precise", Action::Precision, &[], "Move a fifth as far as the hand (hold shift)"),
    ("Fit", Action::Fit, &[], "Bring the whole model into view"),
    ("Next", Action::Key(Key::Tab), &[], "Try the drag's next reading (tab)"),
    ("Hands", Action::SwapHands, &[], "Swap the wand to the other hand"),
];

/// The palette, with nothing active.
pub(crate) fn lay_out() -> Palette {
    let tools =
        toolbox::tools().map(|it| (it.group, it.label, Action::Tool(it.tool), it.suits, it.help));
    let constraints = toolbox::constraints().map(|(label, command)| {
        let help = format!("Make points or curves of a sketch {}", label.to_lowercase());
        (PaletteButton::CONSTRAINTS, label, Action::Command(command.into()), &[Curve][..], help)
    });
    let edit = EDIT.into_iter().map(|(label, action, suits, help)| {
        ("Edit", label.to_owned(), action, suits, help.to_owned())
    });
    let buttons =
        tools.chain(constraints).chain(edit).map(|(group, label, action, suits, help)| {
            let icon = match &action {
                Action::Tool(Tool::Operation(it)) => it.type_name().into(),
                _ => label.to_lowercase(),
            };
            PaletteButton { icon, label, group, help, action, suits, active: false }
        });
    Palette { buttons: buttons.collect() }
}

/// What decides which buttons are lit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Switches {
    pub tool: Tool,
    pub snaps: bool,
    pub is_precise: bool,
}

impl Switches {
    pub fn is_on(self, action: &Action) -> bool {
        match action {
            Action::Tool(tool) => *tool == self.tool,
            Action::Snapping => self.snaps,
            Action::Precision => self.is_precise,
            _ => false,
        }
    }
}
