//! The shift on which the most items agree, once the orientation is settled.

use super::COINCIDENT;
use super::evidence::{Evidence, Row};
use super::orientation::turns;
use crate::rigid::recognition::{Candidate, Relation, Search};
use crate::rigid::solve::{Basis, Vector6, dot};
use crate::rigid::{Form, Pose, Vector};

const BEAM_WIDTH: usize = 12;
/// Only so many of the best shifts are compared for how sure a contact is.
const MAX_RIVALS: usize = 300;

// These are on the scale of the items' worths.
/// The cost of a shift as long as the tolerance. It grows with the square.
const TRAVEL_COST: f64 = 2.0;
/// The cost of a face sunk into another. It is mild, since real parts do overlap, as at threads.
const PENETRATION_COST: f64 = 2.0;
/// The cost of leaving a contact open, and not ruled out.
const OPEN_COST: f64 = 1.0;
/// The lead over its rivals that makes a contact sure.
const SURE_MARGIN: f64 = 1.2;
/// The share of its worth that the smallest contact keeps.
const MIN_AREA_SHARE: f64 = 0.2;

/// The items that ask for the same thing of the shift.
struct Vote {
    rows: Vec<Row>,
    solution: Basis,
    evidence: Vec<usize>,
    weight: f64,
    /// What it costs to go too far.
    barriers: Vec<(f64, Barrier)>,
}

/// What an item counts for.
#[derive(Clone, Copy)]
struct Weight {
    value: f64,
    /// False for a face that only stands on a hole's mouth, or a shaft that is not yet in its hole.
    touches: bool,
}

#[derive(Clone, Copy)]
enum Barrier {
    /// Into a plane that has this outward normal.
    Behind(Vector6),
    /// Further from an axis than this play.
    Beyond(f64),
}

/// A shift, and how far it is pinned down.
#[derive(Clone, Copy)]
struct Hypothesis {
    basis: Basis,
    score: f64,
}

impl Vote {
    fn holds(&self, shift: &Vector6) -> bool {
        self.rows.iter().all(|row| (row.excess + dot(&row.gradient, shift)).abs() < COINCIDENT)
    }

    fn is_decided(&self, basis: &Basis) -> bool {
        self.rows.iter().all(|row| basis.residual_norm(row.gradient) <= row.dependence())
    }

