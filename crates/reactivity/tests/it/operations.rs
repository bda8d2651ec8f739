//! The follow rules reach the numbers of every operation.

use crate::follow::check;
use crate::support::*;

fn holed() -> Value {
    json!([
        slab(),
        plane_on("top", "block", "FT(block)"),
        {"id": "at", "type": "point", "plane": "top", "at": [10, 10]},
        {"id": "hole", "type": "hole", "centers": ["at"], "diameter": 6, "depth": 4},
        {"id": "holed", "type": "cut", "a": "block", "b": "hole"},
    ])
}

#[test]
fn a_hole_gives_its_diameter_depth_and_position() {
    check(
        holed(),
        "FH(at,wall,hole)@13,10,8",
        [1.0, 0.0, 0.0],
        "hole.diameter=8",
        8000.0 - 64.0 * PI,
    );
    check(holed(), "FH(at,bottom,hole)", [0.0, 0.0, -2.0], "hole.depth=6", 8000.0 - 54.0 * PI);
    check(holed(), "EH(at,bottom,hole)", [9.0, 1.0, 0.0], "at.at=19,11", 8000.0 - 36.0 * PI);
}

#[test]
fn the_inside_of_a_shell_gives_its_thickness() {
    let shell = json!({"id": "s", "type": "shell", "solid": "block", "faces": ["FT(block)"], "thickness": 2});
    check(
        json!([slab(), shell]),
        "FO(FX(r.l1,block),s)",
        [-1.0, 0.0, 0.0],
        "s.thickness=3",
        8000.0 - 34.0 * 14.0 * 7.0,
    );
}

#[test]
fn a_drafted_face_gives_its_angle() {
    let draft = json!({"id": "d", "type": "draft", "solid": "block", "faces": ["FX(r.l1,block)"], "plane": "xy", "angle": 10});
    let lean = |degrees: f64| degrees.to_radians().tan();
    let face = format!("FD(FX(r.l1,block),d)@{},10,8", 40.0 - 8.0 * lean(10.0));
    let by = [8.0 * (lean(10.0) - lean(20.0)), 0.0, 0.0];
    check(json!([slab(), draft]), &face, by, "d.angle=20", 8000.0 - 1000.0 * lean(20.0));
}

#[test]
fn one_copy_of_a_pattern_gives_its_spacing() {
    let row = |of: &str, features: Value| json!({"id": "row", "type": "linear_pattern", "solid": of, "features": features, "direction": [1, 0, 0], "count": 3, "spacing": 8});
    let cubes = json!([block("b", [0.0; 3], [4.0; 3]), row("b", json!([]))]);
    check(cubes, "FP(FX(right,b),2,row)", [3.0, 0.0, 0.0], "row.spacing=9.5", 192.0);
    let holes = || json!([holed(), row("holed", json!(["holed"]))]);
    check(
        holes(),
        "EP(EH(at,bottom,hole),2,row)",
        [3.0, 0.0, 0.0],
        "row.spacing=9.5",
        8000.0 - 108.0 * PI,
    );
    check(
        holes(),
        "FP(FH(at,wall,hole),1,row)@21,10,8",
        [-1.0, 0.0, 0.0],
        "hole.diameter=4",
        8000.0 - 48.0 * PI,
    );
}

#[test]
fn a_sweep_gives_its_profile_and_its_path() {
    let rod = || {
        json!([
            disc("d", "xy", [0.0, 0.0], 2.0),
            {"id": "from", "type": "point", "plane": "xz", "at": [0, 0]},
            {"id": "to", "type": "point", "plane": "xz", "at": [0, 20]},
            {"id": "way", "type": "line", "from": "from", "to": "to"},
            {"id": "rod", "type": "sweep", "profile": "d", "path": ["way"]},
        ])
    };
    let thicker =
        Hand::on(&document(rod()), Follow, "FS(d.circle,way,rod)@0,2,10").by([0.0, 1.0, 0.0]);
    assert!((number(&thicker, "d.circle.radius") - 3.0).abs() < 0.01, "{:?}", thicker.changes);
    let longer = Hand::on(&document(rod()), Follow, "FT(rod)").by([0.0, 0.0, 5.0]);
    assert!((longer.snapshot.volume() / (100.0 * PI) - 1.0).abs() < 2e-3, "{:?}", longer.changes);
    assert!(longer.changes.iter().any(|change| change.target.to_string() == "to.at"));
}

#[test]
fn a_loft_gives_each_of_its_sections() {
    let model = document(json!([
        {"id": "high", "type": "plane", "origin": [0, 0, 10]},
        disc("low", "xy", [0.0, 0.0], 6.0),
        disc("top", "high", [0.0, 0.0], 4.0),
        {"id": "l", "type": "loft", "sections": ["low", "top"], "ruled": true},
    ]));
    let frustum =
        |low: f64, top: f64, height: f64| PI * height * (low * low + low * top + top * top) / 3.0;
    check_drag(
        Hand::on(&model, Follow, "FT(l)"),
        [0.0, 0.0, 2.0],
        "high.origin=0,0,12",
        frustum(6.0, 4.0, 12.0),
    );
    for (reading, radii) in [(0, [7.0, 4.0]), (1, [6.0, 5.0])] {
        let mut hand = Hand::on(&model, Follow, "FL(low.circle,l)@0,5,5");
        hand.drag.choose(reading);
        let dragged = hand.by([0.0, 0.5, 0.0]);
        let found = ["low", "top"].map(|id| number(&dragged, &format!("{id}.circle.radius")));
        assert!((0..2).all(|at| (found[at] - radii[at]).abs() < 0.02), "{:?}", dragged.changes);
    }
}
