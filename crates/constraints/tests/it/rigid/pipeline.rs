//! The frame loop: breaking, growing tolerance and collisions.

use tugcad_constraints::rigid::Relation;

use super::*;

fn hand(pose: Pose) -> Hand {
    Hand { grip: O, pose, hold: Hold::Pose }
}

#[test]
fn the_caller_chooses_which_strained_constraints_break() {
    let (mut scene, a, b) = two_cubes(Pose::translation(0.0, 0.0, 10.0));
    let [floor, wall, _] =
        [Z, X, Y].map(|normal| join(&mut scene, Kind::Aligned, a, b, Geometry::plane(O, normal)));
    let mut grab = Grab::new(b);
    let mut pull = |x: f64, z: f64, chosen: Option<ConstraintId>| {
        let mut offered = Vec::new();
        grab.step(&mut scene, &hand(Pose::translation(x, 0.0, 10.0 + z)), |strain| {
            offered.push(strain.id);
            Some(strain.id) == chosen
        });
        (offered, scene.pose(b))
    };
    let seated = Pose::translation(0.0, 0.0, 10.0);
    assert_eq!(pull(5.9, 5.9, Some(floor)), (vec![], seated));
    assert_eq!(pull(6.1, 9.0, None), (vec![floor, wall], seated));
    assert_pose(pull(6.1, 9.0, Some(floor)).1, Pose::translation(0.0, 0.0, 19.0));
}

#[test]
fn a_free_body_stays_while_another_is_placed_on_it() {
    let (mut scene, a, b) = two_cubes(Pose::translation(4.0, 4.0, 11.0));
    scene.set_fixed(a, false);
    let mut grab = Grab::new(b);
    let best = grab.recognize(&scene).remove(0);
    grab.accept(&mut scene, &best).unwrap();
    grab.step(&mut scene, &hand(Pose::translation(6.0, 3.0, 12.0)), |_| true);
    assert_pose(scene.pose(a), Pose::identity());
    assert_pose(scene.pose(b), Pose::translation(6.0, 3.0, 10.0));
}

#[test]
fn the_tolerance_grows_while_nothing_is_found_near_a_contact() {
    let frames_until_found = |height: f64| {
        let (scene, _, b) = two_cubes(Pose::new(Z * height, X * 7.5f64.to_radians()));
        let mut grab = Grab::new(b);
        (0..150).position(|_| {
            grab.recognize(&scene).iter().any(|found| found.relation == Relation::Against)
        })
    };
    assert_eq!(frames_until_found(11.0), Some(90));
    assert_eq!(frames_until_found(14.0), None);
}

#[test]
fn touching_is_not_colliding() {
    let collides = |fixed: Vec<Surface>, held: Vec<Surface>, pose: Pose| {
        let mut scene = Scene::new();
        ground(&mut scene, fixed);
        !Grab::new(body(&mut scene, held, pose)).collisions(&scene).is_empty()
    };
    assert!(!collides(cube(), cube(), Pose::new(Z * 10.0, Z * 0.3)));
    assert!(collides(cube(), cube(), Pose::translation(0.0, 0.0, 9.8)));
    assert!(collides(cube(), Surface::rod(O, Z, 1.0), Pose::identity()));
    let tube = || {
        let ends = [Surface::ring(O, -Z, 4.0, 9.0), Surface::ring(p(0.0, 0.0, 9.0), Z, 4.0, 9.0)];
        [Surface::shaft(O, Z * 9.0, 9.0), Surface::hole(O, Z * 9.0, 4.0)]
            .into_iter()
            .chain(ends)
            .collect()
    };
    let peg = || Surface::rod(p(0.0, 0.0, -3.0), Z * 20.0, 4.0);
    assert!(!collides(tube(), peg(), Pose::rotation(Z * 0.05)));
    assert!(collides(tube(), peg(), Pose::translation(0.3, 0.0, 0.0)));
}
