//! What a ray or a fingertip points at. Vertices win over edges near them, and edges over faces.

use crate::lists::least;
use crate::nearest::triangle;
use nalgebra::{Point3, Vector3};
use parry3d_f64::bounding_volume::{Aabb, BoundingVolume};
use parry3d_f64::partitioning::{Bvh, BvhBuildStrategy};
use parry3d_f64::query::{self, PointQuery, RayCast};
use rustc_hash::{FxHashMap, FxHashSet};
use tugcad_constraints::rigid::{from_parry, to_parry};
use tugcad_model::{Bounds, Entity, Face, Id, Kind, Part, Snapshot, Solid};

/// Trying every triangle of a face this many times costs about as much as building its tree. So a
/// pointer that only passes over a large face never waits for one.
const SCANS_BEFORE_A_TREE: u32 = 8;

/// A ray in the world that widens into a cone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    /// Where it starts.
    pub origin: Point3<f64>,
    /// Which way it goes.
    pub direction: Vector3<f64>,
    /// How near it must pass to an edge or vertex at its start.
    pub radius: f64,
    /// How much that grows for each millimetre along it.
    pub spread: f64,
}

impl Ray {
    fn probe(&self, part: &Part) -> Probe {
        let origin = part.placement.inverse_transform_point(&self.origin);
        let direction = part.placement.inverse_transform_vector(&self.direction);
        Probe::Cone(Self { origin, direction, ..*self })
    }
}

/// What was picked.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// The part's id.
    pub part: Id,
    /// The entity, in that part's solid.
    pub entity: Entity,
    /// A point on it, in the world.
    pub spot: Point3<f64>,
    /// From the ray's origin or the given point.
    pub distance: f64,
}

/// Picks on snapshots. Keep one: it builds trees of boxes as they are needed, and keeps those of
/// faces and solids that do not change.
#[derive(Debug, Default)]
pub struct Picker {
    solids: FxHashMap<u128, Bvh>,
    faces: FxHashMap<u128, (u32, Option<Bvh>)>,
}

/// Where a pick looks, in a part's own frame.
enum Probe {
    Cone(Ray),
    Ball(Point3<f64>, f64),
}

/// A hit, and how far it is off the probe's middle as a share of the probe's width.
type Candidate = (Hit, f64);

impl Picker {
    /// What a ray meets first, among the parts that are not hidden.
    pub fn ray(&mut self, snapshot: &Snapshot, ray: &Ray) -> Option<Hit> {
        let ray = Ray { direction: ray.direction.try_normalize(0.0)?, ..*ray };
        let mut found = self.candidates(snapshot, |part| ray.probe(part));
        if let Some((front, _)) = least(&found, |(hit, _)| hit.distance) {
            // A slanted face is met somewhat before an edge of it that the cone takes in.
            let depth = front.distance + 3.0 * (ray.radius + ray.spread * front.distance);
            found.retain(|(hit, _)| hit.distance <= depth);
        }
        std::iter::from_fn(|| take_best(&mut found))
            .find(|hit| !self.is_hidden(snapshot, &ray, hit))
    }

    /// Whether a face is between the ray's start and an edge or vertex that its cone takes in.
    fn is_hidden(&mut self, snapshot: &Snapshot, ray: &Ray, hit: &Hit) -> bool {
        let Some(direction) = (hit.spot - ray.origin).try_normalize(0.0) else { return false };
        let sight = Ray { direction, radius: 0.0, spread: 0.0, ..*ray };
        // An edge lies on its faces only as closely as they are meshed.
        let nearest = hit.distance - 0.1 * (ray.radius + ray.spread * hit.distance) - 1e-6;
        hit.entity.kind != Kind::Face
            && (self.candidates(snapshot, |part| sight.probe(part)).iter())
                .any(|(other, _)| other.entity.kind == Kind::Face && other.distance < nearest)
    }

