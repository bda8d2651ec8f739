//! Constraints between rigid bodies.

mod conflicts;
mod freedoms;
mod kinds;
mod mechanisms;
mod pipeline;
mod recognition;

use nalgebra::{Isometry3, Point3, Vector3};
use tugcad_constraints::rigid::{
    Body, BodyId, Constraint, ConstraintId, Element, Geometry, Grab, Hand, Hold, Kind, Scene,
    Shape, Surface,
};

type Point = Point3<f64>;
type Vector = Vector3<f64>;
type Pose = Isometry3<f64>;

const X: Vector = Vector::new(1.0, 0.0, 0.0);
const Y: Vector = Vector::new(0.0, 1.0, 0.0);
const Z: Vector = Vector::new(0.0, 0.0, 1.0);
const O: Point = Point::new(0.0, 0.0, 0.0);

fn p(x: f64, y: f64, z: f64) -> Point {
    Point::new(x, y, z)
}

fn body(scene: &mut Scene, surfaces: Vec<Surface>, pose: Pose) -> BodyId {
    scene.add_body(Body::new(Shape::new(surfaces), pose))
}

fn ground(scene: &mut Scene, surfaces: Vec<Surface>) -> BodyId {
    scene.add_body(Body::new(Shape::new(surfaces), Pose::identity()).fixed())
}

fn cube() -> Vec<Surface> {
    Surface::cuboid(p(-5.0, -5.0, -5.0), p(5.0, 5.0, 5.0))
}

/// A fixed cube, and a free one at `pose`.
fn two_cubes(pose: Pose) -> (Scene, BodyId, BodyId) {
    let mut scene = Scene::new();
    let (a, b) = (ground(&mut scene, cube()), body(&mut scene, cube(), pose));
    (scene, a, b)
}

/// A constraint between two bodies on one piece of geometry, given in the world.
fn on(scene: &Scene, kind: Kind, a: BodyId, b: BodyId, geometry: Geometry) -> Constraint {
    let end = |body| Element::new(body, geometry.moved(&scene.pose(body).inverse()));
    Constraint::new(kind, end(a), end(b))
}

fn join(scene: &mut Scene, kind: Kind, a: BodyId, b: BodyId, geometry: Geometry) -> ConstraintId {
    scene.add(on(scene, kind, a, b, geometry)).unwrap().id
}

fn hinge(scene: &mut Scene, a: BodyId, b: BodyId, at: Point, axis: Vector) -> ConstraintId {
    join(scene, Kind::CoCircle, a, b, Geometry::circle(at, axis, 1.0))
}

fn drag(scene: &mut Scene, body: BodyId, grip: Point, pose: Pose, hold: Hold) {
    let mut grab = Grab::new(body);
    grab.thorough = true;
    grab.enforce(scene, &Hand { grip, pose, hold });
}

fn random_vector(random: &mut fastrand::Rng, size: f64) -> Vector {
    Vector::from_fn(|_, _| (random.f64() * 2.0 - 1.0) * size)
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-7, "{found} is not {expected}");
}

#[track_caller]
fn assert_pose(found: Pose, expected: Pose) {
    let off = (found.to_homogeneous() - expected.to_homogeneous()).amax();
    assert!(off < 1e-7, "{found} is {off:e} from {expected}");
}
