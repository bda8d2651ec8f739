//! The buttons of the tools.

use crate::scene::{Palette, PaletteButton};
use crate::{Action, Key, Tool, toolbox};

const EDIT: [(&str, Action, &str); 10] = [
    ("Undo", Action::Undo, "Take back the last edit (ctrl+z)"),
    ("Redo", Action::Redo, "Make it again (ctrl+y)"),
    ("Save", Action::Save, "Save the document (ctrl+s)"),
    ("Lock", Action::Lock, "Lock or unlock the values behind the selection (k)"),
    ("Pin", Action::Pin, "Keep the selection in place during drags (p)"),
    ("Snap", Action::Snapping, "Snap to round values and other faces (n)"),
    ("Precise", Action::Precision, "Move a fifth as far as the hand (hold shift)"),
    ("Fit", Action::Fit, "Bring the whole model into view"),
    ("Next", Action::Key(Key::Tab), "Try the drag's next reading (tab)"),
    ("Hands", Action::SwapHands, "Swap the wand to the other hand"),
];

/// The palette, with nothing active.
pub(crate) fn lay_out() -> Palette {
    let tools = toolbox::tools()
        .map(|entry| (entry.group, entry.label, Action::Tool(entry.tool), entry.help));
    let constraints = toolbox::constraints().map(|(label, command)| {
        let help = format!("Make points or curves of a sketch {}", label.to_lowercase());
        (PaletteButton::CONSTRAINTS, label, Action::Command(command.into()), help)
    });
    let edit = EDIT
        .into_iter()
        .map(|(label, action, help)| ("Edit", label.to_owned(), action, help.to_owned()));
    let buttons = tools.chain(constraints).chain(edit).map(|(group, label, action, help)| {
        let icon = match &action {
            Action::Tool(Tool::Operation(it)) => it.type_name().into(),
            _ => label.to_lowercase(),
        };
        PaletteButton { icon, label, group, help, action, active: false }
    });
    Palette { buttons: buttons.collect() }
}
