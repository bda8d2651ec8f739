//! The preview, against the exact result for the same frame.

use crate::support::*;
use tugcad_model::FaceMesh;
use tugcad_reactivity::distance_to_face;

fn area(mesh: &FaceMesh) -> f64 {
    let areas = mesh.triangles.iter().map(|corners| {
        let [a, b, c] = corners.map(|at| mesh.positions[at as usize]);
        (b - a).cross(&(c - a)).norm() / 2.0
    });
    areas.sum()
}

/// The first frame of a drag is previewed. Each face then lies on the exact one's surface, has its
/// normals, and covers its area once.
#[track_caller]
pub fn check(mut hand: Hand, by: [f64; 3]) {
    assert_eq!(hand.drag.frame(&mut hand.worker, Motion::by(by.into())), Picture::Previewed);
    let shown = hand.drag.parts()[0].clone();
    assert_eq!(hand.drag.wait(&mut hand.worker), Picture::Exact);
    let exact = &hand.drag.snapshot().parts[0];
    assert_ne!(shown.id(), hand.start.parts[0].solid.id);
    assert!((shown.placement.to_matrix() - exact.placement.to_matrix()).amax() < 1e-9);
    for index in 0..shown.part.solid.faces.len() {
        let name = shown.part.solid.name(tugcad_model::Entity::face(index));
        let (face, mesh) =
            (&exact.solid.faces[exact.solid.resolve(&name)[0].index], shown.face(index).1);
        for (point, normal) in mesh.positions.iter().zip(&mesh.normals) {
            let (distance, outward) = distance_to_face(face, point).unwrap();
            assert!(distance.abs() < 3e-4 * exact.bounds.diagonal(), "{name} is {distance} off");
            assert!(outward.dot(normal) > 0.98, "{name} is shaded wrongly");
        }
        let share = area(mesh) / area(&face.mesh);
        assert!((share - 1.0).abs() < 0.02, "{name} has {share} of its area");
    }
}

#[track_caller]
fn follow(model: &Value, grab: &str, by: [f64; 3]) {
    check(Hand::on(&document(model.clone()), Follow, grab), by);
}

fn blend(how: &str, id: &str, solid: &str, edges: &[&str], size: f64) -> Value {
    let field = if how == "fillet" { "radius" } else { "distance" };
    json!({"id": id, "type": how, "solid": solid, "edges": edges, field: size})
}

#[test]
fn planes_and_cylinders_are_carried() {
    follow(&bossed(), "FT(block)", [0.0, 0.0, 7.0]);
    follow(&bossed(), "FB(block)", [0.0, 0.0, 3.0]);
    follow(&drilled(), "FX(side,drill)@13,10,5", [4.0, 0.0, 0.0]);
    check(Hand::on(&document(drilled()), Classic, "VT(r.p2,block)"), [-9.0, 6.0, 2.0]);
}

#[test]
fn a_hole_that_goes_far_has_its_faces_triangulated_again() {
    follow(&drilled(), "EI(FT(block),FX(side,drill),drilled)", [22.0, 5.0, 0.0]);
}

#[test]
fn cones_spheres_tori_and_revolutions_are_carried() {
    let cone = json!({"id": "c", "type": "cone", "radius": 8, "top_radius": 3, "height": 10});
    follow(&cone, "FT(c)", [0.0, 0.0, 4.0]);
    let ball = json!({"id": "s", "type": "sphere", "radius": 8, "location": {"translation": [20, 10, 14]}});
    follow(
        &json!([slab(), ball, {"id": "dent", "type": "cut", "a": "block", "b": "s"}]),
        "FT(block)",
        [0.0, 0.0, -1.0],
    );
    follow(
        &json!({"id": "t", "type": "torus", "radius": 10, "tube_radius": 2}),
        "FR(side,t)@0,10,2",
        [0.0, 0.0, 1.0],
    );
    follow(&ring(90.0), "FT(ring)@0,15,2", [-4.0, 0.0, 0.0]);
}

#[test]
fn extruded_and_revolved_splines_are_carried() {
    let point =
        |id: &str, at: [f64; 2]| json!({"id": id, "type": "point", "plane": "xz", "at": at});
    let outline = json!([
        point("a", [10.0, 0.0]), point("b", [16.0, 5.0]), point("c", [14.0, 12.0]), point("d", [10.0, 20.0]),
        {"id": "s", "type": "spline", "through": ["a", "b", "c", "d"]},
        {"id": "l", "type": "line", "from": "d", "to": "a"},
        {"id": "p", "type": "profile", "curves": ["s", "l"]},
    ]);
    let pad = json!([outline, {"id": "e", "type": "extrude", "profile": "p", "length": 5}]);
    follow(&pad, "FT(e)", [0.0, -3.0, 0.0]);
    follow(&pad, "FX(s,e)", [0.5, 0.0, 0.0]);
    let vase =
        json!([outline, {"id": "v", "type": "revolve", "profile": "p", "axis": "z", "angle": 360}]);
    follow(&vase, "FR(s,v)@0,16,5", [0.0, 0.5, 0.0]);
}

