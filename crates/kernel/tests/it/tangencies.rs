//! Booleans, blends, sweeps and measures where surfaces only just meet.

use crate::support::*;
use serde_json::{Value, json};
use std::f64::consts::PI;

const UPRIGHTS: [&str; 4] =
    ["EX(front-left,b)", "EX(front-right,b)", "EX(back-left,b)", "EX(back-right,b)"];

fn fillet(id: &str, solid: &str, edges: &[&str], radius: f64) -> Value {
    json!({"id": id, "type": "fillet", "solid": solid, "edges": edges, "radius": radius})
}

#[test]
fn a_post_may_be_tangent_at_a_seam() {
    for at in [[4, 0, 0], [-4, 0, 0], [0, 4, 0]] {
        let model = document(json!([
            {"id": "a", "type": "cylinder", "radius": 5, "height": 10},
            {"id": "b", "type": "cylinder", "radius": 1, "height": 12, "location": {"translation": at}},
            {"id": "f", "type": "fuse", "a": "a", "b": "b"},
        ]));
        check(&model, 252.0 * PI);
    }
}

#[test]
fn vivianis_ball_has_its_volume() {
    let model = document(json!([
        {"id": "a", "type": "sphere", "radius": 2},
        {"id": "b", "type": "cylinder", "radius": 1, "height": 6, "location": {"translation": [-1, 0, -3]}},
        {"id": "f", "type": "cut", "a": "a", "b": "b"},
    ]));
    let snapshot = evaluate(&model);
    let volume = 8.0 * (2.0 * PI / 3.0 + 8.0 / 9.0);
    assert!((snapshot.volume() / volume - 1.0).abs() < 1e-5, "{}", snapshot.volume());
}

#[test]
fn an_elbow_fuses_to_its_pipe() {
    for angle in [45.0, 90.0, 120.0, 180.0] {
        let model = document(json!([
            rectangle("wall", "xz", [10.0, 0.0], [4.0, 30.0]),
            {"id": "pipe", "type": "revolve", "profile": "wall", "axis": "z", "angle": 360},
            {"id": "end", "type": "plane", "origin": [0, 0, 30], "normal": [0, 0, 1], "x": [1, 0, 0]},
            {"id": "o", "type": "point", "plane": "end", "at": [0, 0]},
            {"id": "outer", "type": "circle", "center": "o", "radius": 14},
            {"id": "inner", "type": "circle", "center": "o", "radius": 10},
            {"id": "ring", "type": "profile", "curves": ["outer", "inner"]},
            {"id": "bend", "type": "axis", "origin": [30, 0, 30], "direction": [0, 1, 0]},
            {"id": "elbow", "type": "revolve", "profile": "ring", "axis": "bend", "angle": angle},
            {"id": "f", "type": "fuse", "a": "pipe", "b": "elbow"},
        ]));
        check(&model, 96.0 * PI * 30.0 * (1.0 + f64::to_radians(angle)));
    }
}

#[test]
fn a_fillet_runs_into_earlier_ones() {
    for radius in [2.0, 3.0] {
        let model = document(json!([
            {"id": "b", "type": "box", "size": [30, 20, 10]},
            fillet("f", "b", &["FT(b)"], 2.0),
            fillet("g", "f", &UPRIGHTS, radius),
        ]));
        // The rim's section, along four straights and around a circle by Pappus's theorem.
        let section = 4.0 - PI;
        let centroid = radius - 2.0 * (10.0 - 3.0 * PI) / (12.0 - 3.0 * PI);
        let rim = section * (100.0 - 8.0 * radius + 2.0 * PI * centroid);
        let snapshot = check(&model, 6000.0 - section * radius * radius * 10.0 - rim);
        assert!(!find(&snapshot, "FF(ET(front,b),f)").is_empty());
        assert_eq!(find(&snapshot, "FF(EX(front-left,b),g)").len(), 1);
    }
}

#[test]
fn a_full_round_leaves_no_sliver() {
    let cube = json!({"id": "b", "type": "box", "size": [10, 10, 10]});
    let tube = json!([
        rectangle("wall", "xz", [6.0, 0.0], [4.0, 10.0]),
        {"id": "b", "type": "revolve", "profile": "wall", "axis": "z", "angle": 360},
    ]);
    let all = ["FT(b)", "FB(b)", "FX(front,b)", "FX(back,b)", "FX(left,b)", "FX(right,b)"];
    for (solid, edges, radius, volume, faces) in [
        (&cube, &["ET(front,b)", "ET(back,b)"][..], 5.0, 500.0 + 125.0 * PI, 7),
        (&cube, &UPRIGHTS, 5.0, 250.0 * PI, 6),
        (&cube, &UPRIGHTS[..1], 10.0, 250.0 * PI, 5),
        (&cube, &all, 5.0, 500.0 * PI / 3.0, 8),
        (&tube, &["FR(wall.l2,b)"], 2.0, 16.0 * PI * (32.0 + 2.0 * PI), 5),
    ] {
        let snapshot = evaluate(&document(json!([solid, fillet("f", "b", edges, radius)])));
        assert_eq!(snapshot.problems, []);
        assert!((snapshot.volume() / volume - 1.0).abs() < 4e-6, "{edges:?}");
        assert_eq!(snapshot.parts[0].solid.faces.len(), faces, "{edges:?}");
    }
}

