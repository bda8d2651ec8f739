//! Hovering, selecting, and dragging entities and parts.

use std::f64::consts::PI;

use tugcad_editor::scene::{Feedback, Style};
use tugcad_editor::{Action, Cue, Input, Key, Tool};

use crate::user::User;

const TOP: [f64; 3] = [20.0, 15.0, 10.0];
const LIFTED: [f64; 3] = [20.0, 15.0, 15.0];

#[test]
fn hovering_lights_the_entity_and_its_steps() {
    let mut user = User::after(&["rectangle 40 by 30", "extrude 10"]);
    user.points([20.0, 0.0, 5.0]);
    assert_eq!(user.highlights(Style::Hover), 1);
    assert_eq!(Vec::from_iter(&user.editor.scene().panels.lit), ["extrude", "line"]);
    assert_eq!(user.points([90.0, 0.0, 0.0]).highlights(Style::Hover), 0);
    user.sends(Input::PointAtStep { id: Some("extrude".into()) });
    assert_eq!(user.editor.scene().highlights[0].faces.len(), 6);
}

#[test]
fn a_drag_shows_its_value_and_is_one_step_of_undo() {
    let mut user = User::after(&["rectangle 40 by 30", "extrude 10"]);
    user.pulls(TOP, LIFTED);
    assert!(user.labels().contains("Height 15 (+5)"), "{}", user.labels());
    assert!(user.editor.scene().strokes.iter().any(|stroke| stroke.style == Style::Freedom));
    assert_eq!(user.highlights(Style::Grabbed), 1);
    user.releases().has(&[18000.0]).types("undo").has(&[12000.0]);
}

#[test]
fn a_drag_takes_an_exact_value_while_it_is_held_or_just_after() {
    let mut user = User::with_block();
    user.pulls(TOP, LIFTED).enters("12.25").releases().has(&[14700.0]);
    user.pulls([20.0, 15.0, 12.25], LIFTED).types("a quarter inch").releases().has(&[7620.0]);
    user.drags([20.0, 15.0, 6.35], LIFTED).enters("20").has(&[24000.0]);
}

#[test]
fn a_drag_is_cancelled_by_escape_or_a_lost_device() {
    let cancels = [
        Input::Key { key: Key::Escape },
        Input::Lost { hand: None },
        Input::Focus { focused: false },
    ];
    let mut user = User::with_block();
    let before = user.document();
    for cancel in cancels {
        user.pulls(TOP, LIFTED).sends(cancel).points([20.0, 15.0, 18.0]).releases();
        assert_eq!(user.document(), before);
        let heights = user.editor.scene().parts[0]
            .faces
            .iter()
            .flat_map(|face| &face.positions)
            .map(|at| at[2]);
        assert_eq!(heights.fold(0.0, f32::max), 10.0);
    }
}

#[test]
fn snapping_rounds_unless_control_is_held_and_shift_slows_the_hand() {
    let mut user = User::with_block();
    user.drags(TOP, [20.0, 15.0, 15.1]).has(&[18000.0]).types("undo");
    user.holds_keys(false, true, false)
        .drags(TOP, [20.0, 15.0, 15.1])
        .has(&[18120.0])
        .types("undo");
    user.holds_keys(true, false, false).drags(TOP, LIFTED).has(&[13200.0]);
}

#[test]
fn selected_faces_are_dragged_together() {
    let mut user = User::with_block();
    user.says("block ten by ten by four here", &[[60.0, 0.0, 0.0]]);
    user.clicks(&[TOP])
        .holds_keys(true, false, false)
        .clicks(&[[65.0, 5.0, 4.0]])
        .holds_keys(false, false, false);
    user.drags(TOP, LIFTED).has(&[18000.0, 900.0]);
}

#[test]
fn a_locked_value_stays_and_a_pinned_face_too() {
    let mut user = User::after(&["rectangle 40 by 30", "extrude 10"]).in_headset();
    user.says("lock that", &[TOP]).drags(TOP, LIFTED).has_box(0, [0.0; 3], [40.0, 30.0, 10.0]);
    user.points(TOP).does(Action::Lock).drags(TOP, LIFTED).has(&[18000.0]);
    user.says("pin this", &[[40.0, 15.0, 7.0]]).drags([40.0, 15.0, 15.0], [45.0, 15.0, 20.0]);
    user.has_box(0, [0.0; 3], [40.0, 30.0, 20.0]);
}

#[test]
fn tab_steps_to_the_next_reading() {
    let mut user = User::with_block().in_headset();
    let wall = [20.0, 21.0, 7.0];
    user.says("drill a twelve millimetre hole here", &[TOP]);
    user.drags(wall, [20.0, 23.0, 7.0]).has(&[12000.0 - 640.0 * PI]).types("undo");
    user.pulls(wall, [20.0, 23.0, 7.0]).hits(Key::Tab).releases().has(&[12000.0 - 360.0 * PI]);
    assert_eq!(user.count("\"at\": [20, 17]"), 1, "{}", user.document().to_json());
}

#[test]
fn only_changed_faces_get_new_buffers() {
    let mut user = User::with_block();
    let ids = |user: &User| {
        user.editor.scene().parts[0].faces.iter().map(|face| face.id).collect::<Vec<_>>()
    };
    let before = ids(&user);
    let after = ids(user.says("hole here diameter six four deep", &[TOP]));
    assert_eq!((after.len(), after.iter().filter(|id| before.contains(id)).count()), (8, 5));
}

#[test]
fn a_part_that_is_held_still_near_a_fit_takes_it() {
    let mut user = User::with_block();
    user.says("drill an eight millimetre hole here", &[TOP])
        .says("cylinder here radius four height sixteen", &[[60.0, 15.0, 0.0]]);
    user.takes(Tool::Move).pulls([60.0, 15.0, 16.0], [20.6, 15.4, 16.0]);
    assert!(user.highlights(Style::Candidate) > 0 && user.highlights(Style::Constraint) == 0);
    assert!(user.waits(1.5).highlights(Style::Constraint) > 0);
    assert!(user.cues.contains(&Cue::Sound(Feedback::Constraint)));
    user.releases().has_box(1, [16.0, 11.0, 0.0], [24.0, 19.0, 16.0]);
    // Now it only slides along the hole.
    user.drags([20.0, 15.0, 16.0], [20.0, 15.0, 21.0]).has_box(
        1,
        [16.0, 11.0, 5.0],
        [24.0, 19.0, 21.0],
    );
    user.does(Action::DeleteConstraint(0));
    assert_eq!(user.editor.scene().panels.mates, []);
}

#[test]
fn a_collision_shows_and_sounds() {
    let mut user = User::with_block();
    user.says("block ten by ten by twenty here", &[[60.0, 10.0, 0.0]]);
    user.holds_keys(false, false, true).pulls([65.0, 15.0, 20.0], [40.0, 15.0, 20.0]);
    assert!(user.editor.scene().parts.iter().all(|part| part.style == Some(Style::Collision)));
    assert!(user.cues.contains(&Cue::Sound(Feedback::Collision)));
}
