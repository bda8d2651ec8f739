//! `tugcad view --xr` against Monado.

use nalgebra::{Isometry3, Point3, Translation3, UnitQuaternion, Vector3};
use serde_json::Value;

use super::monado::{
    B_BUTTON, Control, GRIP_TOUCH, Hand, Headset, LEFT, PINCH, RIGHT, SQUEEZE, STICK_RIGHT,
    TRIGGER, with_monado,
};
use super::{Picture, assert_near, block, hole, node, read_document};

/// A spot of the block's top face, and the way to it from above and in front.
const TOP: [f64; 3] = [30.0, 10.0, 10.0];
const ABOVE: [f64; 3] = [0.0, -0.5, 1.0];

/// Takes the block's top face, and lifts it by 5 mm without letting go.
pub fn lift_the_top(headset: &mut Headset, hand: Hand, control: Control) {
    headset.point_at(hand, TOP, ABOVE);
    headset.view.wait_for("/highlights/0", "hover");
    headset.press(hand, control);
    headset.move_by(hand, [0.0, 0.0, 2.0]);
    headset.move_by(hand, [0.0, 0.0, 3.0]);
    headset.view.wait("the live value", |state| state["labels"].to_string().contains("15 (+5)"));
}

#[track_caller]
pub fn assert_length(document: &Value, expected: f64) {
    assert_near(&node(document, "block")["length"], expected, 1e-3);
}

#[test]
fn the_wand_drags_a_face_and_saves_from_the_menu() {
    with_monado(|| {
        let mut headset = Headset::start(&block(&[]), &[]);
        lift_the_top(&mut headset, RIGHT, TRIGGER);
        headset.release(RIGHT, TRIGGER);
        headset.view.wait_until_settled();
        assert_eq!(headset.view.state["modified"], true);

        let save: Point3<f64> = headset.view.get("/palette/Save/at");
        let eye = headset.view.get::<Isometry3<f64>>("/headset/eyes/1/pose") * Point3::origin();
        headset.point_in_room(RIGHT, save, eye - save);
        headset.view.wait_for("/palette/Save/hovered", true);
        let part = headset.desktop.path("part.tug.json");
        headset.press(RIGHT, TRIGGER);
        headset.release(RIGHT, TRIGGER);
        headset.view.wait_for("/modified", false);
        headset.view.wait_until_settled();
        assert_length(&read_document(&part), 15.0);

        // The other hand's B button undoes.
        headset.press(LEFT, B_BUTTON);
        headset.view.wait_for("/values/block.length", 10.0);
        assert_length(&headset.finish(), 10.0);
    });
}

#[test]
fn both_eyes_see_the_part_with_its_true_parallax() {
    with_monado(|| {
        let mut headset = Headset::start(&block(&[]), &["--resolution", "0.5"]);
        headset.track(LEFT, None);
        headset.track(RIGHT, None);
        headset.view.screenshot("eyes.png");
        let picture = Picture::read(&headset.desktop.path("eyes.png"));
        let [width, height] = [picture.size[0] / 2, picture.size[1]];

        // The block's front face is square to the eyes, so its sides are upright in both pictures.
        let sides = [0.0, 40.0].map(|x| headset.model_to_room() * Point3::new(x, 0.0, 3.0));
        let eye = |side| headset.view.get::<Isometry3<f64>>(&format!("/headset/eyes/{side}/pose"));
        let [left, right, bottom, top]: [f64; 4] = headset.view.get("/headset/eyes/0/tangents");
        let pixels_per_tangent = width as f64 / (right - left);
        let middles = [0, 1].map(|side| {
            let seen = sides.map(|point| eye(side).inverse_transform_point(&point));
            let row = (top + seen[0].y / seen[0].z) / (top - bottom) * height as f64;
            let found = picture.faces_in_row(row as usize, side * width..(side + 1) * width);
            let expected = seen.map(|point| (-point.x / point.z - left) * pixels_per_tangent);
            assert!(
                (0..2).all(|end| (found[end] - expected[end]).abs() < 2.0),
                "{found:?} {expected:?}"
            );
            (found[0] + found[1]) / 2.0
        });
        let depth = -eye(0).inverse_transform_point(&sides[0]).z;
        let parallax = 0.063 / depth * pixels_per_tangent;
        assert!(
            parallax > 30.0 && (middles[0] - middles[1] - parallax).abs() < 1.0,
            "{middles:?} {parallax}"
        );

        // An sRGB picture that was encoded twice, or not at all, would have another sky.
        let sky = picture.pixel(width / 2, 0);
        assert!(
            sky.iter().zip([62, 70, 84]).all(|(found, made)| found.abs_diff(made) <= 3),
            "{sky:?}"
        );
        headset.finish();
    });
}

