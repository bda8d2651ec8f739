//! What is written over the view of the model: labels, messages, progress and the compass.

use egui::{Align2, Area, Color32, CursorIcon, FontId, Frame, Id, Margin, Painter, Pos2};
use egui::{RichText, Shape, Stroke, Ui, vec2};
use nalgebra::{Point3, Vector3};
use tugcad_editor::scene::{LabelKind, Style, View};
use tugcad_editor::{Scene, Tool};

use super::Workspace;
use super::keyboard::VIEWS;
use crate::draw::labels;
use crate::theme;

impl Workspace {
    pub(super) fn lay_overlay(&mut self, ui: &Ui, scene: &Scene) {
        let painter = ui.painter().with_clip_rect(self.view);
        if !self.mirroring {
            let (eye, view) = (self.eye(scene), self.view);
            let project = |point: &Point3<f64>| {
                eye.project(point).map(|[x, y]| view.min + view.size() * vec2(x as f32, y as f32))
            };
            self.compass(&painter);
            let placed = labels::lay_out(&painter, &scene.labels, view, 0.0, project);
            placed.iter().for_each(|label| label.paint(&painter, label.rect.min));
            let centred = placed.iter().filter(|it| it.label.kind != LabelKind::Note);
            self.labels = centred.map(|it| (it.label.text.clone(), it.rect, it.spot)).collect();
            if let Some(tip) = self.drawn_cursor.as_ref().and_then(project) {
                cursor(&painter, tip);
            }
            self.choose_cursor(scene);
        }
        if self.panels.shown {
            self.notices(scene);
            if !self.mirroring {
                self.view_buttons();
                self.cards(scene);
            }
        }
    }

    fn choose_cursor(&self, scene: &Scene) {
        let grabs = matches!(scene.status.tool, Tool::Drag | Tool::Move);
        self.context.set_cursor_icon(match scene.pointed {
            _ if self.mouse.moves_camera() => CursorIcon::AllScroll,
            _ if scene.status.dragging => CursorIcon::Grabbing,
            _ if !self.is_over_view() => return,
            _ if !grabs => CursorIcon::Crosshair,
            Some(_) => CursorIcon::Grab,
            None => return,
        });
    }

    /// The model's axes as the camera sees them, and the size of the grid's squares.
    fn compass(&self, painter: &Painter) {
        let center = self.view.left_bottom() + vec2(46.0, -42.0);
        let to_eye = self.animator.camera.rotation().inverse();
        let mut axes =
            [0, 1, 2].map(|axis| (axis, (to_eye * Vector3::ith(axis, 1.0)).cast::<f32>()));
        axes.sort_by(|(_, a), (_, b)| a.z.total_cmp(&b.z));
        for (axis, seen) in axes {
            let (tip, color) = (center + 26.0 * vec2(seen.x, -seen.y), theme::AXES[axis]);
            painter.line_segment([center, tip], Stroke::new(2.0, color));
            painter.circle_filled(tip, 7.5, color);
            painter.text(
                tip,
                Align2::CENTER_CENTER,
                ["X", "Y", "Z"][axis],
                theme::bold(10.0),
                theme::WELL,
            );
        }
        if self.renderer.shows_grid {
            let text = format!("grid {} mm", self.animator.camera.grid().step() as f32);
            let corner = self.view.right_bottom() - vec2(12.0, 10.0);
            painter.text(
                corner,
                Align2::RIGHT_BOTTOM,
                text,
                FontId::proportional(12.0),
                theme::WEAK_TEXT,
            );
        }
    }

