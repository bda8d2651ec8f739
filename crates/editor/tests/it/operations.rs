//! Operations that are made from their descriptions, by mouse, by wand and by phrase.

use std::f64::consts::PI;

use tugcad_editor::{Action, Key, Operation, Tool};
use tugcad_model::{Category, Description};

use crate::user::User;

const TOP: [f64; 3] = [20.0, 15.0, 10.0];

fn tool(name: &str) -> Tool {
    Tool::Operation(Operation::try_from(name.to_owned()).unwrap())
}

#[test]
fn every_operation_that_makes_a_solid_has_a_button_and_a_phrase() {
    use Category::{Blend, Modifier, Pattern, Primitive, Sketched};
    let mut user = User::after(&[]);
    let buttons = user.editor.scene().palette.buttons.clone();
    let shaping = Description::ALL
        .iter()
        .filter(|it| matches!(it.category, Primitive | Sketched | Blend | Modifier | Pattern));
    // A direct edit is made by dragging a face.
    for description in shaping.filter(|it| it.type_name != "direct") {
        user.types(description.title);
        let taken = Action::Tool(user.editor.scene().status.tool);
        let is_asking = user.editor.scene().status.asking.is_some();
        assert!(
            is_asking && buttons.iter().any(|button| button.action == taken),
            "{}",
            description.title
        );
        user.hits(Key::Escape).hits(Key::Escape);
    }
}

#[test]
fn a_torus_an_offset_and_a_draft() {
    let torus = 2.0 * PI * PI * 20.0 * 25.0;
    User::after(&["torus diameter 40 tube radius 5"]).has(&[torus]);
    User::after(&[])
        .in_headset()
        .takes(tool("torus"))
        .clicks(&[[10.0, 10.0, 0.0]])
        .enters("40")
        .enters("10")
        .has(&[torus]);
    User::with_block().says("offset this by minus one", &[TOP]).has(&[38.0 * 28.0 * 8.0]);

    let wedge = 100.0 * 10f64.to_radians().tan() / 2.0 * 40.0;
    let mut user = User::with_block();
    user.says("draft this from that angle ten", &[[20.0, 0.0, 5.0], TOP])
        .has(&[12000.0 + wedge])
        .types("undo");
    user.takes(tool("draft"))
        .clicks(&[[20.0, 0.0, 5.0]])
        .hits(Key::Enter)
        .clicks(&[TOP])
        .enters("10");
    user.has(&[12000.0 + wedge]).fills("Reverse", "").has(&[12000.0 - wedge]);
}

#[test]
fn a_sweep_a_loft_and_a_helix() {
    let mut user = User::after(&["circle radius 2", "sketch on the xz plane"]);
    user.looks_from([0.2, -1.0, 0.5])
        .clicks(&[[0.0; 3], [0.0, 0.0, 20.0], [30.0, 0.0, 20.0]])
        .hits(Key::Enter);
    user.takes(Tool::Corner).clicks(&[[0.0, 0.0, 20.0]]).enters("10");
    user.looks_from([0.2, -0.6, 1.0])
        .takes(tool("sweep"))
        .clicks(&[[1.0, -0.5, 0.0], [25.0, 0.0, 20.0]])
        .hits(Key::Enter);
    user.has(&[4.0 * PI * (30.0 + 5.0 * PI)]);

    let mut user = User::after(&[
        "circle radius 10",
        "plane from the xy plane offset 30",
        "sketch on datum_plane",
        "circle radius 5",
    ]);
    user.takes(tool("loft"))
        .clicks(&[[6.0, 0.0, 0.0], [2.0, 0.0, 30.0]])
        .hits(Key::Enter)
        .has(&[10.0 * PI * 175.0]);

    let mut user = User::after(&[]);
    user.says("circle here radius two", &[[10.0, 0.0, 0.0]]).points([11.0, 0.5, 0.0]);
    user.types("helix this about the y axis pitch 6 turns 2");
    let volume = user.editor.snapshot().volume();
    assert!((volume / (4.0 * PI * 40.0 * PI) - 1.0).abs() < 1e-3, "{volume}");
}

