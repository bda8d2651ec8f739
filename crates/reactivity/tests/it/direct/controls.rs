//! What a drag of a history has, a direct edit has too.

use super::*;
use tugcad_model::Limit;
use tugcad_reactivity::{Direct, RuleSet, Snapping};

const TOP: [f64; 3] = [30.0, 10.0, 10.0];
const BORE: [f64; 3] = [13.0, 10.0, 5.0];

#[test]
fn every_face_lists_a_target_that_can_be_set() {
    let part = imported(soap());
    let snapshot = evaluate(&part);
    let faces: Vec<_> = (0..26).map(Entity::face).collect();
    for targets in Follow.targets(&snapshot, &snapshot.parts[0], &faces) {
        let target = &targets.unwrap()[0];
        let set =
            evaluate(&with(&part, &[&format!("{target}={}", snapshot.values(target)[0] + 0.5)]));
        assert!(
            set.problems.is_empty() && (set.volume() - snapshot.volume()).abs() > 1.0,
            "{target}"
        );
    }
}

#[test]
fn further_drags_change_the_one_step() {
    let part = imported(drilled());
    let first = hold(&part, TOP).by([0.0, 0.0, 2.0]).document;
    let second = hold(&first, BORE).by([1.0, 0.0, 0.0]).document;
    let third =
        check_edit(hold(&second, [30.0, 10.0, 12.0]), [0.0, 0.0, 3.0], 15.0 * (800.0 - PI * 16.0));
    check_changes(&third, &format!("{}=5", target_at(&part, TOP, "offset")));
    assert_eq!(
        (third.document.nodes().len(), third.document.direct_edits(&"p".into()).len()),
        (2, 2)
    );
    assert_eq!(Document::from_json(&third.document.to_json()).unwrap(), third.document);
    assert_eq!(hold(&part, TOP).by([0.0; 3]).document, part);
}

#[test]
fn values_are_typed_rounded_limited_and_locked() {
    let part = imported(drilled());
    let (target, volume) = (target_at(&part, BORE, "diameter"), |d: f64| 8000.0 - 2.5 * PI * d * d);
    let mut hand = hold(&part, BORE);
    hand.drag.set_value(Some(5.2));
    let mut typed =
        check_drag(hand, [0.3, 0.0, 0.0], &format!("{target}=5.2"), volume(5.2)).document;

    let mut hand = hold(&part, BORE);
    hand.drag.set_snapping(Snapping { round: Some(0.5), ..Snapping::default() });
    check_drag(hand, [0.71, 0.0, 0.0], &format!("{target}=7.5"), volume(7.5));

    let target = typed.target(&target).unwrap();
    typed.set_limit(&target, Limit::between(None, Some(7.0)));
    let dragged = hold(&typed, [12.6, 10.0, 5.0]).by([3.0, 0.0, 0.0]);
    assert!(dragged.stop.unwrap().contains("limit"));
    assert_close(dragged.snapshot.volume(), volume(7.0));
    typed.set_limit(&target, Limit::LOCKED);
    let refusal = Hand::try_on(&typed, Follow, &grab_at(&typed, [12.6, 10.0, 5.0])).err().unwrap();
    assert!(refusal.to_string().contains("is locked"));
}

#[test]
fn a_drag_changes_the_parameter_behind_an_expression() {
    let mut part = imported(drilled());
    part.set_parameter("screw", 3.0);
    let part = with(&part, &[&format!("{}=2*screw", target_at(&part, BORE, "diameter"))]);
    check_drag(hold(&part, BORE), [1.0, 0.0, 0.0], "screw=4", 8000.0 - 160.0 * PI);
}

#[test]
fn what_cannot_be_built_stops_and_says_why() {
    let dragged = hold(&imported(drilled()), TOP).by([0.0, 0.0, -15.0]);
    assert!(dragged.stop.unwrap().contains("would vanish"));
    assert!((-10.0..-9.9).contains(&dragged.changes[0].to[0]));

    // No edge vanishes as a floor goes through the bottom, and each face alone stays valid.
    let dragged = hold(&imported(tray()), [20.0, 10.0, 2.0]).by([0.0, 0.0, -5.0]);
    assert!(dragged.stop.unwrap().contains("would run into"));
    assert!((dragged.changes[0].to[0] + 2.0).abs() < 0.02);

    let part = imported(drilled());
    check_problem(
        &with(&part, &[&format!("{}=2", target_at(&part, TOP, "radius"))]),
        "p_direct",
        "has no radius",
    );
    check_problem(&with(&part, &["p_direct.face99.offset=2"]), "p_direct", "has no face FN(99,p)");
}

