//! Finds the geometry of the entities that sketches, planes and mates refer to.

use super::builder::Builder;
use crate::build::{Body, BuildResult};
use tugcad_model::{
    Entity, EntityGeometry, GeometrySource, Id, Kind, KnownEntity, Label, Name, Outcome,
    ResolvedModel, Surface, item,
};

impl GeometrySource for Builder<'_> {
    fn find(
        &mut self,
        resolved: &ResolvedModel,
        solid: &Id,
        name: &Name,
    ) -> Outcome<EntityGeometry> {
        Ok(self.find_known(resolved, solid, name)?.geometry)
    }

    fn find_known(
        &mut self,
        resolved: &ResolvedModel,
        solid: &Id,
        name: &Name,
    ) -> Outcome<KnownEntity> {
        let body = self.body(resolved, solid);
        let found =
            body.and_then(|body| known(resolved, &body, solid, name).map_err(|error| error.0));
        self.known.insert((solid.clone(), name.clone()), found.clone());
        found
    }
}

fn known(
    resolved: &ResolvedModel,
    body: &Body,
    solid: &Id,
    name: &Name,
) -> BuildResult<KnownEntity> {
    let pieces = body.resolve(solid, name)?;
    // Take the largest piece, so that the answer does not depend on OpenCASCADE's numbering.
    let size = |&piece: &Entity| body.shape.mass(item(piece)).map_or(0, |mass| mass.size.to_bits());
    let largest = if pieces.len() > 1 { pieces.iter().copied().max_by_key(size) } else { None };
    let (entity, topology) = (largest.unwrap_or(pieces[0]), body.shape.topology());
    let vertices = match entity.kind {
        Kind::Vertex => vec![entity.index],
        Kind::Edge => topology.vertices_of_edge(entity.index).to_vec(),
        Kind::Face => {
            let edges = topology.edges_of_face(entity.index).iter();
            edges.flat_map(|&edge| topology.vertices_of_edge(edge)).take(1).copied().collect()
        }
    };
    let anchor = |vertex: usize| (body.shape.vertex_point(vertex), supports(body, vertex));
    let anchors = vertices.into_iter().map(anchor).collect();
    Ok(KnownEntity::new(geometry(body, entity)?, anchors, |face| resolved.carrier(solid, face)))
}

/// The faces at a vertex. A blend keeps its size, so the faces that it rests on stand for it.
fn supports(body: &Body, vertex: usize) -> Vec<Label> {
    let faces = body.shape.topology().faces_of_vertex(vertex).into_iter();
    let mut labels: Vec<_> = faces.map(|face| body.label(Entity::face(face))).collect();
    let mut next = 0;
    while let Some(&label) = labels.get(next) {
        let blend = body.blends.iter().find(|blend| blend.face == *label);
        let more: Vec<_> =
            blend.iter().flat_map(|it| &it.supports).filter(|it| !labels.contains(it)).collect();
        labels.extend(more);
        next += 1;
    }
    labels.into_iter().cloned().collect()
}

fn geometry(body: &Body, Entity { kind, index }: Entity) -> BuildResult<EntityGeometry> {
    Ok(match kind {
        Kind::Face => EntityGeometry::Face(match body.surface(index) {
            Surface::Plane { mut frame } => {
                frame.translation = body.shape.mass(tugcad_occt::Item::face(index))?.center.into();
                Surface::Plane { frame }
            }
            other => other,
        }),
        Kind::Vertex => EntityGeometry::Vertex(body.shape.vertex_point(index)),
        Kind::Edge => {
            let ends = body.shape.topology().vertices_of_edge(index);
            let ends = ends.first().zip(ends.last()).ok_or("the edge has no ends")?;
            let ends = [*ends.0, *ends.1].map(|end| body.shape.vertex_point(end));
            EntityGeometry::Edge { curve: body.shape.edge_geometry(index), ends }
        }
    })
}
