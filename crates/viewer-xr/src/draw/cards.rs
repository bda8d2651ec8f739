//! Text in a headset. The palette, the status board and the labels are painted side by side on one
//! sheet, and hung in the room as flat cards, so both eyes see them at their true depth.

use egui::text::LayoutJob;
use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, TextFormat, Vec2, pos2, vec2};
use nalgebra::{Isometry3, Matrix4, Point3, Translation3, UnitQuaternion, Vector2, Vector3};
use tugcad_editor::Scene;
use tugcad_editor::scene::{Palette, Style};

use super::{Eye, labels};
use crate::gl::Uniform::Matrix;
use crate::gl::{Buffers, Canvas, Geometry, Gl, Layer, Primitive, Program, ShapePainter, Vertex};
use crate::{Error, theme};

/// The sheet's size in logical pixels, and its texels to each.
const SHEET: Vec2 = vec2(1024.0, 768.0);
const SHARPNESS: f32 = 2.0;
const PALETTE_AREA: Rect = Rect { min: pos2(4.0, 4.0), max: pos2(1020.0, 404.0) };
const BOARD_AREA: Rect = Rect { min: pos2(4.0, 412.0), max: pos2(564.0, 764.0) };
const LABEL_AREA: Rect = Rect { min: pos2(572.0, 412.0), max: pos2(1020.0, 764.0) };
/// Where the status board hangs, from the eyes when they look straight at it.
const BOARD_PLACE: Translation3<f64> = Translation3::new(0.0, 0.06, -1.1);

pub struct Cards {
    gl: Gl,
    program: Program,
    sheet: Canvas,
    context: egui::Context,
    painter: ShapePainter,
    /// What the sheet shows, so that it is painted only when that changes.
    painted: Vec<egui::epaint::ClippedShape>,
    boards: Buffers,
    labels: Buffers,
    /// Where the status board's reader stands and faces. It trails the head.
    reader: Option<Isometry3<f64>>,
}

impl Cards {
    pub fn new(gl: &Gl) -> Result<Self, Error> {
        let context = theme::context();
        context.set_pixels_per_point(SHARPNESS);
        Ok(Self {
            gl: gl.clone(),
            program: Program::new(gl, include_str!("shaders/cards.glsl"))?,
            sheet: Canvas::for_sampling(
                gl,
                [SHEET.x, SHEET.y].map(|side| (side * SHARPNESS) as u32),
            )?,
            context,
            painter: ShapePainter::new(gl)?,
            painted: Vec::new(),
            boards: Buffers::new(gl, Primitive::Triangles)?,
            labels: Buffers::new(gl, Primitive::Triangles)?,
            reader: None,
        })
    }

    pub fn prepare(&mut self, scene: &Scene, head: &Isometry3<f64>) {
        let board_pose = self.follow(head) * BOARD_PLACE;
        let (mut boards, mut labels) = <(Geometry, Geometry)>::default();
        let whole = Rect::from_min_size(Pos2::ZERO, SHEET);
        let input = egui::RawInput { screen_rect: Some(whole), ..Default::default() };
        let mut output = self.context.run_ui(input, |ui| {
            (boards, labels) = <_>::default();
            let painter = Painter::new(ui.ctx().clone(), ui.layer_id(), whole);
            status_board(&painter.with_clip_rect(BOARD_AREA), scene, &board_pose, &mut boards);
            palette(&painter, &scene.palette, &mut boards);
            hang_labels(&painter, scene, head, &mut labels);
        });
        if output.shapes != self.painted || !output.textures_delta.is_empty() {
            self.painted.clone_from(&output.shapes);
            self.sheet.clear();
            self.painter.paint(self.sheet.size, &self.context, &mut output);
            self.sheet.make_mipmaps();
        }
        self.boards.fill(&boards);
        self.labels.fill(&labels);
    }

    /// The board stays still while the head looks about, and drifts after it once it has turned or
    /// walked away.
    fn follow(&mut self, head: &Isometry3<f64>) -> Isometry3<f64> {
        let back = head * Vector3::z();
        let upright = UnitQuaternion::from_axis_angle(&Vector3::y_axis(), back.x.atan2(back.z));
        let wanted = Isometry3::from_parts(head.translation, upright);
        let reader = self.reader.get_or_insert(wanted);
        let apart = reader.inv_mul(&wanted);
        let excess = (apart.rotation.angle() - 0.5).max(apart.translation.vector.norm() - 0.25);
        if excess > 0.0 {
            *reader =
                reader.try_lerp_slerp(&wanted, (0.1 * excess).min(1.0), 1e-9).unwrap_or(wanted);
        }
        *reader
    }

    pub fn draw_boards(&self, eye: &Eye, room_to_eye: Matrix4<f64>) {
        self.draw(&self.boards, Layer::Visible, eye, room_to_eye);
    }

    pub fn draw_labels(&self, eye: &Eye, room_to_eye: Matrix4<f64>) {
        self.draw(&self.labels, Layer::Always, eye, room_to_eye);
    }

    fn draw(&self, cards: &Buffers, layer: Layer, eye: &Eye, room_to_eye: Matrix4<f64>) {
        self.gl.layer(layer);
        self.sheet.sample();
        self.program
            .apply([("u_to_eye", Matrix(room_to_eye)), ("u_projection", Matrix(eye.projection))]);
        cards.draw();
    }
}

/// Adds the card that shows `area` of the sheet, centred on `pose`, at `pixel` metres to a pixel.
fn hang(cards: &mut Geometry, area: Rect, pose: &Isometry3<f64>, pixel: f64) {
    let area = area.expand(1.0);
    let first = cards.vertices.len() as u32;
    let corners = [area.left_bottom(), area.right_bottom(), area.right_top(), area.left_top()];
    cards.vertices.extend(corners.map(|corner| Vertex {
        position: (pose * Point3::from(upward(corner - area.center()) * pixel)).cast().into(),
        detail: [corner.x / SHEET.x, 1.0 - corner.y / SHEET.y, 0.0],
        color: [255; 4],
    }));
    cards.indices.extend([0, 1, 2, 0, 2, 3].map(|corner| first + corner));
}

