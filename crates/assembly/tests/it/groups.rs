//! One part used many times, and sub-assemblies.

use serde_json::{Value, json};
use tugcad_assembly::recognize;

use crate::support::*;

/// A table, and on it two uses of a plinth with a statue on top.
fn plinths(constraints: Vec<Value>) -> Fixture {
    let nodes = vec![
        cuboid("table", [100.0, 50.0, 5.0], [0.0; 3]),
        cuboid("plinth", [10.0; 3], [0.0; 3]),
        cylinder("statue", 2.0, 8.0, [5.0, 5.0, 10.0]),
        json!({"id": "exhibit", "type": "group", "members": ["plinth", "statue"]}),
        json!({"id": "left", "type": "instance", "of": "exhibit", "location": {"translation": [10, 10, 5]}}),
        json!({"id": "right", "type": "instance", "of": "exhibit", "location": {"translation": [70, 10, 5], "degrees": 90}}),
    ];
    Fixture::new(nodes, &["table"], constraints)
}

fn standing() -> Vec<Value> {
    vec![
        mate("against", "plinth:FT(plinth)", "statue:FB(statue)"),
        mate("against", "table:FT(table)", "left/plinth:FB(plinth)"),
    ]
}

#[test]
fn a_sub_assembly_moves_as_one_on_the_mate_of_its_member() {
    let mut fixture = plinths(standing());
    assert_eq!(fixture.shift("left", v(5.0, 6.0, 7.0)), 3);
    fixture.check_at("left/statue", v(20.0, 21.0, 15.0));
    fixture.check("right/statue", v(65.0, 15.0, 15.0), v(0.0, 0.0, 90.0));
}

#[test]
fn a_member_moves_within_every_use_of_its_sub_assembly() {
    let mut fixture = plinths(standing());
    assert_eq!(fixture.shift("right/statue", v(0.0, 2.0, 9.0)), 3);
    fixture.check("right/statue", v(65.0, 17.0, 15.0), v(0.0, 0.0, 90.0));
    fixture.check_at("left/statue", v(17.0, 15.0, 15.0));
}

#[test]
fn what_is_true_is_recognised_once_and_then_holds_at_both_levels() {
    let mut fixture = plinths(Vec::new());
    let found = fixture.edit(|document, snapshot| recognize(document, snapshot).unwrap());
    let pairs: Vec<_> =
        found.iter().map(|mate| (mate.a.part.as_str(), mate.b.part.as_str())).collect();
    assert_eq!(pairs, [("table", "left/plinth"), ("table", "right/plinth"), ("plinth", "statue")]);
    assert_eq!(fixture.edit(|document, snapshot| recognize(document, snapshot).unwrap()), []);

    fixture.set("plinth.size=10,10,12");
    fixture.set("table.size=100,50,8");
    fixture.check("right/statue", v(65.0, 15.0, 20.0), v(0.0, 0.0, 90.0));
}

#[test]
fn a_thousand_parts_open_and_move() {
    let mut nodes = vec![cuboid("tile", [10.0, 10.0, 1.0], [0.0; 3])];
    nodes.extend((0..1000).map(|i| json!({"id": format!("t{i}"), "type": "instance", "of": "tile", "location": {"translation": [0, 0, i]}})));
    let stacked = (1..1000)
        .map(|i| mate("against", &format!("t{}:FT(tile)", i - 1), &format!("t{i}:FB(tile)")));
    let mut fixture = Fixture::new(nodes, &["t0"], stacked.collect());
    assert_eq!(fixture.shift("t500", v(3.0, 0.0, 0.0)), 3);
    fixture.check_at("t499", v(0.0, 0.0, 499.0));
    fixture.check_at("t999", v(3.0, 0.0, 999.0));
}

#[test]
fn a_slash_in_an_id_makes_no_sub_assembly() {
    let nodes = vec![cuboid("a/b", [10.0; 3], [0.0; 3]), cuboid("a/c", [4.0; 3], [2.0, 3.0, 10.0])];
    let mut fixture = Fixture::new(nodes, &["a/b"], Vec::new());
    fixture.edit(|document, snapshot| drop(recognize(document, snapshot).unwrap()));
    assert_eq!(fixture.shift("a/c", v(1.0, 0.0, 5.0)), 3);
    fixture.check_at("a/c", v(3.0, 3.0, 10.0));
}

#[test]
fn a_member_of_a_fixed_sub_assembly_cannot_be_freed_alone() {
    let mut fixture = plinths(Vec::new());
    fixture.edit(|document, _| document.fixed_mut().push("left".into()));
    let freeing =
        tugcad_assembly::set_fixed(&mut fixture.document, &fixture.snapshot, "left/statue", false);
    assert!(freeing.unwrap_err().to_string().contains("`left` is fixed"));
}
