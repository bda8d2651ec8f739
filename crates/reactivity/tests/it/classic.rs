//! The nine classic rules and their counterparts.

use crate::support::*;
use nalgebra::{UnitQuaternion, Vector3};

#[track_caller]
fn check(model: Value, grabs: &str, by: [f64; 3], changes: &str, volume: f64) -> Dragged {
    check_drag(Hand::on(&document(model), Classic, grabs), by, changes, volume)
}

const BY: [f64; 3] = [4.0, 0.0, 2.0];
const RAISED: &str = "block.length=8 block.location.translation=0,0,2";

#[test]
fn a_bottom_vertex_moves_its_point_and_the_bottom() {
    check(slab(), "VB(r.p1,block)", BY, &format!("r.p1.at=44,0 {RAISED}"), 840.0 * 8.0);
}

#[test]
fn a_top_vertex_moves_its_point_and_the_top() {
    check(slab(), "VT(r.p1,block)", BY, "r.p1.at=44,0 block.length=12", 840.0 * 12.0);
}

#[test]
fn a_bottom_edge_moves_its_curve_and_the_bottom() {
    check(
        slab(),
        "EB(r.l1,block)",
        BY,
        &format!("r.p1.at=44,0 r.p2.at=44,20 {RAISED}"),
        880.0 * 8.0,
    );
}

#[test]
fn a_top_edge_moves_its_curve_and_the_top() {
    check(slab(), "ET(r.l1,block)", BY, "r.p1.at=44,0 r.p2.at=44,20 block.length=12", 880.0 * 12.0);
}

#[test]
fn a_swept_edge_moves_its_point() {
    check(slab(), "EX(r.p1,block)", BY, "r.p1.at=44,0", 8400.0);
}

#[test]
fn a_swept_face_moves_its_curve() {
    check(slab(), "FX(r.l1,block)", [4.0, 3.0, 2.0], "r.p1.at=44,3 r.p2.at=44,23", 8800.0);
    check(bossed(), "FX(d.circle,boss)", [-3.0, 1.0, 2.0], "d.center.at=27,11", 8000.0 + 80.0 * PI);
}

#[test]
fn the_bottom_face_leaves_the_top_where_it_is() {
    let dragged = check(slab(), "FB(block)", BY, RAISED, 6400.0);
    assert_close(dragged.snapshot.bounds().unwrap().max.z, 10.0);
}

#[test]
fn the_top_face_changes_the_length_even_through_zero() {
    check(slab(), "FT(block)", BY, "block.length=12", 9600.0);
    check(slab(), "FT(block)", [0.0, 0.0, -13.0], "block.length=-3", 2400.0);
}

#[test]
fn what_a_boolean_made_moves_its_second_solid() {
    let rim = "EI(FT(block),FX(side,drill),drilled)";
    check(drilled(), rim, BY, "drill.location.translation=14,10,-8", 8000.0 - 90.0 * PI);
    let flush = json!([slab(), block("tab", [40.0, 5.0, 0.0], [10.0; 3]), {"id": "j", "type": "fuse", "a": "block", "b": "tab"}]);
    check(
        flush,
        "FM(FT(block),FT(tab),j)",
        [-4.0, 0.0, 0.0],
        "tab.location.translation=36,5,0",
        8600.0,
    );
}

#[test]
fn the_second_solid_turns_with_the_hand_about_the_spot() {
    let hand =
        Hand::on(&document(drilled()), Classic, "EI(FT(block),FX(side,drill),drilled)@10,13,10");
    let rotation = UnitQuaternion::from_scaled_axis(Vector3::y() * -20f64.to_radians());
    let dragged = hand.release(Motion { translation: Vector3::zeros(), rotation });
    assert_close(dragged.snapshot.volume(), 8000.0 - 90.0 * PI / 20f64.to_radians().cos());
    let rim = find(&dragged.snapshot, "EI(FT(block),FX(side,drill),drilled)")[0].center;
    assert!((rim - nalgebra::point![10.0, 10.0, 10.0]).norm() < 1e-4, "{rim}");
}

#[test]
fn the_hand_is_carried_through_nested_turned_locations() {
    let model = || {
        let mut inner = slab();
        inner[1]["location"] =
            json!({"axis": [1, 0, 0], "degrees": 90, "translation": [0, 0, 100]});
        let outer = json!({"axis": [0, 0, 1], "degrees": 90, "translation": [5, 5, 5]});
        json!([inner, block("far", [-50.0; 3], [1.0; 3]), {"id": "j", "type": "fuse", "a": "far", "b": "block", "location": outer}])
    };
    // The profile's x, y and normal have become the world's y, z and x.
    check(
        model(),
        "VT(r.p2,block)",
        [2.0, 4.0, 0.0],
        "r.p2.at=44,20 block.length=12",
        840.0 * 12.0 + 1.0,
    );
    check(
        model(),
        "FB(block)",
        [2.0, 9.0, 9.0],
        "block.length=8 block.location.translation=0,-2,100",
        6401.0,
    );
}

#[test]
fn a_revolution_moves_in_the_half_plane_through_the_spot() {
    check(
        ring(360.0),
        "FR(r.l1,ring)@0,20,2",
        [7.0, 2.0, 0.0],
        "r.p1.at=22,0 r.p2.at=22,5",
        384.0 * 5.0 * PI,
    );
    check(
        ring(90.0),
        "FT(ring)@0,15,2",
        [-15.0, 0.0, 0.0],
        "ring.angle=135",
        1500.0 * PI * 3.0 / 8.0,
    );
    let changes = "ring.angle=45 ring.location.degrees=45";
    check(ring(90.0), "FB(ring)@15,0,2", [0.0, 15.0, 0.0], changes, 1500.0 * PI / 8.0);
}

#[test]
fn primitives_and_blends_have_their_counterparts() {
    check(
        drilled(),
        "FX(side,drill)",
        BY,
        "drill.location.translation=14,10,-10",
        8000.0 - 90.0 * PI,
    );
    check(block("b", [0.0; 3], [4.0; 3]), "FX(right,b)", BY, "b.size=8,4,4", 128.0);
    let bevel = json!({"id": "c", "type": "chamfer", "solid": "block", "edges": ["ET(r.l1,block)"], "distance": 2});
    check(
        json!([slab(), bevel]),
        "FC(ET(r.l1,block),c)",
        [-1.0, 0.0, -1.0],
        "c.distance=4",
        8000.0 - 160.0,
    );
}

#[test]
fn an_expression_is_never_overwritten() {
    let model = with(&document_with(json!({"wall": 5}), slab()), &["block.length=2*wall"]);
    check_drag(Hand::on(&model, Classic, "FT(block)"), BY, "wall=6", 9600.0);
    let constant = with(&model, &["block.length=2*5"]);
    let error = Hand::try_on(&constant, Classic, "FT(block)").err().unwrap().to_string();
    assert!(error.contains("`block.length` is `2*5`, with no parameter"), "{error}");
}

#[test]
fn two_edges_reach_a_corner_that_was_cut_away() {
    let bevel = json!({"id": "c", "type": "chamfer", "solid": "block", "edges": ["EX(r.p1,block)"], "distance": 2});
    let edges = "ET(r.l0,block) ET(r.l1,block)";
    let dragged = Hand::on(&document(json!([slab(), bevel])), Classic, edges).by([4.0, 0.0, 0.0]);
    check_changes(&dragged, "r.p1.at=44,0");
}

#[test]
fn both_ends_together_keep_the_length() {
    check(slab(), "FT(block) FB(block)", BY, "block.location.translation=0,0,2", 8000.0);
}
