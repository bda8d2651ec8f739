//! Constrained sketches, external geometry, ellipses and splines.

use crate::support::{assert_close, evaluate};
use serde_json::{Value, json};
use std::f64::consts::PI;
use std::sync::Arc;
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Limit, Query, ResolvedModel, Snapshot, Target};

fn point(id: &str, plane: &str, u: impl Into<Value>, v: impl Into<Value>) -> Value {
    json!({"id": id, "type": "point", "plane": plane, "at": [u.into(), v.into()]})
}

/// `distance ab = 5` and the like, with the text as its id.
fn constraints(list: &str) -> Vec<Value> {
    let constraint = |text: &str| {
        let (relation, value) = text.split_once(" = ").map_or((text, None), |(a, b)| (a, Some(b)));
        let words: Vec<_> = relation.split(' ').collect();
        json!({"id": words.join("_"), "type": "constraint", "kind": words[0], "of": words[1..], "value": value})
    };
    list.split("; ").map(constraint).collect()
}

/// Corners `{id}0` to `{id}3`, upright sides `{id}_s`, `_e`, `_n` and `_w`, and the profile `{id}`.
fn rectangle(id: &str, plane: &str, [left, bottom, right, top]: [f64; 4]) -> Vec<Value> {
    let corners = [(left, bottom), (right, bottom), (right, top), (left, top)];
    let sides = ["s", "e", "n", "w"].map(|side| format!("{id}_{side}"));
    let mut nodes = vec![json!({"id": id, "type": "profile", "curves": sides})];
    for (index, (side, (u, v))) in sides.iter().zip(corners).enumerate() {
        let (from, to) = (format!("{id}{index}"), format!("{id}{}", (index + 1) % 4));
        nodes.extend([
            point(&from, plane, u, v),
            json!({"id": side, "type": "line", "from": from, "to": to}),
        ]);
        nodes.extend(constraints(&format!("{} {side}", ["horizontal", "vertical"][index % 2])));
    }
    nodes
}

/// A line that follows an entity of `solid`, last seen between these points.
fn external_line(
    id: &str,
    plane: &str,
    solid: &str,
    name: &str,
    [a, b, c, d]: [f64; 4],
) -> Vec<Value> {
    let (from, to) = (format!("{id}_from"), format!("{id}_to"));
    vec![
        point(&from, plane, a, b),
        point(&to, plane, c, d),
        json!({"id": id, "type": "line", "from": from, "to": to, "construction": true}),
        json!({"id": format!("{id}_source"), "type": "external", "of": id, "from": solid, "name": name}),
    ]
}

fn extrude(id: &str, profile: &str, length: f64) -> Vec<Value> {
    vec![json!({"id": id, "type": "extrude", "profile": profile, "length": length})]
}

fn document(nodes: &[Vec<Value>]) -> Document {
    let text =
        json!({"tugcad": 1, "parameters": {"width": 100}, "nodes": nodes.concat()}).to_string();
    Document::from_json(&text).unwrap()
}

/// Solves, saves and reopens the document, then makes one edit.
fn edited(document: &Document, assignment: &str) -> Arc<Snapshot> {
    let mut document =
        Document::from_json(&evaluate(document).resolved.settled().to_json()).unwrap();
    document.assign(assignment).unwrap();
    evaluate(&document)
}

#[track_caller]
fn check_volume(snapshot: &Snapshot, expected: f64) {
    assert_eq!(snapshot.problems, []);
    assert_close(snapshot.volume(), expected);
}

#[track_caller]
fn check_point(resolved: &ResolvedModel, id: &str, expected: [f64; 2]) {
    let at = resolved.point(id).unwrap().at;
    assert!((at - nalgebra::Point2::from(expected)).norm() < 1e-6, "{id} is at {at}");
}

fn body_with_a_line_below_its_top(name: &str) -> Document {
    document(&[
        rectangle("base", "xy", [0.0, 0.0, 40.0, 20.0]),
        extrude("body", "base", 25.0),
        external_line("top", "xz", "body", name, [0.0, 25.0, 40.0, 25.0]),
        vec![point("a", "xz", 5, 22.5), point("b", "xz", 35, 22.5)],
        vec![json!({"id": "ab", "type": "line", "from": "a", "to": "b"})],
        constraints("distance top ab = 2.5"),
    ])
}

