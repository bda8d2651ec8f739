//! A hand that pauses on its way makes no mate that it did not mean, and finds those that it did.

use std::time::Duration;

use nalgebra::{Point3, UnitQuaternion, Vector3};
use serde_json::{Value, json};
use tugcad_assembly::{Move, Reach, Relation, Settings, Status, Stroke};

use crate::support::*;

const FRAME: Duration = Duration::from_millis(100);

/// A part in a hand that is good to 11 mm, as at the opening scale of a model of 300 mm.
fn pick_up(fixture: &Fixture, part: &str, grip: Point3<f64>) -> Move {
    let mut moving = Move::begin(&fixture.snapshot, part, grip).unwrap();
    let mut settings = Settings::default();
    settings.in_background = false;
    moving.configure(&settings, 11.0);
    moving
}

/// Holds the part still for three seconds, `motion` from where it was picked up.
fn pause(moving: &mut Move, motion: impl Into<Pose> + Copy) -> Status {
    (0..30).map(|_| moving.update(Reach::Pose(motion.into()), FRAME)).last().unwrap()
}

/// Carries a part by each shift in turn, pausing there, and lets go.
fn carry(fixture: &mut Fixture, part: &str, shifts: &[[f64; 3]]) {
    let mut moving = pick_up(fixture, part, fixture.snapshot.part(part).unwrap().bounds.center());
    shifts.iter().for_each(|shift| drop(pause(&mut moving, *shift)));
    assert!(moving.release());
    fixture.edit(|document, _| moving.apply(document).unwrap());
}

fn about_z(degrees: f64, pivot: Point3<f64>) -> Pose {
    Pose::rotation_wrt_point(
        UnitQuaternion::from_scaled_axis(Vector3::z() * degrees.to_radians()),
        pivot,
    )
}

/// A fixed plate with a hole of `radius` at (30, 30), and other nodes.
fn plate(radius: f64, others: Vec<Value>) -> Fixture {
    let mut nodes = vec![
        cuboid("slab", [100.0, 60.0, 10.0], [0.0; 3]),
        cylinder("hole", radius, 10.0, [30.0, 30.0, 0.0]),
        json!({"id": "plate", "type": "cut", "a": "slab", "b": "hole"}),
    ];
    nodes.extend(others);
    Fixture::new(nodes, &["plate"], Vec::new())
}

/// A bolt whose shank is 20 long, with its tip at (30, 30, 40).
fn bolt(radius: f64) -> Vec<Value> {
    vec![
        cylinder("shank", radius, 20.0, [0.0; 3]),
        cylinder("head", 8.0, 5.0, [0.0, 0.0, 20.0]),
        json!({"id": "bolt", "type": "fuse", "a": "shank", "b": "head", "location": {"translation": [30, 30, 40]}}),
    ]
}

#[test]
fn turning_a_mechanism_and_pausing_offers_nothing() {
    for (example, part, pivot) in [
        ("reducer", "first_wheel", 40.0),
        ("reducer", "input_shaft", 0.0),
        ("four-bar", "crank", 0.0),
    ] {
        let mut fixture = Fixture::example(example);
        let (before, pivot) = (fixture.kinds(), Point3::new(pivot, 0.0, 20.0));
        let mut moving = pick_up(&fixture, part, pivot + v(0.0, 4.0, 0.0));
        for degrees in [45.0, 90.0, 180.0, 270.0] {
            assert_eq!(
                pause(&mut moving, about_z(degrees, pivot)).offers,
                [],
                "{part} at {degrees}°"
            );
        }
        assert!(moving.release());
        fixture.edit(|document, _| moving.apply(document).unwrap());
        assert_eq!((fixture.kinds(), moving.freedoms().count), (before, 1));
    }
}