/// An offset on the sheet, whose y runs down, as one on a card.
fn upward(offset: Vec2) -> Vector3<f64> {
    Vector3::new(offset.x, -offset.y, 0.0).cast()
}

fn palette(painter: &Painter, palette: &Palette, cards: &mut Geometry) {
    let Some(pose) = &palette.pose else { return };
    let pixel = palette.size.component_div(&upward(PALETTE_AREA.size()).xy()).amax();
    let rect = |center: Vector2<f64>, size: Vector2<f64>| {
        let (center, size) = ((center / pixel).cast::<f32>(), (size / pixel).cast::<f32>());
        Rect::from_center_size(
            PALETTE_AREA.center() + vec2(center.x, -center.y),
            vec2(size.x, size.y),
        )
    };
    let card = rect(Vector2::zeros(), palette.size);
    painter.rect_filled(card, 12, theme::PANEL);
    for button in &palette.buttons {
        let rect = rect(button.center, button.size);
        let fill = if button.active { theme::ACCENT } else { theme::BUTTON };
        let rim = if button.hovered { theme::color(Style::Hover) } else { Color32::TRANSPARENT };
        painter.rect(rect, 6, fill, (3.0, rim), egui::StrokeKind::Inside);
        let letters = button.label.len().max(8) as f32;
        let font = theme::bold((0.5 * rect.height()).min(1.6 * rect.width() / letters).floor());
        painter.text(rect.center(), Align2::CENTER_CENTER, &button.label, font, theme::TEXT);
    }
    hang(cards, card, pose, pixel);
}

fn status_board(painter: &Painter, scene: &Scene, pose: &Isometry3<f64>, cards: &mut Geometry) {
    let status = &scene.status;
    let pointed_at = scene.palette.buttons.iter().find(|button| button.hovered);
    let hint = pointed_at.map_or(status.hint.as_str(), |button| &button.help);
    let problems = scene.panels.problems.iter().take(2);
    let problems = problems.map(|problem| problem.message.clone());
    let lines = [
        status.entry.as_ref().map(|entry| (format!("= {entry}"), theme::color(Style::Grabbed))),
        status.progress.as_ref().map(|progress| (progress.text.clone(), theme::TEXT)),
        status.heard.as_ref().map(|heard| (format!("“{heard}”"), theme::color(Style::Freedom))),
        status.message.clone().map(|(severity, text)| (text, theme::message_color(severity))),
        status.recovery.clone().map(|offer| (offer + " Answer in the window.", theme::TEXT)),
        (!hint.is_empty()).then(|| (hint.to_owned(), theme::WEAK_TEXT)),
    ];
    let problems = problems.map(|text| (text, theme::color(Style::Problem)));
    let padding = vec2(14.0, 9.0);
    let mut job = LayoutJob::default();
    job.wrap.max_width = BOARD_AREA.width() - 2.0 * padding.x;
    job.wrap.max_rows = 12;
    for (text, color) in lines.into_iter().flatten().chain(problems) {
        let text = if job.is_empty() { text } else { format!("\n{text}") };
        job.append(
            &theme::prose(&text),
            0.0,
            TextFormat::simple(FontId::proportional(17.0), color),
        );
    }
    if !job.is_empty() {
        let text = painter.layout_job(job);
        let card = Rect::from_min_size(BOARD_AREA.min, text.size() + 2.0 * padding);
        painter.rect_filled(card, 10, theme::PANEL.gamma_multiply(0.94));
        painter.galley(card.min + padding, text, theme::TEXT);
        // It grows upward, away from the model.
        let pixel = Eye::HEADSET_PIXEL * BOARD_PLACE.vector.norm();
        let raised = Translation3::new(0.0, 0.5 * f64::from(card.height()) * pixel, 0.0);
        hang(cards, card, &(pose * raised), pixel);
    }
}

/// Labels are laid out as the head sees them, and each then hangs at its own spot's distance.
fn hang_labels(painter: &Painter, scene: &Scene, head: &Isometry3<f64>, cards: &mut Geometry) {
    let (ahead, up) = (head * -Vector3::z(), head * Vector3::y());
    // Text stays level when the head rolls, unless it looks straight up or down.
    let up = if ahead.y.abs() < 0.95 { Vector3::y() } else { up };
    let level = Isometry3::from_parts(head.translation, UnitQuaternion::face_towards(&-ahead, &up));
    let seen = |at: &Point3<f64>| level.inverse_transform_point(&(scene.model_to_room * at));
    let view = Rect::from_center_size(Pos2::ZERO, Vec2::splat(4000.0));
    let placed = labels::lay_out(painter, &scene.labels, view, |at| {
        let at = seen(at);
        let pixel = -at.z * Eye::HEADSET_PIXEL;
        (pixel > 0.0).then(|| pos2((at.x / pixel) as f32, (-at.y / pixel) as f32))
    });
    let mut corner = LABEL_AREA.min;
    for label in placed {
        let area = Rect::from_min_size(corner, label.rect.size());
        if LABEL_AREA.contains_rect(area) {
            label.paint(painter, corner);
            let spot = seen(&label.label.at);
            let pixel = -spot.z * Eye::HEADSET_PIXEL;
            let center = spot + upward(label.rect.center() - label.spot) * pixel;
            hang(cards, area, &(level * Translation3::from(center)), pixel);
            corner.y = area.bottom() + 6.0;
        }
    }
}
