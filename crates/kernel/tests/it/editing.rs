//! Editing the history, undo, and what an edit costs.

use crate::support::*;
use serde_json::json;
use std::f64::consts::PI;
use std::sync::Arc;
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Node, Query, UndoStack};

const ROUNDING: f64 = 10.0 * (1.0 - PI / 4.0);

/// A cube of 10, less a unit hole right through, with one edge rounded by 1.
fn model() -> Document {
    document(json!([
        block("cube", [0.0; 3], [10.0; 3]),
        {"id": "top", "type": "plane", "on": {"solid": "cube", "face": "FT(cube)"}},
        disc("d", "top", [5.0, 5.0], 1.0),
        {"id": "drill", "type": "extrude", "profile": "d", "length": -20},
        {"id": "drilled", "type": "cut", "a": "cube", "b": "drill"},
        {"id": "soft", "type": "fillet", "solid": "drilled", "edges": ["ET(front,cube)"], "radius": 1},
    ]))
}

#[test]
fn steps_are_inserted_suppressed_reordered_and_removed() {
    let mut model = model();
    let bevel = json!({"id": "bevel", "type": "chamfer", "solid": "cube", "edges": ["EB(back,cube)"], "distance": 2});
    model.insert(Node::from_json(&bevel.to_string()).unwrap()).unwrap();
    assert_eq!(check(&model, 980.0 - 10.0 * PI - ROUNDING).parts[0].id, "soft");
    model.suppress("drill", true).unwrap();
    check(&model, 980.0 - ROUNDING);
    model.suppress("drill", false).unwrap();
    model.reorder("drilled", "soft").unwrap();
    assert_eq!(check(&model, 980.0 - 10.0 * PI - ROUNDING).parts[0].id, "drilled");
    assert!(model.remove("d").unwrap_err().to_string().contains("`drill` needs it"));
    model.remove("drilled").unwrap();
    model.remove("bevel").unwrap();
    check(&model, 1000.0 - ROUNDING);
    assert_eq!(model.nodes().map(|node| node.id.as_str()).collect::<Vec<_>>(), ["cube", "soft"]);
}

#[test]
fn a_renamed_node_keeps_its_references() {
    let mut model = model();
    model.rename("cube", "die (old), n°1").unwrap();
    assert!(model.rename("drill", "soft").is_err());
    check(&Document::from_json(&model.to_json()).unwrap(), 1000.0 - 10.0 * PI - ROUNDING);
}

#[test]
fn a_reference_that_is_gone_offers_candidates_and_can_be_reattached() {
    let mut model = model();
    model
        .add(
            Node::from_json(&block("plane-off", [-1.0, -1.0, 9.0], [12.0; 3]).to_string()).unwrap(),
        )
        .unwrap();
    let planed = json!({"id": "planed", "type": "cut", "a": "drilled", "b": "plane-off"});
    model.insert(Node::from_json(&planed.to_string()).unwrap()).unwrap();
    let snapshot = check_problem(&model, "soft", "has no edge ET(front,cube)");
    let problem = snapshot.problem("soft").unwrap();
    let new_edge = "EI(FX(front,cube),FB(plane-off),planed)".parse().unwrap();
    assert!(problem.candidates.contains(&new_edge), "{problem}");
    model.reattach("soft", problem.reference.as_ref().unwrap(), &new_edge).unwrap();
    check(&model, 900.0 - 9.0 * PI - ROUNDING);
}

#[test]
fn a_sketch_whose_face_is_gone_is_reported() {
    let model = document(json!([
        block("cube", [0.0; 3], [10.0; 3]),
        block("tool", [-1.0, -1.0, 9.0], [12.0; 3]),
        {"id": "planed", "type": "cut", "a": "cube", "b": "tool"},
        {"id": "top", "type": "plane", "on": {"solid": "planed", "face": "FT(cube)"}},
    ]));
    check_problem(&model, "top", "has no face FT(cube)");
    check(&with(&model, &["tool.size=6,12,12"]), 950.0);
}

#[test]
fn undo_and_redo_walk_the_edits_and_skip_refused_ones() {
    let mut history = UndoStack::new(model());
    history.edit("longer", |model| model.assign("cube.size=20,10,10")).unwrap();
    history.edit("nonsense", |model| model.remove("nothing")).unwrap_err();
    let longer = history.document().clone();
    assert_eq!(history.undo(), Some("longer"));
    assert_eq!((history.document(), history.next_undo()), (&model(), None));
    assert_eq!(history.redo(), Some("longer"));
    assert_eq!(history.document(), &longer);
}

#[test]
fn dragging_one_of_many_holes_applies_only_that_one_and_keeps_the_other_meshes() {
    let mut nodes = vec![block("s0", [0.0; 3], [200.0, 10.0, 5.0])];
    for at in 1..20 {
        nodes.push(block(&format!("t{at}"), [10.0 * f64::from(at), 4.0, 3.0], [2.0, 2.0, 9.0]));
        nodes.push(json!({"id": format!("s{at}"), "type": "cut", "a": format!("s{}", at - 1), "b": format!("t{at}")}));
    }
    let (model, mut worker) = (document(nodes.into()), Worker::thread());
    let frames = ["t7.size=2,2,9", "t7.size=3,2,9", "t7.size=4,2,9"];
    let [.., before, after] =
        frames.map(|frame| worker.evaluate(&with(&model, &[frame]), Query::measured()).unwrap());
    assert_close(after.volume(), 10_000.0 - 18.0 * 8.0 - 16.0);
    assert_eq!(after.statistics.steps, 2);
    let (before, after) = (&before.parts[0].solid.faces, &after.parts[0].solid.faces);
    let kept =
        after.iter().filter(|face| before.iter().any(|old| Arc::ptr_eq(&old.shape, &face.shape)));
    assert!(kept.count() >= 5 + 18 * 5);
}

