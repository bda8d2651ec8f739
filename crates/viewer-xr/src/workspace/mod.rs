//! What a window holds: the view of the model, the panels around it, and the mouse and keyboard
//! that work both. It knows egui but no window system, so pictures are drawn by the same code.

mod animator;
mod board;
mod keyboard;
mod mouse;
mod overlay;
mod panels;

use std::time::Duration;

use egui::{Event, FullOutput, PlatformOutput, RawInput, Rect, TexturesDelta};
use nalgebra::{Matrix4, Point3, Vector2, Vector3};
use serde_json::{Value, json};
use tugcad_editor::scene::Fixture;
use tugcad_editor::{Cue, Input, Scene};

pub use panels::{Leaving, file_name};

use crate::draw::{Eye, Renderer, Surroundings};
use crate::driver::Driver;
use crate::gl::{Canvas, Gl, ShapePainter};
use crate::{Error, theme};
use animator::CameraAnimator;
use board::BoardView;
use mouse::Mouse;
use panels::Panels;

pub struct Workspace {
    gl: Gl,
    pub context: egui::Context,
    painter: ShapePainter,
    unpainted_textures: TexturesDelta,
    pub renderer: Renderer,
    pub panels: Panels,
    pub animator: CameraAnimator,
    mouse: Mouse,
    /// Made when a headset first shows the panels.
    board: Option<BoardView>,
    /// Where the model is shown, in logical pixels, and its picture.
    view: Rect,
    picture: Canvas,
    /// How many of the input events that wait for the next paint have been routed.
    routed: usize,
    /// Whether the last paint asked for another at once.
    is_unsettled: bool,
    title: String,
    /// The dimensions and signs in view: each one's text, its box, and where the editor has it.
    labels: Vec<(String, Rect, egui::Pos2)>,
    /// Whether the view shows a headset's eye, which the mouse cannot work in.
    pub mirroring: bool,
    pub talking: bool,
    /// A spot of the model to draw a mouse cursor on, in a picture.
    pub drawn_cursor: Option<Point3<f64>>,
}

impl Workspace {
    pub fn new(gl: &Gl) -> Result<Self, Error> {
        let picture = Canvas::new(gl, [1, 1])?;
        picture.clear();
        Ok(Self {
            gl: gl.clone(),
            context: theme::context(),
            painter: ShapePainter::new(gl)?,
            unpainted_textures: TexturesDelta::default(),
            renderer: Renderer::new(gl)?,
            panels: Panels::default(),
            animator: CameraAnimator::default(),
            mouse: Mouse::default(),
            board: None,
            view: Rect::ZERO,
            picture,
            routed: 0,
            is_unsettled: true,
            title: String::new(),
            labels: Vec::new(),
            mirroring: false,
            talking: false,
            drawn_cursor: None,
        })
    }

    /// Gives the editor and the camera the new events that are theirs, and what the panels asked
    /// for. Keys that were used are taken out of `input`; the panels get the rest at the next paint.
    pub fn route(&mut self, input: &mut RawInput, driver: &mut Driver) {
        if let Some(file) = input.dropped_files.drain(..).next_back() {
            self.panels.leave(Leaving::Open(Some(file.path().to_owned())));
        }
        for event in input.events.split_off(self.routed) {
            if !self.mirroring {
                self.route_mouse(&event, driver);
            }
            if let Event::WindowFocused(focused) = event {
                driver.talk(false);
                if !self.mirroring {
                    driver.send(Input::Focus { focused });
                }
            }
            if !self.route_key(&event, driver) {
                input.events.push(event);
            }
        }
        self.routed = input.events.len();
        if self.animator.advance(driver.now()) && !self.mirroring {
            self.send_pointer(driver);
        }
        for input in self.panels.take_inputs(&driver.scene().status) {
            driver.send(input);
        }
    }

    pub fn handle_cue(&mut self, cue: Cue, scene: &Scene) {
        match cue {
            Cue::View(view) => self.animator.wanted_view = Some(view),
            Cue::Face(normal, bounds) => self.animator.face(normal, bounds),
            Cue::ActualSize => self.animator.actual_size(),
            Cue::Zoom(factor) => self.animator.zoom(factor),
            Cue::Show(Fixture::Grid, shown) => self.renderer.shows_grid = shown,
            Cue::Show(fixture, shown) => self.panels.show(fixture, shown),
            Cue::AskPath(purpose) => self.panels.ask_path(purpose, &scene.status),
            Cue::Board(input) => self.board.iter_mut().for_each(|board| board.take(input)),
            Cue::Quit => self.panels.leave(Leaving::Quit),
            _ => {}
        }
    }

    /// The millimetres of the model that a pixel covers: in a headset, at arm's length.
    pub fn pixel_size(&self, scene: &Scene) -> f64 {
        const REACH: f64 = 0.4;
        match self.mirroring {
            true => Eye::HEADSET_PIXEL * REACH / scene.model_to_room.scaling(),
            false => self.animator.camera.pixel() / f64::from(self.context.pixels_per_point()),
        }
    }

    /// Returns whether `title` is new.
    pub fn retitle(&mut self, title: &str) -> bool {
        std::mem::replace(&mut self.title, title.to_owned()) != title
    }

    /// Readies a headset's frame, for both eyes.
    pub fn prepare_room(&mut self, scene: &Scene, around: &Surroundings) -> Result<(), Error> {
        if let Some(shown) = &scene.room.board {
            let board = self.board.take().map_or_else(|| BoardView::new(&self.gl), Ok)?;
            let switches = [&mut self.renderer.shows_grid, &mut self.animator.camera.parallel];
            self.board.insert(board).paint(&mut self.panels, scene, shown, switches);
        }
        self.renderer.prepare_room(scene, around)
    }