    fn worth(&self, basis: &Basis) -> f64 {
        let off = |row: &Row| row.excess + dot(&row.gradient, &basis.motion);
        if self.holds(&basis.motion) {
            return self.weight;
        }
        let passed = self.barriers.iter().filter(|(_, barrier)| match barrier {
            Barrier::Behind(outward) => {
                off(&self.rows[0]) * dot(outward, &self.rows[0].gradient) < -1e-3
            }
            Barrier::Beyond(play) => {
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
            .for_each(|(slot, row)| *slot = Some((basis.residual_norm(row.gradient), row)));
        rows.sort_by(|a, b| b.map_or(0.0, |b| b.0).total_cmp(&a.map_or(0.0, |a| a.0)));
        for (_, row) in rows.iter().flatten() {
            basis.add(row.gradient, -row.excess, row.dependence());
        }
        self.holds(&basis.motion).then_some(basis)
    }
}

impl Search<'_> {
    /// The contacts that hold at the best shift, best first, each with its place among the candidates.
    /// One is sure if every shift that rules it out is clearly worse.
    pub(super) fn vote(&self, evidence: Vec<Evidence>, turn: &Pose) -> Vec<(usize, Candidate)> {
        let mut start = self.allowed.rows;
        turns().for_each(|turn| _ = start.add(turn, 0.0, 0.02));
        let mut votes = self.gather(&evidence, turn, &start);
        let (mut hypotheses, mut weights, mut shift) = (Vec::new(), Vec::new(), [0.0; 6]);
        // Which faces overlap depends on the shift, so the vote is taken again where it first leads.
        for _ in 0..2 {
            let motion = Pose::from(Vector::from_column_slice(&shift[..3])) * turn;
            weights = self.weigh(&mut votes, &evidence, &motion);
            hypotheses = self.explore(&votes, start, turn);
            shift = hypotheses[0].basis.motion;
        }

        hypotheses.truncate(MAX_RIVALS);
        let mut ranked = Vec::new();
        for vote in
            votes.iter().filter(|vote| vote.evidence.iter().any(|item| weights[*item].is_some()))
        {
            let best = |wanted: &dyn Fn(&Hypothesis) -> bool| {
                hypotheses
                    .iter()
                    .find(|hypothesis| wanted(hypothesis))
                    .map(|hypothesis| hypothesis.score)
            };
            let Some(with) = best(&|hypothesis| vote.holds(&hypothesis.basis.motion)) else {
                continue;
            };
            let against = best(&|hypothesis| vote.meet(hypothesis.basis).is_none())
                .unwrap_or(f64::NEG_INFINITY);
            let open = best(&|hypothesis| !vote.holds(&hypothesis.basis.motion))
                .unwrap_or(f64::NEG_INFINITY);
            let margin = with - against.max(open - OPEN_COST);
            let touching = vote.evidence.iter().filter_map(|&item| Some((item, weights[item]?)));
            ranked.extend(
                touching.map(|(item, weight)| (margin.min(3.0 * SURE_MARGIN), weight, item)),
            );
        }
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.1.value.total_cmp(&a.1.value)));
        let kept =
            ranked.iter().enumerate().filter(|(place, (margin, ..))| *margin > 0.0 || *place < 3);
        kept.map(|(place, (margin, weight, item))| {
            let mut candidate = evidence[*item].candidate.clone();
            candidate.sure = *margin >= SURE_MARGIN;
            if candidate.relation == Relation::ShaftInHole && !weight.touches {
                candidate.relation = Relation::Collinear;
            }
            candidate.seats = (weight.touches || candidate.relation == Relation::Collinear)
                && (*margin > 0.0 || place == 0);
            (evidence[*item].index, candidate)
        })
        .collect()
    }

    fn gather(&self, evidence: &[Evidence], turn: &Pose, start: &Basis) -> Vec<Vote> {
        let (mut votes, mut rows): (Vec<Vote>, _) = (Vec::new(), Vec::new());
        for (index, item) in evidence.iter().enumerate() {
            item.rows(self, turn, &mut rows);
            if rows.iter().any(|row| row.is_angular() && row.excess.abs() >= COINCIDENT) {
                continue;
            }
            let shifts = rows.iter().filter(|row| !row.is_angular());
            let rows = shifts.map(|row| Row {
                gradient: std::array::from_fn(|i| if i < 3 { row.gradient[i] } else { 0.0 }),
                ..*row
            });
            let mut vote = Vote {
                rows: rows.collect(),
                solution: *start,
                evidence: vec![index],
                weight: 0.0,
                barriers: Vec::new(),
            };
            let Some(solution) = vote.meet(*start) else { continue };
            vote.solution = solution;
            let same = |other: &&mut Vote| {
                other.rows.len() == vote.rows.len()
                    && vote.holds(&other.solution.motion)
                    && other.holds(&solution.motion)
                    && other.solution.rank() == solution.rank()
                    && vote.is_decided(&other.solution)
            };
            match votes.iter_mut().find(same) {
                Some(other) => other.evidence.push(index),
                None => votes.push(vote),
            }
        }
        votes
    }