    fn view_buttons(&mut self) {
        let corner = self.view.right_top() + vec2(-8.0, 8.0);
        let area = Area::new(Id::unique("views")).pivot(Align2::RIGHT_TOP).fixed_pos(corner);
        area.fade_in(false).show(&self.context, |ui| {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 3.0;
                let views =
                    VIEWS[..4].iter().map(|(view, name, key, _)| (*view, *name, key.name()));
                for (view, name, key) in [(View::Fit, "Fit", "F")].into_iter().chain(views) {
                    if ui.button(name).on_hover_text(format!("{name} view ({key})")).clicked() {
                        self.animator.wanted_view = Some(view);
                    }
                }
            });
        });
    }

    /// The bars at the top of the view, and the welcome of an empty editor.
    fn cards(&mut self, scene: &Scene) {
        let (context, width) = (self.context.clone(), self.view.width() - 270.0);
        let area = |name, at| Area::new(Id::unique(name)).fixed_pos(at).fade_in(false);
        area("bars", self.view.min + vec2(8.0, 8.0)).show(&context, |ui| {
            ui.set_max_width(width.max(200.0));
            self.panels.bars(ui, scene);
        });
        let status = &scene.status;
        if scene.panels.history.is_empty()
            && status.progress.is_none()
            && status.tool == Tool::Drag
            && status.asking.is_none()
        {
            let place = self.view.center_top() + vec2(0.0, 0.15 * self.view.height());
            area("welcome", place)
                .pivot(Align2::CENTER_TOP)
                .show(&context, |ui| self.panels.welcome(ui, status));
        }
    }

    /// Cards at the foot of the view. They let the mouse through, so they never spoil a drag.
    fn notices(&self, scene: &Scene) {
        let status = &scene.status;
        let foot = self.view.center_bottom() - vec2(0.0, 32.0);
        let heard = status.heard.as_ref().map(|heard| format!("“{heard}”"));
        let heard = if self.talking { Some("Listening…".to_owned()) } else { heard };
        let entry = status.entry.as_ref().map(|entry| RichText::new(format!("= {entry}")));
        let lines = [
            heard.map(|text| RichText::new(text).color(theme::color(Style::Freedom))),
            (status.message.as_ref()).map(|(severity, text)| {
                RichText::new(theme::prose(text)).color(theme::message_color(*severity))
            }),
            entry.map(|text| text.font(theme::bold(20.0)).color(theme::color(Style::Grabbed))),
        ];
        if lines.iter().all(Option::is_none) && status.progress.is_none() {
            return;
        }
        let area = Area::new(Id::unique("notices")).pivot(Align2::CENTER_BOTTOM).fixed_pos(foot);
        area.interactable(false).fade_in(false).show(&self.context, |ui| {
            ui.set_max_width((self.view.width() - 200.0).clamp(120.0, 560.0));
            let card = Frame::new().fill(theme::WELL.gamma_multiply(0.92)).corner_radius(7);
            card.inner_margin(Margin::symmetric(14, 8)).show(ui, |ui| {
                if let Some(progress) = &status.progress {
                    ui.horizontal(|ui| {
                        ui.spinner();
                        let text = format!("{} ({:.0} s)", progress.text, progress.seconds);
                        ui.add(egui::Label::new(text).wrap());
                    });
                    if let Some(fraction) = progress.fraction {
                        ui.add(
                            egui::ProgressBar::new(fraction)
                                .desired_width(240.0)
                                .desired_height(6.0),
                        );
                    }
                }
                for line in lines.into_iter().flatten() {
                    ui.label(line);
                }
            });
        });
    }
}

fn cursor(painter: &Painter, tip: Pos2) {
    let outline = [(0., 0.), (12., 12.), (7., 12.4), (9.6, 18.), (7., 19.), (4.4, 13.4), (0., 17.)];
    let corners = outline.map(|corner| tip + corner.into());
    // egui fills only convex shapes: here the two barbs and the stem.
    for piece in [&[0, 1, 2][..], &[0, 2, 3, 4, 5], &[0, 5, 6]] {
        let points = piece.iter().map(|corner| corners[*corner]).collect();
        painter.add(Shape::convex_polygon(
            points,
            Color32::WHITE,
            Stroke::new(0.7, Color32::WHITE),
        ));
    }
    painter.add(Shape::closed_line(corners.into(), Stroke::new(1.2, Color32::BLACK)));
}
