//! Hides parts and suppresses steps.

use crate::command::Reference;
use crate::job::Bench;
use crate::outcome::Outcome;
use crate::pick::Want;

pub(super) fn hide(bench: &mut Bench<'_>, what: &Reference) -> Outcome<String> {
    let pick = bench.pick(what, Want::Part, "Pick the part to hide")?;
    let part = pick.part()?;
    bench.document.edit_node(&bench.stage.own_node(part), |node| node.hidden = true)?;
    Ok(format!("Hid {}", part.label))
}

pub(super) fn show_all(bench: &mut Bench<'_>) -> Outcome<String> {
    for node in bench.stage.document.nodes().filter(|node| node.hidden && node.op.is_solid()) {
        bench.document.edit_node(&node.id, |node| node.hidden = false)?;
    }
    Ok("Showed every part".into())
}

pub(super) fn suppress(bench: &mut Bench<'_>, what: &Reference, on: bool) -> Outcome<String> {
    let stage = bench.stage;
    // A suppressed step leaves nothing to point at, so "unsuppress this" means the part's last one.
    let pick = bench.pick(what, Want::Something, "Pick the feature")?;
    let is_in_part = |id: &str| {
        pick.part().is_ok_and(|part| !stage.snapshot.resolved.placements(&part.node, id).is_empty())
    };
    let step = match pick.node() {
        Some(id) => Some(id.clone()),
        None if on => stage.feature_of(&pick),
        None => stage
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
    bench.document.suppress(&step, on)?;
    Ok(format!("{} {step}", if on { "Suppressed" } else { "Brought back" }))
}
