//! A fillet's or chamfer's face changes its size, and nothing else.

use super::{Attempt, Face, Manner, Rank};

pub(super) fn attempts(face: &Face<'_>) -> Vec<Attempt> {
    // Where a fillet runs into its sides, its radius does not move it at all.
    [Manner::Offset, Manner::Spot, Manner::Middle].map(|manner| face.own(Rank::Size, manner)).into()
}
