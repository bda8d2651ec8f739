//! Each sort of direct edit, against a closed form.

use super::*;
use tugcad_reactivity::Direct;

#[track_caller]
fn check_center(dragged: &Dragged, face: &str, center: [f64; 3]) {
    check_centers(&dragged.snapshot, &[(face, center)]);
}

#[test]
fn a_wall_moves_with_its_fillets() {
    let part = imported(soap());
    let dragged = check_edit(
        hold(&part, [40.0, 10.0, 5.0]),
        [7.0, 1.0, 0.0],
        rounded_box([47.0, 20.0, 10.0], 2.0),
    );
    check_changes(&dragged, &format!("{}=7", target_at(&part, [40.0, 10.0, 5.0], "offset")));
    check_edit(
        hold(&part, [20.0, 10.0, 10.0]),
        [0.0, 0.0, -3.0],
        rounded_box([40.0, 20.0, 7.0], 2.0),
    );
}

#[test]
fn a_wall_keeps_its_chamfer() {
    let part = imported(blended("chamfer", json!(["ET(r.l0,block)"]), 2.0));
    check_edit(hold(&part, [20.0, 10.0, 10.0]), [0.0, 0.0, 4.0], 40.0 * (20.0 * 14.0 - 2.0));
}

#[test]
fn a_fillet_rolls_along_a_round_wall() {
    // A D of radius 10, cut 6 from its centre, whose two corners are rounded by 2.
    let area = |flat: f64| {
        let turn = ((flat - 2.0) / 8.0).acos();
        let across = 8.0 * turn.sin();
        100.0 * (PI - turn) + 4.0 * turn + across * (flat + 2.0)
    };
    let history = document(json!([
        {"id": "rod", "type": "cylinder", "radius": 10, "height": 5, "location": {"axis": [0, 0, 1], "degrees": 180}},
        block("off", [6.0, -20.0, -1.0], [10.0, 40.0, 7.0]),
        {"id": "d", "type": "cut", "a": "rod", "b": "off"},
    ]));
    let solid = evaluate(&history).parts[0].solid.clone();
    let upright = |edge: &Entity| {
        solid.geometry(*edge) == "line"
            && (solid.measure(*edge).center - Point3::new(6.0, 0.0, 2.5)).xz().norm() < 1e-6
    };
    let edges: Vec<_> = solid.entities().filter(upright).map(|edge| solid.name(edge)).collect();
    let mut nodes: Vec<_> = history.nodes().map(|node| json!(node)).collect();
    nodes.push(json!({"id": "f", "type": "fillet", "solid": "d", "edges": edges, "radius": 2}));
    let part = imported(json!(nodes));
    check(&part, 5.0 * area(6.0));
    check_edit(hold(&part, [6.0, 0.0, 2.5]), [-3.0, 0.0, 0.0], 5.0 * area(3.0));
}

#[test]
fn a_hole_takes_a_diameter_and_its_counterbore_stays() {
    let part = imported(counterbored(&[[10.0, 10.0]]));
    let volume = |radius: f64| 8000.0 - PI * (3.5 * 3.5 * 3.0 + radius * radius * 7.0);
    check_edit(hold(&part, [12.0, 10.0, 3.0]), [0.5, 0.0, 0.0], volume(2.5));
    let target = target_at(&part, [12.0, 10.0, 3.0], "diameter");
    let set = with(&part, &[&format!("{target}=5.2")]);
    check(&set, volume(2.6));
    assert_eq!(evaluate(&part).values(&set.target(&target).unwrap()), [4.0]);
}

#[test]
fn a_hole_that_breaks_through_a_wall_is_drilled() {
    let tool = json!({"id": "drill", "type": "cylinder", "radius": 3, "height": 30, "location": {"translation": [20, 4, -10]}});
    let part = imported(
        json!([slab(), tool, {"id": "drilled", "type": "cut", "a": "block", "b": "drill"}]),
    );
    let dragged = hold(&part, [20.0, 7.0, 5.0]).by([0.0, 2.0, 0.0]);
    // A circle of radius 5, less the segment beyond a chord that is 4 from its centre.
    let segment = 25.0 * 0.8f64.acos() - 4.0 * 3.0;
    assert_close(dragged.snapshot.volume(), 8000.0 - 10.0 * (25.0 * PI - segment));
    assert!(dragged.stop.is_none() && !dragged.grabbed[0].entities.is_empty());
}

#[test]
fn a_pocket_is_deleted_whole() {
    let part = imported(tray());
    let (snapshot, mut document) = (evaluate(&part), part.clone());
    let index = |at| snapshot.parts[0].solid.resolve(&face_at(&part, at).parse().unwrap())[0].index;
    let mut delete =
        |at| Direct::delete(&mut document, &snapshot.resolved, &snapshot.parts[0], index(at));
    assert_eq!([delete([40.0, 10.0, 5.0]), delete([20.0, 10.0, 2.0])], [None, Some("pocket")]);
    check(&document, 8000.0);
}

