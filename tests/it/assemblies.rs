//! `tugcad move` and `tugcad recognize`.

use crate::support::{Desk, assert_close};
use serde_json::{Value, json};

const PEG: &str = include_str!("../../examples/peg.tug.json");

fn move_peg(desk: &Desk, file: &str, how: &[&str]) -> Value {
    desk.json(&[&["move", file, "--part", "peg", "-o", "out.tug.json"], how].concat())
}

#[track_caller]
fn assert_peg_from(desk: &Desk, corner: [f64; 3]) {
    let info = desk.json(&["info", "out.tug.json"]);
    (0..3).for_each(|axis| {
        assert_close(info["parts"][1]["bounds"][0][axis].as_f64().unwrap(), corner[axis])
    });
}

#[test]
fn a_peg_is_seated_held_and_pulled_out() {
    let desk = Desk::with(PEG);
    let seated = move_peg(
        &desk,
        "in.tug.json",
        &["--by", "-49.4,0.5,5.6", "--turn", "1,1,0,3", "--recognize"],
    );
    assert_eq!(seated["dof"], 1);
    assert_eq!(seated["constraints"][0]["a"], json!({"part": "plate", "name": "FX(side,bore)"}));
    for (column, expected) in [0.0, 1.0, 0.0, 0.0, 0.0, std::f64::consts::TAU].iter().enumerate() {
        assert_close(seated["motions"][2][column].as_f64().unwrap(), *expected);
    }
    assert_peg_from(&desk, [25.0, 15.0, 5.0]);

    assert_eq!(move_peg(&desk, "out.tug.json", &["--by", "0,0,40"])["dof"], 1);
    assert_peg_from(&desk, [25.0, 15.0, 5.0]);
    assert_eq!(move_peg(&desk, "out.tug.json", &["--by", "0,0,40", "--break"])["dof"], 2);
    assert_peg_from(&desk, [25.0, 15.0, 45.0]);
}

#[test]
fn the_contacts_of_a_step_file_are_recognised() {
    let desk = Desk::with(PEG);
    move_peg(&desk, "in.tug.json", &["--by", "-50,0,5"]);
    desk.json(&["convert", "out.tug.json", "seated.step"]);
    let found = desk.json(&["recognize", "seated.step", "-o", "out.tug.json"]);
    let kinds: Vec<_> =
        found["constraints"].as_array().unwrap().iter().map(|mate| &mate["type"]).collect();
    assert_eq!(kinds, ["concentric", "against"]);
    assert_eq!(move_peg(&desk, "out.tug.json", &["--turn", "0,0,1,40"])["dof"], 1);
}

#[test]
fn a_hole_is_moved_by_its_tool() {
    let desk = Desk::with(PEG);
    desk.json(&["move", "in.tug.json", "--part", "bore", "--by", "0,0,4", "-o", "out.tug.json"]);
    assert_close(
        desk.volume("out.tug.json"),
        60.0 * 40.0 * 15.0 + std::f64::consts::PI * 25.0 * (25.0 - 6.0),
    );
}

#[test]
fn a_move_that_cannot_be_made_says_why_and_writes_nothing() {
    let desk = Desk::with(PEG);
    let arguments =
        |part, by| ["move", "in.tug.json", "--part", part, "--by", by, "-o", "out.tug.json"];
    for (part, by, cause) in [
        ("pegg", "1,0,0", "`peg`"),
        ("plate", "1,0,0", "is fixed"),
        ("peg", "1e300,0,0", "at most"),
    ] {
        assert!(desk.error(&arguments(part, by)).contains(cause));
    }
    assert_eq!(desk.run(&arguments("peg", "1,nan,0")).status.code(), Some(2));
    assert!(!desk.path("out.tug.json").exists());
}

#[test]
fn the_library_moves_the_tool_of_a_boolean_and_not_its_part() {
    let mut design = tugcad::Design::new();
    design
        .add(
            r#"[
        {"id": "plate", "type": "box", "size": [10, 10, 2]},
        {"id": "notch", "type": "box", "size": [2, 2, 4], "location": {"translation": [4, 4, -1]}},
        {"id": "notched", "type": "cut", "a": "plate", "b": "notch"}
    ]"#,
        )
        .unwrap();
    design.move_part("notch", tugcad::Motion::by([5.0, 0.0, 0.0]), false).unwrap();
    assert_close(design.model().unwrap().parts()[0].volume(), 200.0 - 4.0);
}

#[test]
fn a_mate_is_set_flipped_and_removed() {
    let desk = Desk::with(PEG);
    move_peg(&desk, "in.tug.json", &["--by", "-50,0,5", "--recognize"]);
    let set = |assignment| desk.json(&["set", "out.tug.json", assignment, "-o", "out.tug.json"]);
    set("#2.offset=4");
    assert_peg_from(&desk, [25.0, 15.0, 9.0]);
    set("#2.suppressed=true");
    assert_eq!(move_peg(&desk, "out.tug.json", &["--by", "0,0,1"])["dof"], 2);
    set("#2=none");
    set("#1.slide=0,12");
    move_peg(&desk, "out.tug.json", &["--by", "0,0,40"]);
    assert_peg_from(&desk, [25.0, 15.0, 12.0]);
}

#[test]
fn clash_gives_the_shared_volume_and_the_gap() {
    let desk = Desk::with(PEG);
    assert_eq!(desk.json(&["clash", "in.tug.json"]), json!([]));
    let near = desk.json(&["clash", "in.tug.json", "--clearance", "20"]);
    assert_close(near[0]["distance"].as_f64().unwrap(), 15.0);
    move_peg(&desk, "in.tug.json", &["--by", "-70,0,12"]);
    let sunk = desk.json(&["clash", "out.tug.json"]);
    assert_close(sunk[0]["volume"].as_f64().unwrap(), std::f64::consts::PI * 25.0 * 3.0);
}
