//! Stretched results, closed-form blends and batches of fillets, against closed forms and the plain replay.

use crate::properties::check_same;
use crate::support::*;
use serde_json::{Value, json};
use std::f64::consts::PI;
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Query, Statistics};

/// The area that a fillet of radius 1 takes from a square corner.
const SLIVER: f64 = 1.0 - PI / 4.0;

#[track_caller]
fn replayed(worker: &mut Worker, model: &Document) -> (f64, Statistics) {
    let fast = worker.evaluate(model, Query::checked()).unwrap();
    let plain = Worker::thread().evaluate(model, Query::measured().step_by_step()).unwrap();
    check_same(&fast, &plain, 0);
    check_invariants(&fast);
    (fast.volume(), fast.statistics)
}

/// A slab with a rounded corner, a hole from below that is 12 long, and a bore from the side.
fn drilled_slab() -> Document {
    document(json!([
        rectangle("r", "xy", [0.0, 0.0], [40.0, 20.0]),
        {"id": "block", "type": "extrude", "profile": "r", "length": 10},
        {"id": "round", "type": "fillet", "solid": "block", "edges": ["EX(r.p1,block)"], "radius": 2},
        disc("d", "xy", [10.0, 10.0], 3.0),
        {"id": "drill", "type": "extrude", "profile": "d", "length": 12},
        {"id": "drilled", "type": "cut", "a": "round", "b": "drill"},
        {"id": "bore", "type": "cylinder", "radius": 2, "height": 30,
         "location": {"translation": [25, 25, 4], "axis": [1, 0, 0], "degrees": 90}},
        {"id": "part", "type": "cut", "a": "drilled", "b": "bore"},
    ]))
}

#[test]
fn a_thicker_slab_is_stretched_until_its_top_meets_something() {
    let (model, mut worker) = (drilled_slab(), Worker::thread());
    assert_eq!(replayed(&mut worker, &model).1.stretched, 0);
    let volume = |height: f64| {
        (800.0 - 4.0 * SLIVER) * height - 9.0 * PI * height.min(12.0) - 4.0 * PI * 20.0
    };
    // At 12 the hole's end is flush, and at 14 it is blind.
    for (height, stretched) in [(11.0, 2), (6.5, 2), (12.0, 1), (14.0, 1), (15.0, 2), (9.0, 2)] {
        let (found, statistics) =
            replayed(&mut worker, &with(&model, &[&format!("block.length={height}")]));
        assert_close(found, volume(height));
        assert!(statistics.stretched >= stretched, "at {height}: {statistics:?}");
    }
    // The top cuts into the bore.
    replayed(&mut worker, &with(&model, &["block.length=5"]));
}

#[test]
fn a_side_is_stretched_with_its_fillet_and_not_through_a_bore() {
    let (model, mut worker) = (drilled_slab(), Worker::thread());
    replayed(&mut worker, &model);
    let wide = |x: f64| with(&model, &[&format!("r.p1.at={x},0"), &format!("r.p2.at={x},20")]);
    let (volume, statistics) = replayed(&mut worker, &wide(50.0));
    assert_close(volume, 10.0 * (1000.0 - 4.0 * SLIVER - 9.0 * PI) - 80.0 * PI);
    assert_eq!(statistics.stretched, 2);
    assert_close(replayed(&mut worker, &wide(20.0)).0, 10.0 * (400.0 - 4.0 * SLIVER - 9.0 * PI));
}

#[test]
fn a_blend_that_no_longer_fits_is_not_stretched() {
    let model = document(json!([
        block("b", [0.0; 3], [20.0, 20.0, 10.0]),
        {"id": "f", "type": "chamfer", "solid": "b", "edges": ["FT(b)"], "distance": 3},
    ]));
    let mut worker = Worker::thread();
    replayed(&mut worker, &model);
    let thin = worker.evaluate(&with(&model, &["b.size=20,20,2"]), Query::quick()).unwrap();
    assert!(thin.problem("f").is_some());
}

/// The prism `e` of a profile `r`, with a blend.
fn blended(profile: &Value, blend: &Value, edges: &[&str]) -> Document {
    let mut blend = blend.clone();
    (blend["id"], blend["solid"], blend["edges"]) = (json!("f"), json!("e"), json!(edges));
    document(json!([profile, {"id": "e", "type": "extrude", "profile": "r", "length": 10}, blend]))
}

