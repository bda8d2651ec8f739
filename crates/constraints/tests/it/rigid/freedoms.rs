//! Allowable motions, and the rules by which they combine.

use std::f64::consts::TAU;

use tugcad_constraints::rigid::{Freedoms, Limits, Span};

use super::*;

fn freedoms(constraints: &[(Kind, Geometry)]) -> Freedoms {
    let (mut scene, a, b) = two_cubes(Pose::identity());
    for (kind, geometry) in constraints {
        join(&mut scene, *kind, a, b, *geometry);
    }
    scene.freedoms(b)
}

/// `slides` and `turns` name the world's axes that are flagged.
#[track_caller]
fn check(constraints: &[(Kind, Geometry)], slides: &str, turns: &str) -> Freedoms {
    let found = freedoms(constraints);
    let flagged = |column: usize| -> String {
        found
            .matrix
            .rows()
            .iter()
            .zip("xyz".chars())
            .filter(|(row, _)| row[column] == 1.0)
            .map(|(_, axis)| axis)
            .collect()
    };
    assert_eq!((flagged(0).as_str(), flagged(1).as_str()), (slides, turns));
    assert_eq!(found.count, slides.len() + turns.len());
    assert_near(found.frame.rotation.angle(), 0.0);
    found
}

fn plane(normal: Vector, at: f64) -> (Kind, Geometry) {
    (Kind::Aligned, Geometry::plane(O + normal * at, normal))
}

fn line(through: Point, direction: Vector) -> (Kind, Geometry) {
    (Kind::Concentric, Geometry::line(through, direction))
}

fn pivot(at: Point) -> (Kind, Geometry) {
    (Kind::Coincident, Geometry::point(at))
}

#[test]
fn a_cylinder_standing_on_a_face() {
    let within = |normal| (Kind::Distance(Span::new(-10.0, 10.0)), Geometry::plane(O, normal));
    let matrix = |against: bool, on_line: bool| {
        let (mut scene, a, b) = two_cubes(Pose::identity());
        if against {
            join(&mut scene, Kind::Aligned, a, b, Geometry::plane(O, Y));
            for (kind, wall) in [within(X), within(Z)] {
                scene
                    .add(Constraint::new(
                        kind,
                        Element::new(a, wall),
                        Element::new(b, Geometry::point(O)),
                    ))
                    .unwrap();
            }
        }
        if on_line {
            let limits = Limits { slide: Some(Span::new(0.0, 10.0)), turn: None };
            scene
                .add(on(&scene, Kind::Concentric, a, b, Geometry::line(O, Y)).limited(limits))
                .unwrap();
        }
        scene.freedoms(b).matrix
    };
    let (none, slide) = ([0.0; 6], [1.0, 0.0, -10.0, 10.0, 0.0, 0.0]);
    let turn = [0.0, 1.0, 0.0, 0.0, 0.0, TAU];
    let (against, on_line) = (matrix(true, false), matrix(false, true));
    let cases = [
        (against, [slide, turn, slide]),
        (on_line, [none, [1.0, 1.0, 0.0, 10.0, 0.0, TAU], none]),
        (matrix(true, true), [none, turn, none]),
        (against.and(&on_line), [none, turn, none]),
        (on_line.and(&against), [none, turn, none]),
    ];
    for (found, expected) in cases {
        for (found, expected) in found.rows().as_flattened().iter().zip(expected.as_flattened()) {
            assert!((found - expected).abs() < 1e-6, "{found} is not {expected}");
        }
    }
}

#[test]
fn translations_combine_by_direction() {
    check(&[], "xyz", "xyz");
    check(&[plane(Z, 5.0), plane(X, 5.0)], "y", "");
    check(&[plane(Z, 5.0), plane(Z, -5.0)], "xy", "z");
    check(&[plane(Z, 5.0), line(p(0.0, 1.0, 2.0), X)], "x", "");
    check(&[plane(Z, 5.0), line(p(0.0, 1.0, 2.0), Z)], "", "z");
    check(&[plane(Z, 5.0), line(O, X + Z)], "", "");
    check(&[line(O, Z), line(p(3.0, 1.0, 0.0), Z)], "z", "");
    check(&[line(O, Z), line(p(3.0, 1.0, 0.0), X)], "", "");
}

