//! The first reading of each sort of entity under the follow rules.

use crate::support::*;
use nalgebra::{UnitQuaternion, Vector3};
use tugcad_model::Entity;
use tugcad_reactivity::RuleSet;

#[track_caller]
pub fn check(model: Value, grabs: &str, by: [f64; 3], changes: &str, volume: f64) -> Dragged {
    check_drag(Hand::on(&document(model), Follow, grabs), by, changes, volume)
}

fn blended(how: &str, size: &str, edge: &str) -> Value {
    json!({"id": "b", "type": how, "solid": "block", "edges": [edge], size: 2})
}

#[test]
fn a_planar_face_moves_along_its_normal_only() {
    check(slab(), "FT(block)", [7.0, 7.0, 2.0], "block.length=12", 9600.0);
    check(slab(), "FX(r.l1,block)", [4.0, 3.0, 2.0], "r.p1.at=44,0 r.p2.at=44,20", 8800.0);
    check(
        slab(),
        "FB(block)",
        [0.0, 0.0, -2.0],
        "block.length=12 block.location.translation=0,0,-2",
        9600.0,
    );
    let cube = block("b", [0.0; 3], [4.0; 3]);
    check(cube, "FX(left,b)", [-1.0, 0.0, 0.0], "b.size=5,4,4 b.location.translation=-1,0,0", 80.0);
}

#[test]
fn its_neighbours_keep_their_planes() {
    let outline = polygon("t", "xy", &[[0.0, 0.0], [40.0, 0.0], [0.0, 30.0]]);
    let wedge = json!([outline, {"id": "block", "type": "extrude", "profile": "t", "length": 10}]);
    check(wedge, "FX(t.l1,block)", [1.44, 1.92, 0.0], "t.p1.at=44,0 t.p2.at=0,33", 7260.0);
}

#[test]
fn a_corner_moves_its_three_faces() {
    let changes = "r.p1.at=44,0 r.p2.at=44,23 r.p3.at=0,23 block.length=12";
    check(slab(), "VT(r.p2,block)", [4.0, 3.0, 2.0], changes, 44.0 * 23.0 * 12.0);
}

#[test]
fn later_steps_ride_along() {
    let dragged =
        check(bossed(), "FT(block)", [0.0, 0.0, 3.0], "block.length=13", 10400.0 + 80.0 * PI);
    check_centers(&dragged.snapshot, &[("FT(boss)", [30.0, 10.0, 18.0])]);
}

#[test]
fn a_welded_face_moves_all_its_constituents() {
    let flush = json!([slab(), block("tab", [40.0, 5.0, 0.0], [10.0; 3]), {"id": "j", "type": "fuse", "a": "block", "b": "tab"}]);
    check(flush, "FT(block)", [0.0, 0.0, 2.0], "block.length=12 tab.size=10,10,12", 900.0 * 12.0);
}

#[test]
fn a_wall_changes_its_radius() {
    check(
        drilled(),
        "FX(side,drill)@13,10,5",
        [1.0, 0.0, 0.0],
        "drill.radius=4",
        8000.0 - 160.0 * PI,
    );
    check(
        bossed(),
        "FX(d.circle,boss)@30,14,12",
        [0.0, -1.0, 0.0],
        "d.circle.radius=3",
        8000.0 + 45.0 * PI,
    );
    check(
        ring(360.0),
        "FR(r.l1,ring)@0,20,2",
        [0.0, 2.0, 0.0],
        "r.p1.at=22,0 r.p2.at=22,5",
        1920.0 * PI,
    );
}

#[test]
fn a_rim_changes_its_position_and_turns_its_tool() {
    let (rim, volume) = ("EI(FT(block),FX(side,drill),drilled)", 8000.0 - 90.0 * PI);
    check(drilled(), rim, [15.0, -2.0, 1.0], "drill.location.translation=25,8,-10", volume);
    check(bossed(), "ET(d.circle,boss)", [-9.0, 2.0, 0.0], "d.center.at=21,12", 8000.0 + 80.0 * PI);
    // Its position cannot bring it upwards, so the next reading is used.
    check(bossed(), "ET(d.circle,boss)", [0.0, 0.0, 2.0], "boss.length=7", 8000.0 + 112.0 * PI);

    let rotation = UnitQuaternion::from_scaled_axis(Vector3::x() * 0.2);
    let turned = Hand::on(&document(drilled()), Follow, rim)
        .release(Motion { rotation, ..Motion::default() });
    assert_close(turned.snapshot.volume(), 8000.0 - 90.0 * PI / 0.2f64.cos());
}

