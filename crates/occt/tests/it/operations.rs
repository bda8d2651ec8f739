//! Each operation's solid.

use crate::support::*;
use nalgebra::{Isometry3, Point3, Vector3};
use std::f64::consts::{PI, TAU};
use std::sync::atomic::AtomicBool;
use tugcad_occt::*;

#[test]
fn primitives() {
    check(&block(2.0, 3.0, 4.0).unwrap(), 24.0);
    check(&cylinder(2.0, 5.0).unwrap(), 20.0 * PI);
    check(&cone(3.0, 0.0, 4.0).unwrap(), 12.0 * PI);
    check(&cone(1.0, 2.0, 3.0).unwrap(), 7.0 * PI);
    check(&sphere(3.0).unwrap(), 36.0 * PI);
    check(&torus(5.0, 1.0).unwrap(), 10.0 * PI * PI);
    for size in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(block(1.0, size, 1.0), Err(Error::Argument(_))));
    }
}

#[test]
fn tight_bounds_of_curved_faces() {
    let tilt = Isometry3::rotation(Vector3::y() * 0.5);
    let ring = torus(5.0, 1.0).unwrap().moved(&tilt).tight_bounds().unwrap();
    assert!(
        (ring.max - Point3::new(5.0 * 0.5_f64.cos() + 1.0, 6.0, 5.0 * 0.5_f64.sin() + 1.0)).norm()
            < 1e-6
    );
    let lid = [at(block(20.0, 20.0, 20.0), -10.0, -10.0, 3.0)];
    let dome =
        boolean(Operation::Common, &sphere(5.0).unwrap().moved(&tilt), &lid, Options::default());
    let Bounds { min, max } = dome.unwrap().shape.tight_bounds().unwrap();
    assert!(
        (min - Point3::new(-4.0, -4.0, 3.0)).norm() + (max - Point3::new(4.0, 4.0, 5.0)).norm()
            < 1e-5
    );
}

#[test]
fn centroids_of_sectors_and_of_their_rims() {
    let quarter = [block(9.0, 9.0, 9.0).unwrap()];
    let slice =
        boolean(Operation::Common, &cylinder(3.0, 2.0).unwrap(), &quarter, Options::default());
    let slice = slice.unwrap().shape.mirrored(&Point3::new(1.0, 0.0, 0.0), &Vector3::x()).unwrap();
    for (inset, height, area) in [(4.0 / PI, 2.0, 2.25 * PI), (6.0 / PI, 1.0, 3.0 * PI)] {
        let face = find(&slice, Kind::Face, [2.0 - inset, inset, height]);
        near(slice.mass(Item::face(face)).unwrap().size, area, 1e-12);
    }
}

#[test]
fn revolutions() {
    let turn = |corners: &[[f64; 2]], angle| {
        revolve(&flat(&polygon(corners)), &Point3::origin(), &Vector3::y(), angle)
    };
    for angle in [TAU, PI, -1.0] {
        for inner in [0.0, 1.0] {
            let made = turn(&[[inner, 0.0], [3.0, 0.0], [3.0, 2.0], [inner, 2.0]], angle).unwrap();
            check(&made.shape, (9.0 - inner) * angle.abs());
            check_history(&made, &[]);
        }
    }
    assert!(
        turn(&[[-1.0, 0.0], [3.0, 0.0], [3.0, 2.0]], TAU)
            .unwrap_err()
            .to_string()
            .contains("crosses")
    );
}

#[test]
fn booleans_take_overlapping_tools() {
    let base = block(10.0, 10.0, 10.0).unwrap();
    let tools =
        [at(block(4.0, 4.0, 20.0), 1.0, 1.0, -5.0), at(block(4.0, 4.0, 20.0), 3.0, 3.0, -5.0)];
    for (operation, volume) in
        [(Operation::Cut, 720.0), (Operation::Fuse, 1280.0), (Operation::Common, 280.0)]
    {
        let made = boolean(operation, &base, &tools, Options::default()).unwrap();
        check(&made.shape, volume);
        check_history(&made, &[&base, &tools[0], &tools[1]]);
    }
    let options = Options { cancel: Some(&AtomicBool::new(true)), ..Options::default() };
    assert_eq!(boolean(Operation::Cut, &base, &tools, options).unwrap_err(), Error::Cancelled);
}

#[test]
fn a_sphere_and_a_cube_at_any_angle() {
    let cube = at(block(8.0, 8.0, 8.0), -4.0, -4.0, -4.0);
    for degrees in [0.0, 45.0, 90.0_f64] {
        let ball =
            sphere(5.0).unwrap().moved(&Isometry3::rotation(Vector3::z() * degrees.to_radians()));
        let options = Options { unify: true, local: true, cancel: None };
        let run = |operation| {
            boolean(operation, &ball, std::slice::from_ref(&cube), options).unwrap().shape
        };
        check(&run(Operation::Cut), 28.0 * PI);
        check(&run(Operation::Fuse), 512.0 + 28.0 * PI);
    }
}

#[test]
fn blends() {
    let cube = block(10.0, 10.0, 10.0).unwrap();
    let (edge, face) =
        (find(&cube, Kind::Edge, [5.0, 0.0, 10.0]), find(&cube, Kind::Face, [5.0, 5.0, 10.0]));
    check(&fillet(&cube, &[(edge, 2.0)]).unwrap().shape, 960.0 + 10.0 * PI);
    let all: Vec<_> = (0..12).map(|edge| (edge, 1.0)).collect();
    check(&fillet(&cube, &all).unwrap().shape, 512.0 + 384.0 + 24.0 * PI + 4.0 * PI / 3.0);
    for (bevel, volume) in [
        (ChamferSize::Equal { distance: 2.0 }, 980.0),
        (ChamferSize::TwoDistances { face, distance: 2.0, other: 3.0 }, 970.0),
        (ChamferSize::DistanceAngle { face, distance: 2.0, angle: 2.0_f64.atan() }, 960.0),
    ] {
        let made = chamfer(&cube, &[(edge, bevel)]).unwrap();
        check(&made.shape, volume);
        find(&made.shape, Kind::Face, [5.0, 6.0, 10.0]);
    }
    assert!(fillet(&cube, &[(edge, 11.0)]).is_err());
    check(&cube, 1000.0);
}

#[test]
fn a_mirror_image_keeps_its_numbers() {
    let shape = at(cone(2.0, 1.0, 3.0), 5.0, 0.0, 0.0);
    let image = shape.mirrored(&Point3::origin(), &Vector3::x()).unwrap();
    check(&image, 7.0 * PI);
    for item in Kind::ALL.into_iter().flat_map(|kind| shape.items(kind)) {
        let center = |shape: &Shape| shape.mass(item).unwrap().center;
        let original = center(&shape);
        assert!((center(&image) - Point3::new(-original.x, original.y, original.z)).norm() < 1e-6);
    }
}

#[test]
fn a_shape_made_with_opencascade_sys_is_taken_over() {
    use opencascade_sys::{b_rep_prim_api, gp};
    let axes = gp::gp_Ax2_new(&gp::new_point(1.0, 2.0, 3.0), &gp::gp_Dir_new(0.0, 0.0, 1.0));
    let mut sphere = b_rep_prim_api::BRepPrimAPI_MakeSphere_new(&axes, 3.0, 2.0 * PI);
    let shape = tugcad_occt::Shape::from_opencascade(sphere.pin_mut().Shape()).unwrap();
    assert!((shape.volume().unwrap() - 36.0 * PI).abs() < 1e-9);
}
