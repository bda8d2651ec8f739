//! A drafted face changes its angle, before whatever moves the face that it was tilted from.

use super::{Attempt, Face, Manner, Rank};

pub(super) fn attempts(face: &Face<'_>) -> Vec<Attempt> {
    vec![face.own(Rank::Size, Manner::Spot)]
}
