//! `tugcad drag`, and the targets that `tugcad names` lists.

use crate::support::{Desk, GUSSET, assert_close};
use serde_json::{Value, json};
use std::f64::consts::PI;

const POCKETED: &str = include_str!("../../examples/pocketed-block.tug.json");

fn drag(desk: &Desk, options: &str) -> Value {
    let options: Vec<_> = options.split(' ').collect();
    desk.json(
        &[&["drag", "in.tug.json", "-o", "out.tug.json", "--frames", "5"], &options[..]].concat(),
    )
}

#[test]
fn a_drag_changes_one_line_and_reports_its_frames() {
    let desk = Desk::with(POCKETED);
    let report = drag(&desk, "--grab FT(pocket) --by 0,0,-4");
    assert_eq!(report["changed"], json!([{"target": "pocket.length", "from": 8.0, "to": 12.0}]));
    assert_eq!(report["grabbed"], json!([{"name": "FT(pocket)", "found": true}]));
    for times in [&report["frame_ms"], &report["exact_ms"]] {
        assert!(
            times["p50"].as_f64() > Some(0.0) && times["p99"].as_f64() >= times["p50"].as_f64()
        );
    }
    assert_close(desk.volume("in.tug.json") - desk.volume("out.tug.json"), 4.0 * 144.0 * PI);

    desk.json(&["convert", "in.tug.json", "same.tug.json"]);
    let [same, out] = ["same", "out"]
        .map(|name| std::fs::read_to_string(desk.path(format!("{name}.tug.json"))).unwrap());
    assert_eq!(same.lines().zip(out.lines()).filter(|(old, new)| old != new).count(), 1);
}

#[test]
fn the_options_reach_the_drag() {
    let desk = Desk::with(GUSSET);
    let to = |options: &str| drag(&desk, options)["changed"][0]["to"].clone();
    assert_eq!(to("--grab FT(block) --by 0,0,6"), json!(6.0));
    assert_eq!(to("--grab FT(block) --value 7.5"), json!(7.5));
    assert_eq!(to("--grab FT(block) --by 0,0,6.9 --round 2"), json!(6.0));
    assert_eq!(to("--grab EX(b,block) --by -5,1,0 --rules classic"), json!([43.0, 1.0]));
    assert_eq!(to("--grab FX(side,drill)@16,12,5 --by 1,0,0"), json!(5.0));
    assert_eq!(
        to("--grab FX(side,drill)@16,12,5 --by 1,0,0 --reading 2"),
        json!([13.0, 12.0, -5.0])
    );
    let turned = drag(&desk, "--grab EI(FB(block),FX(side,drill),drilled) --turn -1,0,0,10");
    let changed = turned["changed"].as_array().unwrap();
    let degrees = changed.iter().find(|change| change["target"] == "drill.location.degrees");
    assert_close(degrees.unwrap()["to"].as_f64().unwrap(), 10.0);
}

#[test]
fn a_drag_that_cannot_be_made_writes_nothing() {
    let desk = Desk::with(GUSSET);
    let with = |options: &[&'static str]| {
        [&["drag", "in.tug.json", "-o", "out.tug.json"], options].concat()
    };
    assert!(
        desk.error(&with(&["--grab", "FT(nothing)", "--by", "0,0,1"]))
            .contains("there is no face FT(nothing)")
    );
    assert!(
        desk.error(&with(&["--grab", "FT(block)", "--by", "0,0,1", "--reading", "9"]))
            .contains("wall")
    );
    for usage in
        [&["--by", "0,0"][..], &["--by", "0,0,inf"], &["--by", "0,0,1", "--frames", "0"], &[]]
    {
        assert_eq!(
            desk.run(&with(&[&["--grab", "FT(block)"], usage].concat())).status.code(),
            Some(2)
        );
    }
    assert!(!desk.path("out.tug.json").exists());
}

#[test]
fn names_lists_the_targets_of_a_history_and_of_a_step_part() {
    let desk = Desk::with(GUSSET);
    let rows = desk.json(&["names", "in.tug.json"]);
    let top = rows.as_array().unwrap().iter().find(|row| row["name"] == "FT(block)").unwrap();
    assert_eq!(top["targets"], json!(["wall"]));

    desk.json(&["convert", "in.tug.json", "frozen.step"]);
    let first = &desk.json(&["names", "frozen.step"])[0];
    assert_eq!(first["targets"], json!(["gusset_direct.face1.offset"]));
    let set = desk.json(&["set", "frozen.step", "gusset_direct.face1.offset=1", "-o", "out.step"]);
    assert_eq!(
        set["changed"],
        json!([{"target": "gusset_direct.face1.offset", "from": 0.0, "to": 1.0}])
    );
    assert!(desk.volume("out.step") > desk.volume("frozen.step") + 1.0);
}
