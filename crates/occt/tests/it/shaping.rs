//! Shells, drafts, sweeps, lofts and prisms that end on a face.

use crate::support::*;
use nalgebra::{Isometry3, Point3, Vector3};
use std::f64::consts::{FRAC_PI_2, PI, TAU};
use tugcad_occt::*;

#[track_caller]
fn check_made(made: Result<ShapeWithHistory>, volume: f64) -> ShapeWithHistory {
    let made = made.unwrap();
    check(&made.shape, volume);
    for face in made.shape.items(Kind::Face) {
        assert!(!made.origins(face).is_empty(), "{face:?} has no origin");
    }
    made
}

fn square(half: f64) -> Vec<Curve> {
    polygon(&[[-half, -half], [half, -half], [half, half], [-half, half]])
}

#[test]
fn shells_and_offsets() {
    let cube = block(10.0, 10.0, 10.0).unwrap();
    let top = [find(&cube, Kind::Face, [5.0, 5.0, 10.0])];
    check_made(shell(&cube, &top, -1.0, Join::Sharp), 1000.0 - 576.0);
    check_made(shell(&cube, &top, 1.0, Join::Sharp), 584.0);
    check_made(shell(&cube, &top, 1.0, Join::Round), 500.0 + 20.0 * PI + 2.0 * PI / 3.0);
    check_made(shell(&cube, &[], -1.0, Join::Sharp), 488.0);
    check_made(offset(&cube, 1.0, Join::Round), 1600.0 + 30.0 * PI + 4.0 * PI / 3.0);
    for thickness in [-5.0, -6.0, -20.0] {
        assert!(shell(&cube, &top, thickness, Join::Sharp).is_err(), "{thickness}");
        assert!(offset(&cube, thickness, Join::Sharp).is_err(), "{thickness}");
    }
}

#[test]
fn tapers() {
    let profile = flat(&[square(5.0), vec![circle(0.0, 0.0, 2.0)]].concat());
    for sense in [1.0, -1.0] {
        let made = tapered_prism(&profile, &(Vector3::z() * 3.0 * sense), (1.0_f64 / 3.0).atan());
        check_history(&check_made(made, 364.0 - 7.0 * PI), &[]);
    }
    assert!(tapered_prism(&flat(&square(1.0)), &(Vector3::z() * 9.0), -0.5).is_err());
}

#[test]
fn an_ellipse_tapers() {
    let oval = flat(&[Curve::Ellipse { frame: Isometry3::identity(), radii: [5.0, 3.0] }]);
    // Steiner's formula for a parallel curve, integrated over the height.
    let (perimeter, height) = (25.526_998_9, 4.0);
    for growth in [0.5, -0.5_f64] {
        let made =
            tapered_prism(&oval, &(Vector3::z() * height), (growth / height).atan()).unwrap();
        let volume = height * (15.0 * PI + perimeter * growth / 2.0 + PI * growth * growth / 3.0);
        near(made.shape.volume().unwrap(), volume, 2e-3);
    }
}

#[test]
fn a_sweep_that_folds_into_itself_is_refused() {
    let (side, from) = (1.0 - 0.5_f64.sqrt(), Point3::origin());
    let bend = Curve::Arc {
        from,
        through: Point3::new(side, 0.0, 1.0 - side),
        to: Point3::new(1.0, 0.0, 1.0),
    };
    let bend = path(&[edge(&bend).unwrap()], &from).unwrap().shape;
    for profile in [flat(&[circle(0.0, 0.0, 2.0)]), flat(&square(2.0))] {
        assert!(sweep(&profile, &bend, Orientation::Steady, Corner::Mitre).is_err());
    }
    check_made(
        sweep(&flat(&square(0.9)), &bend, Orientation::Steady, Corner::Mitre),
        3.24 * FRAC_PI_2,
    );
}

#[test]
fn a_mesh_is_watertight_where_its_loops_touch_or_nearly_do() {
    let sliver = flat(&[circle(0.0, 0.0, 10.0), circle(0.3, 0.4, 9.499)]);
    check(&prism(&sliver, &Vector3::z()).unwrap().shape, PI * (100.0 - 9.499 * 9.499));
    let branch = cylinder(2.0, 5.0).unwrap().moved(&Isometry3::rotation(Vector3::x() * FRAC_PI_2));
    let tee = boolean(
        Operation::Fuse,
        &at(cylinder(2.0, 10.0), 0.0, 0.0, -5.0),
        &[branch],
        Options::default(),
    );
    check(&tee.unwrap().shape, 60.0 * PI - 64.0 / 3.0);
}

#[test]
fn sweeps() {
    let ring = flat(&[circle(0.0, 0.0, 2.0), circle(0.0, 0.0, 1.0)]);
    let corners = [Point3::origin(), Point3::new(0.0, 0.0, 10.0), Point3::new(8.0, 0.0, 10.0)];
    let legs: Vec<_> = corners
        .windows(2)
        .map(|leg| edge(&Curve::Line { from: leg[0], to: leg[1] }).unwrap())
        .collect();
    let path = path(&legs, &corners[0]).unwrap().shape;
    check_made(sweep(&ring, &path, Orientation::Steady, Corner::Mitre), 54.0 * PI);
    let helix = Helix { radius: 5.0, pitch: 3.0, turns: 2.5, half_angle: 0.0, left_handed: false };
    let upright = Isometry3::new(Vector3::x() * 5.0, Vector3::x() * FRAC_PI_2);
    let coil = helix.sweep(&flat(&square(1.0)).moved(&upright), &Isometry3::identity());
    near(coil.unwrap().shape.volume().unwrap(), 4.0 * TAU * 5.0 * 2.5, 1e-8);
}

#[test]
fn lofts() {
    let level = |half, z| flat(&square(half)).moved(&Isometry3::translation(0.0, 0.0, z));
    check_made(loft(&[level(2.0, 0.0), level(1.0, 3.0), level(2.0, 6.0)], true, false), 56.0);
    check_made(
        loft(&[level(2.0, 0.0), Shape::point(&Point3::new(0.0, 0.0, 3.0))], false, false),
        16.0,
    );
    let disc = flat(&[circle(0.0, 0.0, 1.0)]).moved(&Isometry3::translation(0.0, 0.0, 4.0));
    let made = loft(&[level(2.0, 0.0), disc], false, false).unwrap();
    assert!(made.shape.items(Kind::Face).all(|face| !made.origins(face).is_empty()));
}

#[test]
fn prisms_end_on_faces() {
    let profile = flat(&[circle(0.0, 0.0, 3.0)]);
    let slope = flat(&square(1.0)).moved(&Isometry3::new(Vector3::z() * 10.0, Vector3::x() * 0.5));
    check_history(&check_made(prism_until(&profile, &Vector3::z(), &slope, 0), 90.0 * PI), &[]);
    let ball = at(sphere(5.0), 0.0, 0.0, 10.0).sub(Item::face(0));
    check_made(prism_until(&profile, &Vector3::z(), &ball, 0), 90.0 * PI - TAU * 61.0 / 3.0);
    assert!(prism_until(&profile, &-Vector3::z(), &slope, 0).is_err());
}
