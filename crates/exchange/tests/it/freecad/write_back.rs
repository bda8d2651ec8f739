//! Edits written into files that FreeCAD made, and recomputed by FreeCAD.

use super::made::made;
use super::written::{entries, zipped};
use super::{check_volume, frozen, open};
use serde_json::{Value, json};
use std::path::Path;
use std::process::Command;
use tugcad_exchange::freecad::{self, WriteError, Written};
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Node, Query};

fn edited(name: &str, edits: &[&str]) -> Document {
    let mut entries = entries(&made(name).bytes);
    if name == "slot" {
        // As if another version had saved it, whose names a recompute does not give again.
        let text = str::from_utf8(&entries[0].1).unwrap();
        assert!(text.contains(r#"shadow=";"#));
        entries[0].1 = text.replace(r#"shadow=";"#, r#"shadow=";other"#).into();
    }
    let entries: Vec<_> = entries.iter().map(|(name, bytes)| (name.as_str(), &bytes[..])).collect();
    let bytes = if name == "slot" { &zipped(&entries) } else { &made(name).bytes };
    let mut document = open(bytes).document;
    edits.iter().for_each(|edit| _ = document.assign(edit).unwrap());
    Document::from_json(&document.to_json()).unwrap()
}

fn write(document: &Document) -> Written {
    freecad::write(document, &mut Worker::thread()).unwrap()
}

fn volume(document: &Document) -> f64 {
    Worker::thread().evaluate(document, Query::measured().without_meshes()).unwrap().volume()
}

#[test]
fn freecad_shows_written_edits_and_recomputes_them_to_our_volume() {
    let trips: [(&str, &str, &[&str]); 15] = [
        ("slot", "Body", &["Pocket.location.translation=4,1,1"]),
        ("slot", "Body", &["Pad.length=13"]),
        ("standard_hole", "Body", &["Hole.diameter=8"]),
        ("standard_hole", "Body", &["Hole.counterbore.diameter=14"]),
        (
            "bracket",
            "Body",
            &[
                "Pad.length=14",
                "Fillet.radius=2",
                "Sketch002_1.radius=4",
                "Sketch001_1_middle.at=7,15",
            ],
        ),
        ("solids", "Compound", &["Fillet.radius=3"]),
        ("solids", "Compound", &["Box.size=20,20,11"]),
        ("solids", "Compound", &["Cylinder.location.degrees=25"]),
        ("solids", "Compound", &["Sphere.location.translation=20,19,9"]),
        ("formulas", "Body", &["wall=3", "Slope=50"]),
        ("formulas", "Body", &["Pocket.length=7"]),
        ("tray", "Body", &["Sketch_constraint1.value=60", "Sketch001_constraint3.value=12"]),
        ("lever", "Body", &["Sketch_constraint1.value=20", "Sketch_constraint3.degrees=-160"]),
        ("wedge", "Body", &["Sketch_constraint5.degrees=30", "Sketch_constraint6.value=12"]),
        ("tray", "Body", &["Sketch001_plane.offset.translation=0,0,1.5"]),
    ];
    let folder = tempfile::tempdir().unwrap();
    let (mut jobs, mut expected) = (json!({}), Vec::new());
    for (index, (name, solid, edits)) in trips.into_iter().enumerate() {
        let (document, path) =
            (edited(name, edits), folder.path().join(format!("{name}{index}.FCStd")));
        let warnings = tugcad_exchange::save(&document, &path, &mut Worker::thread()).unwrap();
        let leaves_its_standard = name == "standard_hole";
        assert_eq!(warnings.len(), usize::from(leaves_its_standard), "{warnings:?}");
        let (path, ours) = (path.to_str().unwrap().to_owned(), volume(&document));
        assert!((ours / made(name).stored.volume - 1.0).abs() > 1e-4, "{path} has not changed");
        jobs[&path] = json!([solid]);
        expected.push((path, ours));
    }

    let (scripts, list) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("../../scripts"), folder.path().join("jobs"));
    std::fs::write(&list, jobs.to_string()).unwrap();
    let mut freecad = Command::new(scripts.join("peers"));
    freecad.arg("freecadcmd").arg(scripts.join("recompute.py"));
    let run =
        freecad.env("TUGCAD_JOBS", &list).env("TUGCAD_PEERS_BIND", folder.path()).output().unwrap();
    let results: Value = serde_json::from_slice(&std::fs::read(list).unwrap()).unwrap();
    expected.retain(|(path, ours)| {
        let is_ours = |when: &str| {
            results[path][when].as_f64().is_some_and(|theirs| (theirs / ours - 1.0).abs() < 1e-6)
        };
        results[path]["failed"] != json!([]) || !is_ours("shown") || !is_ours("volume")
    });
    assert_eq!(expected, [], "{results:#}\n{}", String::from_utf8_lossy(&run.stderr));
}

#[test]
fn all_else_in_the_file_is_kept() {
    let original = &made("bracket").bytes;
    assert!(write(&edited("bracket", &[])).bytes == *original);
    let (old, new) =
        (entries(original), entries(&write(&edited("bracket", &["Pad.length=14"])).bytes));
    let changed = old.iter().zip(&new).skip(1).filter(|(old, new)| old != new);
    let changed: Vec<_> = changed.map(|(_, (name, _))| name.as_str()).collect();
    assert!(changed.iter().all(|name| name.ends_with(".Shape.bin")), "{changed:?}");
    assert_eq!(old.len(), new.len());
    let [old, new] = [&old, &new].map(|entries| str::from_utf8(&entries[0].1).unwrap().lines());
    let is_shape = |line: &&str| {
        ["<Part ", "<ElementMap", "shadow=", r#"Touched="1""#]
            .iter()
            .any(|part| line.contains(part))
    };
    let changed = old.zip(new).filter(|(old, new)| old != new).map(|(_, new)| new.trim());
    let values: Vec<_> = changed.filter(|line| !line.is_empty() && !is_shape(line)).collect();
    assert_eq!(values, [r#"<Float value="14"/>"#]);
}

#[test]
fn a_written_file_stores_the_edited_shape() {
    let document = edited("bracket", &["Pad.length=14"]);
    let written = entries(&write(&document).bytes);
    let (_, bytes) = written.iter().find(|(name, _)| name == "Body.Shape.bin").unwrap();
    let stored =
        json!({"id": "stored", "type": "imported", "brep": tugcad_model::Blob::new(bytes)});
    let stored = Document::from_json(&json!({"tugcad": 1, "nodes": [stored]}).to_string());
    check_volume(&stored.unwrap(), &[], volume(&document));
}

#[test]
fn a_written_file_opens_with_its_edits_and_takes_more() {
    let mut document =
        open(&write(&edited("tray", &["Sketch_constraint1.value=60"])).bytes).document;
    assert_eq!(frozen(&document), []);
    check_volume(&document, &[], 23_500.0);
    document.assign("Pad.length=20").unwrap();
    check_volume(&open(&write(&document).bytes).document, &[], 59_500.0);
}

#[test]
fn what_the_file_cannot_hold_is_named() {
    let mut document = edited("tray", &["Pad.length=2*6", "Pocket.length=-1"]);
    document
        .add(Node::from_json(r#"{"id": "ball", "type": "sphere", "radius": 1}"#).unwrap())
        .unwrap();
    document.edit_node("Body", |body| body.color = Some([1.0, 0.0, 0.0])).unwrap();
    let mut lock = tugcad_model::Limit::default();
    lock.locked = true;
    document.set_limit(&document.target("Pad.length").unwrap(), lock);
    let expected = [
        "`Pad.length` is written as 12, without its expression `2*6`",
        "`Pocket.length` is left as it was: FreeCAD's Pocket.Length cannot be negative",
        "FreeCAD's file cannot hold the change to `Body.color`",
        "FreeCAD's file cannot hold the new sphere `ball`",
        "FreeCAD's file cannot hold locks and limits",
    ];
    assert_eq!(write(&document).omitted, expected);
    assert!(matches!(
        freecad::write(&Document::new(), &mut Worker::thread()),
        Err(WriteError::NoOriginal)
    ));
}
