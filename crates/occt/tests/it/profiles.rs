//! Faces from loose curves.

use crate::support::*;
use nalgebra::{Isometry3, Point3, Vector3};
use std::f64::consts::PI;
use tugcad_occt::*;

#[track_caller]
fn check_area(curves: &[Curve], area: f64) {
    check(&prism(&flat(curves), &Vector3::z()).unwrap().shape, area);
}

#[test]
fn loops_nest_in_any_order_and_direction() {
    let mut curves = polygon(&[[-9.0, -9.0], [-9.0, 9.0], [9.0, 9.0], [9.0, -9.0]]);
    curves[1] = Curve::Line { from: Point3::new(9.0, 9.0, 0.0), to: Point3::new(-9.0, 9.0, 0.0) };
    curves.swap(0, 2);
    curves.extend([circle(0.0, 0.0, 2.0), circle(0.0, 0.0, 5.0), circle(20.0, 0.0, 1.0)]);
    check_area(&curves, 324.0 - 20.0 * PI);
    check_area(&[circle(0.0, 0.0, 50.0), circle(0.0, 0.0, 49.0)], 99.0 * PI);
}

#[test]
fn every_type_of_curve() {
    let (frame, point) = (Isometry3::identity(), |x, y| Point3::new(x, y, 0.0));
    let base = Curve::Line { from: point(-2.0, 0.0), to: point(2.0, 0.0) };
    let over_base = |curve, area| check_area(&[base.clone(), curve], area);
    over_base(
        Curve::Arc { from: point(-2.0, 0.0), through: point(0.0, 2.0), to: point(2.0, 0.0) },
        2.0 * PI,
    );
    over_base(Curve::EllipseArc { frame, radii: [2.0, 3.0], angles: [0.0, PI] }, 3.0 * PI);
    let poles = vec![point(-2.0, 0.0), point(0.0, 6.0), point(2.0, 0.0)];
    let (knots, multiplicities) = (vec![0.0, 1.0], vec![3, 3]);
    over_base(
        Curve::Nurbs { poles, weights: vec![], knots, multiplicities, degree: 2, periodic: false },
        8.0,
    );
    check_area(&[Curve::Ellipse { frame, radii: [3.0, 2.0] }], 6.0 * PI);
}

#[test]
fn broken_profiles_say_where() {
    let error = |curves: &[Curve]| face(&Isometry3::identity(), curves).unwrap_err().to_string();
    let bow_tie = polygon(&[[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]]);
    assert_eq!(error(&bow_tie), "the curves cross at (1, 1, 0)");
    assert_eq!(error(&bow_tie[1..]), "the curves are open at (2, 2, 0)");
    assert!(error(&[circle(0.0, 0.0, 2.0), circle(1.0, 0.0, 2.0)]).contains("cross"));
    assert!(error(&[circle(0.0, 0.0, 2.0), circle(0.0, 0.0, 2.0)]).contains("cross"));
    assert!(error(&polygon(&[[0.0, 0.0], [2.0, 0.0]])).contains("cross"));
    assert!(error(&[circle(0.0, 0.0, 0.0)]).contains("radius"));
    assert!(error(&[circle(f64::NAN, 0.0, 1.0)]).contains("finite"));
    assert!(error(&[&bow_tie[..], &bow_tie[..1]].concat()).contains("branch"));
}
