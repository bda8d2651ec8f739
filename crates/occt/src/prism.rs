//! Prisms and revolutions. The profile is input 0 of their histories.

use crate::error::{Result, SMALLEST, failed, require, require_size};
use crate::{Bounds, Kind, Shape, ShapeWithHistory, Surface, ffi};
use nalgebra::{Point3, Vector3};
use std::f64::consts::TAU;

/// Sweeps `profile` along `by`.
///
/// The profile's edges and vertices have `Generated` the sides; the caps with their edges and
/// vertices are the `First` and `Last` of the profile's.
pub fn prism(profile: &Shape, by: &Vector3<f64>) -> Result<ShapeWithHistory> {
    require_size("length", by.norm())?;
    for normal in plane_normals(profile) {
        require(normal.dot(by).abs() >= SMALLEST, || {
            "the direction lies in the profile's plane".into()
        })?;
    }
    ffi::prism(profile.raw(), by.into()).map(ShapeWithHistory::new).map_err(failed("the extrusion"))
}

/// Turns `profile` about the axis through `origin`, by at most a full turn either way.
///
/// The history is like that of [`prism`]. After a full turn, the seams and their vertices are the
/// `First` of the profile's, and so is whatever lies on the axis.
pub fn revolve(
    profile: &Shape,
    origin: &Point3<f64>,
    axis: &Vector3<f64>,
    angle: f64,
) -> Result<ShapeWithHistory> {
    require_size("length of the axis", axis.norm())?;
    require((SMALLEST..=TAU + 1e-9).contains(&angle.abs()), || {
        format!(
            "the angle must be more than none and at most a full turn, not {}°",
            angle.to_degrees()
        )
    })?;
    let axis = axis.normalize() * angle.signum();
    require_beside_axis(profile, origin, &axis, angle.abs())?;
    let angle = if angle.abs() > TAU - 1e-9 { TAU } else { angle.abs() };
    let made = ffi::revolve(profile.raw(), origin.into(), (&axis).into(), angle);
    made.map(ShapeWithHistory::new).map_err(failed("the revolution"))
}

fn plane_normals(profile: &Shape) -> impl Iterator<Item = Vector3<f64>> {
    profile.items(Kind::Face).filter_map(|face| match profile.face_geometry(face.index) {
        Surface::Plane { frame } => Some(frame * Vector3::z()),
        _ => None,
    })
}

/// A region that reaches across the axis would sweep through itself, and in more than half a turn
/// regions on either side of it may sweep through each other.
fn require_beside_axis(
    profile: &Shape,
    origin: &Point3<f64>,
    axis: &Vector3<f64>,
    angle: f64,
) -> Result<()> {
    let mut regions = Vec::new();
    let Some(normal) = plane_normals(profile).next() else { return Ok(()) };
    let across = axis.cross(&normal);
    require(across.norm() > SMALLEST, || "the axis is square to the profile".into())?;
    let frame = nalgebra::Isometry3::face_towards(origin, &(origin + across), axis).inverse();
    for face in profile.items(Kind::Face) {
        regions.extend(profile.sub(face).moved(&frame).tight_bounds());
    }
    let crosses = regions.iter().any(|region| region.min.z < -1e-5 && region.max.z > 1e-5);
    require(!crosses, || "the profile crosses its axis".into())?;
    let meets_mirrored = |one: &Bounds, other: &Bounds| {
        one.max.z.min(-other.min.z) - one.min.z.max(-other.max.z) > 1e-5
            && one.max.y.min(other.max.y) - one.min.y.max(other.min.y) > 1e-5
    };
    let collide = angle >= TAU / 2.0
        && regions.iter().any(|one| regions.iter().any(|other| meets_mirrored(one, other)));
    require(!collide, || {
        "its regions lie on both sides of the axis, and would run into each other".into()
    })
}
