//! The rules for faces that no history moves: a drag changes the numbers of a direct edit step.
//!
//! `subject` finds the solid that the step goes on, `offers` lists what a face's motion may mean,
//! and `reading` turns some offers into a document that follows the hand.

mod motions;
mod offer;
mod offers;
mod reading;
mod subject;

pub use motions::FaceMotions;

use super::{Held, Hold, Reading, RuleSet, targets};
use crate::DragError;
use offer::Offer;
use reading::DirectReading;
use std::sync::Arc;
use subject::Subject;
use tugcad_direct::Role;
use tugcad_model::ops::DirectEdit;
use tugcad_model::{Document, Entity, Kind, Part, ResolvedModel, Target};

/// The rules that edit any face's own surface, in a step after its history. A drag by them adds
/// that step, so they are for the user to choose. [`Follow`](crate::Follow) uses them on imported faces.
#[derive(Clone, Copy, Debug, Default)]
pub struct Direct;

impl Direct {
    /// Deletes the hole, pocket, boss, fillet or chamfer that an imported face is part of, and says
    /// which it was. None if the face is part of no such thing.
    pub fn delete(
        document: &mut Document,
        resolved: &ResolvedModel,
        part: &Part,
        face: usize,
    ) -> Option<&'static str> {
        let subject = Subject::imported(resolved, part, Entity::face(face))?;
        let analysis = subject.analysis();
        let (what, feature) = match analysis.role(face) {
            Role::Fillet => ("fillet", false),
            Role::Chamfer { .. } => ("chamfer", false),
            _ => (offers::noun(analysis.feature(face)?.kind), true),
        };
        let (id, faces) = (format!("deleted{}", subject.number(face)), vec![subject.name(face)?]);
        let edit = DirectEdit { id, faces, feature, delete: true, ..DirectEdit::default() };
        document.add_direct_edit(&subject.solid, edit).ok().map(|()| what)
    }
}

impl RuleSet for Direct {
    fn readings(&self, hold: &Hold) -> Result<Vec<Box<dyn Reading>>, DragError> {
        let first = &hold.held()[0];
        let ours = readings(hold).or_else(|| readings_of(hold, Subject::whole(&first.part).into()));
        ours.unwrap_or_else(|| Err(first.immovable("a direct edit changes one part at a time")))
    }
}

/// The readings of a hold on imported faces, best first. None if it holds any other face.
pub(super) fn readings(hold: &Hold) -> Option<Result<Vec<Box<dyn Reading>>, DragError>> {
    let first = &hold.held()[0];
    readings_of(hold, Subject::imported(hold.resolved(), &first.part, first.entity)?.into())
}

fn readings_of(
    hold: &Hold,
    subject: Arc<Subject>,
) -> Option<Result<Vec<Box<dyn Reading>>, DragError>> {
    let first = &hold.held()[0];
    let is_its = |held: &Held| held.part.id == first.part.id && subject.owns(held.entity);
    if !hold.held().iter().all(is_its) {
        return None;
    }
    let ways = match hold.held() {
        [only] => alternatives(&subject, only),
        all => vec![
            all.iter()
                .flat_map(|held| alternatives(&subject, held).into_iter().next())
                .flatten()
                .collect(),
        ],
    };
    let mut readings = ways.into_iter().map(|offers| DirectReading::new(hold, &subject, offers));
    // If the first is locked, the others would only be ways round the lock.
    Some(match readings.next().unwrap_or_else(|| Err(NO_WAY.into())) {
        Ok(best) => {
            best.prepare();
            Ok([best].into_iter().chain(readings.flatten()).map(|it| Box::new(it) as _).collect())
        }
        Err(cause) => Err(first.immovable(cause)),
    })
}

const NO_WAY: &str = "it cannot move unless the whole part does";

/// The reading that moves a face of a history by a step after that history. The user must choose it.
pub(super) fn last_resort(hold: &Hold) -> Option<Box<dyn Reading>> {
    let [held @ Held { entity: Entity { kind: Kind::Face, index }, .. }] = hold.held() else {
        return None;
    };
    let subject = Arc::new(Subject::whole(&held.part));
    let offer = offers::plain(&subject, *index, &subject.local(&held.spot));
    let mut reading = DirectReading::new(hold, &subject, vec![offer]).ok()?;
    reading.is_offered_only = true;
    Some(Box::new(reading))
}

/// Lists the targets of a part's imported entities.
#[derive(Default)]
pub(super) struct Lister {
    subjects: Vec<Subject>,
}

impl Lister {
    /// Those of an entity's first reading. None if it is not imported.
    pub(super) fn targets(
        &mut self,
        resolved: &ResolvedModel,
        part: &Part,
        entity: Entity,
    ) -> Option<Result<Vec<Target>, DragError>> {
        if !self.subjects.iter().any(|subject| subject.owns(entity)) {
            self.subjects.push(Subject::imported(resolved, part, entity)?);
        }
        let subject = self.subjects.iter().find(|subject| subject.owns(entity))?;
        let held = Held::at_its_point(part, entity);
        let slots =
            first_alternative(subject, &held).ok_or_else(|| NO_WAY.to_owned()).and_then(|offers| {
                let slots = offers.iter().map(|offer| subject.slots_to_change(resolved, offer));
                Ok(slots.collect::<Result<Vec<_>, String>>()?.concat())
            });
        Some(slots.map(|slots| targets(&slots)).map_err(|cause| held.immovable(cause)))
    }
}

fn first_alternative(subject: &Subject, held: &Held) -> Option<Vec<Offer>> {
    match held.entity.kind {
        Kind::Face => {
            Some(vec![offers::first(subject, held.entity.index, &subject.local(&held.spot))?])
        }
        _ => alternatives(subject, held).into_iter().next(),
    }
}

/// The ways to read one entity, best first. In each, some offers follow the hand together.
fn alternatives(subject: &Subject, held: &Held) -> Vec<Vec<Offer>> {
    let spot = subject.local(&held.spot);
    if held.entity.kind == Kind::Face {
        return offers::all(subject, held.entity.index, &spot)
            .into_iter()
            .map(|offer| vec![offer])
            .collect();
    }
    let analysis = subject.analysis();
    let mut faces = held.part.solid.faces_at(held.entity);
    // The rim of a hole or boss carries it about, as in a history.
    let rim = faces.iter().find(|&&face| analysis.round(face).is_some());
    let carried = rim.and_then(|&wall| offers::feature(subject, wall)).map(|offer| vec![offer]);
    if faces.iter().any(|&face| analysis.blend_size(face).is_none()) {
        faces.retain(|&face| analysis.blend_size(face).is_none());
    }
    let each: Vec<_> =
        faces.into_iter().filter_map(|face| offers::first(subject, face, &spot)).collect();
    carried.into_iter().chain((!each.is_empty()).then_some(each)).collect()
}
