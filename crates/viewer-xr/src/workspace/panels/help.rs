//! The card of gestures, keys and phrases.

use egui::{Grid, Label, RichText, ScrollArea, Ui};
use tugcad_editor::command::EXAMPLES;

use super::dialogs::choose;
use super::heading;

const GESTURES: &[(&str, &str)] = &[
    ("Drag a face, edge or vertex", "Change the history behind it"),
    ("A number, then Enter", "Finish a drag at that exact value"),
    ("Click a face, then a dimension", "Type a number, a parameter or an expression"),
    ("Tab, in a drag", "Change other values instead"),
    ("Shift or Ctrl, in a drag", "Go slowly, or do not snap"),
    ("Escape", "Cancel"),
    ("Alt and drag", "Move the whole part"),
    ("Click, Shift and click", "Select, add to the selection"),
    ("Right button, or drag on nothing", "Orbit"),
    ("Middle button, or Shift and right", "Pan"),
    ("Wheel", "Zoom to the cursor"),
    ("F, and F2 to F5", "Fit, and the standard views"),
    ("Ctrl+Z, Ctrl+Y", "Undo, redo"),
    ("Colon", "Type a command"),
    ("Hold Space", "Say a command (with --voice)"),
];

const IN_ROOM: &[(&str, &str)] = &[
    ("Trigger, or pinch", "Pick; hold to drag a face, edge or vertex"),
    ("The number pad", "Make a drag exact, or set a picked dimension"),
    ("Next, on the pad", "Have a drag change other values instead"),
    ("Grip, or thumb to middle finger", "Move a whole part"),
    ("The other hand's grip or pinch", "Hold the model"),
    ("Both, and move apart", "Scale it; it stops at actual size"),
    ("A stick", "Turn and raise the model, or scroll a list"),
    ("Look at a controller", "See what its buttons do"),
];

/// Returns whether it is to be closed.
pub fn show(ui: &mut Ui, in_room: bool) -> bool {
    let height = ui.ctx().content_rect().height() - 160.0;
    ui.set_width(540.0);
    ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
        Grid::new("gestures").spacing([24.0, 0.0]).show(ui, |ui| {
            for (gesture, effect) in if in_room { IN_ROOM } else { GESTURES } {
                ui.label(*gesture);
                ui.weak(*effect);
                ui.end_row();
            }
        });
        heading(ui, "Commands, typed or spoken");
        for (topic, phrases) in EXAMPLES {
            ui.horizontal_top(|ui| {
                ui.scope(|ui| {
                    ui.set_width(112.0);
                    ui.label(*topic);
                });
                ui.add(Label::new(RichText::new(phrases.join("  ·  ")).weak()).wrap());
            });
        }
    });
    choose(ui, &["Close"]).is_some()
}
