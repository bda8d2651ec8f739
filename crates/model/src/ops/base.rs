//! What an extrusion or a revolution starts from.

use super::prelude::*;
use crate::{Profile, Section, Surface};

/// A profile, or a solid's planar face in its place.
#[derive(Serialize)]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Base {
    /// The regions of a sketch.
    Sketch(Arc<Profile>),
    /// The `face` of `solid`, which lies in the xy plane of `frame`.
    Face { solid: Id, face: Name, frame: Isometry3<f64> },
}

impl Base {
    /// With a `face`, `profile` names a solid.
    pub(super) fn new(scope: &dyn Scope, profile: &Id, face: Option<&Name>) -> Outcome<Self> {
        let Some(face) = face else { return Ok(Self::Sketch(scope.profile(profile)?)) };
        match scope.face(profile, face)?.moved(&scope.location(profile)?).surface() {
            Surface::Plane { frame } => {
                Ok(Self::Face { solid: profile.clone(), face: face.clone(), frame })
            }
            _ => Err(format!("{face} is not planar").into()),
        }
    }

    /// The frame whose xy plane it lies in.
    pub fn frame(&self) -> Isometry3<f64> {
        match self {
            Self::Sketch(profile) => profile.frame,
            Self::Face { frame, .. } => *frame,
        }
    }

    /// The solid that must come first among the plan's inputs.
    pub(super) fn reads(&self) -> Option<&Id> {
        match self {
            Self::Sketch(_) => None,
            Self::Face { solid, .. } => Some(solid),
        }
    }

    /// The curve behind the label of a swept face.
    pub(super) fn section(&self, label: &Label) -> Option<Section> {
        match self {
            Self::Sketch(profile) => profile.section(label.word()?),
            Self::Face { .. } => None,
        }
    }
}
