//! Where a reading does damage, others that move the face in the same way are tried in its place.

use super::damage::Damage;
use super::solver::{DragSolver, DragState};
use crate::Motion;
use crate::thresholds::{MAX_COMPARISONS, MAX_SUBSTITUTES, MIN_REACH};

/// The readings that have been evaluated for one motion, the rules' own choice first.
pub(super) struct Comparison {
    pub(super) hand: Motion,
    pub(super) tried: Vec<(usize, Damage)>,
}

/// What a comparison needs next.
pub(super) enum Turn {
    Try(usize),
    /// The rules are still finding their fallbacks.
    Wait,
    Done,
}

impl Comparison {
    /// The first, unless a later one does clearly less damage.
    pub(super) fn best(&self) -> Option<(usize, Damage)> {
        let tried = self.tried.iter().copied();
        tried.reduce(|best, next| if next.1.is_clearly_less_than(&best.1) { next } else { best })
    }

    pub(super) fn next(&self, solver: &mut DragSolver, waits: bool) -> Turn {
        let (Some(&(first, _)), Some((_, least))) = (self.tried.first(), self.best()) else {
            return Turn::Done;
        };
        if least == Damage::NONE
            || self.tried.len() > MAX_SUBSTITUTES
            || !solver.may_substitute(first)
        {
            return Turn::Done;
        } else if !solver.find_fallbacks(waits) {
            return Turn::Wait;
        }
        let main = solver.candidates[first].slots.first();
        let suits = |&at: &usize| {
            let candidate = &solver.candidates[at];
            self.tried.iter().all(|(tried, _)| *tried != at)
                && (candidate.is_fallback || !least.is_slight())
                && candidate.reading.offsets_a_plane()
                && !candidate.reading.is_offered_only()
                // A typed value is that of one number.
                && (solver.controls.typed.is_none() || candidate.slots.first() == main)
                && candidate.reading.reach(&self.hand) >= MIN_REACH
        };
        let mut order: Vec<_> = (0..solver.candidates.len()).collect();
        order.sort_by_key(|&at| !solver.candidates[at].is_fallback);
        order.into_iter().find(suits).map_or(Turn::Done, Turn::Try)
    }
}

/// The comparisons that run while the hand moves, so that the picture shows what the release will
/// give. The release makes its own.
#[derive(Default)]
pub(super) struct Substitution {
    running: Option<Comparison>,
    /// No reading did less damage than this in the last comparison.
    accepted: Damage,
    count: usize,
    /// The reading that won it, and the motion at which it did.
    winner: Option<(usize, Motion)>,
}

impl Substitution {
    /// The reading for a motion. A winner holds until the hand is half way back.
    pub(super) fn reading_for(&self, solver: &DragSolver, hand: &Motion) -> usize {
        let holds = |(_, at): &(usize, Motion)| {
            solver.chosen().is_none()
                && solver.controls.typed.is_none()
                && hand.translation.dot(&at.translation) >= 0.5 * at.translation.norm_squared()
        };
        self.winner.filter(holds).map_or_else(|| solver.reading_for(hand), |(reading, _)| reading)
    }

    /// Notes the damage that the reading in use does at a motion.
    pub(super) fn note(&mut self, reading: usize, hand: Motion, damage: Damage) {
        if damage > self.accepted && self.running.is_none() && self.count < MAX_COMPARISONS {
            self.count += 1;
            self.running = Some(Comparison { hand, tried: vec![(reading, damage)] });
        }
    }

    /// The next state to evaluate for a comparison.
    pub(super) fn next(&mut self, solver: &mut DragSolver, waits: bool) -> Option<DragState> {
        let comparison = self.running.as_mut()?;
        loop {
            match comparison.next(solver, waits) {
                Turn::Try(reading) => match solver.at(reading, &comparison.hand) {
                    Ok(state) => return Some(solver.within_limits(state)),
                    Err(_) => comparison.tried.push((reading, Damage::FAILURE)),
                },
                Turn::Wait => return None,
                Turn::Done => {
                    self.accepted = comparison.best()?.1;
                    self.running = None;
                    return None;
                }
            }
        }
    }

    /// Takes that state's damage. True if its reading is the best so far.
    pub(super) fn record(&mut self, state: &DragState, damage: Damage) -> bool {
        let Some(comparison) = &mut self.running else { return false };
        let damage = if state.stop.is_some() { Damage::FAILURE } else { damage };
        let is_best =
            comparison.best().is_some_and(|(_, least)| damage.is_clearly_less_than(&least));
        comparison.tried.push((state.reading, damage));
        if is_best {
            self.winner = Some((state.reading, comparison.hand));
        }
        is_best
    }
}
