//! The bundled mechanisms.

use nalgebra::{Point3, UnitQuaternion, Vector3};
use tugcad_assembly::{Stroke, unconstrain};

use crate::support::*;

/// Brings a loose part to 1 mm and 3° from `seat`, and accepts what is recognised there.
#[track_caller]
fn drop_near(fixture: &mut Fixture, part: &str, seat: Vector3<f64>) -> usize {
    let shift = seat + v(0.6, -0.48, 0.64) - fixture.pose(part).translation.vector;
    let stroke = Stroke::new(shift, v(0.48, 0.6, -0.64) * 3f64.to_radians());
    fixture.handle(part, Point3::origin(), |moving| {
        moving.make(&stroke).unwrap();
        moving.seat();
    })
}

#[test]
fn a_peg_dropped_near_its_hole_is_seated_with_one_turn_left() {
    let mut fixture = Fixture::example("peg");
    assert_eq!(drop_near(&mut fixture, "peg", v(30.0, 20.0, 5.0)), 1);
    assert_near(
        (fixture.pose("peg") * Point3::new(0.0, 0.0, 25.0) - Point3::new(30.0, 20.0, 30.0)).norm(),
        0.0,
    );
    assert_eq!(fixture.kinds(), ["concentric", "against"]);
    let flags = tugcad_assembly::freedoms(&fixture.snapshot, "peg")
        .unwrap()
        .matrix
        .rows()
        .map(|row| [row[0], row[1]]);
    assert_eq!(flags, [[0.0, 0.0], [0.0, 0.0], [0.0, 1.0]]);
}

#[test]
fn the_robot_arm_is_pulled_by_its_tip() {
    let mut fixture = Fixture::example("robot-arm");
    let (tip, goal) = (Point3::new(80.0, -9.0, 0.0), Point3::new(40.0, 110.0, 70.0));
    let grip = fixture.pose("forearm") * tip;
    assert_eq!(
        fixture.handle("forearm", grip, |moving| moving.make(&Stroke::pull(goal - grip)).unwrap()),
        3
    );

    // The tip runs 9 beside the plane of the arm, whose links are 100 and 80 long.
    let (out, up) = ((goal.x.powi(2) + goal.y.powi(2) - 81.0).sqrt(), goal.z - 50.0);
    let waist = goal.y.atan2(goal.x) + 9f64.atan2(out);
    let elbow = ((out * out + up * up - 100.0 * 100.0 - 80.0 * 80.0) / (2.0 * 100.0 * 80.0)).acos();
    let lift = up.atan2(out) + (80.0 * elbow.sin()).atan2(100.0 + 80.0 * elbow.cos());
    let upper =
        Pose::new(v(0.0, 0.0, 50.0), Vector3::z() * waist) * Pose::rotation(Vector3::y() * -lift);
    assert_pose(fixture.pose("upper_arm"), upper);
    assert_pose(
        fixture.pose("forearm"),
        upper * Pose::new(v(100.0, 0.0, 0.0), Vector3::y() * elbow),
    );
}

