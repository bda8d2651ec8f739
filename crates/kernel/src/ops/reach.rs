//! How far an extrusion or a hole goes when other geometry decides.

use super::prelude::*;
use crate::{Op, Surface};
use occt::{Item, Shape};

/// Where an extrusion ends: on a plane, on a solid's named face, or on the first face of a solid
/// that is met from the middle of the profile.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Until {
    /// The solid.
    #[serde(skip_serializing_if = "is_default")]
    pub solid: Option<Id>,
    /// Its face.
    #[serde(skip_serializing_if = "is_default")]
    pub face: Option<Name>,
    /// With no `face`: the last face that is met, not the first.
    #[serde(skip_serializing_if = "is_default")]
    pub last: bool,
    /// A plane, in place of a solid.
    #[serde(skip_serializing_if = "is_default")]
    pub plane: Option<Id>,
    /// How far it goes past that; negative stops short.
    #[serde(skip_serializing_if = "is_default")]
    pub offset: Scalar,
}

fields!(Until: solid, face, plane, offset);

/// What an [`Until`] means.
#[derive(Serialize)]
pub(super) enum Stop {
    Plane(Isometry3<f64>),
    Face { solid: Id, face: Name },
    Met { solid: Id, last: bool },
}

impl Until {
    pub(super) fn stop(&self, scope: &Scope<'_>) -> Outcome<Stop> {
        match (&self.solid, &self.face, &self.plane) {
            (None, None, Some(plane)) => Ok(Stop::Plane(scope.plane(plane)?)),
            (Some(solid), Some(face), None) => {
                let place = scope.location(solid)?;
                Ok(match scope.face(solid, face).map(|carrier| carrier.moved(&place).surface()) {
                    Ok(Surface::Plane { frame }) => Stop::Plane(frame),
                    _ => Stop::Face { solid: solid.clone(), face: face.clone() },
                })
            }
            (Some(solid), None, None) => {
                scope.solid(solid)?;
                Ok(Stop::Met { solid: solid.clone(), last: self.last })
            }
            _ => Err("its `until` takes a `plane`, or a `solid` with or without a `face`".into()),
        }
    }
}

impl Stop {
    pub(super) fn reads(&self) -> Option<&Id> {
        match self {
            Self::Plane(_) => None,
            Self::Face { solid, .. } | Self::Met { solid, .. } => Some(solid),
        }
    }

    /// The face to stop on. The solid that it reads is the last of `inputs`.
    pub(super) fn face(
        &self,
        inputs: &[Arc<Body>],
        start: &Point3<f64>,
        direction: &Vector3<f64>,
    ) -> Outcome<Shape> {
        let (body, face) = match (self, inputs.last()) {
            (Self::Plane(frame), _) => {
                let near = frame.inverse_transform_point(start);
                let frame = frame * Isometry3::translation(near.x, near.y, 0.0);
                return Ok(occt::face(&frame, &[occt::Curve::Circle { frame, radius: 1.0 }])?.shape);
            }
            (Self::Face { solid, face }, Some(body)) => (body, body.resolve(solid, face)?[0].index),
            (Self::Met { solid, last }, Some(body)) => {
                let hits = body.shape.hits(start, direction)?;
                let mut ahead = hits.iter().filter(|hit| hit.distance > 1e-6);
                let hit = if *last { ahead.next_back() } else { ahead.next() };
                (body, hit.ok_or_else(|| format!("no face of `{solid}` lies ahead of it"))?.face)
            }
            (_, None) => return Err("it has no solid to stop on".into()),
        };
        Ok(body.shape.sub(Item::face(face)))
    }
}

/// The earliest solid that `solid` lies within because later steps only took from it.
///
/// A tool that goes through that one does not depend on the cuts before its own, so they commute.
pub(super) fn stock(scope: &Scope<'_>, solid: &str) -> Outcome<Id> {
    let mut solid = solid;
    // Only a cycle could make the walk longer than the document.
    for _ in 0..scope.layout.document.nodes.len() {
        let node = &scope.layout.document.nodes[scope.solid(solid)?];
        let only_takes = matches!(node.op, Op::Cut(_) | Op::Fillet(_) | Op::Chamfer(_));
        if !only_takes || scope.location(solid)? != Isometry3::identity() {
            break;
        }
        solid = node.op.consumes()[0];
    }
    Ok(solid.into())
}

/// A distance from the xy plane of `frame` that is past all of `body`, along z and against it.
pub(super) fn past(body: &Body, frame: &Isometry3<f64>) -> Outcome<[f64; 2]> {
    let [low, high] = body.extent().ok_or("the solid to go through is empty")?.heights(frame);
    // Whole millimetres keep the tool the same while the solid changes a little.
    Ok([high, -low].map(|reach| reach.max(0.0).ceil() + 1.0))
}
