//! Lofts through sections.

use crate::error::{Result, failed, require};
use crate::skin::{Loop, assemble, loops, reject_self_intersection};
use crate::{Kind, Shape, ShapeWithHistory, Surface, ffi};

/// Skins profiles in order; the first and the last may be a [`Shape::point`]. Each is an input.
///
/// A `ruled` loft is straight between sections, and a `closed` one returns to the first. All the
/// profiles must have as many loops, which are matched by their place in the profile's box.
pub fn loft(sections: &[Shape], ruled: bool, closed: bool) -> Result<ShapeWithHistory> {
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
    let (shapes, are_stacked) = (Shape::handles(sections), are_stacked(sections));
    assemble(leader, |outline| {
        let Loop { is_hole, place, .. } = leader[outline];
        let twin = |loops: &Vec<Loop>| {
            let gap = |&at: &usize| {
                (loops[at].is_hole != is_hole, (loops[at].place - place).norm().to_bits())
            };
            (0..loops.len()).min_by_key(gap).unwrap_or(0)
        };
        let twins: Vec<_> = outlines.iter().map(twin).collect();
        let made = ShapeWithHistory::new(
            ffi::loft(&shapes, &twins, ruled, closed).map_err(failed("the loft"))?,
        )
        .checked("the loft")?;
        if are_stacked { Ok(made) } else { reject_self_intersection(made) }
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
            let [low, high] = other.bounds()?.heights(&frame);
            (low * high > 0.0).then_some(low > 0.0)
        };
        let neighbours = [at.wrapping_sub(1), at + 1].map(|at| sections.get(at).map(side));
        !neighbours.contains(&Some(None)) && neighbours[0] != neighbours[1]
    };
    (0..sections.len()).all(parts_its_neighbours)
}