#[test]
fn closed_form_blends_are_those_of_opencascade() {
    let slanted = polygon("r", "xy", &[[0.0, 0.0], [30.0, 0.0], [22.0, 15.0], [4.0, 20.0]]);
    let corners = [[0.0, 0.0], [30.0, 0.0], [30.0, 10.0], [10.0, 10.0], [10.0, 30.0], [0.0, 30.0]];
    let (angled, round) = (polygon("r", "xy", &corners), disc("r", "xy", [3.0, 4.0], 8.0));
    let blends = [
        json!({"type": "fillet", "radius": 1.5}),
        json!({"type": "chamfer", "distance": 1.5}),
        json!({"type": "chamfer", "distance": 1.5, "second_distance": 0.5, "faces": ["FT(e)"]}),
        json!({"type": "chamfer", "distance": 1.5, "angle": 30, "faces": ["FT(e)"]}),
    ];
    for blend in &blends {
        for (profile, edges) in
            [(&slanted, "ET(r.l1,e)"), (&slanted, "FT(e)"), (&angled, "FT(e)"), (&round, "FT(e)")]
        {
            replayed(&mut Worker::thread(), &blended(profile, blend, &[edges]));
        }
    }
    for blend in &blends[..2] {
        replayed(&mut Worker::thread(), &blended(&slanted, blend, &["EX(r.p1,e)", "EX(r.p2,e)"]));
    }
    let model = blended(&angled, &blends[0], &["EX(r.p1,e)", "EX(r.p2,e)", "EX(r.p3,e)"]);
    assert_close(replayed(&mut Worker::thread(), &model).0, 10.0 * (500.0 - 2.25 * SLIVER));
}

#[test]
fn a_closed_form_blend_runs_on_round_a_rounded_outline() {
    let uprights = ["EX(r.p0,e)", "EX(r.p1,e)", "EX(r.p2,e)", "EX(r.p3,e)"];
    let model = document(json!([
        rectangle("r", "xy", [0.0, 0.0], [40.0, 20.0]),
        {"id": "e", "type": "extrude", "profile": "r", "length": 10},
        {"id": "corners", "type": "fillet", "solid": "e", "edges": uprights, "radius": 4},
        {"id": "rim", "type": "fillet", "solid": "corners", "edges": ["ET(r.l0,e)"], "radius": 1},
    ]));
    // By Pappus, with the sliver's centroid this far in from the wall.
    let inset = (10.0 - 3.0 * PI) / (12.0 - 3.0 * PI);
    let rim = SLIVER * (88.0 + 2.0 * PI * (4.0 - inset));
    assert_close(replayed(&mut Worker::thread(), &model).0, 10.0 * (800.0 - 64.0 * SLIVER) - rim);
}

#[test]
fn a_long_run_of_fillets_has_the_names_of_one_after_another() {
    let corner = |at: usize| {
        let angle = PI * at as f64 / 6.0;
        [20.0 * angle.cos(), 20.0 * angle.sin()]
    };
    let run = |last_edge: &str| {
        let edges = (0..10).map(|at| format!("EX(r.p{at},f0)")).chain([last_edge.to_owned()]);
        let steps = edges.chain(["EX(r.p11,f0)".to_owned()]).enumerate().map(|(at, edge)| {
            let (id, solid) = (format!("f{}", at + 1), format!("f{at}"));
            json!({"id": id, "type": "fillet", "solid": solid, "edges": [edge], "radius": 2})
        });
        document(json!([
            polygon("r", "xy", &(0..12).map(corner).collect::<Vec<_>>()),
            {"id": "f0", "type": "extrude", "profile": "r", "length": 10},
            steps.collect::<Value>(),
        ]))
    };
    let lost = 12.0 * 4.0 * ((PI / 12.0).tan() - PI / 12.0);
    assert_close(replayed(&mut Worker::thread(), &run("EX(r.p10,f0)")).0, 10.0 * (1200.0 - lost));
    // This one meets the others, and runs on over them.
    replayed(&mut Worker::thread(), &run("ET(r.l3,f0)"));
}

#[test]
fn a_long_row_of_overlapping_copies_is_one_solid() {
    let model = document(json!([
        block("b", [0.0; 3], [3.0, 2.0, 1.0]),
        {"id": "row", "type": "linear_pattern", "solid": "b", "axis": "x", "count": 130, "spacing": 2},
    ]));
    assert_eq!(check(&model, 2.0 * 261.0).parts[0].solid.faces.len(), 6);
}
