//! The bundled mechanisms.

use nalgebra::{Point3, UnitQuaternion, Vector3};
use tugcad_assembly::{Stroke, unconstrain};

use crate::support::*;

/// Brings a loose part to 1 mm and 3° from `seat`, and accepts what is recognised there.
#[track_caller]
fn drop_near(bench: &mut Bench, part: &str, seat: Vector3<f64>) -> usize {
    let shift = seat + v(0.6, -0.48, 0.64) - bench.pose(part).translation.vector;
    let stroke = Stroke::new(shift, v(0.48, 0.6, -0.64) * 3f64.to_radians());
    bench.handle(part, Point3::origin(), |moving| {
        moving.make(&stroke).unwrap();
        moving.seat();
    })
}

#[test]
fn a_peg_dropped_near_its_hole_is_seated_with_one_turn_left() {
    let mut bench = Bench::example("peg");
    assert_eq!(drop_near(&mut bench, "peg", v(30.0, 20.0, 5.0)), 1);
    assert_near(
        (bench.pose("peg") * Point3::new(0.0, 0.0, 25.0) - Point3::new(30.0, 20.0, 30.0)).norm(),
        0.0,
    );
    assert_eq!(bench.kinds(), ["concentric", "against"]);
    let flags = tugcad_assembly::freedoms(&bench.snapshot, "peg")
        .unwrap()
        .matrix
        .rows()
        .map(|row| [row[0], row[1]]);
    assert_eq!(flags, [[0.0, 0.0], [0.0, 0.0], [0.0, 1.0]]);
}

#[test]
fn the_robot_arm_is_pulled_by_its_tip() {
    let mut bench = Bench::example("robot-arm");
    let (tip, goal) = (Point3::new(80.0, -9.0, 0.0), Point3::new(40.0, 110.0, 70.0));
    let grip = bench.pose("forearm") * tip;
    assert_eq!(
        bench.handle("forearm", grip, |moving| moving.make(&Stroke::pull(goal - grip)).unwrap()),
        3
    );

    // The tip runs 9 beside the plane of the arm, whose links are 100 and 80 long.
    let (out, up) = ((goal.x.powi(2) + goal.y.powi(2) - 81.0).sqrt(), goal.z - 50.0);
    let waist = goal.y.atan2(goal.x) + 9f64.atan2(out);
    let elbow = ((out * out + up * up - 100.0 * 100.0 - 80.0 * 80.0) / (2.0 * 100.0 * 80.0)).acos();
    let lift = up.atan2(out) + (80.0 * elbow.sin()).atan2(100.0 + 80.0 * elbow.cos());
    let upper =
        Pose::new(v(0.0, 0.0, 50.0), Vector3::z() * waist) * Pose::rotation(Vector3::y() * -lift);
    assert_pose(bench.pose("upper_arm"), upper);
    assert_pose(bench.pose("forearm"), upper * Pose::new(v(100.0, 0.0, 0.0), Vector3::y() * elbow));
}

#[test]
fn the_reducer_is_put_together_turned_and_taken_apart() {
    let mut bench = Bench::example("reducer-parts");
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
        assert_eq!(drop_near(&mut bench, part, seat), 1, "{part}");
        assert_near((bench.pose(part).translation.vector - seat).norm(), 0.0);
    }
    assert_eq!(bench.kinds().iter().filter(|kind| *kind == "gear").count(), 2);

    let before = seats.map(|(part, _)| bench.pose(part));
    bench.turn("input_shaft", v(0.0, 0.0, 450.0));
    let turns = [450.0, -150.0, 50.0, 450.0, -150.0, -150.0, 50.0];
    for (((part, _), before), degrees) in seats.iter().zip(before).zip(turns) {
        assert_pose(
            bench.pose(part),
            before * Pose::rotation(Vector3::z() * f64::to_radians(degrees)),
        );
    }

    for (i, (part, seat)) in seats.iter().enumerate().rev() {
        let away = v(0.0, 100.0 * (i + 1) as f64, 60.0);
        let freedoms = bench.handle(part, Point3::origin(), |moving| {
            moving.take_off();
            moving.make(&Stroke::new(away, Vector3::zeros())).unwrap();
        });
        assert_near((bench.pose(part).translation.vector - seat - away).norm(), 0.0);
        assert_eq!(freedoms, 6, "{part} is still held by {:?}", bench.kinds());
    }
    assert_eq!(bench.document.mates(), []);
}