#[test]
fn rotations_combine_by_position() {
    let (first, second) = (p(1.0, 2.0, 3.0), p(1.0, -4.0, 3.0));
    assert_pose(check(&[pivot(first)], "", "xyz").frame, first.into());
    assert_pose(check(&[pivot(first), pivot(second)], "", "y").frame, p(1.0, 0.0, 3.0).into());
    check(&[line(first, Y), pivot(second)], "", "y");
    check(&[line(first, X), pivot(second)], "", "");
    let hinge = |at| (Kind::CoCircle, Geometry::circle(at, Z, 1.0));
    check(&[hinge(first), hinge(second)], "", "");
}

#[test]
fn the_frame_fits_a_slanted_axis() {
    let axis = Vector::new(1.0, 2.0, 3.0).normalize();
    let found = freedoms(&[line(p(4.0, 0.0, 0.0), axis)]);
    assert_near((found.frame * Z - axis).norm(), 0.0);
    assert_near((found.frame * O - p(4.0, 0.0, 0.0)).cross(&axis).norm(), 0.0);
    assert_eq!(found.matrix.rows().map(|row| row[0] + row[1]), [0.0, 0.0, 2.0]);
}

#[test]
fn the_hands_motion_is_projected() {
    let (shift, turn) = freedoms(&[plane(Z, 5.0)]).project(
        &O,
        &Vector::new(1.0, 2.0, 3.0),
        &Vector::new(0.1, 0.2, 0.3),
    );
    assert_near((shift - Vector::new(1.0, 2.0, 0.0)).norm() + (turn - Z * 0.3).norm(), 0.0);
}

#[test]
fn the_order_of_constraints_does_not_matter() {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let seat = Pose::new(random_vector(&mut random, 20.0), random_vector(&mut random, 2.0));
        let start =
            seat * Pose::new(random_vector(&mut random, 3.0), random_vector(&mut random, 0.15));
        let (at_seat, a, b) = two_cubes(seat);
        let mut constraints: Vec<_> = (0..random.usize(2..5))
            .map(|_| {
                let (at, direction) =
                    (O + random_vector(&mut random, 5.0), [X, Y, Z, X + Y][random.usize(..4)]);
                let choices = [
                    plane(direction, at.x),
                    line(at, direction),
                    pivot(at),
                    (Kind::Parallel, Geometry::line(at, direction)),
                ];
                let (kind, geometry) = choices[random.usize(..4)];
                on(&at_seat, kind, a, b, geometry.moved(&seat))
            })
            .collect();
        let ids = |scene: &mut Scene, constraints: &[Constraint]| -> Vec<_> {
            constraints
                .iter()
                .map(|constraint| {
                    scene.add(*constraint).unwrap_or_else(|why| panic!("seed {seed}: {why}")).id
                })
                .collect()
        };
        let mut reference = at_seat.clone();
        ids(&mut reference, &constraints);
        let expected = reference.freedoms(b);
        for _ in 0..3 {
            random.shuffle(&mut constraints);
            let mut seated = at_seat.clone();
            ids(&mut seated, &constraints);
            assert_eq!(seated.freedoms(b).matrix, expected.matrix, "seed {seed}");

            let (mut scene, ..) = two_cubes(start);
            assert!(
                ids(&mut scene, &constraints).iter().all(|id| scene.error(*id) < 1e-8),
                "seed {seed}"
            );
            assert_eq!(scene.freedoms(b).count, expected.count, "seed {seed}");
            if expected.count == 0 {
                assert_pose(scene.pose(b), seat);
            }
        }
    }
}
