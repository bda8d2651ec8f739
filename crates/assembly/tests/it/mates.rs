//! Mates in a document: following, failing, refusing and being removed.

use serde_json::{Value, json};
use tugcad_assembly::{End, Error, Mate, MateKind, constrain, detach, set_fixed, unconstrain};
use tugcad_model::mates::follow;

use crate::support::*;

fn stack(constraints: Vec<Value>) -> Fixture {
    let nodes = vec![
        cuboid("block", [40.0, 30.0, 10.0], [0.0; 3]),
        cuboid("cube", [5.0; 3], [7.0, 8.0, 10.0]),
        cylinder("post", 2.0, 9.0, [30.0, 9.0, 10.0]),
    ];
    Fixture::new(nodes, &["block"], constraints)
}

fn seated() -> Value {
    with(mate("against", "block:FT(block)", "cube:FB(cube)"), json!({"id": "seat"}))
}

#[test]
fn neighbours_follow_a_change_with_no_evaluation() {
    let mut fixture = stack(vec![
        mate("co_edge", "block:ET(right,block)", "cube:EB(right,cube)"),
        seated(),
        mate("against", "cube:FT(cube)", "post:FB(post)"),
        mate("coincident", "cube:VT(back-left,cube)", "post:EB(side,post)"),
    ]);
    fixture.document.assign("block.size=50,30,14").unwrap();
    let parts =
        follow(&fixture.snapshot, fixture.snapshot.resolved.with(&fixture.document)).parts();
    fixture.reopen();
    assert_pose(parts[1].placement, Pose::translation(45.0, 8.0, 14.0));
    assert_pose(parts[2].placement, Pose::translation(45.0, 13.0, 19.0));
    parts.iter().for_each(|part| assert_pose(part.placement, fixture.pose(&part.id)));
}

#[test]
fn a_mate_that_cannot_hold_is_reported_and_kept_and_comes_back() {
    let mut fixture = stack(vec![
        seated(),
        with(mate("distance", "block:FB(block)", "cube:FB(cube)"), json!({"value": 10})),
    ]);
    assert_eq!(fixture.snapshot.problems, []);
    fixture.document.assign("block.size=40,30,12").unwrap();
    fixture.reopen();
    let [problem] = &fixture.snapshot.problems[..] else {
        panic!("{:?}", fixture.snapshot.problems)
    };
    assert!(problem.message.contains("`seat`") && problem.message.contains("`#2`"), "{problem}");
    fixture.set("block.size=40,30,10");
    assert_eq!(fixture.kinds(), ["against", "distance"]);
}

#[test]
fn a_broken_mate_names_its_cause_and_moves_nothing() {
    let top = |kind| mate(kind, "block:FT(block)", "cube:FB(cube)");
    let cases = [
        (mate("against", "blok:FT(block)", "cube:FB(cube)"), "no part `blok`"),
        (mate("against", "block:FT(blok)", "cube:FB(cube)"), "has no face FT(blok)"),
        (mate("against", "cube:FT(cube)", "cube:FB(cube)"), "same solid"),
        (top("concentric"), "flat face has neither"),
        (top("distance"), "needs either a `value`"),
        (with(top("distance"), json!({"value": "gap"})), "`gap` cannot be evaluated"),
        (with(top("against"), json!({"value": 3})), "takes no `value`"),
        (with(top("angle"), json!({"min": 50, "max": 10})), "least value"),
    ];
    for (broken, cause) in cases {
        let fixture = stack(vec![broken]);
        assert!(
            fixture.snapshot.problems[0].message.contains(cause),
            "{}",
            fixture.snapshot.problems[0]
        );
        fixture.check_at("cube", v(7.0, 8.0, 10.0));
    }
}

#[test]
fn redundancy_is_accepted_and_conflict_refused_by_name() {
    let mut fixture = stack(vec![seated()]);
    let between = |kind| {
        Mate::new(kind, End::new("block", name("FB(block)")), End::new("cube", name("FT(cube)")))
    };
    let accepted = fixture.edit(|document, snapshot| {
        constrain(document, snapshot, &between(MateKind::Parallel)).unwrap()
    });
    assert_eq!((accepted.name, accepted.redundant_with), ("#2".into(), Some(vec!["seat".into()])));
    let refused = fixture.edit(|document, snapshot| {
        constrain(document, snapshot, &between(MateKind::Distance).of(40.0))
    });
    assert!(
        matches!(&refused, Err(Error::Conflict { with, .. }) if *with == ["seat"]),
        "{refused:?}"
    );
    assert_eq!(fixture.kinds(), ["against", "parallel"]);
}

#[test]
fn a_part_stays_where_its_mate_put_it_when_the_mate_goes() {
    let mut fixture = stack(vec![seated(), mate("against", "block:FT(block)", "post:FB(post)")]);
    fixture.set("block.size=40,30,12");
    fixture.edit(|document, snapshot| unconstrain(document, snapshot, "seat").unwrap());
    assert_eq!(fixture.edit(|document, snapshot| detach(document, snapshot, "post").unwrap()), 1);
    fixture.check_at("cube", v(7.0, 8.0, 12.0));
    fixture.check_at("post", v(30.0, 9.0, 12.0));

    let pick_up = |fixture: &Fixture| {
        tugcad_assembly::Move::begin(&fixture.snapshot, "block", Default::default()).map(drop)
    };
    assert!(matches!(pick_up(&fixture), Err(Error::Fixed(_))));
    fixture.edit(|document, snapshot| set_fixed(document, snapshot, "block", false).unwrap());
    assert!(pick_up(&fixture).is_ok());
}

#[test]
fn mates_outlive_renaming_and_go_with_their_parts() {
    let mut fixture = stack(vec![seated(), mate("against", "block:FT(block)", "post:FB(post)")]);
    fixture.edit(|document, _| document.rename("block", "base").unwrap());
    fixture.edit(|document, _| document.remove("post").unwrap());
    fixture.set("base.size=40,30,12");
    fixture.check_at("cube", v(7.0, 8.0, 12.0));
}

#[test]
fn a_move_adds_to_an_expression_and_never_overwrites_it() {
    let location = json!({"translation": ["2*gap", 0, "gap"], "degrees": "gap"});
    let nodes = json!([{"id": "cube", "type": "box", "size": [5, 5, 5], "location": location}]);
    let mut fixture =
        Fixture::read(&json!({"tugcad": 1, "parameters": {"gap": 4}, "nodes": nodes}).to_string());
    fixture.stroke("cube", v(3.0, 1.0, 0.0), v(0.0, 0.0, 20.0));
    fixture.shift("cube", v(-5.0, 0.0, 0.0));
    assert!(
        fixture.document.to_json().contains(r#"["(2*gap) - 2", 1, "gap"]"#),
        "{}",
        fixture.document.to_json()
    );
    fixture.set("gap=10");
    fixture.check("cube", v(18.0, 1.0, 10.0), v(0.0, 0.0, 30.0));

    let mut moving =
        tugcad_assembly::Move::begin(&fixture.snapshot, "cube", Default::default()).unwrap();
    moving.make(&tugcad_assembly::Stroke::new(v(0.0, 0.0, 0.0), v(1.0, 0.0, 0.0))).unwrap();
    assert!(matches!(moving.apply(&mut fixture.document), Err(Error::Expression(_))));
}
