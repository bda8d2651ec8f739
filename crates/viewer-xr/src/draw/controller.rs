//! The shape of a controller, and the captions of its buttons.
//!
//! Lengths are metres, in its aim pose: the ray leaves the origin along -z, and y is up.

use std::f32::consts::TAU;

use egui::Color32;
use nalgebra::{Isometry3, Point3, Vector2, Vector3};
use tugcad_editor::scene::Wand;

use crate::gl::{Geometry, Vertex};

const STICK: Point3<f32> = Point3::new(0.0, 0.004, 0.028);
const PRIMARY: Point3<f32> = Point3::new(-0.009, 0.003, 0.049);
const SECONDARY: Point3<f32> = Point3::new(0.009, 0.003, 0.049);
const TRIGGER: Point3<f32> = Point3::new(0.0, -0.018, 0.022);

/// Its head and its handle.
pub fn body() -> Geometry {
    let mut shape = Geometry::default();
    let head =
        [[0.0, -0.004], [0.023, -0.004], [0.027, 0.0], [0.026, 0.01], [0.018, 0.02], [0.0, 0.022]];
    lathe(&mut shape, &head, Point3::new(0.0, 0.0, 0.036), -Vector3::y());
    let handle =
        [[0.0, 0.0], [0.017, 0.004], [0.018, 0.04], [0.015, 0.085], [0.009, 0.097], [0.0, 0.1]];
    lathe(&mut shape, &handle, Point3::new(0.0, -0.012, 0.046), Vector3::new(0.0, -0.6, 1.0));
    shape
}

/// Its stick, buttons and trigger, and the nib that the ray leaves from.
pub fn controls() -> Geometry {
    let mut shape = Geometry::default();
    let stick =
        [[0.0, 0.0], [0.003, 0.0], [0.003, 0.006], [0.007, 0.008], [0.006, 0.011], [0.0, 0.011]];
    lathe(&mut shape, &stick, STICK, Vector3::y());
    for button in [PRIMARY, SECONDARY] {
        lathe(&mut shape, &[[0.005, 0.0], [0.005, 0.003], [0.0, 0.004]], button, Vector3::y());
    }
    let trigger = [[0.007, 0.0], [0.007, 0.012], [0.003, 0.02], [0.0, 0.021]];
    lathe(&mut shape, &trigger, TRIGGER, Vector3::new(0.0, -1.0, -0.5));
    lathe(&mut shape, &[[0.0, 0.0], [0.004, 0.014]], Point3::origin(), Vector3::z());
    shape
}

/// What each control does, in the hand that holds the wand or in the other.
pub fn captions(wand: &Wand) -> String {
    let (first, [primary, secondary]) = match wand.is_dominant {
        true => ("Trigger: pick, drag\nGrip: move a part", ["OK, next", "cancel"]),
        false => ("Grip: hold the model", ["precise", "undo"]),
    };
    match wand.buttons.names() {
        Some([a, b]) => format!("{first}\n{a}: {primary}\n{b}: {secondary}\nStick: turn, raise"),
        None => first.into(),
    }
}

/// Adds an outline of radii and heights, turned about an axis.
pub fn lathe(shape: &mut Geometry, outline: &[[f32; 2]], origin: Point3<f32>, axis: Vector3<f32>) {
    const SIDES: u32 = 40;
    let frame = Isometry3::face_towards(&origin, &(origin + axis), &Vector3::x());
    for (front, back) in outline.iter().zip(&outline[1..]) {
        let normal = Vector2::new(back[1] - front[1], front[0] - back[0]).normalize();
        let first = shape.vertices.len() as u32;
        for side in 0..=SIDES {
            let (sin, cos) = (TAU * side as f32 / SIDES as f32).sin_cos();
            shape.vertices.extend([front, back].map(|&[radius, z]| Vertex {
                position: (frame * Point3::new(radius * cos, radius * sin, z)).into(),
                detail: (frame * Vector3::new(normal.x * cos, normal.x * sin, normal.y)).into(),
                color: Color32::WHITE.to_array(),
            }));
        }
        let quads = (0..SIDES).flat_map(|side| [0, 2, 1, 1, 2, 3].map(|corner| 2 * side + corner));
        shape.indices.extend(quads.map(|index| first + index));
    }
}
