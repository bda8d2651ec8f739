//! Patterns, shells, drafts, sweeps and lofts. Each check also holds every face to its label.

use crate::support::*;
use serde_json::{Value, json};
use std::f64::consts::{PI, TAU};
use tugcad_model::Document;

/// A cube of 10 at x = 5, with the step `op` on it.
fn on_cube(mut step: Value) -> Document {
    (step["id"], step["solid"]) = ("op".into(), "cube".into());
    document(json!([block("cube", [5.0, 0.0, 0.0], [10.0; 3]), step]))
}

#[test]
fn solids_are_mirrored_and_patterned() {
    let row = json!({"type": "linear_pattern", "direction": [0, 1, 0], "count": 3, "length": 40});
    for (step, volume, face, center) in [
        (
            json!({"type": "mirror", "plane": "yz"}),
            2000.0,
            "FP(FX(right,cube),1,op)",
            [-15.0, 5.0, 5.0],
        ),
        (json!({"type": "mirror", "plane": "xy"}), 2000.0, "FX(right,cube)", [15.0, 5.0, 0.0]),
        (
            json!({"type": "mirror", "plane": "xy", "copies_only": true}),
            1000.0,
            "FP(FT(cube),1,op)",
            [10.0, 5.0, -10.0],
        ),
        (row, 3000.0, "FP(FT(cube),2,op)", [10.0, 45.0, 10.0]),
        (
            json!({"type": "linear_pattern", "axis": "z", "count": 4, "spacing": 4}),
            2200.0,
            "FP(FT(cube),3,op)",
            [10.0, 5.0, 22.0],
        ),
        (
            json!({"type": "circular_pattern", "axis": "z", "count": 2}),
            2000.0,
            "FP(FT(cube),1,op)",
            [-10.0, -5.0, 10.0],
        ),
        (
            json!({"type": "circular_pattern", "axis": "z", "count": 2, "angle": 90}),
            2000.0,
            "FP(FT(cube),1,op)",
            [-5.0, 10.0, 10.0],
        ),
    ] {
        check_centers(&check(&on_cube(step), volume), &[(face, center)]);
    }
    check_problem(
        &on_cube(json!({"type": "circular_pattern", "axis": "z", "count": 1e9})),
        "op",
        "count",
    );
}

#[test]
fn features_are_patterned_and_follow_their_original() {
    let model = document(json!([
        block("plate", [0.0; 3], [60.0, 20.0, 5.0]),
        block("pad", [2.0, 2.0, 5.0], [10.0, 10.0, 3.0]),
        {"id": "padded", "type": "fuse", "a": "plate", "b": "pad"},
        {"id": "drill", "type": "cylinder", "radius": 2, "height": 20, "location": {"translation": [7, 7, -1]}},
        {"id": "drilled", "type": "cut", "a": "padded", "b": "drill"},
        {"id": "row", "type": "linear_pattern", "solid": "drilled", "features": ["padded", "drilled"], "axis": "x", "count": 4, "spacing": 15},
    ]));
    check(&model, 6000.0 + 4.0 * (300.0 - 32.0 * PI));
    let smaller =
        check(&with(&model, &["drill.radius=1", "row.count=3"]), 6000.0 + 3.0 * (300.0 - 8.0 * PI));
    check_centers(&smaller, &[("FP(FX(side,drill),2,row)", [37.0, 7.0, 4.0])]);
    let mut undrilled = model.clone();
    undrilled.suppress("drilled", true).unwrap();
    check(&undrilled, 7200.0);
}

