//! The menu bar.

use egui::{Align, Button, Layout, MenuBar, RichText, Ui};
use tugcad_editor::command::{Command, Toggle};
use tugcad_editor::scene::{Fixture, PathPurpose, Status, View};
use tugcad_editor::{Action, Key, Scene};

use super::{Leaving, Panels, file_name};
use crate::theme;
use crate::workspace::keyboard::VIEWS;

impl Panels {
    pub(super) fn menus(&mut self, ui: &mut Ui, scene: &Scene, switches: [&mut bool; 2]) {
        let status = &scene.status;
        MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 8.0;
            let file = ui.menu_button("File", |ui| self.file_menu(ui, status));
            self.is_clicked("File", file.response);
            ui.menu_button("Edit", |ui| self.edit_menu(ui, status));
            let assembly =
                ui.menu_button("Assembly", |ui| self.assembly_menu(ui, &scene.panels.assembly));
            self.is_clicked("Assembly", assembly.response);
            let view = ui.menu_button("View", |ui| self.view_menu(ui, status, switches));
            self.is_clicked("View", view.response);
            if self.is_clicked("Help", ui.button("Help").on_hover_text("Controls and phrases")) {
                self.show(Fixture::Help, true);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if status.modified {
                    ui.weak("not saved");
                }
                let name = RichText::new(file_name(status)).font(theme::bold(13.0));
                ui.add(egui::Label::new(name).truncate());
            });
        });
    }

    fn item(&mut self, ui: &mut Ui, enabled: bool, text: &str, keys: &str) -> bool {
        let button = Button::new(text).shortcut_text(if self.in_room { "" } else { keys });
        self.is_clicked(text, ui.add_enabled(enabled, button))
    }

    /// A window moves its camera. In the room the editor moves the model.
    fn look(&mut self, view: View) {
        if self.in_room {
            self.act(Action::Command(Box::new(view.into())));
        } else {
            self.wanted_view = Some(view);
        }
    }

    fn file_menu(&mut self, ui: &mut Ui, status: &Status) {
        ui.set_min_width(200.0);
        if self.item(ui, true, "New", "Ctrl+N") {
            self.leave(Leaving::New);
        }
        if self.item(ui, true, "Open…", "Ctrl+O") {
            self.leave(Leaving::Open(None));
        }
        ui.separator();
        if self.item(ui, true, "Save", "Ctrl+S") {
            self.act(Action::Save);
        }
        if self.item(ui, true, "Save as…", "Ctrl+Shift+S") {
            self.ask_path(PathPurpose::Save, status);
        }
        if self.item(ui, true, "Export what is shown…", "Ctrl+E") {
            self.ask_path(PathPurpose::Export, status);
        }
        ui.separator();
        if self.item(ui, true, "Quit", "Ctrl+Q") {
            self.leave(Leaving::Quit);
        }
    }

    fn edit_menu(&mut self, ui: &mut Ui, status: &Status) {
        ui.set_min_width(200.0);
        for (enabled, text, keys, action) in [
            (status.can_undo, "Undo", "Ctrl+Z", Action::Undo),
            (status.can_redo, "Redo", "Ctrl+Y", Action::Redo),
            (true, "Delete the selection", "Del", Action::Key(Key::Delete)),
        ] {
            if self.item(ui, enabled, text, keys) {
                self.act(action);
            }
        }
    }

    fn view_menu(&mut self, ui: &mut Ui, status: &Status, [grid, parallel]: [&mut bool; 2]) {
        ui.set_min_width(200.0);
        if self.item(ui, true, "Fit", "F") {
            self.look(View::Fit);
        }
        for (view, name, key, shift) in VIEWS {
            let held = if shift { "Shift+" } else { "" };
            if self.item(ui, true, name, &format!("{held}{}", key.name())) {
                self.look(view);
            }
        }
        if self.item(ui, true, "Actual size", "") {
            self.run(Command::ActualSize);
        }
        if self.item(ui, true, "Show all parts", "") {
            self.run(Command::ShowAll);
        }
        ui.separator();
        if ui.checkbox(&mut status.transparent.clone(), "Transparent parts").clicked() {
            self.run(Command::Switch { toggle: Toggle::Transparency, on: !status.transparent });
        }
        if let Some(passthrough) = &mut self.passthrough {
            ui.checkbox(passthrough, "Passthrough");
        }
        if !self.in_room {
            ui.checkbox(parallel, "Parallel projection");
            ui.checkbox(&mut self.shows_history, "History");
        }
        ui.checkbox(grid, "Grid");
        ui.checkbox(&mut self.shows_parameters, "Parameters");
    }
}
