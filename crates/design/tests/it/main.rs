//! The one set of rules, undo, gestures, files and the journal, on a real evaluator.

mod edits;
mod exports;
mod files;
mod gestures;

use serde_json::{Value, json};
use tugcad_design::{Design, Loaded};
use tugcad_kernel::Worker;
use tugcad_model::{Document, Edit, Query};

fn design(document: Value) -> Design {
    let mut design = Design::new(Box::new(Worker::thread()));
    design.load(Loaded::new(Document::from_json(&document.to_string()).unwrap()));
    design
}

/// A design of one 40 × 20 × 10 block.
fn block() -> Design {
    design(json!({"tugcad": 1, "nodes": [{"id": "block", "type": "box", "size": [40, 20, 10]}]}))
}

/// A chamfer along the top front edge, which takes 20 d² off the block.
fn chamfer(id: &str, solid: &str, distance: f64) -> Value {
    json!({"id": id, "type": "chamfer", "solid": solid, "edges": ["ET(front,block)"], "distance": distance})
}

fn edit(value: Value) -> Edit {
    serde_json::from_value(value).unwrap()
}

#[track_caller]
fn apply(design: &mut Design, value: Value) {
    assert!(design.apply("edit", &[edit(value)]).unwrap());
}

fn set(assignment: &str) -> Value {
    json!({"set": {"assignments": [assignment]}})
}

#[track_caller]
fn check_volume(design: &mut Design, expected: f64) {
    let found = design.evaluate(Query::measured()).unwrap().volume();
    assert!((found - expected).abs() < 1e-6 * expected, "{found} is not {expected}");
}
