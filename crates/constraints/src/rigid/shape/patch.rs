//! A surface with what the search needs to know of it.

use std::sync::OnceLock;

use parry3d_f64::bounding_volume::Aabb;
use parry3d_f64::partitioning::BvhNode;
use parry3d_f64::query::PointQuery;
use parry3d_f64::shape::TriMesh;
use rustc_hash::FxHashMap;

use super::{RelativePose, Surface, to_parry};
use crate::rigid::geometry::{canonical_direction, perpendicular};
use crate::rigid::{Form, Geometry, Point, Pose, Vector};

const SAMPLES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::rigid) enum Role {
    Real,
    /// The lid that a hole would have.
    Mouth,
    /// The cylinder on which a toothed wheel rolls.
    Pitch {
        teeth: usize,
    },
}

#[derive(Debug)]
pub(in crate::rigid) struct Patch {
    pub surface: Surface,
    /// The real surface that names it.
    pub source: usize,
    pub role: Role,
    pub bounds: Aabb,
    /// The same for all pieces of one unbounded surface.
    pub carrier: usize,
    /// Whether it is on a cylinder that goes most of the way round: a shaft or a hole, and no fillet.
    pub is_whole_cylinder: bool,
    /// Whether it is on the toothed rim of a gear.
    pub is_tooth: bool,
    sampling: OnceLock<Option<Sampling>>,
}

/// Built only for faces that come into contact.
#[derive(Debug)]
struct Sampling {
    area: f64,
    /// Each stands for an equal share of the area.
    samples: Vec<Point>,
    normals: Vec<Vector>,
    mesh: TriMesh,
    sag: f64,
}

impl Patch {
    pub(super) fn new(surface: Surface, source: usize, role: Role) -> Self {
        let bounds = Aabb::from_points(surface.vertices.iter().map(to_parry));
        Self {
            surface,
            source,
            role,
            bounds,
            carrier: source,
            is_whole_cylinder: false,
            is_tooth: false,
            sampling: OnceLock::new(),
        }
    }

    pub fn geometry(&self) -> &Geometry {
        &self.surface.geometry
    }

    fn sampling(&self) -> Option<&Sampling> {
        self.sampling.get_or_init(|| Sampling::new(&self.surface)).as_ref()
    }

    /// Whether the point of its surface nearest to `point` is within `margin` of the face.
    pub fn covers(&self, point: &Point, margin: f64) -> bool {
        let point = to_parry(&self.geometry().project(point));
        self.sampling().is_some_and(|sampling| {
            let reach = margin + 1.5 * sampling.sag + 1e-4;
            self.bounds.distance_to_local_point(point, true) <= reach
                && sampling.mesh.project_local_point_with_max_dist(point, true, reach).is_some()
        })
    }

    /// Points spread evenly over a face, each with the outward normal there.
    pub fn samples(&self) -> impl Iterator<Item = (Point, Vector)> {
        let sampling = self.sampling().into_iter();
        sampling.flat_map(|found| found.samples.iter().copied().zip(found.normals.iter().copied()))
    }

    pub fn is_real_face(&self) -> bool {
        self.role == Role::Real && !self.surface.triangles.is_empty()
    }

    pub fn area(&self) -> f64 {
        self.sampling().map_or(0.0, |sampling| sampling.area)
    }

    /// The area that two flat faces share, with `other` at `pose` in this one's frame.
    pub fn planar_overlap(&self, other: &Self, pose: &Pose) -> f64 {
        let (Some(own), Some(others)) = (self.sampling(), other.sampling()) else { return 0.0 };
        let (relative, normal) = (RelativePose::new(pose), self.geometry().direction);
        let (u, margin) = (perpendicular(&normal), 1e-3);
        let v = normal.cross(&u);
        let flat = |point: Point| nalgebra::Point2::new(u.dot(&point.coords), v.dot(&point.coords));
        let corners = |patch: &Self, triangle: u32| {
            patch.surface.triangles[triangle as usize].map(|i| patch.surface.vertices[i as usize])
        };
        let near = |a: &BvhNode, b: &BvhNode| relative.near(&a.aabb(), &b.aabb(), margin);
        let pairs = own.mesh.bvh().leaf_pairs(others.mesh.bvh(), near);
        pairs
            .map(|(a, b)| {
                shared_area(corners(self, a).map(flat), corners(other, b).map(|p| flat(pose * p)))
            })
            .sum()
    }

