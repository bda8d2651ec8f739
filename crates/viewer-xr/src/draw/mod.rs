//! Draws a scene: the same passes for a window, each eye of a headset, and a picture.

mod card_faces;
mod cards;
mod controller;
mod eye;
pub mod labels;
mod marks;
mod meshes;
mod pool;
mod room;

use egui::Color32;
use nalgebra::{Isometry3, Matrix4, Point3, Vector3};
use tugcad_editor::Scene;
use tugcad_editor::scene::{Body, Style};

pub use eye::Eye;
pub use marks::Grid;
pub use room::Surroundings;

use crate::gl::Uniform::{Basis, Four, Matrix, Number, Pair, Vector};
use crate::gl::{Buffers, Canvas, Geometry, Gl, Layer, Multisampled, Primitive, Program, Vertex};
use crate::{Error, theme};
use meshes::Meshes;
use room::Room;

/// The width of a part's edges, in logical pixels.
const EDGE_WIDTH: f32 = 1.3;
const NO_FADE: [f32; 4] = [0.0; 4];

pub struct Renderer {
    gl: Gl,
    faces: Program,
    lines: Program,
    backdrop: Program,
    whole_screen: Buffers,
    meshes: Meshes,
    pub shows_grid: bool,
    grid: Grid,
    grid_lines: Buffers,
    marks: Buffers,
    /// Made when a headset first needs it.
    room: Option<Room>,
    samples: Option<Multisampled>,
}

impl Renderer {
    pub fn new(gl: &Gl) -> Result<Self, Error> {
        let corner =
            |[x, y]: [f32; 2]| Vertex { position: [x, y, 0.0], detail: [0.0; 3], color: [0; 4] };
        let vertices = [[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]].map(corner).into();
        let mut whole_screen = Buffers::new(gl, Primitive::Triangles)?;
        whole_screen.fill(&Geometry { vertices, indices: vec![0, 1, 2] });
        Ok(Self {
            gl: gl.clone(),
            faces: Program::new(gl, include_str!("shaders/faces.glsl"))?,
            lines: Program::new(gl, include_str!("shaders/lines.glsl"))?,
            backdrop: Program::new(gl, include_str!("shaders/backdrop.glsl"))?,
            whole_screen,
            meshes: Meshes::default(),
            shows_grid: true,
            grid: Grid::default(),
            grid_lines: Buffers::new(gl, Primitive::Lines)?,
            marks: Buffers::new(gl, Primitive::Lines)?,
            room: None,
            samples: None,
        })
    }

    /// Uploads what is new in `scene`: once a frame, before any eye is drawn.
    pub fn prepare(&mut self, scene: &Scene, grid: Grid) -> Result<(), Error> {
        self.grid = grid;
        self.grid_lines.fill(&if self.shows_grid { grid.lines() } else { Geometry::default() });
        self.marks.fill(&marks::strokes_and_markers(scene));
        self.meshes.update(&self.gl, scene)
    }

    /// The same for a headset, which also shows the hands, the cards and the status.
    pub fn prepare_room(&mut self, scene: &Scene, around: &Surroundings) -> Result<(), Error> {
        let room = self.room.take().map_or_else(|| Room::new(&self.gl), Ok)?;
        self.room.insert(room).prepare(scene, around);
        let [low, high] = scene.bounds.unwrap_or_default();
        let radius = (0.4 / scene.model_to_room.scaling()).max((high - low).norm());
        self.prepare(scene, Grid::under(nalgebra::center(&low, &high), radius))
    }

    /// Draws the prepared scene over all of `target`. `board` is the picture of the panels in a room.
    pub fn draw(
        &mut self,
        scene: &Scene,
        eye: &Eye,
        target: &Canvas,
        board: Option<&Canvas>,
    ) -> Result<(), Error> {
        let fitting = self.samples.take().filter(|samples| samples.canvas.size == target.size);
        let samples = fitting.map_or_else(|| Multisampled::new(&self.gl, target.size), Ok)?;
        samples.canvas.clear();
        let [key_light, up] = eye.lights();
        self.faces.apply([
            ("u_projection", Matrix(eye.projection)),
            ("u_key_light", Vector(key_light)),
            ("u_up", Vector(up)),
        ]);
        self.lines.apply([
            ("u_projection", Matrix(eye.projection)),
            ("u_viewport", Pair(target.size.map(|side| side as f32))),
        ]);

        let pass = Pass { renderer: self, eye };
        let room = self.room.as_ref().zip(eye.room_to_eye.as_ref());
        if room.is_none_or(|(room, _)| !room.is_see_through()) {
            pass.backdrop();
            room.inspect(|(room, to_eye)| room.draw_ground(&pass, scene, to_eye));
        }
        // In a room the table shows where the model stands, and the grid is only for drawing on.
        if room.is_none() || scene.parts.is_empty() {
            pass.grid(&self.grid_lines, &self.grid, pass.model_to_eye(&Isometry3::identity()));
        }
        pass.caps(scene);
        pass.cut_at(scene.section);
        pass.parts(scene);
        pass.highlights(scene);
        pass.cut_at(None);
        pass.ghosts(scene);
        pass.marks(&self.marks, pass.model_to_eye(&Isometry3::identity()), 0.7);
        room.inspect(|(room, to_eye)| room.draw(&pass, scene, to_eye, board));

        samples.canvas.copy_to(target, [0, 0], target.size);
        self.samples = Some(samples);
        Ok(())
    }

