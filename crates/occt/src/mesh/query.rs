//! Distances and rays against triangles, for checks that need not be exact.

use crate::FaceMesh;
use nalgebra::{Point3, Vector3};
use parry3d_f64::math::Vector;
use parry3d_f64::query::{PointQuery, Ray, RayCast};
use parry3d_f64::shape::TriMesh;

/// Corners, counter-clockwise from outside.
pub(crate) type Triangle = [Point3<f64>; 3];

pub(crate) fn triangles(mesh: &FaceMesh) -> impl Iterator<Item = Triangle> {
    mesh.triangles.iter().map(|corners| corners.map(|at| mesh.positions[at as usize]))
}

pub(crate) fn centroid([a, b, c]: &Triangle) -> Point3<f64> {
    ((a.coords + b.coords + c.coords) / 3.0).into()
}

/// Along the normal, and twice as long as the triangle is large.
pub(crate) fn area_vector([a, b, c]: &Triangle) -> Vector3<f64> {
    (b - a).cross(&(c - a))
}

/// Triangles in a bounding volume hierarchy. There may be none.
pub(crate) struct MeshQuery(Option<TriMesh>);

impl MeshQuery {
    pub(crate) fn new(triangles: impl IntoIterator<Item = Triangle>) -> Self {
        let corners = triangles.into_iter().map(|triangle| triangle.map(|at| to_parry(&at.coords)));
        // A point cannot be projected onto a triangle with no area.
        let corners = corners.filter(|&[a, b, c]| (b - a).cross(c - a).length_squared() > 1e-24);
        let vertices: Vec<_> = corners.flatten().collect();
        let indices =
            (0..vertices.len() as u32).step_by(3).map(|at| [at, at + 1, at + 2]).collect();
        Self(TriMesh::new(vertices, indices).ok())
    }

    pub(crate) fn nearest(&self, point: &Point3<f64>) -> Option<Point3<f64>> {
        let found = self.0.as_ref()?.project_local_point(to_parry(&point.coords), false);
        Some(found.point.to_array().into())
    }

    pub(crate) fn distance(&self, point: &Point3<f64>) -> f64 {
        self.nearest(point).map_or(f64::INFINITY, |nearest| (nearest - point).norm())
    }

    /// How far along the unit vector `direction` the first triangle is.
    pub(crate) fn cast(&self, origin: &Point3<f64>, direction: &Vector3<f64>) -> Option<f64> {
        let ray = Ray::new(to_parry(&origin.coords), to_parry(direction));
        self.0.as_ref()?.cast_local_ray(&ray, f64::MAX, false)
    }

    /// The winding number: how often a ray from `point` leaves, less how often it enters.
    pub(crate) fn winding(&self, point: &Point3<f64>) -> i32 {
        let Some(mesh) = &self.0 else { return 0 };
        // Slanted, so that it runs along no face and through no edge of an ordinary part.
        let ray = Ray::new(to_parry(&point.coords), Vector::new(0.4319, 0.5737, 0.6959));
        let near = mesh.bvh().leaves(|node| node.aabb().intersects_local_ray(&ray, f64::MAX));
        near.map(|index| mesh.triangle(index))
            .filter(|triangle| triangle.intersects_local_ray(&ray, f64::MAX))
            .map(|triangle| triangle.scaled_normal().dot(ray.dir).signum() as i32)
            .sum()
    }
}

fn to_parry(vector: &Vector3<f64>) -> Vector {
    Vector::new(vector.x, vector.y, vector.z)
}
