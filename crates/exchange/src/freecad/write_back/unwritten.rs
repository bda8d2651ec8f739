//! Names the edits that did not reach the file.

use serde_json::Value;
use tugcad_model::{Document, Node, Target};

/// What `edited` has beyond `carried`, the original with the edits that the file holds. Fields that
/// are among those `named` already are left out.
pub fn between(carried: &Document, edited: &Document, named: &[Target]) -> Vec<String> {
    let is_named = |field: &str| named.iter().any(|target| target.to_string() == field);
    let mut edits = Vec::new();
    for node in edited.nodes() {
        let Some(old) = carried.node(&node.id) else {
            edits.push(format!("the new {} `{}`", node.op.type_name(), node.id));
            continue;
        };
        let fields =
            differing_fields(old, node).into_iter().map(|field| format!("{}.{field}", node.id));
        edits.extend(
            fields.filter(|field| !is_named(field)).map(|field| format!("the change to `{field}`")),
        );
    }
    // A constraint that is removed here is switched off there.
    let is_removed = |node: &&Node| {
        edited.node(&node.id).is_none() && !(node.op.is_constraint() && node.suppressed)
    };
    edits.extend(
        carried.nodes().filter(is_removed).map(|node| format!("the removal of `{}`", node.id)),
    );

    let has = |document: &Document, name| document.parameters().any(|(other, _)| other == name);
    for (one, other, what) in
        [(edited, carried, "the new parameter"), (carried, edited, "the removal of")]
    {
        let missing = one.parameters().filter(|&(name, _)| !has(other, name));
        edits.extend(missing.map(|(name, _)| format!("{what} `{name}`")));
    }
    if edited.mates() != carried.mates() || edited.fixed() != carried.fixed() {
        edits.push("the constraints between parts".into());
    }
    if !edited.limits().eq(carried.limits()) {
        edits.push("locks and limits".into());
    }
    edits.into_iter().map(|edit| format!("FreeCAD's file cannot hold {edit}")).collect()
}

fn differing_fields(old: &Node, new: &Node) -> Vec<String> {
    if old == new {
        return Vec::new();
    }
    let [old, new] = [old, new].map(|node| match serde_json::to_value(node) {
        Ok(Value::Object(fields)) => fields,
        _ => Default::default(),
    });
    let names = new.keys().chain(old.keys().filter(|name| !new.contains_key(*name)));
    names.filter(|&name| name != "solved" && old.get(name) != new.get(name)).cloned().collect()
}
