//! Shells, offsets and tapers in which faces vanish or walls merge.

use crate::support::*;
use serde_json::{Value, json};
use std::f64::consts::PI;

const UPRIGHTS: [&str; 4] =
    ["EX(front-left,b)", "EX(front-right,b)", "EX(back-left,b)", "EX(back-right,b)"];
const FACES: [&str; 6] =
    ["FT(b)", "FB(b)", "FX(front,b)", "FX(back,b)", "FX(left,b)", "FX(right,b)"];

/// The box `b` with a round post added or cut out, as `f`.
fn with_post(size: [f64; 3], how: &str, radius: f64, at: [f64; 3], height: f64) -> Value {
    json!([
        {"id": "b", "type": "box", "size": size},
        {"id": "c", "type": "cylinder", "radius": radius, "height": height, "location": {"translation": at}},
        {"id": "f", "type": how, "a": "b", "b": "c"},
    ])
}

/// The box `b` with some edges filleted, as `f`.
fn filleted(size: [f64; 3], edges: &[&str], radius: f64) -> Value {
    json!([
        {"id": "b", "type": "box", "size": size},
        {"id": "f", "type": "fillet", "solid": "b", "edges": edges, "radius": radius},
    ])
}

fn shell(faces: &[&str], thickness: f64) -> Value {
    json!({"id": "s", "type": "shell", "solid": "f", "faces": faces, "thickness": thickness})
}

/// A box with every edge rounded.
fn pillow([a, b, c]: [f64; 3], r: f64) -> f64 {
    let [a, b, c] = [a, b, c].map(|side| side - 2.0 * r);
    a * b * c + 2.0 * r * (a * b + b * c + c * a) + PI * r * r * (a + b + c + 4.0 * r / 3.0)
}

#[test]
fn an_offset_closes_a_hole_and_a_shell_leaves_a_pin_solid() {
    for radius in [1.5, 1.99, 2.0] {
        let drilled = with_post([40.0, 40.0, 10.0], "cut", radius, [20.0, 20.0, 0.0], 10.0);
        let grown = json!({"id": "s", "type": "offset", "solid": "f", "distance": 2});
        check(&document(json!([drilled, grown])), 44.0 * 44.0 * 14.0);
        let pinned = with_post([40.0, 40.0, 10.0], "fuse", radius, [20.0, 20.0, 10.0], 10.0);
        let volume = 16000.0 + PI * radius * radius * 10.0 - 36.0 * 36.0 * 8.0;
        check(&document(json!([pinned, shell(&["FB(b)"], 2.0)])), volume);
    }
}

#[test]
fn a_shell_goes_past_a_fillet_or_a_chamfer() {
    let size = [40.0, 30.0, 20.0];
    for wall in [3.0, 4.0] {
        let hollow = (40.0 - 2.0 * wall) * (30.0 - 2.0 * wall) * (20.0 - wall);
        let model = document(json!([filleted(size, &UPRIGHTS, 3.0), shell(&["FT(b)"], wall)]));
        let snapshot = check(&model, 24000.0 - (4.0 - PI) * 9.0 * 20.0 - hollow);
        check_centers(&snapshot, &[("FO(FB(b),s)", [20.0, 15.0, wall])]);
    }
    let sealed = document(json!([filleted(size, &FACES, 2.0), shell(&[], 3.0)]));
    check(&sealed, pillow(size, 2.0) - 34.0 * 24.0 * 14.0);
    let chamfered = json!([
        {"id": "b", "type": "box", "size": size},
        {"id": "f", "type": "chamfer", "solid": "b", "edges": UPRIGHTS, "distance": 1},
        shell(&["FT(b)"], 4.0),
    ]);
    check(&document(chamfered), 24000.0 - 40.0 - 32.0 * 22.0 * 16.0);
}

#[test]
fn walls_merge() {
    let holes = json!([
        with_post([60.0, 40.0, 20.0], "cut", 4.0, [15.0, 20.0, 0.0], 20.0),
        {"id": "p", "type": "linear_pattern", "solid": "f", "features": ["f"], "axis": "x", "count": 3, "spacing": 11},
        {"id": "s", "type": "shell", "solid": "p", "faces": ["FT(b)"], "thickness": 2},
    ]);
    let lens = 72.0 * (5.5f64 / 6.0).acos() - 11.0 * (36.0 - 5.5f64 * 5.5).sqrt();
    let hollow = (56.0 * 36.0 - 108.0 * PI + 2.0 * lens) * 18.0;
    check(&document(holes), 48000.0 - 960.0 * PI - hollow);

    // The wall around a shallow pocket sinks into the floor's.
    let pocket = with_post([40.0, 40.0, 10.0], "cut", 5.0, [20.0, 20.0, 3.0], 10.0);
    let hollow = (36.0 * 36.0 - 49.0 * PI) * 8.0;
    check(&document(json!([pocket, shell(&["FT(b)"], 2.0)])), 16000.0 - 175.0 * PI - hollow);
}