#[test]
fn fillets_and_chamfers_are_carried_with_their_sides() {
    let uprights = ["EX(r.p0,block)", "EX(r.p1,block)", "EX(r.p2,block)", "EX(r.p3,block)"];
    let model = json!([
        bossed(),
        blend("fillet", "corners", "bossed", &uprights, 4.0),
        blend("fillet", "rim", "corners", &["ET(r.l0,block)"], 1.0),
        blend("fillet", "root", "rim", &["EB(d.circle,boss)"], 1.0),
        blend("chamfer", "foot", "root", &["EB(r.l0,block)", "ET(d.circle,boss)"], 1.0),
    ]);
    follow(&model, "FT(block)", [0.0, 0.0, 6.0]);
    follow(&model, "FX(r.l3,block)", [5.0, 0.0, 0.0]);
    follow(&model, "FF(EX(r.p0,block),corners)", [0.5, 0.5, 0.0]);
    follow(&model, "FF(ET(r.l0,block),rim)", [0.0, 0.2, -0.2]);
    follow(&model, "FX(d.circle,boss)@34,10,12", [1.5, 0.0, 0.0]);
    follow(&model, "FC(EB(r.l0,block),foot)", [0.0, 0.3, 0.3]);
    let all = json!([
        slab(),
        blend("fillet", "all", "block", &["FT(block)", "FX(r.l0,block)", "FX(r.l2,block)"], 2.0)
    ]);
    follow(&all, "FF(ET(r.l0,block),all)", [0.0, 0.4, -0.4]);
}

#[test]
fn what_did_not_move_keeps_its_mesh() {
    let mut hand = Hand::on(&document(bossed()), Follow, "FT(boss)");
    hand.drag.frame(&mut hand.worker, Motion::by([0.0, 0.0, 1.0].into()));
    let (shown, faces) = (&hand.drag.parts()[0], &hand.start.parts[0].solid.faces);
    let moved = (0..faces.len()).filter(|&at| shown.face(at).0 != faces[at].id);
    let mut moved: Vec<_> = moved.map(|at| faces[at].label.to_string()).collect();
    moved.sort();
    assert_eq!(moved, ["FT(boss)", "FX(d.circle,boss)"]);
}

#[test]
fn the_picture_follows_the_hand_across_a_change_of_topology() {
    let rim = "EI(FT(block),FX(side,drill),drilled)";
    for (grab, by) in
        [(rim, [-9.0, 0.0, 0.0]), (rim, [-30.0, 0.0, 0.0]), ("FT(block)", [0.0, 0.0, -15.0])]
    {
        let mut hand = Hand::on(&document(drilled()), Follow, grab);
        let picture = hand.drag.frame(&mut hand.worker, Motion::by(by.into()));
        assert_eq!(
            (picture, hand.drag.is_held(picture, 0.0)),
            (Picture::Approximate, false),
            "{by:?}"
        );
        assert_eq!(hand.drag.wait(&mut hand.worker), Picture::Exact);
    }
}

#[test]
fn the_blends_of_a_shell_and_of_a_cutting_tool_are_carried() {
    let uprights = ["EX(r.p0,block)", "EX(r.p1,block)", "EX(r.p2,block)", "EX(r.p3,block)"];
    let rounded = json!([slab(), blend("fillet", "corners", "block", &uprights, 4.0)]);
    let shell = json!({"id": "s", "type": "shell", "solid": "corners", "faces": ["FT(block)"], "thickness": 1});
    follow(&json!([rounded, shell]), "FX(r.l3,block)", [5.0, 0.0, 0.0]);
    let cut = json!({"id": "c", "type": "cut", "a": "stock", "b": "corners"});
    follow(
        &json!([rounded, block("stock", [-10.0; 3], [70.0, 40.0, 15.0]), cut]),
        "FX(r.l3,block)",
        [5.0, 0.0, 0.0],
    );
}

#[test]
fn a_long_history_that_moves_as_one_glides_without_being_laid_out() {
    let mut nodes = vec![slab(), plane_on("top", "block", "FT(block)")];
    for at in 0..18 {
        let (id, from) =
            (format!("p{at}"), if at == 0 { "block".into() } else { format!("c{}", at - 1) });
        nodes.push(rectangle(
            &format!("o{at}"),
            "top",
            [1.0 + 2.1 * f64::from(at), 5.0],
            [1.5, 9.0],
        ));
        nodes.push(json!({"id": id, "type": "extrude", "profile": format!("o{at}"), "length": 3, "reverse": true}));
        nodes.push(json!({"id": format!("c{at}"), "type": "cut", "a": from, "b": id}));
    }
    let model = document(nodes.into());
    check(Hand::on(&model, Follow, "FT(block)"), [0.0, 0.0, 6.0]);

    let mut hand = Hand::on(&model, Follow, "FT(block)");
    hand.visit([0.0, 0.0, 1.0]);
    for height in [2.0, 3.0] {
        let picture = hand.drag.frame(&mut hand.worker, Motion::by([0.0, 0.0, height].into()));
        let shown = &hand.drag.parts()[0];
        assert_eq!(
            (picture, shown.part.solid.id),
            (Picture::Previewed, hand.start.parts[0].solid.id)
        );
        assert_close(
            shown.face(hand.drag.grabbed()[0].entities[0].index).1.positions[0].z,
            10.0 + height,
        );
        assert_close(hand.drag.values()[0].to, 10.0 + height);
    }
    check_drag(hand, [0.0, 0.0, 4.0], "block.length=14", 800.0 * 14.0 - 18.0 * 40.5);
}