#[test]
fn a_lofts_names_last_when_a_section_gains_or_loses_a_corner() {
    let square = [[-10.0, -10.0], [10.0, -10.0], [10.0, 10.0], [-10.0, 10.0]];
    let pointed = [square[0], square[1], square[2], [0.0, 12.0], square[3]];
    let edge = |top: &[[f64; 2]], name: &str| {
        let snapshot = evaluate(&document(json!([
            rectangle("s", "xy", [-20.0, -20.0], [40.0, 40.0]),
            {"id": "p", "type": "plane", "origin": [0, 0, 30], "normal": [0, 0, 1], "x": [1, 0, 0]},
            polygon("t", "p", top),
            {"id": "lo", "type": "loft", "sections": ["s", "t"]},
            fillet("g", "lo", &[name], 2.0),
        ])));
        assert_eq!(snapshot.problems, []);
        let solid = &snapshot.parts[0].solid;
        let blend = solid.faces.iter().position(|face| face.label.operation() == "g").unwrap();
        solid.measure(tugcad_model::Entity::face(blend)).center
    };
    let by_bottom = "EF(FL(s.l0,lo),FL(s.l1,lo),lo)";
    let by_top = "EF(FL(t.l0,lo),FL(t.l1,lo),lo)";
    for (top, name) in [(&pointed[..], by_bottom), (&pointed, by_top), (&square, by_top)] {
        assert!((edge(top, name) - edge(&square, by_bottom)).norm() < 1e-4, "{name}");
    }
}

#[test]
fn a_sweep_is_mitred_at_an_arc() {
    let through = 4.5 / 2f64.sqrt();
    let point =
        |id: &str, at: [f64; 2]| json!({"id": id, "type": "point", "plane": "xy", "at": at});
    let model = document(json!([
        [point("a", [10.0, 0.0]), point("b", [4.5, 0.0]), point("m", [-through, through])],
        [point("c", [0.0, -4.5]), point("d", [0.0, -10.0])],
        {"id": "ab", "type": "line", "from": "a", "to": "b"},
        {"id": "bc", "type": "arc", "from": "b", "through": "m", "to": "c"},
        {"id": "cd", "type": "line", "from": "c", "to": "d"},
        {"id": "p", "type": "plane", "origin": [10, 0, 0], "normal": [1, 0, 0], "x": [0, 1, 0]},
        rectangle("r", "p", [-1.0, 0.0], [2.0, 5.0]),
        {"id": "s", "type": "sweep", "profile": "r", "path": ["ab", "bc", "cd"]},
    ]));
    // The area between a circle and its diameter, from the axis to one side of a straight leg.
    let strip = |r: f64| ((r * r - 1.0).sqrt() + r * r * (1.0 / r).asin()) / 2.0;
    let area = 13.5 * PI + 2.0 * (20.0 - strip(5.5) - strip(3.5));
    let snapshot = check(&model, 5.0 * area);
    assert_eq!(find(&snapshot, "FS(r.l1,bc,s)").len(), 1);
}

#[test]
fn a_cut_never_drops_its_tool_in_silence() {
    let snapshot = evaluate(&document(json!([
        {"id": "disc", "type": "cylinder", "radius": 10, "height": 5},
        {"id": "drill", "type": "cylinder", "radius": 1.5, "height": 5, "location": {"translation": [6, 0, 0]}},
        {"id": "drilled", "type": "cut", "a": "disc", "b": "drill"},
        {"id": "base", "type": "circular_pattern", "solid": "drilled", "features": ["drilled"], "count": 6, "axis": "z"},
        {"id": "tool", "type": "cone", "radius": 3.5, "top_radius": 2.5, "height": 6,
         "location": {"translation": [3, 3, 5], "axis": [1, 0, 0], "degrees": 90}},
        {"id": "notched", "type": "cut", "a": "base", "b": "tool"},
    ])));
    let (removed, half_cone) = (432.5 * PI - snapshot.volume(), 27.25 * PI);
    let is_cut = (0.8 * half_cone..half_cone).contains(&removed);
    assert_ne!(is_cut, snapshot.problem("notched").is_some(), "{removed}");
}

#[test]
fn a_domed_rod_is_mirrored_into_a_capsule() {
    let model = document(json!([
        {"id": "rod", "type": "cylinder", "radius": 5, "height": 8},
        {"id": "dome", "type": "sphere", "radius": 5, "location": {"translation": [0, 0, 8]}},
        {"id": "half", "type": "fuse", "a": "rod", "b": "dome"},
        {"id": "capsule", "type": "mirror", "solid": "half", "plane": "xy"},
    ]));
    check(&model, 400.0 * PI + 500.0 * PI / 3.0);
}
