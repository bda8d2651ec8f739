//! How finely a curved face must be cut in each direction.

use super::{Boundary, Tolerance};
use crate::Surface;
use crate::error::Result;
use nalgebra::{Point2, Vector2};
use rustc_hash::FxHashSet;

/// Intervals in each direction at which a free-form surface is probed.
const PROBES: usize = 12;
/// No direction gets more cells, whatever the tolerance.
const MAX_CELLS: f64 = 400.0;

/// Parameters rescaled so that one unit is one mesh step, which is where Delaunay triangles
/// follow the surface best.
pub(super) struct Grid {
    low: Point2<f64>,
    cell: Vector2<f64>,
    cells: [usize; 2],
}

impl Grid {
    pub(super) fn over(boundary: &Boundary, tolerance: Tolerance) -> Result<Self> {
        let span = boundary.span;
        let turns = |radii: [f64; 2]| [0, 1].map(|axis| span[axis] / tolerance.step(radii[axis]));
        let counts = match boundary.surface {
            Surface::Plane { .. } => {
                return Ok(Self {
                    low: Point2::origin(),
                    cell: Vector2::repeat(1.0),
                    cells: [1; 2],
                });
            }
            Surface::Cylinder { radius, .. } => [span.x / tolerance.step(radius), 1.0],
            Surface::Cone { radius, half_angle, .. } => {
                let at = |v: f64| (radius + v * half_angle.sin()).abs();
                [span.x / tolerance.step(at(boundary.low.y).max(at(boundary.low.y + span.y))), 1.0]
            }
            // A cell's diagonal edges_to_split twice as far as its side.
            Surface::Sphere { radius, .. } => turns([2.0 * radius; 2]),
            Surface::Torus { radius, tube_radius, .. } => {
                turns([radius + tube_radius, tube_radius])
            }
            _ => probe(boundary, tolerance)?,
        };
        let cells = counts.map(|count| (count - 1e-6).ceil().clamp(1.0, MAX_CELLS));
        Ok(Self {
            low: boundary.low,
            cell: span.component_div(&Vector2::from(cells)),
            cells: cells.map(|n| n as usize),
        })
    }

    pub(super) fn scaled(&self, uv: &Point2<f64>) -> [f64; 2] {
        [(uv.x - self.low.x) / self.cell.x, (uv.y - self.low.y) / self.cell.y]
    }

    pub(super) fn unscaled(&self, [x, y]: [f64; 2]) -> Point2<f64> {
        Point2::new(self.low.x + x * self.cell.x, self.low.y + y * self.cell.y)
    }

    /// The grid's points that are inside the face and not close to its boundary.
    pub(super) fn seeds(&self, boundary: &Boundary) -> Vec<Point2<f64>> {
        if self.cells.iter().any(|&count| count < 2) {
            return Vec::new();
        }
        let mut crowded = FxHashSet::default();
        for line in boundary.lines() {
            let [a, b] = line.map(|uv| Vector2::from(self.scaled(&uv)));
            let steps = (4.0 * (b - a).amax()).ceil().max(1.0);
            let along = (0..=steps as usize).map(|step| a.lerp(&b, step as f64 / steps));
            crowded.extend(along.map(|at| [at.x.round() as usize, at.y.round() as usize]));
        }
        let mut seeds = Vec::new();
        for row in 1..self.cells[1] {
            let stretches = boundary.spans_inside(self.unscaled([0.0, row as f64]).y);
            let free = (1..self.cells[0]).filter(|&column| !crowded.contains(&[column, row]));
            let places = free.map(|column| self.unscaled([column as f64, row as f64]));
            seeds.extend(
                places.filter(|uv| stretches.iter().any(|&[from, to]| from < uv.x && uv.x < to)),
            );
        }
        seeds
    }
}

/// The steps that the most bent of a few lines across the surface needs, in u and in v.
fn probe(boundary: &Boundary, tolerance: Tolerance) -> Result<[f64; 2]> {
    let side = PROBES + 1;
    let share = |at: usize| Vector2::new((at % side) as f64, (at / side) as f64) / PROBES as f64;
    let places = (0..side * side).map(|at| boundary.low + boundary.span.component_mul(&share(at)));
    let samples = boundary.sample(places)?;
    let steps = |first: usize, stride: usize| {
        let bends = (1..PROBES).map(|at| {
            let [a, b, c] = [at - 1, at, at + 1].map(|at| samples[first + at * stride].0);
            let (before, after) = (b - a, c - b);
            let length = (before.norm() + after.norm()) / 2.0;
            let turn = if length > tolerance.distance / 8.0 { before.angle(&after) } else { 0.0 };
            (turn / tolerance.angle).max((turn * length / (8.0 * tolerance.distance)).sqrt())
        });
        bends.sum::<f64>() * PROBES as f64 / (PROBES - 1) as f64
    };
    Ok([(side, 1), (1, side)].map(|(across, along)| {
        (0..side).map(|line| steps(line * across, along)).fold(1.0, f64::max)
    }))
}
