//! Drags of constrained sketches.

use crate::support::*;

fn constraint(id: &str, kind: &str, of: &[&str], value: Value) -> Value {
    let mut node = json!({"id": id, "type": "constraint", "kind": kind, "of": of});
    if !value.is_null() {
        node["value"] = value;
    }
    node
}

/// The slab with its sides horizontal and vertical, and more constraints.
fn squared(more: Value) -> Document {
    let sides = (0..4).map(|at| {
        let kind = ["horizontal", "vertical"][at % 2];
        constraint(&format!("c{at}"), kind, &[&format!("r.l{at}")], Value::Null)
    });
    document_with(json!({"half": 20}), json!([slab(), sides.collect::<Value>(), more]))
}

fn width(value: Value) -> Value {
    constraint("width", "distance", &["r.p0", "r.p1"], value)
}

fn anchor() -> Value {
    constraint("anchor", "fixed", &["r.p0"], Value::Null)
}

const WIDER: &str = "r.p1.at=44,0 r.p2.at=44,20";

#[test]
fn a_constrained_rectangle_stays_one_under_either_rules() {
    let (model, changes) = (squared(anchor()), "r.p1.at=44,0 r.p2.at=44,23 r.p3.at=0,23");
    check_drag(Hand::on(&model, Follow, "EX(r.p2,block)"), [4.0, 3.0, 0.0], changes, 10120.0);
    check_drag(Hand::on(&model, Classic, "EX(r.p2,block)"), [4.0, 3.0, 0.0], changes, 10120.0);
    let corner = Hand::on(&model, Follow, "ET(r.l1,block) ET(r.l2,block)");
    check_drag(corner, [4.0, 3.0, 0.0], changes, 10120.0);
}

#[test]
fn a_dimension_changes_only_when_the_spot_cannot_follow_otherwise() {
    let model = squared(json!([anchor(), width(json!(40))]));
    check_drag(
        Hand::on(&model, Follow, "FX(r.l2,block)"),
        [0.0, 3.0, 0.0],
        "r.p2.at=40,23 r.p3.at=0,23",
        9200.0,
    );
    check_drag(
        Hand::on(&model, Follow, "FX(r.l1,block)"),
        [4.0, 0.0, 0.0],
        &format!("width.value=44 {WIDER}"),
        8800.0,
    );
}

#[test]
fn a_sketch_that_could_slide_does_not_take_the_whole_part_along() {
    let hand = Hand::on(&squared(width(json!(40))), Follow, "FX(r.l1,block)");
    check_drag(hand, [4.0, 0.0, 0.0], &format!("width.value=44 {WIDER}"), 8800.0);
}

#[test]
fn the_side_at_the_anchor_moves_too() {
    let model = squared(json!([anchor(), width(json!(40))]));
    let dragged = Hand::on(&model, Follow, "FX(r.l3,block)").by([-4.0, 0.0, 0.0]);
    assert_close(dragged.snapshot.volume(), 8800.0);
    let bounds = dragged.snapshot.bounds().unwrap();
    assert_close(bounds.min.x, -4.0);
    assert_close(bounds.max.x, 40.0);
}

#[test]
fn a_dimension_that_is_an_expression_changes_its_parameter() {
    let hand =
        Hand::on(&squared(json!([anchor(), width(json!("2*half"))])), Follow, "FX(r.l1,block)");
    check_drag(hand, [4.0, 0.0, 0.0], &format!("half=22 {WIDER}"), 8800.0);
}

#[test]
fn hard_case_11_a_long_drag_ends_the_same_in_one_frame_as_in_two_hundred() {
    let model = squared(json!([
        anchor(),
        constraint("diagonal", "distance", &["r.p0", "r.p2"], json!(2000f64.sqrt()))
    ]));
    let at_once = Hand::on(&model, Follow, "FX(r.l1,block)").by([-20.0, 0.0, 0.0]);
    let mut hand = Hand::on(&model, Follow, "FX(r.l1,block)");
    for frame in 1..200 {
        hand.drag.frame(&mut hand.worker, Motion::by([-0.1 * f64::from(frame), 0.0, 0.0].into()));
    }
    assert_eq!(hand.by([-20.0, 0.0, 0.0]).document, at_once.document);
    check_changes(&at_once, "r.p1.at=20,0 r.p2.at=20,40 r.p3.at=0,40");
}

#[test]
fn a_number_that_only_seems_to_move_a_face_is_no_reading() {
    // The boss starts at the slab's right edge and is as long as the slab is, less 10. So `wide`
    // seems to move its left end, and does not.
    let mut nodes = flatten(json!([
        {"id": "slab", "type": "box", "size": ["wide", 20, 10]},
        {"id": "up", "type": "plane", "origin": [0, 0, 10]},
        rectangle("r", "up", [10.0, 5.0], [30.0, 5.0]),
        {"id": "e0", "type": "point", "plane": "up", "at": [40, 0]},
        {"id": "on", "type": "external", "of": "e0", "from": "slab", "name": "VT(front-right,slab)"},
        constraint("start", "vertical", &["e0", "r.p1"], Value::Null),
        constraint("long", "horizontal_distance", &["r.p0", "r.p1"], "wide - 10".into()),
        {"id": "boss", "type": "extrude", "profile": "r", "length": 5},
        {"id": "both", "type": "fuse", "a": "slab", "b": "boss"},
    ]));
    nodes.extend(
        ["r.l1", "r.l3"]
            .map(|side| constraint(&format!("{side}.v"), "vertical", &[side], Value::Null)),
    );
    let model = document_with(json!({"wide": 40}), nodes.into());
    let dragged = Hand::on(&model, Follow, "FX(r.l3,boss)").by([2.0, 0.0, 0.0]);
    assert_eq!((&dragged.stop, dragged.reading, number(&dragged, "wide")), (&None, 0, 40.0));
    let part = &dragged.snapshot.parts[0];
    assert_close(
        (part.placement * part.solid.measure(dragged.grabbed[0].entities[0]).center).x,
        12.0,
    );
}
