//! A loft's side changes one of its sections, each in a reading of its own.

use super::{Attempt, Face, GoalKind, Rank, Source};
use crate::rules::sketched;

pub(super) fn attempts(face: &Face<'_>) -> Vec<Attempt> {
    let sections = sketched::profiles(face.resolved, &face.step()).into_iter().map(|profile| {
        let source = Source::Section { step: face.step(), profile: profile.id.clone() };
        Attempt { rank: Rank::Size, kind: GoalKind::Spot, source }
    });
    sections.chain([face.location(Rank::Position, GoalKind::Spot)]).collect()
}
