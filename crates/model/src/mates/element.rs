//! From a named entity to the analytic geometry that the solver works with.

use super::{Derived, End};
use crate::EntityGeometry;
use crate::Outcome;
use crate::{EdgeCurve, Entity, Kind, Name, Solid, Surface};
use nalgebra::{Isometry3, Point3, Vector3};
use tugcad_constraints::rigid::{Form, Geometry};

/// What an entity lies on, in its solid's own frame. A torus, or a face of revolution, counts as
/// its middle circle or its axis.
pub fn geometry_of(solid: &Solid, entity: Entity) -> Geometry {
    geometry(&entity_geometry(solid, entity))
}

fn entity_geometry(solid: &Solid, Entity { kind, index }: Entity) -> EntityGeometry {
    match kind {
        Kind::Face => EntityGeometry::Face(solid.faces[index].surface),
        Kind::Vertex => EntityGeometry::Vertex(solid.vertices[index].point),
        Kind::Edge => {
            let ends = solid.topology.vertices_of_edge(index);
            let point = |end: Option<&usize>| {
                end.map_or(Point3::origin(), |&end| solid.vertices[end].point)
            };
            EntityGeometry::Edge {
                curve: solid.edges[index].curve,
                ends: [point(ends.first()), point(ends.last())],
            }
        }
    }
}

fn geometry(entity: &EntityGeometry) -> Geometry {
    let origin = |frame: &Isometry3<f64>| frame * Point3::origin();
    let axis = |frame: &Isometry3<f64>| frame * Vector3::z();
    let sided = |round: Geometry, convex: &bool| if *convex { round } else { round.hollow() };
    match entity {
        EntityGeometry::Face(Surface::Plane { frame }) => {
            Geometry::plane(origin(frame), axis(frame))
        }
        EntityGeometry::Face(Surface::Cylinder { frame, radius, convex }) => {
            sided(Geometry::cylinder(origin(frame), axis(frame), *radius), convex)
        }
        EntityGeometry::Face(Surface::Cone { frame, radius, half_angle, convex }) => {
            let apex = origin(frame) - axis(frame) * (radius / half_angle.tan());
            sided(Geometry::cone(apex, axis(frame) * half_angle.signum(), half_angle.abs()), convex)
        }
        EntityGeometry::Face(Surface::Sphere { frame, radius, convex }) => {
            sided(Geometry::sphere(origin(frame), *radius), convex)
        }
        EntityGeometry::Face(Surface::Torus { frame, radius, .. })
        | EntityGeometry::Edge { curve: EdgeCurve::Circle { frame, radius, .. }, .. } => {
            Geometry::circle(origin(frame), axis(frame), *radius)
        }
        EntityGeometry::Face(Surface::Revolution { origin, axis }) => {
            Geometry::line(*origin, *axis)
        }
        EntityGeometry::Edge { curve: EdgeCurve::Line { from, to }, .. } => {
            Geometry::line(nalgebra::center(from, to), to - from)
        }
        EntityGeometry::Vertex(point) => Geometry::point(*point),
        _ => Geometry::freeform(),
    }
}

impl End {
    /// Its geometry in the own frame of `solid`, which is the solid that its part shows.
    ///
    /// # Errors
    /// If the solid has no such entity, or it has not the element asked for.
    pub fn geometry(&self, solid: &Solid) -> Result<Geometry, String> {
        let found = self.geometry_from(|name| {
            let size = |piece: &Entity| solid.measure(*piece).size.to_bits();
            match solid.resolve(name).into_iter().max_by_key(size) {
                Some(piece) => Ok(entity_geometry(solid, piece)),
                None => Err(crate::Fault::gone(name, &self.part, solid.nearest(name))),
            }
        });
        found.map_err(|fault| fault.message)
    }

    pub(super) fn geometry_from(
        &self,
        mut find: impl FnMut(&Name) -> Outcome<EntityGeometry>,
    ) -> Outcome<Geometry> {
        let Some(name) = &self.name else { return Ok(Geometry::point(Point3::origin())) };
        let own = geometry(&find(name)?);
        if let Some(other) = &self.and {
            let middle = own.mid_plane(&geometry(&find(other)?));
            return Ok(middle.ok_or_else(|| {
                format!("{name} and {other} are not both flat, so they have no mid-plane")
            })?);
        }
        match (self.derived, own.form) {
            (None, _) => Ok(own),
            (
                Some(Derived::Axis),
                Form::Line | Form::Circle | Form::Cylinder | Form::Cone { .. },
            ) => Ok(Geometry::line(own.origin, own.direction)),
            (Some(Derived::Center), Form::Point | Form::Line | Form::Circle | Form::Sphere) => {
                Ok(Geometry::point(own.origin))
            }
            (Some(Derived::Axis), _) => Err(format!("{name} has no axis").into()),
            (Some(Derived::Center), _) => Err(format!("{name} has no centre").into()),
        }
    }
}
