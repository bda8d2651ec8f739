//! Threads whose profile lies on the rod, or fills the pitch.

use crate::support::*;
use serde_json::json;
use std::f64::consts::{PI, TAU};

#[test]
fn a_ridge_stands_on_its_rod() {
    for (half_width, left_handed) in [(2.95, false), (3.0, false), (3.0, true)] {
        let model = document(json!([
            {"id": "rod", "type": "cylinder", "radius": 4, "height": 32, "location": {"translation": [0, 0, -6]}},
            polygon("g", "xz", &[[4.0, -half_width], [6.0, 0.0], [4.0, half_width]]),
            {"id": "h", "type": "helix", "profile": "g", "axis": "z", "pitch": 6, "height": 20, "left_handed": left_handed},
            {"id": "t", "type": "fuse", "a": "rod", "b": "h"},
        ]));
        check(&model, 512.0 * PI + 2.0 * half_width * TAU * (4.0 + 2.0 / 3.0) * 20.0 / 6.0);
    }
}

#[test]
fn a_groove_opens_onto_its_rod() {
    for half_width in [0.6, 1.0] {
        let model = document(json!([
            {"id": "rod", "type": "cylinder", "radius": 8, "height": 6},
            polygon("g", "xz", &[[7.0, -2.0], [8.0, -2.0 - half_width], [8.0, -2.0 + half_width]]),
            {"id": "h", "type": "helix", "profile": "g", "axis": "z", "pitch": 2, "height": 10},
            {"id": "t", "type": "cut", "a": "rod", "b": "h"},
        ]));
        check(&model, 384.0 * PI - half_width * TAU * (8.0 - 1.0 / 3.0) * 3.0);
    }
}

#[test]
fn a_spring_may_be_wound_tight() {
    for pitch in [3.0, 2.0] {
        let model = document(json!([
            disc("wire", "xz", [5.0, 0.0], 1.0),
            {"id": "h", "type": "helix", "profile": "wire", "axis": "z", "pitch": pitch, "turns": 2.5},
        ]));
        let snapshot = evaluate(&model);
        assert_eq!(snapshot.problems, []);
        assert!((snapshot.volume() / (PI * TAU * 5.0 * 2.5) - 1.0).abs() < 1e-5);
    }
}
