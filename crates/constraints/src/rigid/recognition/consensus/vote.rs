//! The shift on which the most clues agree, once the orientation is settled.

use super::MEANT;
use super::clue::{Clue, Row};
use super::orientation::turns;
use crate::rigid::recognition::{Relation, Search};
use crate::rigid::solve::{Basis, Six, dot};
use crate::rigid::{Form, Pose, Vector};

const BEAM: usize = 12;
/// Only so many of the best shifts are compared for how sure a contact is.
const RIVALS: usize = 300;

// These are on the scale of the clues' worths.
/// The cost of a shift as long as the tolerance. It grows with the square.
const TRAVEL: f64 = 2.0;
/// The cost of a face sunk into another. It is mild, since real parts do overlap, as at threads.
const SUNK: f64 = 2.0;
/// The cost of leaving a contact open, and not ruled out.
const OPEN: f64 = 1.0;
/// The lead over its rivals that makes a contact sure.
const SURE: f64 = 1.2;
/// The share of its worth that the smallest contact keeps.
const SMALLEST: f64 = 0.2;

/// The clues that ask for the same thing of the shift.
struct Vote {
    rows: Vec<Row>,
    wish: Basis,
    clues: Vec<usize>,
    weight: f64,
    /// What it costs to go too far.
    walls: Vec<(f64, Wall)>,
}

#[derive(Clone, Copy)]
enum Wall {
    /// Into a plane that has this outward normal.
    Behind(Six),
    /// Further from an axis than this play.
    Beyond(f64),
}

/// A shift, and how far it is pinned down.
#[derive(Clone, Copy)]
struct Guess {
    basis: Basis,
    score: f64,
}

impl Vote {
    fn holds(&self, shift: &Six) -> bool {
        self.rows.iter().all(|row| (row.excess + dot(&row.slope, shift)).abs() < MEANT)
    }

    fn is_decided(&self, basis: &Basis) -> bool {
        self.rows.iter().all(|row| basis.novelty(row.slope) <= row.dependence())
    }

    fn worth(&self, basis: &Basis) -> f64 {
        let off = |row: &Row| row.excess + dot(&row.slope, &basis.motion);
        if self.holds(&basis.motion) {
            return self.weight;
        }
        let passed = self.walls.iter().filter(|(_, wall)| match wall {
            Wall::Behind(outward) => off(&self.rows[0]) * dot(outward, &self.rows[0].slope) < -1e-3,
            Wall::Beyond(play) => {
                self.rows.iter().map(|row| off(row).powi(2)).sum::<f64>().sqrt() > play + 1e-3
            }
        });
        let cost = passed.map(|(cost, _)| *cost).fold(0.0, f64::max);
        if cost > 0.0 && self.is_decided(basis) { -cost } else { 0.0 }
    }

    /// `basis` with this vote met as well, if it can be.
    fn meet(&self, mut basis: Basis) -> Option<Basis> {
        let mut rows = [None; 3];
        rows.iter_mut()
            .zip(&self.rows)
            .for_each(|(slot, row)| *slot = Some((basis.novelty(row.slope), row)));
        rows.sort_by(|a, b| b.map_or(0.0, |b| b.0).total_cmp(&a.map_or(0.0, |a| a.0)));
        for (_, row) in rows.iter().flatten() {
            basis.add(row.slope, -row.excess, row.dependence());
        }
        self.holds(&basis.motion).then_some(basis)
    }
}