#[test]
fn the_reducer_is_put_together_turned_and_taken_apart() {
    let mut fixture = Fixture::example("reducer-parts");
    let seats = [
        ("input_shaft", v(0.0, 0.0, 0.0)),
        ("middle_shaft", v(40.0, 0.0, 0.0)),
        ("output_shaft", v(88.0, 0.0, 0.0)),
        ("first_pinion", v(0.0, 0.0, 14.0)),
        ("first_wheel", v(40.0, 0.0, 14.0)),
        ("second_pinion", v(40.0, 0.0, 22.0)),
        ("second_wheel", v(88.0, 0.0, 23.0)),
    ];
    for (part, seat) in seats {
        assert_eq!(drop_near(&mut fixture, part, seat), 1, "{part}");
        assert_near((fixture.pose(part).translation.vector - seat).norm(), 0.0);
    }
    assert_eq!(fixture.kinds().iter().filter(|kind| *kind == "gear").count(), 2);

    let before = seats.map(|(part, _)| fixture.pose(part));
    fixture.turn("input_shaft", v(0.0, 0.0, 450.0));
    let turns = [450.0, -150.0, 50.0, 450.0, -150.0, -150.0, 50.0];
    for (((part, _), before), degrees) in seats.iter().zip(before).zip(turns) {
        assert_pose(
            fixture.pose(part),
            before * Pose::rotation(Vector3::z() * f64::to_radians(degrees)),
        );
    }

    for (i, (part, seat)) in seats.iter().enumerate().rev() {
        let away = v(0.0, 100.0 * (i + 1) as f64, 60.0);
        let freedoms = fixture.handle(part, Point3::origin(), |moving| {
            moving.take_off();
            moving.make(&Stroke::new(away, Vector3::zeros())).unwrap();
        });
        assert_near((fixture.pose(part).translation.vector - seat - away).norm(), 0.0);
        assert_eq!(freedoms, 6, "{part} is still held by {:?}", fixture.kinds());
    }
    assert_eq!(fixture.document.mates(), []);
}

#[test]
fn the_assembled_reducer_turns_nine_to_one() {
    let mut fixture = Fixture::example("reducer");
    let before = fixture.pose("input_shaft");
    assert_eq!(fixture.turn("second_wheel", v(0.0, 0.0, 15.0)), 1);
    assert_pose(
        fixture.pose("input_shaft"),
        before * Pose::rotation(Vector3::z() * 135f64.to_radians()),
    );
}

#[test]
fn the_rack_and_the_pinion_drive_each_other_as_far_as_the_stop() {
    let mut fixture = Fixture::example("rack-and-pinion");
    fixture.edit(|document, snapshot| unconstrain(document, snapshot, "mesh").unwrap());
    fixture.handle("pinion", Point3::origin(), |moving| assert_eq!(moving.seat(), 1));
    assert_eq!(fixture.turn("pinion", v(0.0, 0.0, 90.0)), 1);
    fixture.check_at("rack", v(-45.0 + 12.0 * 90f64.to_radians(), -22.0, 8.0));
    fixture.shift("rack", v(-200.0, 3.0, 0.0));
    fixture.check_at("rack", v(-85.0, -22.0, 8.0));
    fixture.check("pinion", v(0.0, 0.0, 8.0), v(0.0, 0.0, (-40.0f64 / 12.0).to_degrees()));
}

#[test]
fn the_four_bar_linkage_stays_on_its_branch_for_a_whole_turn() {
    let mut fixture = Fixture::example("four-bar");
    for step in 1..=5 {
        assert_eq!(fixture.turn("crank", v(0.0, 0.0, 72.0)), 1);
        let (sin, cos) = f64::to_radians(90.0 + 72.0 * f64::from(step)).sin_cos();
        let to_crank = v(25.0 * cos - 80.0, 25.0 * sin, 0.0);
        let corner = ((to_crank.norm_squared() + 60.0 * 60.0 - 90.0 * 90.0)
            / (120.0 * to_crank.norm()))
        .acos();
        fixture.check(
            "rocker",
            v(80.0, 0.0, 5.0),
            v(0.0, 0.0, (to_crank.y.atan2(to_crank.x) - corner).to_degrees()),
        );
    }
}

#[test]
fn the_five_axes_move_and_stop() {
    let mut fixture = Fixture::example("five-axis");
    assert_eq!(fixture.shift("spindle", v(30.0, 9.0, -12.0)), 2);
    fixture.check_at("carriage", v(30.0, 0.0, 135.0));
    fixture.check_at("spindle", v(30.0, 0.0, 88.0));
    fixture.shift("spindle", v(200.0, 0.0, 200.0));
    fixture.check_at("spindle", v(75.0, 0.0, 130.0));

    let tilt = UnitQuaternion::from_scaled_axis(Vector3::x() * 0.6);
    let turn = (tilt * UnitQuaternion::from_scaled_axis(Vector3::z() * 1.1))
        .scaled_axis()
        .map(f64::to_degrees);
    assert_eq!(fixture.stroke("table", v(0.0, -20.0, 0.0), turn), 3);
    fixture.check("table", v(0.0, -20.0, 55.0), turn);
    fixture.check("cradle", v(0.0, -20.0, 55.0), v(0.6f64.to_degrees(), 0.0, 0.0));
    fixture.check_at("saddle", v(0.0, -20.0, 0.0));
    fixture.turn("cradle", v(300.0, 0.0, 0.0));
    fixture.check("cradle", v(0.0, -20.0, 55.0), v(100.0, 0.0, 0.0));
}

