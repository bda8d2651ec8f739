//! What is refused, what follows from an edit, and undo.

use crate::{apply, block, chamfer, check_volume, design, edit, set};
use serde_json::{Value, json};
use tugcad_design::{Design, Step, identity, successor};
use tugcad_model::{Document, Edit, Query, Target};

#[track_caller]
fn check_refused(design: &mut Design, value: Value, cause: &str) {
    let before = design.document().clone();
    let error = design.apply("edit", &[edit(value)]).unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
    assert_eq!(*design.document(), before);
}

fn puck() -> Design {
    design(json!({"tugcad": 1, "nodes": [
        {"id": "c", "type": "point", "plane": "xy", "at": [0, 0]},
        {"id": "rim", "type": "circle", "center": "c", "radius": 2},
        {"id": "disc", "type": "profile", "curves": ["rim"]},
        {"id": "puck", "type": "extrude", "profile": "disc", "length": 1},
        {"id": "row", "type": "linear_pattern", "solid": "puck", "axis": "x", "count": 2, "spacing": 9},
    ]}))
}

#[test]
fn no_node_takes_the_id_of_a_built_in_plane_or_axis() {
    let mut design = puck();
    for id in ["c", "puck", "row"] {
        for to in ["xy", "xz", "yz", "x", "y", "z"] {
            check_refused(&mut design, json!({"rename": {"id": id, "to": to}}), "built-in");
        }
    }
    let ball = json!({"id": "x", "type": "sphere", "radius": 1});
    check_refused(&mut design, json!({"add": {"nodes": [ball]}}), "`x`");
    let plane = json!({"id": "xy", "type": "plane", "origin": [0, 0, 5]});
    check_refused(&mut design, json!({"add": {"nodes": [plane]}}), "`c` uses the built-in");
}

#[test]
fn a_lock_goes_with_its_node() {
    let (mut design, distance) = (block(), Target::field("bevel", "distance"));
    let add = json!({"add": {"nodes": [chamfer("bevel", "block", 1.0)]}});
    apply(&mut design, add.clone());
    apply(&mut design, json!({"lock": {"target": "bevel.distance", "locked": true}}));
    apply(&mut design, json!({"remove": {"id": "bevel"}}));
    assert!(!design.document().to_json().contains("limits"));
    apply(&mut design, add);
    assert!(!design.document().limit(&distance).locked);
    design.undo();
    design.undo();
    assert!(design.document().limit(&distance).locked);
}

#[test]
fn a_stored_limit_with_no_target_is_warned_of_and_binds_no_new_node() {
    let mut design = design(json!({"tugcad": 1,
        "limits": {"bevel.distance": {"locked": true}, "block.siz": {"max": 31}},
        "nodes": [{"id": "block", "type": "box", "size": [40, 20, 10]}]}));
    let warnings = design.document().warnings();
    assert!(warnings.len() == 2 && warnings[1].contains("did you mean `size`"), "{warnings:?}");
    apply(&mut design, json!({"add": {"nodes": [chamfer("bevel", "block", 1.0)]}}));
    assert!(design.document().limit_keys().eq(["block.siz"]));
    check_refused(&mut design, json!({"lock": {"target": "blok.size", "locked": true}}), "`block`");
    check_refused(
        &mut design,
        json!({"limit": {"target": "block.size", "min": 2, "max": 1}}),
        "between",
    );
}

#[test]
fn a_parameter_may_not_come_to_hide_a_field() {
    let mut design = block();
    let parameter = |name| json!({"set_parameter": {"name": name, "value": 4}});
    check_refused(&mut design, parameter("block.size"), "would hide");
    apply(&mut design, parameter("slab.size"));
    check_refused(&mut design, json!({"rename": {"id": "block", "to": "slab"}}), "would hide");
    let slab = json!({"id": "slab", "type": "box", "size": [1, 1, 1]});
    check_refused(&mut design, json!({"add": {"nodes": [slab]}}), "would hide");
}

#[test]
fn a_stored_parameter_that_hides_a_field_opens_with_a_warning() {
    let mut design = design(json!({"tugcad": 1, "parameters": {"block.size": 4},
        "nodes": [{"id": "block", "type": "box", "size": [10, 20, "block.size"]}]}));
    assert!(design.document().warnings()[0].contains("hides the field"));
    apply(&mut design, set("block.size=5"));
    check_volume(&mut design, 1000.0);
}

#[test]
fn what_is_no_number_is_not_written() {
    let mut design = puck();
    for value in ["nan", "NaN", "inf", "-inf", "0/0", "1e999", "sqrt(-1)", "wal"] {
        check_refused(&mut design, set(&format!("puck.length={value}")), "`puck.length`");
        check_refused(&mut design, set(&format!("c.at=1,{value}")), "`c.at`");
        check_refused(&mut design, json!({"set_parameter": {"name": "p", "value": value}}), "`p`");
    }
    apply(&mut design, json!({"set_parameter": {"name": "p", "value": 1}}));
    check_refused(&mut design, set("p=2*p"), "cycle");
}

#[test]
fn a_parameter_is_removed_once_nothing_reads_it() {
    let (mut design, remove) = (block(), json!({"remove_parameter": {"name": "h"}}));
    apply(&mut design, json!({"set_parameter": {"name": "h", "value": 5}}));
    apply(&mut design, set("block.size=40,20,h"));
    check_refused(&mut design, remove.clone(), "`block` reads");
    apply(&mut design, set("block.size=40,20,5"));
    apply(&mut design, remove);
    assert_eq!(design.document().parameters().count(), 0);
}

