//! Rows of values that can be typed over.

use egui::{
    Align, Color32, Id, Key, Label, Layout, Rect, Response, RichText, Sense, Stroke, StrokeKind,
};
use egui::{Button, TextEdit, Ui, vec2};
use tugcad_editor::Action;
use tugcad_editor::scene::{Field, Style};

use super::Panels;
use crate::theme;

pub(super) const ROW: f32 = 22.0;

/// A row that is filled from the right, and only if it is in sight: a list may have thousands.
pub(super) fn row(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    let size = vec2(ui.available_width(), ROW);
    if ui.is_rect_visible(Rect::from_min_size(ui.next_widget_position(), size)) {
        ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), content);
    } else {
        ui.allocate_space(size);
    }
}

pub(super) fn caption(ui: &mut Ui, text: impl Into<RichText>) -> Response {
    let label = Label::new(text.into()).truncate();
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(label)).inner
}

impl Panels {
    pub(super) fn parameters(&mut self, ui: &mut Ui, parameters: &[Field]) {
        for parameter in parameters {
            row(ui, |ui| self.parameter(ui, parameter));
        }
    }

    pub(super) fn new_parameter(&mut self, ui: &mut Ui) {
        let field = TextEdit::singleline(&mut self.new_parameter).hint_text("Add one: wall = 3");
        let field = ui.add(field.id(Id::unique("new parameter")).desired_width(f32::INFINITY));
        self.is_clicked("New parameter", field.clone());
        if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
            let line = std::mem::take(&mut self.new_parameter);
            let (name, value) = line.split_once('=').unwrap_or((&line, "0"));
            if !name.trim().is_empty() {
                self.act(Action::Set { target: name.trim().into(), value: value.trim().into() });
            }
        }
    }

    fn parameter(&mut self, ui: &mut Ui, parameter: &Field) {
        let name = &parameter.target;
        let remove = ui.add(Button::new("×").frame_when_inactive(false));
        if self.is_clicked(&format!("Remove {name}"), remove.on_hover_text("Remove it")) {
            self.act(Action::RemoveParameter(name.clone()));
        }
        if let Some(value) = self.number(ui, name, parameter, 0) {
            self.act(Action::Set { target: name.clone(), value });
        }
        // The name reads as a caption until it is pointed at.
        ui.visuals_mut().extreme_bg_color = theme::PANEL;
        let (id, width) = (Id::unique(("parameter name", name)), ui.available_width());
        let (to, edit) = typed_over(ui, id, name, width, theme::TEXT);
        self.is_clicked(&format!("Name of {name}"), edit.on_hover_text(format!("Rename {name}")));
        to.into_iter().for_each(|to| self.act(Action::RenameParameter { name: name.clone(), to }));
    }

    /// Adds a number to a row, after what its formula comes to. Returns what has been typed over it.
    pub(super) fn number(
        &mut self,
        ui: &mut Ui,
        name: &str,
        field: &Field,
        index: usize,
    ) -> Option<String> {
        if padlock(ui, field.locked) {
            self.act(Action::LockValue(field.target.clone()));
        }
        let color = if field.in_error { theme::color(Style::Problem) } else { theme::TEXT };
        let (id, width) =
            (Id::unique(("field", &field.target, index)), 0.36 * ui.available_width());
        let (typed, edit) = typed_over(ui, id, &shortened(&field.text), width, color);
        self.is_clicked(name, edit);
        if let Some(value) = field.value.filter(|_| field.text.parse::<f64>().is_err()) {
            ui.weak(format!("{} =", shortened(&value.to_string())));
        }
        typed
    }
}

/// A text that is selected whole when it is clicked. Returns what Enter or a click elsewhere commits.
pub(super) fn typed_over(
    ui: &mut Ui,
    id: Id,
    present: &str,
    width: f32,
    color: Color32,
) -> (Option<String>, Response) {
    // What is being typed stays with egui until then.
    let typed = ui.data_mut(|data| data.remove_temp::<String>(id));
    let mut text = typed.clone().unwrap_or_else(|| present.to_owned());
    let edit =
        ui.add(TextEdit::singleline(&mut text).id(id).text_color(color).desired_width(width));
    if typed.is_none() && (edit.gained_focus() || edit.clicked()) && !edit.changed() {
        let [start, end] = [0, text.chars().count()].map(egui::text::CCursor::new);
        let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
        state.cursor.set_char_range(Some(egui::text::CCursorRange::two(start, end)));
        state.store(ui.ctx(), id);
    }
    let is_edited = edit.changed() || typed.is_some();
    if edit.has_focus() && is_edited {
        ui.data_mut(|data| data.insert_temp(id, text.clone()));
    }
    let commits =
        is_edited && !edit.has_focus() && !ui.input(|input| input.key_pressed(Key::Escape));
    (commits.then_some(text), edit)
}

/// A number to four decimals; an expression as it is.
pub(super) fn shortened(text: &str) -> String {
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
