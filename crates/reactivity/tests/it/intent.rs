//! Large drags keep the relations that the geometry shows.

use crate::support::*;
use tugcad_reactivity::Snapping;

/// The slab, less an extrusion `tool` of a profile `t` on a plane.
fn cut(profile: Value, length: f64) -> Document {
    document(json!([
        slab(),
        profile,
        {"id": "tool", "type": "extrude", "profile": "t", "length": length},
        {"id": "part", "type": "cut", "a": "block", "b": "tool"},
    ]))
}

#[test]
fn a_pocket_that_went_through_does_not_go_blind() {
    let model = cut(disc("t", "xy", [10.0, 8.0], 3.0), 11.0);
    let area = 800.0 - 9.0 * PI;
    check_drag(
        Hand::on(&model, Follow, "FT(block)"),
        [0.0, 0.0, 0.5],
        "block.length=10.5",
        area * 10.5,
    );
    let dragged = check_drag(
        Hand::on(&model, Follow, "FT(block)"),
        [0.0, 0.0, 5.0],
        "block.length=15 tool.length=16",
        area * 15.0,
    );
    assert!(dragged.explanation[0].verdict.contains("passed over"), "{:?}", dragged.explanation);
}

#[test]
fn the_picture_takes_the_reading_that_the_release_will() {
    let mut hand = Hand::on(&cut(disc("t", "xy", [10.0, 8.0], 3.0), 11.0), Follow, "FT(block)");
    assert_eq!(hand.visit([0.0, 0.0, 4.0]), Picture::Exact);
    assert_eq!(hand.drag.snapshot().parts[0].solid.faces.len(), 7);
    assert_eq!(
        hand.drag.frame(&mut hand.worker, Motion::by([0.0, 0.0, 5.0].into())),
        Picture::Previewed
    );
}

#[test]
fn a_reading_that_is_chosen_is_kept_whatever_it_does() {
    let mut hand = Hand::on(&cut(disc("t", "xy", [10.0, 8.0], 3.0), 11.0), Follow, "FT(block)");
    hand.drag.choose(0);
    check_drag(hand, [0.0, 0.0, 5.0], "block.length=15", 12000.0 - 99.0 * PI);
}

#[test]
fn a_nudge_does_not_tear_a_flush_notch() {
    let model = cut(rectangle("t", "xy", [35.0, 5.0], [5.0, 4.0]), 10.0);
    let dragged = Hand::on(&model, Follow, "FX(r.l1,block)@40,15,5").by([0.05, 0.0, 0.0]);
    assert_eq!(dragged.snapshot.parts[0].solid.faces.len(), 10);
    assert_close(dragged.snapshot.volume(), 10.0 * (40.05 * 20.0 - 5.05 * 4.0));
}

#[test]
fn a_frame_keeps_its_walls_and_a_centred_hole_its_place() {
    let frame = cut(rectangle("t", "xy", [3.0, 3.0], [34.0, 14.0]), 10.0);
    let changes = "r.p1.at=50,0 r.p2.at=50,20 t.p1.at=47,3 t.p2.at=47,17";
    check_drag(
        Hand::on(&frame, Follow, "FX(r.l1,block)"),
        [10.0, 0.0, 0.0],
        changes,
        10.0 * (1000.0 - 44.0 * 14.0),
    );
    let plate = cut(disc("t", "xy", [20.0, 8.0], 3.0), 10.0);
    let changes = "r.p1.at=50,0 r.p2.at=50,20 t.center.at=25,8";
    check_drag(
        Hand::on(&plate, Follow, "FX(r.l1,block)"),
        [10.0, 0.0, 0.0],
        changes,
        10.0 * (1000.0 - 9.0 * PI),
    );
}

#[test]
fn a_wall_that_is_pushed_in_takes_the_hole_beside_it_along() {
    let model = cut(disc("t", "xy", [35.0, 8.0], 2.0), 10.0);
    let changes = "r.p1.at=36,0 r.p2.at=36,20 t.center.at=31,8";
    check_drag(
        Hand::on(&model, Follow, "FX(r.l1,block)"),
        [-4.0, 0.0, 0.0],
        changes,
        10.0 * (720.0 - 4.0 * PI),
    );
}

