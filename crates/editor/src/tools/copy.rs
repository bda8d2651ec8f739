//! Sets a copy of a part down beside it.

use std::collections::HashSet;

use nalgebra::{Translation3, Vector3};
use tugcad_model::{Document, Id, Node, Op, ops};

use crate::command::Reference;
use crate::job::{Effect, ToolContext};
use crate::outcome::Outcome;
use crate::pick::PickFilter;

pub(super) fn copy(cx: &mut ToolContext<'_>, what: &Reference) -> Outcome<String> {
    let pick = cx.pick(what, PickFilter::Part, "Pick the part to copy")?;
    let part = pick.part()?;
    let right_end = cx.scene.snapshot.bounds().map_or(part.bounds.max.x, |all| all.max.x);
    let gap = 0.2 * (part.bounds.max.x - part.bounds.min.x);
    let beside = Translation3::from(Vector3::x() * (right_end + gap - part.bounds.min.x).ceil())
        * part.placement;
    let copy = if part.node == part.root {
        let copy = copy_history(&mut cx.document, &part.node)?;
        cx.document.edit_node(&copy, |node| node.location = beside.into())?;
        copy
    } else {
        // A part of an assembly is there to be used many times.
        let own = cx.scene.snapshot.resolved.location(&part.node).unwrap_or_default();
        cx.add_as(
            &part.node,
            Op::Instance(ops::Instance { of: part.node.clone() }),
            beside * own.inverse(),
        )?
    };
    let label = (part.label != *part.id).then(|| format!("{} copy", part.label));
    cx.document.edit_node(&copy, |node| node.label = label)?;
    cx.effect = Effect::Move;
    Ok(format!("Copied {}", cx.scene.part_title(part)))
}

/// Adds a copy of all that makes `solid`, under new ids, and returns that of the copied solid.
fn copy_history(document: &mut Document, solid: &Id) -> Outcome<Id> {
    let root = document.node(solid).ok_or_else(|| PickFilter::Part.refusal())?;
    let mut own: HashSet<Id> =
        document.ancestors(root).into_iter().chain([solid.clone()]).collect();
    let is_sketched =
        |id: &&Id| own.contains(*id) && document.node(id).is_some_and(|node| node.op.is_sketched());
    let constraints = document
        .nodes()
        .filter(|node| node.op.is_constraint() && node.inputs().iter().any(is_sketched));
    let constraints: Vec<_> = constraints
        .flat_map(|node| document.ancestors(node).into_iter().chain([node.id.clone()]))
        .collect();
    own.extend(constraints);

    let mut copy = document.clone();
    copy.retain(|node| own.contains(&node.id));
    copy.mates_mut().retain(|mate| mate.ends().all(|end| own.contains(&end.part)));
    let mut copied = solid.clone();
    for id in copy.nodes().map(|node| node.id.clone()).collect::<Vec<_>>() {
        let stem = id.trim_end_matches(|sign: char| sign.is_ascii_digit());
        let mut numbered = (2..).map(|number| format!("{stem}{number}"));
        let fresh =
            numbered.find(|id| document.node(id).or(copy.node(id)).is_none()).unwrap_or_default();
        copy.rename(&id, &*fresh)?;
        if id == *solid {
            copied = fresh.into();
        }
    }
    for node in copy.nodes() {
        let mut node: Node = node.clone();
        // The copy is not in the file that the original came from.
        (node.source, node.part) =
            (serde_json::Value::Null, node.part.filter(|&is_part| is_part == (node.id == copied)));
        document.add(node)?;
    }
    for (target, limit) in
        copy.limits().filter(|(target, _)| target.node().is_some_and(|id| copy.node(id).is_some()))
    {
        document.set_limit(&target, limit);
    }
    document.mates_mut().extend(copy.mates().iter().cloned().map(|mut mate| {
        mate.id = None;
        mate
    }));
    Ok(copied)
}