#[test]
fn a_blind_hole_deepens_and_keeps_its_mouth() {
    let model =
        with(&document(drilled()), &["drill.location.translation=10,10,6", "drill.height=4"]);
    let changes = "drill.height=7 drill.location.translation=10,10,3";
    check_drag(
        Hand::on(&model, Follow, "FB(drill)"),
        [0.0, 0.0, -3.0],
        changes,
        8000.0 - 63.0 * PI,
    );
}

#[test]
fn a_blend_changes_its_size() {
    let fillet = || json!([slab(), blended("fillet", "radius", "ET(r.l1,block)")]);
    let (middle, inward) = (format!("{},10,{}", 38.0 + SQRT_2, 8.0 + SQRT_2), SQRT_2 - 2.0);
    let face = format!("FF(ET(r.l1,block),b)@{middle}");
    check(fillet(), &face, [inward, 0.0, inward], "b.radius=4", 8000.0 - 20.0 * sliver(4.0));
    let chamfer = json!([slab(), blended("chamfer", "distance", "ET(r.l1,block)")]);
    check(chamfer, "FC(ET(r.l1,block),b)", [-1.0, 0.0, 0.0], "b.distance=3", 7910.0);

    let solid = evaluate(&document(fillet())).parts[0].solid.clone();
    let is_boundary = |edge: &Entity| {
        (solid.measure(*edge).center - nalgebra::point![38.0, 10.0, 10.0]).norm() < 1e-6
    };
    let boundary = solid.name((0..solid.edges.len()).map(Entity::edge).find(is_boundary).unwrap());
    check(
        fillet(),
        &boundary.to_string(),
        [-1.0, 0.0, 0.0],
        "b.radius=3",
        8000.0 - 20.0 * sliver(3.0),
    );
}

#[test]
fn the_end_of_a_revolution_changes_its_angle() {
    check(
        ring(90.0),
        "FT(ring)@0,15,2",
        [-15.0, 0.0, 0.0],
        "ring.angle=135",
        1500.0 * PI * 3.0 / 8.0,
    );
    let (sine, cosine) = 210f64.to_radians().sin_cos();
    let round = [15.0 * cosine, 15.0 * sine - 15.0, 0.0];
    check(ring(90.0), "FT(ring)@0,15,2", round, "ring.angle=210", 1500.0 * PI * 210.0 / 360.0);
}

#[test]
fn an_expression_changes_its_parameter_and_all_that_reads_it() {
    let model = document_with(json!({"wall": 5, "tall": "2*wall"}), bossed());
    let model = with(&model, &["block.length=tall", "boss.length=wall"]);
    check_drag(
        Hand::on(&model, Follow, "FT(block)"),
        [0.0, 0.0, 2.0],
        "wall=6",
        9600.0 + 96.0 * PI,
    );
}

#[test]
fn two_edges_move_the_corner_that_was_cut_away() {
    let model = document(json!([slab(), blended("chamfer", "distance", "EX(r.p1,block)")]));
    let dragged = Hand::on(&model, Follow, "ET(r.l0,block) ET(r.l1,block)").by([4.0, -1.0, 0.0]);
    check_changes(&dragged, "r.p1.at=44,-1");
}

#[test]
fn several_faces_move_together() {
    let changes = "r.p1.at=44,0 r.p2.at=44,20 boss.length=7";
    check(bossed(), "FX(r.l1,block) FT(boss)", [4.0, 0.0, 2.0], changes, 8800.0 + 112.0 * PI);
    // The boss rides on the block, so it has no more to do.
    check(bossed(), "FT(block) FT(boss)", [0.0, 0.0, 2.0], "block.length=12", 9600.0 + 80.0 * PI);
}

