//! Chains, loops, couplings and limits.

use tugcad_constraints::rigid::{Limits, Span};

use super::*;

/// Links 10 long along x, each hinged on the one before, about z and y in turn.
fn chain(count: usize) -> (Scene, Vec<BodyId>) {
    let mut scene = Scene::new();
    let mut links = vec![ground(&mut scene, cube())];
    for i in 0..count {
        let link = body(&mut scene, cube(), Pose::translation(10.0 * (i + 1) as f64, 0.0, 0.0));
        hinge(&mut scene, links[i], link, p(10.0 * i as f64 + 5.0, 0.0, 0.0), [Z, Y][i % 2]);
        links.push(link);
    }
    (scene, links)
}

#[test]
fn what_hangs_from_a_link_rides_along() {
    let (mut scene, links) = chain(5);
    let turn = Pose::rotation_wrt_point(
        nalgebra::UnitQuaternion::from_scaled_axis(Z * 0.8),
        p(25.0, 0.0, 0.0),
    );
    let start: Vec<_> = links.iter().map(|link| scene.pose(*link)).collect();
    drag(&mut scene, links[3], O, turn * start[3], Hold::Pose);
    for (i, link) in links.iter().enumerate() {
        assert_pose(scene.pose(*link), if i < 3 { start[i] } else { turn * start[i] });
    }
}

#[test]
fn a_long_chain_is_pulled_by_its_tip() {
    let (mut scene, links) = chain(30);
    let (tip, goal) = (links[30], p(200.0, 120.0, -60.0));
    drag(&mut scene, tip, O, goal.into(), Hold::Point);
    assert_near((scene.pose(tip) * O - goal).norm(), 0.0);
    assert!(
        links.iter().flat_map(|link| scene.constraints_on(*link)).all(|id| scene.error(*id) < 1e-8)
    );
    assert_eq!(scene.freedoms(tip).count, 6);
}

#[test]
fn a_chain_points_at_what_it_cannot_reach() {
    let (mut scene, links) = chain(3);
    drag(&mut scene, links[3], O, p(5.0, 80.0, 0.0).into(), Hold::Point);
    assert!((scene.pose(links[3]) * O - p(5.0, 25.0, 0.0)).norm() < 1e-4);
}

#[test]
fn bodies_with_no_freedom_between_them_are_one_node() {
    let (mut scene, links) = chain(4);
    assert_eq!(scene.rigid_with(links[2]), [links[2]]);
    hinge(&mut scene, links[2], links[3], p(25.0, 3.0, 0.0), Z);
    join(&mut scene, Kind::Rigid, links[0], links[1], Geometry::point(O));
    assert_eq!(scene.rigid_with(links[2]), [links[2], links[3]]);
    assert_eq!(scene.rigid_with(links[1]), [links[0], links[1]]);
    assert_eq!([1, 2, 3, 4].map(|i| scene.freedoms(links[i]).count), [0, 1, 1, 2]);
}

#[test]
fn free_bodies_come_along() {
    let (mut scene, links) = chain(2);
    scene.set_fixed(links[0], false);
    let motion = Pose::new(Vector::new(7.0, -3.0, 2.0), X * 0.4);
    drag(&mut scene, links[1], O, motion * Pose::translation(10.0, 0.0, 0.0), Hold::Pose);
    assert_pose(scene.pose(links[0]), motion);
}

#[test]
fn a_turn_stops_at_its_limit() {
    let (mut scene, a, b) = two_cubes(Pose::identity());
    let limits = Limits { slide: None, turn: Some(Span::new(-0.5, 2.0)) };
    scene
        .add(on(&scene, Kind::CoCircle, a, b, Geometry::circle(O, -Z, 1.0)).limited(limits))
        .unwrap();
    for (wanted, reached) in [(1.0, 1.0), (2.9, 2.0), (0.0, 0.0), (-2.0, -0.5)] {
        drag(&mut scene, b, O, Pose::rotation(Z * wanted), Hold::Turn);
        assert_pose(scene.pose(b), Pose::rotation(Z * reached));
    }
    let room = scene.freedoms(b).matrix.axes[2].turn.unwrap();
    assert!(room.min.abs() + (room.max - 2.5).abs() < 1e-6, "{room:?}");
}

#[test]
fn a_telescope_draws_out_section_by_section() {
    let mut scene = Scene::new();
    let mut sections = vec![ground(&mut scene, cube())];
    for i in 0..4 {
        sections.push(body(&mut scene, cube(), Pose::identity()));
        let limits = Limits { slide: Some(Span::new(0.0, 8.0)), turn: Some(Span::exactly(0.0)) };
        let slide =
            on(&scene, Kind::Concentric, sections[i], sections[i + 1], Geometry::line(O, X));
        scene.add(slide.limited(limits)).unwrap();
    }
    drag(&mut scene, sections[4], O, Pose::translation(100.0, 0.0, 0.0), Hold::Pose);
    for (i, section) in sections.iter().enumerate() {
        assert_pose(scene.pose(*section), Pose::translation(8.0 * i as f64, 0.0, 0.0));
    }
}

