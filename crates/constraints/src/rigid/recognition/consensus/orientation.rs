//! The orientation on which the most items agree.

use super::COINCIDENT;
use super::evidence::{Evidence, Row};
use crate::rigid::Pose;
use crate::rigid::recognition::Search;
use crate::rigid::solve::{Basis, Vector6, dot, screw};

/// How many items are tried as the next to meet.
const MAX_TRIES: usize = 6;

/// A motion of the held bodies that meets some items.
#[derive(Clone)]
struct Hypothesis {
    /// Each with whether only its directions are met.
    met: Vec<(usize, bool)>,
    motion: Pose,
    basis: Basis,
}

/// The three turns about the world's axes.
pub(super) fn turns() -> impl Iterator<Item = Vector6> {
    (3..6).map(|i| std::array::from_fn(|j| f64::from(i == j)))
}

impl Hypothesis {
    fn can_turn(&self) -> bool {
        turns().any(|turn| self.basis.residual_norm(turn) > 0.02)
    }
}

impl Search<'_> {
    /// Lines directions up while there are any to follow. A spin that is then left, as of a flange
    /// on its bolts, is settled by pairs of whole items. Sorts the items by their worth.
    pub(super) fn orient(&self, evidence: &mut [Evidence]) -> Pose {
        evidence.sort_by(|a, b| (b.lined_up + b.touching).total_cmp(&(a.lined_up + a.touching)));
        let mut hypothesis =
            Hypothesis { met: Vec::new(), motion: Pose::identity(), basis: self.allowed.rows };
        while let Some((_, next)) =
            self.best_next(&hypothesis, evidence, true).filter(|_| hypothesis.can_turn())
        {
            hypothesis = next;
        }
        if hypothesis.can_turn()
            && let Some((_, first)) = self.best_next(&hypothesis, evidence, false)
        {
            let second =
                first.can_turn().then(|| self.best_next(&first, evidence, false)).flatten();
            let spun = second.map_or(first, |(_, second)| second);
            hypothesis = if spun.can_turn() { hypothesis } else { spun };
        }
        hypothesis.motion
    }

    /// The best hypothesis that meets one more item, or only its directions, with its support.
    fn best_next(
        &self,
        from: &Hypothesis,
        evidence: &[Evidence],
        angular: bool,
    ) -> Option<(f64, Hypothesis)> {
        if !from.can_turn() {
            return None;
        }
        let (mut rows, mut supported) = (Vec::new(), vec![false; evidence.len()]);
        let (mut best, mut tries): (Option<(f64, Hypothesis)>, _) = (None, 0);
        for index in 0..evidence.len() {
            if supported[index] || tries == MAX_TRIES {
                continue;
            }
            wanted_rows(self, &evidence[index], &from.motion, angular, &mut rows);
            if !rows.iter().any(|row| from.basis.residual_norm(row.gradient) > row.dependence()) {
                continue;
            }
            tries += 1;
            let Some(hypothesis) = self.meet(from, (index, angular), evidence) else { continue };
            let mut support =
                -(hypothesis.motion.rotation.angle() / self.tolerance.angular).powi(2);
            for (item, supported) in evidence.iter().zip(&mut supported) {
                wanted_rows(self, item, &hypothesis.motion, angular, &mut rows);
                if !rows.is_empty() && rows.iter().all(|row| row.excess.abs() < COINCIDENT) {
                    support += item.lined_up + item.touching;
                    *supported = true;
                }
            }
            if best.as_ref().is_none_or(|(most, _)| support > *most) {
                best = Some((support, hypothesis));
            }
        }
        best
    }

    /// Meets one more item by Newton's method, earlier ones first, unless that turns it too far.
    fn meet(
        &self,
        from: &Hypothesis,
        next: (usize, bool),
        evidence: &[Evidence],
    ) -> Option<Hypothesis> {
        let met: Vec<_> = from.met.iter().copied().chain([next]).collect();
        let (mut motion, mut rows) = (from.motion, Vec::new());
        for _ in 0..8 {
            let (mut basis, mut worst) = (self.allowed.rows, 0.0);
            for (item, angular) in &met {
                wanted_rows(self, &evidence[*item], &motion, *angular, &mut rows);
                rows.sort_by(|a, b| {
                    basis.residual_norm(b.gradient).total_cmp(&basis.residual_norm(a.gradient))
                });
                for row in &rows {
                    basis.add(row.gradient, -row.excess, row.dependence());
                    worst = row.excess.abs().max(worst);
                }
            }
            let is_stuck = dot(&basis.motion, &basis.motion) < (worst * 1e-3).powi(2);
            if worst < 1e-9 || is_stuck {
                let is_near = motion.rotation.angle() <= 1.5 * self.tolerance.angular;
                return (worst < COINCIDENT && is_near).then_some(Hypothesis {
                    met,
                    motion,
                    basis,
                });
            }
            motion = screw(&basis.motion, &self.allowed.center, self.allowed.radius) * motion;
        }
        None
    }
}

fn wanted_rows(search: &Search, item: &Evidence, motion: &Pose, angular: bool, out: &mut Vec<Row>) {
    item.rows(search, motion, out);
    out.retain(|row| !angular || row.is_angular());
}
