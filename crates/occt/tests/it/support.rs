//! Shapes to start from, and the check that every solid goes through.

use nalgebra::{Isometry3, Point3, Vector3};
use std::collections::HashMap;
use tugcad_occt::*;

pub fn near(found: f64, expected: f64, share: f64) {
    assert!(
        (found - expected).abs() <= share * expected.abs().max(1.0),
        "{found} is not {expected}"
    );
}

pub fn at(shape: Result<Shape>, x: f64, y: f64, z: f64) -> Shape {
    shape.unwrap().moved(&Isometry3::translation(x, y, z))
}

pub fn block(x: f64, y: f64, z: f64) -> Result<Shape> {
    cuboid(&Vector3::new(x, y, z))
}

pub fn polygon(corners: &[[f64; 2]]) -> Vec<Curve> {
    let point = |at: usize| {
        Point3::new(corners[at % corners.len()][0], corners[at % corners.len()][1], 0.0)
    };
    (0..corners.len()).map(|at| Curve::Line { from: point(at), to: point(at + 1) }).collect()
}

pub fn circle(x: f64, y: f64, radius: f64) -> Curve {
    Curve::Circle { frame: Isometry3::translation(x, y, 0.0), radius }
}

pub fn flat(curves: &[Curve]) -> Shape {
    face(&Isometry3::identity(), curves).unwrap().shape
}

/// The entity whose centroid is at this place.
pub fn find(shape: &Shape, kind: Kind, place: [f64; 3]) -> usize {
    let is_there =
        |&item: &Item| (shape.mass(item).unwrap().center - Point3::from(place)).norm() < 1e-6;
    shape.items(kind).find(is_there).unwrap_or_else(|| panic!("no {kind:?} at {place:?}")).index
}

/// The solid is valid and has this volume; its mesh is watertight.
#[track_caller]
pub fn check(shape: &Shape, volume: f64) {
    assert!(shape.is_valid());
    near(shape.volume().unwrap(), volume, 1e-5);
    let distance = shape.bounds().unwrap().diagonal() * 5e-4;
    let (mut enclosed, mut folded) = (0.0, 0.0);
    let mut runs = HashMap::new();
    for mesh in shape.mesh(Tolerance { distance, angle: 0.25 }).unwrap() {
        for triangle in &mesh.triangles {
            let [a, b, c] = triangle.map(|corner| mesh.positions[corner as usize].coords);
            enclosed += a.dot(&b.cross(&c)) / 6.0;
            let (facing, normal) = ((b - a).cross(&(c - a)), mesh.normals[triangle[0] as usize]);
            folded += (-facing.dot(&normal) / 2.0).max(0.0);
            for side in [[a, b], [b, c], [c, a]] {
                let [from, to] = side.map(|end| [end.x, end.y, end.z].map(f64::to_bits));
                *runs.entry([from.min(to), from.max(to)]).or_insert(0) +=
                    if from < to { 1 } else { -1 };
            }
        }
    }
    assert!(runs.values().all(|&balance| balance == 0), "the mesh leaks");
    assert!(folded < 1e-2 * shape.area().unwrap(), "{folded} of the mesh faces inward");
    near(enclosed, volume, 0.025);
    for face in shape.items(Kind::Face) {
        let Measure { point, normal, .. } = shape.measure(face).unwrap();
        assert!(shape.distance(face, &point).unwrap() < 1e-6);
        assert!(!shape.contains(&(point + normal.unwrap() * 1e-3)).unwrap());
    }
}

/// Every entity has an origin, and one that is kept lies on each of those it is kept from.
#[track_caller]
pub fn check_history(made: &ShapeWithHistory, inputs: &[&Shape]) {
    for item in Kind::ALL.into_iter().flat_map(|kind| made.shape.items(kind)) {
        assert!(!made.origins(item).is_empty(), "{item:?} has no origin");
        let point = made.shape.point_on(item).unwrap();
        let gaps = made
            .kept(item)
            .map(|origin| inputs[origin.input].distance(origin.item, &point).unwrap());
        assert!(
            gaps.reduce(f64::min).is_none_or(|gap| gap < 1e-6),
            "{item:?} is not on its origin"
        );
    }
}
