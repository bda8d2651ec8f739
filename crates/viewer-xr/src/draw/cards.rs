//! Text in a headset. Buttons, the status plate and the labels are painted side by side on one
//! sheet, and hung in the room as flat cards, so both eyes see them at their true depth.

use egui::{Painter, Pos2, Rect, Vec2, pos2, vec2};
use nalgebra::{Isometry3, Matrix4, Point3, Translation3, UnitQuaternion, Vector3};
use tugcad_editor::Scene;
use tugcad_editor::scene::Board;

use super::{Eye, card_faces, controller, labels};
use crate::gl::Uniform::Matrix;
use crate::gl::{Buffers, Canvas, Geometry, Gl, Layer, Primitive, Program, ShapePainter, Vertex};
use crate::{Error, theme};

/// The sheet's size in logical pixels, and its texels to each.
const SHEET: Vec2 = vec2(1280.0, 1280.0);
const SHARPNESS: f32 = 1.5;
/// Where the status plate hangs, from the eyes when they look straight at it.
const STATUS_PLACE: Translation3<f64> = Translation3::new(0.0, 0.03, -0.7);
/// A controller shows its captions while the eyes are within this many radians of it.
const LOOKED_AT: f64 = 0.2;

pub struct Cards {
    gl: Gl,
    program: Program,
    sheet: Canvas,
    context: egui::Context,
    painter: ShapePainter,
    /// What the sheet shows, so that it is painted only when that changes.
    painted: Vec<egui::epaint::ClippedShape>,
    cards: Buffers,
    /// The board of panels, whose picture is painted elsewhere.
    board: Buffers,
    labels: Buffers,
    /// Where the status plate's reader stands and faces. It trails the head.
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
            board: Buffers::new(gl, Primitive::Triangles)?,
            cards: Buffers::new(gl, Primitive::Triangles)?,
            labels: Buffers::new(gl, Primitive::Triangles)?,
            reader: None,
        })
    }

    pub fn prepare(&mut self, scene: &Scene, head: &Isometry3<f64>) {
        // It must not drift over the board that is being read.
        let to_board =
            scene.room.board.as_ref().map(|it| head.inv_mul(&it.pose).translation.vector);
        let reads_board = to_board.is_some_and(|way| way.angle(&-Vector3::z()) < 0.7);
        let reader = self.reader.filter(|_| reads_board).unwrap_or_else(|| self.follow(head));
        let status_pose = reader * STATUS_PLACE;
        let (mut cards, mut labels) = <(Geometry, Geometry)>::default();
        let whole = Rect::from_min_size(Pos2::ZERO, SHEET);
        let input = egui::RawInput { screen_rect: Some(whole), ..Default::default() };
        let mut output = self.context.run_ui(input, |ui| {
            (cards, labels) = <_>::default();
            let painter = Painter::new(ui.ctx().clone(), ui.layer_id(), whole);
            let (mut packer, mut hung) = (Packer::default(), Vec::new());
            for card in &scene.room.cards {
                let size = card_faces::size_of(card);
                let Some(area) = packer.place(size).map(|at| Rect::from_min_size(at, size)) else {
                    continue;
                };
                card_faces::buttons(&painter, card, area);
                hung.push((area, card.pose, card_faces::CARD_PIXEL));
            }
            let lines = card_faces::status_lines(scene);
            if let Some(area) = card_faces::plate(&painter, lines, 460.0, |size| packer.place(size))
            {
                // It grows upward, away from the model.
                let pixel = Eye::HEADSET_PIXEL * STATUS_PLACE.vector.norm();
                let raised = Translation3::new(0.0, 0.5 * f64::from(area.height()) * pixel, 0.0);
                hung.push((area, status_pose * raised, pixel));
            }
            // They leave no depth, so the farthest is drawn first.
            let distance = |pose: &Isometry3<f64>| head.inv_mul(pose).translation.vector.norm();
            hung.sort_by(|a, b| distance(&b.1).total_cmp(&distance(&a.1)));
            hung.iter().for_each(|(area, pose, pixel)| hang(&mut cards, *area, pose, *pixel));
            hang_captions(&painter, &mut packer, scene, head, &mut labels);
            hang_labels(&painter, &mut packer, scene, head, &mut labels);
        });
        if output.shapes != self.painted || !output.textures_delta.is_empty() {
            self.painted.clone_from(&output.shapes);
            self.sheet.clear();
            self.painter.paint(self.sheet.size, &self.context, &mut output);
            self.sheet.make_mipmaps();
        }
        let mut board = Geometry::default();
        if let Some(shown) = &scene.room.board {
            add_quad(
                &mut board,
                &shown.pose,
                Board::SIZE.push(0.0),
                Rect::from_min_size(Pos2::ZERO, Vec2::splat(1.0)),
            );
        }
        self.board.fill(&board);
        self.cards.fill(&cards);
        self.labels.fill(&labels);
    }

    /// The plate stays still while the head looks about, and drifts after it once it has turned or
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

    pub fn draw_board(&self, picture: &Canvas, eye: &Eye, room_to_eye: Matrix4<f64>) {
        picture.sample();
        self.draw(&self.board, Layer::Solid, eye, room_to_eye);
    }

    pub fn draw_cards(&self, eye: &Eye, room_to_eye: Matrix4<f64>) {
        self.sheet.sample();
        self.draw(&self.cards, Layer::Visible, eye, room_to_eye);
    }

    pub fn draw_labels(&self, eye: &Eye, room_to_eye: Matrix4<f64>) {
        self.sheet.sample();
        self.draw(&self.labels, Layer::Always, eye, room_to_eye);
    }

    fn draw(&self, cards: &Buffers, layer: Layer, eye: &Eye, room_to_eye: Matrix4<f64>) {
        self.gl.layer(layer);
        self.program
            .apply([("u_to_eye", Matrix(room_to_eye)), ("u_projection", Matrix(eye.projection))]);
        cards.draw();
    }
}