#[test]
fn the_outside_of_a_shell_leaves_its_thickness_alone() {
    let shell = json!({"id": "s", "type": "shell", "solid": "block", "faces": ["FT(block)"], "thickness": 1, "outward": true});
    let hand = Hand::on(&document(json!([slab(), shell])), Follow, "FO(FX(r.l1,block),s)");
    check_drag(hand, [5.0, 0.0, 0.0], "r.p1.at=45,0 r.p2.at=45,20", 47.0 * 22.0 * 11.0 - 9000.0);
}

#[test]
fn the_left_wall_of_the_bracket_moves_and_the_right_one_stays() {
    let model = Document::from_json(include_str!("../../../../examples/bracket.tug.json")).unwrap();
    let hand = Hand::on(&model, Follow, "FX(left,base)");
    let before = hand.start.parts[0].clone();
    let dragged = hand.by([-20.0, 0.0, 0.0]);
    let after = &dragged.snapshot.parts[0];
    assert_eq!((&dragged.stop, after.solid.faces.len()), (&None, before.solid.faces.len()));
    assert_close(after.bounds.min.x, -20.0);
    assert_close(after.bounds.max.x, 80.0);
}

#[test]
fn a_sketch_that_rides_on_an_edge_keeps_up_in_the_picture() {
    let model = document(json!([
        slab(),
        plane_on("top", "block", "FT(block)"),
        disc("d", "top", [30.0, 8.0], 3.0),
        {"id": "corner", "type": "point", "plane": "top", "at": [40, 0]},
        {"id": "rides", "type": "external", "of": "corner", "from": "block", "name": "VT(r.p1,block)"},
        {"id": "gap", "type": "constraint", "kind": "horizontal_distance", "of": ["d.center", "corner"], "value": 10},
        {"id": "boss", "type": "extrude", "profile": "d", "length": 5},
        {"id": "bossed", "type": "fuse", "a": "block", "b": "boss"},
    ]));
    crate::preview::check(Hand::on(&model, Follow, "FX(r.l1,block)"), [6.0, 0.0, 0.0]);
}

#[test]
fn rounding_rounds_every_number_and_leaves_what_the_hand_only_brushed() {
    let rounded = |grab: &str, by: [f64; 3]| {
        let mut hand = Hand::on(&document(drilled()), Follow, grab);
        hand.drag.set_snapping(Snapping { round: Some(0.01), ..Snapping::default() });
        hand.by(by)
    };
    let rim = "EI(FT(block),FX(side,drill),drilled)";
    check_changes(
        &rounded(rim, [4.0312, 2.9597, 0.0]),
        "drill.location.translation=14.03,12.96,-10",
    );
    check_changes(&rounded(rim, [4.0312, -0.0597, 0.0]), "drill.location.translation=14.03,10,-10");
    check_changes(&rounded("ET(r.l1,block)", [0.0541, 0.0, 5.004]), "block.length=15");
}

#[test]
fn a_face_of_a_long_dimensioned_sketch_changes_one_dimension() {
    const STEPS: usize = 60;
    let corner = |at: usize| [2.0 * at.div_ceil(2) as f64, 2.0 * (at / 2) as f64];
    let mut corners: Vec<_> = (0..=2 * STEPS).map(corner).collect();
    corners.push([0.0, 2.0 * STEPS as f64]);
    let constraints = (0..corners.len()).map(|at| {
        let (line, kind) = (format!("s.l{at}"), ["horizontal", "vertical"][at % 2]);
        let mut all = vec![json!({"id": format!("c{at}"), "type": "constraint", "kind": kind, "of": [line]})];
        all.extend((at < 2 * STEPS).then(|| json!({"id": format!("d{at}"), "type": "constraint", "kind": "distance", "of": [line], "value": 2})));
        Value::from(all)
    });
    let model = document(json!([
        polygon("s", "xy", &corners),
        constraints.collect::<Value>(),
        {"id": "anchor", "type": "constraint", "kind": "fixed", "of": ["s.p0"]},
        {"id": "stair", "type": "extrude", "profile": "s", "length": 1},
    ]));
    let dragged = Hand::on(&model, Follow, "FX(s.l119,stair)").by([1.0, 0.0, 0.0]);
    assert_eq!(
        (dragged.changes[0].target.to_string(), &dragged.changes[0].to[..]),
        ("d118.value".into(), &[3.0][..])
    );
    assert_close(dragged.snapshot.volume(), 4.0 * 60.0 * 61.0 / 2.0 + 2.0);
}

