//! A directed line to turn about or go along.

use super::prelude::*;
use crate::EntityGeometry;
use crate::Surface;

/// A face, edge or vertex of a solid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct EntityOf {
    /// The solid.
    #[field(node(Solid))]
    pub solid: Id,
    /// The entity's name.
    #[field(entity(Face, Edge), of = "solid", called("edge or face"))]
    pub name: Name,
}

/// An axis: given outright, through two points, or taken from an edge or a face.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(default, deny_unknown_fields)]
pub struct Axis {
    /// A point on it.
    #[serde(skip_serializing_if = "is_default")]
    #[field(length, role = Position, instead_of = "on")]
    pub origin: Option<[Scalar; 3]>,
    /// The way that it points; z if left out. With `on`, which of its two ways to take.
    #[serde(skip_serializing_if = "is_default")]
    #[field(direction)]
    pub direction: Option<[Scalar; 3]>,
    /// The plane in whose frame those two are given.
    #[serde(skip_serializing_if = "is_default")]
    #[field(node(Plane))]
    pub plane: Option<Id>,
    /// A sketch point that it starts from.
    #[serde(skip_serializing_if = "is_default")]
    #[field(node(Point), instead_of = "on")]
    pub from: Option<Id>,
    /// A sketch point that it goes to.
    #[serde(skip_serializing_if = "is_default")]
    #[field(node(Point), instead_of = "on")]
    pub to: Option<Id>,
    /// A straight edge, or a round edge or face for its axis, or a planar face for its normal.
    #[serde(skip_serializing_if = "is_default")]
    #[field(main)]
    pub on: Option<EntityOf>,
}

impl Operation for Axis {
    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let frame = self.plane.as_ref().map_or(Ok(Isometry3::identity()), |id| scope.plane(id))?;
        let direction = self.direction.as_ref().map(|along| scope.direction("direction", along));
        let direction = direction.transpose()?.map(|direction| frame * direction);
        let (origin, direction) = match (&self.from, &self.to, &self.on) {
            (None, None, None) => {
                let origin = self.origin.as_ref().map(|origin| scope.vector(origin)).transpose()?;
                (
                    frame * Point3::from(origin.unwrap_or_default()),
                    direction.unwrap_or(frame * Vector3::z()),
                )
            }
            (Some(from), Some(to), None) => {
                let from = scope.point(from)?.position();
                (from, scope.point(to)?.position() - from)
            }
            (None, None, Some(entity)) => {
                let (origin, along) = entity.axis(scope)?;
                let is_against = direction.is_some_and(|wanted| wanted.dot(&along) < 0.0);
                (origin, if is_against { -along } else { along })
            }
            _ => return Err("it takes `from` and `to`, or `on`, or neither".into()),
        };
        let direction = direction.try_normalize(1e-9).ok_or("its two points are at one place")?;
        Ok(Value::Axis(crate::Axis { origin, direction }))
    }
}

impl EntityOf {
    fn axis(&self, scope: &dyn Scope) -> Outcome<(Point3<f64>, Vector3<f64>)> {
        let Self { solid, name } = self;
        let found = match name.kind() {
            Kind::Face => EntityGeometry::Face(scope.face(solid, name)?.surface()),
            _ => scope.entity_geometry(solid, name)?,
        };
        let axis = match found {
            EntityGeometry::Face(Surface::Plane { frame }) => Some(crate::Axis::of_frame(&frame)),
            EntityGeometry::Face(surface) => crate::Axis::of_surface(&surface),
            EntityGeometry::Edge { curve, .. } => crate::Axis::of_edge(&curve),
            EntityGeometry::Vertex(_) => None,
        };
        let axis =
            axis.ok_or_else(|| format!("{name} has no axis"))?.moved(&scope.location(solid)?);
        Ok((axis.origin, axis.direction))
    }
}