#[test]
fn wheels_gear_only_where_they_touch() {
    for (gap, gears) in [(0.0, 1), (1.5, 0), (11.0, 0)] {
        let wheels = [("small", 10.0, 0.0), ("large", 30.0, 40.0 + gap)];
        let mut nodes = vec![cuboid("bed", [200.0, 100.0, 5.0], [-50.0, -50.0, -5.0])];
        nodes.extend(wheels.map(|(id, radius, x)| cylinder(id, radius, 8.0, [x, 0.0, 0.0])));
        let axle = |(id, _, x): (&str, f64, f64)| {
            let frame = json!({"origin": [x + 50.0, 50, 5], "normal": [0, 0, 1], "x": [1, 0, 0]});
            json!({"type": "co_circle", "a": {"part": "bed", "frame": frame}, "b": {"part": id, "name": format!("EB(side,{id})")}})
        };
        let mut fixture = Fixture::new(nodes, &["bed"], wheels.map(axle).into());
        carry(&mut fixture, "large", &[[0.0, 8.0, 0.0]]);
        assert_eq!(
            fixture.kinds().iter().filter(|kind| *kind == "gear").count(),
            gears,
            "gap {gap}"
        );
    }
}

#[test]
fn a_shaft_that_paused_on_its_way_still_goes_into_its_hole() {
    let over_the_mouth = [[0.7, 0.4, -29.0], [0.5, 0.2, -49.0]];
    let beside_the_hole = [[14.0, 0.0, -29.0], [0.6, 0.0, -29.5], [0.5, 0.2, -49.0]];
    for path in [&over_the_mouth[..], &beside_the_hole] {
        let mut fixture = plate(4.0, bolt(4.0));
        carry(&mut fixture, "bolt", path);
        fixture.check_at("bolt", v(30.0, 30.0, -10.0));
        assert_eq!(fixture.kinds().len(), 2, "{:?}", fixture.kinds());
    }
}

#[test]
fn a_pause_repeats_no_mate() {
    let mut fixture = plate(4.0, bolt(4.0));
    carry(&mut fixture, "bolt", &[[0.5, 0.2, -49.0]]);
    let seated = fixture.kinds();
    fixture.edit(|document, _| document.fixed_mut().clear());
    carry(&mut fixture, "bolt", &[[9.0, 0.0, 0.0], [0.0, 9.0, 0.0]]);
    assert_eq!((fixture.kinds(), seated.len()), (seated, 2));
}

#[test]
fn a_bolt_sunk_in_solid_plate_is_not_mated() {
    let mut fixture = plate(4.0, bolt(4.0));
    carry(&mut fixture, "bolt", &[[40.0, 0.0, -49.5]]);
    fixture.handle("bolt", Point3::origin(), |moving| assert_eq!(moving.seat(), 0));
    assert_eq!(fixture.document.mates(), []);
}

#[test]
fn every_offer_in_a_corner_differs_and_can_be_taken() {
    let nodes = vec![
        cuboid("block", [60.0, 60.0, 40.0], [-10.0, -10.0, -10.0]),
        cuboid("room", [60.0, 60.0, 40.0], [0.0; 3]),
        json!({"id": "corner", "type": "cut", "a": "block", "b": "room"}),
        cuboid("cube", [20.0; 3], [30.0; 3]),
    ];
    let fixture = Fixture::new(nodes, &["corner"], Vec::new());
    let mut moving = pick_up(&fixture, "cube", Point3::new(40.0, 40.0, 40.0));
    let offers = moving.update(Reach::Pose([-29.7, -29.6, -29.8].into()), FRAME).offers;
    assert_eq!(offers.iter().filter(|offer| offer.is_automatic).count(), 3);
    assert!(offers.iter().all(|offer| offer.distance != Some(0.0)), "{offers:?}");
    (0..offers.len()).for_each(|index| moving.clone().accept(index).unwrap());
    assert_eq!(pause(&mut moving, [-29.7, -29.6, -29.8]).freedoms.count, 0);
}

#[test]
fn a_distance_is_offered_at_any_range_and_only_taken_when_asked_for() {
    let mut fixture = plate(4.0, vec![cuboid("cube", [10.0; 3], [60.0, 20.0, 100.0])]);
    let mut moving = pick_up(&fixture, "cube", Point3::new(65.0, 25.0, 105.0));
    moving.recognizer().step = 5.0;
    let status = pause(&mut moving, [0.0, 0.0, -22.0]);
    assert_eq!(status.accepted, []);
    moving
        .accept(status.offers.iter().position(|offer| offer.text == "distance 70 mm").unwrap())
        .unwrap();
    fixture.edit(|document, _| moving.apply(document).unwrap());
    fixture.check_at("cube", v(60.0, 20.0, 80.0));
}

