//! A local boolean gives the solid and the history of a plain one.

use crate::support::*;
use nalgebra::{Isometry3, Vector3};
use tugcad_occt::*;

/// Every entity by its origins, size and place, in an order that ignores its number.
fn describe(made: &ShapeWithHistory) -> Vec<String> {
    let items = Kind::ALL.into_iter().flat_map(|kind| made.shape.items(kind));
    let line = |item: Item| {
        let Mass { size, center } = made.shape.mass(item).unwrap();
        let numbers =
            [size, center.x, center.y, center.z].map(|x| (x * 1e3 + 0.123).floor() as i64);
        format!("{:?} {numbers:?} {:?}", item.kind, made.origins(item))
    };
    let mut lines: Vec<_> = items.map(line).collect();
    lines.sort();
    lines
}

#[track_caller]
fn check_same(operation: Operation, base: &Shape, tools: &[Shape]) -> Shape {
    let run = |local| {
        boolean(operation, base, tools, Options { unify: true, local, cancel: None }).unwrap()
    };
    let (plain, local) = (run(false), run(true));
    let (expected, found) = (describe(&plain), describe(&local));
    for (expected, found) in expected.iter().zip(&found) {
        assert_eq!(found, expected);
    }
    assert_eq!(found.len(), expected.len());
    assert!(local.shape.is_valid());
    near(local.shape.volume().unwrap(), plain.shape.volume().unwrap(), 1e-9);
    local.shape
}

fn random_tool(random: &mut fastrand::Rng) -> Shape {
    let height = [2.0, 4.0, 10.0, 16.0][random.usize(..4)];
    let shape = match random.u8(..7) {
        0 => cone(1.0, 2.0, height),
        1 => block(3.0, 2.0, height),
        2 => {
            prism(&flat(&[circle(0.0, 0.0, 2.0), circle(0.0, 0.0, 1.0)]), &(Vector3::z() * height))
                .map(|made| made.shape)
        }
        3 => {
            block(70.0, 1.0, height).map(|bar| bar.moved(&Isometry3::translation(-35.0, 0.0, 0.0)))
        }
        _ => cylinder(1.5, height),
    };
    let z = [-3.0, 0.0, 10.0 - height, 7.0, 10.0, -height][random.usize(..6)];
    at(shape, random.f64() * 56.0 - 28.0, random.f64() * 56.0 - 28.0, z)
}

#[test]
fn random_cuts_and_fuses() {
    for seed in 0..12 {
        let mut random = fastrand::Rng::with_seed(seed);
        let place =
            Isometry3::new(Vector3::x() * 7.0, Vector3::new(0.3, 0.2, 0.1) * (seed % 3) as f64);
        let plate = if seed % 2 == 0 {
            at(block(60.0, 60.0, 10.0), -30.0, -30.0, 0.0)
        } else {
            cylinder(40.0, 10.0).unwrap()
        };
        let mut shape = plate.moved(&place);
        for _ in 0..6 {
            let tools: Vec<_> =
                (0..random.usize(1..4)).map(|_| random_tool(&mut random).moved(&place)).collect();
            let operation = if random.u8(..3) == 0 { Operation::Fuse } else { Operation::Cut };
            shape = check_same(operation, &shape, &tools);
        }
    }
}

#[test]
fn an_oval_hole_keeps_its_exact_rims() {
    let oval =
        flat(&[Curve::Ellipse { frame: Isometry3::translation(5.0, 5.0, 0.0), radii: [2.0, 1.0] }]);
    let tool = at(prism(&oval, &(Vector3::z() * 9.0)).map(|made| made.shape), 0.0, 0.0, -1.0);
    let options = Options { local: true, ..Options::default() };
    let plate =
        boolean(Operation::Cut, &block(10.0, 10.0, 3.0).unwrap(), &[tool], options).unwrap().shape;
    check(&plate, 300.0 - 6.0 * std::f64::consts::PI);
    let rims =
        plate.items(Kind::Edge).filter(|edge| plate.edge_geometry(edge.index).name() == "ellipse");
    assert_eq!(rims.count(), 2);
}
