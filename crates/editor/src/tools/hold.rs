//! Locks and pins, which keep drags from changing things.

use tugcad_model::{Limit, Snapshot, Target};
use tugcad_reactivity::{Follow, RuleSet};

use crate::command::Reference;
use crate::job::{Effect, ToolContext};
use crate::outcome::Outcome;
use crate::pick::PickScene;
use crate::pick::{Pick, PickFilter, Picked};
use crate::words::count;

/// Locks the values behind things, or fixes a part where it is.
pub(super) fn lock(cx: &mut ToolContext<'_>, what: &Reference, on: bool) -> Outcome<String> {
    let mut names = Vec::new();
    for pick in cx.each(what, PickFilter::Something, "Pick a face, an edge or a vertex")? {
        if let Picked::Part(part) = &pick.thing {
            tugcad_assembly::set_fixed(&mut cx.document, &cx.scene.snapshot, &part.id, on)?;
            names.push(cx.scene.part_title(part));
            continue;
        }
        if let Picked::Point(id) | Picked::Curve(id) = &pick.thing {
            names.push(super::sketch::constrain::fix(cx, id, on)?);
            continue;
        }
        for target in targets(cx.scene, &pick)? {
            let mut limit = cx.document.limit(&target);
            limit.locked = on;
            cx.document.set_limit(&target, limit);
            names.push(crate::words::target_title(&cx.document, &target));
        }
    }
    if names.is_empty() {
        return Err("That has no values".into());
    }
    Ok(format!("{} {}", if on { "Locked" } else { "Unlocked" }, crate::words::listed(names)))
}

pub(crate) fn is_locked(scene: &PickScene, pick: &Pick) -> bool {
    match &pick.thing {
        Picked::Part(part) => scene.document.fixed().contains(&part.id),
        Picked::Point(id) | Picked::Curve(id) => {
            scene.document.nodes().any(|node| super::sketch::constrain::fixes(&node.op, id))
        }
        _ => targets(scene, pick)
            .is_ok_and(|all| all.iter().any(|target| scene.document.limit(target).locked)),
    }
}

/// What a drag would change if nothing were locked.
fn targets(scene: &PickScene, pick: &Pick) -> Outcome<Vec<Target>> {
    let Some((part, entity)) = pick.entity() else {
        let node = pick
            .node()
            .and_then(|id| scene.document.node(id))
            .ok_or_else(|| PickFilter::Entity.refusal())?;
        let points = node.inputs().into_iter().filter(|_| node.op.is_sketched());
        return Ok(points.chain([&node.id]).flat_map(|id| scene.document.targets_of(id)).collect());
    };
    let mut unlocked = scene.document.clone();
    scene.document.limits().for_each(|(target, _)| unlocked.set_limit(&target, Limit::default()));
    let mut snapshot = Snapshot::clone(&scene.snapshot);
    snapshot.resolved = snapshot.resolved.with(&unlocked);
    Ok(Follow.targets(&snapshot, part, &[entity]).pop().transpose()?.unwrap_or_default())
}

pub(super) fn pin(cx: &mut ToolContext<'_>, what: &Reference, on: bool) -> Outcome<String> {
    let picks = cx.each(what, PickFilter::Entity, "Pick a face, an edge or a vertex")?;
    let said =
        format!("{} {}", if on { "Pinned" } else { "Unpinned" }, count(picks.len(), "thing"));
    cx.effect = Effect::Pin(picks, on);
    Ok(said)
}