/// The example's four-bar with other lengths, on a ground link of 100 and with its crank at 90°.
fn four_bar(crank: f64, coupler: f64, rocker: f64) -> Fixture {
    let bar = |id: &str, length: f64, [x, y]: [f64; 2], degrees: f64| {
        let location =
            serde_json::json!({"location": {"translation": [x, y, 0], "degrees": degrees}});
        with(cuboid(id, [length, 4.0, 4.0], [0.0; 3]), location)
    };
    let [coupler_angle, rocker_angle] = link_angles(crank, coupler, rocker, 90.0);
    let nodes = vec![
        bar("ground", 100.0, [0.0; 2], 0.0),
        bar("crank", crank, [0.0; 2], 90.0),
        bar("coupler", coupler, [0.0, crank], coupler_angle),
        bar("rocker", rocker, [100.0, 0.0], rocker_angle),
    ];
    let pins = [
        ("ground", "left", "crank", "left"),
        ("crank", "right", "coupler", "left"),
        ("coupler", "right", "rocker", "right"),
        ("ground", "right", "rocker", "left"),
    ];
    let hinge = |(a, a_end, b, b_end)| {
        [
            mate(
                "co_edge",
                &format!("{a}:EX(front-{a_end},{a})"),
                &format!("{b}:EX(front-{b_end},{b})"),
            ),
            mate("aligned", &format!("{a}:FB({a})"), &format!("{b}:FB({b})")),
        ]
    };
    Fixture::new(nodes, &["ground"], pins.into_iter().flat_map(hinge).collect())
}

/// The coupler's and the rocker's angles by the law of cosines, on the branch with the elbow up.
fn link_angles(crank: f64, coupler: f64, rocker: f64, degrees: f64) -> [f64; 2] {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let (x, y) = (100.0 - crank * cos, -crank * sin);
    let corner = |own: f64, other: f64| {
        ((x * x + y * y + own * own - other * other) / (2.0 * own * x.hypot(y))).acos().to_degrees()
    };
    let bearing = y.atan2(x).to_degrees();
    [bearing + corner(coupler, rocker), bearing + 180.0 - corner(rocker, coupler)]
}

#[test]
fn a_four_bar_near_its_toggle_does_not_flip() {
    let mut fixture = four_bar(50.0, 120.0, 70.5);
    fixture.turn("crank", v(0.0, 0.0, -100.0));
    let [_, rocker] = link_angles(50.0, 120.0, 70.5, -10.0);
    fixture.check("rocker", v(100.0, 0.0, 0.0), v(0.0, 0.0, rocker));
}

#[test]
fn a_large_turn_stops_where_the_links_are_straight() {
    let straight =
        ((60f64.powi(2) + 100f64.powi(2) - 130f64.powi(2)) / 12000.0).acos().to_degrees();
    for degrees in [30.0, 200.0, 270.0, 360.0, 630.0] {
        let mut fixture = four_bar(60.0, 70.0, 60.0);
        fixture.turn("crank", v(0.0, 0.0, degrees));
        fixture.check("crank", Vector3::zeros(), v(0.0, 0.0, straight));
        fixture.turn("crank", v(0.0, 0.0, 60.0 - straight));
        let [_, rocker] = link_angles(60.0, 70.0, 60.0, 60.0);
        fixture.check("rocker", v(100.0, 0.0, 0.0), v(0.0, 0.0, rocker));
    }
}
