//! Redundancy and conflict are told apart, and named.

use std::f64::consts::PI;

use tugcad_constraints::rigid::{Refusal, Span};

use super::*;

fn faces(kind: Kind, a: BodyId, on_a: (Vector, f64), b: BodyId, on_b: (Vector, f64)) -> Constraint {
    let end = |body, (normal, at): (Vector, f64)| {
        Element::new(body, Geometry::plane(O + normal * at, normal))
    };
    Constraint::new(kind, end(a, on_a), end(b, on_b))
}

#[test]
fn a_redundant_constraint_is_accepted_and_its_cause_named() {
    let (mut scene, a, b) = two_cubes(Pose::translation(0.0, 0.0, 12.0));
    let against = scene.add(faces(Kind::Against, a, (Z, 5.0), b, (-Z, 5.0))).unwrap();
    let beside = scene.add(faces(Kind::Aligned, a, (X, 5.0), b, (X, 5.0))).unwrap();
    assert_eq!((&against.redundant_with, &beside.redundant_with), (&None, &None));
    let again =
        scene.add(faces(Kind::Distance(Span::exactly(10.0)), a, (Z, 5.0), b, (Z, 5.0))).unwrap();
    assert_eq!(again.redundant_with, Some(vec![against.id]));
}

#[test]
fn a_conflict_is_refused_naming_only_its_causes() {
    let (mut scene, a, b) = two_cubes(Pose::translation(0.0, 0.0, 10.0));
    let c = body(&mut scene, cube(), Pose::translation(0.0, 0.0, 20.0));
    let lower = scene.add(faces(Kind::Against, a, (Z, 5.0), b, (-Z, 5.0))).unwrap().id;
    scene.add(faces(Kind::Aligned, a, (X, 5.0), b, (X, 5.0))).unwrap();
    let upper = scene.add(faces(Kind::Against, b, (Z, 5.0), c, (-Z, 5.0))).unwrap().id;
    let before = [b, c].map(|body| scene.pose(body));

    let refused = scene.add(faces(Kind::Distance(Span::exactly(13.0)), a, (Z, 5.0), c, (-Z, 5.0)));

    assert_eq!(refused, Err(Refusal::Conflict(vec![lower, upper])));
    assert_eq!([b, c].map(|body| scene.pose(body)), before);
    assert_eq!(scene.constraints_on(c), [upper]);
}

#[test]
fn a_limit_can_conflict() {
    let (mut scene, a, b) = two_cubes(Pose::translation(0.0, 0.0, 12.0));
    let gap = |span| faces(Kind::Distance(span), a, (Z, 5.0), b, (-Z, 5.0));
    let limit = scene.add(gap(Span::new(0.0, 4.0))).unwrap().id;
    assert_eq!(scene.add(gap(Span::exactly(6.0))), Err(Refusal::Conflict(vec![limit])));
    scene.add(gap(Span::exactly(3.0))).unwrap();
    assert_near(scene.pose(b).translation.z, 13.0);
}

#[test]
fn a_lid_that_went_onto_its_axis_upside_down_is_turned_over() {
    let (mut scene, a, b) = two_cubes(Pose::translation(0.0, 0.0, 30.0));
    join(&mut scene, Kind::Concentric, a, b, Geometry::line(O, Z));
    scene.add(faces(Kind::Against, a, (Z, 5.0), b, (Z, 5.0))).unwrap();
    assert_near((scene.pose(b) * p(0.0, 0.0, 5.0) - p(0.0, 0.0, 5.0)).norm(), 0.0);
    assert_near((scene.pose(b) * Z).z, -1.0);
}

#[test]
fn a_hinge_swings_half_a_turn_to_meet_a_face() {
    let (mut scene, a, b) = two_cubes(Pose::identity());
    hinge(&mut scene, a, b, O, Y);
    scene.add(faces(Kind::Against, a, (Z, 0.0), b, (Z, 0.0))).unwrap();
    assert_pose(scene.pose(b), Pose::rotation(Y * PI));
}

#[test]
fn settling_moves_what_is_placed_and_keeps_what_cannot_hold() {
    let (mut scene, a, b) = two_cubes(Pose::translation(0.0, 0.0, 10.0));
    let c = body(&mut scene, cube(), Pose::translation(1.0, 0.0, 20.0));
    let holding = scene.insert(faces(Kind::Against, a, (Z, 5.0), b, (-Z, 5.0))).unwrap();
    let hopeless = scene.insert(faces(Kind::Against, a, (Z, 7.0), b, (-Z, 5.0))).unwrap();
    scene.insert(faces(Kind::Aligned, c, (X, 5.0), b, (X, 8.0))).unwrap();

    assert_eq!(scene.settle(), [(hopeless, Refusal::Conflict(vec![holding]))]);

    assert!(scene.constraint(hopeless).is_some());
    assert_pose(scene.pose(b), Pose::translation(0.0, 0.0, 10.0));
    assert_pose(scene.pose(c), Pose::translation(3.0, 0.0, 20.0));
}
