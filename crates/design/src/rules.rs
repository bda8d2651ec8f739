//! What must hold after any change to a document, whoever makes it.
//!
//! Only what a change brings in is refused. A stored document with the same fault still opens, with
//! a warning, and can be edited.

use tugcad_model::{Document, DocumentError, is_built_in};

/// `after`, if it is a sound successor of `before`, without the limits that have lost their target.
pub(crate) fn admit(before: &Document, mut after: Document) -> Result<Document, DocumentError> {
    after.check()?;
    refuse_captured_datums(before, &after)?;
    refuse_hidden_fields(before, &after)?;
    // A limit lasts as long as its target. One that had none must not pass to a new node.
    let stale: Vec<String> = (after.limit_keys())
        .filter(|key| before.limit_keys().any(|old| old == *key))
        .filter(|key| before.target(key).is_ok() != after.target(key).is_ok())
        .map(str::to_owned)
        .collect();
    stale.iter().for_each(|key| after.remove_limit(key));
    Ok(after)
}

/// A new node called `xy` would take over every sketch that is on the built-in plane.
fn refuse_captured_datums(before: &Document, after: &Document) -> Result<(), DocumentError> {
    let new = after.nodes().filter(|node| is_built_in(&node.id) && before.node(&node.id).is_none());
    for node in new {
        if let Some(user) = before.nodes().find(|user| user.inputs().contains(&&node.id)) {
            let cause = format!("`{}` uses the built-in of that name; choose another id", user.id);
            return Err(DocumentError::new(cause).in_node(&node.id));
        }
    }
    Ok(())
}

fn refuse_hidden_fields(before: &Document, after: &Document) -> Result<(), DocumentError> {
    let known = before.hidden_fields();
    match after.hidden_fields().into_iter().find(|field| !known.contains(field)) {
        Some(field) => Err(DocumentError::new(format!(
            "a parameter called `{field}` would hide the field of that name; choose another name"
        ))),
        None => Ok(()),
    }
}
