//! Geometry on which other programs crash or give a wrong solid.

use crate::support::*;
use serde_json::json;
use std::f64::consts::PI;
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Query};

fn two_fillets(size: [f64; 3], radius: f64) -> Document {
    let edges = ["ET(left,wall)", "ET(right,wall)"];
    let round =
        json!({"id": "round", "type": "fillet", "solid": "wall", "edges": edges, "radius": radius});
    document(json!([block("wall", [0.0; 3], size), round]))
}

#[test]
fn hard_case_12_fillets_that_meet_give_a_solid_or_a_problem() {
    for hundredths in 140..=160 {
        let radius = f64::from(hundredths) / 100.0;
        let wall = two_fillets([3.0, 20.0, 10.0], radius);
        if hundredths < 150 {
            check(&wall, 600.0 - 40.0 * (1.0 - PI / 4.0) * radius * radius);
        } else if hundredths > 150 {
            assert_close(check_problem(&wall, "round", "does not fit").volume(), 600.0);
        }
    }
}

#[test]
fn hard_case_13_two_fillets_make_a_full_round() {
    for (size, radius) in [([25.4; 3], 12.7), ([3.0, 20.0, 10.0], 1.5)] {
        let taken = 2.0 * size[1] * (1.0 - PI / 4.0) * radius * radius;
        let volume = size.iter().product::<f64>() - taken;
        let snapshot = evaluate(&two_fillets(size, radius));
        assert_eq!(snapshot.problems, []);
        assert!((snapshot.volume() / volume - 1.0).abs() < 1e-5);
    }
}

#[test]
fn hard_case_14_a_sphere_meets_a_cube_at_any_angle() {
    for degrees in [0, 45, 90] {
        for (operation, volume) in [("cut", 28.0 * PI), ("fuse", 512.0 + 28.0 * PI)] {
            let ball = json!({"id": "ball", "type": "sphere", "radius": 5, "location": {"degrees": degrees}});
            let both = json!({"id": "both", "type": operation, "a": "ball", "b": "cube"});
            check(&document(json!([ball, block("cube", [-4.0; 3], [8.0; 3]), both])), volume);
        }
    }
}

#[test]
fn hard_case_15_a_shelled_and_filleted_cube_is_closed() {
    for round in [false, true] {
        let snapshot = evaluate(&document(json!([
            block("cube", [0.0; 3], [5.0; 3]),
            {"id": "top", "type": "fillet", "solid": "cube", "edges": ["FT(cube)"], "radius": 0.5},
            {"id": "cap", "type": "shell", "solid": "top", "faces": ["FB(cube)"], "thickness": 0.5, "outward": true, "round": round},
            {"id": "rim", "type": "fillet", "solid": "cap", "edges": ["FK(FB(cube),cap)"], "radius": 0.1},
        ])));
        assert_eq!(snapshot.problems, []);
        assert!(snapshot.parts[0].solid.topology.is_closed());
        // Five faces of 25 times the wall, and the corners between them.
        let expected = 62.0..76.0;
        assert!(expected.contains(&snapshot.volume()), "{}", snapshot.volume());
    }
}

#[test]
fn hard_case_16_only_what_changed_is_evaluated() {
    let ring = document_with(
        json!({"unused": 1}),
        json!([
            disc("outer", "xy", [0.0, 0.0], 50.0),
            disc("inner", "xy", [0.0, 0.0], 30.0),
            {"id": "annulus", "type": "profile", "curves": ["outer.circle", "inner.circle"]},
            {"id": "ring", "type": "extrude", "profile": "annulus", "length": 10},
            {"id": "center", "type": "point", "plane": "xy", "at": [40, 0]},
            {"id": "drill", "type": "hole", "centers": ["center"], "diameter": 2, "through": "ring", "reverse": true,
             "countersink": {"diameter": 3, "angle": 90}},
            {"id": "drilled", "type": "cut", "a": "ring", "b": "drill"},
            {"id": "all", "type": "circular_pattern", "solid": "drilled", "features": ["drilled"], "axis": "z", "count": 60},
        ]),
    );
    let mut worker = Worker::thread();
    worker.evaluate(&ring, Query::measured()).unwrap();
    for (change, steps, holes) in [("unused=2", 0, 60.0), ("all.count=59", 1, 59.0)] {
        let snapshot = worker.evaluate(&with(&ring, &[change]), Query::measured()).unwrap();
        assert_eq!(snapshot.statistics.steps, steps);
        assert_close(
            snapshot.volume(),
            16000.0 * PI - holes * PI * (10.0 + 0.25 * (1.0 + 0.5 / 3.0)),
        );
    }
}

