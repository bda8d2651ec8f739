//! What the commands write, and what they say is wrong with it.

use crate::support::{Desk, GUSSET, assert_close};
use serde_json::json;
use std::process::Command;

fn two_parts_and_a_failure() -> Desk {
    Desk::with(
        json!({"tugcad": 1, "nodes": [
            {"id": "cube", "type": "box", "size": [10, 10, 10]},
            {"id": "soft", "type": "fillet", "solid": "cube", "edges": ["ET(front,cube)"], "radius": 50},
            {"id": "ghost", "type": "box", "size": [1, 2, 3], "hidden": true, "location": {"translation": [20, 0, 0]}},
        ]})
        .to_string(),
    )
}

fn warnings(desk: &Desk, arguments: &[&str]) -> Vec<String> {
    let output = desk.run(arguments);
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stderr).unwrap().lines().map(str::to_owned).collect()
}

#[test]
fn an_export_tells_once_of_each_failed_step_and_of_hidden_parts() {
    let desk = two_parts_and_a_failure();
    for arguments in [
        &["convert", "in.tug.json", "out.step"][..],
        &["set", "in.tug.json", "soft.radius=40", "-o", "out.stl"],
    ] {
        let said = warnings(&desk, arguments);
        assert!(
            said.len() == 2 && said[0].contains("`soft`") && said[1].contains("`ghost`"),
            "{said:?}"
        );
    }
    assert_close(desk.volume("out.step"), 1006.0);
    let report = desk.json(&["convert", "in.tug.json", "out.3mf"]);
    assert_eq!(
        (&report["problems"][0]["node"], report["warnings"].as_array().unwrap().len()),
        (&json!("soft"), 2)
    );
    assert_eq!(warnings(&desk, &["convert", "in.tug.json", "out.tug.json"]).len(), 1);
}

#[test]
fn convert_writes_the_parts_that_are_chosen() {
    let desk = two_parts_and_a_failure();
    for (choice, volume) in [
        (&["--visible"][..], 1000.0),
        (&["--part", "ghost"], 6.0),
        (&["--part", "ghost", "--part", "soft"], 1006.0),
    ] {
        let said = warnings(&desk, &[&["convert", "in.tug.json", "out.step"], choice].concat());
        assert!(!said.concat().contains("hidden"), "{said:?}");
        assert_close(desk.volume("out.step"), volume);
    }
    assert!(
        desk.error(&["convert", "in.tug.json", "no.stl", "--part", "cube"])
            .contains("a step of `soft`")
    );
    assert!(
        desk.error(&["convert", "in.tug.json", "no.stl", "--part", "ghost", "--visible"])
            .contains("visible")
    );
    assert!(!desk.path("no.stl").exists());
}

#[test]
fn a_tighter_tolerance_gives_a_finer_mesh() {
    let desk = Desk::with(GUSSET);
    let size = |tolerance| {
        desk.json(&["convert", "in.tug.json", "out.stl", "--tolerance", tolerance]);
        std::fs::metadata(desk.path("out.stl")).unwrap().len()
    };
    assert!(size("0.001") > 4 * size("0.1"));
    assert_eq!(
        desk.run(&["convert", "in.tug.json", "out.stl", "--tolerance", "-1"]).status.code(),
        Some(2)
    );
}

#[test]
fn set_writes_nothing_that_is_no_number() {
    let desk = Desk::with(GUSSET);
    for assignment in ["wall=NaN", "drill.radius=0/0", "a.at=1,inf", "drill.height=wal"] {
        let error = desk.error(&["set", "in.tug.json", assignment, "-o", "out.tug.json"]);
        assert!(
            error.contains("in.tug.json") && error.contains(assignment.split('=').next().unwrap()),
            "{error}"
        );
        assert!(!desk.path("out.tug.json").exists());
    }
}

#[test]
fn a_mistyped_limit_and_a_hiding_parameter_open_with_warnings() {
    let desk = Desk::with(
        json!({"tugcad": 1, "parameters": {"block.size": 4}, "limits": {"blok.size": {"locked": true}},
            "nodes": [{"id": "block", "type": "box", "size": [1, 2, 3]}]})
        .to_string(),
    );
    let said = warnings(&desk, &["info", "in.tug.json"]);
    assert!(said[0].contains("did you mean `block`") && said[1].contains("hides"), "{said:?}");
}

#[test]
fn a_small_part_does_not_print_as_nothing() {
    let desk = Desk::with(
        r#"{"tugcad": 1, "nodes": [{"id": "grain", "type": "box", "size": [0.01, 0.02, 0.03]}]}"#,
    );
    let said = String::from_utf8(desk.run(&["info", "in.tug.json"]).stdout).unwrap();
    assert!(said.contains("volume  0.000006 mm³"), "{said}");
}

#[test]
fn a_picture_that_does_not_fit_on_the_disk_leaves_the_old_one() {
    let desk = Desk::with(GUSSET);
    desk.write("out.png", "the old picture");
    // Mesa needs files of some size itself, so the limit is lowered only as far as a large picture.
    let script =
        "trap '' XFSZ; ulimit -f 16; exec \"$0\" render in.tug.json --size 2400x1600 -o out.png";
    let mut shell = Command::new("bash");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_tugcad")]).current_dir(desk.path(""));
    let output = shell.env("MESA_SHADER_CACHE_DISABLE", "true").output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(1) && said.contains("out.png"), "{output:?}");
    assert_eq!(std::fs::read_to_string(desk.path("out.png")).unwrap(), "the old picture");
}
