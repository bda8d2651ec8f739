//! Drawing, and making solids of drawings.

use std::f64::consts::PI;

use tugcad_editor::scene::Style;
use tugcad_editor::{Key, Tool};

use crate::user::User;

fn flat(spots: &[[f64; 2]]) -> Vec<[f64; 3]> {
    spots.iter().map(|&[x, y]| [x, y, 0.0]).collect()
}

#[test]
fn a_shaky_hand_draws_a_square_cornered_outline() {
    let mut user = User::after(&[]);
    let corners = [
        [0.2, 0.1],
        [40.1, 0.7],
        [39.4, 10.1],
        [10.1, 10.6],
        [10.5, 30.1],
        [0.1, 29.5],
        [0.3, -0.2],
    ];
    user.takes(Tool::Line).clicks(&flat(&corners)).types("extrude 5").has(&[5.0 * (400.0 + 200.0)]);
    assert_eq!(
        [
            user.count("\"kind\": \"horizontal"),
            user.count("\"kind\": \"vertical"),
            user.count("\"point\"")
        ],
        [3, 3, 6]
    );
}

#[test]
fn arcs_and_lines_are_made_tangent() {
    let mut user = User::after(&[]);
    user.takes(Tool::Line).clicks(&flat(&[[0.0, 0.0], [30.0, 0.0]])).hits(Key::Enter);
    user.takes(Tool::Arc).clicks(&flat(&[[30.0, 0.0], [30.0, 20.0], [39.0, 11.0]]));
    user.takes(Tool::Line).clicks(&flat(&[[30.0, 20.0], [0.0, 20.5]])).hits(Key::Enter);
    user.takes(Tool::Arc).clicks(&flat(&[[0.0, 20.0], [0.0, 0.0], [-10.5, 9.0]]));
    user.types("extrude 2").has(&[2.0 * (600.0 + 100.0 * PI)]);
    assert_eq!(user.count("\"kind\": \"tangent"), 4);
}

#[test]
fn lengths_are_typed_in_the_direction_of_the_hand() {
    let mut user = User::after(&[]);
    user.takes(Tool::Line).clicks(&flat(&[[0.0, 0.0]])).points([20.0, 0.3, 0.0]).enters("12.25");
    user.points([12.0, 30.0, 0.0]).enters("1/2in").clicks(&flat(&[[0.0, 0.0]]));
    user.types("extrude 2").has(&[12.25 * 12.7]);
}

#[test]
fn a_closed_spline_bounds_a_solid() {
    let mut user = User::after(&[]);
    let around = (0..=12)
        .map(|hour| f64::from(hour) * PI / 6.0)
        .map(|angle| [20.0 * angle.cos(), 20.0 * angle.sin(), 0.0]);
    user.holds_keys(false, true, false)
        .takes(Tool::Spline)
        .clicks(&around.collect::<Vec<_>>())
        .types("extrude 1");
    assert!(
        (user.editor.snapshot().volume() / (400.0 * PI) - 1.0).abs() < 1e-3,
        "{}",
        user.message()
    );
}

#[test]
fn the_region_that_is_pointed_at_is_pulled_with_its_holes() {
    let mut user = User::after(&[]);
    user.takes(Tool::Rectangle).drags([5.0, 5.0, 0.0], [45.0, 35.0, 0.0]);
    user.takes(Tool::Circle).clicks(&flat(&[[15.0, 15.0], [20.0, 15.0], [70.0, 15.0]])).enters("8");
    user.takes(Tool::Extrude).pulls([35.0, 25.0, 0.0], [35.0, 25.0, 8.0]);
    assert!(user.labels().contains("Length 8"), "{}", user.labels());
    assert_eq!((user.editor.scene().parts.len(), user.editor.snapshot().parts.len()), (1, 0));
    user.releases().has(&[8.0 * (1200.0 - 25.0 * PI)]);
    user.points([70.0, 15.0, 0.0])
        .types("extrude this 3")
        .has(&[8.0 * (1200.0 - 25.0 * PI), 48.0 * PI]);
}

#[test]
fn a_line_across_an_outline_divides_it() {
    let mut user = User::after(&["rectangle 40 by 30"]);
    user.takes(Tool::Line).clicks(&flat(&[[0.0, 0.0], [40.0, 30.0]]));
    user.points([30.0, 5.0, 0.0]).types("extrude this 2").has(&[1200.0]);
}

