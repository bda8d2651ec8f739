//! Rows of values that can be typed over, and the list of constraints.

use egui::{Align, Button, Id, Key, Label, Layout, Rect, RichText, Sense, Stroke, StrokeKind};
use egui::{TextEdit, Ui, vec2};
use tugcad_editor::Action;
use tugcad_editor::scene::{Field, Mate, Style};

use super::Panels;
use crate::theme;

const ROW: f32 = 22.0;

/// A row that is filled from the right, and only if it is in sight: a list may have thousands.
fn row(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    let size = vec2(ui.available_width(), ROW);
    if ui.is_rect_visible(Rect::from_min_size(ui.next_widget_position(), size)) {
        ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), content);
    } else {
        ui.allocate_space(size);
    }
}

fn caption(ui: &mut Ui, text: impl Into<RichText>) {
    let label = Label::new(text.into()).truncate();
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(label));
}

impl Panels {
    pub(super) fn parameters(&mut self, ui: &mut Ui, parameters: &[Field]) {
        for parameter in parameters {
            self.field(ui, &parameter.target, parameter);
        }
        let field = TextEdit::singleline(&mut self.new_parameter).hint_text("Add one: wall = 3");
        let field = ui.add(field.id(Id::unique("new parameter")).desired_width(f32::INFINITY));
        if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
            let line = std::mem::take(&mut self.new_parameter);
            let (name, value) = line.split_once('=').unwrap_or((&line, "0"));
            if !name.trim().is_empty() {
                self.act(Action::Set { target: name.trim().into(), value: value.trim().into() });
            }
        }
    }

    pub(super) fn field(&mut self, ui: &mut Ui, name: &str, field: &Field) {
        row(ui, |ui| {
            if padlock(ui, field.locked) {
                self.act(Action::LockValue(field.target.clone()));
            }
            // What is being typed stays with egui until Enter or a click elsewhere commits it.
            let id = Id::unique(("field", &field.target));
            let draft = ui.data_mut(|data| data.remove_temp::<String>(id));
            let mut text = draft.clone().unwrap_or_else(|| shortened(&field.text));
            let color = if field.in_error { theme::color(Style::Problem) } else { theme::TEXT };
            let edit = TextEdit::singleline(&mut text).id(id).text_color(color);
            let edit = ui.add(edit.desired_width(0.55 * ui.available_width()));
            if edit.has_focus() {
                if edit.changed() || draft.is_some() {
                    ui.data_mut(|data| data.insert_temp(id, text));
                }
            } else if (edit.changed() || draft.is_some())
                && !ui.input(|it| it.key_pressed(Key::Escape))
            {
                self.act(Action::Set { target: field.target.clone(), value: text });
            }
            match field.value.filter(|_| field.text.parse::<f64>().is_err()) {
                Some(value) => caption(ui, format!("{name} = {}", shortened(&value.to_string()))),
                None => caption(ui, name),
            }
        });
    }

    pub(super) fn mates(&mut self, ui: &mut Ui, mates: &[Mate]) {
        for (place, mate) in mates.iter().enumerate() {
            row(ui, |ui| {
                let remove = ui.add(Button::new("×").frame_when_inactive(false));
                if remove.on_hover_text("Remove this constraint").clicked() {
                    self.act(Action::DeleteConstraint(place));
                }
                caption(ui, theme::prose(&mate.text));
            });
        }
    }
}

/// A number to four decimals; an expression as it is.
fn shortened(text: &str) -> String {
    text.parse::<f64>()
        .map_or_else(|_| text.to_owned(), |it| tugcad_editor::rounded(it, 4).to_string())
}

/// Returns whether it was clicked.
fn padlock(ui: &mut Ui, locked: bool) -> bool {
    let (rect, response) = ui.allocate_exact_size(vec2(16.0, ROW), Sense::click());
    let color = match (locked, response.hovered()) {
        (true, _) => theme::color(Style::Locked),
        (false, true) => theme::TEXT,
        (false, false) => theme::BUTTON_HOVERED,
    };
    let body = Rect::from_center_size(rect.center() + vec2(0.0, 2.5), vec2(11.0, 8.0));
    let swung = if locked { 0.0 } else { 3.5 };
    let shackle = Rect::from_center_size(rect.center() + vec2(swung, -1.0), vec2(8.0, 11.0));
    let above = ui.painter().with_clip_rect(rect.expand(2.0).with_max_y(body.top() + 1.0));
    above.rect_stroke(shackle, 4, Stroke::new(1.5, color), StrokeKind::Inside);
    ui.painter().rect_filled(body, 1, color);
    response
        .on_hover_text(if locked { "Let drags change it" } else { "Keep drags from changing it" })
        .clicked()
}