#[test]
fn shells_offsets_and_drafts() {
    let shell = |outward: bool, faces: &[&str]| json!({"type": "shell", "faces": faces, "thickness": 1, "outward": outward});
    let slope = 0.1_f64.atan().to_degrees();
    let draft =
        |faces: &[&str]| json!({"type": "draft", "faces": faces, "plane": "xy", "angle": slope});
    for (step, volume, face, center) in [
        (shell(false, &["FT(cube)"]), 424.0, "FO(FB(cube),op)", [10.0, 5.0, 1.0]),
        (shell(false, &["FT(cube)", "FB(cube)"]), 360.0, "FT(cube)", [10.0, 5.0, 10.0]),
        (shell(true, &["FT(cube)"]), 584.0, "FK(FT(cube),op)", [10.0, 5.0, 10.0]),
        (shell(false, &[]), 488.0, "FO(FT(cube),op)", [10.0, 5.0, 9.0]),
        (shell(true, &[]), 728.0, "FO(FT(cube),op)", [10.0, 5.0, 11.0]),
        (json!({"type": "offset", "distance": -1}), 512.0, "FO(FT(cube),op)", [10.0, 5.0, 9.0]),
        (draft(&["FX(right,cube)"]), 950.0, "FD(FX(right,cube),op)", [14.5, 5.0, 5.0]),
    ] {
        check_centers(&check(&on_cube(step), volume), &[(face, center)]);
    }
    let kept = check_problem(
        &with(&on_cube(shell(false, &["FT(cube)"])), &["op.thickness=6"]),
        "op",
        "does not fit",
    );
    assert_close(kept.volume(), 1000.0);
    let peg = json!({"id": "peg", "type": "cylinder", "radius": 3, "height": 10});
    let lean = json!({"id": "op", "type": "draft", "solid": "peg", "faces": ["FX(side,peg)"], "plane": "xy", "angle": slope});
    check(&document(json!([peg, lean])), 190.0 * PI / 3.0);
}

#[test]
fn a_torus_has_a_label_on_each_seam() {
    let ring = check(
        &document(json!([{"id": "o", "type": "torus", "radius": 5, "tube_radius": 1}])),
        10.0 * PI * PI,
    );
    assert_eq!(labels(&ring), ["EB(side,o)", "ER(seam,o)", "FR(side,o)", "VB(seam,o)"]);
}

#[test]
fn a_blend_that_breaks_through_a_wall_is_a_problem() {
    let cup = |body: &Value, how: &str, edge: &str, size: f64| {
        let field = if how == "fillet" { "radius" } else { "distance" };
        document(json!([
            body,
            {"id": "cup", "type": "shell", "solid": "b", "faces": ["FT(b)"], "thickness": 0.5},
            {"id": "blend", "type": how, "solid": "cup", "edges": [edge], field: size},
        ]))
    };
    let square = block("b", [0.0; 3], [10.0; 3]);
    let round = json!({"id": "b", "type": "cylinder", "radius": 10, "height": 10});
    // A fillet reaches the inner corner at 0.5 (2 + √2), which is 1.707.
    let volume = 1000.0 - 81.0 * 9.5 - 10.0 * 1.7 * 1.7 * (1.0 - PI / 4.0);
    check(&cup(&square, "fillet", "EB(back,b)", 1.7), volume);
    for model in [
        cup(&square, "fillet", "EB(back,b)", 1.72),
        cup(&square, "chamfer", "FB(b)", 1.1),
        cup(&round, "fillet", "FB(b)", 3.0),
    ] {
        check_problem(&model, "blend", "cuts through another face");
    }
}

#[test]
fn a_sweep_or_loft_that_runs_into_itself_is_a_problem() {
    let sweep = |end: f64| {
        let corners = [[0.0, 0.0], [20.0, 0.0], [20.0, 10.0], [10.0, 10.0], [10.0, end]];
        document(json!([
            rectangle("s", "yz", [-1.0, -1.0], [2.0, 2.0]),
            flatten(polygon("p", "xy", &corners)).into_iter().filter(|node| node["id"] != "p").collect::<Vec<_>>(),
            {"id": "rail", "type": "sweep", "profile": "s", "path": ["p.l0", "p.l1", "p.l2", "p.l3"]},
        ]))
    };
    check(&sweep(2.0), 4.0 * 48.0);
    check_problem(&sweep(-10.0), "rail", "runs into itself");
    let crossing = document(json!([
        {"id": "tilted", "type": "plane", "origin": [0, 0, 0.3], "normal": [0, 1, 1], "x": [1, 0, 0]},
        rectangle("a", "xy", [-1.0, -1.0], [2.0, 2.0]),
        rectangle("b", "tilted", [-1.0, -1.0], [2.0, 2.0]),
        {"id": "skin", "type": "loft", "sections": ["a", "b"]},
    ]));
    check_problem(&crossing, "skin", "runs into itself");
}

