//! The form of one feature, and the list of problems.

use egui::{Button, Id, RichText, ScrollArea, Sense, Ui};
use serde_json::json;
use tugcad_editor::Action;
use tugcad_editor::command::{Boolean, Command};
use tugcad_editor::scene::{self, Control, Form, FormRow, Problem, Style};

use super::Panels;
use super::fields::{caption, row, typed_over};
use super::history::named;
use crate::theme;

const MODES: [(&str, Option<Boolean>); 4] = [
    ("Join", Some(Boolean::Fuse)),
    ("Cut away", Some(Boolean::Cut)),
    ("Intersect", Some(Boolean::Common)),
    ("New part", None),
];

impl Panels {
    pub(super) fn form(&mut self, ui: &mut Ui, panels: &scene::Panels, tallest: f32) {
        let Some(form) = &panels.form else { return };
        ui.add_space(6.0);
        ui.horizontal(|ui| {
            let width = 0.6 * ui.available_width();
            let (name, field) = typed_over(
                ui,
                Id::unique(("step name", &form.step)),
                &form.title,
                width,
                theme::TEXT,
            );
            self.is_clicked("Name", field.on_hover_text("Type to rename it"));
            name.into_iter()
                .for_each(|to| self.run(Command::Rename { what: named(&form.maker), to }));
            ui.weak(form.kind);
        });
        let list = ScrollArea::vertical().id_salt("form").auto_shrink([false, true]);
        list.max_height(tallest).min_scrolled_height(tallest).show(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(4.0, 3.0);
            ui.spacing_mut().button_padding.x = 5.0;
            if let Some(why) = &form.frozen {
                ui.label(RichText::new(theme::prose(why)).weak());
            }
            if let Some(mode) = form.mode {
                ui.horizontal_wrapped(|ui| {
                    for (text, other) in MODES {
                        if self.is_clicked(text, ui.add(Button::new(text).selected(mode == other)))
                        {
                            self.run(Command::SetMode { step: form.maker.clone(), mode: other });
                        }
                    }
                });
            }
            let is_switch = |it: &&FormRow| matches!(it.control, Control::Flag(_));
            let is_unused = |it: &&FormRow| it.control == Control::Unused;
            for field in form.rows.iter().filter(|it| !is_switch(it) && !is_unused(it)) {
                self.form_row(ui, form, field);
            }
            ui.horizontal_wrapped(|ui| {
                form.rows.iter().filter(is_switch).for_each(|it| self.form_option(ui, form, it))
            });
            ui.horizontal_wrapped(|ui| {
                form.rows.iter().filter(is_unused).for_each(|it| self.form_option(ui, form, it))
            });
        });
        let lists = panels.parts.iter().map(|part| &part.features).chain([&panels.datums]);
        let found = lists
            .filter_map(|all| Some((all, all.iter().position(|it| it.id == form.step)?)))
            .next();
        if let Some((all, place)) = found {
            ui.separator();
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing.x = 4.0;
                ui.spacing_mut().button_padding.x = 5.0;
                self.feature_buttons(ui, all, place);
            });
        }
    }

    fn form_row(&mut self, ui: &mut Ui, form: &Form, field: &FormRow) {
        let (step, path) = (form.maker.clone(), field.field.clone());
        row(ui, |ui| {
            if field.is_optional {
                let remove = ui
                    .add(Button::new("×").frame_when_inactive(false))
                    .on_hover_text("Do without this");
                if self.is_clicked(&format!("Remove {}", field.title), remove) {
                    self.run(Command::SetField {
                        step: step.clone(),
                        field: path.clone(),
                        value: None,
                    });
                }
            }
            match &field.control {
                Control::Number(number, index) => {
                    let typed = self.number(ui, &field.title, number, *index);
                    let set = |value| Action::SetSize {
                        target: number.target.clone(),
                        index: *index,
                        value,
                    };
                    typed.into_iter().for_each(|value| self.act(set(value)));
                }
                Control::Reference(what) => {
                    let button = Button::new(theme::prose(what)).truncate();
                    let button = ui.add_sized([0.5 * ui.available_width(), 20.0], button);
                    if self.is_clicked(
                        &field.title,
                        button.on_hover_text("Click to pick again on the model"),
                    ) {
                        self.run(Command::FillField { step, field: path });
                    }
                }
                Control::Choice(words, chosen) => {
                    for (place, word) in words.iter().enumerate().rev() {
                        if self
                            .is_clicked(word, ui.add(Button::new(*word).selected(place == *chosen)))
                        {
                            self.run(Command::SetField {
                                step: step.clone(),
                                field: path.clone(),
                                value: Some(json!(word)),
                            });
                        }
                    }
                }
                Control::Flag(_) | Control::Group | Control::Unused => {}
            }
            caption(ui, &field.title).on_hover_text(theme::prose(field.help));
        });
    }

    /// A flag, or an option that can be brought into use.
    fn form_option(&mut self, ui: &mut Ui, form: &Form, option: &FormRow) {
        let (step, field) = (form.maker.clone(), option.field.clone());
        let (widget, command) = match option.control {
            Control::Flag(mut on) => {
                let value = (!on).then_some(json!(true));
                (ui.checkbox(&mut on, &option.title), Command::SetField { step, field, value })
            }
            _ => (
                ui.button(RichText::new(format!("+ {}", option.title)).size(12.0)),
                Command::FillField { step, field },
            ),
        };
        if self.is_clicked(&option.title, widget.on_hover_text(theme::prose(option.help))) {
            self.run(command);
        }
    }

    pub(super) fn problems(&mut self, ui: &mut Ui, problems: &[Problem]) {
        for problem in problems.iter().take(100) {
            let text =
                RichText::new(theme::prose(&problem.message)).color(theme::color(Style::Problem));
            if ui.add(egui::Label::new(text).wrap().sense(Sense::CLICK)).clicked() {
                self.act(Action::SelectStep(problem.step.clone()));
            }
            if self.shows_ids {
                ui.add(
                    egui::Label::new(RichText::new(theme::prose(&problem.details)).small().weak())
                        .wrap(),
                );
            }
            if problem.can_repair {
                self.command_button(ui, "Repair", Command::Repair { what: named(&problem.node) });
            } else if problem.is_in_sketch {
                self.command_button(
                    ui,
                    "Edit its sketch",
                    Command::EditSketch { what: named(&problem.step) },
                );
            }
        }
    }
}
