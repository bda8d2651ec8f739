//! What operations say of themselves, and the kinds of their problems.

use crate::support::*;
use serde_json::{Value, json};
use tugcad_model::{
    Arity, Description, FaceRole, Field, FieldKind, ProblemKind, Role, Target, Unit,
};

/// `own` are the fields of the node, which `fields` may be a record within.
fn check_fields(owner: &str, fields: &[Field], own: &[Field]) {
    let sibling = |name| fields.iter().find(|field| field.name == name);
    for field in fields {
        let name = format!("{owner}.{}", field.name);
        assert!(!field.doc.is_empty(), "{name} has no text");
        assert!(field.instead_of.is_none_or(|other| sibling(other).is_some()), "{name}");
        let is_node = |solid: &Field| matches!(solid.kind, FieldKind::Node(_));
        let holder = |solid| sibling(solid).or(own.iter().find(|field| field.name == solid));
        assert!(field.of.is_none_or(|solid| holder(solid).is_some_and(is_node)), "{name}");
        let count = if let Arity::Exactly(count) = field.arity { count } else { 1 };
        assert!([0, count].contains(&field.initial.len()), "{name}");
        check_fields(&name, field.inner(), own);
    }
}

#[test]
fn a_description_speaks_only_of_fields_that_it_has() {
    for description in Description::ALL {
        check_fields(description.type_name, description.fields, description.fields);
        for (name, _) in description.labels.iter().filter_map(|label| label.size) {
            let field = description.field(name);
            let is_number = field.is_some_and(|field| matches!(field.kind, FieldKind::Scalar(_)));
            assert!(is_number, "{}.{name}", description.type_name);
        }
    }
}

#[test]
fn units_and_roles_come_from_the_declarations() {
    let document = document(json!([
        disc("wire", "xz", [10.0, 0.0], 1.0),
        {"id": "spring", "type": "helix", "profile": "wire", "axis": "z", "pitch": 3, "turns": 2},
        {"id": "bores", "type": "hole", "centers": ["wire.center"], "diameter": 3, "depth": 9,
            "countersink": {"diameter": 6, "angle": 90}},
    ]));
    for (node, field, unit, role) in [
        ("spring", "turns", Unit::None, Role::Size),
        ("spring", "pitch", Unit::Millimetres, Role::Spacing),
        ("spring", "location.degrees", Unit::Degrees, Role::Orientation),
        ("bores", "countersink.diameter", Unit::Millimetres, Role::Diameter),
        ("bores", "countersink.angle", Unit::Degrees, Role::Other),
        ("wire.center", "at", Unit::Millimetres, Role::Position),
    ] {
        let target = Target::field(node, field);
        assert_eq!((document.unit(&target), document.role(&target)), (unit, role), "{target}");
    }
}

#[test]
fn a_curve_named_like_a_primitive_s_side_is_not_taken_for_one() {
    let document = document(json!([
        {"id": "post", "type": "cylinder", "radius": 2, "height": 5},
        disc("ring", "xy", [0.0, 0.0], 1.0),
        {"id": "pad", "type": "extrude", "profile": "ring", "length": 5},
    ]));
    let face = |label: &str| document.face_label(&label.parse().unwrap()).unwrap();
    assert!(face("FX(side,post)").is_round);
    assert!(!face("FX(side,pad)").is_round);
    assert_eq!((face("FT(pad)").role, face("FT(pad)").size), (FaceRole::End, Some(("length", 0))));
}

#[track_caller]
fn check_kind(nodes: Value, kind: ProblemKind, caused_by: Option<&str>) {
    let snapshot = evaluate(&document(json!([block("block", [0.0; 3], [10.0; 3]), nodes])));
    let problem = snapshot.problem("step").unwrap();
    assert_eq!((problem.kind, problem.caused_by.as_deref()), (kind, caused_by), "{problem}");
}

#[test]
fn a_problem_has_the_kind_of_its_first_cause() {
    let fillet = |edge, radius| json!({"id": "step", "type": "fillet", "solid": "block", "edges": [edge], "radius": radius});
    check_kind(fillet("ET(front,block)", 0), ProblemKind::Invalid, None);
    check_kind(fillet("ET(front,block)", 50), ProblemKind::Geometry, None);
    check_kind(fillet("ET(nowhere,block)", 1), ProblemKind::LostReference, None);
    let crossed = polygon("bow", "xy", &[[0.0, 0.0], [5.0, 5.0], [5.0, 0.0], [0.0, 5.0]]);
    let pad = json!({"id": "step", "type": "extrude", "profile": "bow", "length": 1});
    check_kind(json!([crossed, pad]), ProblemKind::Profile, Some("bow"));
}
