//! What sweeps, lofts and free-form tapers share: each loop of a profile is skinned by itself.
//!
//! Only their faces have origins: a side is `Generated` from the edges that it was skinned over,
//! and the caps are the `First` and `Last` of a profile's face.

use crate::error::{Result, failed, require};
use crate::{Operation, Options, Shape, ShapeWithHistory, boolean, ffi};
use nalgebra::Vector3;

pub(crate) fn reject_self_intersection(made: ShapeWithHistory) -> Result<ShapeWithHistory> {
    require(!made.shape.self_intersects(), || "it runs into itself".into()).map(|()| made)
}

/// A ruled solid from `profile` to its outline `growth` further out, moved `by`.
pub(crate) fn tapered_loft(
    profile: &Shape,
    by: &Vector3<f64>,
    growth: f64,
) -> Result<ShapeWithHistory> {
    let loops = loops(profile)?;
    assemble(&loops, |outline| {
        let growth = if loops[outline].is_hole { -growth } else { growth };
        ShapeWithHistory::new(
            ffi::tapered_loft(profile.raw(), outline, by.into(), growth)
                .map_err(failed("the taper"))?,
        )
        .checked("the taper")
    })
}

/// One loop of a profile. Holes follow their region's outer loop.
pub(crate) struct Loop {
    pub(crate) is_hole: bool,
    /// Its middle, from the profile's, in units of the profile's size.
    pub(crate) place: Vector3<f64>,
}

pub(crate) fn loops(profile: &Shape) -> Result<Vec<Loop>> {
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
pub(crate) fn assemble(
    loops: &[Loop],
    skin: impl Fn(usize) -> Result<ShapeWithHistory>,
) -> Result<ShapeWithHistory> {
    let tubes = (0..loops.len()).map(skin).collect::<Result<Vec<_>>>()?;
    let shapes =
        |made: &[ShapeWithHistory]| made.iter().map(|made| made.shape.clone()).collect::<Vec<_>>();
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
