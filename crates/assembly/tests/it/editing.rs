//! A mate's value, limits, sense and suppression.

use nalgebra::Vector3;
use serde_json::{Value, json};
use tugcad_assembly::{Error, flip};

use crate::support::*;

/// A post of height 9 on a fixed block of height 10.
fn post(constraints: Vec<Value>) -> Fixture {
    let nodes =
        vec![cylinder("block", 20.0, 10.0, [0.0; 3]), cylinder("post", 2.0, 9.0, [0.0, 0.0, 10.0])];
    Fixture::new(nodes, &["block"], constraints)
}

fn axis() -> Value {
    with(mate("concentric", "block:FX(side,block)", "post:FX(side,post)"), json!({"id": "axis"}))
}

fn on_top(kind: &str) -> Value {
    mate(kind, "block:FT(block)", "post:FB(post)")
}

#[test]
fn a_value_is_set_by_id_or_by_place() {
    let mut fixture =
        post(vec![axis(), with(on_top("distance"), json!({"id": "gap", "value": 3}))]);
    for (assignment, height) in [
        ("gap.value=8", 18.0),
        ("#2.value=2*3", 16.0),
        ("gap.distance=1", 11.0),
        ("gap.min=4", 14.0),
        ("#2.value=2", 12.0),
    ] {
        fixture.set(assignment);
        fixture.check_at("post", v(0.0, 0.0, height));
    }
}

#[test]
fn limits_are_given_and_taken_away() {
    let mut fixture = post(vec![axis()]);
    fixture.set("axis.slide=0,25");
    fixture.set("#1.turn=-10,40");
    fixture.shift("post", v(0.0, 0.0, 100.0));
    fixture.turn("post", v(0.0, 0.0, 90.0));
    fixture.check("post", v(0.0, 0.0, 25.0), v(0.0, 0.0, 40.0));
    fixture.set("axis.slide=none");
    fixture.shift("post", v(0.0, 0.0, 100.0));
    fixture.check("post", v(0.0, 0.0, 125.0), v(0.0, 0.0, 40.0));
}

#[test]
fn a_ratio_is_set_and_flipped() {
    let mut fixture = Fixture::example("reducer");
    fixture.set("first_stage.ratio=1/2");
    fixture.edit(|document, snapshot| flip(document, snapshot, "second_stage").unwrap());
    fixture.turn("input_shaft", v(0.0, 0.0, 90.0));
    fixture.check("output_shaft", v(88.0, 0.0, 0.0), v(0.0, 0.0, -15.0));
}

#[test]
fn a_mate_is_offset_suppressed_and_removed() {
    let mut fixture = post(vec![axis(), on_top("against")]);
    fixture.set("#2.offset=-4");
    fixture.check_at("post", v(0.0, 0.0, 6.0));
    fixture.set("axis.suppressed=true");
    assert_eq!(fixture.shift("post", v(3.0, 0.0, 5.0)), 3);
    fixture.set("axis.suppressed=false");
    fixture.check_at("post", v(0.0, 0.0, 6.0));
    fixture.set("axis=none");
    assert_eq!(fixture.kinds(), ["against"]);
}

#[test]
fn a_wrong_assignment_says_why_and_changes_nothing() {
    let before = post(vec![axis(), with(on_top("distance"), json!({"value": 3}))]).document;
    for (assignment, why) in [
        ("#3.value=1", "no constraint `#3`; there are 2"),
        ("#0.value=1", "no constraint `#0`"),
        ("axis.value=1", "it has: slide, turn"),
        ("axis.turn=5", "takes 2 number"),
        ("#2.value=none", "needs a `value`"),
        ("axis.suppressed=2", "true or false"),
    ] {
        let mut document = before.clone();
        let message = document.assign(assignment).unwrap_err().to_string();
        assert!(message.contains(why) && document == before, "{assignment}: {message}");
    }
}

#[test]
fn a_flip_turns_the_part_over_or_changes_its_side() {
    let flipped = |constraints: Vec<Value>| {
        let mut fixture = post(constraints);
        fixture.edit(|document, snapshot| flip(document, snapshot, "#1").unwrap());
        let pose = fixture.pose("post");
        (pose.translation.z, (pose * Vector3::z()).z)
    };
    assert_near(flipped(vec![axis()]).1, -1.0);
    let (height, up) = flipped(vec![on_top("against"), axis()]);
    assert_near((height - 10.0).abs() + (up + 1.0).abs(), 0.0);
    assert_near(flipped(vec![with(on_top("distance"), json!({"value": 3}))]).0, 7.0);

    let Fixture { mut document, snapshot, .. } = post(vec![axis(), on_top("against")]);
    assert!(
        matches!(flip(&mut document, &snapshot, "axis"), Err(Error::Conflict { with, .. }) if with == ["#2"])
    );
}