    /// What is nearest to a point and within `radius` of it.
    pub fn near(&mut self, snapshot: &Snapshot, point: Point3<f64>, radius: f64) -> Option<Hit> {
        let ball =
            |part: &Part| Probe::Ball(part.placement.inverse_transform_point(&point), radius);
        let mut found = self.candidates(snapshot, ball);
        // A fingertip that rests on a face means it, even with an edge just in reach.
        let nearest = least(&found, |(hit, _)| hit.distance)?.0.distance;
        found.retain(|(hit, _)| hit.distance <= nearest + radius / 2.0);
        take_best(&mut found)
    }

    fn candidates(
        &mut self,
        snapshot: &Snapshot,
        probe: impl Fn(&Part) -> Probe,
    ) -> Vec<Candidate> {
        self.forget_all_but(snapshot);
        let mut found = Vec::new();
        for part in snapshot.parts.iter().filter(|part| !part.hidden) {
            let (probe, solid) = (probe(part), &*part.solid);
            if !probe.meets(&boxed(&solid.bounds)) {
                continue;
            }
            let tree = self.solids.entry(solid.id).or_insert_with(|| {
                let boxes = solid.faces.iter().map(|face| face.bounds.as_ref().map(boxed));
                let boxes = boxes.enumerate().filter_map(|(at, aabb)| Some((at, aabb?)));
                Bvh::from_iter(BvhBuildStrategy::Binned, boxes)
            });
            let faces: Vec<_> = tree.leaves(|node| probe.meets(&node.aabb())).collect();
            let mut add = |entity, point: Point3<f64>, offset| {
                let (spot, distance) = (part.placement * point, (point - probe.start()).norm());
                found.push((Hit { part: part.id.clone(), entity, spot, distance }, offset));
            };
            for face in faces.into_iter().map(|face| face as usize) {
                if let Some(point) = self.on_face(&solid.faces[face], &probe) {
                    add(Entity::face(face), point, 0.0);
                }
                for (entity, point) in outline(solid, face, &probe) {
                    probe.offset(&point).inspect(|&offset| add(entity, point, offset));
                }
            }
        }
        found
    }

    fn on_face(&mut self, face: &Face, probe: &Probe) -> Option<Point3<f64>> {
        let all = 0..face.mesh.triangles.len();
        let (scans, tree) = self.faces.entry(face.id).or_default();
        *scans = scans.saturating_add(1);
        if *scans > SCANS_BEFORE_A_TREE && tree.is_none() {
            let boxes = all.clone().map(|at| (at, triangle(&face.mesh, at).local_aabb()));
            *tree = Some(Bvh::from_iter(BvhBuildStrategy::Binned, boxes));
        }
        let near: Vec<_> = match tree {
            Some(tree) => {
                tree.leaves(|node| probe.meets(&node.aabb())).map(|at| at as usize).collect()
            }
            None => all.collect(),
        };
        let points =
            near.into_iter().map(|at| triangle(&face.mesh, at)).filter_map(
                |triangle| match probe {
                    Probe::Cone(ray) => {
                        let along = triangle.cast_local_ray(&thin(ray), f64::MAX, false)?;
                        Some(ray.origin + ray.direction * along)
                    }
                    Probe::Ball(center, _) => {
                        let foot = triangle.project_local_point(to_parry(center), true).point;
                        Some(from_parry(foot)).filter(|foot| probe.offset(foot).is_some())
                    }
                },
            );
        least(points, |point| (point - probe.start()).norm())
    }

    fn forget_all_but(&mut self, snapshot: &Snapshot) {
        let solids = || snapshot.parts.iter().map(|part| &part.solid);
        let shown: FxHashSet<_> = solids().map(|solid| solid.id).collect();
        if !self.solids.keys().all(|id| shown.contains(id)) {
            self.solids.retain(|id, _| shown.contains(id));
            let faces: FxHashSet<_> = solids().flat_map(|s| &s.faces).map(|face| face.id).collect();
            self.faces.retain(|id, _| faces.contains(id));
        }
    }
}