#[test]
fn the_newest_request_wins() {
    let (model, mut worker) = (model(), Worker::thread());
    let sizes = (11..=60).map(|size| with(&model, &[&format!("cube.size=10,{size},10")]));
    let last = sizes.map(|model| worker.submit(&model, Query::measured())).last();
    let update = worker.wait().unwrap();
    assert_eq!(Some(update.revision), last);
    assert_close(update.snapshot.unwrap().volume(), 6000.0 - 10.0 * PI - ROUNDING);
    assert!(worker.poll().is_none() && !worker.is_busy());
}

fn ids(model: &Document) -> Vec<&str> {
    model.nodes().map(|node| node.id.as_str()).collect()
}

fn node(json: serde_json::Value) -> Node {
    Node::from_json(&json.to_string()).unwrap()
}

#[test]
fn removing_a_part_spares_the_parts_that_it_refers_to() {
    let mut shown = block("shown", [20.0, 0.0, 0.0], [2.0; 3]);
    shown["part"] = true.into();
    let mut model = document(json!([
        block("cube", [0.0; 3], [10.0; 3]),
        {"id": "top", "type": "plane", "on": {"solid": "cube", "face": "FT(cube)"}},
        disc("d", "top", [5.0, 5.0], 1.0),
        {"id": "pin", "type": "extrude", "profile": "d", "length": 5},
        shown,
        {"id": "link", "type": "instance", "of": "shown", "location": {"translation": [5, 0, 0]}},
    ]));
    assert!(model.remove_part("cube").unwrap_err().to_string().contains("built on it"));
    model.remove("pin").unwrap();
    model.remove_part("link").unwrap();
    assert_eq!(ids(&model), ["cube", "shown"]);
}

#[test]
fn a_pattern_goes_on_copying_the_step_that_it_names() {
    let mut model = document(json!([
        block("bar", [0.0; 3], [40.0, 10.0, 10.0]),
        block("notch", [1.0, 1.0, 9.0], [2.0; 3]),
        {"id": "notched", "type": "cut", "a": "bar", "b": "notch"},
        {"id": "row", "type": "linear_pattern", "solid": "notched", "features": ["notched"], "axis": "x", "count": 3, "spacing": 10},
        block("nick", [1.0, 8.0, 9.0], [1.0, 1.0, 2.0]),
    ]));
    model
        .insert(node(json!({"id": "nicked", "type": "cut", "a": "notched", "b": "nick"})))
        .unwrap();
    check(&model, 4000.0 - 3.0 * 4.0 - 1.0);
    model.reorder("notched", "nicked").unwrap();
    check(&model, 4000.0 - 3.0 * 4.0 - 1.0);
    assert!(model.remove("notched").unwrap_err().to_string().contains("`row` needs it"));
}

#[test]
fn renaming_a_node_leaves_the_fixed_words_of_labels() {
    let mut model = document(json!([
        block("left", [0.0; 3], [10.0, 20.0, 30.0]),
        {"id": "bevel", "type": "chamfer", "solid": "left", "edges": ["ET(left,left)"], "distance": 1},
    ]));
    model.rename("left", "front").unwrap();
    check(&model, 6000.0 - 10.0);
}

#[test]
fn parts_and_sketches_stay_where_they_are_as_steps_come_and_go() {
    let boss_on = |solid: &str, origin: f64| {
        json!([
            {"id": "top", "type": "plane", "on": {"solid": solid, "face": "FT(cube)"}, "origin": [origin, 5, 0]},
            disc("d", "top", [0.0, 0.0], 1.0),
            {"id": "boss", "type": "extrude", "profile": "d", "length": 5},
        ])
    };
    let check_places = |model: &Document, x: f64| {
        for part in &evaluate(model).parts {
            assert_close(part.bounds.center().x, x);
        }
    };
    let cube = block("cube", [100.0, 0.0, 0.0], [10.0; 3]);
    let mut bevel = json!({"id": "bevel", "type": "chamfer", "solid": "cube", "edges": ["EB(back,cube)"], "distance": 2});
    let mut model = document(json!([cube, boss_on("cube", 5.0)]));
    model.insert(node(bevel.clone())).unwrap();
    check_places(&model, 105.0);

    bevel["location"] = json!({"translation": [20, 0, 0]});
    let mut model = document(json!([cube, bevel, boss_on("bevel", 105.0)]));
    model.remove("bevel").unwrap();
    check_places(&model, 125.0);
}

#[test]
fn a_step_that_places_its_part_is_reordered_with_its_tool_in_place() {
    let mut model = model();
    model.assign("soft.location.translation=50,0,0").unwrap();
    for (step, after) in [("drilled", "soft"), ("drilled", "cube"), ("soft", "cube")] {
        model.reorder(step, after).unwrap();
        assert_close(check(&model, 1000.0 - 10.0 * PI - ROUNDING).parts[0].bounds.min.x, 50.0);
    }
}
