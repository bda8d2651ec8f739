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
        let suits = |&at: &usize| {
            self.tried.iter().all(|(tried, _)| *tried != at)
                && (solver.candidates[at].is_fallback || !least.is_slight())
                && can_replace(solver, at, first, &self.hand)
        };
        let mut order: Vec<_> = (0..solver.candidates.len()).collect();
        order.sort_by_key(|&at| !solver.candidates[at].is_fallback);
        order.into_iter().find(suits).map_or(Turn::Done, Turn::Try)
    }
}

fn can_replace(solver: &DragSolver, reading: usize, first: usize, hand: &Motion) -> bool {
    let [candidate, first] = [reading, first].map(|at| &solver.candidates[at]);
    candidate.reading.offsets_a_plane()
        && !candidate.reading.is_offered_only()
        // A typed value is that of one number.
        && (solver.controls.typed.is_none() || candidate.slots.first() == first.slots.first())
        && candidate.reading.reach(hand) >= MIN_REACH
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
    /// A fallback whose preview kept the topology where that of the reading in use did not. It is
    /// used until exact results say otherwise, since one that does damage can take a second.
    guess: Option<(usize, Motion)>,
    /// The candidates before this one have been previewed.
    guessed: usize,
    /// The rules' own choice, while no exact result has shown that it does damage.
    suspect: Option<usize>,
}

impl Substitution {
    /// The reading for a motion. A winner holds until the hand is half way back.
    pub(super) fn reading_for(&self, solver: &DragSolver, hand: &Motion) -> usize {
        let holds = |(_, at): &(usize, Motion)| {
            solver.chosen().is_none()
                && solver.controls.typed.is_none()
                && hand.translation.dot(&at.translation) >= 0.5 * at.translation.norm_squared()
        };
        let held = self.guess.filter(holds).or(self.winner.filter(holds));
        held.map_or_else(|| solver.reading_for(hand), |(reading, _)| reading)
    }

    /// The next fallback to preview, in place of a state whose preview has lost its topology.
    pub(super) fn next_guess(
        &mut self,
        solver: &mut DragSolver,
        state: &DragState,
        hand: &Motion,
    ) -> Option<DragState> {
        if !solver.may_substitute(state.reading)
            || solver.controls.typed.is_some()
            || !solver.find_fallbacks(false)
        {
            return None;
        }
        let reading =
            (self.guessed.max(state.reading + 1)..solver.candidates.len()).find(|&at| {
                solver.candidates[at].is_fallback && can_replace(solver, at, state.reading, hand)
            })?;
        self.guessed = reading + 1;
        Some(solver.solve(reading, hand, Some(state))).filter(|state| state.stop.is_none())
    }

    /// Goes on with a state that [`Substitution::next_guess`] gave in place of the reading `before`.
    pub(super) fn accept_guess(&mut self, before: usize, state: &DragState) {
        if self.guess.is_none() && self.count == 0 {
            self.suspect = Some(before);
        }
        self.guess = Some((state.reading, state.hand));
    }

    /// Notes the damage that the reading in use does at a motion.
    pub(super) fn note(&mut self, reading: usize, hand: Motion, damage: Damage) {
        if damage > self.accepted && self.running.is_none() && self.count < MAX_COMPARISONS {
            self.count += 1;
            self.running = Some(Comparison { hand, tried: vec![(reading, damage)] });
        }
    }

    /// The next state to evaluate for a comparison.
    pub(super) fn next(
        &mut self,
        solver: &mut DragSolver,
        hand: &Motion,
        waits: bool,
    ) -> Option<DragState> {
        if let Some(suspect) = self.suspect.take().filter(|_| self.running.is_none())
            && let Ok(state) = solver.at(suspect, hand)
        {
            self.running = Some(Comparison { hand: *hand, tried: Vec::new() });
            return Some(solver.within_limits(state));
        }
        let comparison = self.running.as_mut()?;
        loop {
            match comparison.next(solver, waits) {
                Turn::Try(reading) => match solver.at(reading, &comparison.hand) {
                    Ok(state) => return Some(solver.within_limits(state)),
                    Err(_) => comparison.tried.push((reading, Damage::FAILURE)),
                },
                Turn::Wait => return None,
                Turn::Done => {
                    let (best, damage) = comparison.best()?;
                    // The release would not prefer a guess that has done no better.
                    self.guess.take_if(|(guess, at)| {
                        let is_later = at.translation.norm() > comparison.hand.translation.norm();
                        *guess != best
                            && (!is_later || comparison.tried.iter().any(|it| it.0 == *guess))
                    });
                    self.accepted = damage;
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
        let best = comparison.best();
        let is_best =
            best.map_or(damage == Damage::NONE, |(_, least)| damage.is_clearly_less_than(&least));
        comparison.tried.push((state.reading, damage));
        // A guess is given up if the suspect does no damage, or another does less than the guess.
        let was_tried = |guess: usize| comparison.tried.iter().any(|it| it.0 == guess);
        self.guess.take_if(|(guess, _)| is_best && (best.is_none() || was_tried(*guess)));
        if is_best {
            self.winner = Some((state.reading, comparison.hand));
        }
        is_best
    }
}
