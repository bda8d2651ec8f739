//! Sweeps along a path, and lofts.
//!
//! Only their faces have origins: a side is `Generated` from the edges that it was skinned over,
//! and the caps are the `First` and `Last` of a profile's face.

use crate::error::{Result, failed, require, require_size};
use crate::{
    EdgeCurve, Item, Kind, Made, Operation, Options, Shape, Surface, Tolerance, boolean, ffi,
};
use nalgebra::{UnitQuaternion, Vector3};
use std::f64::consts::FRAC_PI_2;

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
) -> Result<Made> {
    let binormal = if let Orientation::Binormal(direction) = orientation {
        direction
    } else {
        Vector3::zeros()
    };
    let guide = ffi::Guide {
        frenet: orientation == Orientation::Frenet,
        binormal: (&binormal).into(),
        corner: corner as u8,
    };
    let tube = |outline| {
        ffi::pipe(profile.raw(), outline, path.raw(), &guide).map_err(failed("the sweep"))
    };
    assemble(&loops(profile)?, |outline| {
        let made = Made::new(tube(outline)?).checked("the sweep")?;
        require(!folds(&made, path), || "the profile is too wide for a bend of its path".into())?;
        let may_cross = path.count(Kind::Edge) > 1 && !is_free_form(&made.shape);
        if may_cross { uncrossed(made) } else { Ok(made) }
    })
}

fn is_free_form(shape: &Shape) -> bool {
    (0..shape.count(Kind::Face))
        .any(|face| matches!(shape.face_geometry(face), Surface::Spline | Surface::Other))
}

fn uncrossed(made: Made) -> Result<Made> {
    require(!made.shape.cuts_itself(), || "it runs into itself".into()).map(|()| made)
}