#[test]
fn turning_the_wand_turns_the_tool_of_a_hole() {
    with_monado(|| {
        let mut headset = Headset::start(&block(&hole()), &[]);
        let rim = [20.0, 19.0, 10.0];
        headset.point_at(RIGHT, rim, ABOVE);
        headset.view.wait_for("/highlights/0", "hover");
        headset.press(RIGHT, TRIGGER);
        let to_room = headset.model_to_room();
        let turn =
            UnitQuaternion::new(to_room.isometry.rotation * Vector3::y() * 10_f64.to_radians());
        for _ in 0..2 {
            let about_the_rim = Isometry3::rotation_wrt_point(turn, to_room * Point3::from(rim));
            headset.move_to(RIGHT, about_the_rim * headset.pose(RIGHT));
        }
        headset.release(RIGHT, TRIGGER);
        headset.view.wait_until_settled();

        let document = headset.finish();
        let location = &node(&document, "drill")["location"];
        let way = location["axis"][1].as_f64().unwrap_or_else(|| panic!("not turned: {location}"));
        assert!((way.abs() - 1.0).abs() < 1e-3, "{location}");
        assert_near(&location["degrees"], 20.0 * way, 0.05);
    });
}

#[test]
fn a_left_hander_drags_with_a_bare_pinch() {
    with_monado(|| {
        let mut headset = Headset::start(&block(&[]), &["--left-handed"]);
        headset.track(LEFT, Some("fingers"));
        lift_the_top(&mut headset, LEFT, PINCH);
        headset.release(LEFT, PINCH);
        assert_length(&headset.finish(), 15.0);
    });
}

#[test]
fn one_hand_holds_the_model_and_two_scale_it() {
    with_monado(|| {
        let mut headset = Headset::start(&block(&[]), &[]);
        let at = |x| Isometry3::translation(x, 1.2, -0.3);
        headset.move_to(LEFT, at(-0.1));
        headset.move_to(RIGHT, at(0.1));
        let before = headset.model_to_room();
        headset.press(LEFT, SQUEEZE);
        headset.move_to(LEFT, at(-0.15));
        let held = headset.model_to_room();
        let carried = Translation3::new(-0.05, 0.0, 0.0) * before;
        assert!((held.to_homogeneous() - carried.to_homogeneous()).amax() < 1e-5, "{held}");

        headset.press(RIGHT, SQUEEZE);
        headset.move_to(RIGHT, at(0.35));
        let scale = headset.model_to_room().scaling() / before.scaling();
        assert!((scale - 2.0).abs() < 1e-3, "{scale}");
        headset.release(RIGHT, SQUEEZE);
        headset.release(LEFT, SQUEEZE);
        assert_eq!(headset.view.state["modified"], false);
        assert_length(&headset.finish(), 10.0);
    });
}