#[test]
fn a_hole_moves_with_its_counterbore() {
    let part = imported(counterbored(&[[10.0, 10.0]]));
    let (volume, seat) = (evaluate(&part).volume(), face_at(&part, [12.7, 10.0, 7.0]));
    let dragged =
        check_edit(hold_to(&part, [12.0, 10.0, 3.0], "move this hole"), [15.0, 2.0, 3.0], volume);
    check_center(&dragged, &seat, [25.0, 12.0, 7.0]);
}

#[test]
fn a_pattern_of_holes_is_resized_and_moved_as_one() {
    let part = imported(counterbored(&[[8.0, 10.0], [18.0, 10.0], [28.0, 10.0]]));
    let volume = |radius: f64| 8000.0 - 3.0 * PI * (3.5 * 3.5 * 3.0 + radius * radius * 7.0);
    check_edit(
        hold_to(&part, [10.0, 10.0, 3.0], "resize all 3 holes in this row"),
        [0.5, 0.0, 0.0],
        volume(2.5),
    );
    let last = face_at(&part, [30.7, 10.0, 7.0]);
    let dragged = check_edit(
        hold_to(&part, [10.0, 10.0, 3.0], "move all 3 holes"),
        [4.0, 1.0, 0.0],
        volume(2.0),
    );
    check_center(&dragged, &last, [32.0, 11.0, 7.0]);
}

#[test]
fn a_hole_through_a_round_wall_is_traced_again() {
    let rod = |radius: f64| {
        json!([
            {"id": "rod", "type": "cylinder", "radius": 10, "height": 30},
            {"id": "pin", "type": "cylinder", "radius": radius, "height": 40,
             "location": {"translation": [0, 20, 15], "axis": [1, 0, 0], "degrees": 90}},
            {"id": "drilled", "type": "cut", "a": "rod", "b": "pin"},
        ])
    };
    // The hole takes ∫ 4·√(r² - x²)·√(R² - x²) dx, with x = r·sin t.
    let taken = |r: f64| {
        let at = |step: i32| (f64::from(step) + 0.5) * PI / 200.0;
        (0..200)
            .map(|step| {
                4.0 * (r * at(step).cos()).powi(2)
                    * (100.0 - (r * at(step).sin()).powi(2)).sqrt()
                    * PI
                    / 200.0
            })
            .sum::<f64>()
    };
    let dragged = hold(&imported(rod(3.0)), [3.0, 0.0, 15.0]).by([2.0, 0.0, 0.0]);
    assert_eq!(dragged.stop, None);
    assert!((dragged.snapshot.volume() / (3000.0 * PI - taken(5.0)) - 1.0).abs() < 1e-4);
}

#[test]
fn a_boss_is_resized_and_moved() {
    let (part, top) = (imported(bossed()), [30.0, 10.0, 15.0]);
    check_edit(hold(&part, [34.0, 10.0, 12.0]), [1.0, 0.0, 0.0], 8000.0 + PI * 125.0);
    // A hand that goes across the boss's top takes the whole boss.
    let dragged = check_edit(hold(&part, top), [-12.0, 3.0, 0.0], 8000.0 + PI * 80.0);
    check_center(&dragged, &face_at(&part, top), [18.0, 13.0, 15.0]);
}

#[test]
fn a_pocket_and_a_rib_move_whole() {
    let cut = json!({"id": "cut", "type": "cut", "a": "block", "b": "pocket"});
    let part = imported(json!([slab(), block("pocket", [5.0, 5.0, 6.0], [10.0, 6.0, 5.0]), cut]));
    let dragged =
        check_edit(hold_to(&part, [5.0, 8.0, 8.0], "move this pocket"), [9.0, 2.0, 0.0], 7760.0);
    check_center(&dragged, &face_at(&part, [10.0, 8.0, 6.0]), [19.0, 10.0, 6.0]);

    let fuse = json!({"id": "ribbed", "type": "fuse", "a": "tray", "b": "rib"});
    let part = imported(json!([tray(), block("rib", [10.0, 2.0, 2.0], [2.0, 16.0, 5.0]), fuse]));
    let dragged = check_edit(
        hold_to(&part, [12.0, 10.0, 5.0], "move this rib"),
        [8.0, 0.0, 0.0],
        3392.0 + 160.0,
    );
    check_center(&dragged, &face_at(&part, [11.0, 10.0, 7.0]), [19.0, 10.0, 7.0]);
}

#[test]
fn a_chain_of_fillets_takes_a_radius() {
    let (part, at) = (imported(soap()), [20.0, 2.0 - SQRT_2, 8.0 + SQRT_2]);
    check(
        &with(&part, &[&format!("{}=3.5", target_at(&part, at, "radius"))]),
        rounded_box([40.0, 20.0, 10.0], 3.5),
    );
    let inward = 1.0 - 1.0 / SQRT_2;
    check_edit(hold(&part, at), [0.0, inward, -inward], rounded_box([40.0, 20.0, 10.0], 3.0));
}

