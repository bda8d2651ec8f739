//! Sweeps along a path.

mod mitred;

use crate::error::{Error, Result, failed, require};
use crate::skin::{assemble, loops, reject_self_intersection};
use crate::{EdgeCurve, Item, Kind, Shape, ShapeWithHistory, Surface, Tolerance, ffi};
use nalgebra::{UnitQuaternion, Vector3};

/// How a profile turns as it follows a path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Orientation {
    /// With as little twist as can be.
    Steady,
    /// With the path's own normal, as a thread does.
    Frenet,
    /// Only about this direction.
    Binormal(Vector3<f64>),
}

/// What a sweep does where its path has a corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Corner {
    /// The profile goes on without turning.
    Shear,
    /// The two sides grow until they meet.
    Mitre,
    /// The profile turns about the corner.
    Round,
}

/// Moves `profile`, input 0, along the wire `path`, input 1, from where it stands.
pub fn sweep(
    profile: &Shape,
    path: &Shape,
    orientation: Orientation,
    corner: Corner,
) -> Result<ShapeWithHistory> {
    let piped = pipe(profile, path, orientation, corner, false);
    let gave_up = matches!(piped, Err(Error::Failed { .. } | Error::Invalid { .. }));
    if gave_up && (orientation, corner) == (Orientation::Steady, Corner::Mitre) {
        return mitred::sweep(profile, path).map_or(piped, |made| made.checked("the sweep"));
    }
    piped
}

/// As [`sweep`], once the profile has been moved to touch the path and turned square to it.
pub fn sweep_onto(
    profile: &Shape,
    path: &Shape,
    orientation: Orientation,
    corner: Corner,
) -> Result<ShapeWithHistory> {
    // Each loop would be moved by itself.
    require(loops(profile)?.len() == 1, || {
        "only a profile of one loop can be put on its path".into()
    })?;
    pipe(profile, path, orientation, corner, true)
}

fn pipe(
    profile: &Shape,
    path: &Shape,
    orientation: Orientation,
    corner: Corner,
    onto_path: bool,
) -> Result<ShapeWithHistory> {
    let binormal = if let Orientation::Binormal(direction) = orientation {
        direction
    } else {
        Vector3::zeros()
    };
    let options = ffi::SweepOptions {
        frenet: orientation == Orientation::Frenet,
        binormal: (&binormal).into(),
        corner: corner as u8,
        onto_path,
    };
    let tube = |outline| {
        ffi::pipe(profile.raw(), outline, path.raw(), &options).map_err(failed("the sweep"))
    };
    assemble(&loops(profile)?, |outline| {
        let made = ShapeWithHistory::new(tube(outline)?).checked("the sweep")?;
        require(!folds(&made, path), || "the profile is too wide for a bend of its path".into())?;
        let may_cross = path.count(Kind::Edge) > 1 && !is_free_form(&made.shape);
        if may_cross { reject_self_intersection(made) } else { Ok(made) }
    })
}

fn is_free_form(shape: &Shape) -> bool {
    (0..shape.count(Kind::Face))
        .any(|face| matches!(shape.face_geometry(face), Surface::Spline | Surface::Other))
}

/// Whether a sweep reaches across the axis of an arc of its path. OpenCASCADE's check accepts that.
fn folds(made: &ShapeWithHistory, path: &Shape) -> bool {
    let (shape, tolerance) = (&made.shape, Tolerance { distance: 1e6, angle: 0.3 });
    let crosses_axis = |face: Item, segment: Item| {
        let EdgeCurve::Circle { frame, angles, .. } = path.edge_geometry(segment.index) else {
            return false;
        };
        // An edge in the plane of one end of the arc is a section; it must stay on the arc's side.
        let edges = shape.topology().edges_of_face(face.index).iter();
        edges.filter_map(|&edge| shape.edge_polyline(edge, tolerance).ok()).any(|line| {
            angles.iter().any(|&angle| {
                let end =
                    (frame * UnitQuaternion::from_scaled_axis(Vector3::z() * angle)).inverse();
                let points = line.points.iter().map(|point| end * point);
                points.clone().all(|at| at.y.abs() < 1e-5)
                    && points.clone().any(|at| at.x < -1e-5)
                    && points.clone().any(|at| at.x > 1e-5)
            })
        })
    };
    shape
        .items(Kind::Face)
        .any(|face| made.origins(face).iter().any(|o| o.input == 1 && crosses_axis(face, o.item)))
}
