//! Edits of the history itself: names, order, rolling back, and lost references.

use tugcad_model::{Document, Id, Kind, Node, is_built_in};

use crate::command::Reference;
use crate::history::{self, row_of};
use crate::job::{Effect, ToolContext};
use crate::outcome::Outcome;
use crate::pick::PickFilter;
use crate::words::{kind_noun, namesake, row_title, title};

/// The row of the history behind what is picked.
fn step<'a>(cx: &mut ToolContext<'a>, what: &Reference, prompt: &str) -> Outcome<&'a Node> {
    let pick = cx.pick(what, PickFilter::Something, prompt)?;
    let scene = cx.scene;
    let id = scene.step_behind(&pick);
    id.and_then(|id| row_of(&scene.document, &id))
        .ok_or_else(|| "That is no step of the history".into())
}

pub(super) fn rename(cx: &mut ToolContext<'_>, what: &Reference, to: &str) -> Outcome<String> {
    let document = &cx.scene.document;
    let node = match what {
        Reference::Named { name } if let Some(node) = document.node(name) => node,
        Reference::Named { name } if document.parameters().any(|(own, _)| own == name.as_str()) => {
            return rename_parameter(&mut cx.document, name, to);
        }
        _ => namesake(document, step(cx, what, "Pick the feature to rename")?),
    };
    if to.is_empty()
        || is_built_in(to)
        || document.node(to).is_some_and(|other| other.id != node.id)
    {
        return Err(format!("The name \"{to}\" is taken").into());
    }
    // A label of the step's own would hide the new name. One that it hands on is its part's.
    if row_title(document, node) == node.label.as_deref().unwrap_or_default() {
        cx.document.edit_node(&node.id, |node| node.label = None)?;
    }
    cx.document.rename(&node.id, to)?;
    Ok(format!("Renamed {} to {to}", title(document, &node.id)))
}

pub(crate) fn rename_parameter(document: &mut Document, name: &str, to: &str) -> Outcome<String> {
    document.rename_parameter(name, to)?;
    Ok(format!("Renamed the parameter {name} to {to}"))
}

pub(super) fn roll_back(cx: &mut ToolContext<'_>, to: &Reference) -> Outcome<String> {
    let step = step(cx, to, "Pick the last feature to keep in view")?;
    if !step.op.is_solid() {
        return Err("Roll back to a step that makes a solid".into());
    }
    history::roll_back(&mut cx.document, &step.id)?;
    Ok(format!("Rolled back to {}. New steps go in here", row_title(&cx.scene.document, step)))
}

pub(super) fn roll_forward(cx: &mut ToolContext<'_>) -> Outcome<String> {
    let was_back = history::roll_forward(&mut cx.document)?;
    Ok(if was_back { "Rolled forward to the end" } else { "The history is at its end already" }
        .into())
}

pub(super) fn reorder(
    cx: &mut ToolContext<'_>,
    what: &Reference,
    after: &Reference,
) -> Outcome<String> {
    let (moved, after) = (
        step(cx, what, "Pick the feature to move")?,
        step(cx, after, "Pick the feature that it is to follow")?,
    );
    let document = &cx.scene.document;
    let leads_to = |late: &Node, early: &Node| {
        history::trunk(document, &late.id).iter().any(|step| step.id == early.id)
    };
    if moved.id == after.id || !(leads_to(moved, after) || leads_to(after, moved)) {
        return Err("Pick two different steps of one part".into());
    }
    // The last step carries the part's name and marks, and another may be the last now.
    let end = |document: &Document| {
        let next = |id: &Id| {
            document
                .nodes()
                .find(|node| node.op.consumes().first() == Some(&id))
                .map(|node| node.id.clone())
        };
        std::iter::successors(Some(moved.id.clone()), next).take(document.nodes().len()).last()
    };
    cx.document.reorder(&moved.id, &after.id)?;
    if let Some((old, new)) = end(document).zip(end(&cx.document)).filter(|(old, new)| old != new) {
        let marks = cx.document.edit_node(&old, |node| {
            (node.part.take(), std::mem::take(&mut node.hidden), node.label.clone())
        })?;
        cx.document.edit_node(&new, |node| (node.part, node.hidden, node.label) = marks)?;
    }
    cx.effect = Effect::Verify;
    Ok(format!("Moved {} after {}", row_title(document, moved), row_title(document, after)))
}

pub(super) fn repair(cx: &mut ToolContext<'_>, what: &Reference) -> Outcome<String> {
    let scene = cx.scene;
    let is_meant = |node: &Id| match what {
        Reference::Named { name } => {
            node == name.as_str()
                || scene
                    .document
                    .node(node)
                    .and_then(|it| history::row_using(&scene.document, it))
                    .is_some_and(|row| row.id == **name)
        }
        _ => true,
    };
    let mut lost = scene
        .snapshot
        .problems
        .iter()
        .filter(|it| is_meant(&it.node))
        .filter_map(|it| Some((it, it.reference.as_ref()?)));
    let (problem, gone) = lost.next().ok_or("No step has lost a face or an edge")?;
    cx.marks.extend(&scene.candidates(problem));
    let (noun, filter) = (
        kind_noun(gone.kind()),
        if gone.kind() == Kind::Face { PickFilter::Face } else { PickFilter::Edges },
    );
    let step = scene
        .document
        .node(&problem.node)
        .and_then(|node| history::row_using(&scene.document, node));
    let step = step.map_or_else(
        || title(&scene.document, &problem.node),
        |row| row_title(&scene.document, row),
    );
    let filter = if gone.kind() == Kind::Vertex { PickFilter::Entity } else { filter };
    cx.forget_implied();
    let pick =
        cx.pick(&Reference::Implied, filter, &format!("Pick the {noun} that {step} should use"))?;
    cx.document.reattach(&problem.node, gone, &pick.name()?)?;
    Ok(format!("Repaired {step}"))
}
