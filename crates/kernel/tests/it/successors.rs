//! A blend keeps an edge that has come to lie on another face.

use crate::support::*;
use serde_json::{Value, json};
use std::f64::consts::PI;
use tugcad_model::Document;

/// A slab with a step on its right half, and a hole of radius 3 from `start` down to a height of 4.
fn pocketed(start: f64, blend: Value) -> Document {
    document(json!([
        block("slab", [0.0; 3], [40.0, 20.0, 10.0]),
        block("step", [20.0, 0.0, 0.0], [20.0, 20.0, 14.0]),
        {"id": "both", "type": "fuse", "a": "slab", "b": "step"},
        {"id": "level", "type": "plane", "origin": [0, 0, start], "normal": [0, 0, 1], "x": [1, 0, 0]},
        disc("d", "level", [10.0, 10.0], 3.0),
        {"id": "tool", "type": "extrude", "profile": "d", "length": 4.0 - start},
        {"id": "part", "type": "cut", "a": "both", "b": "tool"},
        blend,
    ]))
}

fn chamfer(edge: &str) -> Value {
    json!({"id": "c", "type": "chamfer", "solid": "part", "edges": [edge], "distance": 1})
}

/// What a chamfer of 1 takes from the hole's mouth, by Pappus.
const MOUTH: f64 = PI * (3.0 + 1.0 / 3.0);

#[test]
fn a_mouth_that_was_flush_is_found_when_its_tool_sticks_out() {
    let model = pocketed(10.0, chamfer("EB(d.circle,tool)"));
    check(&model, 9600.0 - 54.0 * PI - MOUTH);
    check(&with(&model, &["slab.size=40,20,9"]), 9200.0 - 45.0 * PI - MOUTH);
}

#[test]
fn a_mouth_follows_its_hole_onto_another_face_with_its_first_distance() {
    let mut blend = chamfer("EI(FT(slab),FX(d.circle,tool),part)");
    (blend["second_distance"], blend["faces"]) = (json!(2), json!(["FT(slab)"]));
    let model = with(&pocketed(20.0, blend), &["d.center.at=30,10"]);
    check(&model, 9600.0 - 90.0 * PI - 2.0 * MOUTH);
}

#[test]
fn a_floor_that_breaks_through_has_no_successor() {
    let model = with(&pocketed(10.0, chamfer("ET(d.circle,tool)")), &["tool.length=-12"]);
    check_problem(&model, "c", "has no edge");
}
