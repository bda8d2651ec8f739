//! Sketches that keep what was meant: snaps, dimensions, and ties to the model.

use std::f64::consts::PI;

use tugcad_editor::scene::Style;
use tugcad_editor::{Cue, Key, Tool};

use crate::user::User;

const ABOVE: [f64; 3] = [0.0, -0.05, 1.0];

fn strokes(user: &User, style: Style) -> usize {
    user.editor.scene().strokes.iter().filter(|stroke| stroke.style == style).count()
}

#[test]
fn a_hole_at_a_boss_centre_goes_with_the_boss() {
    let mut user = User::with_block();
    user.says("circle here radius five", &[[12.0, 15.0, 10.0]]).types("extrude 8");
    user.says("drill a three millimetre hole here", &[[12.2, 15.1, 18.0]]);
    let volume = 12000.0 + 200.0 * PI - 2.25 * PI * 18.0;
    user.has(&[volume]).types("p.at = 26, 15").has(&[volume]);
    // The ray goes down the hole, and means its centre.
    user.looks_from(ABOVE).says("hole here diameter six two deep", &[[26.1, 15.0, 18.0]]);
    user.has(&[volume - 2.0 * 6.75 * PI]).types("p.at = 10, 10").has(&[volume - 2.0 * 6.75 * PI]);
}

#[test]
fn a_hole_is_placed_from_the_walls_and_follows_them() {
    let mut user = User::with_block();
    user.says("drill a four millimetre hole here", &[[30.0, 20.0, 10.0]]).takes(Tool::Dimension);
    user.clicks(&[[30.0, 22.0, 10.0], [40.0, 12.0, 10.0]]).enters("6");
    user.clicks(&[[34.0, 22.0, 10.0], [12.0, 30.0, 10.0]]).enters("7").hits(Key::Escape);
    user.types("block.size = 60, 50, 10").has(&[30000.0 - 40.0 * PI]);
    let center = user.editor.snapshot().resolved.point("p").unwrap().at;
    assert!((center - nalgebra::Point2::new(54.0, 43.0)).norm() < 1e-9, "{center}");
}

#[test]
fn a_sketch_is_reopened_changed_and_drawn_on() {
    let mut user = User::after(&["rectangle 40 by 30", "extrude 10"]);
    user.says("edit the sketch of this", &[[20.0, 0.0, 5.0]]).looks_from(ABOVE);
    assert!(user.cues.iter().any(|cue| matches!(cue, Cue::Face(normal, _) if normal.z == 1.0)));
    assert_eq!(user.labels(), "Width 40\nDepth 30\nH\nV\nH\nV\n");
    assert_eq!(strokes(&user, Style::Free), 4);
    user.points([0.0; 3]).types("fix this");
    assert_eq!(strokes(&user, Style::Free), 0);
    user.clicks_label("Width").enters("50").has_box(0, [0.0; 3], [50.0, 30.0, 10.0]);
    user.takes(Tool::Circle).clicks(&[[20.0, 15.0, 0.0]]).enters("10").has(&[15000.0 - 250.0 * PI]);
    user.hits(Key::Escape).clicks_label("Depth").hits(Key::Delete);
    user.drags([10.0, 30.0, 0.0], [10.0, 40.0, 0.0])
        .types("close the sketch")
        .has(&[20000.0 - 250.0 * PI]);
    assert_eq!(user.points([-90.0, -90.0, 0.0]).labels(), "");
}

#[test]
fn a_fixed_corner_holds_against_a_parameter_and_lets_the_rest_be_dragged() {
    let mut user = User::after(&["w = 40"]);
    user.points([10.0, 10.0, 0.0])
        .types("rectangle w by 30 here")
        .points([10.0, 10.0, 0.0])
        .types("fix this");
    user.types("extrude 10").types("w = 60").has_box(0, [10.0, 10.0, 0.0], [70.0, 40.0, 10.0]);
    user.drags([70.0, 25.0, 5.0], [80.0, 25.0, 5.0]).has_box(
        0,
        [10.0, 10.0, 0.0],
        [80.0, 40.0, 10.0],
    );
}