#[test]
fn a_chamfer_takes_a_distance() {
    let (part, at) =
        (imported(blended("chamfer", json!(["ET(r.l0,block)"]), 2.0)), [20.0, 1.0, 9.0]);
    let dragged = check_edit(hold(&part, at), [0.0, 0.5, -0.5], 8000.0 - 40.0 * 4.5);
    check_changes(&dragged, &format!("{}=3", target_at(&part, at, "distance")));
}

#[test]
fn a_stretch_keeps_the_walls_and_a_short_pull_thickens_one() {
    let (part, end) = (imported(tray()), [40.0, 10.0, 5.0]);
    let volume = |length: f64| length * 200.0 - (length - 4.0) * 128.0;
    check_edit(hold_to(&part, end, "stretch"), [3.0, 0.0, 0.0], volume(43.0));
    check_edit(hold(&part, end), [10.0, 0.0, 0.0], volume(50.0));
    check_edit(hold(&part, end), [1.0, 0.0, 0.0], volume(40.0) + 200.0);
}

#[test]
fn a_stretch_is_cut_between_holes() {
    let part = imported(counterbored(&[[6.0, 10.0], [34.0, 10.0]]));
    let seats = [[8.7, 10.0, 7.0], [36.7, 10.0, 7.0]].map(|at| face_at(&part, at));
    let dragged = check_edit(
        hold_to(&part, [40.0, 10.0, 5.0], "stretch"),
        [10.0, 0.0, 0.0],
        evaluate(&part).volume() + 2000.0,
    );
    check_centers(
        &dragged.snapshot,
        &[(&seats[0], [6.0, 10.0, 7.0]), (&seats[1], [44.0, 10.0, 7.0])],
    );
}

#[test]
fn coplanar_and_mirrored_faces_move_together() {
    let cut = json!({"id": "cut", "type": "cut", "a": "block", "b": "groove"});
    let part =
        imported(json!([slab(), block("groove", [15.0, -1.0, 5.0], [10.0, 22.0, 6.0]), cut]));
    check_edit(hold(&part, [5.0, 10.0, 10.0]), [0.0, 0.0, 2.0], 7000.0 + 600.0);
    check_edit(
        hold_to(&part, [5.0, 10.0, 10.0], "move all 2 faces"),
        [0.0, 0.0, 2.0],
        7000.0 + 1200.0,
    );
    check_edit(
        hold_to(&part, [15.0, 10.0, 8.0], "move this face and its mirror"),
        [1.0, 0.0, 0.0],
        7000.0 + 200.0,
    );
}

#[test]
fn a_size_of_zero_deletes_a_hole_a_fillet_or_a_boss() {
    let cases = [
        (counterbored(&[[10.0, 10.0]]), [12.0, 10.0, 3.0], "diameter"),
        (blended("fillet", json!(["ET(r.l0,block)"]), 2.0), [20.0, 0.6, 9.4], "radius"),
        (blended("chamfer", json!(["ET(r.l0,block)"]), 2.0), [20.0, 1.0, 9.0], "distance"),
        (bossed(), [34.0, 10.0, 12.0], "diameter"),
    ];
    for (history, at, number) in cases {
        let part = imported(history);
        let deleted = with(&part, &[&format!("{}=0", target_at(&part, at, number))]);
        assert_eq!(check(&deleted, 8000.0).parts[0].solid.faces.len(), 6);
        // The faces that are left keep their names, and go on being edited.
        let top = [20.0, 15.0, 10.0];
        assert_eq!(face_at(&deleted, top), face_at(&part, top));
        check_edit(hold(&deleted, top), [0.0, 0.0, 1.0], 8800.0);
    }
}

#[test]
fn a_free_form_wall_is_extended() {
    let points = [[0.0, 0.0], [10.0, 4.0], [20.0, 3.0], [30.0, 0.0]].iter().enumerate();
    let points = points.map(
        |(at, place)| json!({"id": format!("q{at}"), "type": "point", "plane": "xy", "at": place}),
    );
    let part = imported(json!([
        points.collect::<Vec<_>>(),
        {"id": "s", "type": "spline", "through": ["q0", "q1", "q2", "q3"]},
        {"id": "l", "type": "line", "from": "q3", "to": "q0"},
        {"id": "outline", "type": "profile", "curves": ["s", "l"]},
        {"id": "wing", "type": "extrude", "profile": "outline", "length": 10},
    ]));
    let volume = evaluate(&part).volume();
    check_edit(hold(&part, [15.0, 1.5, 10.0]), [0.0, 0.0, 5.0], 1.5 * volume);
}

#[test]
fn a_plain_rod_takes_a_diameter() {
    let part = imported(json!([{"id": "rod", "type": "cylinder", "radius": 10, "height": 30}]));
    check_edit(hold(&part, [0.0, 10.0, 15.0]), [0.0, 2.0, 0.0], 30.0 * 144.0 * PI);
}