impl Search<'_> {
    /// The contacts that hold at the best shift, by their places among the candidates, best first.
    /// With each is whether it is sure: whether every shift that rules it out is clearly worse.
    pub(super) fn vote(&self, clues: Vec<Clue>, turn: &Pose) -> Vec<(usize, bool)> {
        let mut start = self.allowed.rows;
        turns().for_each(|turn| _ = start.add(turn, 0.0, 0.02));
        let mut votes = self.gather(&clues, turn, &start);
        let (mut guesses, mut weights, mut shift) = (Vec::new(), Vec::new(), [0.0; 6]);
        // Which faces overlap depends on the shift, so the vote is taken again where it first leads.
        for _ in 0..2 {
            let motion = Pose::from(Vector::from_column_slice(&shift[..3])) * turn;
            weights = self.weigh(&mut votes, &clues, &motion);
            guesses = self.explore(&votes, start, turn);
            shift = guesses[0].basis.motion;
        }

        guesses.truncate(RIVALS);
        let mut ranked = Vec::new();
        for vote in
            votes.iter().filter(|vote| vote.clues.iter().any(|clue| weights[*clue].is_some()))
        {
            let best = |wanted: &dyn Fn(&Guess) -> bool| {
                guesses.iter().find(|guess| wanted(guess)).map(|guess| guess.score)
            };
            let Some(with) = best(&|guess| vote.holds(&guess.basis.motion)) else { continue };
            let against =
                best(&|guess| vote.meet(guess.basis).is_none()).unwrap_or(f64::NEG_INFINITY);
            let open = best(&|guess| !vote.holds(&guess.basis.motion)).unwrap_or(f64::NEG_INFINITY);
            let margin = with - against.max(open - OPEN);
            let touching =
                vote.clues.iter().filter_map(|&clue| Some((clues[clue].index, weights[clue]?)));
            ranked.extend(touching.map(|(index, weight)| (margin.min(3.0 * SURE), weight, index)));
        }
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.1.total_cmp(&a.1)));
        let kept =
            ranked.iter().enumerate().filter(|(place, (margin, ..))| *margin > 0.0 || *place < 3);
        kept.map(|(_, (margin, _, index))| (*index, *margin >= SURE)).collect()
    }

    fn gather(&self, clues: &[Clue], turn: &Pose, start: &Basis) -> Vec<Vote> {
        let (mut votes, mut rows): (Vec<Vote>, _) = (Vec::new(), Vec::new());
        for (index, clue) in clues.iter().enumerate() {
            clue.rows(self, turn, &mut rows);
            if rows.iter().any(|row| row.is_angular() && row.excess.abs() >= MEANT) {
                continue;
            }
            let shifts = rows.iter().filter(|row| !row.is_angular());
            let rows = shifts.map(|row| Row {
                slope: std::array::from_fn(|i| if i < 3 { row.slope[i] } else { 0.0 }),
                ..*row
            });
            let mut vote = Vote {
                rows: rows.collect(),
                wish: *start,
                clues: vec![index],
                weight: 0.0,
                walls: Vec::new(),
            };
            let Some(wish) = vote.meet(*start) else { continue };
            vote.wish = wish;
            let same = |other: &&mut Vote| {
                other.rows.len() == vote.rows.len()
                    && vote.holds(&other.wish.motion)
                    && other.holds(&wish.motion)
                    && other.wish.rank() == wish.rank()
                    && vote.is_decided(&other.wish)
            };
            match votes.iter_mut().find(same) {
                Some(other) => other.clues.push(index),
                None => votes.push(vote),
            }
        }
        votes
    }

    /// Weighs the votes after `motion`. Returns the weight of each clue whose faces really meet.
    fn weigh(&self, votes: &mut [Vote], clues: &[Clue], motion: &Pose) -> Vec<Option<f64>> {
        let mut areas = vec![(0.0, 0.0); clues.len()];
        for &clue in votes.iter().flat_map(|vote| &vote.clues) {
            areas[clue] = clues[clue].areas(self, motion);
        }
        let largest = areas.iter().map(|(area, _)| *area).fold(1e-9, f64::max);
        let share = |area: f64| {
            if area > 0.0 { SMALLEST + (1.0 - SMALLEST) * (area / largest).sqrt() } else { 0.0 }
        };
        let weight =
            |clue: usize| clues[clue].lined_up + clues[clue].touching * share(areas[clue].0);
        for vote in votes {
            let mut weights: Vec<_> =
                vote.clues.iter().map(|clue| (weight(*clue), clues[*clue].place(self))).collect();
            weights.sort_by(|a, b| b.0.total_cmp(&a.0));
            let mut places = rustc_hash::FxHashSet::default();
            weights.retain(|(_, place)| places.insert(*place));
            // Coincidences often have one cause, such as a pattern, so they count for less and less.
            vote.weight = weights
                .iter()
                .zip(1..)
                .map(|((weight, _), rank)| weight / f64::from(rank).sqrt())
                .sum();
            let wall = |&clue: &usize| {
                Some((SUNK * share(areas[clue].1), self.wall(&clues[clue], motion)?))
            };
            vote.walls =
                vote.clues.iter().filter(|clue| areas[**clue].1 > 0.0).filter_map(wall).collect();
        }
        (0..clues.len()).map(|clue| (areas[clue].0 > 0.0).then(|| weight(clue))).collect()
    }

    fn wall(&self, clue: &Clue, motion: &Pose) -> Option<Wall> {
        let (a, b) = (clue.candidate.constraint.a, clue.candidate.constraint.b);
        let behind =
            |outward: Vector| Some(Wall::Behind([outward.x, outward.y, outward.z, 0.0, 0.0, 0.0]));
        match (clue.candidate.relation, a.geometry.form, b.geometry.form) {
            (Relation::ShaftInHole, ..) => {
                Some(Wall::Beyond((a.geometry.radius - b.geometry.radius).abs()))
            }
            (Relation::Against | Relation::Tangent, Form::Plane, _) => {
                behind(self.scene.pose(a.body) * a.geometry.direction)
            }
            (Relation::Tangent, _, Form::Plane) => {
                behind(motion * self.scene.pose(b.body) * -b.geometry.direction)
            }
            _ => None,
        }
    }

    /// The shifts that meeting votes in turn leads to, best first: a beam search.
    fn explore(&self, votes: &[Vote], start: Basis, turn: &Pose) -> Vec<Guess> {
        let turned = turn * self.allowed.center - self.allowed.center;
        let judged = |basis: Basis| {
            let travel = (turned + Vector::from_column_slice(&basis.motion[..3])).norm()
                / self.tolerance.linear;
            Guess {
                basis,
                score: votes.iter().map(|vote| vote.worth(&basis)).sum::<f64>()
                    - TRAVEL * travel.powi(2),
            }
        };
        let mut all = vec![judged(start)];
        let mut beam = all.clone();
        while !beam.is_empty() {
            let mut next = Vec::new();
            for guess in beam.iter().filter(|guess| guess.basis.rank() < 6) {
                let met = votes.iter().filter_map(|vote| vote.meet(guess.basis));
                next.extend(met.filter(|basis| basis.rank() > guess.basis.rank()).map(judged));
            }
            next.sort_by(|a, b| b.score.total_cmp(&a.score));
            next.dedup_by(|a, b| {
                a.basis.rank() == b.basis.rank() && (a.score - b.score).abs() < 1e-9
            });
            beam = next.iter().filter(|guess| guess.basis.rank() < 6).take(BEAM).copied().collect();
            all.extend(next);
        }
        all.sort_by(|a, b| b.score.total_cmp(&a.score));
        all
    }
}
