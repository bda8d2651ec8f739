//! The history, in which the steps behind what is pointed at light up.

use std::collections::BTreeSet;

use egui::{Align, Align2, FontId, Layout, Rect, ScrollArea, Sense, Stroke, Ui, vec2};
use tugcad_editor::scene::{self, Problem, Step, Style};
use tugcad_editor::{Action, Input, Scene};

use super::{Panels, heading, section};
use crate::theme;

const ROW: f32 = 22.0;

#[derive(Default)]
pub struct History {
    shows_sketches: bool,
    /// The step whose values are shown below the list.
    inspected: Option<String>,
    hovered: Option<String>,
    was_lit: BTreeSet<String>,
}

impl Panels {
    pub(super) fn history(&mut self, ui: &mut Ui, scene: &Scene) {
        let state = &mut self.history;
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            ui.label(egui::RichText::new("History").font(theme::bold(12.0)).weak());
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.checkbox(
                    &mut state.shows_sketches,
                    egui::RichText::new("Sketches").small().weak(),
                )
                .on_hover_text("List planes, points and curves too");
            });
        });
        let listed = |step: &&Step| step.solid || step.problem.is_some() || state.shows_sketches;
        let steps: Vec<_> = scene.panels.history.iter().filter(listed).collect();
        let lit = &scene.panels.lit;
        let first_lit = steps.iter().position(|step| lit.contains(&step.id));
        let holds = |style| matches!(style, Style::Selected | Style::Grabbed);
        if state.hovered.is_none() && scene.highlights.iter().all(|it| holds(it.style)) {
            let held = first_lit.filter(|_| !scene.highlights.is_empty());
            let kept = state.inspected.as_ref().is_some_and(|id| lit.contains(id));
            if let Some(row) = held.filter(|_| !kept) {
                state.inspected = Some(steps[row].id.clone());
            }
        }
        let bring_in = first_lit.filter(|_| state.hovered.is_none() && state.was_lit != *lit);
        state.was_lit.clone_from(lit);

        let mut hovered = None;
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW, steps.len(), |ui, rows| {
            if let Some(row) = bring_in {
                let corner = ui.max_rect().min + vec2(0.0, ROW * (row as f32 - rows.start as f32));
                ui.scroll_to_rect(Rect::from_min_size(corner, vec2(1.0, ROW)), None);
            }
            for step in &steps[rows] {
                if ui.push_id(&step.id, |ui| self.step(ui, step, lit.contains(&step.id))).inner {
                    hovered = Some(step.id.clone());
                }
            }
        });
        if hovered != self.history.hovered {
            self.history.hovered.clone_from(&hovered);
            self.inputs.push(Input::PointAtStep { id: hovered });
        }
    }

    /// Returns whether the mouse is on the step's row.
    fn step(&mut self, ui: &mut Ui, step: &Step, lit: bool) -> bool {
        let (rect, row) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::click());
        let painter = ui.painter();
        let light = theme::color(Style::Hover);
        if self.history.inspected.as_ref() == Some(&step.id) || row.hovered() {
            painter.rect_filled(rect, 3, theme::BUTTON);
        }
        if lit {
            painter.rect_filled(rect, 3, light.gamma_multiply(0.13));
            painter.rect_filled(rect.with_max_x(rect.left() + 3.0), 1, light);
        }
        let color = match step {
            Step { problem: Some(_), .. } => theme::color(Style::Problem),
            _ if lit => light,
            Step { solid: true, suppressed: false, .. } => theme::TEXT,
            _ => theme::WEAK_TEXT,
        };
        let inner = rect.shrink2(vec2(9.0, 0.0));
        let small = FontId::proportional(11.5);
        let kind = painter.text(
            inner.right_center(),
            Align2::RIGHT_CENTER,
            &step.kind,
            small,
            theme::WEAK_TEXT,
        );
        let painter = painter.with_clip_rect(inner.with_max_x(kind.left() - 6.0));
        let font = FontId::proportional(13.0);
        let name = painter.text(inner.left_center(), Align2::LEFT_CENTER, &step.id, font, color);
        if step.suppressed {
            painter.hline(name.x_range(), name.center().y, Stroke::new(1.0, color));
        }

        if row.clicked() {
            self.inspect(&step.id);
        }
        row.context_menu(|ui| self.step_buttons(ui, step));
        let hovered = row.hovered();
        step.problem.as_ref().map(|problem| row.on_hover_text(theme::prose(problem)));
        hovered
    }

    fn inspect(&mut self, id: &str) {
        self.history.inspected = Some(id.to_owned());
        self.act(Action::SelectStep(id.to_owned()));
    }

    fn step_buttons(&mut self, ui: &mut Ui, step: &Step) {
        if ui.button(if step.suppressed { "Restore" } else { "Suppress" }).clicked() {
            self.act(Action::SuppressStep(step.id.clone()));
        }
        if ui.button("Delete").clicked() {
            self.act(Action::DeleteStep(step.id.clone()));
        }
    }

    /// The values of the step that was last clicked, in the list or on the model.
    pub(super) fn inspector(&mut self, ui: &mut Ui, panels: &scene::Panels, tallest: f32) {
        let inspected = self.history.inspected.as_ref();
        let Some(step) = panels.history.iter().find(|step| Some(&step.id) == inspected) else {
            return;
        };
        let title = format!("{} ({})", step.id, step.kind);
        if step.fields.is_empty() {
            heading(ui, &title);
        } else {
            section(ui, &title, tallest, |ui| {
                for field in &step.fields {
                    let own = field
                        .target
                        .strip_prefix(&step.id)
                        .map(|rest| rest.trim_start_matches('.'));
                    self.field(ui, own.unwrap_or(&field.target), field);
                }
            });
        }
        ui.horizontal(|ui| self.step_buttons(ui, step));
    }

    pub(super) fn problems(&mut self, ui: &mut Ui, problems: &[Problem]) {
        for Problem { node, message, .. } in problems.iter().take(100) {
            let text = egui::RichText::new(theme::prose(&format!("{node}: {message}")))
                .color(theme::color(Style::Problem));
            if ui.add(egui::Label::new(text).wrap().sense(Sense::click())).clicked() {
                self.inspect(node);
            }
        }
    }
}
