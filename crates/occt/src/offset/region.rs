//! Which points lie in an offset solid, judged on meshes.
//!
//! Moving each mesh vertex to where its faces' offset planes meet gives the *raw offset*. It may
//! cross itself, and what it winds around is the answer, except that a feature which has turned
//! inside out twice winds the right way too. The distance to the old faces rules those out.

use crate::mesh::query::{MeshQuery, area_vector, centroid, triangles};
use crate::{FaceMesh, Result, Shape, Surface, Tolerance};
use nalgebra::{Matrix3, Point3, Vector3};
use rustc_hash::FxHashMap;

/// A solid's meshes, and which of its faces move.
pub(crate) struct Walls {
    pub(crate) tolerance: Tolerance,
    /// How far a distance between two meshes may be from the true one.
    slack: f64,
    meshes: Vec<FaceMesh>,
    moves: Vec<bool>,
    moving: MeshQuery,
}

impl Walls {
    /// `distance` is the furthest that a face moves.
    pub(crate) fn new(shape: &Shape, moves: Vec<bool>, distance: f64) -> Result<Self> {
        // The floor keeps a thin wall on a large part from taking millions of triangles.
        let floor = shape.bounds().map_or(0.0, |bounds| 2e-4 * bounds.diagonal());
        let tolerance = Tolerance { distance: floor.max(distance.abs() / 40.0), angle: 0.5 };
        let meshes = shape.mesh(tolerance)?;
        let is_flat = |face| matches!(shape.face_geometry(face), Surface::Plane { .. });
        let slack = match (0..meshes.len()).all(is_flat) {
            true => 1e-3 * distance.abs(),
            false => 3.0 * tolerance.distance,
        };
        let moving = MeshQuery::new(selected(&meshes, &moves, true).flat_map(triangles));
        Ok(Self { tolerance, slack, meshes, moves, moving })
    }

    /// Whether all of a new face stands at least `distance` from every face that moves.
    pub(crate) fn clear_of(&self, face: &FaceMesh, distance: f64) -> bool {
        /// Points along one triangle. A ruled face has no vertices between its ends.
        const MAX_SAMPLES: f64 = 8.0;
        let is_clear = |point: &Point3<f64>| self.moving.distance(point) >= distance - self.slack;
        face.positions.iter().all(is_clear)
            && triangles(face).all(|[a, b, c]| {
                let sides = [(a, b - a), (b, c - b), (c, a - c)];
                let longest = sides.iter().max_by_key(|side| side.1.norm_squared().to_bits());
                let (from, along) = longest.unwrap_or(&sides[0]);
                let count = (along.norm() / distance).ceil().min(MAX_SAMPLES);
                (1..count as usize).all(|step| is_clear(&(from + along * (step as f64 / count))))
            })
    }

    /// Whether points halfway through the layer that the faces move across are all in `result`, or
    /// with `is_filled` false all outside it. Clear faces can still bound the wrong region, as when
    /// a ring's tube grows past its axis. `distance` is positive outward.
    pub(crate) fn layer_is(&self, is_filled: bool, result: &[FaceMesh], distance: f64) -> bool {
        const SAMPLES_OF_A_FACE: usize = 6;
        if distance.abs() / 2.0 < self.slack {
            return true;
        }
        let result = MeshQuery::new(result.iter().flat_map(triangles));
        let fixed = MeshQuery::new(selected(&self.meshes, &self.moves, false).flat_map(triangles));
        selected(&self.meshes, &self.moves, true).all(|mesh| {
            let step = mesh.triangles.len().div_ceil(SAMPLES_OF_A_FACE).max(1);
            triangles(mesh).step_by(step).all(|triangle| {
                let Some(normal) = area_vector(&triangle).try_normalize(0.0) else { return true };
                let (start, way) = (centroid(&triangle), normal * distance.signum());
                let point = start + way * distance.abs() / 2.0;
                // The layer ends at an opening, and at the far side of a thin part or gap.
                let is_cut_off = || {
                    let far_side = self.moving.cast(&(start + way * 1e-6), &way);
                    fixed.distance(&point) < 1.5 * distance.abs()
                        || far_side.is_some_and(|gap| gap < distance.abs() / 2.0 + self.slack)
                };
                (result.winding(&point) > 0) == is_filled
                    || result.distance(&point) < self.slack
                    || is_cut_off()
            })
        })
    }
}

