//! The JSON Schema against the reader, and the bundled examples against both.

use crate::support::{Desk, GUSSET};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use tugcad_model::{Document, Node, Op};

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn examples() -> Vec<PathBuf> {
    let files =
        std::fs::read_dir(in_project("examples")).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|path| path.to_string_lossy().ends_with(".tug.json")).collect()
}

/// Asks Python's `jsonschema`.
fn is_valid(documents: &[PathBuf]) -> bool {
    let mut python = Command::new(in_project("scripts/python"));
    python.args(["-W", "ignore", "-m", "jsonschema"]).arg(in_project("docs/tugcad.schema.json"));
    let output =
        python.args(documents.iter().flat_map(|path| [Path::new("-i"), path])).output().unwrap();
    eprintln!("{}", String::from_utf8_lossy(&output.stderr));
    output.status.success()
}

#[test]
fn the_published_schema_is_the_one_that_the_operations_declare() {
    let path = in_project("docs/tugcad.schema.json");
    if std::env::var_os("TUGCAD_REWRITE").is_some() {
        std::fs::write(&path, Document::schema()).unwrap();
    }
    let is_current = std::fs::read_to_string(path).unwrap() == Document::schema();
    assert!(is_current, "run this test with TUGCAD_REWRITE=1 to bring the schema up to date");
}

#[test]
fn the_schema_has_the_fields_that_the_reader_takes() {
    let schema: Value = serde_json::from_str(&Document::schema()).unwrap();
    assert_eq!(schema["$defs"]["node"]["properties"]["type"]["enum"], json!(Op::TYPES));
    for name in Op::TYPES {
        // The reader's complaint about an unknown field lists those that it knows.
        let complaint =
            Node::from_json(&json!({"id": "n", "type": name, "?": 0}).to_string()).unwrap_err();
        let known = complaint.cause.split_once("expected").unwrap().1.split('`').skip(1).step_by(2);
        let described =
            schema["$defs"][format!("{name}-node")]["properties"].as_object().unwrap().keys();
        assert_eq!(
            described.map(String::as_str).collect::<BTreeSet<_>>(),
            known.collect(),
            "{name}"
        );
    }
}

#[test]
fn the_schema_accepts_the_examples_and_refuses_a_misspelt_field() {
    let desk = Desk::with(GUSSET);
    assert!(is_valid(&[examples(), vec![desk.path("in.tug.json")]].concat()));
    desk.write("in.tug.json", GUSSET.replace("\"location\"", "\"locaton\""));
    assert!(!is_valid(&[desk.path("in.tug.json")]));
}

#[test]
fn every_example_and_the_reference_s_document_are_valid_solids() {
    let reference = include_str!("../../docs/reference.md").split("```").nth(1).unwrap();
    let desk = Desk::with(reference.trim_start_matches("json"));
    for path in [examples(), vec![desk.path("in.tug.json")]].concat() {
        assert!(desk.volume(path.to_str().unwrap()) > 0.0, "{}", path.display());
    }
}
