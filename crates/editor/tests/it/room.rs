//! The hands, and the model's place in the room.

use nalgebra::{Isometry3, Point3, Vector3};
use tugcad_editor::scene::Feedback;
use tugcad_editor::{Action, Button, Cue, Hand, Input};

use crate::user::User;

const LEFT: Option<Hand> = Some(Hand::Left);
const TOP: [f64; 3] = [20.0, 15.0, 10.0];

fn at(x: f64) -> Isometry3<f64> {
    Isometry3::translation(x, 1.2, -0.3)
}

#[test]
fn one_hand_holds_the_model_and_two_scale_it() {
    let mut user = User::with_block().in_headset();
    let before = user.editor.scene().model_to_room;
    user.rests(Hand::Left, at(-0.1))
        .rests(Hand::Right, at(0.1))
        .button(LEFT, Button::Grip, true)
        .rests(Hand::Left, at(-0.2));
    let moved = user.editor.scene().model_to_room * Point3::origin() - before * Point3::origin();
    assert!((moved - Vector3::new(-0.1, 0.0, 0.0)).norm() < 1e-12, "{moved}");
    user.button(user.hand, Button::Grip, true).rests(Hand::Right, at(0.4));
    user.button(user.hand, Button::Grip, false)
        .button(LEFT, Button::Grip, false)
        .rests(Hand::Left, at(-0.6));
    assert!((user.editor.scene().model_to_room.scaling() / before.scaling() - 2.0).abs() < 1e-12);
    user.drags(TOP, [20.0, 15.0, 15.0]).has(&[18000.0]);
}

#[test]
fn a_left_hander_drags_finely_while_the_other_hand_holds_precision() {
    let mut user = User::with_block().in_headset();
    user.hand = LEFT;
    user.does(Action::SwapHands).button(Some(Hand::Right), Button::Primary, true);
    user.drags(TOP, [20.0, 15.0, 20.0]).has(&[14400.0]);
}

#[test]
fn tremor_is_filtered_and_a_quick_move_is_not() {
    let mut user = User::with_block().in_headset();
    let mut frame = 0.0;
    let mut shown = |x: f64| {
        frame += 1.0;
        user.editor.handle(tugcad_editor::Event::new(
            1.0 + frame / 90.0,
            Input::Hand { hand: Hand::Right, pose: at(x) },
        ));
        user.editor.tick(1.0 + frame / 90.0);
        user.editor.scene().wands[0].pose.translation.x
    };
    // A millimetre each way, nine times a second.
    let tremor: Vec<_> = (0..180)
        .map(|frame| shown(1e-3 * (f64::from(frame) * std::f64::consts::TAU / 10.0).sin()))
        .collect();
    assert!(tremor[90..].iter().all(|x| x.abs() < 0.35e-3), "{tremor:?}");
    let swept = (1..=30).map(|frame| shown(f64::from(frame) / 90.0)).last().unwrap();
    assert!(30.0 / 90.0 - swept < 1e-3, "{swept}");
}

#[test]
fn the_pulse_grows_as_the_hand_strays_and_a_lost_wand_cancels() {
    let mut user = User::with_block().in_headset();
    user.pulls(TOP, [20.0, 15.0, 15.0]).points([25.0, 15.0, 15.0]).points([32.0, 15.0, 15.0]);
    let strain = |cue: &Cue| match cue {
        Cue::Haptic { feedback: Feedback::Strain, amplitude, .. } => Some(*amplitude),
        _ => None,
    };
    let pulses: Vec<_> = user.cues.iter().filter_map(strain).collect();
    assert!(pulses.is_sorted() && pulses.first() < pulses.last(), "{pulses:?}");
    user.sends(Input::Hand { hand: Hand::Right, pose: at(f64::NAN) }).releases().has(&[12000.0]);
}

#[test]
fn two_hands_stop_at_actual_size() {
    let mut user = User::with_block().in_headset();
    let span = 0.7 * 1.05e-3 / user.editor.scene().model_to_room.scaling();
    user.rests(Hand::Left, at(0.0)).rests(Hand::Right, at(0.7)).button(LEFT, Button::Grip, true);
    user.button(user.hand, Button::Grip, true).rests(Hand::Right, at(span));
    assert_eq!(user.editor.scene().model_to_room.scaling(), 1e-3);
}

#[test]
fn a_stick_turns_and_raises_the_model_about_its_middle() {
    let mut user = User::with_block().in_headset();
    let middle = |user: &User| user.editor.scene().model_to_room * Point3::new(20.0, 15.0, 5.0);
    let along = |user: &User| user.editor.scene().model_to_room.isometry * Vector3::x();
    let (before, way) = (middle(&user), along(&user));
    let tilts = |user: &mut User, tilt| {
        user.rests(Hand::Left, at(-0.3)).sends(Input::Stick { hand: Hand::Left, tilt });
        user.rests(Hand::Left, at(-0.3)).sends(Input::Stick { hand: Hand::Left, tilt: [0.0; 2] });
    };
    tilts(&mut user, [0.1, 0.2]);
    assert_eq!((middle(&user), along(&user)), (before, way));
    tilts(&mut user, [1.0, 0.3]);
    assert!((middle(&user) - before).norm() < 1e-9 && way.cross(&along(&user)).y > 0.1);
    tilts(&mut user, [0.3, 1.0]);
    assert!(middle(&user).y > before.y + 0.02 && (middle(&user) - before).xz().norm() < 1e-9);
}

#[test]
fn recentring_brings_the_model_before_the_eyes() {
    let mut user = User::with_block().in_headset();
    let head = Isometry3::new(Vector3::new(3.0, 1.1, 2.0), Vector3::y() * 2.0);
    user.sends(Input::Head { pose: head }).sends(Input::Recenter);
    let middle = user.editor.scene().model_to_room * Point3::new(20.0, 15.0, 5.0);
    let seen = head.inverse_transform_point(&middle);
    assert!(seen.x.abs() < 1e-9 && (-0.7..-0.3).contains(&seen.z), "{seen}");
}
