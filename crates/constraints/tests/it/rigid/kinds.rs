//! Every kind of constraint is met exactly and leaves the right number of freedoms.

use tugcad_constraints::rigid::{Refusal, Span};

use super::*;

/// Meets `kind` from seeded poses. `error` gets both elements in the world and must be zero.
#[track_caller]
fn check(
    kind: Kind,
    a: Geometry,
    b: Geometry,
    freedoms: usize,
    error: impl Fn(Geometry, Geometry) -> f64,
) {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..4 {
        let pose = Pose::new(random_vector(&mut random, 30.0), random_vector(&mut random, 1.5));
        let (mut scene, base, mover) = two_cubes(pose);
        scene.add(Constraint::new(kind, Element::new(base, a), Element::new(mover, b))).unwrap();
        assert_near(error(a, b.moved(&scene.pose(mover))), 0.0);
        assert_eq!(scene.freedoms(mover).count, freedoms);
        assert_pose(scene.pose(base), Pose::identity());
    }
}

fn tilt(a: Geometry, b: Geometry) -> f64 {
    a.direction.cross(&b.direction).norm()
}

fn lean(a: Geometry, b: Geometry) -> f64 {
    a.direction.dot(&b.direction).abs()
}

fn height(a: Geometry, b: Geometry) -> f64 {
    a.direction.dot(&(b.origin - a.origin))
}

fn offset(a: Geometry, b: Geometry) -> f64 {
    a.direction.cross(&(b.origin - a.origin)).norm()
}

fn apart(a: Geometry, b: Geometry) -> f64 {
    (b.origin - a.origin).norm()
}

fn plane() -> Geometry {
    Geometry::plane(p(1.0, 2.0, 5.0), Z)
}

fn line() -> Geometry {
    Geometry::line(p(5.0, 0.0, 5.0), Y)
}

fn point() -> Geometry {
    Geometry::point(p(5.0, 5.0, 5.0))
}

fn shaft(radius: f64) -> Geometry {
    Geometry::cylinder(p(1.0, 0.0, 2.0), X, radius)
}

fn ball(radius: f64) -> Geometry {
    Geometry::sphere(p(1.0, 1.0, 0.0), radius)
}

#[test]
fn faces_meet() {
    check(Kind::Against, plane(), plane(), 3, |a, b| {
        (a.direction + b.direction).norm() + height(a, b).abs()
    });
    check(Kind::Aligned, plane(), plane(), 3, |a, b| {
        (a.direction - b.direction).norm() + height(a, b).abs()
    });
    let cone = Geometry::cone(p(0.0, 0.0, -3.0), Z, 0.5);
    check(Kind::Against, cone.hollow(), cone, 1, |a, b| {
        (a.direction - b.direction).norm() + apart(a, b)
    });
}

#[test]
fn points_lines_and_planes_coincide() {
    check(Kind::Coincident, point(), point(), 3, apart);
    check(Kind::Coincident, line(), point(), 4, offset);
    check(Kind::Coincident, point(), line(), 4, |a, b| offset(b, a));
    check(Kind::Coincident, plane(), point(), 5, height);
    check(Kind::Coincident, line(), plane(), 4, |a, b| lean(a, b) + height(b, a).abs());
    check(Kind::Coincident, plane(), plane(), 3, |a, b| tilt(a, b) + height(a, b).abs());
}

#[test]
fn axes_and_centres_coincide() {
    let coaxial = |a, b| tilt(a, b) + offset(a, b);
    check(Kind::Concentric, shaft(2.0), shaft(3.0), 2, coaxial);
    check(Kind::CoEdge, line(), line(), 2, coaxial);
    check(Kind::CylindricalFit, shaft(2.0).hollow(), shaft(2.0), 2, coaxial);
    check(Kind::SphericalFit, ball(2.0), ball(2.0).hollow(), 3, apart);
    let rim = Geometry::circle(p(0.0, 1.0, 5.0), Z, 2.0);
    check(Kind::CoCircle, rim, rim, 1, |a, b| tilt(a, b) + apart(a, b));
}

#[test]
fn round_faces_are_tangent() {
    check(Kind::Tangent, plane(), shaft(2.0), 4, |a, b| lean(a, b) + (height(a, b) - 2.0).abs());
    check(Kind::Tangent, shaft(3.0), shaft(2.0), 3, |a, b| tilt(a, b) + (offset(a, b) - 5.0).abs());
    check(Kind::Tangent, shaft(9.0).hollow(), shaft(2.0), 3, |a, b| {
        tilt(a, b) + (offset(a, b) - 7.0).abs()
    });
    check(Kind::Tangent, ball(2.0), plane(), 5, |a, b| height(b, a) - 2.0);
    check(Kind::Tangent, ball(2.0), ball(4.0), 5, |a, b| apart(a, b) - 6.0);
    check(Kind::Tangent, shaft(1.0), ball(4.0), 5, |a, b| offset(a, b) - 5.0);
}