#[test]
fn an_outward_or_round_shell_closes_a_hole() {
    let drilled = with_post([40.0, 40.0, 10.0], "cut", 1.5, [20.0, 20.0, 0.0], 10.0);
    let mut wall = shell(&["FT(b)"], 2.0);
    wall["outward"] = true.into();
    let solid = 16000.0 - 22.5 * PI;
    check(&document(json!([drilled, wall])), 44.0 * 44.0 * 12.0 - solid);
    let round = json!({"id": "s", "type": "offset", "solid": "f", "distance": 2, "round": true});
    check(&document(json!([drilled, round])), pillow([44.0, 44.0, 14.0], 2.0));
}

#[test]
fn a_full_round_can_be_shelled() {
    let disc = filleted([100.0, 100.0, 10.0], &UPRIGHTS, 50.0);
    check(&document(json!([disc, shell(&["FT(b)"], 2.0)])), PI * (25000.0 - 48.0 * 48.0 * 8.0));
}

#[test]
fn an_opening_may_run_smoothly_into_its_wall() {
    let size = [40.0, 30.0, 20.0];
    let wall = pillow(size, 3.1) - pillow([36.0, 26.0, 16.0], 1.1);
    let model = document(json!([filleted(size, &FACES, 3.1), shell(&["FT(b)"], 2.0)]));
    check(&model, wall - 33.8 * 23.8 * 2.0);
}

#[test]
fn a_funnel_has_an_even_wall() {
    let funnel = document(json!([
        disc("neck", "xy", [0.0, 0.0], 10.0),
        {"id": "top", "type": "plane", "origin": [0, 0, 30], "normal": [0, 0, 1], "x": [1, 0, 0]},
        rectangle("mouth", "top", [-20.0, -15.0], [40.0, 30.0]),
        {"id": "f", "type": "loft", "sections": ["neck", "mouth"]},
        shell(&["FT(f)", "FB(f)"], 1.0),
    ]));
    let snapshot = evaluate(&funnel);
    assert_eq!(snapshot.problems, []);
    // A thin wall holds its thickness times the mean of its two areas.
    let rims: f64 = ["FT(f)", "FB(f)"].map(|rim| find(&snapshot, rim)[0].size).iter().sum();
    let mean_area = (snapshot.parts[0].solid.area - rims) / 2.0;
    assert!((snapshot.volume() / mean_area - 1.0).abs() < 2e-3, "{}", snapshot.volume());
}

#[test]
fn a_wall_that_fills_the_solid_is_a_problem() {
    let rod = json!({"id": "f", "type": "cylinder", "radius": 1.5, "height": 20});
    check_problem(&document(json!([rod, shell(&["FT(f)"], 2.0)])), "s", "does not fit");
}

#[test]
fn a_taper_keeps_its_sides_flat_when_it_uses_up_a_corner() {
    let rounded = json!([
        filleted([40.0, 30.0, 1.0], &UPRIGHTS, 5.0),
        {"id": "e", "type": "extrude", "profile": "f", "face": "FT(b)", "length": 25, "taper": -20},
    ]);
    let slope = 20f64.to_radians().tan();
    let inset = 25.0 * slope;
    let sharp = 25.0 * (1200.0 - 70.0 * inset + 4.0 * inset * inset / 3.0);
    let snapshot = evaluate(&document(rounded));
    assert_eq!(snapshot.problems, []);
    let tapered = snapshot.parts.iter().find(|part| part.id == "e").unwrap();
    assert_close(tapered.solid.volume, sharp - (4.0 - PI) * 125.0 / (3.0 * slope));

    // The chamfer's legs of 2 shrink by 2 - √2 for each unit of inset.
    let corners = [[2.0, 0.0], [40.0, 0.0], [40.0, 30.0], [0.0, 30.0], [0.0, 2.0]];
    let chamfered = json!([
        polygon("q", "xy", &corners),
        {"id": "e", "type": "extrude", "profile": "q", "length": 25, "taper": -20},
    ]);
    let height = 2.0 / ((2.0 - 2f64.sqrt()) * slope);
    let snapshot = check(&document(chamfered), sharp - 2.0 * height / 3.0);
    check_centers(&snapshot, &[("ET(q.l1,e)", [40.0 - inset, 15.0, 25.0])]);
}

#[test]
fn a_ring_shaped_void_does_not_grow_past_its_axis_in_silence() {
    let model = document(json!([
        {"id": "ball", "type": "sphere", "radius": 8},
        {"id": "ring", "type": "torus", "radius": 1.5, "tube_radius": 1},
        {"id": "cored", "type": "cut", "a": "ball", "b": "ring"},
        {"id": "shrunk", "type": "offset", "solid": "cored", "distance": -0.625},
    ]));
    check_problem(&model, "shrunk", "does not fit");
}