    /// Copies the depth of the picture that was drawn last.
    pub fn copy_depth_to(&self, target: &Canvas) {
        self.samples.iter().for_each(|samples| samples.canvas.copy_depth_to(target));
    }
}

/// The drawing of one eye's picture.
struct Pass<'a> {
    renderer: &'a Renderer,
    eye: &'a Eye,
}

impl Pass<'_> {
    fn model_to_eye(&self, placement: &Isometry3<f64>) -> Matrix4<f64> {
        (self.eye.model_to_eye * placement).to_homogeneous()
    }

    fn backdrop(&self) {
        self.renderer.gl.layer(Layer::Always);
        self.renderer.backdrop.apply([
            ("u_to_direction", Basis(self.eye.screen_to_direction())),
            ("u_horizon", Number(if self.eye.room_to_eye.is_some() { 0.13 } else { 0.0 })),
            ("u_ground", Four(theme::GROUND.to_normalized_gamma_f32())),
            ("u_sky", Four(theme::SKY.to_normalized_gamma_f32())),
        ]);
        self.renderer.whole_screen.draw();
    }

    /// A grid is drawn first and leaves no depth, so it never runs across a part.
    fn grid(&self, lines: &Buffers, grid: &Grid, to_eye: Matrix4<f64>) {
        let center: Point3<f32> = grid.center.cast();
        let fade = [center.x, center.y, center.z, 1.0 / grid.radius as f32];
        self.renderer.lines.apply([("u_fade", Four(fade))]);
        self.lines(lines, to_eye, Layer::Always, Color32::WHITE, [1.0, 0.0]);
        self.renderer.lines.apply([("u_fade", Four(NO_FADE))]);
    }

    /// Leaves out what is drawn next on the side of a plane that its normal points to.
    fn cut_at(&self, section: Option<(Point3<f64>, Vector3<f64>)>) {
        let plane = section.map_or([0.0; 4], |(point, normal)| {
            let normal = self.eye.model_to_eye.isometry.rotation * normal;
            normal.push(-normal.dot(&(self.eye.model_to_eye * point).coords)).cast().into()
        });
        self.renderer.faces.apply([("u_section", Four(plane))]);
        self.renderer.lines.apply([("u_section", Four(plane))]);
    }

    fn caps(&self, scene: &Scene) {
        for (cap, mesh) in self.renderer.meshes.of(&scene.caps) {
            let to_eye = self.model_to_eye(&cap.placement);
            self.faces(&mesh.faces.store, to_eye, Layer::Solid, own_color(cap), [1.0, 0.4]);
            self.lines(&mesh.edges.store, to_eye, Layer::Visible, theme::EDGE, [EDGE_WIDTH, 0.0]);
        }
    }

    fn parts(&self, scene: &Scene) {
        // Transparent parts leave no depth, so they come after the opaque ones.
        let mut parts: Vec<_> = self.renderer.meshes.of(&scene.parts).collect();
        parts.sort_by_key(|(part, _)| part.opacity < 1.0);
        for (part, mesh) in parts {
            let color = match part.style {
                Some(style) => own_color(part).lerp_to_gamma(theme::color(style), 0.6),
                None => own_color(part),
            };
            let layer = if part.opacity < 1.0 { Layer::Visible } else { Layer::Solid };
            self.faces(
                &mesh.faces.store,
                self.model_to_eye(&part.placement),
                layer,
                color,
                [part.opacity, 0.0],
            );
        }
        for (highlight, mesh) in scene.highlights.iter().zip(&self.renderer.meshes.highlights) {
            let (to_eye, color) =
                (self.model_to_eye(&highlight.placement), theme::color(highlight.style));

            let opacity = match highlight.style {
                Style::Datum => 0.18,
                Style::Shared => 0.45,
                _ => 0.8,
            };
            self.faces(&mesh.faces.store, to_eye, Layer::Visible, color, [opacity, 0.35]);
            // What is pointed at is in sight already, and showing through would only muddy it.
            let pointed_at = matches!(highlight.style, Style::Hover | Style::Grabbed);
            if !pointed_at || scene.pointed.is_none() {
                self.faces(&mesh.faces.store, to_eye, Layer::Hidden, color, [0.14, 0.35]);
            }
        }
        for (part, mesh) in self.renderer.meshes.of(&scene.parts) {
            let to_eye = self.model_to_eye(&part.placement);
            self.lines(&mesh.edges.store, to_eye, Layer::Visible, theme::EDGE, [EDGE_WIDTH, 0.0]);
        }
    }

    fn ghosts(&self, scene: &Scene) {
        for (ghost, mesh) in self.renderer.meshes.of(&scene.ghosts) {
            let color = ghost.style.map_or_else(|| own_color(ghost), theme::color);
            let to_eye = self.model_to_eye(&ghost.placement);
            self.renderer.gl.cull(true);
            self.faces(&mesh.faces.store, to_eye, Layer::Always, color, [0.28, 0.3]);
            self.renderer.gl.cull(false);
            self.lines(&mesh.edges.store, to_eye, Layer::Always, color, [EDGE_WIDTH, 0.0]);
        }
    }

    fn highlights(&self, scene: &Scene) {
        for (highlight, mesh) in scene.highlights.iter().zip(&self.renderer.meshes.highlights) {
            let (to_eye, color) =
                (self.model_to_eye(&highlight.placement), theme::color(highlight.style));
            let width = [theme::line_width(highlight.style), 0.0];
            // A dark rim sets it off on a part of its own colour.
            self.lines(&mesh.edges.store, to_eye, Layer::Visible, theme::EDGE, [width[0], 2.5]);
            self.lines(&mesh.edges.store, to_eye, Layer::Visible, color, width);
            self.lines(&mesh.edges.store, to_eye, Layer::Hidden, color.gamma_multiply(0.4), width);
        }
    }

    /// Lines and dots with a dark rim, which sets them off on any colour. Where they are behind a
    /// solid they have no rim and are `through` as strong.
    fn marks(&self, marks: &Buffers, to_eye: Matrix4<f64>, through: f32) {
        self.renderer.lines.apply([("u_dots", Number(1.0))]);
        self.lines(marks, to_eye, Layer::Visible, Color32::from_black_alpha(110), [1.0, 2.0]);
        self.lines(marks, to_eye, Layer::Visible, Color32::WHITE, [1.0, 0.0]);
        self.lines(
            marks,
            to_eye,
            Layer::Hidden,
            Color32::WHITE.gamma_multiply(through),
            [1.0, 0.0],
        );
        self.renderer.lines.apply([("u_dots", Number(0.0))]);
    }

    fn faces(
        &self,
        faces: &Buffers,
        to_eye: Matrix4<f64>,
        layer: Layer,
        color: Color32,
        [opacity, glow]: [f32; 2],
    ) {
        let [red, green, blue, _] = color.to_normalized_gamma_f32();
        self.renderer.gl.layer(layer);
        self.renderer.gl.push_back(1.0 + self.eye.scale);
        self.renderer.faces.apply([
            ("u_to_eye", Matrix(to_eye)),
            ("u_color", Four([red, green, blue, opacity])),
            ("u_glow", Number(glow)),
        ]);
        faces.draw();
        self.renderer.gl.push_back(0.0);
    }

    /// `width` is a factor on each line's own width, and logical pixels to add to that.
    fn lines(
        &self,
        lines: &Buffers,
        to_eye: Matrix4<f64>,
        layer: Layer,
        tint: Color32,
        width: [f32; 2],
    ) {
        self.renderer.gl.layer(layer);
        self.renderer.lines.apply([
            ("u_to_eye", Matrix(to_eye)),
            ("u_color", Four(tint.to_normalized_gamma_f32())),
            ("u_width", Pair(width.map(|logical| logical * self.eye.scale))),
        ]);
        lines.draw();
    }
}

fn own_color(body: &Body) -> Color32 {
    let [red, green, blue] = body.color.map(|share| (share * 255.0).round() as u8);
    Color32::from_rgb(red, green, blue)
}
