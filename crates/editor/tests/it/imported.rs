//! Direct edits of a STEP part, by mouse, wand and phrase.

use std::f64::consts::PI;

use tugcad_editor::{Input, Key};

use crate::user::User;

const TOP: [f64; 3] = [32.0, 15.0, 10.0];
const BORE: [f64; 3] = [12.0, 18.0, 8.0];
/// The middle of a fillet of radius 2 along the top's front edge.
const FILLET: [f64; 3] = [20.0, 0.586, 9.414];

/// A block of 40 by 30 with a hole through it and one edge rounded.
fn volume(height: f64, diameter: f64, radius: f64) -> [f64; 1] {
    [height * (1200.0 - PI * diameter * diameter / 4.0) - 40.0 * radius * radius * (1.0 - PI / 4.0)]
}

/// Someone who has opened that block from a STEP file, 10 high, with a hole of 6 and a fillet of 2.
fn user() -> User {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("bracket.step");
    let mut maker = User::with_block();
    maker.says("drill a 6 hole here", &[[12.0, 15.0, 10.0]]).types("fillet ET(front,block) 2");
    maker.sends(Input::Save { path: path.clone() });
    let mut user = User::after(&[]);
    user.sends(Input::Open { path }).has(&volume(10.0, 6.0, 2.0));
    user
}

#[test]
fn a_face_is_dragged_with_its_value_shown_and_undone_in_one_step() {
    for mut user in [user(), user().in_headset()] {
        let before = user.document();
        user.pulls(TOP, [32.0, 15.0, 14.0]);
        assert!(user.labels().contains("+4"), "{}", user.labels());
        user.releases().has(&volume(14.0, 6.0, 2.0));
        user.drags([12.0, 18.0, 11.0], [12.0, 19.0, 11.0]).has(&volume(14.0, 8.0, 2.0));
        assert_eq!(user.types("undo").types("undo").document(), before);
    }
}

#[test]
fn a_held_hole_takes_a_typed_diameter_or_its_next_reading() {
    let mut user = user();
    user.pulls(BORE, [12.0, 19.0, 8.0]).enters("5.2").releases().has(&volume(10.0, 5.2, 2.0));
    user.types("undo").pulls(BORE, [12.0, 21.0, 8.0]).hits(Key::Tab).releases();
    assert_eq!(user.has(&volume(10.0, 6.0, 2.0)).count("\"shift\""), 1);
}

#[test]
fn a_phrase_sets_the_size_of_what_is_pointed_at() {
    let mut user = user().in_headset();
    user.says("make this five point two", &[BORE]).has(&volume(10.0, 5.2, 2.0));
    user.says("set the radius of this to three", &[FILLET]).has(&volume(10.0, 5.2, 3.0));
    user.says("make this five longer", &[TOP]).has(&volume(15.0, 5.2, 3.0));
    user.says("set the diameter of this to eight", &[[12.0, 17.6, 13.0]]);
    assert_eq!(user.has(&volume(15.0, 8.0, 3.0)).document().nodes().len(), 2);
}

#[test]
fn pointing_at_a_hole_shows_its_diameter_which_can_be_typed_over() {
    let mut user = user();
    user.clicks(&[BORE]).clicks_label("Ø6").enters("7").has(&volume(10.0, 7.0, 2.0));
}

#[test]
fn a_hole_and_a_fillet_are_deleted_and_a_wall_takes_the_part() {
    let mut user = user();
    user.says("delete this", &[BORE]).has(&volume(10.0, 0.0, 2.0));
    user.clicks(&[FILLET]).hits(Key::Delete).has(&[12000.0]);
    user.types("undo").has(&volume(10.0, 0.0, 2.0)).says("delete this", &[TOP]).has(&[]);
}

#[test]
fn a_locked_size_and_a_pinned_face_stay() {
    let mut user = user().in_headset();
    user.says("lock that", &[BORE]).drags(BORE, [12.0, 19.0, 8.0]).has(&volume(10.0, 6.0, 2.0));
    user.says("pin this", &[TOP]).drags(TOP, [32.0, 15.0, 14.0]).has(&volume(10.0, 6.0, 2.0));
}
