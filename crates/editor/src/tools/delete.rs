//! Deletes a feature, a part, or curves of a sketch.

use std::collections::HashSet;

use tugcad_kernel::{Document, Id, Layout, Op, Part};

use crate::command::Reference;
use crate::job::Bench;
use crate::outcome::Outcome;
use crate::pick::{Thing, Want};

pub(super) fn delete(bench: &mut Bench<'_>, what: &[Reference]) -> Outcome<String> {
    let mut picks = Vec::new();
    for reference in what {
        picks.extend(bench.each(
            reference,
            Want::Something,
            "Pick a feature, a part or a curve to delete",
        )?);
    }
    let mut gone = Vec::new();
    for pick in &picks {
        let ids = match (&pick.thing, bench.stage.feature_of(pick)) {
            (Thing::Region(curves), _) => curves.clone(),
            (Thing::Point(point), _) => {
                let users = bench
                    .document
                    .nodes()
                    .filter(|node| node.op.is_sketched() && node.inputs().contains(&point));
                users.map(|node| node.id.clone()).chain([point.clone()]).collect()
            }
            (_, Some(feature)) => vec![feature],
            (Thing::Entity(part, _) | Thing::Part(part), None) => {
                if bench.document.node(&part.root).is_some() {
                    delete_part(bench, part)?;
                    gone.push(part.label.clone());
                }
                continue;
            }
            _ => pick.node().cloned().into_iter().collect(),
        };
        for id in ids {
            if bench.document.node(&id).is_some() {
                remove(&mut bench.document, &id)?;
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
    let node = document.node(id).ok_or_else(|| format!("There is no step `{id}`"))?.clone();
    document.retain(|other| !(other.op.is_constraint() && other.inputs().contains(&id)));
    if let Some(&input) = node.op.consumes().first() {
        // The part stays where it is when the step that placed it goes.
        let layout = Layout::new(document);
        if let Some((outer, inner)) = layout
            .location(id)
            .zip(layout.location(input))
            .filter(|_| node.location != Default::default())
        {
            let location = |inner_node: &tugcad_kernel::Node| {
                if inner_node.location == Default::default() {
                    node.location.clone()
                } else {
                    (outer * inner).into()
                }
            };
            document.edit_node(input, |input| input.location = location(input))?;
        }
    }
    document.remove(id)?;
    drop_loose_mates(document);
    Ok(())
}

fn drop_loose_mates(document: &mut Document) {
    let before = document.clone();
    let exists = |part: &Id| {
        before.node(part).is_some() || part.split('/').all(|id| before.node(id).is_some())
    };
    if !before.mates().iter().flat_map(|mate| mate.ends()).all(|end| exists(&end.part)) {
        document.mates_mut().retain(|mate| mate.ends().all(|end| exists(&end.part)));
    }
    document.fixed_mut().retain(exists);
}

fn delete_part(bench: &mut Bench<'_>, part: &Part) -> Outcome {
    tugcad_assembly::detach(&mut bench.document, &bench.stage.snapshot, &part.id)?;
    let document = &mut bench.document;
    let mut own = bench.stage.own_node(part);
    // A sub-assembly goes with its last member.
    let consumer = |id: &Id| bench.stage.snapshot.layout.consumers(id).next().cloned();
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
    let node = document.node(&own).ok_or("That part is gone already")?;
    let mut gone: HashSet<Id> = document.ancestors(node).into_iter().chain([own]).collect();
    for other in document
        .nodes()
        .filter(|node| node.op.is_solid() && !gone.contains(&node.id))
        .collect::<Vec<_>>()
    {
        if bench.stage.snapshot.layout.consumers(&other.id).next().is_none() {
            document.ancestors(other).iter().for_each(|needed| _ = gone.remove(needed));
        }
    }
    if gone.is_empty() {
        return Err(format!("Another part is built on {}; hide it instead", part.label).into());
    }
    // Sketches and constraints on what goes cannot stay.
    while document.nodes().any(|node| gone.contains(&node.id)) {
        document.retain(|node| !gone.contains(&node.id));
        let orphans =
            document.nodes().filter(|node| node.inputs().iter().any(|id| gone.contains(*id)));
        gone = orphans.map(|node| node.id.clone()).collect();
    }
    drop_loose_mates(document);
    Ok(())
}
