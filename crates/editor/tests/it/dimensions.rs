//! Dimensions on the model, and numbers and expressions given to them.

use std::f64::consts::PI;

use tugcad_editor::scene::Style;
use tugcad_editor::{Key, Tool};

use crate::user::User;

const TOP: [f64; 3] = [20.0, 15.0, 10.0];
const RIGHT: [f64; 3] = [40.0, 15.0, 5.0];

/// A plate whose outline has no dimension, so that drags move its points.
fn sketched_by_hand() -> User {
    let mut user = User::after(&[]);
    user.takes(Tool::Rectangle).clicks(&[[0.0; 3], [40.0, 30.0, 0.0]]).types("extrude 10");
    user
}

#[test]
fn pointing_at_a_face_draws_its_dimensions_in_a_designers_words() {
    let mut user = User::with_block();
    assert_eq!(user.points(TOP).labels(), "Height 10\nWidth 40\nDepth 30\n");
    user.says("hole here four deep diameter five point two", &[[10.0, 10.0, 10.0]]);
    assert_eq!(user.points([10.0, 12.6, 9.0]).labels(), "Ø5.2\nDepth 4\n");
    let mut user = User::after(&["rectangle 40 by 30", "extrude 10"]);
    assert!(user.points(RIGHT).labels().starts_with("Width 40\n"), "{}", user.labels());
    assert!(
        User::after(&["cylinder radius 3 height 20"])
            .points([0.0, -3.0, 9.0])
            .labels()
            .starts_with("Ø6\n")
    );
}

#[test]
fn a_dimension_is_clicked_and_typed_over_by_mouse_and_by_wand() {
    for mut user in [User::with_block(), User::with_block().in_headset()] {
        user.types("wall = 3")
            .clicks(&[TOP])
            .clicks_label("Width")
            .enters("52.5")
            .has(&[52.5 * 300.0]);
        // Each of these letters is a tool's key.
        user.clicks_label("Height").enters("wall*2").has(&[52.5 * 180.0]);
        user.types("wall = 4").has(&[52.5 * 240.0]);
    }
}

#[test]
fn a_number_after_a_drag_that_moved_sketch_points_sets_the_width() {
    let mut user = sketched_by_hand();
    user.pulls(RIGHT, [50.0, 15.0, 5.0]);
    assert!(user.labels().contains("Width 50 (+10)"), "{}", user.labels());
    user.releases().enters("52.3").has_box(0, [0.0; 3], [52.3, 30.0, 10.0]);
    user.enters("45").has_box(0, [0.0; 3], [45.0, 30.0, 10.0]);
    user.pulls([20.0, 0.0, 5.0], [20.0, -4.0, 5.0])
        .enters("35")
        .releases()
        .has(&[45.0 * 35.0 * 10.0]);
}

#[test]
fn an_expression_goes_wherever_a_size_does_and_stays() {
    let corner = 1.0 - PI / 4.0;
    let mut user = User::after(&[
        "gap = 1",
        "side = 40",
        "block side by 30 by 10 * gap",
        "fillet ET(front,block) 2*gap",
    ]);
    user.has(&[12000.0 - corner * 4.0 * 40.0])
        .types("gap=2 side=50")
        .has(&[30000.0 - corner * 16.0 * 50.0]);
    user.points([25.0, 15.0, 20.0]).types("hole here diameter gap+1").types("gap=1");
    user.has(&[15000.0 - corner * 4.0 * 50.0 - PI * 10.0]);
    user.tries("chamfer ET(back,block) 2*gpa").is_told("no parameter \"gpa\"");

    let mut user = User::after(&["h = 12", "block 40 by 30 by 10"]);
    user.pulls(TOP, [20.0, 15.0, 15.0]).enters("h+1").releases().types("h = 7").has(&[9600.0]);
}

#[test]
fn a_value_that_cannot_be_reached_is_refused() {
    let mut user = User::after(&["block 40 by 30 by 10", "fillet ET(front,block) 2"]);
    let (before, round) = (user.document(), [20.0, 2.0 - 2f64.sqrt(), 8.0 + 2f64.sqrt()]);
    user.clicks(&[round]).clicks_label("Radius").enters("50").is_told("does not fit");
    assert_eq!(user.document(), before);
    user.hits(Key::Escape)
        .pulls(round, [20.0, 1.2, 8.8])
        .enters("50")
        .is_told("Radius 50 cannot be reached");
    assert_eq!(user.releases().document(), before);
}

#[test]
fn a_shared_parameter_lights_what_else_it_moves_and_takes_the_number() {
    let mut user = User::after(&["h = 10", "block 40 by 30 by h"]);
    user.points([60.0, 0.0, 0.0]).types("block 10 by 10 by h here").points(TOP);
    assert!(user.labels().starts_with("Height 10 = h\n"), "{}", user.labels());
    assert_eq!(user.highlights(Style::Shared), 2);
    user.clicks(&[TOP]).enters("5").has(&[6000.0, 500.0]);
}

#[test]
fn the_middle_of_a_thin_wall_is_its_face() {
    let mut user = User::after(&["block 40 by 30 by 10", "shell FT(block) 1.5"]);
    user.looks_from([0.0, -0.3, 1.0]).drags([20.0, 0.75, 10.0], [20.0, 0.75, 15.0]);
    user.has(&[18000.0 - 37.0 * 27.0 * 13.5]);
}

#[test]
fn a_circle_that_only_centres_a_hole_lends_it_no_size() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("hole.tug.json");
    let nodes = serde_json::json!([
        {"id": "block", "type": "box", "size": [40, 30, 10]},
        {"id": "c", "type": "point", "plane": "xy", "at": [20, 15]},
        {"id": "mark", "type": "circle", "center": "c", "radius": 1.5},
        {"id": "hole", "type": "hole", "centers": ["mark"], "diameter": 8, "depth": 10, "reverse": true},
        {"id": "cut", "type": "cut", "a": "block", "b": "hole"},
    ]);
    std::fs::write(&path, serde_json::json!({"tugcad": 1, "nodes": nodes}).to_string()).unwrap();
    let mut user = User::after(&[]);
    user.sends(tugcad_editor::Input::Open { path }).clicks(&[[20.0, 19.0, 7.0]]);
    assert!(!user.labels().contains("Ø3"), "{}", user.labels());
    user.enters("6").has(&[12000.0 - 90.0 * std::f64::consts::PI]);
}
