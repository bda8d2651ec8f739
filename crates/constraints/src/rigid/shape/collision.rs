//! Whether two shapes run into each other. Faces that only touch do not collide.

use parry3d_f64::query::{Ray, RayCast, intersection_test};
use parry3d_f64::shape::TriMesh;
use rustc_hash::FxHashMap;

use super::{RelativePose, Role, Shape, parry, pose_to_parry, to_parry};
use crate::rigid::{Form, Point, Pose, Vector};

/// How far each shape is shrunk, in millimetres, on top of its mesh's own error.
const MARGIN: f64 = 0.02;

impl Shape {
    /// The mesh with every face moved a little into the material.
    fn core(&self) -> Option<&TriMesh> {
        let build = || {
            let mut places = FxHashMap::default();
            let mut corners: Vec<(Point, Vec<(Vector, f64)>)> = Vec::new();
            let mut triangles = Vec::new();
            for patch in self.patches.iter().filter(|patch| patch.role == Role::Real) {
                let freeform = patch.geometry().form == Form::Freeform;
                let depth =
                    MARGIN + if freeform { 2e-3 * self.radius } else { patch.surface.sag() };
                for [a, b, c] in patch.surface.corners() {
                    let Some(normal) = (b - a).cross(&(c - a)).try_normalize(1e-12) else {
                        continue;
                    };
                    triangles.push([a, b, c].map(|vertex| {
                        let index = *places
                            .entry(vertex.map(|x| (x * 1e4).round() as i64))
                            .or_insert_with(|| {
                                corners.push((vertex, Vec::new()));
                                corners.len() - 1
                            });
                        corners[index].1.push((normal, depth));
                        index as u32
                    }));
                }
            }
            let vertices =
                corners.iter().map(|(vertex, faces)| to_parry(&(vertex - retreat(faces))));
            TriMesh::new(vertices.collect(), triangles).ok()
        };
        self.core.get_or_init(build).as_ref()
    }

    /// Whether `other`, at `pose` in this shape's frame, cuts into it or lies inside it.
    pub(in crate::rigid) fn collides(&self, other: &Self, pose: &Pose) -> bool {
        let between = RelativePose::new(pose);
        if !between.near(&self.bounds, &other.bounds, -MARGIN) {
            return false;
        }
        let (Some(own), Some(others)) = (self.core(), other.core()) else { return false };
        let pose = pose_to_parry(pose);
        let mut near =
            own.bvh().leaf_pairs(others.bvh(), |a, b| between.near(&a.aabb(), &b.aabb(), 0.0));
        near.any(|(a, b)| {
            intersection_test(&parry::Pose::IDENTITY, &own.triangle(a), &pose, &others.triangle(b))
                .is_ok_and(|found| found.intersecting)
        }) || encloses(own, pose.transform_point(others.vertices()[0]))
            || encloses(others, pose.inverse_transform_point(own.vertices()[0]))
    }
}

/// A shift that takes a vertex at least so deep behind each of its faces.
fn retreat(faces: &[(Vector, f64)]) -> Vector {
    let mut shift = Vector::zeros();
    for (normal, depth) in faces.iter().cycle().take(4 * faces.len()) {
        shift += normal * (depth - normal.dot(&shift)).max(0.0);
    }
    shift
}

fn encloses(mesh: &TriMesh, point: parry::Vector) -> bool {
    [1.0, -1.0].into_iter().all(|way| {
        let ray = Ray::new(point, parry::Vector::new(0.53, 0.31, 0.79) * way);
        let hit = mesh.cast_local_ray_and_get_normal(&ray, f64::MAX, false);
        hit.is_some_and(|hit| mesh.triangle(hit.subshape).scaled_normal().dot(ray.dir) > 0.0)
    })
}
