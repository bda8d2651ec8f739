//! Meshes, one edge or face at a time, so that a caller can keep those that have not changed.
//!
//! An edge's polyline depends on that edge alone, and a face's triangles use the polylines of its
//! edges as they are. So the faces of a solid fit together with no gap, in whatever order and on
//! whichever thread they were meshed. Faces are triangulated in the parameters of their surface.

mod boundary;
mod grid;
mod interior_point;
pub(crate) mod query;
mod triangulate;
mod untangle;

use crate::error::{Result, failed, require};
use crate::{EdgeCurve, FaceMesh, Item, Polyline, Shape, Site, ffi};
use boundary::Boundary;
use nalgebra::{Point3, Vector3};
use serde::{Deserialize, Serialize};

/// No edge gets more segments, whatever the tolerance.
const MAX_SEGMENTS: f64 = 4096.0;

/// How closely a mesh follows its shape.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tolerance {
    /// How far it may stray.
    pub distance: f64,
    /// How far a curve or surface may turn within one segment.
    pub angle: f64,
}

impl Tolerance {
    /// The turn of one segment of a circle.
    fn step(&self, radius: f64) -> f64 {
        let by_distance = 2.0 * (1.0 - self.distance / radius).max(0.0).acos();
        by_distance.min(self.angle).min(std::f64::consts::FRAC_PI_3)
    }

    fn check(&self) -> Result<()> {
        require(self.distance > 0.0 && self.angle > 0.0, || "a tolerance must be positive".into())
    }
}

impl Shape {
    /// An edge as segments. Edges with equal keys give equal results.
    pub fn edge_polyline(&self, edge: usize, tolerance: Tolerance) -> Result<Polyline> {
        tolerance.check()?;
        let mut polyline = match self.edge_geometry(edge) {
            EdgeCurve::Circle { frame, radius, angles: [start, end] } => {
                // The slack keeps a rounding error from adding a segment to a quarter circle.
                let count =
                    ((end - start) / tolerance.step(radius) - 1e-6).ceil().clamp(2.0, MAX_SEGMENTS);
                let at = |step: usize| start + (end - start) * step as f64 / count;
                let parameters: Vec<_> = (0..=count as usize).map(at).collect();
                let (x, y) = (frame * Vector3::x() * radius, frame * Vector3::y() * radius);
                let center = frame * Point3::origin();
                let points =
                    parameters.iter().map(|t| center + x * t.cos() + y * t.sin()).collect();
                Polyline { points, parameters }
            }
            _ => {
                let Tolerance { distance, angle } = tolerance;
                let samples =
                    ffi::sample_edge(self.raw(), Item::edge(edge).into(), distance, angle);
                let samples = samples.map_err(failed("meshing an edge"))?;
                let (points, parameters) =
                    samples.iter().map(|at| (Point3::from(at.point), at.parameter)).unzip();
                Polyline { points, parameters }
            }
        };
        let ends = self.topology().vertices_of_edge(edge);
        if let ([first, .., last], Some(&start), Some(&end)) =
            (&mut polyline.points[..], ends.first(), ends.last())
        {
            (*first, *last) = (self.vertex_point(start), self.vertex_point(end));
        }
        Ok(polyline)
    }

    /// A face as triangles. `polylines` gives the [`Shape::edge_polyline`] of an edge's number.
    pub fn face_mesh<'a>(
        &self,
        face: usize,
        tolerance: Tolerance,
        polylines: impl Fn(usize) -> &'a Polyline,
    ) -> Result<FaceMesh> {
        tolerance.check()?;
        let edges = self.topology().edges_of_face(face);
        let polylines: Vec<_> = edges.iter().map(|&edge| polylines(edge)).collect();
        match triangulate::mesh(&Boundary::of(self, face, &polylines)?, tolerance, false)? {
            Some(mesh) => Ok(mesh),
            None => {
                let boundary = untangle::untangled(self, face, &polylines)?;
                Ok(triangulate::mesh(&boundary, tolerance, true)?.unwrap_or_default())
            }
        }
    }

    /// Every face as triangles, for callers that keep nothing.
    pub fn mesh(&self, tolerance: Tolerance) -> Result<Vec<FaceMesh>> {
        let edges =
            self.items(crate::Kind::Edge).map(|edge| self.edge_polyline(edge.index, tolerance));
        let polylines = edges.collect::<Result<Vec<_>>>()?;
        let faces = self.items(crate::Kind::Face);
        faces.map(|face| self.face_mesh(face.index, tolerance, |edge| &polylines[edge])).collect()
    }
}