fn selected<'a>(
    meshes: &'a [FaceMesh],
    moves: &'a [bool],
    wanted: bool,
) -> impl Iterator<Item = &'a FaceMesh> {
    meshes.iter().zip(moves).filter(move |(_, moves)| **moves == wanted).map(|(mesh, _)| mesh)
}

/// The solid whose moving faces stand `distance(point)` further out.
pub(crate) struct OffsetRegion<'a, Distance> {
    walls: &'a Walls,
    distance: Distance,
    original: MeshQuery,
    fixed: MeshQuery,
    raw: MeshQuery,
}

impl<'a, Distance: Fn(&Point3<f64>) -> f64> OffsetRegion<'a, Distance> {
    pub(crate) fn new(walls: &'a Walls, distance: Distance) -> Self {
        /// Keeps a vertex from moving along the directions that its faces leave free.
        const DAMPING: f64 = 1e-6;
        // The step s of a vertex solves (Σ n nᵀ) s = Σ d n over its faces' normals and distances.
        let key = |point: &Point3<f64>| point.map(|value| (value + 0.0).to_bits());
        let mut systems = FxHashMap::default();
        for (mesh, &moves) in walls.meshes.iter().zip(&walls.moves) {
            for (point, normal) in mesh.positions.iter().zip(&mesh.normals) {
                let empty = (Matrix3::identity() * DAMPING, Vector3::zeros());
                let (matrix, pull) = systems.entry(key(point)).or_insert(empty);
                *matrix += normal * normal.transpose();
                *pull += normal * if moves { distance(point) } else { 0.0 };
            }
        }
        let steps: FxHashMap<_, _> = (systems.into_iter())
            .map(|(key, (matrix, pull))| (key, matrix.try_inverse().unwrap_or_default() * pull))
            .collect();
        let all = || walls.meshes.iter().flat_map(triangles);
        Self {
            original: MeshQuery::new(all()),
            fixed: MeshQuery::new(selected(&walls.meshes, &walls.moves, false).flat_map(triangles)),
            raw: MeshQuery::new(all().map(|corners| corners.map(|at| at + steps[&key(&at)]))),
            walls,
            distance,
        }
    }

    pub(crate) fn contains(&self, point: &Point3<f64>) -> bool {
        let distance = (self.distance)(point);
        let reach = distance.abs() - self.walls.slack / 3.0;
        let wall = self.walls.moving.nearest(point).filter(|wall| (wall - point).norm() < reach);
        if distance < 0.0 {
            return wall.is_none()
                && self.raw.winding(point) > 0
                && self.original.winding(point) > 0;
        }
        // A point that is nearest to the border of a fixed face lies beyond that face.
        self.raw.winding(point) > 0 || wall.is_some_and(|wall| self.fixed.distance(&wall) > 1e-6)
    }

    /// Whether `result` holds the points that lie clearly inside the region, under each face. A
    /// cell that leaks into the space around it is lost with no other sign.
    pub(crate) fn is_filled_by(&self, result: &MeshQuery) -> bool {
        let margin = 2.0 * self.walls.slack;
        selected(&self.walls.meshes, &self.walls.moves, true).all(|mesh| {
            let largest = triangles(mesh).max_by_key(|it| area_vector(it).norm().to_bits());
            largest.is_none_or(|triangle| {
                let (middle, normal) = (centroid(&triangle), area_vector(&triangle).normalize());
                let point = middle + normal * ((self.distance)(&middle) - 2.0 * margin);
                !self.contains(&point)
                    || result.winding(&point) > 0
                    || result.distance(&point) < margin
            })
        })
    }

    /// Whether a point of the result's boundary is on a mitre, and so further than the distance.
    pub(crate) fn is_on_mitre(&self, point: &Point3<f64>) -> bool {
        self.walls.moving.distance(point) > (self.distance)(point).abs() + self.walls.slack / 2.0
    }
}
