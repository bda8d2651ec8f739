//! Models whose references other programs lose.

use crate::support::*;
use serde_json::{Value, json};
use std::f64::consts::{PI, TAU};
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Query, Snapshot};

/// The area that a fillet of radius 1 takes from a square corner.
const SPANDREL: f64 = 1.0 - PI / 4.0;
/// How far that area's centroid is from each face.
const SPANDREL_INSET: f64 = (10.0 - 3.0 * PI) / (12.0 - 3.0 * PI);

fn names(snapshot: &Snapshot) -> Vec<String> {
    let solid = &snapshot.parts[0].solid;
    let mut names: Vec<_> = solid.entities().map(|entity| solid.name(entity).to_string()).collect();
    names.sort();
    names
}

/// The full name of the piece of `label` whose centroid is nearest to `x`.
fn piece_at(document: &Document, label: &str, x: f64) -> String {
    let snapshot = evaluate(document);
    let solid = &snapshot.parts[0].solid;
    let pieces = solid.resolve(&label.parse().unwrap());
    assert!(pieces.len() > 1);
    let nearest =
        pieces.into_iter().min_by_key(|&piece| (solid.measure(piece).center.x - x).abs().to_bits());
    solid.name(nearest.unwrap()).to_string()
}

fn drill(id: &str, at: Value, radius: f64) -> Value {
    json!({"id": id, "type": "cylinder", "radius": radius, "height": 60, "location": {"translation": at}})
}

fn cut(id: &str, a: &str, b: &str) -> Value {
    json!({"id": id, "type": "cut", "a": a, "b": b})
}

fn fillet(solid: &str, edge: &str, radius: f64) -> Value {
    json!({"id": "round", "type": "fillet", "solid": solid, "edges": [edge], "radius": radius})
}

fn point(id: &str, u: impl Into<Value>, v: impl Into<Value>) -> Value {
    json!({"id": id, "type": "point", "plane": "xy", "at": [u.into(), v.into()]})
}

fn line(from: &str, to: &str) -> Value {
    json!({"id": format!("{from}{to}"), "type": "line", "from": from, "to": to})
}

fn arc(from: &str, through: &str, to: &str) -> Value {
    json!({"id": format!("{from}{to}"), "type": "arc", "from": from, "through": through, "to": to})
}

#[test]
fn hard_case_1_a_fillet_stays_on_a_slot_that_is_reopened_and_resized() {
    let mut open = document_with(
        json!({"r": 5}),
        json!([
            [point("a", 0, "-r"), point("b", 30, "-r"), point("m", "30+r", 0)],
            [point("c", 30, "r"), point("d", 0, "r"), point("n", "-r", 0)],
            [line("a", "b"), arc("b", "m", "c"), line("c", "d"), arc("d", "n", "a")],
            {"id": "slot", "type": "profile", "curves": ["ab", "bc", "cd", "da"]},
            {"id": "pad", "type": "extrude", "profile": "slot", "length": 10},
            fillet("pad", "ET(ab,pad)", 1.0),
        ]),
    );
    let mut worker = Worker::thread();
    for r in [5.0, 8.0, 12.0] {
        let resize = format!("r={r}");
        let reopened = with(&Document::from_json(&open.to_json()).unwrap(), &[&resize]);
        open = with(&open, &[&resize]);
        let snapshot = check(
            &reopened,
            10.0 * (60.0 * r + PI * r * r) - SPANDREL * (60.0 + TAU * (r - SPANDREL_INSET)),
        );
        check_centers(
            &snapshot,
            &[("FF(ET(ab,pad),round)", [15.0, 1.0 - r - 2.0 / PI, 9.0 + 2.0 / PI])],
        );
        assert_eq!(names(&snapshot), names(&worker.evaluate(&open, Query::checked()).unwrap()));
    }
}

