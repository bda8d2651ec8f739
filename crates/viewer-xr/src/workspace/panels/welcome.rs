//! What an empty editor offers: the examples, and the files that were used last.

use egui::{Frame, Ui};
use tugcad_editor::scene::Status;
use tugcad_editor::{Action, examples};

use super::{Leaving, Panels, heading};
use crate::theme;

impl Panels {
    pub fn welcome(&mut self, ui: &mut Ui, status: &Status) {
        Frame::new().fill(theme::PANEL).corner_radius(8).inner_margin(16).show(ui, |ui| {
            ui.set_width(if self.in_room { ui.available_width() } else { 340.0 });
            ui.heading("Start a part");
            ui.label("Take Block or Rectangle from the tools, or open a document, a FreeCAD file or a STEP file.");
            if self.is_clicked("Open a file", ui.button("Open…")) {
                self.leave(Leaving::Open(None));
            }
            heading(ui, "Examples");
            ui.horizontal_wrapped(|ui| examples().for_each(|name| self.action_button(ui, name, Action::Example(name.into()))));
            if !status.recent.is_empty() {
                heading(ui, "Recent");
            }
            for path in &status.recent {
                let button = egui::Button::new(path.file_name().unwrap_or_default().to_string_lossy()).truncate();
                if ui.add(button).on_hover_text(path.to_string_lossy()).clicked() {
                    self.leave(Leaving::Open(Some(path.clone())));
                }
            }
        });
    }
}
