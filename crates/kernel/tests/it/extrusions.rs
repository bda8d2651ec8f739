//! The ways in which an extrusion or a hole can end.

use crate::support::*;
use serde_json::{Value, json};
use std::f64::consts::{PI, TAU};
use tugcad_model::Document;

fn merged(mut node: Value, fields: Value) -> Value {
    node.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    node
}

/// A disc of radius 3 on xy, extruded beside a `stop` that is no part.
fn post(fields: Value, stop: Value) -> Document {
    let extrude = merged(json!({"id": "post", "type": "extrude", "profile": "s"}), fields);
    document(json!([
        disc("s", "xy", [0.0, 0.0], 3.0),
        extrude,
        merged(stop, json!({"part": false}))
    ]))
}

fn slab() -> Value {
    block("stop", [-9.0, -9.0, 10.0], [18.0, 18.0, 4.0])
}

fn frustum(a: f64, b: f64, height: f64) -> f64 {
    PI * height * (a * a + a * b + b * b) / 3.0
}

#[test]
fn an_extrusion_goes_both_ways_and_tapers() {
    for (fields, volume, top) in [
        (json!({"length": 4, "symmetric": true}), 36.0 * PI, 2.0),
        (json!({"length": 4, "back": 1, "reverse": true}), 45.0 * PI, -4.0),
        (json!({"length": 2, "taper": 45}), frustum(3.0, 5.0, 2.0), 2.0),
        (json!({"length": -2, "taper": -45}), frustum(3.0, 1.0, 2.0), -2.0),
        (json!({"length": 4, "symmetric": true, "taper": -45}), 2.0 * frustum(3.0, 1.0, 2.0), 2.0),
        (
            json!({"length": 2, "back": 1, "back_taper": 45}),
            18.0 * PI + frustum(3.0, 4.0, 1.0),
            2.0,
        ),
    ] {
        assert_close(find(&check(&post(fields, slab()), volume), "FT(post)")[0].center.z, top);
    }
    check_problem(&post(json!({"length": 4, "taper": -45}), slab()), "post", "closes");
}

#[test]
fn an_extrusion_ends_on_a_face() {
    let until = |until: Value, stop| post(json!({"until": until}), stop);
    check(&until(json!({"solid": "stop"}), slab()), 90.0 * PI);
    check(&until(json!({"solid": "stop", "last": true, "offset": 1}), slab()), 135.0 * PI);
    let on_top = until(json!({"solid": "stop", "face": "FT(stop)"}), slab());
    check(&with(&on_top, &["stop.size=18,18,6"]), 144.0 * PI);
    let slope = json!({"id": "stop", "type": "plane", "origin": [0, 0, 10], "normal": [1, 0, 2]});
    check(&until(json!({"plane": "stop"}), slope), 90.0 * PI);
    let ball = json!({"id": "stop", "type": "sphere", "radius": 5, "location": {"translation": [0, 0, 10]}});
    let cupped = check(
        &until(json!({"solid": "stop", "face": "FX(side,stop)"}), ball),
        90.0 * PI - TAU * 61.0 / 3.0,
    );
    assert_close(find(&cupped, "ET(s.circle,post)")[0].center.z, 6.0);
    check_problem(
        &post(json!({"until": {"solid": "stop"}, "reverse": true}), slab()),
        "post",
        "ahead",
    );
}

#[test]
fn a_face_serves_as_a_profile() {
    let grown = |step: Value| {
        let step = merged(json!({"id": "more", "profile": "base", "face": "FT(base)"}), step);
        document(
            json!([block("base", [1.0, 0.0, 0.0], [2.0, 3.0, 4.0]), step, {"id": "all", "type": "fuse", "a": "base", "b": "more"}]),
        )
    };
    let taller = check(&grown(json!({"type": "extrude", "length": 5})), 54.0);
    assert_close(find(&taller, "ET(ET(front,base),more)")[0].center.z, 9.0);
    let hinge = json!({"id": "hinge", "type": "axis", "on": {"solid": "base", "name": "ET(left,base)"}, "direction": [0, -1, 0]});
    let turn = json!({"id": "more", "type": "revolve", "profile": "base", "face": "FT(base)", "axis": "hinge", "angle": 90});
    let base = block("base", [1.0, 0.0, 0.0], [2.0, 3.0, 4.0]);
    check(
        &document(
            json!([base, hinge, turn, {"id": "all", "type": "fuse", "a": "base", "b": "more"}]),
        ),
        24.0 + 3.0 * PI,
    );
}

/// A plate of 8000 with two centres on top, less the solid `tool`.
fn drilled(tool: Value) -> Document {
    document(json!([
        block("plate", [0.0; 3], [40.0, 20.0, 10.0]),
        {"id": "top", "type": "plane", "on": {"solid": "plate", "face": "FT(plate)"}},
        disc("a", "top", [10.0, 10.0], 2.0),
        {"id": "b", "type": "point", "plane": "top", "at": [30, 10]},
        merged(json!({"id": "tool"}), tool),
        {"id": "part", "type": "cut", "a": "plate", "b": "tool"},
    ]))
}

#[test]
fn a_pocket_goes_through_however_thick_the_plate() {
    let pocket =
        drilled(json!({"type": "extrude", "profile": "a", "through": "plate", "reverse": true}));
    check(&pocket, 10.0 * (800.0 - 4.0 * PI));
    check(&with(&pocket, &["plate.size=40,20,900"]), 900.0 * (800.0 - 4.0 * PI));
}

#[test]
fn holes_of_every_kind() {
    let hole = |fields| {
        drilled(merged(
            json!({"type": "hole", "centers": ["a.circle", "b"], "diameter": 4}),
            fields,
        ))
    };
    let (bore, sink) = (json!({"diameter": 8, "depth": 3}), json!({"diameter": 6, "angle": 90}));
    for (fields, each) in [
        (json!({"depth": 5}), 20.0 * PI),
        (json!({"through": "plate", "tip_angle": 118}), 40.0 * PI),
        (json!({"depth": 5, "tip_angle": 90}), 20.0 * PI + frustum(2.0, 0.0, 2.0)),
        (
            json!({"depth": 5, "tip_angle": 90, "tip_in_depth": true}),
            12.0 * PI + frustum(2.0, 0.0, 2.0),
        ),
        (json!({"depth": 1, "taper": -45}), frustum(2.0, 1.0, 1.0)),
        (json!({"through": "plate", "counterbore": bore}), 76.0 * PI),
        (json!({"depth": 5, "countersink": sink}), 16.0 * PI + frustum(3.0, 2.0, 1.0)),
        (
            json!({"depth": 5, "counterbore": bore, "countersink": sink}),
            52.0 * PI + frustum(3.0, 2.0, 1.0),
        ),
    ] {
        let snapshot = check(&hole(fields), 8000.0 - 2.0 * each);
        assert_close(find(&snapshot, "FH(b,wall,tool)")[0].center.x, 30.0);
        assert!(
            labels(&snapshot).iter().all(|label| !label[1..].starts_with(['F', 'U'])),
            "{:?}",
            labels(&snapshot)
        );
    }
    let plain = check(&hole(json!({"depth": 5})), 8000.0 - 40.0 * PI);
    assert_close(find(&plain, "EH(b,bottom,tool)")[0].center.z, 5.0);
    check_problem(&hole(json!({"depth": 2, "counterbore": bore})), "tool", "no room");
}
