//! Where the vertices of faces with no cheap surface go: with the hand if they are held, and
//! otherwise on as they went between the last two exact results.

use crate::FaceMotions;
use crate::lists::least;
use nalgebra::Vector3;
use rustc_hash::FxHashMap;
use tugcad_model::{Entity, Id, Solid};

/// What is known of a frame's motion besides its numbers.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extrapolation<'a> {
    /// The held part and entities, and how far they have gone in the world since the exact result.
    pub(crate) held: Option<(&'a Id, &'a [Entity], Vector3<f64>)>,
    /// The hand's motion since then, as a multiple of that between the last two results.
    pub(crate) beyond: f64,
    /// The furthest that a point can have gone since then, where that is known.
    pub(crate) reach: Option<f64>,
    /// How a direct edit has moved surfaces since then.
    pub(crate) edited: Option<&'a FaceMotions>,
}

/// How far each vertex has come from the nearest one of its label in an earlier solid.
pub(super) fn displacements(earlier: &Solid, solid: &Solid) -> Vec<Vector3<f64>> {
    let mut before = FxHashMap::<_, Vec<_>>::default();
    earlier.vertices.iter().for_each(|it| before.entry(&it.label).or_default().push(it.point));
    let displacements = solid.vertices.iter().map(|vertex| {
        let ways = before.get(&vertex.label).into_iter().flatten().map(|from| vertex.point - from);
        least(ways, Vector3::norm).unwrap_or_default()
    });
    displacements.collect()
}
