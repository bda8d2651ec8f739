//! The menu bar.

use egui::{Align, Button, Layout, MenuBar, RichText, Ui};
use tugcad_editor::command::{Command, Toggle};
use tugcad_editor::scene::{Fixture, PathPurpose, Status, View};
use tugcad_editor::{Action, Key, Scene};

use super::{Leaving, Panels, file_name};
use crate::theme;
use crate::workspace::keyboard::VIEWS;

fn item(ui: &mut Ui, enabled: bool, text: &str, keys: &str) -> bool {
    ui.add_enabled(enabled, Button::new(text).shortcut_text(keys)).clicked()
}

impl Panels {
    pub(super) fn menus(&mut self, ui: &mut Ui, scene: &Scene, switches: [&mut bool; 2]) {
        let status = &scene.status;
        MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 8.0;
            ui.menu_button("File", |ui| self.file_menu(ui, status));
            ui.menu_button("Edit", |ui| self.edit_menu(ui, status));
            let assembly =
                ui.menu_button("Assembly", |ui| self.assembly_menu(ui, &scene.panels.assembly));
            self.is_clicked("Assembly", assembly.response);
            ui.menu_button("View", |ui| self.view_menu(ui, status, switches));
            if ui.button("Help").on_hover_text("Mouse, keys and phrases (F1)").clicked() {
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

    fn file_menu(&mut self, ui: &mut Ui, status: &Status) {
        ui.set_min_width(200.0);
        if item(ui, true, "New", "Ctrl+N") {
            self.leave(Leaving::New);
        }
        if item(ui, true, "Open…", "Ctrl+O") {
            self.leave(Leaving::Open(None));
        }
        ui.separator();
        if item(ui, true, "Save", "Ctrl+S") {
            self.act(Action::Save);
        }
        if item(ui, true, "Save as…", "Ctrl+Shift+S") {
            self.ask_path(PathPurpose::Save, status);
        }
        if item(ui, true, "Export what is shown…", "Ctrl+E") {
            self.ask_path(PathPurpose::Export, status);
        }
        ui.separator();
        if item(ui, true, "Quit", "Ctrl+Q") {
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
            if item(ui, enabled, text, keys) {
                self.act(action);
            }
        }
    }

    fn view_menu(&mut self, ui: &mut Ui, status: &Status, [grid, parallel]: [&mut bool; 2]) {
        ui.set_min_width(200.0);
        if item(ui, true, "Fit", "F") {
            self.wanted_view = Some(View::Fit);
        }
        for (view, name, key, shift) in VIEWS {
            let held = if shift { "Shift+" } else { "" };
            if item(ui, true, name, &format!("{held}{}", key.name())) {
                self.wanted_view = Some(view);
            }
        }
        if item(ui, true, "Actual size", "") {
            self.run(Command::ActualSize);
        }
        if item(ui, true, "Show all parts", "") {
            self.run(Command::ShowAll);
        }
        ui.separator();
        if ui.checkbox(&mut status.transparent.clone(), "Transparent parts").clicked() {
            self.run(Command::Switch { toggle: Toggle::Transparency, on: !status.transparent });
        }
        ui.checkbox(parallel, "Parallel projection");
        ui.checkbox(grid, "Grid");
        ui.checkbox(&mut self.shows_history, "History");
        ui.checkbox(&mut self.shows_parameters, "Parameters");
    }
}
