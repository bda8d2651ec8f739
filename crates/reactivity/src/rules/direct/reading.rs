//! Some numbers of a direct edit step, each a linear function of the hand's translation.

use super::FaceMotions;
use super::offer::{NUDGE, Offer};
use super::subject::Subject;
use crate::linear::{orthonormal, projected};
use crate::rules::numbers::{handles, with_values};
use crate::rules::{Held, Hold, Reading};
use crate::{Freedom, Motion};
use nalgebra::{Point3, Vector3};
use std::sync::{Arc, OnceLock};
use tugcad_direct::FaceMotion;
use tugcad_model::ops::DirectNumber;
use tugcad_model::{Carrier, Id, Kind, Label, Part, ResolvedModel, Slot, Snapshot, Surface};

/// The least size that a drag gives, in millimetres. Zero would delete the face in the hand.
const LEAST_SIZE: f64 = 1e-6;

struct Number {
    slot: Slot,
    start: f64,
    /// How it grows with the hand's translation in the world.
    gradient: Vector3<f64>,
    offer: Offer,
    /// The way that it moves its faces, in the part's frame. A cut may turn an offset round.
    way: (Vector3<f64>, f64),
    /// How each face moves as it grows by one.
    response: OnceLock<Vec<(Label, FaceMotion)>>,
}

pub(super) struct DirectReading {
    subject: Arc<Subject>,
    held: Held,
    /// The model with the edits made, still changing nothing.
    start: ResolvedModel,
    step: Id,
    numbers: Vec<Number>,
    /// The plain numbers behind them.
    slots: Vec<Slot>,
    /// Unit vectors in the world that span the spot's motions.
    free: Vec<Vector3<f64>>,
    pub(super) is_offered_only: bool,
}

impl DirectReading {
    pub(super) fn new(
        hold: &Hold,
        subject: &Arc<Subject>,
        offers: Vec<Offer>,
    ) -> Result<Self, String> {
        let (part, resolved) = (&subject.part, hold.resolved());
        let pins = hold.pinned().iter().filter(|pin| pin.part.node == part.node);
        let pinned = pins.flat_map(|pin| part.solid.faces_at(pin.entity));
        let pinned: Vec<_> = pinned.filter_map(|face| subject.name(face)).collect();
        let (mut document, mut numbers) = (resolved.document().clone(), Vec::<Number>::new());
        for offer in offers {
            let (mut edit, mut is_made) = subject.edit_for(&document, &offer, &pinned);
            if edit.faces.iter().any(|face| pinned.contains(face)) {
                return Err("whatever moves it also moves what is pinned".into());
            }
            let target = subject.target(&document, &edit, &offer);
            if numbers.iter().any(|number| number.slot.target == target) {
                continue;
            }
            // A size that a later edit has overruled is set again after that one.
            let stored = resolved.slot(&target.slot(0)).filter(|_| offer.number.is_size());
            if is_made && stored.is_some_and(|stored| (stored - offer.start).abs() > 1e-4) {
                (edit, is_made) =
                    (tugcad_model::ops::DirectEdit { id: edit.id, ..offer.edit(subject) }, false);
            }
            if !is_made {
                document
                    .add_direct_edit(&subject.solid, edit)
                    .map_err(|error| error.to_string())?;
            }
            let mut add = |index, gradient: Vector3<f64>, way| {
                let (slot, gradient, offer) =
                    (target.slot(index), part.placement * gradient, offer.clone());
                numbers.push(Number {
                    slot,
                    start: 0.0,
                    gradient,
                    offer,
                    way,
                    response: OnceLock::new(),
                });
            };
            if offer.number == DirectNumber::Shift {
                for axis in 0..3 {
                    let way = subject.placement.motion * Vector3::ith(axis, 1.0);
                    add(axis, projected(&offer.directions, &way), (way, 1.0));
                }
            } else {
                let sign =
                    if subject.placement.inverted && offer.is_outward() { -1.0 } else { 1.0 };
                add(0, offer.directions[0] * (sign / offer.rate), (offer.directions[0], sign));
            }
        }
        let start = resolved.with(&document);
        numbers.retain(|number| number.gradient.norm() > 1e-9);
        numbers
            .iter_mut()
            .for_each(|number| number.start = start.slot(&number.slot).unwrap_or_default());
        let slots =
            handles(&start, &numbers.iter().map(|number| number.slot.clone()).collect::<Vec<_>>())?;
        let directions = numbers.iter().flat_map(|number| &number.offer.directions);
        let free = orthonormal(directions.map(|direction| part.placement * direction));
        let (subject, held, step) =
            (subject.clone(), hold.held()[0].clone(), document.direct_step(&subject.solid));
        Ok(Self { subject, held, start, step, numbers, slots, free, is_offered_only: false })
    }

    /// Works out now what the first frame's preview needs.
    pub(super) fn prepare(&self) {
        self.numbers.iter().for_each(|number| _ = number.response(&self.subject));
    }