#[test]
fn a_profile_on_a_face_is_pulled_into_a_boss_or_pushed_into_a_pocket() {
    let mut user = User::with_block();
    user.takes(Tool::Circle).clicks(&[[10.0, 15.0, 10.0], [15.0, 15.0, 10.0]]);
    user.takes(Tool::Rectangle).clicks(&[[25.0, 5.0, 10.0]]).enters("10 by 20");
    user.takes(Tool::Extrude).drags([30.0, 15.0, 10.0], [30.0, 15.0, 6.0]).has(&[12000.0 - 800.0]);
    // The circle rides along with the part.
    user.says("move this up twenty", &[[20.0, 0.0, 5.0]])
        .says("extrude this six", &[[10.0, 15.0, 30.0]]);
    user.has(&[12000.0 - 800.0 + 150.0 * PI]).has_box(0, [0.0, 0.0, 20.0], [40.0, 30.0, 36.0]);
}

#[test]
fn a_pocket_goes_through_from_a_face_or_from_the_ground() {
    let mut user = User::with_block();
    user.says("circle here radius three", &[[10.0, 15.0, 10.0]])
        .types("pocket through all")
        .has(&[12000.0 - 90.0 * PI]);
    user.types("sketch on the xy plane").says("circle here radius two", &[[30.0, 15.0, 0.0]]);
    user.types("pocket 4 deep").has(&[12000.0 - 90.0 * PI - 16.0 * PI]);
}

#[test]
fn a_profile_is_revolved_about_one_of_its_lines_or_an_axis() {
    let mut user = User::after(&[]);
    user.says("rectangle ten by twenty here", &[[5.0, 0.0, 0.0]]);
    user.says("revolve this about that ninety degrees", &[[10.0, 10.0, 0.0], [5.0, 10.0, 0.0]])
        .has(&[500.0 * PI]);
    user.types("undo")
        .points([10.0, 10.0, 0.0])
        .types("revolve this about the y axis")
        .has(&[20.0 * PI * (225.0 - 25.0)]);
    user.types("undo")
        .takes(Tool::Revolve)
        .clicks(&flat(&[[10.0, 10.0], [5.0, 10.0]]))
        .enters("180")
        .has(&[1000.0 * PI]);
}

#[test]
fn a_dragged_corner_keeps_a_rectangle_a_rectangle() {
    let mut user = User::after(&[]);
    user.takes(Tool::Rectangle).clicks(&flat(&[[0.0, 0.0], [40.0, 30.0]])).hits(Key::Escape);
    user.drags([40.0, 30.0, 0.0], [50.0, 35.0, 0.0]).says("make this twenty", &[[0.0, 10.0, 0.0]]);
    user.types("extrude 1").has(&[1000.0]);
}

#[test]
fn spoken_constraints_hold_or_are_refused() {
    let mut user = User::after(&[]);
    user.takes(Tool::Line)
        .clicks(&flat(&[[0.0, 0.0], [30.0, 8.0], [10.0, 25.0], [0.0, 0.0]]))
        .hits(Key::Escape);
    user.types("make line horizontal");
    let ends = ["p", "p2"].map(|id| user.editor.snapshot().resolved.point(id).unwrap().at.y);
    assert!((ends[0] - ends[1]).abs() < 1e-9, "{ends:?}");
    let before = user.document();
    user.tries("make line vertical").is_told("cannot hold");
    assert_eq!(user.document(), before);
}

#[test]
fn a_figure_can_be_stepped_back_cancelled_and_deleted() {
    let mut user = User::after(&[]);
    let lines = |user: &User| {
        user.editor
            .scene()
            .strokes
            .iter()
            .filter(|stroke| matches!(stroke.style, Style::Sketch | Style::Free))
            .count()
    };
    user.takes(Tool::Line)
        .clicks(&flat(&[[0.0, 0.0], [30.0, 8.0], [10.0, 25.0]]))
        .points([0.0, 20.0, 0.0]);
    assert_eq!(lines(&user), 3);
    assert_eq!(lines(user.hits(Key::Backspace)), 2);
    assert_eq!(lines(user.hits(Key::Escape)), 0);
    user.types("rectangle 40 by 30")
        .hits(Key::Escape)
        .clicks(&flat(&[[20.0, 0.0]]))
        .hits(Key::Delete);
    assert_eq!(lines(&user), 3);
    user.points([20.0, 10.0, 0.0]).types("extrude this 5").has(&[]);
    assert!(user.editor.scene().status.hint.contains("inside of an outline"));
}
