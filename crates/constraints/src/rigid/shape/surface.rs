//! A face or an edge: analytic geometry with a boundary.

use std::f64::consts::TAU;

use crate::rigid::equation::world_axes;
use crate::rigid::geometry::perpendicular;
use crate::rigid::{Geometry, Point, Vector};

const SEGMENTS: u32 = 48;

/// A face or an edge of a [`Shape`](super::Shape).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Surface {
    /// What it lies on. Constraints use only this, so they are exact however coarse the mesh.
    pub geometry: Geometry,
    /// The vertices of a face's mesh, or points along an edge.
    pub vertices: Vec<Point>,
    /// A face's triangles, anticlockwise seen from outside. An edge has none.
    pub triangles: Vec<[u32; 3]>,
}

impl Surface {
    /// A face from its mesh, or an edge from its points. Triangles that name no vertex are dropped.
    pub fn new(geometry: Geometry, vertices: Vec<Point>, mut triangles: Vec<[u32; 3]>) -> Self {
        triangles.retain(|corners| corners.iter().all(|i| (*i as usize) < vertices.len()));
        Self { geometry, vertices, triangles }
    }

    /// A flat face spanned by two sides from a corner. It faces along `u × v`.
    pub fn rectangle(corner: Point, u: Vector, v: Vector) -> Self {
        let vertices = vec![corner, corner + u, corner + u + v, corner + v];
        Self::new(Geometry::plane(corner, u.cross(&v)), vertices, vec![[0, 1, 2], [0, 2, 3]])
    }

    /// A flat ring, or a disc if `inner` is zero.
    pub fn ring(center: Point, normal: Vector, inner: f64, outer: f64) -> Self {
        Self::band(Geometry::plane(center, normal), [(center, outer), (center, inner)])
    }

    /// The wall of a shaft that runs from `base` along `length`.
    pub fn shaft(base: Point, length: Vector, radius: f64) -> Self {
        Self::band(
            Geometry::cylinder(base, length, radius),
            [(base, radius), (base + length, radius)],
        )
    }

    /// The wall of a hole that runs from `base` along `length`.
    pub fn hole(base: Point, length: Vector, radius: f64) -> Self {
        let geometry = Geometry::cylinder(base, length, radius).hollow();
        Self::band(geometry, [(base + length, radius), (base, radius)])
    }

    /// A straight edge.
    pub fn edge(from: Point, to: Point) -> Self {
        Self::new(Geometry::line(from, to - from), vec![from, to], Vec::new())
    }

    /// A round edge.
    pub fn rim(center: Point, axis: Vector, radius: f64) -> Self {
        let geometry = Geometry::circle(center, axis, radius);
        Self::new(geometry, circle(center, geometry.direction, radius).collect(), Vec::new())
    }

    /// The six faces of a box: its low and high face in x, then in y, then in z.
    pub fn cuboid(min: Point, max: Point) -> Vec<Self> {
        let sides = world_axes().map(|axis| axis * axis.dot(&(max - min)));
        let faces = |i: usize| {
            let (u, v) = (sides[(i + 1) % 3], sides[(i + 2) % 3]);
            [Self::rectangle(min, v, u), Self::rectangle(min + sides[i], u, v)]
        };
        (0..3).flat_map(faces).collect()
    }

    /// The three faces of a round rod: its wall, its base and its far end.
    pub fn rod(base: Point, length: Vector, radius: f64) -> Vec<Self> {
        let ends = [(base, -length), (base + length, length)];
        let ends = ends.map(|(center, normal)| Self::ring(center, normal, 0.0, radius));
        std::iter::once(Self::shaft(base, length, radius)).chain(ends).collect()
    }

    /// The strip between two circles about the geometry's direction.
    fn band(geometry: Geometry, circles: [(Point, f64); 2]) -> Self {
        let points = |(center, radius)| circle(center, geometry.direction, radius);
        let quad = |i: u32| {
            let next = (i + 1) % SEGMENTS;
            [[i, next, SEGMENTS + next], [i, SEGMENTS + next, SEGMENTS + i]]
        };
        Self::new(
            geometry,
            circles.into_iter().flat_map(points).collect(),
            (0..SEGMENTS).flat_map(quad).collect(),
        )
    }

    pub(super) fn corners(&self) -> impl Iterator<Item = [Point; 3]> {
        self.triangles.iter().map(|corners| corners.map(|i| self.vertices[i as usize]))
    }

    /// How far the mesh strays from the true surface.
    pub(super) fn sag(&self) -> f64 {
        let middles = self.corners().flat_map(|[a, b, c]| [(a, b), (b, c), (c, a)]);
        let middles = middles.map(|(from, to)| nalgebra::center(&from, &to));
        middles.map(|middle| (self.geometry.project(&middle) - middle).norm()).fold(0.0, f64::max)
    }

    /// The least and greatest height of its vertices along its geometry's direction.
    pub(super) fn ends(&self) -> [f64; 2] {
        let heights = self.vertices.iter().map(|vertex| self.geometry.height(vertex));
        heights.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], h| [low.min(h), high.max(h)])
    }
}

fn circle(center: Point, axis: Vector, radius: f64) -> impl Iterator<Item = Point> {
    let u = perpendicular(&axis) * radius;
    let v = axis.cross(&u);
    (0..SEGMENTS).map(move |i| {
        let (sin, cos) = (TAU * f64::from(i) / f64::from(SEGMENTS)).sin_cos();
        center + u * cos + v * sin
    })
}