#[test]
fn a_side_that_is_tied_to_the_origin_does_not_slide_its_plane() {
    let sides = (0..4).map(|at| {
        let kind = ["horizontal", "vertical"][at % 2];
        json!({"id": format!("c{at}"), "type": "constraint", "kind": kind, "of": [format!("r.l{at}")]})
    });
    let model = document(json!([
        {"id": "ground", "type": "plane"},
        rectangle("r", "ground", [0.0, 0.0], [40.0, 20.0]),
        sides.collect::<Value>(),
        {"id": "anchor", "type": "constraint", "kind": "coincident", "of": ["r.p0", "ground"]},
        {"id": "width", "type": "constraint", "kind": "distance", "of": ["r.l0"], "value": 40},
        {"id": "block", "type": "extrude", "profile": "r", "length": 10},
    ]));
    let changes = "width.value=50 r.p1.at=50,0 r.p2.at=50,20 block.location.translation=-10,0,0";
    check_drag(Hand::on(&model, Follow, "FX(r.l3,block)"), [-10.0, 0.0, 0.0], changes, 10000.0);
}

#[test]
fn a_shell_of_a_half_and_its_mirror_image_grows_with_the_half() {
    let model = document(json!([
        slab(),
        {"id": "image", "type": "mirror", "solid": "block", "copies_only": true, "plane": "xz"},
        {"id": "whole", "type": "fuse", "a": "block", "b": "image"},
        {"id": "s", "type": "shell", "solid": "whole", "faces": ["FT(block)"], "thickness": 1},
    ]));
    crate::preview::check(Hand::on(&model, Follow, "FX(r.l2,block)"), [0.0, 5.0, 0.0]);
}

#[test]
fn a_flat_that_is_pulled_out_of_a_round_part_takes_that_along() {
    let section = [[0.0, 0.0], [10.0, 0.0], [10.0, 5.0], [7.0, 8.0], [0.0, 8.0]];
    let model = document(json!([
        polygon("r", "xz", &section),
        {"id": "blank", "type": "revolve", "profile": "r", "axis": "z", "angle": 360},
        rectangle("t", "xy", [8.0, -20.0], [12.0, 40.0]),
        {"id": "tool", "type": "extrude", "profile": "t", "length": 8},
        {"id": "part", "type": "cut", "a": "blank", "b": "tool"},
        rectangle("u", "xy", [-20.0, -20.0], [12.0, 40.0]),
        {"id": "other", "type": "extrude", "profile": "u", "length": 8},
        {"id": "nut", "type": "cut", "a": "part", "b": "other"},
    ]));
    let hand = Hand::on(&model, Follow, "FX(t.l3,tool)");
    let before = hand.start.parts[0].solid.clone();
    let after = hand.by([4.0, 0.0, 0.0]).snapshot.parts[0].solid.clone();
    assert_eq!(after.faces.len(), before.faces.len());
    assert_close(after.volume, 1.5 * 1.5 * before.volume);
}

#[test]
fn a_size_that_is_given_counts_against_the_face_opposite() {
    let model = document_with(
        json!({"width": 40}),
        json!([{"id": "b", "type": "box", "size": ["width", 20, 10], "location": {"translation": ["-width/2", 0, 0]}}]),
    );
    let mut hand = Hand::on(&model, Follow, "FX(right,b)");
    hand.drag.measure_from(Some([-20.0, 0.0, 0.0].into()));
    check_drag(hand, [10.0, 0.0, 0.0], "width=50", 10000.0);
}