#[test]
fn a_dismissed_offer_is_not_taken_on_release() {
    let fixture = plate(4.0, vec![cuboid("cube", [10.0; 3], [60.0, 20.0, 40.0])]);
    let mut moving = pick_up(&fixture, "cube", Point3::new(65.0, 25.0, 45.0));
    assert_eq!(
        moving.update(Reach::Pose([0.0, 0.0, -29.0].into()), FRAME).offers[0].relation,
        Relation::Against
    );
    moving.dismiss();
    assert!(moving.release());
    assert_eq!(moving.freedoms().count, 6);
}

#[test]
fn unequal_cylinders_and_two_holes_go_on_one_axis() {
    let washer = vec![
        cuboid("blank", [24.0, 24.0, 3.0], [-12.0, -12.0, 0.0]),
        cylinder("bore", 4.5, 3.0, [0.0; 3]),
        json!({"id": "bolt", "type": "cut", "a": "blank", "b": "bore", "location": {"translation": [30, 30, 40]}}),
    ];
    for (nodes, height) in [(bolt(3.0), -10.0), (bolt(4.8), -10.0), (washer, 10.0)] {
        let shift = v(0.6, -0.5, height - 39.4);
        let mut by_number = plate(4.0, nodes.clone());
        by_number.handle("bolt", Point3::origin(), |moving| {
            moving.make(&Stroke::new(shift, Vector3::zeros())).unwrap();
            moving.seat();
        });
        let mut by_hand = plate(4.0, nodes);
        carry(&mut by_hand, "bolt", &[shift.into()]);
        [by_number, by_hand]
            .iter()
            .for_each(|fixture| fixture.check_at("bolt", v(30.0, 30.0, height)));
    }
}

#[test]
fn a_wheel_follows_a_hand_that_circles_its_axis_or_twists() {
    let fixture = Fixture::example("reducer");
    let (pivot, start) = (Point3::new(40.0, 0.0, 22.0), fixture.pose("first_wheel"));
    let grip = pivot + v(0.0, -25.0, 0.0);
    let circling = |degrees: f64| Pose::from(about_z(degrees, pivot) * grip - grip);
    let hands: [&dyn Fn(f64) -> Pose; 3] =
        [&circling, &|degrees| about_z(degrees, grip), &|degrees| about_z(degrees, pivot)];
    for hand in hands {
        let mut moving = pick_up(&fixture, "first_wheel", grip);
        (1..=15)
            .for_each(|step| drop(moving.update(Reach::Pose(hand(30.0 * f64::from(step))), FRAME)));
        let motion =
            |part: &str| moving.motions().into_iter().find(|(id, _)| *id == part).unwrap().1;
        assert_pose(motion("first_wheel") * start, about_z(450.0, pivot) * start);
        assert_pose(motion("second_wheel"), about_z(-150.0, Point3::new(88.0, 0.0, 0.0)));
    }
}

#[test]
fn a_cylinder_that_is_stored_as_a_spline_goes_into_its_hole() {
    let ring = |level: u8| {
        [
            json!({"id": format!("plane{level}"), "type": "plane", "origin": [0, 0, 10 * level], "normal": [0, 0, 1], "x": [1, 0, 0]}),
            json!({"id": format!("c{level}"), "type": "point", "plane": format!("plane{level}"), "at": [0, 0]}),
            json!({"id": format!("o{level}"), "type": "circle", "center": format!("c{level}"), "radius": 4}),
            json!({"id": format!("p{level}"), "type": "profile", "curves": [format!("o{level}")]}),
        ]
    };
    let pin = json!({"id": "pin", "type": "loft", "sections": ["p0", "p1", "p2"], "location": {"translation": [30, 30, 40]}});
    let mut fixture = plate(4.0, (0..3).flat_map(ring).chain([pin]).collect());
    carry(&mut fixture, "pin", &[[0.5, 0.2, -45.0]]);
    let radius = fixture.document.mates()[0].b.frame.and_then(|frame| frame.radius).unwrap();
    let center = fixture.pose("pin").translation.vector;
    assert!(
        (radius - 4.0).abs() + (center.xy() - v(30.0, 30.0, 0.0).xy()).norm() < 1e-4,
        "{radius} at {center}"
    );
}
