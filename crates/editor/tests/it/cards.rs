//! The menu, the number pad, the board and the guide of a headset.

use nalgebra::{Isometry3, Point3, Vector2, Vector3};
use tugcad_editor::scene::{BoardInput, Style};
use tugcad_editor::{Button, Cue, Hand, Input};

use crate::user::User;

const LEFT: Option<Hand> = Some(Hand::Left);
const TOP: [f64; 3] = [20.0, 15.0, 10.0];

fn with_menu(user: User) -> User {
    let mut user = user.in_headset();
    user.rests(Hand::Left, Isometry3::translation(-0.3, 1.2, -0.3));
    user
}

/// Where a button is, and the way that it faces.
fn find(user: &User, label: &str) -> Option<(Point3<f64>, Vector3<f64>)> {
    user.editor.scene().room.cards.iter().find_map(|card| {
        let button = card.buttons.iter().find(|it| it.label == label)?;
        Some((card.pose * Point3::from(button.center.push(0.0)), card.pose * Vector3::z()))
    })
}

#[track_caller]
fn press_with(user: &mut User, hand: Hand, labels: &[&str]) {
    for label in labels {
        let (spot, normal) = find(user, label).unwrap_or_else(|| panic!("no `{label}`"));
        user.aims(hand, spot, normal * 0.1);
        user.button(Some(hand), Button::Select, true).button(Some(hand), Button::Select, false);
    }
}

#[track_caller]
fn press(user: &mut User, labels: &[&str]) {
    press_with(user, Hand::Right, labels);
}

#[test]
fn the_menu_and_the_number_pad_do_without_speech() {
    let mut user = with_menu(User::with_block());
    assert_eq!((find(&user, "Chamfer"), find(&user, "OK")), (None, None));
    press(&mut user, &["Features", "Chamfer"]);
    user.clicks(&[[20.0, 0.0, 10.0]]);
    press(&mut user, &["2", ".", "7", "Back", "5", "OK"]);
    user.has(&[12000.0 - 125.0]);
    press(&mut user, &["Undo"]);
    user.has(&[12000.0]).button(LEFT, Button::Menu, true);
    assert_eq!(find(&user, "Undo"), None);
}

#[test]
fn the_menu_offers_what_suits_the_selection() {
    let mut user = with_menu(User::with_block());
    let offers = |user: &User| ["Fillet", "Hole"].map(|label| find(user, label).is_some());
    assert_eq!(offers(user.clicks(&[[20.0, 0.0, 10.0]])), [true, false]);
    assert_eq!(offers(user.clicks(&[TOP])), [false, true]);
}

#[test]
fn the_other_hand_gives_a_number_in_mid_drag() {
    let mut user = with_menu(User::with_block());
    user.pulls(TOP, [20.0, 15.0, 14.0]);
    press_with(&mut user, Hand::Left, &["1", "7", "OK"]);
    user.releases().has(&[40.0 * 30.0 * 17.0]);
}

#[test]
fn a_fingertip_presses_once_until_it_is_lifted() {
    let mut user = with_menu(User::with_block());
    user.drags(TOP, [20.0, 15.0, 14.0]);
    let (spot, normal) = find(&user, "2").unwrap();
    for height in [0.03, 0.002, -0.003, 0.002, -0.004, 0.03, -0.002] {
        user.sends(Input::Fingertip { hand: Hand::Right, at: spot + normal * height });
    }
    assert_eq!(user.editor.scene().status.entry.as_deref(), Some("22"));
}

#[test]
fn the_nearer_of_the_model_and_a_card_takes_the_ray() {
    let mut user = with_menu(User::with_block());
    let (delete, normal) = find(&user, "Delete").unwrap();
    for (offset, is_model_nearer) in [(0.2, true), (-0.3, false)] {
        // The other hand carries the model on to the line of sight, and goes back.
        let hand = Isometry3::translation(-0.3, 1.2, -0.3);
        let now = user.editor.scene().model_to_room * Point3::from(TOP);
        let carried = nalgebra::Translation3::from(delete + normal * offset - now) * hand;
        user.button(LEFT, Button::Grip, true).rests(Hand::Left, carried);
        user.button(LEFT, Button::Grip, false).rests(Hand::Left, hand);
        user.aims(Hand::Right, delete, normal * 0.6);
        let cards = &user.editor.scene().room.cards;
        let is_hovered = cards.iter().any(|card| card.hovered().next().is_some());
        assert_eq!(
            (user.highlights(Style::Hover) > 0, is_hovered),
            (is_model_nearer, !is_model_nearer)
        );
    }
}

