//! Operations that move faces: shells, offsets and drafts.

use crate::error::{Error, Result, failed, require, require_size};
use crate::{
    EdgeCurve, Item, Kind, Operation, Options, Relation, Shape, ShapeWithHistory, Surface, boolean,
    ffi, prism, skin,
};
use nalgebra::{Point3, Vector3};
use std::f64::consts::FRAC_PI_2;

/// How offset faces meet where they have moved apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Join {
    /// A round face fills the gap.
    Round,
    /// They grow until they meet.
    Sharp,
}

/// The solid grown by `distance`, or shrunk when that is negative.
///
/// Each face is `Generated` from the face, edge or vertex that it is the offset of.
pub fn offset(shape: &Shape, distance: f64, join: Join) -> Result<ShapeWithHistory> {
    let made = move_faces("the offset", shape, &[], distance, join)?;
    let growth = made.shape.volume()? - shape.volume()?;
    if growth * distance > 0.0 { Ok(made) } else { Err(Error::Invalid { operation: "the offset" }) }
}

/// A wall on all faces but `openings`, outside the solid or, for a negative `thickness`, inside.
///
/// The old faces are `Kept`, and so is each rim, from its opening. The rest is as in [`offset`].
pub fn shell(
    shape: &Shape,
    openings: &[usize],
    thickness: f64,
    join: Join,
) -> Result<ShapeWithHistory> {
    if openings.is_empty() {
        let (old, new) = (ShapeWithHistory::unchanged(shape), offset(shape, thickness, join)?);
        let [outer, inner] = if thickness > 0.0 { [&new, &old] } else { [&old, &new] };
        let hollow = boolean(
            Operation::Cut,
            &outer.shape,
            std::slice::from_ref(&inner.shape),
            Options::default(),
        )?;
        return Ok(hollow.through(&[outer, inner]));
    }
    let made = move_faces("the shell", shape, openings, thickness, join)?.recover_kept(shape);
    // OpenCASCADE may hand back the solid as it was, or hollow only a corner of it. A wall cannot
    // hold more than its thickness over its whole surface.
    let volume = made.shape.volume()?;
    let is_whole = (volume - shape.volume()?).abs() < 1e-9 * volume
        || volume > thickness.abs() * made.shape.area()?;
    if is_whole { Err(Error::Invalid { operation: "the shell" }) } else { Ok(made) }
}

fn move_faces(
    operation: &'static str,
    shape: &Shape,
    openings: &[usize],
    by: f64,
    join: Join,
) -> Result<ShapeWithHistory> {
    require_size("thickness", by.abs())?;
    let outcome = ffi::offset(shape.raw(), &faces(shape, openings)?, by, join == Join::Round);
    let made = ShapeWithHistory::new(outcome.map_err(failed(operation))?).checked(operation)?;
    require(!made.shape.has_welded_corner(shape), || "its walls all but touch".into())?;
    require(!made.pierces_wall() && made.shape.is_watertight(), || {
        "its walls cut through each other".into()
    })
    .map(|()| made)
}

fn faces(shape: &Shape, faces: &[usize]) -> Result<Vec<ffi::EntityRef>> {
    faces.iter().map(|&face| shape.require_item(Item::face(face))).collect()
}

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
        &faces(shape, faces_to_draft)?,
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
fn passes_apex(shape: &Shape, face: usize) -> bool {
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

/// A [`prism`] of a planar profile that widens by `angle` on every side, so that its holes narrow.
///
/// With ellipses or splines in the profile, or a curve that shrinks away, only the faces of the
/// result have origins.
pub fn tapered_prism(profile: &Shape, by: &Vector3<f64>, angle: f64) -> Result<ShapeWithHistory> {
    let straight = prism(profile, by)?;
    if angle == 0.0 {
        return Ok(straight);
    }
    require(profile.count(Kind::Face) > 0, || "the profile has no face".into())?;
    let origin = profile.vertex_point(0);
    let lean = Draft { origin, normal: profile.normal_at(0, &origin)?, pull: *by, angle: -angle };
    let can_lean = |edge: Item| {
        matches!(
            profile.edge_geometry(edge.index),
            EdgeCurve::Line { .. } | EdgeCurve::Circle { .. }
        )
    };
    let skinned = || skin::tapered_loft(profile, by, by.dot(&lean.normal).abs() * angle.tan());
    if !profile.items(Kind::Edge).all(can_lean) {
        return skinned();
    }
    let is_side =
        |face: &Item| straight.origins(*face).iter().any(|o| o.relation == Relation::Generated);
    let sides: Vec<_> =
        straight.shape.items(Kind::Face).filter(is_side).map(|face| face.index).collect();
    // A draft cannot lose a face, as when a round corner closes on the way.
    let leaned = draft(&straight.shape, &sides, &lean).map(|leaned| straight.then(&leaned));
    leaned.or_else(|error| skinned().map_err(|_| error))
}
