//! The orientation on which the most clues agree.

use super::MEANT;
use super::clue::{Clue, Row};
use crate::rigid::Pose;
use crate::rigid::recognition::Search;
use crate::rigid::solve::{Basis, Six, dot, screw};

/// How many clues are tried as the next to meet.
const TRIES: usize = 6;

/// A motion of the held bodies that meets some clues.
#[derive(Clone)]
struct Guess {
    /// Each with whether only its directions are met.
    met: Vec<(usize, bool)>,
    motion: Pose,
    basis: Basis,
}

/// The three turns about the world's axes.
pub(super) fn turns() -> impl Iterator<Item = Six> {
    (3..6).map(|i| std::array::from_fn(|j| f64::from(i == j)))
}

impl Guess {
    fn can_turn(&self) -> bool {
        turns().any(|turn| self.basis.novelty(turn) > 0.02)
    }
}

impl Search<'_> {
    /// Lines directions up while there are any to follow. A spin that is then left, as of a flange
    /// on its bolts, is settled by pairs of whole clues. Sorts the clues by their worth.
    pub(super) fn orient(&self, clues: &mut [Clue]) -> Pose {
        clues.sort_by(|a, b| (b.lined_up + b.touching).total_cmp(&(a.lined_up + a.touching)));
        let mut guess =
            Guess { met: Vec::new(), motion: Pose::identity(), basis: self.allowed.rows };
        while let Some((_, next)) = self.best_next(&guess, clues, true).filter(|_| guess.can_turn())
        {
            guess = next;
        }
        if guess.can_turn()
            && let Some((_, first)) = self.best_next(&guess, clues, false)
        {
            let second = first.can_turn().then(|| self.best_next(&first, clues, false)).flatten();
            let spun = second.map_or(first, |(_, second)| second);
            guess = if spun.can_turn() { guess } else { spun };
        }
        guess.motion
    }

    /// The best guess that meets one more clue, or only its directions, with its support.
    fn best_next(&self, from: &Guess, clues: &[Clue], angular: bool) -> Option<(f64, Guess)> {
        if !from.can_turn() {
            return None;
        }
        let (mut rows, mut supported) = (Vec::new(), vec![false; clues.len()]);
        let (mut best, mut tries): (Option<(f64, Guess)>, _) = (None, 0);
        for index in 0..clues.len() {
            if supported[index] || tries == TRIES {
                continue;
            }
            wanted_rows(self, &clues[index], &from.motion, angular, &mut rows);
            if !rows.iter().any(|row| from.basis.novelty(row.slope) > row.dependence()) {
                continue;
            }
            tries += 1;
            let Some(guess) = self.meet(from, (index, angular), clues) else { continue };
            let mut support = -(guess.motion.rotation.angle() / self.tolerance.angular).powi(2);
            for (clue, supported) in clues.iter().zip(&mut supported) {
                wanted_rows(self, clue, &guess.motion, angular, &mut rows);
                if !rows.is_empty() && rows.iter().all(|row| row.excess.abs() < MEANT) {
                    support += clue.lined_up + clue.touching;
                    *supported = true;
                }
            }
            if best.as_ref().is_none_or(|(most, _)| support > *most) {
                best = Some((support, guess));
            }
        }
        best
    }

    /// Meets one more clue by Newton's method, earlier ones first, unless that turns it too far.
    fn meet(&self, from: &Guess, next: (usize, bool), clues: &[Clue]) -> Option<Guess> {
        let met: Vec<_> = from.met.iter().copied().chain([next]).collect();
        let (mut motion, mut rows) = (from.motion, Vec::new());
        for _ in 0..8 {
            let (mut basis, mut worst) = (self.allowed.rows, 0.0);
            for (clue, angular) in &met {
                wanted_rows(self, &clues[*clue], &motion, *angular, &mut rows);
                rows.sort_by(|a, b| basis.novelty(b.slope).total_cmp(&basis.novelty(a.slope)));
                for row in &rows {
                    basis.add(row.slope, -row.excess, row.dependence());
                    worst = row.excess.abs().max(worst);
                }
            }
            let is_stuck = dot(&basis.motion, &basis.motion) < (worst * 1e-3).powi(2);
            if worst < 1e-9 || is_stuck {
                let is_near = motion.rotation.angle() <= 1.5 * self.tolerance.angular;
                return (worst < MEANT && is_near).then_some(Guess { met, motion, basis });
            }
            motion = screw(&basis.motion, &self.allowed.center, self.allowed.radius) * motion;
        }
        None
    }
}

fn wanted_rows(search: &Search, clue: &Clue, motion: &Pose, angular: bool, out: &mut Vec<Row>) {
    clue.rows(search, motion, out);
    out.retain(|row| !angular || row.is_angular());
}