#[test]
fn hard_case_2_a_boss_stays_on_top_when_the_base_sketch_changes() {
    let model = |has_hole: bool, is_rounded: bool| {
        let mut curves = vec!["ab", "bc"];
        curves.extend(if is_rounded { &["ce", "ef", "fa"][..] } else { &["cd", "da"] });
        curves.extend(has_hole.then_some("hole.circle"));
        let inset = 3.0 - 3.0 * 0.5_f64.sqrt();
        document(json!([
            [point("a", 0, 0), point("b", 40, 0), point("c", 40, 20), point("d", 0, 20)],
            [point("e", 3, 20), point("m", inset, 20.0 - inset), point("f", 0, 17)],
            [line("a", "b"), line("b", "c"), line("c", "d"), line("d", "a"), line("c", "e"), arc("e", "m", "f"), line("f", "a")],
            disc("hole", "xy", [10.0, 10.0], 2.5),
            {"id": "base", "type": "profile", "curves": curves},
            {"id": "block", "type": "extrude", "profile": "base", "length": 10},
            {"id": "top", "type": "plane", "on": {"solid": "block", "face": "FT(block)"}},
            disc("foot", "top", [30.0, 10.0], 3.0),
            {"id": "boss", "type": "extrude", "profile": "foot", "length": 5},
            {"id": "part", "type": "fuse", "a": "block", "b": "boss"},
        ]))
    };
    let expected = check(&model(true, true), 8000.0 + 45.0 * PI - 62.5 * PI - 90.0 * SPANDREL);
    check_centers(&expected, &[("FT(boss)", [30.0, 10.0, 15.0])]);
    for (has_hole, is_rounded) in [(true, false), (false, true), (false, false)] {
        let mut worker = Worker::thread();
        let steps = [model(false, false), model(has_hole, is_rounded), model(true, true)];
        let [.., last] = steps.map(|step| worker.evaluate(&step, Query::checked()).unwrap());
        assert_close(last.volume(), expected.volume());
        assert_eq!(names(&last), names(&expected));
    }
}

#[test]
fn hard_case_3_chamfers_stay_when_a_hole_is_inserted() {
    let edges = ["ET(front,block)", "ET(right,block)", "ET(back,block)"];
    let bevel = |solid| json!({"id": "bevel", "type": "chamfer", "solid": solid, "edges": edges, "distance": 1});
    let base = block("block", [0.0; 3], [40.0, 20.0, 10.0]);
    let volume = 8000.0 - 50.0 + 2.0 / 3.0;
    let before = check(&document(json!([base, bevel("block")])), volume);
    let hole = json!([drill("drill", json!([10, 10, -1]), 3.0), cut("drilled", "block", "drill")]);
    let after = check(&document(json!([base, hole, bevel("drilled")])), volume - 90.0 * PI);
    for face in edges.map(|edge| format!("FC({edge},bevel)")) {
        check_centers(&after, &[(&face, find(&before, &face)[0].center.into())]);
    }
}

#[test]
fn hard_case_4_no_reference_breaks_when_any_dimension_changes() {
    let sizes = [
        ("L", 60.0),
        ("W", 40.0),
        ("H", 20.0),
        ("l", 50.0),
        ("w", 30.0),
        ("h", 15.0),
        ("d", 3.0),
        ("r", 2.0),
        ("c", 0.5),
    ];
    let places = [("p", 15, 12), ("q", 45, 12), ("s", 45, 28), ("t", 15, 28)];
    let corners = ["front-left", "front-right", "back-left", "back-right"]
        .map(|corner| format!("EX({corner},pocket)"));
    let model = document_with(
        sizes.iter().map(|&(name, size)| (name, Value::from(size))).collect(),
        json!([
            {"id": "block", "type": "box", "size": ["L", "W", "H"]},
            {"id": "pocket", "type": "box", "size": ["l", "w", "h"], "location": {"translation": [5, 5, "H-h"]}},
            cut("tray", "block", "pocket"),
            {"id": "floor", "type": "plane", "on": {"solid": "tray", "face": "FB(pocket)"}},
            places.map(|(id, u, v)| json!({"id": id, "type": "point", "plane": "floor", "at": [u, v]})),
            {"id": "holes", "type": "hole", "centers": places.map(|place| place.0), "diameter": "d", "through": "tray"},
            cut("drilled", "tray", "holes"),
            {"id": "round", "type": "fillet", "solid": "drilled", "edges": corners, "radius": "r"},
            {"id": "bevel", "type": "chamfer", "solid": "round", "distance": "c", "edges": places.map(|place| format!("EH({},wall,holes)", place.0))},
        ]),
    );
    for (changed, (name, size)) in sizes.into_iter().enumerate() {
        for by in [-0.2, 0.2] {
            let mut values = sizes.map(|(_, size)| size);
            values[changed] += by;
            let [length, width, height, l, w, h, d, r, c] = values;
            let hole = PI * (d * d / 4.0 * (height - h) + c * c * (d / 2.0 + c / 3.0));
            let volume =
                length * width * height - h * (l * w - 4.0 * SPANDREL * r * r) - 4.0 * hole;
            check(&with(&model, &[&format!("{name}={}", size + by)]), volume);
        }
    }
}