/// Hands out room on the sheet, row by row.
#[derive(Default)]
struct Packer {
    next: Pos2,
    bottom: f32,
}

impl Packer {
    /// The corner of a free area; none if the sheet is full.
    fn place(&mut self, size: Vec2) -> Option<Pos2> {
        // Wide enough that the smallest mipmap does not blend two areas.
        const GAP: f32 = 6.0;
        if self.next.x + size.x + 2.0 * GAP > SHEET.x {
            self.next = pos2(0.0, self.bottom);
        }
        let corner = self.next + Vec2::splat(GAP);
        self.next.x = (corner.x + size.x).ceil();
        self.bottom = self.bottom.max((corner.y + size.y).ceil());
        (corner.y + size.y < SHEET.y).then_some(corner)
    }
}

/// Adds the card that shows `area` of the sheet, centred on `pose`, at `pixel` metres to a pixel.
fn hang(cards: &mut Geometry, area: Rect, pose: &Isometry3<f64>, pixel: f64) {
    let area = area.expand(1.0);
    let shares = Rect {
        min: (area.min.to_vec2() / SHEET).to_pos2(),
        max: (area.max.to_vec2() / SHEET).to_pos2(),
    };
    add_quad(cards, pose, upward(area.size()).abs() * pixel, shares);
}

/// `shares` is the part of a texture that it shows, from the top left.
fn add_quad(cards: &mut Geometry, pose: &Isometry3<f64>, size: Vector3<f64>, shares: Rect) {
    let first = cards.vertices.len() as u32;
    cards.vertices.extend([[0.0, 1.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0]].map(|[x, y]| {
        let (offset, texel) = (upward(vec2(x - 0.5, y - 0.5)), shares.lerp_inside(vec2(x, y)));
        Vertex {
            position: (pose * Point3::from(offset.component_mul(&size))).cast().into(),
            detail: [texel.x, 1.0 - texel.y, 0.0],
            color: [255; 4],
        }
    }));
    cards.indices.extend([0, 1, 2, 0, 2, 3].map(|corner| first + corner));
}

/// An offset on the sheet, whose y runs down, as one on a card.
fn upward(offset: Vec2) -> Vector3<f64> {
    Vector3::new(offset.x, -offset.y, 0.0).cast()
}

/// Says what a controller's buttons do, below it, while it is looked at.
fn hang_captions(
    painter: &Painter,
    packer: &mut Packer,
    scene: &Scene,
    head: &Isometry3<f64>,
    cards: &mut Geometry,
) {
    // A controller that aims at something is in the line of sight by chance.
    let is_on_panel = scene.room.cards.iter().any(|card| card.hovered().next().is_some())
        || scene.room.board.as_ref().is_some_and(|board| board.pointer.is_some());
    let is_aiming = is_on_panel || scene.pointed.is_some();
    for wand in scene.wands.iter().filter(|wand| !wand.is_bare && !is_aiming) {
        let seen = head.inverse_transform_point(&(wand.pose * Point3::new(0.0, 0.0, 0.05)));
        let lines = vec![(controller::captions(wand), theme::TEXT)];
        if seen.coords.angle(&-Vector3::z()) < LOOKED_AT
            && let Some(area) = card_faces::plate(painter, lines, 300.0, |size| packer.place(size))
        {
            let pixel = Eye::HEADSET_PIXEL * seen.coords.norm();
            let below = Vector3::y() * -(0.04 + 0.5 * f64::from(area.height()) * pixel);
            hang(cards, area, &(head * Translation3::from(seen + below)), pixel);
        }
    }
}

/// Labels are laid out as the head sees them, and each then hangs at its own spot's distance.
fn hang_labels(
    painter: &Painter,
    packer: &mut Packer,
    scene: &Scene,
    head: &Isometry3<f64>,
    cards: &mut Geometry,
) {
    let (ahead, up) = (head * -Vector3::z(), head * Vector3::y());
    // Text stays level when the head rolls, unless it looks straight up or down.
    let up = if ahead.y.abs() < 0.95 { Vector3::y() } else { up };
    let level = Isometry3::from_parts(head.translation, UnitQuaternion::face_towards(&-ahead, &up));
    let seen = |at: &Point3<f64>| level.inverse_transform_point(&(scene.model_to_room * at));
    let view = Rect::from_center_size(Pos2::ZERO, Vec2::splat(4000.0));
    let placed = labels::lay_out(painter, &scene.labels, view, Eye::DEGREE, |at| {
        let at = seen(at);
        let pixel = -at.z * Eye::HEADSET_PIXEL;
        (pixel > 0.0).then(|| pos2((at.x / pixel) as f32, (-at.y / pixel) as f32))
    });
    for label in placed {
        if let Some(corner) = packer.place(label.rect.size()) {
            let area = Rect::from_min_size(corner, label.rect.size());
            label.paint(painter, corner);
            let spot = seen(&label.label.at);
            let pixel = -spot.z * Eye::HEADSET_PIXEL;
            let center = spot + upward(label.rect.center() - label.spot) * pixel;
            hang(cards, area, &(level * Translation3::from(center)), pixel);
        }
    }
}
