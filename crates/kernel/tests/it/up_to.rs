//! Extrusions that end on more than one face.

use crate::support::*;
use serde_json::{Value, json};
use std::f64::consts::PI;
use tugcad_model::Document;

/// The profile `r` padded up to the solid `u`, and fused to it.
fn pad(nodes: Value, until: Value, reverse: bool) -> Document {
    document(json!([
        nodes,
        {"id": "e", "type": "extrude", "profile": "r", "until": until, "reverse": reverse},
        {"id": "padded", "type": "fuse", "a": "u", "b": "e"},
    ]))
}

#[test]
fn a_rib_follows_a_fillet_and_the_floor_beyond_it() {
    let corner = "EI(FT(floor),FX(right,wall),l)";
    let on_fillet = json!({"solid": "u", "face": format!("FF({corner},u)")});
    let (centroid, next) = (json!({"solid": "u"}), json!({"solid": "u", "next": true}));
    for (radius, from, to, until) in [
        (12.0, 4.0, 22.0, &centroid),
        (8.0, 4.0, 14.0, &centroid),
        (12.0, 4.0, 22.0, &on_fillet),
        (12.0, 4.0, 22.0, &next),
        (12.0, 2.0, 22.0, &next),
    ] {
        let nodes = json!([
            block("floor", [0.0; 3], [40.0, 20.0, 4.0]),
            block("wall", [0.0; 3], [4.0, 20.0, 40.0]),
            {"id": "l", "type": "fuse", "a": "floor", "b": "wall"},
            {"id": "u", "type": "fillet", "solid": "l", "edges": [corner], "radius": radius},
            {"id": "p", "type": "plane", "origin": [0, 0, 30], "normal": [0, 0, 1], "x": [1, 0, 0]},
            rectangle("r", "p", [from, 8.0], [to - from, 4.0]),
        ]);
        let fillet = (1.0 - PI / 4.0) * radius * radius;
        let volume = (304.0 + fillet) * 20.0 + ((to - 4.0) * 26.0 - fillet) * 4.0;
        check(&pad(nodes, until.clone(), true), volume);
    }
}

#[test]
fn a_hollow_profile_ends_around_a_hole() {
    let nodes = json!([
        block("b", [-10.0, -10.0, 20.0], [20.0, 20.0, 5.0]),
        {"id": "k", "type": "cylinder", "radius": 2, "height": 5, "location": {"translation": [0, 0, 20]}},
        {"id": "u", "type": "cut", "a": "b", "b": "k"},
        {"id": "o", "type": "point", "plane": "xy", "at": [0, 0]},
        {"id": "inner", "type": "circle", "center": "o", "radius": 2},
        {"id": "outer", "type": "circle", "center": "o", "radius": 4},
        {"id": "r", "type": "profile", "curves": ["inner", "outer"]},
    ]);
    check(&pad(nodes, json!({"solid": "u"}), false), 2000.0 + 220.0 * PI);
}

#[test]
fn next_meets_every_step_where_the_first_face_is_one_plane() {
    let ceiling = |width: f64| {
        json!([
            block("a", [-12.0, -10.0, 5.0], [10.0, 20.0, 10.0]),
            block("b", [-2.0, -10.0, 10.0], [12.0, 20.0, 5.0]),
            {"id": "u", "type": "fuse", "a": "a", "b": "b"},
            rectangle("r", "xy", [-8.0, -4.0], [width, 8.0]),
        ])
    };
    let next = json!({"solid": "u", "next": true});
    check(&pad(ceiling(10.0), json!({"solid": "u"}), false), 3200.0 + 400.0);
    check(&pad(ceiling(10.0), next.clone(), false), 3200.0 + 240.0 + 320.0);
    check_problem(&pad(ceiling(30.0), next, false), "e", "passes beside");
}

#[test]
fn a_plane_through_the_profile_leaves_a_wedge() {
    let slope = |x: f64| {
        document(json!([
            {"id": "p", "type": "plane", "origin": [x, 0, 0], "normal": [-1, 0, 1], "x": [0, 1, 0]},
            rectangle("r", "xy", [0.0, 0.0], [10.0, 4.0]),
            {"id": "e", "type": "extrude", "profile": "r", "until": {"plane": "p"}},
        ]))
    };
    check(&slope(3.0), 4.0 * 7.0 * 7.0 / 2.0);
    check(&slope(8.0), 4.0 * 2.0 * 2.0 / 2.0);
}
