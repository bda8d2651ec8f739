//! A plane to sketch on: given outright, on a face, or offset from another plane.

use super::prelude::*;
use crate::frame;
use crate::{Location, Surface};

/// A face of a solid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct FaceOf {
    /// The solid.
    #[field(node(Solid))]
    pub solid: Id,
    /// The face's name.
    #[field(entity(Face), of = "solid")]
    pub face: Name,
}

/// A plane with a frame.
///
/// On a face, `origin` and `x` are in the solid's own frame, so the plane rides with the solid.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Plane {
    /// Its origin. On a face, the point that is projected onto it.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length, role = Position)]
    pub origin: Option<[Scalar; 3]>,
    /// Its normal; z if left out. On a face, the normal points out of the solid instead.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(direction, instead_of = "on", initial(0.0, 0.0, 1.0))]
    pub normal: Option<[Scalar; 3]>,
    /// The direction that is projected onto it to give its u axis.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(direction, initial(1.0, 0.0, 0.0))]
    pub x: Option<[Scalar; 3]>,
    /// The planar face that it lies on.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(main)]
    pub on: Option<FaceOf>,
    /// Turns the normal round.
    #[serde(default, skip_serializing_if = "is_default")]
    pub flip: bool,
    /// A last move, in the frame that the rest gives. With a `plane`, the rest is in that one's frame.
    #[serde(default, skip_serializing_if = "is_default")]
    pub offset: Location,
}

impl Operation for Plane {
    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let origin = self.origin.as_ref().map(|origin| scope.vector(origin)).transpose()?;
        let mut origin = Point3::from(origin.unwrap_or_default());
        let mut outer =
            self.offset.plane.as_ref().map_or(Ok(Isometry3::identity()), |id| scope.plane(id))?;
        let normal = match (&self.on, &self.normal) {
            (Some(_), Some(_)) => return Err("a plane on a face takes no `normal`".into()),
            (Some(_), _) if self.offset.plane.is_some() => {
                return Err("a plane on a face cannot be offset from another plane".into());
            }
            (Some(FaceOf { solid, face }), None) => {
                let carrier = scope.face(solid, face)?;
                if !matches!(carrier.surface(), Surface::Plane { .. }) {
                    return Err(format!("{face} is not planar").into());
                }
                let (height, normal) = carrier.distance(&origin);
                origin -= normal * height;
                outer = scope.location(solid)?;
                normal
            }
            (None, Some(normal)) => scope.direction("normal", normal)?,
            (None, None) => Vector3::z(),
        };
        let x = self.x.as_ref().map(|x| scope.direction("x", x)).transpose()?;
        let frame = frame(origin, if self.flip { -normal } else { normal }, x)
            .ok_or("its x is parallel to its normal")?;
        let offset = scope.motion(&Location { plane: None, ..self.offset.clone() })?;
        Ok(Value::Plane(outer * frame * offset))
    }
}
