//! The lines and dots that are made anew in each frame: the ground grid, and the scene's gizmos.

use egui::Color32;
use nalgebra::{Point3, Vector3};
use tugcad_editor::Scene;

use crate::gl::{Geometry, Vertex};
use crate::theme;

const MARKER_WIDTH: f32 = 8.0;

impl Geometry {
    /// Adds a chain of lines, `width` logical pixels wide.
    pub fn line(&mut self, points: &[Point3<f64>], color: Color32, width: f32) {
        let first = self.vertices.len() as u32;
        self.vertices.extend(points.iter().map(|point| Vertex {
            position: point.cast().into(),
            detail: [width, 0.0, 0.0],
            color: color.to_array(),
        }));
        self.indices.extend((first + 1..self.vertices.len() as u32).flat_map(|end| [end - 1, end]));
    }

    pub fn dot(&mut self, at: Point3<f64>, color: Color32, width: f32) {
        self.line(&[at, at], color, width);
    }
}

pub fn strokes_and_markers(scene: &Scene) -> Geometry {
    let mut geometry = Geometry::default();
    for stroke in &scene.strokes {
        geometry.line(&stroke.points, theme::color(stroke.style), theme::line_width(stroke.style));
    }
    for marker in &scene.markers {
        geometry.dot(marker.at, theme::color(marker.style), MARKER_WIDTH);
    }
    geometry
}

/// The round patch of the plane z = 0 that shows a grid.
#[derive(Clone, Copy, Debug, Default)]
pub struct Grid {
    pub center: Point3<f64>,
    pub radius: f64,
}

impl Grid {
    pub fn under(point: Point3<f64>, radius: f64) -> Self {
        Self { center: Point3::new(point.x, point.y, 0.0), radius }
    }

    /// The distance between neighbouring lines: a power of ten.
    pub fn step(&self) -> f64 {
        10_f64.powf((self.radius / 5.0).log10().floor())
    }

    pub fn lines(&self) -> Geometry {
        let mut geometry = Geometry::default();
        let step = self.step();
        if !step.is_normal() {
            return geometry;
        }
        // Fine lines fade as they crowd, so that a change of step is hardly seen.
        let crowding = (self.radius / 5.0 / step).log10() as f32;
        for (along, across) in [(0, 1), (1, 0)] {
            let [first, last] =
                [-1.0, 1.0].map(|side| ((self.center[across] + side * self.radius) / step) as i64);
            for number in first..=last {
                let mut middle = self.center;
                middle[across] = number as f64 * step;
                let half = Vector3::ith(along, self.radius);
                let (color, width) = match number {
                    0 => (theme::AXES[along].gamma_multiply(0.6), 1.4),
                    _ if number % 10 == 0 => (theme::GRID.gamma_multiply(0.26), 1.0),
                    _ => (theme::GRID.gamma_multiply(0.2 - 0.16 * crowding), 1.0),
                };
                geometry.line(&[middle - half, middle + half], color, width);
            }
        }
        geometry
    }
}
