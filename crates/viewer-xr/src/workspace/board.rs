//! The window's own panels on a board in the room, worked by a ray or a fingertip.

use std::time::Instant;

use egui::{Align2, Event, Frame, Modifiers, Panel, PointerButton, Pos2, Rect, Vec2, vec2};
use nalgebra::Vector2;
use serde_json::{Value, json};
use tugcad_editor::scene::{Board, BoardInput};
use tugcad_editor::{Key, Scene};

use super::panels::Panels;
use crate::gl::{Canvas, Gl, ShapePainter};
use crate::{Error, theme};

/// Metres to a logical pixel. From where the board is put, its smallest letters are a degree high.
const PIXEL: f64 = 0.001_125;
const TEXELS_PER_PIXEL: f32 = 2.0;
/// A hand in the air wanders this many pixels in a click, and must not turn it into a drag.
const CLICK_SLOP: f32 = 24.0;

pub struct BoardView {
    context: egui::Context,
    painter: ShapePainter,
    pub picture: Canvas,
    /// What the picture shows, so that it is painted only when that changes.
    painted: Vec<egui::epaint::ClippedShape>,
    events: Vec<Event>,
    /// Where the press began, while the pointer has stayed near it.
    pressed_at: Option<Pos2>,
    started: Instant,
}

fn size() -> Vec2 {
    vec2(Board::SIZE.x as f32, Board::SIZE.y as f32) / PIXEL as f32
}

fn place(shares: Vector2<f64>) -> Pos2 {
    (vec2(shares.x as f32, shares.y as f32) * size()).to_pos2()
}

impl BoardView {
    pub fn new(gl: &Gl) -> Result<Self, Error> {
        let context = theme::context();
        context.set_pixels_per_point(TEXELS_PER_PIXEL);
        context.all_styles_mut(|style| {
            style.text_styles.values_mut().for_each(|font| font.size = font.size.max(12.0));
        });
        let texels = (size() * TEXELS_PER_PIXEL).round();
        Ok(Self {
            context,
            painter: ShapePainter::new(gl)?,
            picture: Canvas::for_sampling(gl, [texels.x as u32, texels.y as u32])?,
            painted: Vec::new(),
            events: Vec::new(),
            pressed_at: None,
            started: Instant::now(),
        })
    }

    /// Whether a text field waits for letters.
    pub fn is_typing(&self) -> bool {
        self.context.text_edit_focused()
    }

    pub fn take(&mut self, input: BoardInput) {
        let modifiers = Modifiers::NONE;
        match input {
            BoardInput::Press { at, pressed } => {
                let pos = self.steadied(place(at));
                self.pressed_at = pressed.then_some(pos);
                let button = PointerButton::Primary;
                self.events.push(Event::PointerMoved(pos));
                self.events.push(Event::PointerButton { pos, button, pressed, modifiers });
            }
            BoardInput::Scroll(heights) => self.events.push(Event::MouseWheel {
                unit: egui::MouseWheelUnit::Point,
                delta: vec2(0.0, heights as f32 * size().y),
                phase: egui::TouchPhase::Move,
                source: egui::MouseWheelSource::Trackpad,
                modifiers,
            }),
            BoardInput::Key(Key::Character(letter)) => self.events.push(Event::Text(letter.into())),
            BoardInput::Key(key) => {
                let (key, modifiers) = match key {
                    Key::Backspace => (egui::Key::Backspace, modifiers),
                    Key::Enter => (egui::Key::Enter, modifiers),
                    // With all selected, what follows replaces it.
                    Key::Delete => (egui::Key::A, Modifiers::COMMAND),
                    _ => (egui::Key::Escape, modifiers),
                };
                let stroke = |key, pressed, modifiers| Event::Key {
                    key,
                    physical_key: None,
                    pressed,
                    repeat: false,
                    modifiers,
                };
                self.events.extend([true, false].map(|pressed| stroke(key, pressed, modifiers)));
                if key == egui::Key::A {
                    self.take(BoardInput::Key(Key::Backspace));
                }
            }
        }
    }

    fn steadied(&mut self, pointer: Pos2) -> Pos2 {
        self.pressed_at = self.pressed_at.filter(|start| start.distance(pointer) < CLICK_SLOP);
        self.pressed_at.unwrap_or(pointer)
    }

    pub fn paint(
        &mut self,
        panels: &mut Panels,
        scene: &Scene,
        board: &Board,
        switches: [&mut bool; 2],
    ) {
        let mut events = std::mem::take(&mut self.events);
        if events.iter().all(|event| !matches!(event, Event::PointerButton { .. })) {
            let pointer = board.pointer.map(|at| self.steadied(place(at)));
            events.push(pointer.map_or(Event::PointerGone, Event::PointerMoved));
        }
        let whole = Rect::from_min_size(Pos2::ZERO, size());
        let time = Some(self.started.elapsed().as_secs_f64());
        let input = egui::RawInput { screen_rect: Some(whole), events, time, ..Default::default() };
        let [grid, parallel] = switches;
        let mut output = self.context.run_ui(input, |ui| {
            ui.painter().rect_filled(whole, 0, theme::WELL);
            let bar = Panel::top("handle").exact_size(whole.height() * Board::BAR as f32);
            bar.resizable(false).frame(Frame::new().fill(theme::BUTTON)).show(ui, handle);
            panels.lay_out_board(ui, scene, [&mut *grid, &mut *parallel]);
            // It is as dark as the floor behind it.
            ui.painter().rect_stroke(
                whole,
                0,
                (2.0, theme::BUTTON_HOVERED),
                egui::StrokeKind::Inside,
            );
        });
        if output.shapes != self.painted || !output.textures_delta.is_empty() {
            self.painted.clone_from(&output.shapes);
            self.picture.clear();
            self.painter.paint(self.picture.size, &self.context, &mut output);
            self.picture.make_mipmaps();
        }
    }

    /// Each widget and text that it shows, with the place of its middle in the room. The topmost come last.
    pub fn describe(&self, board: &Board, panels: &Panels) -> Value {
        let in_room = |area: Rect| {
            let shares = area.center().to_vec2() / size();
            board.point(Vector2::new(shares.x, shares.y).cast())
        };
        let widgets: serde_json::Map<_, _> = panels
            .widgets
            .iter()
            .map(|(name, area)| (name.clone(), json!(in_room(*area))))
            .collect();
        let texts = self.painted.iter().filter_map(|clipped| {
            let egui::Shape::Text(text) = &clipped.shape else { return None };
            let seen = text.visual_bounding_rect().intersect(clipped.clip_rect);
            seen.is_positive().then(|| json!({"text": text.galley.text(), "at": in_room(seen)}))
        });
        json!({"pose": board.pose, "typing": self.is_typing(), "widgets": widgets, "texts": texts.collect::<Value>()})
    }
}

/// The bar along the top. The editor finds the presses on it.
fn handle(ui: &mut egui::Ui) {
    let (bar, font) = (ui.max_rect(), theme::bold(13.0));
    ui.painter().text(
        bar.center(),
        Align2::CENTER_CENTER,
        "Hold here to move",
        font.clone(),
        theme::WEAK_TEXT,
    );
    let close = bar.right_center() - vec2(bar.width() * Board::CLOSE as f32 / 2.0, 0.0);
    ui.painter().text(close, Align2::CENTER_CENTER, "Hide", font, theme::TEXT);
}
