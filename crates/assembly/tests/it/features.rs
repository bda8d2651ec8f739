//! Features located on a solid, and their constraints through a boolean.

use std::f64::consts::PI;

use nalgebra::{Point3, Vector3};
use serde_json::json;
use tugcad_assembly::{
    Depth, Error, Move, Step, Stroke, after_combining, before_combining, locate, open_feature,
};
use tugcad_model::{Evaluator, Node, Query};

use crate::support::*;

fn place(own: &str) -> Step {
    Step::Place { own: name(own), on: name("FT(block)") }
}

fn align(own: &str, with: &str) -> Step {
    Step::Align { own: name(own), with: name(with) }
}

fn distance(own: &str, from: &str, distance: f64) -> Step {
    Step::Distance { own: name(own), from: name(from), distance: distance.into() }
}

/// A 60×40×10 block, and above it, a little askew, a 10×8×6 box and a pin of radius 3.
fn loose() -> Fixture {
    let askew =
        json!({"location": {"translation": [20, 15, 25], "axis": [1, 2, 3], "degrees": 12}});
    let features =
        [cuboid("boss", [10.0, 8.0, 6.0], [0.0; 3]), cylinder("pin", 3.0, 6.0, [0.0; 3])];
    let nodes = features.map(|feature| with(feature, askew.clone())).into_iter().chain([cuboid(
        "block",
        [60.0, 40.0, 10.0],
        [0.0; 3],
    )]);
    Fixture::new(nodes.collect(), &[], Vec::new())
}

/// After its placement and `steps`, the feature's origin is at `x`, `y` on the block, with so many freedoms.
#[track_caller]
fn check(feature: &str, steps: &[Step], [x, y]: [f64; 2], freedoms: usize) -> Fixture {
    let mut fixture = loose();
    let steps = [&[place(&format!("FB({feature})"))], steps].concat();
    assert_eq!(
        fixture.edit(
            |document, snapshot| locate(document, snapshot, feature, "block", &steps).unwrap()
        ),
        freedoms
    );
    let pose = fixture.pose(feature);
    assert_near(
        (pose.translation.vector.xy() - v(x, y, 0.0).xy()).norm()
            + (pose * Vector3::z() - Vector3::z()).norm(),
        0.0,
    );
    fixture.check_at("block", Vector3::zeros());
    fixture
}

#[test]
fn the_six_ways_of_locating_a_feature() {
    let (left, front, axis) = ("FX(left,block)", "FX(front,block)", "FX(side,pin)");
    let (own_left, own_front) = ("FX(left,boss)", "FX(front,boss)");
    check(
        "boss",
        &[distance(own_left, left, 12.0), distance(own_front, front, 7.0)],
        [12.0, 7.0],
        0,
    );
    check(
        "boss",
        &[align("FX(right,boss)", "FX(right,block)"), align(own_front, front)],
        [50.0, 0.0],
        0,
    );
    check("pin", &[distance(axis, left, 12.0), distance(axis, front, 7.0)], [12.0, 7.0], 1);
    check("boss", &[align(own_left, left), distance(own_front, front, 7.0)], [0.0, 7.0], 0);
    check(
        "pin",
        &[distance(axis, left, 12.0), distance(axis, "EX(front-left,block)", 13.0)],
        [12.0, 5.0],
        1,
    );
    check("pin", &[align(axis, "EX(back-right,block)")], [60.0, 40.0], 1);
}

fn drilled(depth: Depth) -> Fixture {
    let steps = [
        distance("FX(side,pin)", "FX(right,block)", 10.0),
        distance("FX(side,pin)", "FX(front,block)", 7.0),
        Step::Insert(depth),
    ];
    let mut fixture = check("pin", &steps, [50.0, 7.0], 1);
    fixture.add(json!({"id": "drilled", "type": "cut", "a": "block", "b": "pin"}));
    fixture
}

#[test]
fn an_inserted_feature_keeps_its_place_and_depth_when_the_block_changes() {
    for (depth, deep) in [
        (Depth::Of(4.0.into()), 4.0),
        (Depth::Flush { own: name("FT(pin)"), with: name("FT(block)") }, 6.0),
    ] {
        let mut fixture = drilled(depth);
        assert_eq!(fixture.kinds().len(), 3, "the placement is released");
        fixture.set("block.size=30,40,25");
        assert_near(
            fixture.snapshot.part("drilled").unwrap().solid.volume,
            30.0 * 40.0 * 25.0 - PI * 9.0 * deep,
        );
        assert_near(
            (fixture.snapshot.resolved.location("pin").unwrap().translation.vector
                - v(20.0, 7.0, 25.0 - deep))
            .norm(),
            0.0,
        );
    }
}

#[test]
fn what_was_not_placed_cannot_be_inserted() {
    let Fixture { mut document, snapshot, .. } = loose();
    let refused =
        locate(&mut document, &snapshot, "pin", "block", &[Step::Insert(Depth::Of(1.0.into()))]);
    assert!(matches!(refused, Err(Error::Invalid(why)) if why.contains("placed on a face")));
}

#[test]
fn a_fused_boss_still_slides_on_its_face() {
    let mut fixture = check(
        "boss",
        &[
            align("FX(left,boss)", "FX(left,block)"),
            distance("FX(front,boss)", "FX(front,block)", 7.0),
        ],
        [0.0, 7.0],
        0,
    );
    fixture
        .edit(|document, snapshot| tugcad_assembly::unconstrain(document, snapshot, "#3").unwrap());
    fixture.add(json!({"id": "both", "type": "fuse", "a": "block", "b": "boss", "location": {"degrees": 90}}));

    let opened = open_feature(&fixture.snapshot.resolved, "boss").unwrap();
    let opened = fixture.worker.evaluate(&opened, Query::quick()).unwrap();
    let mut moving = Move::begin(&opened, "boss", Point3::origin()).unwrap();
    moving.make(&Stroke::new(v(-9.0, 5.0, 5.0), Vector3::zeros())).unwrap();
    fixture.edit(|document, _| moving.apply(document).unwrap());

    assert_pose(
        fixture.snapshot.resolved.location("boss").unwrap(),
        Pose::translation(0.0, 16.0, 10.0),
    );
    assert!(open_feature(&fixture.snapshot.resolved, "block").is_none());
}

#[test]
fn a_boolean_finds_the_constraints_that_it_makes_true() {
    let nodes = vec![
        cuboid("block", [60.0, 40.0, 10.0], [0.0; 3]),
        cylinder("drill", 3.0, 6.0, [9.0, 9.0, 4.0]),
        cylinder("pin", 3.0, 20.0, [9.0, 9.0, 4.0]),
    ];
    let mut fixture = Fixture::new(nodes, &["block"], Vec::new());
    let cut = json!({"id": "drilled", "type": "cut", "a": "block", "b": "drill"});
    fixture.edit(|document, snapshot| {
        before_combining(document, snapshot, &Node::from_json(&cut.to_string()).unwrap()).unwrap()
    });
    fixture.add(cut);
    fixture.edit(|document, snapshot| after_combining(document, snapshot, "drilled").unwrap());
    assert_eq!(fixture.kinds(), ["aligned", "concentric", "against"]);

    fixture.set("block.size=60,40,15");
    assert_near(
        fixture.snapshot.part("drilled").unwrap().solid.volume,
        60.0 * 40.0 * 15.0 - PI * 9.0 * 6.0,
    );
    fixture.check_at("pin", v(9.0, 9.0, 9.0));
}