#[test]
fn slots_polygons_and_rounded_corners() {
    let mut user = User::after(&[]);
    user.takes(Tool::Slot)
        .clicks(&[[5.0, 5.0, 0.0]])
        .points([30.0, 5.2, 0.0])
        .enters("20")
        .enters("6");
    user.types("extrude 2")
        .has(&[2.0 * (120.0 + 9.0 * PI)])
        .types("diameter.value = 8")
        .has(&[2.0 * (160.0 + 16.0 * PI)]);

    User::after(&["hexagon diameter 10", "extrude 2"]).has(&[75.0 * 3f64.sqrt()]);

    let mut user = User::after(&["rectangle 40 by 30"]);
    user.takes(Tool::Corner).clicks(&[[40.0, 30.0, 0.0]]).enters("31").is_told("less than 30");
    user.enters("5").clicks(&[[40.0, 0.0, 0.0]]).enters("5").types("extrude 1");
    let corners = 50.0 * (1.0 - PI / 4.0);
    user.has(&[1200.0 - corners]).types("distance.value = 50").has(&[1500.0 - corners]);
}

#[test]
fn crossing_curves_are_trimmed_into_one_outline() {
    let mut user = User::after(&["rectangle 40 by 30"]);
    user.looks_from(ABOVE).says("circle here radius eight", &[[40.0, 15.0, 0.0]]).takes(Tool::Trim);
    user.clicks(&[[32.0, 15.0, 0.0], [40.0, 19.0, 0.0]])
        .types("extrude 1")
        .has(&[1200.0 + 32.0 * PI]);
}

#[test]
fn an_offset_rim_and_a_projected_face_follow_the_model() {
    let area = |w: f64, d: f64, r: f64| w * d - (4.0 - PI) * r * r;
    let corners =
        "EX(front-left,block) EX(front-right,block) EX(back-left,block) EX(back-right,block)";
    let mut user = User::after(&["block 40 by 30 by 10", &format!("fillet {corners} 5")]);
    user.looks_from(ABOVE)
        .says("offset the outline of this by minus two", &[[20.0, 1.5, 10.0]])
        .types("extrude 3");
    user.has(&[10.0 * area(40.0, 30.0, 5.0) + 3.0 * area(36.0, 26.0, 3.0)]);
    user.types("block.size = 60, 35, 10").types("offset1 = 1");
    user.has(&[10.0 * area(60.0, 35.0, 5.0) + 3.0 * area(58.0, 33.0, 4.0)]);

    let mut user = User::after(&["cylinder radius 10 height 5"]);
    user.says("project this", &[[0.0, 0.0, 5.0]])
        .says("offset the outline of this by minus two", &[[0.0, -10.0, 5.0]]);
    user.looks_from(ABOVE)
        .says("extrude this four", &[[0.0, 9.0, 5.0]])
        .has(&[(500.0 + 4.0 * 36.0) * PI]);
    user.types("cylinder.radius = 20").has(&[(2000.0 + 4.0 * 76.0) * PI]);
}

#[test]
fn text_is_raised_or_engraved_at_its_height() {
    let mut user = User::with_block();
    user.takes(Tool::Text).clicks(&[[5.0, 10.0, 10.0]]).enters("HE").enters("7").enters("0.5");
    let raised = user.editor.snapshot().volume() - 12000.0;
    let part = &user.editor.snapshot().parts[0];
    let tops: Vec<_> =
        part.solid.vertices.iter().filter(|it| it.point.z > 10.4).map(|it| it.point.y).collect();
    let (low, high) =
        tops.iter().fold((f64::MAX, f64::MIN), |(low, high), y| (y.min(low), y.max(high)));
    assert!(
        (low - 10.0).abs() < 1e-6 && (high - 17.0).abs() < 1e-6 && raised > 1.0,
        "{low} {high} {raised}"
    );
    // Twice the size is four times the area.
    user.types("undo")
        .points([5.0, 10.0, 10.0])
        .types("text \"HE\" here 14 by -0.5")
        .has(&[12000.0 - 4.0 * raised]);
    user.types("undo").points([3.0, 0.0, 2.0]).types("text \"Box 8\" here 5 by 0.5");
    assert!(
        user.editor.snapshot().problems.is_empty() && user.editor.snapshot().volume() > 12001.0
    );
    user.points([5.0, 10.0, 10.0]).tries("text \"漢\" here 5 by 1").is_told("The font has no");
}
