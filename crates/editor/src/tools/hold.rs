//! Locks and pins, which keep drags from changing things.

use tugcad_model::{Limit, Snapshot, Target};
use tugcad_reactivity::{Follow, RuleSet};

use crate::command::Reference;
use crate::job::{Bench, Effect};
use crate::outcome::Outcome;
use crate::pick::{Pick, Thing, Want};
use crate::stage::Stage;
use crate::words::count;

/// Locks the values behind things, or fixes a part where it is.
pub(super) fn lock(bench: &mut Bench<'_>, what: &Reference, on: bool) -> Outcome<String> {
    let mut names = Vec::new();
    for pick in bench.each(what, Want::Something, "Pick a face, an edge or a vertex")? {
        if let Thing::Part(part) = &pick.thing {
            tugcad_assembly::set_fixed(&mut bench.document, &bench.stage.snapshot, &part.id, on)?;
            names.push(part.label.clone());
            continue;
        }
        for target in targets(bench.stage, &pick)? {
            let mut limit = bench.document.limit(&target);
            limit.locked = on;
            bench.document.set_limit(&target, limit);
            names.push(target.to_string());
        }
    }
    if names.is_empty() {
        return Err("That has no values".into());
    }
    Ok(format!("{} {}", if on { "Locked" } else { "Unlocked" }, names.join(", ")))
}

pub(crate) fn is_locked(stage: &Stage, pick: &Pick) -> bool {
    match &pick.thing {
        Thing::Part(part) => stage.document.fixed().contains(&part.id),
        _ => targets(stage, pick)
            .is_ok_and(|all| all.iter().any(|target| stage.document.limit(target).locked)),
    }
}

/// What a drag would change if nothing were locked.
fn targets(stage: &Stage, pick: &Pick) -> Outcome<Vec<Target>> {
    let Some((part, entity)) = pick.entity() else {
        let node = pick
            .node()
            .and_then(|id| stage.document.node(id))
            .ok_or_else(|| Want::Entity.refusal())?;
        let points = node.inputs().into_iter().filter(|_| node.op.is_sketched());
        return Ok(points.chain([&node.id]).flat_map(|id| stage.document.targets_of(id)).collect());
    };
    let mut unlocked = stage.document.clone();
    stage.document.limits().for_each(|(target, _)| unlocked.set_limit(&target, Limit::default()));
    let mut snapshot = Snapshot::clone(&stage.snapshot);
    snapshot.resolved = snapshot.resolved.with(&unlocked);
    Ok(Follow.targets(&snapshot, part, &[entity]).pop().transpose()?.unwrap_or_default())
}

pub(super) fn pin(bench: &mut Bench<'_>, what: &Reference, on: bool) -> Outcome<String> {
    let picks = bench.each(what, Want::Entity, "Pick a face, an edge or a vertex")?;
    let said =
        format!("{} {}", if on { "Pinned" } else { "Unpinned" }, count(picks.len(), "thing"));
    bench.effect = Effect::Pin(picks, on);
    Ok(said)
}