#[test]
fn hard_case_5_a_fillet_stays_on_the_middle_piece() {
    let slotted = |places: &[f64]| {
        let mut nodes = vec![block("s0", [0.0; 3], [60.0, 20.0, 10.0])];
        let mut last = "s0".to_owned();
        for x in places {
            let (tool, step) = (format!("slot{x}"), format!("s{x}"));
            nodes.extend([
                block(&tool, [x - 2.0, -1.0, 7.0], [4.0, 22.0, 5.0]),
                cut(&step, &last, &tool),
            ]);
            last = step;
        }
        json!(nodes)
    };
    let middle = piece_at(&document(slotted(&[25.0, 45.0])), "ET(front,s0)", 35.0);
    let model = document(json!([slotted(&[10.0, 25.0, 45.0]), fillet("s45", &middle, 1.0)]));
    let [round] =
        find(&check(&model, 12000.0 - 720.0 - 16.0 * SPANDREL), "FF(ET(front,s0),round)")[..]
    else {
        panic!()
    };
    assert_close(round.center.x, 35.0);
}

#[test]
fn hard_case_6_a_fillet_stays_on_its_side_of_a_tube() {
    let rod = json!({"translation": [-20, 0, 15], "axis": [0, 1, 0], "degrees": 90});
    let crossed = json!([
        {"id": "outer", "type": "cylinder", "radius": 10, "height": 30, "location": {"degrees": 90}},
        drill("inner", json!([0, 0, -1]), 6.0),
        cut("tube", "outer", "inner"),
        {"id": "rod", "type": "cylinder", "radius": 3, "height": 40, "location": rod},
        cut("crossed", "tube", "rod"),
    ]);
    let curve = "EI(FX(side,outer),FX(side,rod),crossed)";
    for side in [-1.0, 1.0] {
        let name = piece_at(&document(crossed.clone()), curve, 10.0 * side);
        let model = document(json!([crossed, fillet("crossed", &name, 0.5)]));
        for change in [
            ["rod.location.translation=-20,0.7,17", "rod.location.degrees=95"],
            ["rod.location.translation=-20,-1,12", "rod.location.degrees=83"],
        ] {
            let snapshot = evaluate(&with(&model, &change));
            assert_eq!(snapshot.problems, []);
            let faces = find(&snapshot, &format!("FF({curve},round)"));
            assert!(!faces.is_empty() && faces.iter().all(|face| face.center.x * side > 5.0));
        }
    }
}

#[test]
fn hard_case_7_a_filleted_hole_leaves_the_part_and_comes_back() {
    let model = document(json!([
        block("block", [0.0; 3], [40.0, 20.0, 10.0]),
        drill("drill", json!([10, 10, -1]), 3.0),
        cut("drilled", "block", "drill"),
        fillet("drilled", "EI(FT(block),FX(side,drill),drilled)", 1.0),
    ]));
    let mut worker = Worker::thread();
    let [before, off, after] = [10, -20, 10].map(|x| {
        let moved = with(&model, &[&format!("drill.location.translation={x},10,-1")]);
        worker.evaluate(&moved, Query::checked()).unwrap()
    });
    assert_eq!(
        off.problems.iter().map(|problem| problem.node.as_str()).collect::<Vec<_>>(),
        ["round"]
    );
    assert_close(off.volume(), 8000.0);
    assert_close(after.volume(), 8000.0 - 90.0 * PI - SPANDREL * TAU * (3.0 + SPANDREL_INSET));
    assert_eq!((&after.problems[..], names(&after)), (&[][..], names(&before)));
}
