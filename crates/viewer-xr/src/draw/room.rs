//! What only a headset shows: the floor, the table, controllers, tracked hands, and the cards.

use egui::Color32;
use nalgebra::{Isometry3, Matrix4, Point3, Vector3};
use tugcad_editor::Scene;
use tugcad_editor::scene::Style;

use super::cards::Cards;
use super::{Grid, Pass, controller};
use crate::gl::{Buffers, Canvas, Geometry, Gl, Layer, Primitive};
use crate::{Error, theme};

const FLOOR: Grid = Grid { center: Point3::new(0.0, 0.0, 0.0), radius: 5.5 };

const TABLE: Color32 = Color32::from_rgb(70, 76, 88);
const SHADOW: Color32 = Color32::from_rgb(46, 50, 59);
/// The table's least and greatest radius, in metres.
const TABLE_RADII: (f64, f64) = (0.16, 1.2);

/// What the headset knows of the room, beyond the editor's scene.
#[derive(Clone, Debug, Default)]
pub struct Surroundings {
    pub head: Isometry3<f64>,
    /// Whether the plane y = 0 is the real floor.
    pub has_floor: bool,
    /// Whether the real room shows through, and so needs no sky, floor or table drawn over it.
    pub is_see_through: bool,
    /// Each finger of the tracked hands, from the wrist to its tip.
    pub fingers: Vec<Vec<Point3<f64>>>,
}

pub struct Room {
    floor: Buffers,
    around: Surroundings,
    table: Buffers,
    /// Its body and its controls.
    controller: [Buffers; 2],
    rays: Buffers,
    cards: Cards,
}

impl Room {
    pub fn new(gl: &Gl) -> Result<Self, Error> {
        let mut floor = Buffers::new(gl, Primitive::Lines)?;
        let mut lines = FLOOR.lines();
        // The floor's axes mean nothing, so they get no colour.
        let grey = theme::GRID.gamma_multiply(0.2).to_array();
        lines.vertices.iter_mut().for_each(|vertex| vertex.color = grey);
        floor.fill(&lines);
        let filled = |shape: Geometry| {
            let mut buffers = Buffers::new(gl, Primitive::Triangles)?;
            buffers.fill(&shape);
            Ok::<_, Error>(buffers)
        };
        let mut table = Geometry::default();
        let outline = [[0.0, 0.0], [0.99, 0.0], [1.0, 0.01], [1.0, 0.05]];
        controller::lathe(&mut table, &outline, Point3::origin(), -Vector3::y());
        let controller = [filled(controller::body())?, filled(controller::controls())?];
        let (around, table) = (Surroundings::default(), filled(table)?);
        let rays = Buffers::new(gl, Primitive::Lines)?;
        Ok(Self { floor, around, table, controller, rays, cards: Cards::new(gl)? })
    }

    pub fn prepare(&mut self, scene: &Scene, around: &Surroundings) {
        let mut rays = Geometry::default();
        let color = theme::color(if scene.status.dragging { Style::Grabbed } else { Style::Hover });
        for wand in &scene.wands {
            if let Some(end) = wand.ray_end {
                rays.line(&[wand.pose * Point3::origin(), end], color.gamma_multiply(0.8), 1.6);
                rays.dot(end, color, 7.0);
            }
        }
        for finger in &around.fingers {
            rays.line(finger, theme::WEAK_TEXT, 6.0);
            finger.iter().for_each(|joint| rays.dot(*joint, theme::TEXT, 9.0));
        }
        self.rays.fill(&rays);
        self.around.clone_from(around);
        self.cards.prepare(scene, &around.head);
    }

    pub(super) fn is_see_through(&self) -> bool {
        self.around.is_see_through
    }

    /// The floor and the table. They leave no depth, so that they never hide a part.
    pub(super) fn draw_ground(&self, pass: &Pass, scene: &Scene, room_to_eye: &Isometry3<f64>) {
        if self.around.has_floor {
            let lay_flat = Isometry3::rotation(Vector3::x() * std::f64::consts::FRAC_PI_2);
            pass.grid(&self.floor, &FLOOR, (room_to_eye * lay_flat).to_homogeneous());
        }
        let Some((center, radius)) = table_under(scene) else { return };
        if center.y > self.around.head.translation.y {
            return;
        }
        let to_eye = room_to_eye.to_homogeneous().prepend_translation(&center.coords);
        pass.renderer.gl.cull(true);
        pass.faces(&self.table, to_eye.prepend_scaling(radius), Layer::Always, TABLE, [1.0, 0.6]);
        pass.renderer.gl.cull(false);
        // A shadow is the part squashed on to the table, from a light that is nearly overhead.
        let mut squash = Matrix4::identity();
        squash.set_column(1, &[0.2, 1e-3, -0.15, 0.0].into());
        let squashed = to_eye * squash.prepend_translation(&-center.coords);
        for (part, mesh) in pass.renderer.meshes.of(&scene.parts) {
            let to_eye = squashed * (scene.model_to_room * part.placement).to_homogeneous();
            pass.faces(&mesh.faces.store, to_eye, Layer::Always, SHADOW, [1.0, 1.0]);
        }
    }

    pub(super) fn draw(
        &self,
        pass: &Pass,
        scene: &Scene,
        room_to_eye: &Isometry3<f64>,
        board: Option<&Canvas>,
    ) {
        for wand in scene.wands.iter().filter(|wand| !wand.is_bare) {
            let to_eye = (room_to_eye * wand.pose).to_homogeneous();
            for (shape, color) in self.controller.iter().zip([theme::WEAK_TEXT, theme::ACCENT]) {
                pass.faces(shape, to_eye, Layer::Solid, color, [1.0, 0.0]);
            }
        }
        let to_eye = room_to_eye.to_homogeneous();
        board.inspect(|board| self.cards.draw_board(board, pass.eye, to_eye));
        self.cards.draw_cards(pass.eye, to_eye);
        pass.marks(&self.rays, to_eye, 0.15);
        self.cards.draw_labels(pass.eye, to_eye);
    }
}

/// The middle of the table's top, just under the model, and its radius.
fn table_under(scene: &Scene) -> Option<(Point3<f64>, f64)> {
    let ends = scene.bounds?;
    let corner = |bits: usize| Point3::from([0, 1, 2].map(|axis| ends[(bits >> axis) & 1][axis]));
    let heights = (0..8).map(|bits| (scene.model_to_room * corner(bits)).y);
    let mut center = scene.model_to_room * nalgebra::center(&ends[0], &ends[1]);
    center.y = heights.fold(f64::MAX, f64::min) - 0.015;
    let diagonal = (ends[1] - ends[0]).norm() * scene.model_to_room.scaling();
    Some((center, (0.7 * diagonal).clamp(TABLE_RADII.0, TABLE_RADII.1)))
}
