//! Fillets and chamfers.

use tugcad_model::ops::{Chamfer, Fillet};
use tugcad_model::{Entity, Id, Kind, Name, Op, Part};

use crate::command::Reference;
use crate::job::{Scale, SizePrompt, ToolContext};
use crate::outcome::Outcome;
use crate::pick::{Pick, PickFilter};
use crate::words::{count, millimetres};

pub(super) fn fillet(
    cx: &mut ToolContext<'_>,
    edges: &[Reference],
    radius: Option<f64>,
) -> Outcome<String> {
    let (solid, edges, radius) = edges_and_size(cx, edges, radius, "radius")?;
    let said = format!("Rounded {} to {}", described(&edges), millimetres(radius));
    cx.add_step(
        &solid.clone(),
        Op::Fillet(Fillet { solid, edges, radius: radius.into(), radii: Vec::new() }),
    )?;
    Ok(said)
}

pub(super) fn chamfer(
    cx: &mut ToolContext<'_>,
    edges: &[Reference],
    distance: Option<f64>,
) -> Outcome<String> {
    let (solid, edges, distance) = edges_and_size(cx, edges, distance, "distance")?;
    let said = format!("Bevelled {} by {}", described(&edges), millimetres(distance));
    let chamfer =
        Chamfer { solid: solid.clone(), edges, distance: distance.into(), ..Default::default() };
    cx.add_step(&solid, Op::Chamfer(chamfer))?;
    Ok(said)
}

fn edges_and_size(
    cx: &mut ToolContext<'_>,
    references: &[Reference],
    size: Option<f64>,
    name: &'static str,
) -> Outcome<(Id, Vec<Name>, f64)> {
    let more = format!("Pick more edges, type the {name}, or press OK to set it by hand");
    let picks = cx.picks(
        references,
        PickFilter::Edges,
        ["Pick an edge, or a face for all of its edges", &more],
    )?;
    let part = one_part(&picks)?;
    let is_seam = |(_, entity): (_, Entity)| {
        entity.kind == Kind::Edge && !part.solid.topology.is_border(entity.index)
    };
    let mut names = Vec::new();
    for pick in picks.iter().filter(|pick| !pick.entity().is_some_and(is_seam)) {
        names.extend(Some(pick.name()?).filter(|name| !names.contains(name)));
    }
    if names.is_empty() {
        return Err(PickFilter::Edges.refusal());
    }
    let size = cx.size(
        size,
        &SizePrompt { name, origin: picks[picks.len() - 1].spot, scale: Scale::Away, default: 1.0 },
    )?;
    Ok((part.node.clone(), names, size))
}

/// A face or a vertex stands for its edges.
fn described(names: &[Name]) -> String {
    let are_edges = names.iter().all(|name| name.kind() == Kind::Edge);
    if are_edges { count(names.len(), "edge") } else { "the edges there".into() }
}

/// The part that all the picks are on.
pub(super) fn one_part(picks: &[Pick]) -> Outcome<&Part> {
    let part = picks.first().ok_or_else(|| PickFilter::Part.refusal())?.part()?;
    if picks.iter().all(|pick| pick.part().is_ok_and(|other| other.node == part.node)) {
        return Ok(part);
    }
    Err("They must all be on one part".into())
}
