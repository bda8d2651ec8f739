//! Drags of parts that mates hold.

use crate::support::*;

/// A cube of 10 that stands on a fixed table 5 high.
fn cube_on_a_table() -> Document {
    let end = |part, name| json!({"part": part, "name": name});
    let nodes =
        [block("table", [0.0; 3], [40.0, 40.0, 5.0]), block("cube", [10.0, 10.0, 5.0], [10.0; 3])];
    let mate =
        json!({"type": "against", "a": end("table", "FT(table)"), "b": end("cube", "FB(cube)")});
    let text = json!({"tugcad": 1, "nodes": nodes, "fixed": ["table"], "constraints": [mate]});
    Document::from_json(&text.to_string()).unwrap()
}

#[track_caller]
fn check_heights(hand: Hand, [table, bottom, top]: [f64; 3]) {
    let dragged = hand.by([0.0, 0.0, -2.0]);
    let [found_table, cube] = ["table", "cube"].map(|id| dragged.snapshot.part(id).unwrap().bounds);
    assert_close(found_table.max.z, table);
    assert_close(cube.min.z, bottom);
    assert_close(cube.max.z, top);
}

#[test]
fn a_face_that_a_mate_holds_takes_the_other_face_along() {
    check_heights(Hand::on(&cube_on_a_table(), Follow, "FB(cube)"), [3.0, 3.0, 15.0]);
}

#[test]
fn its_second_reading_changes_only_its_own_part() {
    let mut hand = Hand::on(&cube_on_a_table(), Follow, "FB(cube)");
    hand.drag.choose(1);
    check_heights(hand, [5.0, 5.0, 17.0]);
}

#[test]
fn a_face_that_carries_a_part_moves_alone() {
    check_heights(Hand::on(&cube_on_a_table(), Follow, "FT(table)"), [3.0, 3.0, 13.0]);
}

#[test]
fn two_posts_that_carry_one_beam_grow_together() {
    let against = |a: &str, b: &str| {
        let end = |part, tag| json!({"part": part, "name": format!("{tag}({part})")});
        json!({"type": "against", "a": end(a, "FT"), "b": end(b, "FB")})
    };
    let nodes = [
        block("one", [0.0; 3], [4.0, 4.0, 10.0]),
        block("two", [20.0, 0.0, 0.0], [4.0, 4.0, 10.0]),
        block("beam", [0.0, 0.0, 10.0], [24.0, 4.0, 5.0]),
    ];
    let mates = [against("one", "beam"), against("two", "beam")];
    let text = json!({"tugcad": 1, "nodes": nodes, "fixed": ["one", "two"], "constraints": mates});
    let dragged = Hand::on(&Document::from_json(&text.to_string()).unwrap(), Follow, "FT(one)")
        .by([0.0, 0.0, 2.0]);
    assert_eq!(dragged.snapshot.problems, []);
    for post in ["one", "two"] {
        assert_close(dragged.snapshot.part(post).unwrap().bounds.max.z, 12.0);
    }
}