#[test]
fn a_sweep_follows_curves_or_edges() {
    let point =
        |id: &str, at: [f64; 2]| json!({"id": id, "type": "point", "plane": "xz", "at": at});
    let bend = 5.0 * 0.5_f64.sqrt();
    let pipe = check(
        &document(json!([
            disc("s", "xy", [0.0, 0.0], 1.0),
            [point("a", [0.0, 0.0]), point("b", [0.0, 10.0]), point("m", [5.0 - bend, 10.0 + bend]), point("c", [5.0, 15.0])],
            {"id": "up", "type": "line", "from": "a", "to": "b"},
            {"id": "over", "type": "arc", "from": "c", "through": "m", "to": "b"},
            {"id": "pipe", "type": "sweep", "profile": "s", "path": ["over", "up"]},
        ])),
        PI * (10.0 + 2.5 * PI),
    );
    check_centers(
        &pipe,
        &[
            ("FS(s.circle,up,pipe)", [0.0, 0.0, 5.0]),
            ("FB(pipe)", [0.0; 3]),
            ("ET(s.circle,pipe)", [5.0, 0.0, 15.0]),
        ],
    );
    let mut guide = block("guide", [0.0; 3], [8.0, 3.0, 6.0]);
    guide["part"] = false.into();
    let along = json!({"solid": "guide", "edges": ["EX(front-left,guide)", "ET(front,guide)"]});
    let rail = json!({"id": "rail", "type": "sweep", "profile": "s", "along": along});
    check(&document(json!([guide, rectangle("s", "xy", [-1.0, -1.0], [2.0, 2.0]), rail])), 56.0);
}

#[test]
fn a_helix_sweeps_the_volume_of_a_revolution() {
    let coil = json!({"id": "coil", "type": "helix", "profile": "s", "axis": "z", "pitch": 3, "height": 3.75, "left_handed": true});
    let spring = document(json!([rectangle("s", "xz", [4.0, 0.0], [2.0, 2.0]), coil]));
    let snapshot = evaluate(&spring);
    assert!((snapshot.volume() / (4.0 * TAU * 5.0 * 1.25) - 1.0).abs() < 1e-4);
    assert!(
        (find(&snapshot, "FT(coil)")[0].center - nalgebra::Point3::new(0.0, -5.0, 4.75)).norm()
            < 1e-3
    );
    check_problem(&with(&spring, &["coil.pitch=1.5"]), "coil", "pitch");
}

#[test]
fn a_loft_joins_profiles_and_points() {
    let lofted = |sections: &[&str]| {
        document(json!([
            rectangle("low", "xy", [-2.0, -2.0], [4.0, 4.0]),
            {"id": "level", "type": "plane", "origin": [0, 0, 3]},
            rectangle("high", "level", [-1.0, -1.0], [2.0, 2.0]),
            {"id": "skin", "type": "loft", "sections": sections},
        ]))
    };
    let tapered = check(&lofted(&["low", "high"]), 28.0);
    check_centers(&tapered, &[("ET(low.l0,skin)", [0.0, -1.0, 3.0]), ("FB(skin)", [0.0; 3])]);
    check(&lofted(&["low", "high.p0"]), 16.0);
    check_problem(&lofted(&["low"]), "skin", "at least 2");
}

#[test]
fn a_variable_fillet_has_each_radius_at_its_own_end() {
    let corner = |radius: f64| radius * radius * (1.0 - PI / 4.0);
    let fillet = |edge: &str, radius: f64, end_radius: f64| {
        on_cube(
            json!({"type": "variable_fillet", "edges": [edge], "radius": radius, "end_radius": end_radius}),
        )
    };
    // OpenCASCADE's edges of a box do not all run the same way.
    for edge in ["ET(front,cube)", "ET(back,cube)", "EB(front,cube)"] {
        let snapshot = evaluate(&fillet(edge, 1.0, 3.0));
        let solid = &snapshot.parts[0].solid;
        for (face, radius) in [("FX(left,cube)", 1.0), ("FX(right,cube)", 3.0)] {
            let area = solid.measure(solid.resolve(&face.parse().unwrap())[0]).size;
            assert!((area - (100.0 - corner(radius))).abs() < 5e-3, "{edge} {face}: {area}");
        }
        // Between a radius of 2 all along, and half the edge at each radius.
        let removed = (1000.0 - solid.volume) / 10.0;
        assert!((corner(2.0)..corner(1.0).midpoint(corner(3.0))).contains(&removed), "{removed}");
    }
    check(&fillet("ET(front,cube)", 2.0, 2.0), 1000.0 - 10.0 * corner(2.0));
    check_problem(&fillet("ET(front,cube)", 1.0, 30.0), "op", "radii from 1 to 30 do not fit");
    let rim = json!({"id": "op", "type": "variable_fillet", "solid": "b", "edges": ["FT(b)"], "radius": 1, "end_radius": 2});
    let round = json!({"id": "b", "type": "cylinder", "radius": 10, "height": 10});
    check_problem(&document(json!([round, rim])), "op", "no two ends");
}
