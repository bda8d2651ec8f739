//! The basic operations: their volumes, and their labels as the reference spells them.

use crate::support::*;
use serde_json::json;
use std::f64::consts::PI;

#[test]
fn an_extrusion_is_labelled_by_its_points_and_curves() {
    for length in [5.0, -5.0] {
        let model = document(json!([
            rectangle("r", "xy", [0.0, 0.0], [4.0, 2.0]),
            {"id": "e", "type": "extrude", "profile": "r", "length": length},
        ]));
        check_centers(
            &check(&model, 40.0),
            &[
                ("VB(r.p1,e)", [4.0, 0.0, 0.0]),
                ("VT(r.p2,e)", [4.0, 2.0, length]),
                ("EB(r.l0,e)", [2.0, 0.0, 0.0]),
                ("ET(r.l1,e)", [4.0, 1.0, length]),
                ("EX(r.p3,e)", [0.0, 2.0, length / 2.0]),
                ("FX(r.l2,e)", [2.0, 2.0, length / 2.0]),
                ("FB(e)", [2.0, 1.0, 0.0]),
                ("FT(e)", [2.0, 1.0, length]),
            ],
        );
    }
}

#[test]
fn a_loop_inside_another_is_a_hole() {
    let model = document(json!([
        rectangle("r", "xy", [0.0, 0.0], [10.0, 10.0]),
        disc("d", "xy", [5.0, 5.0], 2.0),
        {"id": "both", "type": "profile", "curves": ["r.l2", "d.circle", "r.l0", "r.l3", "r.l1"]},
        {"id": "e", "type": "extrude", "profile": "both", "length": 3},
    ]));
    let snapshot = check(&model, 3.0 * (100.0 - 4.0 * PI));
    check_centers(
        &snapshot,
        &[("FX(d.circle,e)", [5.0, 5.0, 1.5]), ("EX(d.circle,e)", [7.0, 5.0, 1.5])],
    );
}

#[test]
fn revolutions_are_labelled_whole_and_in_part() {
    let model = document(json!([
        rectangle("r", "xy", [2.0, 0.0], [1.0, 4.0]),
        rectangle("guide", "xy", [0.0, 0.0], [1.0, 1.0]),
        {"id": "ring", "type": "revolve", "profile": "r", "axis": "guide.l3", "angle": 360},
    ]));
    check_centers(
        &check(&model, 20.0 * PI),
        &[
            ("FR(r.l0,ring)", [0.0, 0.0, 0.0]),
            ("FR(r.l1,ring)", [0.0, 2.0, 0.0]),
            ("ER(r.p2,ring)", [0.0, 4.0, 0.0]),
            ("EB(r.l1,ring)", [3.0, 2.0, 0.0]),
        ],
    );
    // The axis runs down y, so a quarter turn carries +x to +z.
    check_centers(
        &check(&with(&model, &["ring.angle=90"]), 5.0 * PI),
        &[
            ("FB(ring)", [2.5, 2.0, 0.0]),
            ("FT(ring)", [0.0, 2.0, 2.5]),
            ("VT(r.p1,ring)", [0.0, 0.0, 3.0]),
        ],
    );
    check(&with(&model, &["ring.angle=-90", "r.p0.at=0,0", "r.p3.at=0,4"]), 9.0 * PI);
}

#[test]
fn primitives_are_labelled_like_extrusions() {
    let one = |node| document(json!([node]));
    check_centers(
        &check(&one(json!({"id": "b", "type": "box", "size": [2, 4, 6]})), 48.0),
        &[
            ("FX(right,b)", [2.0, 2.0, 3.0]),
            ("ET(front,b)", [1.0, 0.0, 6.0]),
            ("VB(back-left,b)", [0.0, 4.0, 0.0]),
        ],
    );
    let cylinder =
        check(&one(json!({"id": "c", "type": "cylinder", "radius": 2, "height": 3})), 12.0 * PI);
    check_centers(
        &cylinder,
        &[("FT(c)", [0.0, 0.0, 3.0]), ("EB(side,c)", [0.0; 3]), ("FX(side,c)", [0.0, 0.0, 1.5])],
    );
    check(
        &one(json!({"id": "c", "type": "cone", "radius": 2, "top_radius": 0, "height": 3})),
        4.0 * PI,
    );
    check(
        &one(json!({"id": "c", "type": "cone", "radius": 2, "top_radius": 1, "height": 3})),
        7.0 * PI,
    );
    check(&one(json!({"id": "s", "type": "sphere", "radius": 3})), 36.0 * PI);
}