/// Merging in the dent leaves so wide a tolerance that the next cut would go wrong.
#[test]
fn merging_faces_never_changes_the_volume() {
    let volume = |keep_splits: bool| {
        let turn = |by: [f64; 3], axis: [f64; 3], degrees: f64| json!({"translation": by, "axis": axis, "degrees": degrees});
        let model = document(json!([
            block("lid", [1.58, -1.0, 9.0], [8.42, 11.0, 5.0]),
            {"id": "a", "type": "instance", "of": "lid", "location": turn([1.0, 1.5, -5.0], [0.0, 0.0, 1.0], -1.0)},
            {"id": "b", "type": "instance", "of": "a", "location": turn([4.61, 3.0, 0.31], [0.0, 1.0, -0.017], 28.65)},
            {"id": "ball", "type": "sphere", "radius": 2, "location": {"translation": [9, 4, 7]}},
            {"id": "dented", "type": "cut", "a": "b", "b": "ball", "keep_splits": keep_splits,
             "location": turn([1.0, 1.5, -1.0], [-1.0, 0.0, 0.0], 28.65)},
            block("tool", [11.0, 4.0, -4.0], [5.0, 6.0, 6.0]),
            {"id": "notched", "type": "cut", "a": "dented", "b": "tool"},
        ]));
        Worker::thread().evaluate(&model, Query::measured()).unwrap().volume()
    };
    assert_close(volume(false), volume(true));
}

#[test]
fn a_shell_hollows_more_than_a_corner() {
    let model = document(json!([
        {"id": "base", "type": "box", "size": [13.429, 18.5, 8.719],
         "location": {"translation": [2.147, 1, -1.1], "axis": [0, -1, 0], "degrees": 31.647}},
        {"id": "post", "type": "cylinder", "radius": 2.5, "height": 9.5, "location": {"translation": [-2, 3, 2]}},
        {"id": "both", "type": "fuse", "a": "base", "b": "post"},
        {"id": "round", "type": "fillet", "solid": "both", "edges": ["ET(back,base)"], "radius": 3.5},
        {"id": "hollow", "type": "shell", "solid": "round", "faces": ["FB(base)"], "thickness": 0.125},
    ]));
    let snapshot = evaluate(&model);
    assert_eq!(snapshot.problems, []);
    let thin_wall = 0.125 * snapshot.parts[0].solid.area / 2.0;
    assert!((snapshot.volume() / thin_wall - 1.0).abs() < 0.01, "{}", snapshot.volume());
}

#[test]
fn a_shells_walls_may_all_but_touch() {
    let model = document(json!([
    block("lid", [0.0; 3], [12.0, 14.5, 4.0]),
    {"id": "slit", "type": "shell", "solid": "lid", "faces": ["FX(right,lid)"], "thickness": 1.99954},
    ]));
    check(&model, 696.0 - 10.00046 * 10.50092 * 0.00092);
    check(&with(&model, &["slit.thickness=1.99"]), 696.0 - 10.01 * 10.52 * 0.02);
}

#[test]
fn regions_on_both_sides_of_an_axis_must_not_sweep_through_each_other() {
    let model = document(json!([
        disc("a", "xy", [5.0, 0.0], 1.0),
        disc("b", "xy", [-5.0, 0.0], 1.0),
        {"id": "both", "type": "profile", "curves": ["a.circle", "b.circle"]},
        {"id": "ring", "type": "revolve", "profile": "both", "axis": "y", "angle": 360},
    ]));
    check_problem(&model, "ring", "both sides of the axis");
    let torus = |radius: f64| 2.0 * std::f64::consts::PI.powi(2) * radius;
    check(&with(&model, &["ring.angle=90"]), torus(5.0) / 2.0);
    check(&with(&model, &["b.center.at=-9,0"]), torus(5.0) + torus(9.0));
}
/// The chamfer takes all of a side but a hair, and OpenCASCADE's first try leaves the solid uncut.
#[test]
fn a_cut_across_a_tiny_edge_takes_as_much_as_it_does_with_no_such_edge() {
    let model = Document::from_json(include_str!("tiny-edge.tug.json")).unwrap();
    let [tiny, clear] = ["step4.distance=2", "step4.distance=1.99"].map(|chamfer| {
        let query = Query::checked().with_solids(["step7".into()]);
        let snapshot = Worker::thread().evaluate(&with(&model, &[chamfer]), query).unwrap();
        assert_eq!((&snapshot.problems[..], snapshot.parts[0].solid.valid), (&[][..], Some(true)));
        snapshot.solids[0].solid.volume - snapshot.volume()
    });
    assert!(clear > 9.0 && (tiny - clear).abs() < 0.05, "{tiny} {clear}");
}

/// The inner wall of its fillet runs over the edge of the next face, which OpenCASCADE's check passes.
#[test]
fn a_shell_with_a_face_that_folds_over_is_a_problem() {
    let model = Document::from_json(include_str!("crossed-wall.tug.json")).unwrap();
    check_problem(&model, "step8", "cut through each other");
}
