//! Direct edits of solids that the tests build, write as STEP and read again.

mod controls;
mod edits;
mod giving_way;
mod like_history;

use crate::support::*;
use nalgebra::Point3;
use tugcad_model::Entity;
use tugcad_reactivity::distance_to_face;

/// The `imported` node `p`: the part of a history, after a trip through a STEP file.
fn exported(history: &Document) -> Value {
    let mut worker = Worker::thread();
    let text = worker.export_step(history, "p").unwrap();
    json!({"id": "p", "type": "imported", "brep": worker.import_step(&text).unwrap().parts[0].brep})
}

fn imported(nodes: Value) -> Document {
    document(json!([exported(&document(nodes))]))
}

/// The name of the face that is nearest to a point.
fn face_at(document: &Document, at: [f64; 3]) -> String {
    let snapshot = Worker::thread().evaluate(document, Query::quick()).unwrap();
    let gaps = snapshot.parts.iter().flat_map(|part| {
        let at = part.placement.inverse_transform_point(&Point3::from(at));
        let faces = part.solid.faces.iter().enumerate();
        faces.map(move |(index, face)| {
            let bounds = face.bounds.unwrap();
            let outside = (at - at.sup(&bounds.min).inf(&bounds.max)).norm();
            (
                distance_to_face(face, &at).unwrap().0.abs() + outside,
                part.solid.name(Entity::face(index)),
            )
        })
    });
    gaps.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1.to_string()
}

/// `p_direct.faceN.NUMBER`, for the face that is nearest to a point.
fn target_at(document: &Document, at: [f64; 3], number: &str) -> String {
    let name = face_at(document, at);
    format!("p_direct.face{}.{number}", name.trim_start_matches("FN(").trim_end_matches(",p)"))
}

fn grab_at(document: &Document, at @ [x, y, z]: [f64; 3]) -> String {
    format!("{}@{x},{y},{z}", face_at(document, at))
}

#[track_caller]
fn hold(document: &Document, at: [f64; 3]) -> Hand {
    Hand::on(document, Follow, &grab_at(document, at))
}

/// Holds a face, and chooses the reading whose title starts with some words.
#[track_caller]
fn hold_to(document: &Document, at: [f64; 3], title: &str) -> Hand {
    let mut hand = hold(document, at);
    let readings = hand.drag.readings();
    let found = readings.iter().position(|reading| reading.starts_with(title));
    hand.drag.choose(found.unwrap_or_else(|| panic!("no `{title}` in {readings:?}")));
    hand
}

/// The drag goes all the way, keeps every name, and ends on a volume.
#[track_caller]
fn check_edit(hand: Hand, by: [f64; 3], volume: f64) -> Dragged {
    let names = labels(&hand.start);
    let dragged = hand.by(by);
    assert_eq!((&dragged.stop, &dragged.snapshot.problems[..]), (&None, &[][..]));
    assert_eq!(labels(&dragged.snapshot), names);
    assert_close(dragged.snapshot.volume(), volume);
    dragged
}

/// The slab with the edges of a face, or some edges, rounded or chamfered.
fn blended(kind: &str, edges: Value, size: f64) -> Value {
    let field = if kind == "fillet" { "radius" } else { "distance" };
    json!([slab(), {"id": "blended", "type": kind, "solid": "block", "edges": edges, field: size}])
}

/// The volume of a box with every edge rounded: a core, six slabs, twelve quarter rods and a ball.
fn rounded_box(sides: [f64; 3], r: f64) -> f64 {
    let [a, b, c] = sides.map(|side| side - 2.0 * r);
    a * b * c
        + 2.0 * r * (a * b + b * c + c * a)
        + PI * r * r * (a + b + c)
        + 4.0 / 3.0 * PI * r.powi(3)
}

/// A box of 40 by 20 by 10 with every edge rounded by 2.
fn soap() -> Value {
    let snapshot = evaluate(&document(json!([block("b", [0.0; 3], [40.0, 20.0, 10.0])])));
    let names: Vec<_> =
        snapshot.parts[0].solid.faces.iter().map(|face| face.label.to_string()).collect();
    json!([block("b", [0.0; 3], [40.0, 20.0, 10.0]), {"id": "soap", "type": "fillet", "solid": "b", "edges": names, "radius": 2}])
}

/// An open box of 40 by 20 by 10, with walls and a floor of 2.
fn tray() -> Value {
    json!([slab(), block("hollow", [2.0, 2.0, 2.0], [36.0, 16.0, 9.0]), {"id": "tray", "type": "cut", "a": "block", "b": "hollow"}])
}

/// The slab with holes of diameter 4 at some places, each counterbored to 7 by 3 deep.
fn counterbored(places: &[[f64; 2]]) -> Value {
    let ids: Vec<_> = (0..places.len()).map(|at| format!("c{at}")).collect();
    let points = ids
        .iter()
        .zip(places)
        .map(|(id, at)| json!({"id": id, "type": "point", "plane": "top", "at": at}));
    json!([
        slab(),
        plane_on("top", "block", "FT(block)"),
        points.collect::<Vec<_>>(),
        {"id": "h", "type": "hole", "centers": ids, "diameter": 4, "depth": 11, "counterbore": {"diameter": 7, "depth": 3}},
        {"id": "holed", "type": "cut", "a": "block", "b": "h"},
    ])
}
