//! How a move gains and loses mates.

use std::time::Duration;

use tugcad_constraints::rigid::{Candidate, ConstraintId, Kind, Relation, Span};

use super::release::{NewMate, Seating};
use super::search::{MAX_PAIRS_IN_FRAME, Pending, key};
use super::{Event, Move};
use crate::{Error, Pose};

impl Move {
    /// Whether holding still accepts a candidate. People pause anywhere, so only a seat is taken,
    /// or faces that the hand has slid flush on a part that it is already mated to.
    pub(super) fn is_automatic(&self, candidate: &Candidate) -> bool {
        let scene = &self.solver.scene;
        let (base, own) = (candidate.constraint.a.body, candidate.constraint.b.body);
        let is_mated =
            || scene.constraints_on(own).iter().any(|id| scene.constraints_on(base).contains(id));
        candidate.seats
            || (candidate.relation == Relation::Aligned
                && self.dwell.has_moved_on
                && candidate.gap <= self.grab.recognizer.tolerance.linear / 2.0
                && is_mated())
    }

    /// Looks for offers, and accepts the first once the hand has been still on it. Returns how much
    /// of that time has passed, from 0 to 1.
    pub(super) fn offer_and_confirm(&mut self, elapsed: Duration) -> f64 {
        self.look(elapsed);
        // Tremor reorders equally good seats, and must not restart the wait.
        let is_awaited = |found: &Candidate| found.seats && Some(key(found)) == self.dwell.offer;
        if let Some(awaited) = self.search.candidates.iter().position(is_awaited) {
            self.search.candidates[..=awaited].rotate_right(1);
        }
        let first = self.search.candidates.first().filter(|first| self.is_automatic(first));
        let held = self.dwell.time_on(first.map(key), elapsed);
        if held.is_zero() || held < self.settings.hold_time {
            return held.div_duration_f64(self.settings.hold_time.max(Duration::from_nanos(1)));
        }
        if self.take(0, false).is_err() {
            self.dismiss();
        }
        0.0
    }

    fn look(&mut self, elapsed: Duration) {
        self.search.update(
            &mut self.grab,
            &self.solver.scene,
            elapsed,
            self.settings.in_background,
        );
    }

    fn candidate(&self, index: usize) -> Result<Candidate, Error> {
        let candidate = self.search.candidates.get(index).cloned();
        candidate.ok_or_else(|| Error::NotFound("no constraint is on offer".to_owned()))
    }

    /// Snaps the part onto one of the last status's offers.
    ///
    /// # Errors
    /// If there is no such offer, or no small move meets it.
    pub fn accept(&mut self, index: usize) -> Result<(), Error> {
        self.take(index, true)
    }

    fn take(&mut self, index: usize, is_deliberate: bool) -> Result<(), Error> {
        let candidate = self.candidate(index)?;
        let added = self.grab.accept(&mut self.solver.scene, &candidate);
        let id = added.map_err(|refusal| Error::Invalid(refusal.to_string()))?.id;
        self.keep(NewMate { candidate, id, is_deliberate });
        self.look(Duration::ZERO);
        Ok(())
    }

    /// Accepts an offer of a distance with a typed value in place of its own.
    ///
    /// # Errors
    /// If that offer is no distance, or the value conflicts with other constraints.
    pub fn accept_distance(&mut self, index: usize, distance: f64) -> Result<(), Error> {
        let mut candidate = self.candidate(index)?;
        let Kind::Distance(span) = &mut candidate.constraint.kind else {
            return Err(Error::Invalid("what is on offer is no distance".to_owned()));
        };
        *span = Span::exactly(distance * span.min.signum());
        let before = self.solver.scene.pose(self.body) * self.hand.grip;
        let added = self.solver.scene.add(candidate.constraint).map_err(|refusal| {
            match self.solver.mate_for(&candidate) {
                Some(mate) => self.solver.refused(&mate, &refusal),
                None => Error::Invalid(refusal.to_string()),
            }
        })?;
        let shift = Pose::from(self.solver.scene.pose(self.body) * self.hand.grip - before);
        (self.offset, self.hand.pose) = (shift * self.offset, shift * self.hand.pose);
        self.keep(NewMate { candidate, id: added.id, is_deliberate: true });
        self.look(Duration::ZERO);
        Ok(())
    }

    /// Drops the first offer for as long as it would be made.
    pub fn dismiss(&mut self) {
        self.search.dismiss_first();
    }

    /// Accepts the contacts and fits found where the part is, and says how many there were.
    pub fn seat(&mut self) -> usize {
        let accepted = self.grab.seat(&mut self.solver.scene);
        let count = accepted.len();
        for (candidate, id) in accepted {
            self.keep(NewMate { candidate, id, is_deliberate: true });
        }
        count
    }

    /// Lets go of a part that was moved by [`update`](Self::update): it takes the seat that it is at.
    /// Among many surfaces that takes a while, so call this each frame until it returns true.
    pub fn release(&mut self) -> bool {
        if !self.dwell.has_started {
            return true;
        }
        let pending = self.releasing.get_or_insert_with(|| {
            let scene = self.solver.scene.clone();
            let on_thread =
                self.settings.in_background && self.grab.is_crowded(&scene, MAX_PAIRS_IN_FRAME);
            let seating = Seating { scene, grab: self.grab.clone(), mates: self.mates.clone() };
            let (hand, steps, wanted) =
                (self.hand, self.search.growth_steps(), self.search.wanted.clone());
            Pending::start(on_thread, move || Some(seating.best(&hand, steps, &wanted)))
        });
        let Some(result) = pending.result() else { return false };
        if let Some(Seating { scene, grab, mates }) = result {
            self.mates.clear();
            self.solver.discard_added();
            (self.solver.scene, self.grab) = (scene, grab);
            mates.into_iter().for_each(|mate| self.keep(mate));
        }
        (self.releasing, self.dwell.has_started) = (None, false);
        true
    }

    /// A contact that a pause accepted ends when its faces part, as when a shaft that was set down
    /// beside its hole is slid over it.
    pub(super) fn drop_lapsed_contacts(&mut self) {
        let scene = &mut self.solver.scene;
        let lapsed = self
            .mates
            .iter()
            .filter(|mate| !mate.is_deliberate && !scene.faces_touch(&mate.candidate));
        for id in lapsed.map(|mate| mate.id).collect::<Vec<_>>() {
            self.solver.scene.remove(id);
            self.forget(id);
        }
    }

    fn keep(&mut self, new: NewMate) {
        if let Some(mate) = self.solver.mate_for(&new.candidate) {
            self.events.push(Event::Accepted(mate.to_string()));
            self.solver.record(new.id, mate);
        }
        self.mates.push(new);
        self.dwell.accepted();
        self.search.reset();
    }

    /// Tells of a constraint that has left the scene.
    pub(super) fn forget(&mut self, id: ConstraintId) {
        self.events.extend(self.solver.mate(id).map(|(_, mate)| Event::Broken(mate.to_string())));
        self.mates.retain(|mate| mate.id != id);
        self.search.reset();
    }
}