#[test]
fn a_pinned_face_stays() {
    // A low step is pushed along by the face above it, unless it is pinned.
    let part = imported(json!([
        block("b", [0.0; 3], [40.0, 20.0, 10.0]),
        block("step", [20.0, -1.0, 9.5], [21.0, 22.0, 2.0]),
        {"id": "stepped", "type": "cut", "a": "b", "b": "step"},
    ]));
    let (upper, lower) = (grab_at(&part, [10.0, 10.0, 10.0]), grab_at(&part, [30.0, 10.0, 9.5]));
    check_edit(Hand::on(&part, Follow, &upper), [0.0, 0.0, -3.0], 400.0 * (7.0 + 6.5));
    let dragged = Hand::on(&part, Follow, &format!("{upper} !{lower}")).by([0.0, 0.0, -3.0]);
    assert!(dragged.stop.is_some() && (dragged.snapshot.volume() - 7600.0).abs() < 5.0);
}

#[test]
fn a_frame_shows_the_face_at_the_hand_before_the_exact_result() {
    let part = imported(soap());
    let mut hand = hold(&part, [20.0, 10.0, 10.0]);
    assert_eq!(
        hand.drag.frame(&mut hand.worker, Motion::by([0.0, 0.0, 4.0].into())),
        Picture::Previewed
    );
    let shown = &hand.drag.parts()[0];
    let points = (0..26).flat_map(|face| &shown.face(face).1.positions);
    // Every point is on the taller rounded box: 2 from its core.
    for point in points {
        let core = point.sup(&Point3::new(2.0, 2.0, 2.0)).inf(&Point3::new(38.0, 18.0, 12.0));
        assert!(((point - core).norm() - 2.0).abs() < 1e-3, "{point}");
    }
}

#[test]
fn later_steps_instances_and_mates_ride_along() {
    let (node, plain) = (exported(&document(drilled())), imported(drilled()));
    let top = face_at(&plain, TOP);
    let built_on = document(json!([
        node,
        plane_on("top", "p", &top),
        disc("d", "top", [30.0, 10.0], 4.0),
        {"id": "boss", "type": "extrude", "profile": "d", "length": 5},
        {"id": "bossed", "type": "fuse", "a": "p", "b": "boss"},
    ]));
    let dragged = check_edit(
        hold(&built_on, [20.0, 10.0, 10.0]),
        [0.0, 0.0, 7.0],
        17.0 * (800.0 - 9.0 * PI) + 80.0 * PI,
    );
    check_centers(&dragged.snapshot, &[("FT(boss)", [30.0, 10.0, 22.0])]);

    let turned = json!({"translation": [0, 50, 0], "axis": [1, 0, 0], "degrees": 90});
    let instances = document(
        json!([node, {"id": "a", "type": "instance", "of": "p"}, {"id": "b", "type": "instance", "of": "p", "location": turned}]),
    );
    check_edit(hold(&instances, [30.0, 40.0, 10.0]), [0.0, -2.0, 0.0], 24.0 * (800.0 - 9.0 * PI));

    let lid = json!([rectangle("o", "xy", [0.0, 0.0], [5.0, 5.0]), {"id": "lid", "type": "extrude", "profile": "o", "length": 1}]);
    let against = json!({"type": "against", "a": {"part": "p", "name": top}, "b": {"part": "lid", "name": "FB(lid)"}});
    let mated = json!({"tugcad": 1, "nodes": flatten(json!([node, lid])), "fixed": ["p"], "constraints": [against]});
    let dragged = hold(&Document::from_json(&mated.to_string()).unwrap(), TOP).by([0.0, 0.0, 3.0]);
    assert_close(dragged.snapshot.part("lid").unwrap().bounds.min.z, 13.0);
}

#[test]
fn a_face_of_a_history_is_edited_directly_only_by_choice() {
    let history = document(slab());
    assert_eq!(
        Hand::on(&history, Follow, "FT(block)").by([0.0, 0.0, 2.0]).document.nodes().len(),
        history.nodes().len()
    );
    let mut hand = Hand::on(&history, Follow, "FT(block)");
    let readings = hand.drag.readings();
    assert!(readings.last().unwrap().contains("by a direct edit"));
    hand.drag.choose(readings.len() - 1);
    let edited = check_edit(hand, [0.0, 0.0, 2.0], 9600.0).document;
    // The history stays live under it.
    check(&with(&edited, &["block.length=20"]), 17600.0);
    check_edit(Hand::on(&edited, Direct, "FT(block)"), [0.0, 0.0, 1.0], 10400.0);
}

#[test]
fn a_frozen_step_of_a_history_drags_and_the_steps_after_it_stay_live() {
    let mut node = exported(&document(drilled()));
    node["reason"] = json!("its sketch does not solve");
    let part = document(
        json!([node, block("notch", [38.0, -1.0, -1.0], [5.0, 3.0, 50.0]), {"id": "cut", "type": "cut", "a": "p", "b": "notch"}]),
    );
    let area = 800.0 - 9.0 * PI;
    let taller = check_edit(hold(&part, TOP), [0.0, 0.0, 5.0], 15.0 * (area - 4.0)).document;
    check(&with(&taller, &["notch.size=5,4,50"]), 15.0 * (area - 6.0));
}