#[test]
fn the_assembled_reducer_turns_nine_to_one() {
    let mut bench = Bench::example("reducer");
    let before = bench.pose("input_shaft");
    assert_eq!(bench.turn("second_wheel", v(0.0, 0.0, 15.0)), 1);
    assert_pose(
        bench.pose("input_shaft"),
        before * Pose::rotation(Vector3::z() * 135f64.to_radians()),
    );
}

#[test]
fn the_rack_and_the_pinion_drive_each_other_as_far_as_the_stop() {
    let mut bench = Bench::example("rack-and-pinion");
    bench.edit(|document, snapshot| unconstrain(document, snapshot, "mesh").unwrap());
    bench.handle("pinion", Point3::origin(), |moving| assert_eq!(moving.seat(), 1));
    assert_eq!(bench.turn("pinion", v(0.0, 0.0, 90.0)), 1);
    bench.check_at("rack", v(-45.0 + 12.0 * 90f64.to_radians(), -22.0, 8.0));
    bench.shift("rack", v(-200.0, 3.0, 0.0));
    bench.check_at("rack", v(-85.0, -22.0, 8.0));
    bench.check("pinion", v(0.0, 0.0, 8.0), v(0.0, 0.0, (-40.0f64 / 12.0).to_degrees()));
}

#[test]
fn the_four_bar_linkage_stays_on_its_branch_for_a_whole_turn() {
    let mut bench = Bench::example("four-bar");
    for step in 1..=5 {
        assert_eq!(bench.turn("crank", v(0.0, 0.0, 72.0)), 1);
        let (sin, cos) = f64::to_radians(90.0 + 72.0 * f64::from(step)).sin_cos();
        let to_crank = v(25.0 * cos - 80.0, 25.0 * sin, 0.0);
        let corner = ((to_crank.norm_squared() + 60.0 * 60.0 - 90.0 * 90.0)
            / (120.0 * to_crank.norm()))
        .acos();
        bench.check(
            "rocker",
            v(80.0, 0.0, 5.0),
            v(0.0, 0.0, (to_crank.y.atan2(to_crank.x) - corner).to_degrees()),
        );
    }
}

#[test]
fn the_five_axes_move_and_stop() {
    let mut bench = Bench::example("five-axis");
    assert_eq!(bench.shift("spindle", v(30.0, 9.0, -12.0)), 2);
    bench.check_at("carriage", v(30.0, 0.0, 135.0));
    bench.check_at("spindle", v(30.0, 0.0, 88.0));
    bench.shift("spindle", v(200.0, 0.0, 200.0));
    bench.check_at("spindle", v(75.0, 0.0, 130.0));

    let tilt = UnitQuaternion::from_scaled_axis(Vector3::x() * 0.6);
    let turn = (tilt * UnitQuaternion::from_scaled_axis(Vector3::z() * 1.1))
        .scaled_axis()
        .map(f64::to_degrees);
    assert_eq!(bench.stroke("table", v(0.0, -20.0, 0.0), turn), 3);
    bench.check("table", v(0.0, -20.0, 55.0), turn);
    bench.check("cradle", v(0.0, -20.0, 55.0), v(0.6f64.to_degrees(), 0.0, 0.0));
    bench.check_at("saddle", v(0.0, -20.0, 0.0));
    bench.turn("cradle", v(300.0, 0.0, 0.0));
    bench.check("cradle", v(0.0, -20.0, 55.0), v(100.0, 0.0, 0.0));
}
