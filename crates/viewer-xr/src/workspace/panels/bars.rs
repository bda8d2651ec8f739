//! What is being done now: the tool's question with its buttons, the sketch, the section, and a
//! history that is rolled back.

use egui::{Frame, Margin, RichText, Ui};
use tugcad_editor::command::Command;
use tugcad_editor::scene::{PaletteButton, Style};
use tugcad_editor::{Action, Key, Scene};

use super::Panels;
use crate::theme;

fn bar(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    let card = Frame::new()
        .fill(theme::WELL.gamma_multiply(0.94))
        .corner_radius(6)
        .inner_margin(Margin::symmetric(8, 4));
    card.show(ui, |ui| ui.horizontal_wrapped(content));
}

impl Panels {
    pub fn bars(&mut self, ui: &mut Ui, scene: &Scene) {
        let status = &scene.status;
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 4.0);
        if let Some(offer) = status.recovery.as_ref().filter(|_| !status.is_own_recovery) {
            bar(ui, |ui| {
                ui.label(theme::prose(offer));
                self.action_button(ui, "Recover", Action::Recover);
                self.action_button(ui, "Discard", Action::DiscardRecovery);
            });
        }
        if status.rolled_back {
            bar(ui, |ui| {
                ui.label(
                    RichText::new("Rolled back: new steps go in before the later ones")
                        .color(theme::color(Style::Grabbed)),
                );
                self.command_button(ui, "Roll forward", Command::RollForward);
            });
        }
        if scene.section.is_some() {
            bar(ui, |ui| {
                ui.label("Section: drag the cut face to move it");
                self.command_button(ui, "Flip", Command::FlipSection);
                self.command_button(ui, "Section off", Command::SectionOff);
            });
        }
        if let Some(sketch) = &status.sketch {
            bar(ui, |ui| {
                ui.label(RichText::new(sketch).color(theme::color(Style::Free)));
                let menu = ui.menu_button("Constrain…", |ui| {
                    for button in scene
                        .palette
                        .buttons
                        .iter()
                        .filter(|it| it.group == PaletteButton::CONSTRAINTS)
                    {
                        self.action_button(ui, &button.label, button.action.clone());
                    }
                });
                self.is_clicked("Constrain", menu.response);
                if status.is_sketching {
                    self.command_button(ui, "Finish sketch", Command::CloseSketch);
                }
            });
        }
        if let Some(can_go_on) = status.asking {
            bar(ui, |ui| {
                ui.label(theme::prose(&status.hint));
                if can_go_on {
                    self.action_button(ui, "OK", Action::Key(Key::Enter));
                }
                self.action_button(ui, "Cancel", Action::Key(Key::Escape));
            });
        }
    }
}
