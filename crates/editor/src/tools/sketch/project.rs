//! Brings the model's edges into a sketch, as curves that follow them.

use tugcad_model::{Entity, Kind};

use crate::command::Reference;
use crate::job::ToolContext;
use crate::outcome::Outcome;
use crate::pick::{Pick, PickFilter};
use crate::sketches::SketchView;
use crate::words::count;

pub fn project(cx: &mut ToolContext<'_>, what: &Reference) -> Outcome<String> {
    let pick = cx.pick(
        what,
        PickFilter::Edges,
        "Pick an edge to project, or a face for all of its edges",
    )?;
    let mut sketch = sketch_for(cx, &pick)?;
    let (part, entity) = pick.entity().ok_or_else(|| PickFilter::Edges.refusal())?;
    let edges = match entity.kind {
        Kind::Face => part.solid.topology.edges_of_face(entity.index).to_vec(),
        Kind::Edge => vec![entity.index],
        Kind::Vertex => return Err(PickFilter::Edges.refusal()),
    };
    for &edge in edges.iter().filter(|&&edge| part.solid.topology.is_border(edge)) {
        cx.project(&mut sketch, &Pick::of_entity(part, Entity::edge(edge)))?;
    }
    Ok(format!("Projected {}", count(edges.len(), "edge")))
}

/// The sketch that is being drawn, or else one on the flat face at the pick.
pub(super) fn sketch_for(cx: &mut ToolContext<'_>, pick: &Pick) -> Outcome<SketchView> {
    let place =
        cx.invocation.sketch_plane.clone().or_else(|| PickFilter::FlatFace.of(pick, cx.scene));
    cx.sketch(&place.ok_or("Begin a sketch on a face or a plane first")?)
}