#[test]
fn hard_case_8_a_line_stays_below_the_top() {
    for name in ["ET(base_s,body)", "ET(base_n,body)", "FT(body)"] {
        let snapshot = edited(&body_with_a_line_below_its_top(name), "body.length=11");
        check_point(&snapshot.resolved, "a", [5.0, 8.5]);
        check_point(&ResolvedModel::new(&snapshot.resolved.settled()), "b", [35.0, 8.5]);
    }
}

#[test]
fn a_sketch_whose_source_is_gone_says_so_and_stays() {
    for name in ["ET(nothing,body)", "FX(nothing,body)"] {
        let snapshot = edited(&body_with_a_line_below_its_top(name), "body.length=11");
        let [problem] = &snapshot.problems[..] else { panic!("{:?}", snapshot.problems) };
        assert_eq!(problem.node, "top_source");
        assert!(!problem.candidates.is_empty());
        check_point(&snapshot.resolved, "a", [5.0, 22.5]);
    }
}

#[test]
fn hard_case_9_a_pocket_stays_inset_from_the_edges() {
    let block = document(&[
        rectangle("base", "xy", [0.0, 0.0, 100.0, 60.0]),
        constraints("coincident base0 xy; distance base_s = width; distance base_w = 60"),
        extrude("block", "base", 10.0),
        vec![json!({"id": "top", "type": "plane", "on": {"solid": "block", "face": "FT(block)"}})],
        external_line("s", "top", "block", "ET(base_s,block)", [0.0, 0.0, 100.0, 0.0]),
        external_line("e", "top", "block", "ET(base_e,block)", [100.0, 0.0, 100.0, 60.0]),
        external_line("n", "top", "block", "ET(base_n,block)", [0.0, 60.0, 100.0, 60.0]),
        external_line("w", "top", "block", "ET(base_w,block)", [0.0, 0.0, 0.0, 60.0]),
        rectangle("rim", "top", [5.0, 5.0, 95.0, 55.0]),
        constraints(
            "distance rim_s s = 5; distance rim_e e = 5; distance rim_n n = 5; distance rim_w w = 5",
        ),
        extrude("pocket", "rim", -5.0),
        vec![json!({"id": "tray", "type": "cut", "a": "block", "b": "pocket"})],
    ]);
    check_volume(&evaluate(&block), 37_500.0);
    let narrow = edited(&block, "width=60");
    check_volume(&narrow, 23_500.0);
    assert_eq!(narrow.resolved.sketch("rim0").unwrap().freedoms(), Some(0));
}

#[test]
fn an_inset_keeps_its_side_of_a_point_that_an_expression_moves() {
    let sketch = document(&[
        vec![point("a", "xy", "width", 0), point("b", "xy", "width", 60), point("p", "xy", 95, 30)],
        vec![json!({"id": "ab", "type": "line", "from": "a", "to": "b"})],
        constraints("distance p ab = 5"),
    ]);
    let resolved = edited(&sketch, "width=60").resolved.clone();
    check_point(&resolved, "p", [55.0, 30.0]);
    assert_eq!(resolved.settled().scalars(&Target::field("a", "at"))[0].to_string(), "width");
}

#[test]
fn hard_case_10_the_outer_circle_stays_outside() {
    let ring = document(&[
        vec![point("c", "xy", 0, 0), point("d", "xy", 0, 0)],
        vec![json!({"id": "inner", "type": "circle", "center": "c", "radius": 10})],
        vec![json!({"id": "outer", "type": "circle", "center": "d", "radius": 12})],
        constraints("concentric inner outer; distance inner outer = 2; radius inner = 10"),
        vec![json!({"id": "annulus", "type": "profile", "curves": ["inner", "outer"]})],
        extrude("ring", "annulus", 1.0),
    ]);
    check_volume(&edited(&ring, "radius_inner.value=20"), PI * (22.0 * 22.0 - 20.0 * 20.0));
}

