//! Putting a part down: which mates it keeps.
//!
//! A pause on the way may have accepted a mate that only stood in for the true one, such as an axis
//! before the shaft was in its hole, or one that now keeps the part from the seat where the hand is.

use tugcad_constraints::rigid::{Candidate, ConstraintId, Filter, Grab, Hand, Relation, Scene};

use super::search::Wanted;

/// Each trial solves the mechanism, so only so many faces are tried.
const MAX_SHOULDERS: usize = 6;

/// A mate that was accepted during this move.
#[derive(Clone, Debug)]
pub(super) struct NewMate {
    pub candidate: Candidate,
    pub id: ConstraintId,
    /// Whether the user asked for it, and did not just pause.
    pub is_deliberate: bool,
}

/// The solver's state, with the mates that this move has added to it.
#[derive(Clone, Debug)]
pub(super) struct Seating {
    pub scene: Scene,
    pub grab: Grab,
    pub mates: Vec<NewMate>,
}

impl Seating {
    /// The seat that the part has snapped toward, unless the one at the hand is clearly better.
    pub fn best(mut self, hand: &Hand, growth_steps: u32, wanted: &Wanted) -> Self {
        let mut afresh = self.clone();
        self.seat(growth_steps, |candidate| wanted.allows(candidate));
        self.replace_stand_ins(wanted);
        self.rest_on_shoulder(wanted);
        if afresh.take_out(|_| true).is_empty() {
            return self;
        }
        afresh.grab.enforce(&mut afresh.scene, hand);
        afresh.seat(0, |candidate| wanted.allows(candidate));
        let [(dof, miss), (other_dof, other_miss)] = [&mut self, &mut afresh].map(|seating| {
            let pose = seating.scene.pose(seating.grab.body());
            let miss = (pose * hand.grip - hand.pose * hand.grip).norm();
            (seating.grab.own_freedoms(&seating.scene), miss)
        });
        let is_nearer = other_miss < miss - self.grab.recognizer.tolerance.linear / 2.0;
        if other_dof < dof || (other_dof == dof && is_nearer) { afresh } else { self }
    }

    fn seat(&mut self, growth_steps: u32, wanted: impl Fn(&Candidate) -> bool) {
        let accepted = self.grab.seat_where(&mut self.scene, growth_steps, wanted);
        let new = |(candidate, id)| NewMate { candidate, id, is_deliberate: false };
        self.mates.extend(accepted.into_iter().map(new));
    }

    /// A wide tolerance takes in several faces along a new axis, and the ranking is sure of none.
    /// The part then slides onto the nearest that it can lie on.
    fn rest_on_shoulder(&mut self, wanted: &Wanted) {
        let direction = |candidate: &Candidate| {
            let end = candidate.constraint.b;
            self.scene.pose(end.body) * end.geometry.direction
        };
        let is_axis = |mate: &&NewMate| {
            matches!(mate.candidate.relation, Relation::ShaftInHole | Relation::Collinear)
        };
        let Some(axis) = self.mates.iter().find(is_axis).map(|mate| direction(&mate.candidate))
        else {
            return;
        };
        let mut unranked = self.grab.clone();
        unranked.recognizer.filters.retain(|filter| !matches!(filter, Filter::Agreeing));
        let mut faces = unranked.search(&self.scene, 1.0).0;
        faces.retain(|face| {
            face.relation == Relation::Against
                && wanted.allows(face)
                && direction(face).cross(&axis).norm() < 1e-6
        });
        faces.sort_by(|a, b| a.gap.total_cmp(&b.gap));
        for candidate in faces.into_iter().take(MAX_SHOULDERS) {
            if self.grab.try_out(&mut self.scene, &candidate) == Ok(true)
                && let Ok(added) = self.grab.accept(&mut self.scene, &candidate)
            {
                self.mates.push(NewMate { candidate, id: added.id, is_deliberate: false });
                return self.seat(0, |found| wanted.allows(found));
            }
        }
    }

    /// Removes the mates of these relations that a pause accepted, and returns them.
    fn take_out(&mut self, relations: impl Fn(Relation) -> bool) -> Vec<NewMate> {
        let is_taken =
            |mate: &mut NewMate| !mate.is_deliberate && relations(mate.candidate.relation);
        let taken: Vec<_> = self.mates.extract_if(.., is_taken).collect();
        taken.iter().for_each(|mate| _ = self.scene.remove(mate.id));
        taken
    }

    /// Keeps the pose by the contacts and fits that hold in it, and by a looser mate only if needed.
    fn replace_stand_ins(&mut self, wanted: &Wanted) {
        let stand_ins = self.take_out(|relation| {
            matches!(relation, Relation::Collinear | Relation::Aligned | Relation::Tangent)
        });
        if stand_ins.is_empty() {
            return;
        }
        self.seat(0, |found| {
            wanted.allows(found) && found.relation.is_contact() && found.gap < 1e-5
        });
        for mate in stand_ins {
            if let Ok(added) = self.grab.accept(&mut self.scene, &mate.candidate) {
                self.mates.push(NewMate { id: added.id, ..mate });
            }
        }
        // Wheels that are only now on their axles may be in mesh.
        self.seat(0, |found| wanted.allows(found) && found.relation.is_coupling());
    }
}
