//! Deletes a feature, a part, or curves of a sketch.

use tugcad_model::{Document, Id, Op, Part};

use crate::command::Reference;
use crate::job::ToolContext;
use crate::outcome::Outcome;
use crate::pick::{PickFilter, Picked};

pub(super) fn delete(cx: &mut ToolContext<'_>, what: &[Reference]) -> Outcome<String> {
    let mut picks = Vec::new();
    for reference in what {
        picks.extend(cx.each(
            reference,
            PickFilter::Something,
            "Pick a feature, a part or a curve to delete",
        )?);
    }
    let mut gone = Vec::new();
    for pick in &picks {
        let ids = match (&pick.thing, cx.scene.feature_of(pick)) {
            (Picked::Region(curves), _) => curves.clone(),
            (Picked::Point(point), _) => {
                let users = cx
                    .document
                    .nodes()
                    .filter(|node| node.op.is_sketched() && node.inputs().contains(&point));
                users.map(|node| node.id.clone()).chain([point.clone()]).collect()
            }
            (_, Some(feature)) => vec![feature],
            (Picked::Entity(part, _) | Picked::Part(part), None) => {
                if cx.document.node(&part.root).is_some() {
                    delete_part(cx, part)?;
                    gone.push(part.label.clone());
                }
                continue;
            }
            _ => pick.node().cloned().into_iter().collect(),
        };
        for id in ids {
            if cx.document.node(&id).is_some() {
                remove(&mut cx.document, &id)?;
                gone.push(id.to_string());
            }
        }
    }
    if gone.is_empty() {
        Err("There is nothing there to delete".into())
    } else {
        Ok(format!("Deleted {}", gone.join(", ")))
    }
}

/// Takes a node out, with the constraints and mates that hold it.
fn remove(document: &mut Document, id: &Id) -> Outcome {
    document.retain(|other| !(other.op.is_constraint() && other.inputs().contains(&id)));
    Ok(document.remove(id)?)
}

fn delete_part(cx: &mut ToolContext<'_>, part: &Part) -> Outcome {
    tugcad_assembly::detach(&mut cx.document, &cx.scene.snapshot, &part.id)?;
    let document = &mut cx.document;
    let mut own = cx.scene.own_node(part);
    // A sub-assembly goes with its last member.
    let consumer = |id: &Id| cx.scene.snapshot.resolved.consumers(id).next().cloned();
    while let Some(group) = consumer(&own).filter(|_| own != part.root) {
        let is_empty = document.edit_node(&group, |node| match &mut node.op {
            Op::Group(group) if group.members.len() > 1 => {
                group.members.retain(|member| *member != own);
                false
            }
            _ => true,
        })?;
        if !is_empty {
            break;
        }
        own = group;
    }
    Ok(document.remove_part(&own)?)
}
