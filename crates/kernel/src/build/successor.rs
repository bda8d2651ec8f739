//! The edge that takes the place of one which has come to lie on another face.
//!
//! A pocket's mouth is named for the pocket's wall and for the face that it opens in, or for the
//! tool's own start where that is flush. When the pocket comes to open in another face the name
//! means nothing, though every user sees the same edge.

use super::prelude::*;
use tugcad_model::{ResolvedModel, Surface};

/// The cosine above which two faces count as parallel.
const PARALLEL: f64 = 0.999;

/// The edges that stand for a name which no edge of `body` has any more.
pub(super) fn successors(
    body: &Body,
    solid: &Id,
    name: &Name,
    resolved: &ResolvedModel,
) -> Vec<Entity> {
    let labels = name.label().constituents().into_iter().filter(|_| name.is_bare());
    let mut found = labels.filter_map(sides).map(|(kept, lost, either_way)| {
        let Some(carrier) = resolved.carrier(solid, &lost) else { return Vec::new() };
        let Surface::Plane { .. } = carrier.surface() else { return Vec::new() };
        let topology = body.shape.topology();
        let faces = body.resolve(solid, &kept.clone().into()).unwrap_or_default();
        let edges = faces.iter().flat_map(|face| {
            topology.edges_of_face(face.index).iter().map(move |&edge| (face.index, edge))
        });
        let level = |(face, edge): (usize, usize)| {
            let other = *topology.faces_of_edge(edge).iter().find(|&&other| other != face)?;
            let Surface::Plane { frame } = body.shape.face_geometry(other) else { return None };
            let (gap, normal) = carrier.distance(&frame.translation.vector.into());
            let cosine = normal.dot(&(frame * Vector3::z()));
            let is_own = body
                .label(Entity::face(other))
                .constituents()
                .iter()
                .any(|it| it.operation() == kept.operation());
            (!is_own && (cosine > PARALLEL || (either_way && cosine < -PARALLEL)))
                .then_some((gap.abs(), Entity::edge(edge)))
        };
        let levels: Vec<_> = edges.filter_map(level).collect();
        let nearest = levels.iter().map(|(gap, _)| *gap).fold(f64::MAX, f64::min);
        levels.into_iter().filter(|(gap, _)| *gap < nearest + 1e-6).map(|(_, edge)| edge).collect()
    });
    found.find(|edges| !edges.is_empty()).unwrap_or_default()
}

/// The face that an edge is still on, the flat one that it has left, and whether that one's
/// successor may face the other way. Only a tool's start is so replaced, by the face that it was
/// drawn on. Its end has none, since that may have been a floor which has broken through.
fn sides(label: &Label) -> Option<(Label, Label, bool)> {
    let (tag, step) = (Tag::of(label), label.operation());
    match (tag.on(Kind::Face), &label.inner().collect::<Vec<_>>()[..]) {
        (_, &[base, tool]) if tag == Tag::INTERSECTION => Some((tool.clone(), base.clone(), false)),
        (Tag::START, _) if label.kind() == Kind::Edge => {
            let wall = Tag::EXTRUDED.label(label.arguments().to_vec(), step);
            Some((wall, Tag::START.label([], step), true))
        }
        _ => None,
    }
}