#[test]
fn every_entity_lists_the_targets_of_its_first_reading() {
    let snapshot = evaluate(&document(bossed()));
    let (part, entities) = (&snapshot.parts[0], Vec::from_iter(snapshot.parts[0].solid.entities()));
    let all = Follow.targets(&snapshot, part, &entities);
    assert!(all.iter().all(|targets| targets.as_ref().is_ok_and(|targets| !targets.is_empty())));
    let of = |name: &str| {
        let entity = part.solid.resolve(&name.parse().unwrap())[0];
        let targets =
            all[entities.iter().position(|&other| other == entity).unwrap()].iter().flatten();
        targets.map(ToString::to_string).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(of("FT(block)"), "block.length");
    assert_eq!(of("FX(d.circle,boss)"), "d.circle.radius");
    assert_eq!(of("ET(d.circle,boss)"), "d.center.at");
    assert_eq!(of("FX(r.l1,block)"), "r.p1.at r.p2.at");
}

#[test]
fn a_weld_holds_when_one_constituent_turns_out_to_ride_on_the_other() {
    // Only an exact result tells where a vertex has gone, and so where this tab's sketch has.
    let model = document(json!([
        slab(),
        {"id": "corner", "type": "frame", "origin": [{"of": "block", "name": "VT(r.p1,block)"}]},
        rectangle("t", "corner", [0.0, 5.0], [10.0, 10.0]),
        {"id": "tab", "type": "extrude", "profile": "t", "length": 4, "reverse": true},
        {"id": "j", "type": "fuse", "a": "block", "b": "tab"},
    ]));
    let dragged = Hand::on(&model, Follow, "FT(block)").by([0.0, 0.0, 2.0]);
    assert_close(number(&dragged, "block.length"), 12.0);
    assert_close(dragged.snapshot.bounds().unwrap().max.z, 12.0);
    assert_close(find(&dragged.snapshot, "FB(tab)")[0].size, 900.0);
}

#[test]
fn copies_of_blends_on_blends_have_targets() {
    let model = document(json!([
        block("b", [3.0, 0.0, 0.0], [20.0, 10.0, 8.0]),
        {"id": "c", "type": "chamfer", "solid": "b", "edges": ["FT(b)", "FX(left,b)"], "distance": 1},
        {"id": "f", "type": "fillet", "solid": "c", "edges": ["FT(b)"], "radius": 0.5},
        {"id": "m", "type": "mirror", "solid": "f", "plane": "yz"},
    ]));
    let query = tugcad_model::Query::measured();
    let snapshot = tugcad_kernel::Worker::thread().evaluate(&model, query).unwrap();
    let part = &snapshot.parts[0];
    let faces: Vec<_> = (0..part.solid.faces.len()).map(Entity::face).collect();
    assert!(Follow.targets(&snapshot, part, &faces).iter().all(Result::is_ok));
}

#[test]
fn a_count_is_never_dragged_even_through_another_parameter() {
    let row = json!([
        {"id": "b", "type": "box", "size": [4, 4, "2*k"]},
        {"id": "row", "type": "linear_pattern", "solid": "b", "axis": "x", "count": "n", "spacing": 10},
    ]);
    let error = Hand::try_on(&document_with(json!({"k": 3, "n": "k"}), row), Follow, "FT(b)").err();
    assert!(error.unwrap().to_string().contains("`k` is a count"));
}

#[test]
fn a_tool_turns_on_past_half_a_turn() {
    let location = json!({"translation": [10, 10, 20], "axis": [1, 0, 0], "degrees": 181});
    let model = document(json!([
        slab(),
        {"id": "drill", "type": "cylinder", "radius": 3, "height": 30, "location": location},
        {"id": "drilled", "type": "cut", "a": "block", "b": "drill"},
    ]));
    let rotation = nalgebra::UnitQuaternion::new(nalgebra::Vector3::x() * 5f64.to_radians());
    let hand = Hand::on(&model, Follow, "EI(FT(block),FX(side,drill),drilled)");
    let dragged = hand.release(Motion { rotation, ..Motion::default() });
    assert_close(number(&dragged, "drill.location.degrees"), 186.0);
}
