//! Whether two shapes run into each other. Faces that only touch do not collide.

use parry3d_f64::query::{self, PointQuery, Ray, RayCast, intersection_test};
use parry3d_f64::shape::TriMesh;
use rustc_hash::FxHashMap;

use super::{Patch, RelativePose, Role, Shape, parry, pose_to_parry, to_parry};
use crate::rigid::{Form, Point, Pose, Vector};

/// How far each shape is shrunk, in millimetres, on top of its mesh's own error.
const MARGIN: f64 = 0.02;

/// Walls thinner than this share of a shape's thickest, such as a thread, may overlap another shape.
const MIN_THICKNESS_SHARE: f64 = 0.3;
/// Only so many of the largest faces are probed for a shape's medial points.
const MAX_PROBED_FACES: usize = 16;

impl Shape {
    /// Points halfway through the thick parts of the material.
    fn medial_points(&self) -> &[parry::Vector] {
        self.medial_points.get_or_init(|| {
            let Some(core) = self.core() else { return Vec::new() };
            let mut faces: Vec<_> =
                self.patches.iter().filter(|patch| patch.is_real_face()).collect();
            let size = |patch: &Patch| patch.bounds.half_area();
            faces.sort_by(|a, b| size(b).total_cmp(&size(a)));
            let mut found = Vec::new();
            for (point, normal) in
                faces.iter().take(MAX_PROBED_FACES).flat_map(|face| face.samples())
            {
                let mut ray = Ray::new(to_parry(&point), to_parry(&(-normal).into()));
                let cast = |ray: &Ray| core.cast_local_ray(ray, f64::MAX, false);
                let Some(entry) = cast(&ray) else { continue };
                ray.origin = ray.point_at(entry + 1e-3);
                let Some(middle) = cast(&ray).map(|exit| ray.point_at(exit / 2.0)) else {
                    continue;
                };
                let depth = (core.project_local_point(middle, false).point - middle).length();
                found.extend(encloses(core, middle).then_some((depth, middle)));
            }
            let thickest = found.iter().map(|(depth, _)| *depth).fold(0.0, f64::max);
            found.retain(|(depth, _)| *depth >= MIN_THICKNESS_SHARE * thickest);
            found.into_iter().map(|(_, point)| point).collect()
        })
    }

    /// Whether `other`, at `pose` in this shape's frame, is sunk in it or it in `other`, by more
    /// than a thread or a press fit explains: the middle of one's material is inside the other.
    pub(in crate::rigid) fn penetrates(&self, other: &Self, pose: &Pose) -> bool {
        let holds = |outer: &Self, inner: &Self, pose: &Pose| {
            let pose = pose_to_parry(pose);
            let mut points = inner.medial_points().iter().map(|point| pose.transform_point(*point));
            points.any(|point| {
                outer.bounds.contains_local_point(point)
                    && outer.core().is_some_and(|core| encloses(core, point))
            })
        };
        RelativePose::new(pose).near(&self.bounds, &other.bounds, -MARGIN)
            && (holds(self, other, pose) || holds(other, self, &pose.inverse()))
    }

    /// The mesh with every face moved a little into the material.
    fn core(&self) -> Option<&TriMesh> {
        let build = || {
            let mut places = FxHashMap::default();
            let mut corners: Vec<(Point, Vec<(Vector, f64)>)> = Vec::new();
            let mut triangles = Vec::new();
            for patch in self.patches.iter().filter(|patch| patch.role == Role::Real) {
                let depth = MARGIN + self.sag_of(patch);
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

impl Shape {
    /// Whether `other`, at `pose` in this shape's frame, is certainly further than `distance` from
    /// it. The meshes' own error is allowed for, so the exact solids are that far apart too.
    pub fn is_further_than(&self, other: &Self, pose: &Pose, distance: f64) -> bool {
        let (Some((own, own_error)), Some((others, other_error))) = (self.mesh(), other.mesh())
        else {
            return false;
        };
        let (margin, relative) =
            (distance + own_error + other_error + 1e-4, RelativePose::new(pose));
        let pose = pose_to_parry(pose);
        let mut near =
            own.bvh().leaf_pairs(others.bvh(), |a, b| relative.near(&a.aabb(), &b.aabb(), margin));
        let is_clear = |(a, b)| {
            query::distance(&parry::Pose::IDENTITY, &own.triangle(a), &pose, &others.triangle(b))
                .is_ok_and(|gap| gap.distance > margin)
        };
        // With their boundaries apart, each lump of one is wholly inside or outside the other.
        let lies_in = |inner: &Self, outer: &TriMesh, pose: parry::Pose| {
            let corners = inner.patches.iter().filter(|patch| patch.is_real_face());
            let mut corners =
                corners.map(|face| pose.transform_point(to_parry(&face.surface.vertices[0])));
            corners.any(|corner| {
                outer.local_aabb().contains_local_point(corner) && encloses(outer, corner)
            })
        };
        near.all(is_clear) && !lies_in(other, own, pose) && !lies_in(self, others, pose.inverse())
    }

    /// The faces' meshes as one, and how far that may be from the true surfaces.
    fn mesh(&self) -> Option<&(TriMesh, f64)> {
        let build = || {
            let (mut vertices, mut triangles, mut error) = (Vec::new(), Vec::new(), 0.0_f64);
            for face in self.patches.iter().filter(|patch| patch.is_real_face()) {
                let first = vertices.len() as u32;
                vertices.extend(face.surface.vertices.iter().map(to_parry));
                triangles.extend(face.surface.triangles.iter().map(|all| all.map(|i| first + i)));
                // The sag is measured at the middles of edges, and a triangle's centre may stray further.
                error = error.max(2.0 * self.sag_of(face));
            }
            Some((TriMesh::new(vertices, triangles).ok()?, error))
        };
        self.mesh.get_or_init(build).as_ref()
    }

    /// A free-form face has no surface to measure against, so it gets the mesher's own tolerance.
    fn sag_of(&self, face: &Patch) -> f64 {
        if face.geometry().form == Form::Freeform { 2e-3 * self.radius } else { face.surface.sag() }
    }
}
