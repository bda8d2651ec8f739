//! Documents, a journal and recordings that the release wrote still open whole.
//!
//! Beside each `NAME.tug.json` stands `NAME.tsv`, what the release made of it: a line for each part
//! with its volume, and a line for each face, edge and vertex with its name and centroid.

use super::{documents_in, in_project};
use crate::support::{Desk, assert_close};
use serde_json::{Value, json};
use std::collections::{BTreeSet, HashMap};
use std::io::Write;
use std::process::{Command, Stdio};

const FOLDER: &str = "tests/fixtures/released";

/// The release integrated free-form faces coarsely, so a better rule may move its figures this much.
const VOLUME_SHARE: f64 = 1e-4;
const CENTROID_MM: f64 = 1e-2;

const NODE_TYPES: &str = "plane frame axis profile point line arc circle ellipse spline constraint \
    external extrude revolve sweep helix loft hole box cylinder cone sphere torus fuse cut common \
    fillet chamfer shell offset draft mirror linear_pattern circular_pattern imported instance group";

fn fixture(name: &str) -> String {
    in_project(FOLDER).join(name).into_os_string().into_string().unwrap()
}

fn read(name: &str) -> String {
    std::fs::read_to_string(fixture(name)).unwrap()
}

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().unwrap().iter()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

#[test]
fn the_documents_hold_every_node_type() {
    let mut types = BTreeSet::new();
    for stem in documents_in(FOLDER) {
        let document: Value = serde_json::from_str(&read(&format!("{stem}.tug.json"))).unwrap();
        types.extend(list(&document["nodes"]).map(|node| text(&node["type"]).to_owned()));
    }
    let missing: Vec<_> = NODE_TYPES.split(' ').filter(|name| !types.contains(*name)).collect();
    assert_eq!(missing, [""; 0]);
}

#[test]
fn the_documents_keep_their_volumes_and_names() {
    let desk = Desk::new();
    for stem in documents_in(FOLDER) {
        let file = fixture(&format!("{stem}.tug.json"));
        let (info, names) = (desk.json(&["info", &file]), desk.json(&["names", &file]));
        assert_eq!(info["problems"], json!([]), "{stem}");
        assert!(list(&info["parts"]).all(|part| part["valid"] == true), "{stem}");
        let mut volumes: HashMap<_, _> =
            list(&info["parts"]).map(|part| (text(&part["id"]), &part["volume"])).collect();
        let mut centroids: HashMap<_, _> = list(&names)
            .map(|row| ((text(&row["part"]), text(&row["name"])), &row["center"]))
            .collect();

        let (record, mut part) = (read(&format!("{stem}.tsv")), "");
        for line in record.lines() {
            match line.split('\t').collect::<Vec<_>>()[..] {
                ["", name, centroid] => {
                    let found = centroids.remove(&(part, name));
                    let found = found.unwrap_or_else(|| panic!("{stem}: {part} has lost {name}"));
                    for (now, then) in list(found).zip(centroid.split(',')) {
                        let gap = now.as_f64().unwrap() - then.parse::<f64>().unwrap();
                        assert!(gap.abs() < CENTROID_MM, "{stem}: {name} is at {found}");
                    }
                }
                [id, volume] => {
                    let found = volumes.remove(id).unwrap_or_else(|| panic!("{stem}: no {id}"));
                    let ratio = found.as_f64().unwrap() / volume.parse::<f64>().unwrap();
                    assert!((ratio - 1.0).abs() < VOLUME_SHARE, "{stem}: {id} holds {found}");
                    part = id;
                }
                _ => panic!("{stem}.tsv has the line {line}"),
            }
        }
        assert!(volumes.is_empty() && centroids.is_empty(), "{stem}: {volumes:?} {centroids:?}");
    }
}

#[test]
fn the_documents_are_saved_again_with_nothing_lost() {
    fn check_holds(now: &Value, then: &Value, place: &str) {
        match then {
            Value::Object(fields) => fields
                .iter()
                .for_each(|(key, then)| check_holds(&now[key], then, &format!("{place}.{key}"))),
            Value::Array(items) => (0..)
                .zip(items)
                .for_each(|(at, then)| check_holds(&now[at], then, &format!("{place}[{at}]"))),
            _ => assert_eq!(now, then, "{place}"),
        }
    }
    for stem in documents_in(FOLDER) {
        let (name, mut design) = (format!("{stem}.tug.json"), tugcad::Design::new());
        assert_eq!(design.open(fixture(&name)).unwrap(), [""; 0], "{stem}");
        let [now, then] =
            [design.to_json(), read(&name)].map(|text| serde_json::from_str(&text).unwrap());
        check_holds(&now, &then, &stem);
    }
}

/// The journal's edits are a 40 × 30 × 10 block, a height of 20, and a 2 mm chamfer along 40 mm.
#[test]
fn the_journal_is_recovered_with_its_undo_steps() {
    for (commands, volume) in [("", 24000.0 - 80.0), ("undo\n", 24000.0), ("undo\nundo\n", 12000.0)]
    {
        let desk = Desk::new();
        std::fs::create_dir_all(desk.path("tugcad/journals")).unwrap();
        desk.write("tugcad/journals/1-1.journal", read("crashed.journal"));
        let mut editor = Command::new("xvfb-run");
        editor.args(["--auto-servernum", env!("CARGO_BIN_EXE_tugcad"), "view", "--control"]);
        editor.args(["--mute", "--size", "320x240", "-o", "out.tug.json"]);
        editor.current_dir(desk.path("")).stdin(Stdio::piped()).stdout(Stdio::null());
        editor.envs(["XDG_STATE_HOME", "XDG_CONFIG_HOME"].map(|name| (name, desk.path(""))));
        let mut editor = editor.spawn().expect("xvfb-run is installed");
        write!(editor.stdin.take().unwrap(), "recover my work\n{commands}").unwrap();
        assert!(editor.wait().unwrap().success());
        assert_close(desk.volume("out.tug.json"), volume);
    }
}

#[test]
fn the_recordings_load() {
    for name in ["mouse.jsonl", "headset.jsonl"] {
        let desk = Desk::new();
        desk.json(&["render", "--replay", &fixture(name), "--size", "64x64", "-o", "out.png"]);
        assert!(desk.path("out.png").exists());
    }
}