#[test]
fn the_board_takes_presses_and_is_moved_and_hidden_by_its_bar() {
    let mut user = with_menu(User::with_block());
    press(&mut user, &["Panels"]);
    let board = |user: &User| user.editor.scene().room.board.clone();
    let presses = |user: &mut User, x, y| {
        let board = board(user).unwrap();
        user.aims(Hand::Right, board.point(Vector2::new(x, y)), board.pose * Vector3::z() * 0.2);
        user.button(user.hand, Button::Select, true);
    };
    presses(&mut user, 0.25, 0.5);
    let is_there = |cue: &Cue| matches!(cue, Cue::Board(BoardInput::Press { at, pressed: true }) if (at - Vector2::new(0.25, 0.5)).norm() < 1e-9);
    assert!(user.editor.scene().room.board.as_ref().unwrap().pointer.is_some());
    assert!(user.releases().cues.iter().any(is_there));
    let before = board(&user).unwrap().pose.translation.y;
    presses(&mut user, 0.5, 0.02);
    let raised = nalgebra::Translation3::new(0.0, 0.1, 0.0) * user.wand;
    user.rests(Hand::Right, raised).releases();
    assert!((board(&user).unwrap().pose.translation.y - before - 0.1).abs() < 1e-9);
    presses(&mut user, 0.95, 0.02);
    assert_eq!(board(&user), None);
}

#[test]
fn the_guide_follows_the_user_and_its_sample_gives_way_to_their_work() {
    let mut user = with_menu(User::after(&[]));
    let lesson = |user: &User| user.editor.scene().room.guide.clone().unwrap_or_default();
    assert!(lesson(user.sends(Input::Guide)).starts_with("1 of 6"));
    assert!(lesson(user.pulls([40.0, 20.0, 6.0], [40.0, 20.0, 9.0])).starts_with("2 of 6"));
    assert!(lesson(user.releases()).starts_with("3 of 6"));
    press(&mut user, &["8", "OK"]);
    assert!(lesson(user.button(LEFT, Button::Grip, true)).starts_with("5 of 6"));
    user.button(Some(Hand::Right), Button::Grip, true).button(
        Some(Hand::Right),
        Button::Grip,
        false,
    );
    assert!(lesson(user.button(LEFT, Button::Grip, false)).starts_with("6 of 6"));
    press(&mut user, &["Undo"]);
    assert!(lesson(&user).starts_with("That is all") && !user.editor.scene().status.modified);
    assert_eq!(lesson(user.types("block 10 by 20 by 30").has(&[6000.0])), "");
}

#[test]
fn the_guide_can_be_skipped_and_leaves_a_users_work_alone() {
    let mut user = with_menu(User::after(&[]));
    user.sends(Input::Guide);
    press(&mut user, &["Skip"]);
    user.has(&[]).types("block 10 by 20 by 30").sends(Input::Guide).has(&[6000.0]);
}

#[test]
fn a_hint_names_the_device_in_hand_and_speech_only_while_it_is_heard() {
    let mut user = with_menu(User::with_block());
    let hint = |user: &User| user.editor.scene().status.hint.to_lowercase();
    assert!(hint(user.points(TOP)).contains("trigger"));
    let device = |is_bare, buttons| Input::Device { hand: Hand::Right, is_bare, buttons };
    user.sends(device(false, tugcad_editor::Buttons::Trackpad)).pulls(TOP, [20.0, 15.0, 13.0]);
    assert!(hint(&user).contains("trackpad"), "{}", hint(&user));
    user.hits(tugcad_editor::Key::Escape).releases();
    assert!(hint(user.sends(device(true, tugcad_editor::Buttons::None))).contains("pinch"));
    assert!(hint(user.drags(TOP, [20.0, 15.0, 14.0])).contains("key in"));
    assert_eq!(user.editor.scene().status.sayable, None);
    assert!(
        hint(user.sends(Input::Voice { state: "Listening".into(), is_listening: true }))
            .contains("say")
    );
}

#[test]
fn an_edit_of_the_sample_that_no_lesson_asked_for_is_the_users_work() {
    let mut user = with_menu(User::after(&[]));
    user.sends(Input::Guide).drags([40.0, 20.0, 6.0], [40.0, 20.0, 9.0]);
    press(&mut user, &["8", "OK"]);
    assert!(!user.editor.scene().status.modified);
    let changed = user.drags([40.0, 20.0, 8.0], [40.0, 20.0, 11.0]).document();
    assert!(user.editor.scene().status.modified);
    press(&mut user, &["Skip"]);
    assert_eq!(user.document(), changed);
}