#[test]
fn hard_case_11_a_long_pull_ends_alike_in_one_frame_and_in_many() {
    let linkage = document(&[
        vec![point("elbow", "xy", 40, 30), point("hand", "xy", 80, 0)],
        constraints("distance xy elbow = 50; distance elbow hand = 50"),
    ]);
    let hand = Target::field("hand", "at");
    for frames in [1, 200] {
        let mut resolved = ResolvedModel::new(&linkage);
        for frame in 1..=frames {
            let share = f64::from(frame) / f64::from(frames);
            let goals = [(hand.slot(0), 80.0 * (1.0 - share)), (hand.slot(1), -60.0 * share)];
            resolved = resolved.with(&resolved.pulled(&goals));
        }
        check_point(&resolved, "hand", [0.0, -60.0]);
        check_point(&resolved, "elbow", [40.0, -30.0]);
    }
}

#[test]
fn a_point_that_is_set_goes_there_and_the_rest_follows() {
    let resolved = ResolvedModel::new(&document(&[rectangle("r", "xy", [0.0, 0.0, 40.0, 20.0])]));
    let resolved = resolved.with(&resolved.assigned(&["r2.at=50,30".to_owned()]).unwrap().0);
    check_point(&resolved, "r2", [50.0, 30.0]);
    check_point(&resolved, "r1", [50.0, 0.0]);
}

#[test]
fn a_lock_holds_against_a_pull() {
    let mut sketch = document(&[rectangle("r", "xy", [0.0, 0.0, 40.0, 20.0])]);
    sketch.set_limit(&Target::field("r1", "at"), Limit::LOCKED);
    let (resolved, corner) = (ResolvedModel::new(&sketch), Target::field("r2", "at"));
    assert_eq!(resolved.sketch("r2").unwrap().motions().len(), 2);
    let pulled = resolved.pulled(&[(corner.slot(0), 50.0), (corner.slot(1), 30.0)]);
    check_point(&resolved.with(&pulled), "r2", [40.0, 30.0]);
}

#[test]
fn failed_constraints_are_named_and_the_part_stays_whole() {
    let problems = |list: &str, volume: f64| {
        let nodes = [
            rectangle("r", "xy", [0.0, 0.0, 40.0, 20.0]),
            constraints(list),
            extrude("block", "r", 1.0),
        ];
        let snapshot = evaluate(&document(&nodes));
        assert!((snapshot.volume() - volume).abs() < 1e-6);
        snapshot.problems.iter().map(ToString::to_string).collect::<Vec<_>>()
    };
    let conflict = "`distance_r_s`, `distance_r0_r1` conflict, so the sketch keeps its last shape";
    assert_eq!(
        problems("distance r_s = 5; distance r0 r1 = 6", 800.0),
        [format!("node `distance_r_s`: {conflict}"), format!("node `distance_r0_r1`: {conflict}")]
    );
    assert_eq!(
        problems("distance r_s = 5; radius r_s = 6", 100.0),
        ["node `radius_r_s`: it takes a circle or an arc"]
    );
}

#[test]
fn a_dimension_that_shrinks_a_line_to_nothing_names_both() {
    let step = vec![
        point("m", "xy", 10, 0),
        json!({"id": "rest", "type": "line", "from": "m", "to": "r1", "construction": true}),
    ];
    let sizes = constraints("horizontal rest; distance r_s = 40; distance r0 m = 10");
    let model = document(&[
        rectangle("r", "xy", [0.0, 0.0, 40.0, 20.0]),
        step,
        sizes,
        extrude("block", "r", 1.0),
    ]);
    let problems = &edited(&model, "distance_r0_m.value=40").problems;
    let [problem] = &problems[..] else { panic!("{problems:?}") };
    assert!(
        problem.message.starts_with("`distance_r0_m` would shrink `rest` to nothing"),
        "{problem}"
    );
}