#[test]
fn directions_keep_their_angle() {
    check(Kind::Parallel, plane(), plane(), 4, tilt);
    check(Kind::Parallel, plane(), line(), 5, lean);
    check(Kind::Perpendicular, line(), line(), 5, lean);
    check(Kind::Perpendicular, line(), plane(), 4, tilt);
    for (angle, freedoms) in [(0.0, 4), (0.7, 5), (2.5, 5), (std::f64::consts::PI, 4)] {
        check(Kind::Angle(Span::exactly(angle)), plane(), plane(), freedoms, |a, b| {
            a.direction.dot(&b.direction) - angle.cos()
        });
    }
}

#[test]
fn distances_are_kept() {
    let by = |distance| Kind::Distance(Span::exactly(distance));
    check(by(7.0), plane(), plane(), 3, |a, b| tilt(a, b) + (height(a, b) - 7.0).abs());
    check(by(-7.0), plane(), line(), 4, |a, b| lean(a, b) + (height(a, b) + 7.0).abs());
    check(by(7.0), line(), line(), 3, |a, b| tilt(a, b) + (offset(a, b) - 7.0).abs());
    check(by(7.0), point(), point(), 5, |a, b| apart(a, b) - 7.0);
}

#[test]
fn mid_planes_lie_halfway_or_halve_the_angle() {
    let walls = Geometry::plane(p(2.0, 0.0, 0.0), X)
        .mid_plane(&Geometry::plane(p(8.0, 3.0, 1.0), -X))
        .unwrap();
    assert_near(walls.origin.x, 5.0);
    let groove = Geometry::plane(p(1.0, 0.0, 0.0), X)
        .mid_plane(&Geometry::plane(p(9.0, 1.0, 0.0), Y))
        .unwrap();
    assert_near(groove.direction.dot(&(X + Y)), 0.0);
    assert_near(groove.origin.x, groove.origin.y);
    check(Kind::Symmetric(None), walls, groove, 3, |a, b| tilt(a, b) + height(a, b).abs());
}

#[test]
fn mirrored_bodies_move_as_mirror_images() {
    let (mut scene, frame, left) = two_cubes(Pose::translation(-20.0, 0.0, 0.0));
    let right = body(&mut scene, cube(), Pose::translation(26.0, 0.0, 0.0));
    let about = Element::new(frame, Geometry::plane(O, X));
    let [a, b] = [(left, X), (right, -X)]
        .map(|(body, normal)| Element::new(body, Geometry::plane(O, normal)));
    scene.add(Constraint::new(Kind::Symmetric(Some(about)), a, b)).unwrap();
    assert_near(scene.pose(right).translation.x, 20.0);

    drag(&mut scene, left, O, Pose::new(X * -30.0, Z * 0.3), Hold::Pose);
    let (own, image) = (a.geometry.moved(&scene.pose(left)), b.geometry.moved(&scene.pose(right)));
    assert_near(own.origin.x, -30.0);
    assert_near((image.direction - Vector::new(-0.3f64.cos(), 0.3f64.sin(), 0.0)).norm(), 0.0);
    assert_near(height(image, Geometry::point(p(30.0, 0.0, 0.0))), 0.0);
}

#[test]
fn nonsense_is_refused_with_a_reason() {
    let (mut scene, a, b) = two_cubes(Pose::identity());
    let cases = [
        (Kind::Against, plane(), point(), "flat faces"),
        (Kind::Concentric, plane(), shaft(1.0), "axes"),
        (Kind::CylindricalFit, shaft(1.0).hollow(), shaft(2.0), "at least as wide"),
        (Kind::Parallel, Geometry::freeform(), plane(), "free-form"),
        (Kind::Distance(Span::new(2.0, 1.0)), plane(), plane(), "least value"),
        (Kind::Distance(Span::exactly(f64::NAN)), plane(), plane(), "not a number"),
        (Kind::Angle(Span::exactly(4.0)), plane(), plane(), "180"),
        (Kind::Gear { ratio: None }, line(), line(), "ratio"),
        (Kind::Against, Geometry::plane(O, Vector::zeros()), plane(), "not finite"),
    ];
    for (kind, first, second, reason) in cases {
        let refusal =
            scene.add(Constraint::new(kind, Element::new(a, first), Element::new(b, second)));
        assert!(
            matches!(refusal, Err(Refusal::Invalid(why)) if why.contains(reason)),
            "{kind:?}: {refusal:?}"
        );
    }
    assert!(scene.constraints_on(b).is_empty());
}