#[test]
fn any_field_is_set_and_cleared_by_its_name() {
    let mut design = block();
    let field =
        |field, value| json!({"set_field": {"id": "block", "field": field, "value": value}});
    apply(&mut design, field("location.translation", json!([0, 0, 7])));
    assert!((design.evaluate(Query::measured()).unwrap().parts[0].bounds.min.z - 7.0).abs() < 1e-6);
    apply(&mut design, field("location", Value::Null));
    assert_eq!(design.document(), block().document());
    check_refused(&mut design, field("sise", json!([1, 1, 1])), "did you mean `size`");
    check_refused(&mut design, field("size", Value::Null), "missing");
    check_refused(&mut design, field("id", json!("other")), "rename");
}

#[test]
fn several_edits_are_all_made_or_none() {
    let mut design = block();
    let edits = [edit(set("block.size=1,1,1")), edit(json!({"remove": {"id": "nothing"}}))];
    assert!(design.apply("both", &edits).is_err() && design.undo().is_none());

    let checkpoint = design.checkpoint();
    apply(&mut design, set("block.size=1,2,3"));
    apply(&mut design, set("block.size=1,2,4"));
    design.merge_since(checkpoint, "both");
    let checkpoint = design.checkpoint();
    apply(&mut design, set("block.size=9,9,9"));
    design.restore(checkpoint);
    check_volume(&mut design, 8.0);
    assert_eq!(
        (design.redo(), design.undo().as_deref(), design.undo()),
        (None, Some("both"), None)
    );
}

#[test]
fn observed_steps_keep_a_copy_equal_through_json() {
    let (mut design, mut copy) = (block(), block());
    let steps = design.observe();
    for value in [
        json!({"add": {"nodes": [chamfer("one", "block", 1.0)]}}),
        json!({"insert": {"nodes": [{"id": "two", "type": "offset", "solid": "block", "distance": 1}]}}),
        json!({"set_parameter": {"name": "h", "value": "2*3"}}),
        json!({"lock": {"target": "h", "locked": true}}),
        json!({"reorder": {"id": "two", "after": "one"}}),
        json!({"rename": {"id": "block", "to": "slab"}}),
        json!({"fix": {"part": "two", "fixed": true}}),
        json!({"remove": {"id": "one"}}),
    ] {
        let made: Edit = edit(value);
        assert_eq!(edit(json!(made)), made);
        design.apply("edit", &[made]).unwrap();
    }
    design.undo();
    for step in steps.try_iter() {
        let step: Step = serde_json::from_str(&json!(step).to_string()).unwrap();
        copy.apply(&step.description, &step.edits).unwrap();
    }
    assert_eq!(copy.document().to_json(), design.document().to_json());
    assert_eq!(Document::from_json(&copy.document().to_json()).unwrap(), *design.document());
}

#[test]
fn a_patch_is_refused_by_another_document() {
    let mut design = block();
    let steps = design.observe();
    apply(&mut design, set("block.size=1,2,3"));
    let edits = steps.try_recv().unwrap().edits;
    assert!(puck().apply("patch", &edits).unwrap_err().to_string().contains("another document"));
}

#[test]
fn a_part_keeps_its_identity_and_name_while_its_id_follows_its_last_step() {
    let mut design = design(json!({"tugcad": 1, "nodes": [
        {"id": "block", "type": "box", "size": [40, 20, 10], "label": "Lid", "hidden": true}]}));
    let first = design.evaluate(Query::measured()).unwrap();
    apply(&mut design, json!({"add": {"nodes": [chamfer("one", "block", 1.0)]}}));
    let grown = json!({"id": "two", "type": "offset", "solid": "one", "distance": 1});
    apply(&mut design, json!({"insert": {"nodes": [grown]}}));
    apply(&mut design, json!({"add": {"nodes": [chamfer("fork", "block", 2.0)]}}));
    let last = design.evaluate(Query::measured()).unwrap();
    let known: Vec<_> = last.parts.iter().map(|part| identity(&last.resolved, part)).collect();
    assert_eq!(known, ["block", "fork"]);
    let part = successor(&first, "block", &last).unwrap();
    assert_eq!((part.id.as_str(), part.label.as_str(), part.hidden), ("two", "Lid", true));
    assert_eq!(successor(&last, "two", &first).unwrap().id, "block");
}

#[test]
fn a_step_is_inserted_whose_sketch_follows_an_edge_of_its_input() {
    let mut design = block();
    apply(
        &mut design,
        json!({"insert": {"nodes": [
            {"id": "p", "type": "point", "plane": "xy", "at": [40, 0]},
            {"id": "on", "type": "external", "of": "p", "from": "block", "name": "VT(front-right,block)"},
            {"id": "c", "type": "point", "plane": "xy", "at": [40, 0]},
            {"id": "same", "type": "constraint", "kind": "coincident", "of": ["c", "p"]},
            {"id": "rim", "type": "circle", "center": "c", "radius": 2},
            {"id": "disc", "type": "profile", "curves": ["rim"]},
            {"id": "tool", "type": "extrude", "profile": "disc", "length": 10},
            {"id": "notch", "type": "cut", "a": "block", "b": "tool"},
        ]}}),
    );
    check_volume(&mut design, 8000.0 - 10.0 * std::f64::consts::PI);
}