#[test]
fn a_boss_follows_the_rim_of_a_hole() {
    let boss = document(&[
        vec![
            json!({"id": "pin", "type": "cylinder", "radius": 3, "height": 1, "part": false, "location": {"translation": [5, 7, 0]}}),
        ],
        vec![point("c", "xy", 5, 7)],
        vec![
            json!({"id": "rim", "type": "circle", "center": "c", "radius": 3, "construction": true}),
        ],
        vec![
            json!({"id": "source", "type": "external", "of": "rim", "from": "pin", "name": "ET(side,pin)"}),
        ],
        vec![json!({"id": "wall", "type": "circle", "center": "c", "radius": 4})],
        constraints("distance rim wall = 1"),
        vec![json!({"id": "disc", "type": "profile", "curves": ["wall", "rim"]})],
        extrude("boss", "disc", 2.0),
    ]);
    check_volume(&edited(&boss, "pin.radius=9"), PI * 200.0);
    check_point(&edited(&boss, "pin.location.translation=-20,1,5").resolved, "c", [-20.0, 1.0]);
}

/// The area that curves over the points (0,0), (6,0), (6,3), (0,3), (-6,0) and (0,-3) enclose.
#[track_caller]
fn check_area(curves: &[Value], expected: f64) {
    let places = [("o", 0, 0), ("e", 6, 0), ("ne", 6, 3), ("n", 0, 3), ("w", -6, 0), ("s", 0, -3)];
    let points = places.map(|(id, u, v)| point(id, "xy", u, v)).to_vec();
    let ids: Vec<_> = curves.iter().map(|curve| &curve["id"]).collect();
    let profile = vec![json!({"id": "outline", "type": "profile", "curves": ids})];
    let plate = document(&[points, curves.to_vec(), profile, extrude("plate", "outline", 1.0)]);
    // OpenCASCADE's own integration steps over knots, and is less exact on splines than a mesh.
    let snapshot = Worker::thread().evaluate(&plate, Query::quick().for_export()).unwrap();
    assert!((snapshot.volume() / expected - 1.0).abs() < 2e-3, "it encloses {}", snapshot.volume());
    let swept = |id: &&Value| {
        let curve = snapshot.resolved.curve(id.as_str().unwrap()).unwrap();
        curve.path().windows(2).map(|ends| ends[0].coords.perp(&ends[1].coords) / 2.0).sum::<f64>()
    };
    assert!(
        (ids.iter().map(swept).sum::<f64>() / expected - 1.0).abs() < 5e-3,
        "the drawn path differs"
    );
}

#[test]
fn ellipses_and_splines_enclose_their_areas() {
    let chord = |from, to| json!({"id": "chord", "type": "line", "from": from, "to": to});
    let oval =
        json!({"id": "oval", "type": "ellipse", "center": "o", "major": "e", "minor_radius": 3});
    let mut quarter = oval.clone();
    (quarter["from"], quarter["to"]) = ("e".into(), "n".into());
    check_area(&[oval], 18.0 * PI);
    check_area(&[quarter, chord("n", "e")], 4.5 * PI - 9.0);

    let weights = [1.0, 0.5_f64.sqrt(), 1.0];
    let conic =
        json!({"id": "conic", "type": "spline", "controls": ["e", "ne", "n"], "weights": weights});
    check_area(&[conic, chord("n", "e")], 4.5 * PI - 9.0);
    let parabola = json!({"id": "parabola", "type": "spline", "through": ["e", "n", "w"]});
    check_area(&[parabola, chord("w", "e")], 24.0);

    // A closed quadratic cuts a sixth off its rhombus, and the closed cubic has 61/90 of it.
    let closed = |degree| json!({"id": "loop", "type": "spline", "controls": ["e", "n", "w", "s"], "closed": true, "degree": degree});
    check_area(&[closed(2)], 30.0);
    check_area(&[closed(3)], 24.4);
    // Passing through the corners takes control points half as far out again.
    check_area(
        &[json!({"id": "loop", "type": "spline", "through": ["e", "n", "w", "s"], "closed": true})],
        24.4 * 2.25,
    );
}
