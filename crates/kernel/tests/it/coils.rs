//! Sweeps along a helix or a spiral, and of a profile that is put on its path.

use crate::support::*;
use serde_json::{Value, json};
use std::f64::consts::{PI, TAU};
use tugcad_model::Document;

/// A wire of radius 1 along a coil that starts at (10, 0, 0) with this heading.
fn wire(heading: [f64; 3], coil: Value) -> Document {
    document(json!([
        {"id": "start", "type": "plane", "origin": [10, 0, 0], "normal": heading, "x": [0, 0, 1]},
        disc("s", "start", [0.0, 0.0], 1.0),
        {"id": "w", "type": "sweep", "profile": "s", "coil": coil},
    ]))
}

#[track_caller]
fn check_length(wire: &Document, length: f64) {
    let snapshot = evaluate(wire);
    assert_eq!(snapshot.problems, []);
    assert!((snapshot.volume() / (PI * length) - 1.0).abs() < 1e-4, "{}", snapshot.volume());
}

#[test]
fn a_wire_follows_a_helix_of_either_hand() {
    for (sense, turns) in [(1.0, 1.5), (-1.0, 4.5)] {
        let coil = json!({"plane": "xy", "radius": 10, "pitch": 5, "turns": turns, "left_handed": sense < 0.0});
        check_length(&wire([0.0, sense * TAU * 10.0, 5.0], coil), turns * (TAU * 10.0).hypot(5.0));
    }
}

#[test]
fn a_wire_follows_a_flat_spiral() {
    // The length of r = b a from a = 0 is b (a sqrt(1 + a²) + asinh a) / 2.
    let b = 4.0 / TAU;
    let length = |a: f64| b * (a * a.hypot(1.0) + a.asinh()) / 2.0;
    let coil = json!({"plane": "xy", "radius": 10, "growth": 4, "turns": 2});
    check_length(&wire([b, 10.0, 0.0], coil), length(18.0 / b) - length(10.0 / b));
    let ring = json!({"plane": "xy", "radius": 10, "turns": 2});
    check_problem(&wire([0.0, 1.0, 0.0], ring), "w", "needs a `pitch` or a `growth`");
}

#[test]
fn a_profile_is_put_on_its_path() {
    let model = document(json!([
        {"id": "a", "type": "point", "plane": "xy", "at": [0, 0]},
        {"id": "b", "type": "point", "plane": "xy", "at": [12, 16]},
        {"id": "ab", "type": "line", "from": "a", "to": "b"},
        rectangle("s", "xz", [5.0, 5.0], [2.0, 3.0]),
        {"id": "w", "type": "sweep", "profile": "s", "path": ["ab"], "onto_path": true},
    ]));
    assert_close(check(&model, 120.0).bounds().unwrap().min.z, 0.0);
}
