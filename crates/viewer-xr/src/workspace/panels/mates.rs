//! The list of mates, and the Assembly menu.

use egui::{Align, Button, Id, Layout, RichText, Ui};
use tugcad_editor::command::{
    AssemblyCommand, AssemblySetting, MateChange, MateChoice, Reference, Size,
};
use tugcad_editor::scene::{AssemblyState, Field, Mate, Style};

use super::Panels;
use super::fields::{caption, row, shortened, typed_over};
use crate::theme;

impl Panels {
    pub(super) fn mates(&mut self, ui: &mut Ui, mates: &[Mate]) {
        for (place, mate) in (1..).zip(mates) {
            let mut wanted = None;
            row(ui, |ui| {
                let remove = ui.add(Button::new("×").frame_when_inactive(false));
                if self.is_clicked(
                    &format!("Remove mate {place}"),
                    remove.on_hover_text("Remove this mate"),
                ) {
                    wanted = Some(MateChange::Remove);
                }
                let text = RichText::new(format!("{place}  {}", mate.text));
                let text = match &mate.problem {
                    Some(_) => text.color(theme::color(Style::Problem)),
                    None if mate.suppressed => text.weak().strikethrough(),
                    None => text,
                };
                let button = Button::selectable(mate.fields.is_some(), text).truncate();
                let button =
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(button)).inner;
                let button = button.on_hover_text(mate.problem.as_ref().unwrap_or(&mate.text));
                if self.is_clicked(&format!("Mate {place}"), button) {
                    wanted = Some(MateChange::Select);
                }
            });
            self.change_mate(place, wanted);
        }
    }

    /// The selected mate's buttons and numbers.
    pub(super) fn mate_form(&mut self, ui: &mut Ui, mates: &[Mate]) {
        let mut selected =
            (1..).zip(mates).filter_map(|(place, mate)| Some((place, mate, mate.fields.as_ref()?)));
        let Some((place, mate, fields)) = selected.next() else { return };
        super::heading(ui, &format!("Mate {place}"));
        ui.horizontal(|ui| {
            let suppress = if mate.suppressed { "Unsuppress" } else { "Suppress" };
            for (text, change) in [
                ("Flip", MateChange::Flip),
                (suppress, MateChange::Suppress(!mate.suppressed)),
                ("Remove", MateChange::Remove),
            ] {
                let is_clicked = self.is_clicked(&format!("{text} mate"), ui.button(text));
                self.change_mate(place, is_clicked.then_some(change));
            }
        });
        for (title, field) in fields {
            row(ui, |ui| {
                let change = self.mate_number(ui, title, field);
                self.change_mate(place, change);
            });
        }
    }

    fn mate_number(&mut self, ui: &mut Ui, title: &str, field: &Field) -> Option<MateChange> {
        let color = if field.in_error { theme::color(Style::Problem) } else { theme::TEXT };
        let (id, width) = (Id::unique(("mate", &field.target)), 0.45 * ui.available_width());
        let (typed, edit) = typed_over(ui, id, &shortened(&field.text), width, color);
        self.is_clicked(
            title,
            edit.on_hover_text("Limits are two numbers, such as 0, 90. Leave it empty for none"),
        );
        caption(ui, title);
        Some(MateChange::Field { field: field.target.rsplit('.').next()?.to_owned(), text: typed? })
    }

    fn change_mate(&mut self, place: u32, change: Option<MateChange>) {
        if let Some(change) = change {
            self.run(AssemblyCommand::Mate { which: MateChoice::Number(place), change }.into());
        }
    }

    pub(super) fn assembly_menu(&mut self, ui: &mut Ui, state: &AssemblyState) {
        const IT: Reference = Reference::Implied;
        let current = |change| AssemblyCommand::Mate { which: MateChoice::Current, change };
        ui.set_min_width(220.0);
        for (text, request) in [
            ("Insert a file…", AssemblyCommand::InsertFile { path: None }),
            ("Fix or free a part", AssemblyCommand::Fix { what: IT, on: None }),
            ("Gear two wheels", AssemblyCommand::Gear { a: IT, b: IT, ratio: None }),
            (
                "Push in until flush",
                AssemblyCommand::Insert { what: IT, depth: None, flush_with: None },
            ),
            ("Flip the mate", current(MateChange::Flip)),
            ("Offset the mate", current(MateChange::Value(None))),
            ("Recognise all mates", AssemblyCommand::Recognize),
            ("Check for clashes", AssemblyCommand::Clash { clearance: None }),
            (
                if state.exploded { "Put back" } else { "Explode" },
                AssemblyCommand::Explode { on: !state.exploded },
            ),
        ] {
            if self.is_clicked(text, ui.button(text)) {
                self.run(request.into());
            }
        }
        ui.separator();
        self.switch(ui, "Show every mate", state.show_mates, AssemblySetting::ShowMates);
        self.switch(ui, "Stop on contact", state.stop_on_contact, AssemblySetting::StopOnContact);
        self.switch(
            ui,
            "Take single parts of a sub-assembly",
            state.single_parts,
            AssemblySetting::SingleParts,
        );
        ui.menu_button("Offer", |ui| {
            for &(word, on) in &state.offered {
                self.switch(ui, word, on, |on| AssemblySetting::Offer(word.into(), on));
            }
            ui.separator();
            self.switch(ui, "only equal radii", state.equal_radii, AssemblySetting::EqualRadii);
        });
        ui.menu_button("Gap tolerance", |ui| {
            if ui.radio(state.tolerance.is_none(), "Follow the zoom").clicked() {
                self.run(AssemblyCommand::Set(AssemblySetting::Tolerance(None)).into());
            }
            let setting = |size| AssemblySetting::Tolerance(Some(size));
            self.sizes(ui, &[0.2, 0.5, 1.0, 2.0, 5.0, 10.0], " mm", state.tolerance, setting);
        });
        ui.menu_button("Angle tolerance", |ui| {
            self.sizes(ui, &[2.0, 5.0, 8.0, 15.0], "°", Some(state.angle), AssemblySetting::Angle);
        });
        ui.menu_button("Distance step", |ui| {
            self.sizes(
                ui,
                &[0.1, 0.5, 1.0, 5.0, 10.0],
                " mm",
                Some(state.step),
                AssemblySetting::Step,
            );
        });
    }

    fn switch(
        &mut self,
        ui: &mut Ui,
        text: &str,
        mut on: bool,
        setting: impl FnOnce(bool) -> AssemblySetting,
    ) {
        if self.is_clicked(text, ui.checkbox(&mut on, text)) {
            self.run(AssemblyCommand::Set(setting(on)).into());
        }
    }

    fn sizes(
        &mut self,
        ui: &mut Ui,
        sizes: &[f64],
        unit: &str,
        now: Option<f64>,
        setting: impl Fn(Size) -> AssemblySetting,
    ) {
        for &size in sizes {
            if ui.radio(now == Some(size), format!("{size}{unit}")).clicked() {
                self.run(AssemblyCommand::Set(setting(Size::Plain(size))).into());
            }
        }
    }
}