    pub fn draw_eye(&mut self, scene: &Scene, eye: &Eye, target: &Canvas) -> Result<(), Error> {
        self.renderer.draw(scene, eye, target, self.board.as_ref().map(|board| &board.picture))
    }

    /// Whether a text field of the board in the room waits for letters.
    pub fn is_typing_on_board(&self) -> bool {
        self.board.as_ref().is_some_and(BoardView::is_typing)
    }

    /// The board's part of the report.
    pub fn describe_board(&self, scene: &Scene) -> Value {
        json!(
            self.board
                .as_ref()
                .zip(scene.room.board.as_ref())
                .map(|(it, shown)| it.describe(shown, &self.panels))
        )
    }

    /// What a headset copies an eye's picture to.
    pub fn mirror(&self) -> &Canvas {
        &self.picture
    }

    fn eye(&self, scene: &Scene) -> Eye {
        self.animator.camera.eye(scene.bounds, self.context.pixels_per_point())
    }

    fn lay_out(&mut self, input: RawInput, scene: &Scene) -> FullOutput {
        self.routed = 0;
        let mut output = self.context.clone().run_ui(input, |ui| {
            let switches = [&mut self.renderer.shows_grid, &mut self.animator.camera.parallel];
            // The panels are in one place at a time.
            if !self.mirroring || scene.room.board.is_none() {
                self.panels.lay_out(ui, scene, switches);
            }
            self.view = ui.available_rect_before_wrap();
            let size = self.view.size().max(egui::Vec2::splat(1.0));
            self.animator.camera.size = Vector2::new(size.x, size.y).cast();
            self.lay_overlay(ui, scene);
            self.animator.wanted_view =
                self.panels.wanted_view.take().or(self.animator.wanted_view);
            self.animator.start_transition(scene.bounds);
        });
        self.unpainted_textures.append(std::mem::take(&mut output.textures_delta));
        output
    }

    /// Finds the size of the view, and paints nothing.
    pub fn lay_out_only(&mut self, input: RawInput, scene: &Scene) {
        self.lay_out(input, scene);
    }

    /// Paints everything on `target`. Returns egui's wishes, and how soon to paint again.
    pub fn paint(
        &mut self,
        input: RawInput,
        scene: &Scene,
        target: &Canvas,
    ) -> Result<(PlatformOutput, Duration), Error> {
        let mut output = self.lay_out(input, scene);
        let view = self.view * output.pixels_per_point;
        let [left, top, right, bottom] =
            [view.min.x, view.min.y, view.max.x, view.max.y].map(|edge| edge.round() as u32);
        let size = [right.saturating_sub(left).max(1), bottom.saturating_sub(top).max(1)];
        if size != self.picture.size {
            self.picture = Canvas::new(&self.gl, size)?;
            self.picture.clear();
        }
        if !self.mirroring {
            self.renderer.prepare(scene, self.animator.camera.grid())?;
            self.renderer.draw(scene, &self.eye(scene), &self.picture, None)?;
        }
        target.clear();
        self.picture.copy_to(target, [left, target.size[1].saturating_sub(bottom)], size);
        target.bind();
        output.textures_delta.append(std::mem::take(&mut self.unpainted_textures));
        self.painter.paint(target.size, &self.context, &mut output);

        let again_in = match output.viewport_output.get(&egui::ViewportId::ROOT) {
            _ if self.animator.is_moving() || self.panels.has_inputs() => Duration::ZERO,
            viewport => viewport.map_or(Duration::MAX, |viewport| viewport.repaint_delay),
        };
        self.is_unsettled = again_in.is_zero();
        Ok((output.platform_output, again_in))
    }

    /// The window's part of the report, in the window's own pixels.
    pub fn describe(&self, scene: &Scene) -> Value {
        let (eye, scale) = (self.eye(scene), self.context.pixels_per_point());
        let view = self.view * scale;
        let center = Vector3::new(view.center().x, view.center().y, 0.0).cast::<f64>();
        let half = Vector3::new(view.width() / 2.0, -view.height() / 2.0, 1.0).cast();
        let to_pixels = Matrix4::new_nonuniform_scaling(&half).append_translation(&center);
        let places = |boxes: &mut dyn Iterator<Item = (&String, &Rect)>| {
            let middle = |rect: &Rect| json!([rect.center().x * scale, rect.center().y * scale]);
            Value::Object(boxes.map(|(name, rect)| (name.clone(), middle(rect))).collect())
        };
        json!({
            "scale": scale,
            "view": [view.min.x, view.min.y, view.max.x, view.max.y],
            "model_to_pixels": to_pixels * eye.projection * eye.model_to_eye.to_homogeneous(),
            "gliding": self.animator.is_moving(),
            "mouse": self.mouse.place.map(|place| [place.x * scale, place.y * scale]),
            "unsettled": self.routed > 0 || self.is_unsettled,
            "mouse_down": self.mouse.is_down(),
            "typing": self.context.text_edit_focused(),
            "dialog": self.panels.dialog_title(),
            "widgets": places(&mut self.panels.widgets.iter().map(|(name, rect)| (name, rect))),
            "dimensions": places(&mut self.labels.iter().map(|(text, rect, _)| (text, rect))),
        })
    }
}

impl Drop for Workspace {
    fn drop(&mut self) {
        self.unpainted_textures.clear();
    }
}
