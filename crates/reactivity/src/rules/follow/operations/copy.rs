//! A planar face of a pattern's copy changes the spacing. A wall changes its radius first, as the
//! original's would, and its rim changes the spacing.

use super::{Attempt, Face, Manner, Rank};

pub(super) fn attempts(face: &Face<'_>) -> Vec<Attempt> {
    vec![face.own(if face.is_flat { Rank::Size } else { Rank::Shape }, Manner::Spot)]
}
