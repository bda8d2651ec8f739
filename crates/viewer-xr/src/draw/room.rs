//! What only a headset shows: the floor, the wands, tracked hands, and the cards.

use std::f32::consts::TAU;

use egui::Color32;
use nalgebra::{Isometry3, Point3, Vector2, Vector3};
use tugcad_editor::Scene;
use tugcad_editor::scene::Style;

use super::cards::Cards;
use super::{Grid, Pass};
use crate::gl::{Buffers, Geometry, Gl, Layer, Primitive, Vertex};
use crate::{Error, theme};

const FLOOR: Grid = Grid { center: Point3::new(0.0, 0.0, 0.0), radius: 5.5 };

/// What the headset knows of the room, beyond the editor's scene.
#[derive(Clone, Debug, Default)]
pub struct Surroundings {
    pub head: Isometry3<f64>,
    /// Whether the plane y = 0 is the real floor.
    pub has_floor: bool,
    /// Each finger of the tracked hands, from the wrist to its tip.
    pub fingers: Vec<Vec<Point3<f64>>>,
}

pub struct Room {
    floor: Buffers,
    has_floor: bool,
    wand: Buffers,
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
        let mut wand = Buffers::new(gl, Primitive::Triangles)?;
        wand.fill(&wand_shape());
        let rays = Buffers::new(gl, Primitive::Lines)?;
        Ok(Self { floor, has_floor: false, wand, rays, cards: Cards::new(gl)? })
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
        self.has_floor = around.has_floor;
        self.cards.prepare(scene, &around.head);
    }

    pub(super) fn draw_floor(&self, pass: &Pass, room_to_eye: &Isometry3<f64>) {
        if self.has_floor {
            let lay_flat = Isometry3::rotation(Vector3::x() * std::f64::consts::FRAC_PI_2);
            pass.grid(&self.floor, &FLOOR, (room_to_eye * lay_flat).to_homogeneous());
        }
    }

    pub(super) fn draw(&self, pass: &Pass, scene: &Scene, room_to_eye: &Isometry3<f64>) {
        for wand in &scene.wands {
            let color = if wand.ray_end.is_some() { theme::TEXT } else { theme::WEAK_TEXT };
            let to_eye = (room_to_eye * wand.pose).to_homogeneous();
            pass.faces(&self.wand, to_eye, Layer::Solid, color, [1.0, 0.0]);
        }
        let to_eye = room_to_eye.to_homogeneous();
        self.cards.draw_boards(pass.eye, to_eye);
        pass.marks(&self.rays, to_eye, 0.15);
        self.cards.draw_labels(pass.eye, to_eye);
    }
}

/// A pen whose tip is at the origin and points along -z, in metres.
fn wand_shape() -> Geometry {
    const SIDES: u32 = 20;
    let outline: [[f32; 2]; 6] =
        [[0.0, 0.0], [0.005, 0.022], [0.009, 0.06], [0.009, 0.115], [0.006, 0.12], [0.0, 0.12]];
    let mut shape = Geometry::default();
    for (front, back) in outline.iter().zip(&outline[1..]) {
        let normal = Vector2::new(back[1] - front[1], front[0] - back[0]).normalize();
        let first = shape.vertices.len() as u32;
        for side in 0..=SIDES {
            let (sin, cos) = (TAU * side as f32 / SIDES as f32).sin_cos();
            shape.vertices.extend([front, back].map(|&[radius, z]| Vertex {
                position: [radius * cos, radius * sin, z],
                detail: [normal.x * cos, normal.x * sin, normal.y],
                color: Color32::WHITE.to_array(),
            }));
        }
        let quads = (0..SIDES).flat_map(|side| [0, 2, 1, 1, 2, 3].map(|corner| 2 * side + corner));
        shape.indices.extend(quads.map(|index| first + index));
    }
    shape
}
