//! Short ways to write a model and check it.
#![allow(dead_code, reason = "the tests of two crates each use some of it")]

use serde_json::{Value, json};
use std::collections::HashSet;
use std::sync::Arc;
use tugcad_kernel::Worker;
use tugcad_model::{Document, Entity, Evaluator, Measure, Query, Snapshot, Tag};

pub fn flatten(value: Value) -> Vec<Value> {
    if let Value::Array(items) = value {
        items.into_iter().flat_map(flatten).collect()
    } else {
        vec![value]
    }
}

/// A document of nodes. Lists among them are flattened, so helpers may give several.
#[track_caller]
pub fn document(nodes: Value) -> Document {
    document_with(json!({}), nodes)
}

/// As [`document`], with named parameters.
#[track_caller]
pub fn document_with(parameters: Value, nodes: Value) -> Document {
    Document::from_json(
        &json!({"tugcad": 1, "parameters": parameters, "nodes": flatten(nodes)}).to_string(),
    )
    .unwrap()
}

/// The profile `id`, with the points `id.p0`… and the lines `id.l0`…, each from the point of its number.
pub fn polygon(id: &str, plane: &str, corners: &[[f64; 2]]) -> Value {
    let point = |at: usize| format!("{id}.p{}", at % corners.len());
    let lines: Vec<_> = (0..corners.len()).map(|at| format!("{id}.l{at}")).collect();
    let nodes = corners.iter().enumerate().map(|(at, corner)| {
        json!([
            {"id": point(at), "type": "point", "plane": plane, "at": corner},
            {"id": lines[at], "type": "line", "from": point(at), "to": point(at + 1)},
        ])
    });
    nodes.chain([json!({"id": id, "type": "profile", "curves": lines})]).collect()
}

/// As [`polygon`]. `id.l0` is the front, at the lowest v.
pub fn rectangle(id: &str, plane: &str, [u, v]: [f64; 2], [width, depth]: [f64; 2]) -> Value {
    polygon(id, plane, &[[u, v], [u + width, v], [u + width, v + depth], [u, v + depth]])
}

/// The profile `id`, with the point `id.center` and the circle `id.circle`.
pub fn disc(id: &str, plane: &str, center: [f64; 2], radius: f64) -> Value {
    json!([
        {"id": format!("{id}.center"), "type": "point", "plane": plane, "at": center},
        {"id": format!("{id}.circle"), "type": "circle", "center": format!("{id}.center"), "radius": radius},
        {"id": id, "type": "profile", "curves": [format!("{id}.circle")]},
    ])
}

/// A box with its lowest corner at `at`.
pub fn block(id: &str, at: [f64; 3], size: [f64; 3]) -> Value {
    json!({"id": id, "type": "box", "size": size, "location": {"translation": at}})
}

/// A copy with assignments such as `block.length=12` carried out.
#[track_caller]
pub fn with(document: &Document, assignments: &[&str]) -> Document {
    let mut document = document.clone();
    assignments.iter().for_each(|assignment| _ = document.assign(assignment).unwrap());
    document
}

/// Evaluates on a fresh worker, and checks what must hold of every result.
#[track_caller]
pub fn evaluate(document: &Document) -> Arc<Snapshot> {
    let snapshot = Worker::thread().evaluate(document, Query::checked()).unwrap();
    check_invariants(&snapshot);
    snapshot
}

/// Every part is valid, each name means its own entity alone, and each face has a label that its
/// operation declares, and lies on that label's surface.
#[track_caller]
pub fn check_invariants(snapshot: &Snapshot) {
    for part in &snapshot.parts {
        let solid = &part.solid;
        assert_ne!(solid.valid, Some(false), "{} is not valid", part.id);
        let mut names = HashSet::new();
        for entity in solid.entities() {
            let name = solid.name(entity);
            assert_eq!(name.kind(), entity.kind, "{name}");
            assert_eq!(solid.resolve(&name.to_string().parse().unwrap()), [entity], "{name}");
            assert!(names.insert(name));
        }
        for (index, face) in solid.faces.iter().enumerate() {
            let Measure { point, normal, .. } = solid.measure(Entity::face(index));
            for label in face.label.constituents() {
                let is_declared = snapshot.document().face_label(label).is_some();
                assert!(is_declared || Tag::of(label) == Tag::UNKNOWN, "{label} is not declared");
                let Some(carrier) = snapshot.resolved.carrier(&part.node, label) else { continue };
                let (distance, outward) = carrier.distance(&point);
                let is_analytic =
                    ["plane", "cylinder", "cone", "sphere", "torus"].contains(&face.surface.name());
                assert!(
                    distance.abs() < if is_analytic { 1e-5 } else { 0.05 },
                    "{label} is {distance} off its surface"
                );
                assert!(outward.dot(&normal.unwrap()) > 0.99, "{label} faces the wrong way");
            }
        }
    }
}

/// The document has no failed step and this volume.
#[track_caller]
pub fn check(document: &Document, volume: f64) -> Arc<Snapshot> {
    let snapshot = evaluate(document);
    assert_eq!(snapshot.problems, []);
    assert_close(snapshot.volume(), volume);
    snapshot
}

/// The step `node` fails, with `cause` in its message.
#[track_caller]
pub fn check_problem(document: &Document, node: &str, cause: &str) -> Arc<Snapshot> {
    let snapshot = evaluate(document);
    let found = snapshot.problem(node).is_some_and(|problem| problem.message.contains(cause));
    assert!(found, "no `{cause}` on {node} among {:?}", snapshot.problems);
    snapshot
}

/// The measures of what a name means in the first part, in the part's own frame.
#[track_caller]
pub fn find(snapshot: &Snapshot, name: &str) -> Vec<Measure> {
    let solid = &snapshot.parts[0].solid;
    solid.resolve(&name.parse().unwrap()).into_iter().map(|entity| solid.measure(entity)).collect()
}

/// The labels of the first part, sorted.
pub fn labels(snapshot: &Snapshot) -> Vec<String> {
    let solid = &snapshot.parts[0].solid;
    let mut labels: Vec<_> =
        solid.entities().map(|entity| solid.label(entity).to_string()).collect();
    labels.sort();
    labels
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert!(
        (found - expected).abs() <= 1e-6 * expected.abs().max(1.0),
        "{found} is not {expected}"
    );
}

/// Each name means one entity, whose centroid is at the place beside it.
#[track_caller]
pub fn check_centers(snapshot: &Snapshot, expected: &[(&str, [f64; 3])]) {
    for (name, center) in expected {
        let found = find(snapshot, name);
        assert_eq!(found.len(), 1, "{name} among {:?}", labels(snapshot));
        assert!(
            (found[0].center - nalgebra::Point3::from(*center)).norm() < 1e-6,
            "{name} is at {}",
            found[0].center
        );
    }
}

/// How many seeds a property test tries: `usual`, or `TUGCAD_SEEDS` for a longer search.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("TUGCAD_SEEDS").map_or(usual, |count| count.parse().unwrap())
}
