//! Choosing the contacts that belong together.
//!
//! Within a millimetre of its seat a real part is close to many surfaces that it does not touch.
//! But at the seat its contacts hold exactly, often with rims and faces lined up besides, and no
//! face is sunk into another. So every candidate is [`Evidence`] of where the seat is. They
//! first agree on an [`orientation`], which makes the rest linear, and then [`vote`] on a shift.

mod evidence;
mod orientation;
mod vote;

use super::{Candidate, Relation, Search};
use evidence::Evidence;

/// Two surfaces this close, in millimetres, were meant to meet.
const COINCIDENT: f64 = 1e-5;
const MAX_EVIDENCE: usize = 400;

impl Search<'_> {
    pub(super) fn keep_agreeing(&self, found: &mut Vec<Candidate>) {
        let is_seat = |candidate: &Candidate| candidate.seats && !candidate.relation.is_coupling();
        let item = |(index, candidate)| Evidence::new(self, index, candidate);
        let mut evidence: Vec<_> = found
            .iter()
            .enumerate()
            .filter(|(_, c)| is_seat(c))
            .filter_map(item)
            .take(MAX_EVIDENCE)
            .collect();
        let mut agreed = Vec::new();
        if !evidence.is_empty() {
            evidence.extend(
                found
                    .iter()
                    .enumerate()
                    .filter(|(_, c)| !is_seat(c))
                    .filter_map(item)
                    .take(MAX_EVIDENCE),
            );
            let turn = self.orient(&mut evidence);
            agreed = self.vote(evidence, &turn);
        }
        // Axes that the best seat leaves apart are still on offer, to be asked for.
        let others = found.iter().enumerate().filter(|(index, candidate)| {
            let is_ranked = agreed.iter().any(|(ranked, _)| ranked == index);
            !is_seat(candidate) || (candidate.relation == Relation::Collinear && !is_ranked)
        });
        let others = others.map(|(_, candidate)| Candidate {
            seats: candidate.relation.is_coupling(),
            ..candidate.clone()
        });
        let ranked = agreed.iter().map(|(_, candidate)| candidate.clone());
        *found = ranked.chain(others).collect();
    }
}