/// Whether a sweep reaches across the axis of an arc of its path. OpenCASCADE's check accepts that.
fn folds(made: &Made, path: &Shape) -> bool {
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

/// Skins profiles in order; the first and the last may be a [`Shape::point`]. Each is an input.
///
/// A `ruled` loft is straight between sections, and a `closed` one returns to the first. All the
/// profiles must have as many loops, which are matched by their place in the profile's box.
pub fn loft(sections: &[Shape], ruled: bool, closed: bool) -> Result<Made> {
    let least = 2 + usize::from(closed);
    require(sections.len() >= least, || format!("it needs at least {least} sections"))?;
    let mut outlines = Vec::new();
    for (place, section) in sections.iter().enumerate() {
        let is_tip = section.count(Kind::Edge) == 0
            && !closed
            && (place == 0 || place + 1 == sections.len());
        outlines.push(if is_tip { Vec::new() } else { loops(section)? });
    }
    let leader = outlines.iter().find(|loops| !loops.is_empty()).map_or(&[][..], Vec::as_slice);
    let alike = outlines.iter().all(|loops| loops.len().max(1) == leader.len());
    require(alike, || "its sections must have the same number of loops".into())?;
    let shapes = Shape::handles(sections);
    assemble(leader, |outline| {
        let Loop { is_hole, place, .. } = leader[outline];
        let twin = |loops: &Vec<Loop>| {
            let gap = |&at: &usize| {
                (loops[at].is_hole != is_hole, (loops[at].place - place).norm().to_bits())
            };
            (0..loops.len()).min_by_key(gap).unwrap_or(0)
        };
        let twins: Vec<_> = outlines.iter().map(twin).collect();
        let made =
            Made::new(ffi::loft(&shapes, &twins, ruled, closed).map_err(failed("the loft"))?)
                .checked("the loft")?;
        if are_stacked(sections) { Ok(made) } else { uncrossed(made) }
    })
}

/// Whether each section's plane parts the section before it from the one after it.
fn are_stacked(sections: &[Shape]) -> bool {
    let parts_its_neighbours = |at: usize| {
        if sections[at].count(Kind::Face) == 0 {
            return true;
        }
        let Surface::Plane { frame } = sections[at].face_geometry(0) else { return false };
        let side = |other: &Shape| {
            let bounds = other.bounds()?;
            let height = frame.inverse_transform_point(&bounds.center()).z;
            let half = (frame * Vector3::z()).abs().dot(&(bounds.max - bounds.min)) / 2.0;
            (height.abs() > half).then_some(height > 0.0)
        };
        let neighbours = [at.wrapping_sub(1), at + 1].map(|at| sections.get(at).map(side));
        !neighbours.contains(&Some(None)) && neighbours[0] != neighbours[1]
    };
    (0..sections.len()).all(parts_its_neighbours)
}

/// A ruled solid from `profile` to its outline `growth` further out, moved `by`.
pub(crate) fn flare(profile: &Shape, by: &Vector3<f64>, growth: f64) -> Result<Made> {
    let loops = loops(profile)?;
    assemble(&loops, |outline| {
        let growth = if loops[outline].is_hole { -growth } else { growth };
        Made::new(
            ffi::flare(profile.raw(), outline, by.into(), growth).map_err(failed("the taper"))?,
        )
        .checked("the taper")
    })
}

/// One loop of a profile. Holes follow their region's outer loop.
struct Loop {
    is_hole: bool,
    /// Its middle, from the profile's, in units of the profile's size.
    place: Vector3<f64>,
}

fn loops(profile: &Shape) -> Result<Vec<Loop>> {
    let found = ffi::profile_loops(profile.raw()).map_err(failed("the profile"))?;
    require(!found.is_empty(), || "a profile has no face".into())?;
    let (whole, mut last_face) = (profile.bounds(), None);
    let describe = |found: ffi::ProfileLoop| {
        let boxes = Shape::new(found.wire).bounds().zip(whole);
        let place = boxes.map(|(own, whole)| (own.center() - whole.center()) / whole.diagonal());
        Loop {
            is_hole: last_face.replace(found.face) == Some(found.face),
            place: place.unwrap_or_default(),
        }
    };
    Ok(found.into_iter().map(describe).collect())
}

/// Skins every loop, and takes each region's holes out of it.
fn assemble(loops: &[Loop], skin: impl Fn(usize) -> Result<Made>) -> Result<Made> {
    let tubes = (0..loops.len()).map(skin).collect::<Result<Vec<_>>>()?;
    let shapes = |made: &[Made]| made.iter().map(|made| made.shape.clone()).collect::<Vec<_>>();
    let (mut regions, mut rest) = (Vec::new(), &tubes[..]);
    for region in loops.chunk_by(|_, next| next.is_hole) {
        let own;
        (own, rest) = rest.split_at(region.len());
        let hollow =
            boolean(Operation::Cut, &own[0].shape, &shapes(&own[1..]), Options::default())?;
        regions.push(hollow.through(&own.iter().collect::<Vec<_>>()));
    }
    if regions.len() == 1 {
        return Ok(regions.remove(0));
    }
    Ok(Shape::compound(&shapes(&regions)).through(&regions.iter().collect::<Vec<_>>()))
}

/// A helix about z that starts on the x axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Helix {
    /// At the start.
    pub radius: f64,
    /// The rise of one turn.
    pub pitch: f64,
    /// How many turns, whole or not.
    pub turns: f64,
    /// The half angle of the cone that it lies on, positive when it widens.
    pub half_angle: f64,
    /// Clockwise, seen from above.
    pub left_handed: bool,
}

impl Helix {
    /// The helix as a wire with an edge for each turn.
    pub fn wire(&self) -> Result<Shape> {
        let Self { radius, pitch, turns, half_angle, left_handed } = *self;
        require_size("radius", radius)?;
        require_size("pitch", pitch)?;
        require((1e-4..=1000.0).contains(&turns), || {
            format!("it must make up to 1000 turns, not {turns}")
        })?;
        require(half_angle.abs() < FRAC_PI_2, || "the cone's angle must be under 90°".into())?;
        require_size("radius at the end", radius + pitch * turns * half_angle.tan())?;
        ffi::helix(radius, pitch, turns, half_angle, left_handed)
            .map(Shape::new)
            .map_err(failed("the helix"))
    }
}
