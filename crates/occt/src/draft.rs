//! Drafts.

use crate::error::{Result, failed, require, require_size};
use crate::{Kind, Shape, ShapeWithHistory, Surface, ffi};
use nalgebra::{Point3, Vector3};
use std::f64::consts::FRAC_PI_2;

/// How faces lean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Draft {
    /// A point of the neutral plane, where the faces stay as they are.
    pub origin: Point3<f64>,
    /// The neutral plane's normal.
    pub normal: Vector3<f64>,
    /// The way that the part leaves its mould.
    pub pull: Vector3<f64>,
    /// From the pull. When it is positive, the solid narrows that way.
    pub angle: f64,
}

/// Leans planes, cylinders and cones, and the faces tangent to them. Every entity is `Kept`.
pub fn draft(shape: &Shape, faces_to_draft: &[usize], draft: &Draft) -> Result<ShapeWithHistory> {
    let Draft { origin, normal, pull, angle } = draft;
    require(!faces_to_draft.is_empty(), || "there are no faces".into())?;
    require(angle.abs() < FRAC_PI_2 - 1e-3, || {
        format!("the angle must be between -90° and 90°, not {}°", angle.to_degrees())
    })?;
    require_size("length of the direction", normal.norm().min(pull.norm()))?;
    let outcome = ffi::draft(
        shape.raw(),
        &shape.require_faces(faces_to_draft)?,
        origin.into(),
        normal.into(),
        pull.into(),
        *angle,
    );
    let made = ShapeWithHistory::new(outcome.map_err(failed("the draft"))?).recover_kept(shape);
    let passes_apex = made.shape.items(Kind::Face).any(|face| passes_apex(&made.shape, face.index));
    require(!passes_apex, || "the angle closes a round face before its end".into())?;
    made.checked("the draft")
}

/// OpenCASCADE's check accepts a cone that goes on through its tip.
pub(crate) fn passes_apex(shape: &Shape, face: usize) -> bool {
    let Surface::Cone { frame, radius, half_angle, .. } = shape.face_geometry(face) else {
        return false;
    };
    let topology = shape.topology();
    let mut corners =
        topology.edges_of_face(face).iter().flat_map(|&edge| topology.vertices_of_edge(edge));
    corners.any(|&corner| {
        radius + frame.inverse_transform_point(&shape.vertex_point(corner)).z * half_angle.tan()
            < -1e-6
    })
}