fn take_best(found: &mut Vec<Candidate>) -> Option<Hit> {
    let order = |(hit, offset): &Candidate| (hit.entity.kind, *offset, hit.distance);
    let first = |a: &Candidate, b: &Candidate| order(a).partial_cmp(&order(b));
    let first =
        |&a: &usize, &b: &usize| first(&found[a], &found[b]).unwrap_or(std::cmp::Ordering::Equal);
    (0..found.len()).min_by(first).map(|best| found.remove(best).0)
}

/// A face's edges and vertices, each with its point nearest to the probe. Seams are not drawn, so
/// they and the vertices that only they make are left out.
fn outline<'a>(
    solid: &'a Solid,
    face: usize,
    probe: &'a Probe,
) -> impl Iterator<Item = (Entity, Point3<f64>)> + 'a {
    let topology = &solid.topology;
    let is_drawn = |edge: &&usize| topology.is_border(**edge);
    topology.edges_of_face(face).iter().filter(is_drawn).flat_map(move |&edge| {
        let feet = solid.edges[edge].polyline.points.windows(2).map(|ends| probe.foot(ends));
        let foot = least(feet, |foot| probe.offset(foot).unwrap_or(f64::MAX));
        let corners = topology.vertices_of_edge(edge).iter();
        let corners = corners
            .filter(move |&&at| topology.edges_of_vertex(at).iter().filter(is_drawn).count() > 1)
            .map(|&at| (Entity::vertex(at), solid.vertices[at].point));
        corners.chain(foot.map(|foot| (Entity::edge(edge), foot)))
    })
}

fn boxed(bounds: &Bounds) -> Aabb {
    Aabb::new(to_parry(&bounds.min), to_parry(&bounds.max))
}

fn thin(ray: &Ray) -> query::Ray {
    query::Ray::new(to_parry(&ray.origin), to_parry(&ray.direction.into()))
}

impl Probe {
    fn start(&self) -> &Point3<f64> {
        let (Self::Cone(Ray { origin: start, .. }) | Self::Ball(start, _)) = self;
        start
    }

    fn meets(&self, aabb: &Aabb) -> bool {
        match self {
            Self::Cone(ray) => {
                let far = aabb.center().distance(to_parry(&ray.origin)) + aabb.extents().length();
                let width = (ray.radius + ray.spread * far).max(1e-9);
                aabb.loosened(width).intersects_local_ray(&thin(ray), f64::MAX)
            }
            Self::Ball(center, radius) => {
                aabb.distance_to_local_point(to_parry(center), true) <= *radius
            }
        }
    }

    /// How far a point within it is off its middle, as a share of its width.
    fn offset(&self, point: &Point3<f64>) -> Option<f64> {
        let away = point - self.start();
        let share = match self {
            Self::Cone(ray) => {
                let along = Some(away.dot(&ray.direction)).filter(|&along| along >= 0.0)?;
                (away - ray.direction * along).norm() / (ray.radius + ray.spread * along)
            }
            Self::Ball(_, radius) => away.norm() / radius,
        };
        (0.0..=1.0).contains(&share).then_some(share)
    }

    /// The point of a segment that is nearest to its middle.
    fn foot(&self, ends: &[Point3<f64>]) -> Point3<f64> {
        let Self::Cone(Ray { origin, direction, .. }) = self else {
            return tugcad_model::nearest_on(ends, self.start()).map_or(ends[0], |(_, foot)| foot);
        };
        let flat = |vector: Vector3<f64>| vector - direction * direction.dot(&vector);
        let (along, to_ray) = (flat(ends[1] - ends[0]), flat(origin - ends[0]));
        let share = along.dot(&to_ray) / along.norm_squared().max(f64::MIN_POSITIVE);
        ends[0].lerp(&ends[1], share.clamp(0.0, 1.0))
    }
}