#[test]
fn the_runtime_takes_pulses_that_grow_as_the_hand_strays() {
    with_monado(|| {
        let mut headset = Headset::start(&block(&[]), &[]);
        lift_the_top(&mut headset, RIGHT, TRIGGER);
        headset.view.wait("pulses for the hover and the snap", |state| {
            ["hover", "snap"].iter().all(|kind| state["headset"]["pulses"][kind].is_object())
        });
        let mut amplitude = 0.0;
        for _ in 0..2 {
            headset.move_by(RIGHT, [5.0, 0.0, 0.0]);
            headset.view.wait("a stronger pulse", |state| {
                state["headset"]["pulses"]["strain"]["amplitude"].as_f64() > Some(amplitude)
            });
            amplitude = headset.view.get("/headset/pulses/strain/amplitude");
        }
        headset.release(RIGHT, TRIGGER);
        assert_length(&headset.finish(), 15.0);
    });
}

#[test]
fn a_controller_lost_in_mid_drag_changes_nothing() {
    with_monado(|| {
        let mut headset = Headset::start(&block(&[]), &[]);
        lift_the_top(&mut headset, RIGHT, TRIGGER);
        headset.track(RIGHT, None);
        headset.view.wait_until_settled();
        assert_eq!(headset.view.state["values"]["block.length"], 10.0);

        // It comes back with the trigger still down, which must not take hold again.
        headset.track(RIGHT, Some("controller"));
        headset.move_by(RIGHT, [0.0, 0.0, 4.0]);
        headset.wait_frames(2);
        assert_eq!(headset.view.state["dragging"], false);
        assert_length(&headset.finish(), 10.0);
    });
}

#[test]
fn losing_the_focus_cancels_a_drag_and_work_goes_on_when_it_returns() {
    with_monado(|| {
        let mut headset = Headset::start(&block(&[]), &[]);
        lift_the_top(&mut headset, RIGHT, TRIGGER);
        let mut rival = headset.start_rival(&block(&[]));
        rival.wait_for("/headset/state", "focused");
        headset.view.wait("the focus to go", |state| state["headset"]["state"] != "focused");
        headset.view.wait_until_settled();
        assert_eq!(headset.view.state["values"]["block.length"], 10.0);

        rival.quit();
        headset.view.wait_for("/headset/state", "focused");
        headset.view.wait("both wands", |state| state["wands"].as_array().unwrap().len() == 2);
        headset.release(RIGHT, TRIGGER);
        lift_the_top(&mut headset, RIGHT, TRIGGER);
        headset.release(RIGHT, TRIGGER);
        assert_length(&headset.finish(), 15.0);
    });
}

#[test]
fn the_work_outlives_the_runtime_and_goes_on_when_that_returns() {
    with_monado(|| {
        let mut headset = Headset::start(&block(&[]), &[]);
        lift_the_top(&mut headset, RIGHT, TRIGGER);
        headset.release(RIGHT, TRIGGER);
        headset.kill_runtime();
        headset.view.wait_for("/headset", Value::Null);
        headset.restart_runtime();
        headset.view.wait_for("/headset/state", "focused");
        assert_length(&headset.finish(), 15.0);
    });
}

#[test]
fn a_grip_that_is_only_touched_holds_nothing_and_a_stick_turns_the_model() {
    with_monado(|| {
        let mut headset = Headset::start(&block(&[]), &[]);
        assert_eq!(headset.view.state["headset"]["depth"], true);
        headset.set(RIGHT, GRIP_TOUCH);
        lift_the_top(&mut headset, RIGHT, TRIGGER);
        headset.release(RIGHT, TRIGGER);
        let before = headset.view.state["model_to_room"].clone();
        headset.set(LEFT, STICK_RIGHT);
        headset.view.wait("the model to turn", |state| state["model_to_room"] != before);
        assert_length(&headset.finish(), 15.0);
    });
}

#[test]
fn with_no_runtime_a_message_says_what_to_do() {
    with_monado(|| {
        let mut view = std::process::Command::new(env!("CARGO_BIN_EXE_tugcad"));
        let output =
            view.args(["view", "--xr"]).env("XR_RUNTIME_JSON", "/none.json").output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(1), "{message}");
        assert!(message.contains("Start SteamVR, Monado or WiVRn"), "{message}");
    });
}
