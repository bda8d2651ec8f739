//! What `follow` would change for each face of each example, best first.
//!
//! A change to the ranking shows here in seconds. When it is meant, rewrite the table with
//! `TUGCAD_REWRITE=1 cargo test --test it guards::targets`, and read the diff before committing it.

use super::{documents_in, in_project};
use crate::support::Desk;
use std::collections::BTreeSet;

const TABLE: &str = "tests/fixtures/ranked-targets.tsv";

/// A line for each face: example, part, name, and its targets in order.
fn ranked_targets() -> BTreeSet<String> {
    let (desk, mut lines) = (Desk::new(), BTreeSet::new());
    for example in documents_in("examples") {
        let file = in_project(&format!("examples/{example}.tug.json"));
        let rows = desk.json(&["names", file.to_str().unwrap()]);
        for row in rows.as_array().unwrap().iter().filter(|row| row["kind"] == "face") {
            let targets = row["targets"].as_array().unwrap().iter();
            let targets: Vec<_> = targets.map(|target| target.as_str().unwrap()).collect();
            let [part, name] = ["part", "name"].map(|field| row[field].as_str().unwrap());
            lines.insert(format!("{example}\t{part}\t{name}\t{}\n", targets.join(" ")));
        }
    }
    lines
}

#[test]
fn each_example_face_ranks_its_targets_as_recorded() {
    let found = ranked_targets();
    if std::env::var_os("TUGCAD_REWRITE").is_some() {
        std::fs::write(in_project(TABLE), found.iter().cloned().collect::<String>()).unwrap();
    }
    let table = std::fs::read_to_string(in_project(TABLE)).unwrap();
    let recorded: BTreeSet<_> = table.lines().map(|line| format!("{line}\n")).collect();
    let gone = recorded.difference(&found).map(|line| format!("- {line}"));
    let new = found.difference(&recorded).map(|line| format!("+ {line}"));
    let difference: String = gone.chain(new).collect();
    assert!(difference.is_empty(), "if this is meant, run with TUGCAD_REWRITE=1:\n{difference}");
}