    fn only_offer(&self) -> Option<&Offer> {
        let first = self.numbers.first()?;
        self.numbers
            .iter()
            .all(|number| number.slot.target == first.slot.target)
            .then_some(&first.offer)
    }
}

impl Number {
    fn response(&self, subject: &Subject) -> &[(Label, FaceMotion)] {
        self.response.get_or_init(|| {
            let (way, sign) = self.way;
            let Some(pose) = self.offer.predicted(subject, &way, sign * NUDGE) else {
                return Vec::new();
            };
            let faces = subject.part.solid.faces.iter().enumerate();
            let motions =
                faces.map(|(index, face)| (face.label.clone(), pose.motion(index) * (1.0 / NUDGE)));
            motions.filter(|(_, motion)| !motion.is_within(1e-6)).collect()
        })
    }
}

impl Reading for DirectReading {
    fn slots(&self) -> Vec<Slot> {
        self.slots.clone()
    }

    fn steps(&self) -> Vec<Id> {
        vec![self.step.clone()]
    }

    fn freedoms(&self) -> Vec<Freedom> {
        Freedom::spanned_by(self.held.spot, &self.free).into_iter().collect()
    }

    fn apply(&self, hand: &Motion) -> Result<ResolvedModel, String> {
        let mut values = Vec::with_capacity(self.numbers.len());
        for number in &self.numbers {
            let value = number.start + number.gradient.dot(&hand.translation);
            if number.offer.number.is_size() && value < -LEAST_SIZE {
                return Err(format!("`{}` would reach zero", number.slot.target));
            }
            values.push((number.slot.clone(), value));
        }
        with_values(&self.start, &values)
    }

    fn start(&self) -> Option<&ResolvedModel> {
        Some(&self.start)
    }

    fn title(&self) -> Option<String> {
        let (offer, target) = (self.only_offer()?, &self.slots.first()?.target);
        let how = if self.subject.is_imported { "" } else { " by a direct edit" };
        Some(format!("{}{how} ({target})", offer.title))
    }

    fn rationale(&self) -> String {
        match self.subject.is_imported {
            true => "the face has no history, so its own surface is edited".into(),
            false => {
                "it adds a step that edits the face's own surface, and leaves the history as it is"
                    .into()
            }
        }
    }

    fn is_offered_only(&self) -> bool {
        self.is_offered_only
    }

    fn offsets_a_plane(&self) -> bool {
        self.only_offer().is_some_and(|offer| offer.is_interchangeable)
    }

    fn reach(&self, hand: &Motion) -> f64 {
        let local = self.subject.part.placement.inverse_transform_vector(&hand.translation);
        let is_beyond = |offer: &Offer| {
            !(offer.range[0]..=offer.range[1]).contains(&offer.directions[0].dot(&local))
        };
        match hand.translation.try_normalize(0.0) {
            Some(_) if self.only_offer().is_some_and(is_beyond) => 0.0,
            Some(way) => projected(&self.free, &way).norm(),
            None => 1.0,
        }
    }

    fn center(&self) -> Option<Point3<f64>> {
        let offer = self.only_offer().filter(|offer| offer.number == DirectNumber::Shift)?;
        let round = self.subject.analysis().round(offer.faces[0])?;
        let along = (self.subject.local(&self.held.spot) - round.center).dot(&round.axis);
        Some(self.subject.part.placement * (round.center + round.axis * along))
    }

    /// A fillet slides as it grows, so the spot on it is not linear in its radius.
    fn miss(&self, hand: &Motion, exact: &Snapshot) -> Option<Vector3<f64>> {
        let (held, &[normal]) = (&self.held, &self.free[..]) else { return None };
        self.only_offer()
            .filter(|offer| offer.number.is_size() && held.entity.kind == Kind::Face)?;
        let part = held.part_in(exact)?;
        let now = part.solid.faces.iter().find(|face| face.label == *held.label())?;
        // A step that is added to a placed solid has another frame, so each part has its own.
        let height = |part: &Part, surface: &Surface, point: Point3<f64>| {
            let local = part.placement.inverse_transform_point(&point);
            Carrier::from_surface(surface).map(|carrier| carrier.distance(&local).0)
        };
        let was = &held.part.solid.faces[held.entity.index];
        let before = height(&held.part, &was.surface, held.spot)?;
        let wanted = held.spot + projected(&self.free, &hand.translation);
        Some(normal * (height(part, &now.surface, wanted)? - before))
    }

    fn face_motions(&self, hand: &Motion) -> FaceMotions {
        let mut faces = FaceMotions::default();
        for number in &self.numbers {
            let growth = number.gradient.dot(&hand.translation);
            faces.add(
                number.response(&self.subject).iter().map(|(label, rate)| (label, *rate * growth)),
            );
        }
        faces
    }
}
