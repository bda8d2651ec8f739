//! From a named entity to the analytic geometry that the solver works with.

use super::{Derived, End, EndFrame};
use crate::EntityGeometry;
use crate::Outcome;
use crate::{EdgeCurve, Entity, Kind, Name, Solid, Surface};
use nalgebra::{Isometry3, Point3, Vector3};
use tugcad_constraints::rigid::{BodyId, Element, Form, Geometry};

/// What an entity lies on, in its solid's own frame. A torus, or a face of revolution, counts as
/// its middle circle or its axis.
pub fn geometry_of(solid: &Solid, entity: Entity) -> Geometry {
    fitted(solid, entity).unwrap_or_else(|| geometry(&entity_geometry(solid, entity)))
}

/// The cylinder that a face is, though it is stored as something else.
fn fitted(solid: &Solid, entity: Entity) -> Option<Geometry> {
    let is_freeform = || geometry(&entity_geometry(solid, entity)).form == Form::Freeform;
    (entity.kind == Kind::Face && is_freeform())
        .then(|| super::fitting::cylinder(&solid.faces[entity.index].mesh))?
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

impl EndFrame {
    /// From this frame to its solid's. `None` if its directions span no plane.
    pub fn placement(&self) -> Option<Isometry3<f64>> {
        let z = Vector3::from(self.normal).try_normalize(1e-12)?;
        let y = z.cross(&Vector3::from(self.x)).try_normalize(1e-9)?;
        let rotation = nalgebra::UnitQuaternion::from_basis_unchecked(&[y.cross(&z), y, z]);
        Some(Isometry3::from_parts(self.origin.into(), rotation))
    }
}

impl From<Isometry3<f64>> for EndFrame {
    fn from(frame: Isometry3<f64>) -> Self {
        let tidy = |vector: Vector3<f64>| vector.map(|x| crate::rounded(x, 12)).into();
        let (origin, normal, x) =
            (frame.translation.vector, frame * Vector3::z(), frame * Vector3::x());
        Self { origin: tidy(origin), normal: tidy(normal), x: tidy(x), radius: None }
    }
}

impl End {
    /// An entity of a part. Evaluation has no mesh to fit a spline by, so such a face goes by a frame.
    pub fn on(resolved: &crate::ResolvedModel, part: &crate::Part, entity: Entity) -> Self {
        let by_frame = |round: Geometry| {
            let datum = resolved.part_of(&part.id).ok()?.1;
            let frame = datum.inv_mul(&crate::frame(round.origin, round.direction, None)?);
            let radius =
                Some(crate::rounded(if round.hollow { -round.radius } else { round.radius }, 9));
            Some(Self { frame: Some(EndFrame { radius, ..frame.into() }), ..Self::whole(&part.id) })
        };
        fitted(&part.solid, entity)
            .and_then(by_frame)
            .unwrap_or_else(|| Self::new(&part.id, part.solid.name(entity)))
    }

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
        Ok(self.derive(own).map_err(|lacks| format!("{name} has no {lacks}"))?)
    }

    /// The end as an element of `body`. `geometry` is that of its entity, and `datum` the own frame
    /// of the solid that it names, both in the body's frame.
    ///
    /// # Errors
    /// If its `frame` has no direction.
    pub fn element(
        &self,
        body: BodyId,
        geometry: Geometry,
        datum: Isometry3<f64>,
    ) -> Result<Element, String> {
        let Some(frame) = &self.frame else {
            return Ok(Element::new(body, geometry).measured_from(datum));
        };
        let datum = datum
            * frame
                .placement()
                .ok_or("the `normal` and `x` of a `frame` must not be zero or parallel")?;
        let cylinder =
            |radius: f64| Geometry::cylinder(Point3::origin(), Vector3::z(), radius.abs());
        let ring = match frame.radius {
            Some(radius) if radius < 0.0 => cylinder(radius).hollow(),
            Some(radius) => cylinder(radius),
            None => Geometry::circle(Point3::origin(), Vector3::z(), 0.0),
        };
        let ring = ring.moved(&datum);
        let geometry = if self.name.is_some() { geometry } else { self.derive(ring)? };
        Ok(Element::new(body, geometry).measured_from(datum))
    }

    /// What `own` stands for, or else the word for what it lacks.
    fn derive(&self, own: Geometry) -> Result<Geometry, &'static str> {
        match (self.derived, own.form) {
            (None, _) => Ok(own),
            (Some(Derived::Plane), Form::Plane | Form::Circle) => {
                Ok(Geometry::plane(own.origin, own.direction))
            }
            (Some(Derived::Plane), _) => Err("plane"),
            (
                Some(Derived::Axis),
                Form::Line | Form::Circle | Form::Cylinder | Form::Cone { .. },
            ) => Ok(Geometry::line(own.origin, own.direction)),
            (Some(Derived::Center), Form::Point | Form::Line | Form::Circle | Form::Sphere) => {
                Ok(Geometry::point(own.origin))
            }
            (Some(Derived::Axis), _) => Err("axis"),
            (Some(Derived::Center), _) => Err("centre"),
        }
    }
}
