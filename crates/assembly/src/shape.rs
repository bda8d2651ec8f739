//! A labelled solid as the list of surfaces that the solver sees.

use std::sync::Arc;

use tugcad_constraints::rigid::{Form, Geometry, Shape, Surface};
use tugcad_model::mates::geometry_of;
use tugcad_model::{Entity, Solid};

/// A solid's faces and then its edges, in its own frame. It must have been meshed for anything to
/// be recognised on it.
pub fn shape_of(solid: &Solid) -> Arc<Shape> {
    let faces = solid.faces.iter().enumerate().map(|(index, face)| {
        let geometry = geometry_of(solid, Entity::face(index));
        // A torus can be constrained by its middle circle, but does not lie on it.
        let lies_on_it = !matches!(geometry.form, Form::Circle | Form::Line);
        let geometry = if lies_on_it { geometry } else { Geometry::freeform() };
        Surface::new(geometry, face.mesh.positions.clone(), face.mesh.triangles.clone())
    });
    let edges = solid.edges.iter().enumerate().map(|(index, edge)| {
        let geometry = geometry_of(solid, Entity::edge(index));
        let is_seam = solid.topology.faces_of_edge(index).windows(2).all(|pair| pair[0] == pair[1]);
        let points = if is_seam || geometry.form == Form::Freeform {
            Vec::new()
        } else {
            edge.polyline.points.clone()
        };
        Surface::new(geometry, points, Vec::new())
    });
    Shape::bounded([solid.bounds.min, solid.bounds.max], faces.chain(edges).collect())
}

/// The entity behind a place in that list.
pub(crate) fn entity_at(solid: &Solid, place: usize) -> Entity {
    place.checked_sub(solid.faces.len()).map_or(Entity::face(place), Entity::edge)
}