/// The groove's section times the way that its centroid goes, after Pappus.
fn groove(radius: f64, pitch: f64, length: f64, [mouth, root]: [f64; 2], sense: f64) -> f64 {
    let depth = 0.625 * 0.75f64.sqrt() * pitch;
    let centroid = radius + sense * depth * (mouth + 2.0 * root) / (3.0 * (mouth + root));
    depth * pitch * (mouth + root) / 2.0 * 2.0 * PI * centroid * length / pitch
}

#[test]
fn threads_are_cut_into_a_shaft_and_a_hole() {
    let removed = |user: &User, before: f64| before - user.editor.snapshot().volume();
    let mut user = User::after(&["cylinder radius 5 height 20"]);
    user.takes(Tool::Thread).clicks(&[[0.0, -5.0, 17.0]]).hits(Key::Enter).enters("6");
    let share = removed(&user, 500.0 * PI) / groove(5.0, 1.5, 6.0, [0.875, 0.25], -1.0);
    assert!((share - 1.0).abs() < 2e-3, "{share} {}", user.message());

    let mut user = User::with_block();
    user.says("drill a five millimetre hole here", &[TOP])
        .points([20.0, 17.5, 9.0])
        .types("thread this pitch 1 4 long");
    let share = removed(&user, 12000.0 - 62.5 * PI) / groove(2.5, 1.0, 4.0, [0.75, 0.125], 1.0);
    assert!((share - 1.0).abs() < 2e-3, "{share} {}", user.message());
}

#[test]
fn a_boss_with_its_hole_is_repeated_and_a_pattern_of_that_is_a_grid() {
    let mut user = User::with_block();
    user.says("circle here radius four", &[[8.0, 8.0, 10.0]]).types("extrude 5");
    user.says("hole here diameter four five deep", &[[8.0, 8.0, 15.0]]);
    user.clicks(&[[8.0, 4.0, 12.5]])
        .holds_keys(true, false, false)
        .clicks(&[[8.0, 10.0, 13.5]])
        .holds_keys(false, false, false);
    user.takes(Tool::Pattern)
        .clicks(&[[25.0, 0.0, 10.0]])
        .enters("3")
        .enters("12")
        .has(&[12000.0 + 3.0 * 60.0 * PI]);
    user.takes(Tool::Pattern)
        .clicks(&[[32.0, 4.0, 12.5], [40.0, 20.0, 10.0]])
        .enters("2")
        .enters("14");
    user.has(&[12000.0 + 6.0 * 60.0 * PI])
        .types("linear_pattern.count = 2")
        .has(&[12000.0 + 4.0 * 60.0 * PI]);
    user.fills("Count", "1").has(&[12000.0 + 2.0 * 60.0 * PI]);
}

#[test]
fn a_flat_face_is_revolved() {
    let mut user = User::with_block();
    user.takes(Tool::Revolve).clicks(&[[40.0, 15.0, 5.0], [40.0, 0.0, 5.0]]).enters("90");
    let added = user.editor.snapshot().volume() - 12000.0;
    // One way it adds a quarter cylinder, and the other way that lies within the block.
    if added.abs() < 1e-6 {
        user.fills("Reverse", "");
    }
    user.has(&[12000.0 + 2250.0 * PI]);
}

#[test]
fn a_thread_follows_its_diameter_and_its_pitch() {
    let mut user = User::after(&["cylinder radius 5 height 20"]);
    user.points([0.0, -5.0, 17.0]).types("thread this pitch 1.5 3 long");
    user.fills("Pitch", "1").types("cylinder.radius = 4");
    let removed = 320.0 * PI - user.editor.snapshot().volume();
    let share = removed / groove(4.0, 1.0, 3.0, [0.875, 0.25], -1.0);
    assert!((share - 1.0).abs() < 2e-3, "{share} {}", user.message());
}

#[test]
fn a_count_in_a_phrase_may_be_an_expression() {
    let mut user = User::after(&["n = 2", "block 40 by 30 by 10"]);
    user.says("drill a two millimetre hole here", &[[5.0, 15.0, 10.0]]);
    user.types("pattern hole n+1 times along x 6 apart").has(&[12000.0 - 30.0 * PI]);
    user.types("n = 4").has(&[12000.0 - 50.0 * PI]);
}
