//! Pictures with no display.

use egui::{Pos2, RawInput, Rect, vec2};
use nalgebra::{Isometry3, Point3, Vector2};
use tugcad_editor::scene::View;
use tugcad_editor::{Input, Scene};

use crate::draw::{Eye, Surroundings};
use crate::gl::{Canvas, Gl};
use crate::workspace::Workspace;
use crate::{Error, Image};

/// Draws what a window or a headset would show, into an [`Image`].
///
/// ```no_run
/// use tugcad_editor::{Editor, Event, Input, scene::View};
///
/// # fn picture(mut editor: Editor) -> Result<(), tugcad_viewer_xr::Error> {
/// editor.handle(Event::new(0.0, Input::Open { path: "bracket.tug.json".into() }));
/// editor.settle();
/// let mut offscreen = tugcad_viewer_xr::Offscreen::new([800, 600], 1.0)?;
/// offscreen.look(editor.scene(), View::Isometric, editor.scene().bounds)?;
/// offscreen.draw(editor.scene())?;
/// offscreen.image()?.save_png("bracket.png".as_ref())?;
/// # Ok(()) }
/// ```
pub struct Offscreen {
    gl: Gl,
    workspace: Workspace,
    canvas: Canvas,
    scale: f32,
    frames: u32,
}

impl Offscreen {
    /// For pictures of `size` pixels, with `scale` of them to a logical pixel of lines and text.
    pub fn new(size: [u32; 2], scale: f32) -> Result<Self, Error> {
        let gl = Gl::headless()?;
        let mut workspace = Workspace::new(&gl)?;
        workspace.panels.shown = false;
        workspace.context.all_styles_mut(|style| style.animation_time = 0.0);
        Ok(Self { canvas: Canvas::new(&gl, size)?, gl, workspace, scale, frames: 0 })
    }

    /// Whether the window's menus and panels are drawn around the model. At first they are not.
    pub fn show_panels(&mut self, shown: bool) {
        self.workspace.panels.shown = shown;
    }

    /// Turns the camera to `view`, taking in all of `bounds`.
    pub fn look(
        &mut self,
        scene: &Scene,
        view: View,
        bounds: Option<[Point3<f64>; 2]>,
    ) -> Result<(), Error> {
        // Only a laid-out frame knows how much room the panels leave.
        self.gl.activate()?;
        let input = self.next_input();
        self.workspace.lay_out_only(input, scene);
        self.workspace.animator.camera = self.workspace.animator.camera.looking(view, bounds);
        Ok(())
    }

    /// Puts a drawn mouse cursor over `spot` of the model, and returns what the editor would hear
    /// of that mouse.
    pub fn point_at(&mut self, scene: &Scene, spot: Point3<f64>) -> Input {
        self.workspace.drawn_cursor = Some(spot);
        let camera = &self.workspace.animator.camera;
        let share = camera.eye(scene.bounds, 1.0).project(&spot).unwrap_or_default();
        camera.pointer(
            camera.size.component_mul(&Vector2::from(share)),
            scene.bounds,
            &scene.model_to_room,
        )
    }

    /// Draws `scene` as the window's camera sees it.
    pub fn draw(&mut self, scene: &Scene) -> Result<(), Error> {
        self.gl.activate()?;
        let input = self.next_input();
        self.workspace.paint(input, scene, &self.canvas).map(drop)
    }

    /// Draws `scene` as a head at this pose in the room sees it, with the wands and the panels.
    pub fn draw_from(&mut self, scene: &Scene, head: &Isometry3<f64>) -> Result<(), Error> {
        self.draw_eyes(scene, head, &[0.0])
    }

    /// The same for each eye in turn, which is so many metres to the right of the head's middle.
    pub fn draw_eyes(
        &mut self,
        scene: &Scene,
        head: &Isometry3<f64>,
        eyes: &[f64],
    ) -> Result<(), Error> {
        self.gl.activate()?;
        let [width, height] = self.canvas.size;
        let top = 0.55;
        let right = top * f64::from(width) / f64::from(height);
        self.workspace.prepare_room(scene, &Surroundings { head: *head, ..Default::default() })?;
        eyes.iter().try_for_each(|&offset| {
            let pose = head * Isometry3::translation(offset, 0.0, 0.0);
            let eye = Eye::in_room(&pose, [-right, right, -top, top], height, &scene.model_to_room);
            self.workspace.draw_eye(scene, &eye, &self.canvas)
        })
    }

    /// Draws the window as it is while it mirrors a headset: all but the model.
    pub fn draw_mirror(&mut self, scene: &Scene) -> Result<(), Error> {
        self.workspace.mirroring = true;
        let drawn = self.draw(scene);
        self.workspace.mirroring = false;
        drawn
    }

    /// What was drawn last.
    pub fn image(&self) -> Result<Image, Error> {
        self.gl.activate().map(|()| self.canvas.read())
    }

    /// The OpenGL version and renderer that draw the pictures.
    pub fn driver(&self) -> Result<String, Error> {
        self.gl.activate().map(|()| self.gl.describe())
    }

    fn next_input(&mut self) -> RawInput {
        self.frames += 1;
        let [width, height] = self.canvas.size.map(|side| side as f32 / self.scale);
        let mut input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, vec2(width, height))),
            time: Some(self.frames.into()),
            ..Default::default()
        };
        let viewport = input.viewports.entry(input.viewport_id).or_default();
        viewport.native_pixels_per_point = Some(self.scale);
        input
    }
}

impl Drop for Offscreen {
    fn drop(&mut self) {
        // The fields free their objects in whichever context is current.
        self.gl.activate().ok();
    }
}

/// Builds the viewer's shaders with no display, and names the OpenGL version and renderer.
pub fn probe_opengl() -> Result<String, Error> {
    Offscreen::new([16, 16], 1.0)?.driver()
}
