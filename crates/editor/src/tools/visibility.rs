//! Hides parts and suppresses steps.

use crate::command::Reference;
use crate::job::ToolContext;
use crate::outcome::Outcome;
use crate::pick::PickFilter;

pub(super) fn hide(cx: &mut ToolContext<'_>, what: &Reference) -> Outcome<String> {
    let pick = cx.pick(what, PickFilter::Part, "Pick the part to hide")?;
    let part = pick.part()?;
    cx.document.edit_node(&cx.scene.own_node(part), |node| node.hidden = true)?;
    Ok(format!("Hid {}", part.label))
}

pub(super) fn show_all(cx: &mut ToolContext<'_>) -> Outcome<String> {
    for node in cx.scene.document.nodes().filter(|node| node.hidden && node.op.is_solid()) {
        cx.document.edit_node(&node.id, |node| node.hidden = false)?;
    }
    Ok("Showed every part".into())
}

pub(super) fn suppress(cx: &mut ToolContext<'_>, what: &Reference, on: bool) -> Outcome<String> {
    let scene = cx.scene;
    // A suppressed step leaves nothing to point at, so "unsuppress this" means the part's last one.
    let pick = cx.pick(what, PickFilter::Something, "Pick the feature")?;
    let is_in_part = |id: &str| {
        pick.part().is_ok_and(|part| !scene.snapshot.resolved.placements(&part.node, id).is_empty())
    };
    let step = match pick.node() {
        Some(id) => Some(id.clone()),
        None if on => scene.feature_of(&pick),
        None => scene
            .document
            .nodes()
            .rfind(|node| node.suppressed && is_in_part(&node.id))
            .map(|node| node.id.clone()),
    };
    let step = step.ok_or(if on {
        "That is the part itself; pick one of its features"
    } else {
        "Nothing is suppressed there"
    })?;
    cx.document.suppress(&step, on)?;
    Ok(format!("{} {step}", if on { "Suppressed" } else { "Brought back" }))
}
