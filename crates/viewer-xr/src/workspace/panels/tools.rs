//! The palette, as a grid of buttons with icons.

use egui::{Align2, FontId, Rect, ScrollArea, Sense, Ui, vec2};
use tugcad_editor::Action;
use tugcad_editor::scene::{Palette, PaletteButton};

use super::{Panels, heading};
use crate::{icons, theme};

pub const WIDTH: f32 = 232.0;
const COLUMNS: usize = 4;
const GAP: f32 = 2.0;
const HEIGHT: f32 = 37.0;

impl Panels {
    pub(super) fn tools(&mut self, ui: &mut Ui, palette: &Palette) {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(GAP, GAP);
            ui.spacing_mut().interact_size.y = 14.0;
            let width = ((ui.available_width() + GAP) / COLUMNS as f32 - GAP).floor();
            let buttons: Vec<_> = palette.buttons.iter().filter(|it| suits_a_window(it)).collect();
            for group in buttons.chunk_by(|a, b| a.group == b.group) {
                heading(ui, group[0].group);
                for row in group.chunks(COLUMNS) {
                    ui.horizontal(|ui| row.iter().for_each(|button| self.tool(ui, button, width)));
                }
            }
        });
    }

    fn tool(&mut self, ui: &mut Ui, button: &PaletteButton, width: f32) {
        let (rect, response) = ui.allocate_exact_size(vec2(width, HEIGHT), Sense::CLICK);
        let fill = match (button.active, response.hovered()) {
            (true, _) => theme::ACCENT,
            (_, true) => theme::BUTTON_HOVERED,
            _ => theme::BUTTON,
        };
        let painter = ui.painter().with_clip_rect(rect.intersect(ui.clip_rect()));
        painter.rect_filled(rect, 4, fill);
        // Each word has a line, and the icon the height that they leave.
        let mut foot = rect.center_bottom() - vec2(0.0, 1.5);
        for word in button.label.rsplit(' ') {
            let font = FontId::proportional((1.85 * width / word.len() as f32).clamp(7.0, 10.0));
            painter.text(foot, Align2::CENTER_BOTTOM, word, font, theme::TEXT);
            foot.y -= 9.5;
        }
        let side = (foot.y - rect.top() - 9.0).clamp(10.0, 17.0);
        let icon =
            Rect::from_center_size(rect.center_top() + vec2(0.0, 0.73 * side), vec2(side, side));
        icons::paint(&painter, &button.icon, icon, theme::TEXT);
        if self.is_clicked(&button.label, response.on_hover_text(&button.help)) {
            self.act(button.action.clone());
        }
    }
}

/// A window has a keyboard, menus and no second hand. Constraints are on the sketch's own bar.
fn suits_a_window(button: &PaletteButton) -> bool {
    button.group != PaletteButton::CONSTRAINTS
        && !matches!(button.action, Action::SwapHands | Action::Fit | Action::Save | Action::Key(_))
}