    /// Weighs the votes after `motion`. Returns the weight of each item whose faces really meet.
    fn weigh(
        &self,
        votes: &mut [Vote],
        evidence: &[Evidence],
        motion: &Pose,
    ) -> Vec<Option<Weight>> {
        let mut areas = vec![(0.0, 0.0); evidence.len()];
        for &item in votes.iter().flat_map(|vote| &vote.evidence) {
            areas[item] = evidence[item].areas(self, motion);
        }
        let largest = areas.iter().map(|(area, _)| *area).fold(1e-9, f64::max);
        let share = |area: f64| {
            if area > 0.0 {
                MIN_AREA_SHARE + (1.0 - MIN_AREA_SHARE) * (area / largest).sqrt()
            } else {
                0.0
            }
        };
        let weight =
            |item: usize| evidence[item].lined_up + evidence[item].touching * share(areas[item].0);
        for vote in votes {
            let mut weights: Vec<_> = vote
                .evidence
                .iter()
                .map(|item| (weight(*item), evidence[*item].place(self)))
                .collect();
            weights.sort_by(|a, b| b.0.total_cmp(&a.0));
            let mut places = rustc_hash::FxHashSet::default();
            weights.retain(|(_, place)| places.insert(*place));
            // Coincidences often have one cause, such as a pattern, so they count for less and less.
            vote.weight = weights
                .iter()
                .zip(1..)
                .map(|((weight, _), rank)| weight / f64::from(rank).sqrt())
                .sum();
            let barrier = |&item: &usize| {
                Some((
                    PENETRATION_COST * share(areas[item].1),
                    self.barrier(&evidence[item], motion)?,
                ))
            };
            vote.barriers = vote
                .evidence
                .iter()
                .filter(|item| areas[**item].1 > 0.0)
                .filter_map(barrier)
                .collect();
        }
        let weigh = |(item, (area, solid)): (usize, &(f64, f64))| {
            let Candidate { relation, seats, .. } = evidence[item].candidate;
            // A shaft is lined up with its hole before it is in it.
            let is_axis = *seats && matches!(relation, Relation::ShaftInHole | Relation::Collinear);
            let touches = if *relation == Relation::KeyInSlot { *area > 0.0 } else { *solid > 0.0 };
            (*area > 0.0 || is_axis).then(|| Weight { value: weight(item), touches })
        };
        areas.iter().enumerate().map(weigh).collect()
    }

    fn barrier(&self, item: &Evidence, motion: &Pose) -> Option<Barrier> {
        let (a, b) = (item.candidate.constraint.a, item.candidate.constraint.b);
        let behind = |outward: Vector| {
            Some(Barrier::Behind([outward.x, outward.y, outward.z, 0.0, 0.0, 0.0]))
        };
        match (item.candidate.relation, a.geometry.form, b.geometry.form) {
            (Relation::ShaftInHole, ..) => {
                Some(Barrier::Beyond((a.geometry.radius - b.geometry.radius).abs()))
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
    fn explore(&self, votes: &[Vote], start: Basis, turn: &Pose) -> Vec<Hypothesis> {
        let turned = turn * self.allowed.center - self.allowed.center;
        let judged = |basis: Basis| {
            let travel = (turned + Vector::from_column_slice(&basis.motion[..3])).norm()
                / self.tolerance.linear;
            Hypothesis {
                basis,
                score: votes.iter().map(|vote| vote.worth(&basis)).sum::<f64>()
                    - TRAVEL_COST * travel.powi(2),
            }
        };
        let mut all = vec![judged(start)];
        let mut beam = all.clone();
        while !beam.is_empty() {
            let mut next = Vec::new();
            for hypothesis in beam.iter().filter(|hypothesis| hypothesis.basis.rank() < 6) {
                let met = votes.iter().filter_map(|vote| vote.meet(hypothesis.basis));
                next.extend(met.filter(|basis| basis.rank() > hypothesis.basis.rank()).map(judged));
            }
            next.sort_by(|a, b| b.score.total_cmp(&a.score));
            next.dedup_by(|a, b| {
                a.basis.rank() == b.basis.rank() && (a.score - b.score).abs() < 1e-9
            });
            beam = next
                .iter()
                .filter(|hypothesis| hypothesis.basis.rank() < 6)
                .take(BEAM_WIDTH)
                .copied()
                .collect();
            all.extend(next);
        }
        all.sort_by(|a, b| b.score.total_cmp(&a.score));
        all
    }
}