#[test]
fn planets_roll_between_a_sun_and_a_ring() {
    let (mut scene, ring, sun) = two_cubes(Pose::identity());
    let carrier = body(&mut scene, cube(), Pose::identity());
    let planet = body(&mut scene, cube(), Pose::translation(30.0, 0.0, 0.0));
    hinge(&mut scene, ring, sun, O, Z);
    hinge(&mut scene, ring, carrier, O, Z);
    hinge(&mut scene, carrier, planet, p(30.0, 0.0, 0.0), Z);
    let pitch = |radius| Geometry::cylinder(O, Z, radius);
    for wheel in [Element::new(sun, pitch(10.0)), Element::new(ring, pitch(50.0).hollow())] {
        scene
            .add(Constraint::new(
                Kind::Gear { ratio: None },
                wheel,
                Element::new(planet, pitch(20.0)),
            ))
            .unwrap();
    }
    for step in 1..=6 {
        drag(&mut scene, sun, O, Pose::rotation(Z * 1.5 * f64::from(step)), Hold::Turn);
    }
    // The carrier turns by sun / (sun + ring) of the sun's 9 radians.
    assert_pose(scene.pose(carrier), Pose::rotation(Z * 1.5));
}

#[test]
fn bevel_gears_turn_the_corner() {
    let (mut scene, frame, first) = two_cubes(Pose::translation(0.0, 0.0, -20.0));
    let second = body(&mut scene, cube(), Pose::translation(10.0, 0.0, 0.0));
    hinge(&mut scene, frame, first, O, Z);
    hinge(&mut scene, frame, second, O, X);
    let ends = [(first, Z, 10.0), (second, X, 20.0)]
        .map(|(body, axis, r)| Element::new(body, Geometry::circle(O, axis, r)));
    scene.add(Constraint::new(Kind::Gear { ratio: None }, ends[0], ends[1])).unwrap();
    drag(&mut scene, first, O, Pose::new(Z * -20.0, Z), Hold::Turn);
    // Both rims move along +y where they meet, at (10, 0, -20).
    assert_pose(scene.pose(second), Pose::new(X * 10.0, X * 0.5));
}

/// A four-bar on a ground link of 100 along x, its crank at 90°. Returns the crank and the rocker.
fn four_bar(crank: f64, coupler: f64, rocker: f64) -> (Scene, [BodyId; 2]) {
    let (pin, pivot) = (p(0.0, crank, 0.0), p(100.0, 0.0, 0.0));
    let elbow = elbow(pin, coupler, rocker);
    let mut scene = Scene::new();
    let frame = ground(&mut scene, cube());
    let links = [(O, pin), (pin, elbow), (pivot, elbow)]
        .map(|(from, to)| body(&mut scene, Surface::rod(from, to - from, 3.0), Pose::identity()));
    hinge(&mut scene, frame, links[0], O, Z);
    hinge(&mut scene, links[0], links[1], pin, Z);
    hinge(&mut scene, links[1], links[2], elbow, Z);
    hinge(&mut scene, frame, links[2], pivot, Z);
    (scene, [links[0], links[2]])
}

/// Where the coupler meets the rocker, on the left of the line from the crank's pin to the far pivot.
fn elbow(pin: Point, coupler: f64, rocker: f64) -> Point {
    let span = p(100.0, 0.0, 0.0) - pin;
    let along = (coupler.powi(2) - rocker.powi(2) + span.norm_squared()) / (2.0 * span.norm());
    let height = (coupler.powi(2) - along.powi(2)).sqrt();
    pin + span.normalize() * along + Z.cross(&span).normalize() * height
}

#[test]
fn a_four_bar_that_nearly_toggles_keeps_its_branch_at_any_step() {
    for (rocker, steps) in [(70.5, 3), (70.5, 7), (70.05, 4), (70.005, 5), (72.0, 16)] {
        let (mut scene, [crank, follower]) = four_bar(50.0, 120.0, rocker);
        let start = elbow(p(0.0, 50.0, 0.0), 120.0, rocker);
        for step in 1..=steps {
            let turn = Pose::rotation(Z * -6.0 * f64::from(step) / f64::from(steps));
            drag(&mut scene, crank, O, turn, Hold::Turn);
            let expected = elbow(turn * p(0.0, 50.0, 0.0), 120.0, rocker);
            let off = (scene.pose(follower) * start - expected).norm();
            assert!(off < 1e-6, "rocker {rocker}, step {step} of {steps}: {off} mm off");
        }
    }
}

#[test]
fn a_rocking_crank_stops_at_its_dead_point_and_comes_back_on_its_branch() {
    let (mut scene, [crank, rocker]) = four_bar(60.0, 70.0, 60.0);
    drag(&mut scene, crank, O, Pose::rotation(Z), Hold::Turn);
    let straight =
        ((60f64.powi(2) + 100f64.powi(2) - 130f64.powi(2)) / (2.0 * 60.0 * 100.0)).acos();
    assert_near(scene.pose(crank).rotation.angle(), straight - std::f64::consts::FRAC_PI_2);
    drag(&mut scene, crank, O, Pose::identity(), Hold::Turn);
    assert_pose(scene.pose(rocker), Pose::identity());
}

#[test]
fn a_parallelogram_goes_through_its_flat_position() {
    let (mut scene, [crank, rocker]) = four_bar(40.0, 100.0, 40.0);
    for step in 1..=8 {
        let turn = Pose::rotation(Z * 0.7 * f64::from(step));
        drag(&mut scene, crank, O, turn, Hold::Turn);
        assert_near(scene.pose(rocker).rotation.angle_to(&turn.rotation), 0.0);
    }
}

#[test]
fn two_points_are_brought_together_without_a_turn() {
    let (mut scene, a, b) = two_cubes(Pose::translation(30.0, 4.0, 9.0));
    let corner = |body, at| Element::new(body, Geometry::point(at));
    let (to, from) = (corner(a, p(5.0, 5.0, 5.0)), corner(b, p(-5.0, -5.0, -5.0)));
    scene.add(Constraint::new(Kind::Coincident, to, from)).unwrap();
    assert_pose(scene.pose(b), Pose::translation(10.0, 10.0, 10.0));
}