    /// Roughly the area over which it faces `other`, which is at `pose` in this one's frame.
    pub fn overlap(&self, other: &Self, pose: &Pose) -> f64 {
        let (Some(own), Some(others)) = (self.sampling(), other.sampling()) else { return 0.0 };
        let share = |sampling: &Sampling, pose: &Pose, under: &Self| {
            let covered =
                sampling.samples.iter().filter(|sample| under.covers(&(pose * *sample), 0.0));
            sampling.area * covered.count() as f64 / SAMPLES as f64
        };
        let mut ways = [(others, *pose, self), (own, pose.inverse(), other)];
        ways.sort_by(|a, b| a.0.area.total_cmp(&b.0.area));
        let mut shares = ways.iter().map(|(sampling, pose, under)| share(sampling, pose, under));
        shares.find(|area| *area > 0.0).unwrap_or(0.0).min(own.area).min(others.area)
    }
}

impl Sampling {
    fn new(surface: &Surface) -> Option<Self> {
        let mesh = TriMesh::new(
            surface.vertices.iter().map(to_parry).collect(),
            surface.triangles.clone(),
        )
        .ok()?;
        let area: f64 = mesh.triangles().map(|triangle| triangle.area()).sum();
        let (mut samples, mut normals, mut covered) = (Vec::new(), Vec::new(), 0.0);
        for ([a, b, c], triangle) in surface.corners().zip(mesh.triangles()) {
            covered += triangle.area();
            while samples.len() < SAMPLES
                && (samples.len() as f64 + 0.5) * area < covered * SAMPLES as f64
            {
                // An additive sequence spreads the samples evenly over a large triangle.
                let [u, v] = [0.754_877_666, 0.569_840_291]
                    .map(|step| (0.3 + step * samples.len() as f64).fract());
                let [u, v] = if u + v > 1.0 { [1.0 - u, 1.0 - v] } else { [u, v] };
                samples.push(a + (b - a) * (0.03 + 0.91 * u) + (c - a) * (0.03 + 0.91 * v));
                normals.push((b - a).cross(&(c - a)).normalize());
            }
        }
        Some(Self { area, samples, normals, mesh, sag: surface.sag() })
    }
}

/// The area that two triangles share, by Sutherland-Hodgman clipping.
fn shared_area(window: [nalgebra::Point2<f64>; 3], subject: [nalgebra::Point2<f64>; 3]) -> f64 {
    let winding = (window[1] - window[0]).perp(&(window[2] - window[0]));
    if winding == 0.0 {
        return 0.0;
    }
    let mut polygon = subject.to_vec();
    for (from, to) in window.iter().zip(window.iter().cycle().skip(1)) {
        let depth = |point: &nalgebra::Point2<f64>| (to - from).perp(&(point - from)) * winding;
        let mut clipped = Vec::new();
        for (p, q) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
            let (here, next) = (depth(p), depth(q));
            if here >= 0.0 {
                clipped.push(*p);
            }
            if here * next < 0.0 {
                clipped.push(p + (q - p) * (here / (here - next)));
            }
        }
        polygon = clipped;
    }
    let fan = polygon.windows(2).map(|side| (side[0] - polygon[0]).perp(&(side[1] - polygon[0])));
    fan.sum::<f64>().abs() / 2.0
}

/// Gives the pieces of a split face one carrier.
pub(super) fn number_carriers(patches: &mut [Patch]) {
    let mut carriers = FxHashMap::default();
    for patch in patches {
        let geometry = patch.geometry().centred_on(&Point::origin());
        let (direction, size) = match geometry.form {
            Form::Freeform => continue,
            Form::Plane => (geometry.direction, 0.0),
            Form::Cone { half_angle } => (geometry.direction, half_angle),
            Form::Point | Form::Sphere => (Vector::zeros(), geometry.radius),
            _ => (canonical_direction(&geometry.direction), geometry.radius),
        };
        let round = |x: f64| (x * 1e6 + 0.317).floor() as i64;
        let place = (geometry.origin.map(round), direction.map(round), round(size));
        let key = (std::mem::discriminant(&geometry.form), geometry.hollow, place);
        patch.carrier = *carriers.entry(key).or_insert(patch.source);
    }
}
