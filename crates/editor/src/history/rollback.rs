//! Shows a part as it was after an earlier step, so that new steps go in there.
//!
//! The earlier step is marked as the part, and the last one as no part. Where the part is an
//! instance, as a FreeCAD body is, that is pointed at the earlier step instead. Nothing else
//! changes, so the state is undone, journalled and saved like any edit.

use tugcad_model::{Document, Id, Node, Op};

use super::trunk;
use crate::outcome::Outcome;

fn is_instance_of(node: &Node, solid: &Id) -> bool {
    matches!(&node.op, Op::Instance(instance) if instance.of == *solid)
}

/// Each step that is shown as a part's last, with the steps after it that are set aside.
fn rollbacks(document: &Document) -> impl Iterator<Item = (&Node, Vec<&Node>)> {
    let ends = document.nodes().filter(|node| node.part == Some(false) && node.op.is_solid());
    ends.filter_map(move |end| {
        if document.nodes().any(|node| node.op.is_solid() && node.inputs().contains(&&end.id)) {
            return None;
        }
        let is_shown = |step: &&Node| {
            step.part == Some(true)
                || (end.hidden && document.nodes().any(|node| is_instance_of(node, &step.id)))
        };
        let steps = trunk(document, &end.id);
        let marker = steps.iter().rposition(is_shown)?;
        Some((steps[marker], steps[marker + 1..].to_vec()))
    })
}

/// The steps after a part's last shown one, in order.
pub(crate) fn rolled_back_steps<'a>(document: &'a Document, shown: &Id) -> Vec<&'a Node> {
    rollbacks(document)
        .find(|(marker, _)| marker.id == *shown)
        .map(|(_, later)| later)
        .unwrap_or_default()
}

/// Returns whether there were any.
fn repoint_instances(document: &mut Document, from: &Id, to: &Id) -> Outcome<bool> {
    let instances = document.nodes().filter(|node| is_instance_of(node, from));
    let instances: Vec<_> = instances.map(|node| node.id.clone()).collect();
    for id in &instances {
        document.edit_node(id, |node| {
            node.op = Op::Instance(tugcad_model::ops::Instance { of: to.clone() })
        })?;
    }
    Ok(!instances.is_empty())
}

/// Returns whether any part was rolled back.
pub(crate) fn roll_forward(document: &mut Document) -> Outcome<bool> {
    let before = document.clone();
    for (shown, later) in rollbacks(&before) {
        let Some(end) = later.last() else { continue };
        let is_instanced =
            shown.part != Some(true) && repoint_instances(document, &shown.id, &end.id)?;
        document.edit_node(&shown.id, |node| node.part = None)?;
        document.edit_node(&end.id, |node| {
            (node.part, node.hidden) = (None, node.hidden && !is_instanced)
        })?;
    }
    Ok(*document != before)
}

/// `step` becomes the last one of its part that is shown.
pub(crate) fn roll_back(document: &mut Document, step: &Id) -> Outcome {
    roll_forward(document)?;
    let next = |id: &Id| {
        document.nodes().find(|node| node.op.stock() == Some(id)).map(|node| node.id.clone())
    };
    let way = std::iter::successors(Some(step.clone()), next).take(document.nodes().len());
    let Some(end) = way.last().filter(|end| end != step) else { return Ok(()) };
    if document
        .nodes()
        .any(|node| node.op.consumes().contains(&&end) && !is_instance_of(node, &end))
    {
        return Err(
            "That step is inside another solid. Roll back to a step of the part itself".into()
        );
    }
    let is_instanced = repoint_instances(document, &end, step)?;
    document.edit_node(&end, |node| {
        (node.part, node.hidden) = (Some(false), node.hidden || is_instanced)
    })?;
    Ok(document.edit_node(step, |node| node.part = (!is_instanced).then_some(true))?)
}
