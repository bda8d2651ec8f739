//! The part tree: each part with its features, in which those behind what is pointed at light up.

use std::collections::{BTreeSet, HashSet};

use egui::{
    Align, Align2, Color32, FontId, Layout, Rect, Response, RichText, ScrollArea, Sense, Stroke,
    Ui, vec2,
};
use tugcad_editor::command::{Command, Reference};
use tugcad_editor::scene::{Feature, PartRow, Style};
use tugcad_editor::{Action, Input, Scene};

use super::Panels;
use super::fields::{ROW, typed_over};
use crate::{icons, theme};

/// Muted, so that highlights stand out on each.
const COLORS: [[u8; 3]; 10] = [
    [168, 179, 194],
    [225, 225, 220],
    [70, 74, 82],
    [200, 80, 70],
    [220, 140, 60],
    [215, 195, 90],
    [110, 175, 110],
    [80, 165, 170],
    [85, 125, 205],
    [160, 115, 190],
];

#[derive(Default)]
pub struct History {
    /// The titles of the parts whose features are folded away.
    folded: HashSet<String>,
    hovered: Option<String>,
    was_lit: BTreeSet<String>,
}

enum Row<'a> {
    Part(&'a PartRow),
    /// With the features of its part, and its place among them.
    Feature(&'a [Feature], usize),
    Heading(&'static str),
}

pub(super) fn named(id: &str) -> Reference {
    Reference::Named { name: id.to_owned() }
}

impl Panels {
    pub(super) fn history(&mut self, ui: &mut Ui, scene: &Scene) {
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            ui.label(RichText::new("Parts and history").font(theme::bold(12.0)).weak());
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.checkbox(&mut self.shows_ids, RichText::new("Ids").small().weak())
                    .on_hover_text(
                        "Show the ids that files and scripts use, and the kernel's own messages",
                    );
            });
        });
        let mut rows = Vec::new();
        for part in &scene.panels.parts {
            rows.push(Row::Part(part));
            let count =
                if self.history.folded.contains(&part.title) { 0 } else { part.features.len() };
            rows.extend((0..count).map(|place| Row::Feature(&part.features, place)));
        }
        let datums = &scene.panels.datums;
        rows.extend((!datums.is_empty()).then_some(Row::Heading("Planes and axes")));
        rows.extend((0..datums.len()).map(|place| Row::Feature(datums, place)));

        let (state, lit) = (&mut self.history, &scene.panels.lit);
        let is_lit = |feature: &Feature| lit.contains(&feature.id) || lit.contains(&feature.maker);
        let first_lit = rows
            .iter()
            .position(|row| matches!(row, Row::Feature(all, place) if is_lit(&all[*place])));
        let bring_in = first_lit.filter(|_| state.hovered.is_none() && state.was_lit != *lit);
        state.was_lit.clone_from(lit);
        let mut hovered = None;
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW, rows.len(), |ui, seen| {
            if let Some(row) = bring_in {
                let corner = ui.max_rect().min + vec2(0.0, ROW * (row as f32 - seen.start as f32));
                ui.scroll_to_rect(Rect::from_min_size(corner, vec2(1.0, ROW)), None);
            }
            for (index, row) in rows.iter().enumerate().take(seen.end).skip(seen.start) {
                let (rect, _) =
                    ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::hover());
                let response =
                    ui.interact(rect, egui::Id::unique(("history row", index)), Sense::CLICK);
                match *row {
                    Row::Part(part) => self.part(ui, response, part),
                    Row::Feature(all, place) => {
                        hovered =
                            hovered.take().or(response.hovered().then(|| all[place].id.clone()));
                        let is_open = scene
                            .panels
                            .form
                            .as_ref()
                            .is_some_and(|form| form.step == all[place].id);
                        backdrop(ui, &response, is_open, is_lit(&all[place]));
                        self.feature(ui, response, all, place);
                    }
                    Row::Heading(text) => drop(ui.painter().text(
                        rect.left_center(),
                        Align2::LEFT_CENTER,
                        text,
                        theme::bold(12.0),
                        theme::WEAK_TEXT,
                    )),
                }
            }
        });
        if hovered != self.history.hovered {
            self.history.hovered.clone_from(&hovered);
            self.inputs.push(Input::PointAtStep { id: hovered });
        }
    }

    fn part(&mut self, ui: &mut Ui, row: Response, part: &PartRow) {
        backdrop(ui, &row, false, false);
        let (rect, is_folded) = (row.rect, self.history.folded.contains(&part.title));
        let color = if part.hidden { theme::WEAK_TEXT } else { theme::TEXT };
        let middle = rect.left_center() + vec2(6.0, 0.0);
        let arrow = if is_folded {
            [(-2.0, -4.0), (2.0, 0.0), (-2.0, 4.0)]
        } else {
            [(-4.0, -2.0), (0.0, 2.0), (4.0, -2.0)]
        };
        ui.painter().line(
            arrow.map(|corner| middle + corner.into()).into(),
            Stroke::new(1.4, theme::WEAK_TEXT),
        );
        let text = if self.shows_ids { &part.id } else { &part.title };
        let painter = ui
            .painter()
            .with_clip_rect(rect.with_max_x(rect.right() - 46.0).intersect(ui.clip_rect()));
        painter.text(
            rect.left_center() + vec2(16.0, 0.0),
            Align2::LEFT_CENTER,
            text,
            theme::bold(13.0),
            color,
        );

        let eye = icon_button(ui, &row, 0, if part.hidden { "hidden" } else { "shown" });
        if self.is_clicked(&format!("Show {}", part.title), eye.on_hover_text("Show or hide")) {
            self.act(Action::ShowPart { part: part.id.clone(), shown: part.hidden });
        }
        let swatch = ui.interact(slot(rect, 1), row.id.with("more"), Sense::CLICK);
        let [red, green, blue] = part.color.map(|share| (share * 255.0) as u8);
        let fill = Color32::from_rgb(red, green, blue).gamma_multiply(if part.transparent {
            0.5
        } else {
            1.0
        });
        ui.painter().rect_filled(swatch.rect.shrink(4.0), 3, fill);
        egui::Popup::menu(&swatch)
            .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
            .show(|ui| self.part_menu(ui, part));
        self.is_clicked(
            &format!("Options of {}", part.title),
            swatch.on_hover_text("Name, colour, isolate, see through, export"),
        );
        row.context_menu(|ui| self.part_menu(ui, part));
        if row.clicked() && !self.history.folded.remove(&part.title) {
            self.history.folded.insert(part.title.clone());
        }
    }

    fn part_menu(&mut self, ui: &mut Ui, part: &PartRow) {
        ui.set_width(200.0);
        let (name, field) = typed_over(
            ui,
            egui::Id::unique(("part name", &part.id)),
            &part.title,
            200.0,
            theme::TEXT,
        );
        self.is_clicked("Part name", field);
        name.into_iter()
            .for_each(|name| self.act(Action::NamePart { part: part.id.clone(), name }));
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for rgb in COLORS {
                let (rect, swatch) = ui.allocate_exact_size(vec2(18.0, 18.0), Sense::CLICK);
                ui.painter().rect_filled(rect, 3, Color32::from_rgb(rgb[0], rgb[1], rgb[2]));
                if swatch.clicked() {
                    let color =
                        Some(rgb.map(|channel| (f32::from(channel) / 2.55).round() / 100.0));
                    self.act(Action::ColorPart { part: part.id.clone(), color });
                }
            }
        });
        self.command_button(ui, "Isolate", Command::Isolate { what: named(&part.id) });
        self.command_button(ui, "Show all parts", Command::ShowAll);
        let see_through = Command::Transparent { what: named(&part.id), on: !part.transparent };
        self.command_button(
            ui,
            if part.transparent { "Make opaque" } else { "Make transparent" },
            see_through,
        );
        if self.is_clicked("Export this part", ui.button("Export this part…")) {
            self.ask_to_export(part);
            ui.close();
        }
    }

    fn feature(&mut self, ui: &mut Ui, row: Response, all: &[Feature], place: usize) {
        let (feature, rect) = (&all[place], row.rect);
        let color = match feature {
            Feature { failed: true, .. } => theme::color(Style::Problem),
            Feature { suppressed: false, rolled_back: false, .. } => theme::TEXT,
            _ => theme::WEAK_TEXT,
        };
        if feature.rolled_back
            && place.checked_sub(1).is_some_and(|before| !all[before].rolled_back)
        {
            ui.painter().hline(
                rect.x_range(),
                rect.top(),
                Stroke::new(2.0, theme::color(Style::Grabbed)),
            );
        }
        let left = rect.left_center() + vec2(24.0 + 12.0 * feature.depth as f32, 0.0);
        let icon = if feature.cuts && feature.kind == "extrude" { "pocket" } else { feature.kind };
        icons::paint(ui.painter(), icon, Rect::from_center_size(left, vec2(14.0, 14.0)), color);
        let title = if self.shows_ids { &feature.id } else { &feature.title };
        let text =
            if feature.frozen.is_some() { format!("{title} (no history)") } else { title.clone() };
        let painter = ui
            .painter()
            .with_clip_rect(rect.with_max_x(rect.right() - 22.0).intersect(ui.clip_rect()));
        let name = painter.text(
            left + vec2(13.0, 0.0),
            Align2::LEFT_CENTER,
            text,
            FontId::proportional(13.0),
            color,
        );
        if feature.suppressed {
            painter.hline(name.x_range(), name.center().y, Stroke::new(1.0, color));
        }
        if feature.has_sketch && !feature.rolled_back {
            let pencil = icon_button(ui, &row, 0, "sketch").on_hover_text("Edit its sketch");
            if self.is_clicked(&format!("Sketch of {}", feature.title), pencil) {
                self.run(Command::EditSketch { what: named(&feature.id) });
            }
        }
        row.context_menu(|ui| self.feature_buttons(ui, all, place));
        let row = if let Some(why) = &feature.frozen {
            row.on_hover_text(theme::prose(why))
        } else {
            row
        };
        if self.is_clicked(&format!("Feature {}", feature.title), row) {
            self.act(Action::SelectStep(feature.id.clone()));
        }
    }

    /// What can be done with a feature as a whole.
    pub(super) fn feature_buttons(&mut self, ui: &mut Ui, all: &[Feature], place: usize) {
        let (feature, own) = (&all[place], named(&all[place].id));
        let is_level = |other: &&Feature| other.depth == feature.depth;
        let second_before = all[..place].iter().rev().filter(is_level).nth(1);
        for (text, after) in [
            ("Earlier", second_before),
            ("Later", all[place + 1..].iter().find(is_level).filter(|_| place > 0)),
        ] {
            if let Some(after) = after {
                self.command_button(
                    ui,
                    text,
                    Command::Reorder { what: own.clone(), after: named(&after.id) },
                );
            }
        }
        if place + 1 < all.len() || feature.rolled_back {
            self.command_button(ui, "Roll to here", Command::RollBack { to: own.clone() });
        }
        let toggle = Command::Suppress { what: own.clone(), on: !feature.suppressed };
        self.command_button(ui, if feature.suppressed { "Restore" } else { "Suppress" }, toggle);
        self.command_button(ui, "Delete step", Command::Delete { what: vec![own] });
    }
}

fn backdrop(ui: &Ui, row: &Response, is_open: bool, is_lit: bool) {
    let (painter, light) = (ui.painter(), theme::color(Style::Hover));
    if is_open || row.hovered() {
        painter.rect_filled(row.rect, 3, theme::BUTTON);
    }
    if is_lit {
        painter.rect_filled(row.rect, 3, light.gamma_multiply(0.13));
        painter.rect_filled(row.rect.with_max_x(row.rect.left() + 3.0), 1, light);
    }
}

/// A square at the right end of a row, counted from the right.
fn slot(row: Rect, place: u8) -> Rect {
    Rect::from_center_size(
        row.right_center() - vec2(ROW * (f32::from(place) + 0.7), 0.0),
        vec2(ROW, ROW),
    )
}

fn icon_button(ui: &Ui, row: &Response, place: u8, icon: &str) -> Response {
    let button = ui.interact(slot(row.rect, place), row.id.with(place), Sense::CLICK);
    let color = if button.hovered() { theme::TEXT } else { theme::WEAK_TEXT };
    icons::paint(ui.painter(), icon, button.rect.shrink(4.0), color);
    button
}
