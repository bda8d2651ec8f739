//! Deletes a feature, a part, or curves of a sketch.

use tugcad_model::{Document, Id, Kind, Node, Op, Part};
use tugcad_reactivity::Direct;

use crate::command::Reference;
use crate::history::dependents;
use crate::job::{Effect, ToolContext};
use crate::outcome::Outcome;
use crate::pick::Pick;
use crate::pick::{PickFilter, Picked};
use crate::scene::Style;
use crate::words::{listed, row_title, title};

pub(super) fn delete(cx: &mut ToolContext<'_>, what: &[Reference]) -> Outcome<String> {
    let mut picks = Vec::new();
    for reference in what {
        picks.extend(cx.each(
            reference,
            PickFilter::Something,
            "Pick a feature, a part or a curve to delete",
        )?);
    }
    let scene = cx.scene;
    let features: Vec<_> =
        picks.iter().filter_map(|pick| scene.document.node(&scene.feature_of(pick)?)).collect();
    let users = features.iter().flat_map(|step| dependents(&scene.document, step));
    let users: Vec<_> =
        users.filter(|user| features.iter().all(|step| step.id != user.id)).collect();
    if !users.is_empty() {
        users.iter().for_each(|user| {
            cx.marks.pick(
                Style::Problem,
                &Pick::named(Picked::Node(user.id.clone()), Default::default()),
            )
        });
        let titles = |steps: &[&Node]| {
            listed(steps.iter().map(|step| row_title(&scene.document, step)).collect())
        };
        let verb = if users.len() == 1 { "depends" } else { "depend" };
        cx.confirm(&format!(
            "{} {verb} on {}. <ok> deletes it all the same; <Cancel> keeps it",
            titles(&users),
            titles(&features)
        ))?;
    }
    let mut gone = Vec::new();
    for pick in &picks {
        if let Picked::Entity(part, face) = &pick.thing
            && face.kind == Kind::Face
            && let Some(what) =
                Direct::delete(&mut cx.document, &scene.snapshot.resolved, part, face.index)
        {
            // Its surroundings may not close the gap, which only building it shows.
            cx.effect = Effect::Verify;
            gone.push(format!("the {what}"));
            continue;
        }
        let ids = match (&pick.thing, cx.scene.feature_of(pick)) {
            (Picked::Region(curves), _) => curves.clone(),
            (Picked::Point(point), _) => {
                let users = cx
                    .document
                    .nodes()
                    .filter(|node| node.op.is_sketched() && node.inputs().contains(&point));
                users.map(|node| node.id.clone()).chain([point.clone()]).collect()
            }
            (Picked::Dimension(dimension), _) => {
                let is_constraint =
                    |id: &&Id| cx.document.node(id).is_some_and(|node| node.op.is_constraint());
                vec![
                    dimension
                        .node()
                        .filter(is_constraint)
                        .ok_or("That size belongs to its step, and stays with it")?
                        .clone(),
                ]
            }
            (_, Some(feature)) => vec![feature],
            (Picked::Entity(part, _) | Picked::Part(part), None) => {
                if cx.document.node(&part.root).is_some() {
                    delete_part(cx, part)?;
                    gone.push(scene.part_title(part));
                }
                continue;
            }
            _ => pick.node().cloned().into_iter().collect(),
        };
        for id in ids {
            if cx.document.node(&id).is_some() {
                remove(&mut cx.document, &id)?;
                gone.push(title(&scene.document, &id));
            }
        }
    }
    if gone.is_empty() {
        Err("There is nothing there to delete".into())
    } else {
        Ok(format!("Deleted {}", listed(gone)))
    }
}

/// Takes a node out, with the constraints and mates that hold it.
pub(super) fn remove(document: &mut Document, id: &Id) -> Outcome {
    let is_drawn = document.node(id).is_some_and(|node| !node.op.is_solid());
    document
        .retain(|other| !(is_drawn && other.op.is_constraint() && other.inputs().contains(&id)));
    let users: Vec<_> = document
        .nodes()
        .filter(|node| node.inputs().contains(&id))
        .map(|node| node.id.clone())
        .collect();
    for user in users {
        // An outline does without a curve, and a pattern without one of its features.
        let is_left_empty = document.edit_node(&user, |node| match &mut node.op {
            Op::Profile(profile) if profile.curves.len() > 1 => {
                profile.curves.retain(|curve| curve != id);
                false
            }
            op => crate::history::copied_features(op).is_some_and(|features| {
                let copied_it = features.contains(id);
                features.retain(|feature| feature != id);
                copied_it && features.is_empty()
            }),
        })?;
        if is_left_empty {
            remove(document, &user)?;
        }
    }
    // A constraint goes alone: the points that only it held stay.
    if is_drawn && document.node(id).is_some_and(|node| node.op.is_constraint()) {
        document.retain(|node| node.id != *id);
        return Ok(());
    }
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
