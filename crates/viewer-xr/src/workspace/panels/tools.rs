//! The headset's palette, as a column of buttons.

use egui::{Button, ScrollArea, Ui, vec2};
use tugcad_editor::Action;
use tugcad_editor::scene::{Palette, PaletteButton};

use super::{Panels, heading};

pub const WIDTH: f32 = 176.0;
const GAP: f32 = 4.0;

impl Panels {
    pub(super) fn tools(&mut self, ui: &mut Ui, palette: &Palette) {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(GAP, 3.0);
            let size = vec2(((ui.available_width() - GAP) / 2.0).floor(), 22.0);
            let buttons: Vec<_> = palette.buttons.iter().filter(|it| suits_a_window(it)).collect();
            for group in buttons.chunk_by(|a, b| a.group == b.group) {
                heading(ui, group[0].group);
                for row in group.chunks(2) {
                    ui.horizontal(|ui| {
                        for button in row {
                            let widget = Button::new(button.label).selected(button.active);
                            if ui.add_sized(size, widget).on_hover_text(button.help).clicked() {
                                self.act(button.action.clone());
                            }
                        }
                    });
                }
            }
        });
    }
}

/// A window has a keyboard, menus and no second hand.
fn suits_a_window(button: &PaletteButton) -> bool {
    button.group != PaletteButton::NUMBER_PAD
        && !matches!(button.action, Action::SwapHands | Action::Fit | Action::Save | Action::Key(_))
}
