//! `info`, `names`, `set` and `convert`.

use crate::support::{Desk, GUSSET, assert_close};
use serde_json::json;
use std::f64::consts::PI;

/// The area of the gusset's outline: a triangle, less the hole and the rounded corner.
pub const GUSSET_AREA: f64 = 48.0 * 36.0 / 2.0 - 16.0 * PI - 25.0 * (1.0 - PI / 4.0);

#[test]
fn info_measures_the_parts() {
    let info = Desk::with(GUSSET).json(&["info", "in.tug.json"]);
    let part = &info["parts"][0];
    assert_eq!(
        (&part["id"], &part["faces"], &part["valid"]),
        (&json!("gusset"), &json!(7), &json!(true))
    );
    assert_close(part["volume"].as_f64().unwrap(), 12.0 * GUSSET_AREA);
    for (axis, size) in [48.0, 36.0, 12.0].into_iter().enumerate() {
        assert_close(part["bounds"][0][axis].as_f64().unwrap(), 0.0);
        assert_close(part["bounds"][1][axis].as_f64().unwrap(), size);
    }
}

#[test]
fn names_lists_each_entity_with_its_place() {
    let names = Desk::with(GUSSET).json(&["names", "in.tug.json"]);
    let top = names.as_array().unwrap().iter().find(|row| row["name"] == "FT(block)").unwrap();
    assert_eq!((&top["kind"], &top["geometry"]), (&json!("face"), &json!("plane")));
    assert_close(top["size"].as_f64().unwrap(), GUSSET_AREA);
    assert_close(top["point"][2].as_f64().unwrap(), 12.0);
    assert_close(top["normal"][2].as_f64().unwrap(), 1.0);
}

#[test]
fn set_changes_one_line_and_leaves_the_input_alone() {
    let desk = Desk::with(GUSSET);
    let report = desk.json(&["set", "in.tug.json", "wall=5", "-o", "out.tug.json"]);
    assert_eq!(report["changed"], json!([{"target": "wall", "from": 4.0, "to": 5.0}]));
    assert_close(desk.volume("out.tug.json"), 15.0 * GUSSET_AREA);
    let read = |name| std::fs::read_to_string(desk.path(name)).unwrap();
    assert_eq!(read("out.tug.json"), GUSSET.replace("\"wall\": 4", "\"wall\": 5"));
    assert_eq!(read("in.tug.json"), GUSSET);
    let message = desk.error(&["set", "in.tug.json", "block.lenght=3", "-o", "out.tug.json"]);
    assert!(message.contains("did you mean `length`"), "{message}");
}

#[test]
fn a_failed_step_is_a_problem_and_its_input_passes_through() {
    let info = Desk::with(GUSSET.replace("\"radius\": 5", "\"radius\": 500"))
        .json(&["info", "in.tug.json"]);
    assert_eq!(info["problems"][0]["node"], "gusset");
    assert_close(info["parts"][0]["volume"].as_f64().unwrap(), 12.0 * (864.0 - 16.0 * PI));
}

#[test]
fn wrong_usage_is_status_two() {
    let desk = Desk::with(GUSSET);
    for arguments in [&["info"][..], &["set", "in.tug.json", "wall=1"], &["frobnicate"]] {
        assert_eq!(desk.run(arguments).status.code(), Some(2));
    }
}

#[test]
fn doctor_says_what_works_and_what_does_not() {
    let desk = Desk::new();
    let mut doctor = desk.command(&["doctor", "--json"]);
    let output = doctor.env("XR_RUNTIME_JSON", desk.path("no-runtime.json")).output().unwrap();
    let findings: Vec<serde_json::Value> = serde_json::from_slice(&output.stdout).unwrap();
    let is_ok =
        |name: &str| findings.iter().find(|found| found["name"] == name).unwrap()["ok"] == true;
    assert_eq!(["OpenCASCADE", "OpenGL", "OpenXR"].map(is_ok), [true, true, false], "{findings:?}");
}