#[test]
fn a_boolean_labels_what_crosses_and_what_is_welded() {
    let pair = |how, at| {
        document(
            json!([block("a", [0.0; 3], [4.0; 3]), block("b", at, [4.0; 3]), {"id": "op", "type": how, "a": "a", "b": "b"}]),
        )
    };
    check_centers(
        &check(&pair("cut", [2.0; 3]), 56.0),
        &[
            ("EI(FT(a),FX(left,b),op)", [2.0, 3.0, 4.0]),
            ("VI(ET(right,a),FX(front,b),1,op)", [4.0, 2.0, 4.0]),
            ("VI(EX(front-left,b),FT(a),0,op)", [2.0, 2.0, 4.0]),
        ],
    );
    check(&pair("common", [2.0; 3]), 8.0);
    let flush = check(&pair("fuse", [4.0, 0.0, 0.0]), 128.0);
    assert!(labels(&flush).contains(&"FM(FT(a),FT(b),op)".to_owned()), "{:?}", labels(&flush));
    assert!(labels(&flush).contains(&"EM(ET(front,a),ET(front,b),op)".to_owned()));
    check_centers(&flush, &[("FT(a)", [4.0, 2.0, 4.0]), ("FT(b)", [4.0, 2.0, 4.0])]);
    let stepped = check(&with(&pair("fuse", [4.0, 0.0, 0.0]), &["b.size=4,2,2"]), 80.0);
    assert_eq!(find(&stepped, "FM(FB(a),FB(b),op)").len(), 1);
    let same = check(&pair("fuse", [0.0; 3]), 64.0);
    assert!(labels(&same).contains(&"VM(VT(back-left,a),VT(back-left,b),op)".to_owned()));
}

#[test]
fn blends_are_labelled_by_the_edges_that_they_replace() {
    let model = document(json!([
        block("b", [0.0; 3], [10.0; 3]),
        {"id": "f", "type": "fillet", "solid": "b", "edges": ["EX(front-left,b)"], "radius": 2},
        {"id": "c", "type": "chamfer", "solid": "f", "edges": ["EX(back-right,b)"], "distance": 1},
    ]));
    let snapshot = check(&model, 1000.0 - 40.0 * (1.0 - PI / 4.0) - 5.0);
    check_centers(
        &snapshot,
        &[
            ("FC(EX(back-right,b),c)", [9.5, 9.5, 5.0]),
            ("ET(front,b)", [6.0, 0.0, 10.0]),
            ("EF(FX(front,b),FF(EX(front-left,b),f),f)", [2.0, 0.0, 5.0]),
        ],
    );
    assert_close(find(&snapshot, "FF(EX(front-left,b),f)")[0].size, 10.0 * PI);
}

#[test]
fn a_sketch_rides_on_a_face_of_a_turned_solid() {
    let model = document(json!([
        {"id": "b", "type": "box", "size": [10, 20, 5], "location": {"translation": [100, 0, 0], "axis": [1, 0, 0], "degrees": 90}},
        {"id": "top", "type": "plane", "on": {"solid": "b", "face": "FT(b)"}, "x": [1, 0, 0]},
        disc("d", "top", [5.0, 8.0], 1.0),
        {"id": "boss", "type": "extrude", "profile": "d", "length": 2},
        {"id": "all", "type": "fuse", "a": "b", "b": "boss"},
    ]));
    check_centers(&check(&model, 1000.0 + 2.0 * PI), &[("FT(boss)", [105.0, -7.0, 8.0])]);
    check_centers(
        &check(&with(&model, &["b.size=10,20,9"]), 1800.0 + 2.0 * PI),
        &[("FT(boss)", [105.0, -11.0, 8.0])],
    );
}

#[test]
fn a_step_that_cannot_be_made_names_its_cause() {
    let extruded = |corners: &[[f64; 2]]| {
        document(
            json!([polygon("p", "xy", corners), {"id": "e", "type": "extrude", "profile": "p", "length": 1}]),
        )
    };
    let triangle = extruded(&[[0.0, 0.0], [2.0, 0.0], [0.0, 2.0]]);
    check_problem(
        &extruded(&[[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]]),
        "e",
        "self-crossing",
    );
    check_problem(&with(&triangle, &["e.length=0"]), "e", "zero");
    check_problem(&with(&triangle, &["e.length=1/0"]), "e", "finite");
    check_problem(&with(&triangle, &["e.length=wall"]), "e", "no parameter `wall`");
    check_problem(&with(&triangle, &["p.p1.at=0,0"]), "p.l0", "zero length");
    let mut open = triangle.clone();
    open.edit_node("p", |node| {
        if let tugcad_model::Op::Profile(profile) = &mut node.op {
            profile.curves.pop();
        }
    })
    .unwrap();
    check_problem(&open, "e", "not closed");
}
