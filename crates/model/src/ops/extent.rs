//! How far an extrusion or a hole goes when other geometry decides.

use super::prelude::*;
use super::{Category, Op};
use crate::Surface;

/// Where an extrusion ends: on a plane, on a solid's named face, on the first face of a solid
/// that is met from the middle of the profile, or on the `next` faces.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(default, deny_unknown_fields)]
pub struct Until {
    /// The solid.
    #[serde(skip_serializing_if = "is_default")]
    #[field(node(Solid), main)]
    pub solid: Option<Id>,
    /// Its face.
    #[serde(skip_serializing_if = "is_default")]
    #[field(entity(Face), of = "solid", main)]
    pub face: Option<Name>,
    /// With no `face`: the last face that is met, not the first.
    #[serde(skip_serializing_if = "is_default")]
    pub last: bool,
    /// With no `face`: on as many faces as it takes to close off the whole profile.
    #[serde(skip_serializing_if = "is_default")]
    pub next: bool,
    /// A plane, in place of a solid.
    #[serde(skip_serializing_if = "is_default")]
    #[field(node(Plane), instead_of = "solid")]
    pub plane: Option<Id>,
    /// How far it goes past that; negative stops short.
    #[serde(skip_serializing_if = "is_default")]
    #[field(length, role = Size)]
    pub offset: Scalar,
}

/// An [`Until`], resolved.
#[derive(Serialize)]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Stop {
    /// The xy plane of a frame.
    Plane(Isometry3<f64>),
    /// A `face` of `solid` that is not flat.
    Face { solid: Id, face: Name },
    /// The first or the `last` face of `solid` that lies ahead.
    Met { solid: Id, last: bool },
    /// The faces of `solid` that first close off the whole profile.
    Next { solid: Id },
}

impl Until {
    pub(super) fn stop(&self, scope: &dyn Scope) -> Outcome<Stop> {
        if self.next && self.last {
            return Err("its `until` takes `next` or `last`, and not both".into());
        }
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
                let solid = solid.clone();
                Ok(if self.next {
                    Stop::Next { solid }
                } else {
                    Stop::Met { solid, last: self.last }
                })
            }
            _ => Err("its `until` takes a `plane`, or a `solid` with or without a `face`".into()),
        }
    }
}

impl Stop {
    /// The solid that it is found on.
    pub fn solid(&self) -> Option<&Id> {
        match self {
            Self::Plane(_) => None,
            Self::Face { solid, .. } | Self::Met { solid, .. } | Self::Next { solid } => {
                Some(solid)
            }
        }
    }
}

/// The earliest solid that `solid` lies within because later steps only took from it.
///
/// A tool that goes through that one does not depend on the cuts before its own, so they commute.
pub(super) fn stock(scope: &dyn Scope, solid: &str) -> Outcome<Id> {
    let mut solid = solid;
    // Only a cycle could make the walk longer than the document.
    for _ in 0..scope.node_count() {
        let op = scope.solid(solid)?;
        let only_takes = matches!(op, Op::Cut(_)) || op.description().category == Category::Blend;
        if !only_takes || scope.location(solid)? != Isometry3::identity() {
            break;
        }
        solid = op.consumes()[0];
    }
    Ok(solid.into())
}
