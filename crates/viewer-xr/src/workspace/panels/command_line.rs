//! The foot of the window: the command line, and what the user can do next.

use egui::{Align, Key, Label, Layout, Margin, TextEdit, Ui};
use tugcad_editor::{Input, Scene};

use super::Panels;
use crate::theme;

#[derive(Default)]
pub struct CommandLine {
    text: String,
    pub wants_focus: bool,
    /// The lines that were entered, and how far back the arrow keys have gone in them.
    earlier: Vec<String>,
    steps_back: usize,
}

impl CommandLine {
    fn recall(&mut self, steps_back: usize) {
        self.steps_back = steps_back.min(self.earlier.len());
        self.text =
            self.earlier.get(self.earlier.len() - self.steps_back).cloned().unwrap_or_default();
    }
}

impl Panels {
    pub fn focus_command_line(&mut self) {
        self.command_line.wants_focus = true;
    }

    pub(super) fn command_line(&mut self, ui: &mut Ui, scene: &Scene) {
        let invitation = match self.in_room {
            true => "A command, such as wall = 3",
            false => "Press : for a command, such as fillet this 3",
        };
        let line = &mut self.command_line;
        let id = egui::Id::unique("command line");
        if std::mem::take(&mut line.wants_focus) {
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        ui.horizontal(|ui| {
            let field = TextEdit::singleline(&mut line.text)
                .id(id)
                .hint_text(invitation)
                .margin(Margin::symmetric(7, 3))
                .desired_width((0.3 * ui.available_width()).min(340.0));
            let field = ui.add(field);
            let pressed = |key| ui.input(|input| input.key_pressed(key));
            if field.has_focus() && pressed(Key::ArrowUp) {
                line.recall(line.steps_back + 1);
            } else if field.has_focus() && pressed(Key::ArrowDown) {
                line.recall(line.steps_back.saturating_sub(1));
            } else if field.lost_focus() && pressed(Key::Escape) {
                line.recall(0);
            } else if field.lost_focus() && pressed(Key::Enter) && !line.text.trim().is_empty() {
                self.inputs.push(Input::Typed { text: line.text.clone() });
                line.earlier.push(line.text.clone());
                line.recall(0);
            }

            ui.add_space(6.0);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if let Some(voice) = &scene.status.voice {
                    let size = egui::vec2(0.3 * ui.available_width(), ui.available_height());
                    let voice =
                        Label::new(egui::RichText::new(theme::prose(voice)).weak()).truncate();
                    ui.allocate_ui(size, |ui| ui.add(voice));
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.add(Label::new(theme::prose(&scene.status.hint)).truncate());
                });
            });
        });
    }
}
