//! A face that a mate holds against another part cannot move alone, for the mate would put it back
//! and shift the rest of its part, or else conflict with another. So the face that it is held against moves with it.

use super::sensitivities::Sensitivities;
use super::solve::Following;
use crate::Motion;
use crate::rules::{Held, Reading};
use crate::thresholds::{MATE_TRIAL, MAX_MATE_ROUNDS};
use tugcad_model::mates::{self, End};
use tugcad_model::{Entity, Kind, Surface};

/// The reading that `read` gives for the held entities with as few mated faces as let them follow
/// the hand. None if they follow it `alone`, or if no such faces help.
pub(super) fn jointly(
    sensitivities: &Sensitivities<'_>,
    held: &[Held],
    alone: impl FnOnce() -> Option<bool>,
    read: impl Fn(&[Held]) -> Option<Following>,
) -> Option<Following> {
    let mut all = held.to_vec();
    let mut partners = partners_of(sensitivities, &all);
    if partners.is_empty() || alone()? {
        return None;
    }
    for _ in 0..MAX_MATE_ROUNDS {
        all.append(&mut partners);
        let reading = read(&all)?;
        if follows(sensitivities, &reading, &held[0]) {
            return Some(reading);
        }
        partners = Some(partners_of(sensitivities, &all)).filter(|more| !more.is_empty())?;
    }
    None
}

/// Whether the held spot still goes with the hand once the mates are met, and all of them can be.
pub(super) fn follows(sensitivities: &Sensitivities<'_>, reading: &Following, held: &Held) -> bool {
    let (surfaces, snapshot) = (sensitivities.surfaces(&held.part), sensitivities.hold.snapshot());
    let length = MATE_TRIAL * held.part.solid.bounds.diagonal();
    reading.free().iter().all(|way| {
        let Ok(resolved) = reading.apply(&Motion::by(way * length)) else { return true };
        let (met, conflicts) = mates::try_follow(snapshot, resolved.clone());
        let put_back =
            surfaces.placement(&met) / surfaces.placement(&resolved) * held.spot - held.spot;
        put_back.dot(way).abs() < 0.5 * length
            && conflicts.iter().all(|conflict| snapshot.problem(&conflict.node).is_some())
    })
}

/// The flat faces of other parts that mates hold parallel to the faces at some entities.
fn partners_of(sensitivities: &Sensitivities<'_>, all: &[Held]) -> Vec<Held> {
    let (snapshot, resolved) = (sensitivities.hold.snapshot(), sensitivities.resolved);
    let faces = |end: &End| {
        let part = snapshot.part(&resolved.part_of(&end.part).ok()?.0)?;
        Some((
            part,
            part.solid.resolve(end.name.as_ref().filter(|name| name.kind() == Kind::Face)?),
        ))
    };
    let normal = |held: &Held, face: Entity| {
        let is_flat = matches!(held.part.solid.faces[face.index].surface, Surface::Plane { .. });
        held.part
            .solid
            .measure(face)
            .normal
            .filter(|_| is_flat)
            .map(|normal| held.part.placement * normal)
    };
    let mut found: Vec<Held> = Vec::new();
    for held in all {
        for face in held.part.solid.faces_at(held.entity).into_iter().map(Entity::face) {
            let Some(own) = normal(held, face) else { continue };
            let label = held.part.solid.label(face);
            let is_held = |end: &End| {
                end.name.as_ref().is_some_and(|name| name.label().overlaps(label))
                    && faces(end).is_some_and(|(part, _)| part.id == held.part.id)
            };
            let pairs = resolved
                .document()
                .mates()
                .iter()
                .flat_map(|mate| [(&mate.a, &mate.b), (&mate.b, &mate.a)]);
            for (part, pieces) in
                pairs.filter(|(end, _)| is_held(end)).filter_map(|(_, other)| faces(other))
            {
                let partner = pieces.first().map(|&piece| Held::at_its_point(part, piece));
                let is_new = |partner: &Held| {
                    !all.iter()
                        .chain(&found)
                        .any(|known| known.part.id == part.id && known.entity == partner.entity)
                };
                let is_parallel = |partner: &Held| {
                    normal(partner, partner.entity).is_some_and(|its| its.cross(&own).norm() < 1e-6)
                };
                let partner =
                    partner.filter(|it| part.id != held.part.id && is_new(it) && is_parallel(it));
                found.extend(partner);
            }
        }
    }
    found
}
