//! External geometry: a point or curve of a sketch that is the projection of something outside it.

use super::prelude::*;
use crate::EntityGeometry;
use crate::{Projection, Surface};

/// Keeps a point or curve of a sketch on the projection of something outside it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct External {
    /// The point or curve. Its own numbers record where it was last seen.
    #[field(node(Point, Curve))]
    pub of: Id,
    /// A solid, or else a plane, an axis, or another sketch's point or curve.
    #[field(node(Solid, Plane, Axis, Point, Curve))]
    pub from: Id,
    /// The solid's vertex, edge or face.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(entity(Face, Edge, Vertex), of = "from")]
    pub name: Option<Name>,
}

impl Operation for External {
    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        scope.check_constraint().map(|()| Value::Nothing)
    }
}

impl External {
    /// Where its source is now, seen from the plane with this frame.
    pub(crate) fn project(&self, plane: &Isometry3<f64>, scope: &dyn Scope) -> Outcome<Projection> {
        let from = &self.from;
        let projection = if let Some(name) = &self.name {
            let motion = plane.inv_mul(&scope.location(from)?);
            if name.kind() == Kind::Face {
                Projection::of_face(&scope.face(from, name)?.surface(), &motion)
            } else {
                match scope.entity_geometry(from, name)? {
                    EntityGeometry::Vertex(at) => Some(Projection::Point((motion * at).xy())),
                    EntityGeometry::Edge { curve, .. } => Projection::of_edge(&curve, &motion),
                    EntityGeometry::Face(surface) => Projection::of_face(&surface, &motion),
                }
            }
        } else {
            match scope.value(from)? {
                Value::Plane(frame) => {
                    Projection::of_face(&Surface::Plane { frame }, &plane.inverse())
                }
                Value::Point(point) => {
                    Some(Projection::Point((plane.inverse() * point.position()).xy()))
                }
                Value::Curve(curve) => curve.projection(&plane.inv_mul(&curve.frame)),
                Value::Axis(axis) => Some(Projection::of_axis(
                    plane.inverse() * axis.origin,
                    plane.inverse() * axis.direction,
                )),
                Value::Solid(_) => {
                    return Err(format!("it needs the `name` of an entity of `{from}`").into());
                }
                _ => None,
            }
        };
        let source = self.name.as_ref().map_or_else(|| format!("`{from}`"), Name::to_string);
        projection.ok_or_else(|| {
            format!("seen from the sketch, {source} is no point, line or conic").into()
        })
    }
}
