//! Choosing the contacts that belong together.
//!
//! Within a millimetre of its seat a real part is close to many surfaces that it does not touch.
//! But at the seat its contacts hold exactly, often with other holes and faces lined up besides,
//! and no face is sunk into another. So candidates are met in turn, in a beam search, and each
//! pose reached is scored by what holds there.

use super::{Candidate, Relation, Search};
use crate::rigid::equation::Row;
use crate::rigid::link::Link;
use crate::rigid::shape::Role;
use crate::rigid::solve::{Basis, Six, dot, screw};
use crate::rigid::{BodyId, Constraint, Form, Pose};

const MOST_CLUES: usize = 64;
const BEAM: usize = 4;
const BRANCHES: usize = 10;
/// Two surfaces this close, in millimetres, were meant to meet.
const MEANT: f64 = 1e-5;
const SUNK: f64 = 6.0;

/// A candidate as evidence.
struct Clue {
    /// Its place among the candidates.
    index: usize,
    link: Link,
    /// The area over which its faces meet, and the same without the mouths of holes.
    area: f64,
    solid_area: f64,
    weight: f64,
}

/// A pose reached by meeting some clues.
#[derive(Clone)]
struct Guess {
    met: Vec<usize>,
    /// Of the held bodies, in the world.
    motion: Pose,
    basis: Basis,
    score: f64,
    /// The clues that hold there, and those that could still be met.
    holding: Vec<usize>,
    open: Vec<usize>,
}

impl Search<'_> {
    pub(super) fn keep_agreeing(&self, found: &mut Vec<Candidate>) {
        let coupling = |relation| matches!(relation, Relation::Gear | Relation::RackAndPinion);
        if !found
            .iter()
            .any(|candidate| candidate.relation.is_contact() && !coupling(candidate.relation))
        {
            return;
        }
        let mut clues = self.clues(found);
        let mut finalists = self.explore(&clues, found);
        let mut best: Option<(f64, Vec<(usize, f64)>)> = None;
        // Areas change as the body moves, so the finalists are judged again where they end.
        for guess in &mut finalists {
            self.weigh(&mut clues, found, &guess.motion);
            self.judge(guess, &clues, found);
            if best.as_ref().is_none_or(|(score, _)| guess.score > *score) {
                let held = guess.holding.iter().map(|i| &clues[*i]).filter(|clue| clue.area > 0.0);
                best = Some((guess.score, held.map(|clue| (clue.index, clue.weight)).collect()));
            }
        }
        let mut order = best.map(|(_, held)| held).unwrap_or_default();
        order.retain(|(index, _)| found[*index].relation.is_contact());
        order.sort_by(|a, b| b.1.total_cmp(&a.1));
        let agreed: Vec<_> = order.iter().map(|(index, _)| found[*index].clone()).collect();
        found.retain(|candidate| !candidate.relation.is_contact() || coupling(candidate.relation));
        found.splice(0..0, agreed);
    }

    fn clues(&self, found: &[Candidate]) -> Vec<Clue> {
        let clue = |(index, candidate): (usize, &Candidate)| {
            worth(candidate.relation)?;
            let link = Link::new(candidate.constraint, &self.scene.bodies).ok()?;
            Some(Clue { index, link, area: 0.0, solid_area: 0.0, weight: 0.0 })
        };
        let mut clues: Vec<_> =
            found.iter().enumerate().filter_map(clue).take(4 * MOST_CLUES).collect();
        self.weigh(&mut clues, found, &Pose::identity());
        let promise =
            |clue: &Clue| clue.weight / (1.0 + 0.3 * found[clue.index].gap / self.tolerance.linear);
        clues.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
        clues.truncate(MOST_CLUES);
        clues
    }

    fn pose(&self, body: BodyId, clue: &Clue, motion: &Pose) -> Pose {
        let pose = self.scene.pose(body);
        if body == clue.link.constraint.b.body { motion * pose } else { pose }
    }

    fn weigh(&self, clues: &mut [Clue], found: &[Candidate], motion: &Pose) {
        for clue in clues.iter_mut() {
            (clue.area, clue.solid_area) = self.areas(clue, &found[clue.index], motion);
        }
        let largest = clues.iter().map(|clue| clue.area).fold(1e-9, f64::max);
        for clue in clues {
            let (lined_up, touching) = worth(found[clue.index].relation).unwrap_or_default();
            let share = (clue.area / largest).sqrt();
            clue.weight =
                lined_up + if clue.area > 0.0 { touching * (0.3 + 0.7 * share) } else { 0.0 };
        }
    }

    fn areas(&self, clue: &Clue, candidate: &Candidate, motion: &Pose) -> (f64, f64) {
        let Constraint { a, b, .. } = candidate.constraint;
        if !candidate.relation.is_contact() {
            return (0.0, 0.0);
        }
        let relative = self.scene.pose(a.body).inv_mul(&self.pose(b.body, clue, motion));
        let (mut all, mut solid, mut least) = (0.0, 0.0, f64::INFINITY);
        for [i, j] in std::iter::once(&candidate.patches).chain(&candidate.pieces) {
            let (patch_a, patch_b) = (self.patch(a.body, *i), self.patch(b.body, *j));
            let area = if candidate.relation == Relation::Tangent {
                self.touches_along_a_line(candidate, [*i, *j], &relative).into()
            } else {
                patch_a.overlap(patch_b, &relative)
            };
            let real = [patch_a.role, patch_b.role] == [Role::Real; 2];
            all += if real { area } else { 0.02 * area };
            solid += if real { area } else { 0.0 };
            least = least.min(area);
        }
        if candidate.relation == Relation::KeyInSlot { (least, 0.0) } else { (all, solid) }
    }

    /// Whether the place where two surfaces are tangent is on both faces, and not just at a border.
    fn touches_along_a_line(
        &self,
        candidate: &Candidate,
        [i, j]: [usize; 2],
        relative: &Pose,
    ) -> bool {
        let Constraint { a, b, .. } = candidate.constraint;
        let (patch_a, patch_b) = (self.patch(a.body, i), self.patch(b.body, j));
        let (on_a, on_b) = (a.geometry, b.geometry.moved(relative));
        let (round, other) =
            if on_b.form == Form::Plane || on_b.hollow { (on_a, on_b) } else { (on_b, on_a) };
        let near = self.scene.pose(a.body).inverse_transform_point(&candidate.at);
        let center = if round.form == Form::Sphere { round.origin } else { round.foot(&near) };
        let touch = round.project(&other.project(&center));
        let aside = round.direction.cross(&(touch - center)) * 0.15;
        [touch + aside, touch - aside].iter().all(|point| {
            patch_a.covers(point, 0.0)
                && patch_b.covers(&relative.inverse_transform_point(point), 0.0)
        })
    }

    /// The best few poses that meeting clues can lead to.
    fn explore(&self, clues: &[Clue], found: &[Candidate]) -> Vec<Guess> {
        let (met, holding, open) = (Vec::new(), Vec::new(), Vec::new());
        let mut start = Guess {
            met,
            motion: Pose::identity(),
            basis: self.allowed.rows,
            score: 0.0,
            holding,
            open,
        };
        self.judge(&mut start, clues, found);
        let (mut beam, mut finalists) = (vec![start], Vec::new());
        while !beam.is_empty() {
            let mut next: Vec<Guess> = Vec::new();
            for guess in beam {
                let (before, mut tried) = (next.len(), 0);
                for &clue in &guess.open {
                    let sibling = |other: &Guess| other.holding.contains(&clue);
                    if tried == BRANCHES || next[before..].iter().any(sibling) {
                        continue;
                    }
                    tried += 1;
                    let Some(mut child) = self.meet(&guess, clue, clues, found) else { continue };
                    self.judge(&mut child, clues, found);
                    next.push(child);
                }
                finalists.push(guess);
            }
            beam = best_distinct(next, BEAM);
        }
        best_distinct(finalists, BEAM)
    }

    fn rows(&self, clue: &Clue, motion: &Pose, out: &mut Vec<(Six, f64)>) {
        out.clear();
        clue.link.rows(&|body| self.pose(body, clue, motion), &mut |row: Row| {
            out.push((self.allowed.row(&row.wrench), row.excess()));
        });
    }

    /// Meets one more clue by Newton's method, earlier clues first, unless that takes it too far.
    fn meet(
        &self,
        from: &Guess,
        clue: usize,
        clues: &[Clue],
        found: &[Candidate],
    ) -> Option<Guess> {
        let met: Vec<_> = from.met.iter().copied().chain([clue]).collect();
        let (mut motion, mut rows) = (from.motion, Vec::new());
        for _ in 0..7 {
            let (mut basis, mut worst) = (self.allowed.rows, 0.0);
            for clue in &met {
                self.rows(&clues[*clue], &motion, &mut rows);
                rows.sort_by(|a, b| basis.novelty(b.0).total_cmp(&basis.novelty(a.0)));
                for (row, excess) in &rows {
                    basis.add(*row, -excess, dependence(row));
                    worst = excess.abs().max(worst);
                }
            }
            if worst < MEANT / 10.0 {
                let at = found[clues[clue].index].at;
                let near = (motion * at - at).norm()
                    <= 2.0 * self.tolerance.linear + found[clues[clue].index].gap;
                let guess =
                    Guess { met, motion, basis, score: 0.0, holding: Vec::new(), open: Vec::new() };
                return (near && motion.rotation.angle() <= 2.0 * self.tolerance.angular)
                    .then_some(guess);
            }
            if dot(&basis.motion, &basis.motion) < (worst * 1e-3).powi(2) {
                return None;
            }
            motion = screw(&basis.motion, &self.allowed.center, self.allowed.radius) * motion;
        }
        None
    }

    fn judge(&self, guess: &mut Guess, clues: &[Clue], found: &[Candidate]) {
        let center = self.allowed.center;
        let travel = (guess.motion * center - center).norm() / self.tolerance.linear;
        guess.score = -travel.powi(2)
            - (guess.motion.rotation.angle() / self.tolerance.angular).powi(2) / 2.0;
        guess.holding.clear();
        guess.open.clear();
        let mut rows = Vec::new();
        for (i, clue) in clues.iter().enumerate() {
            self.rows(clue, &guess.motion, &mut rows);
            let free = |(row, _): &(Six, f64)| guess.basis.novelty(*row) > dependence(row);
            let holds = rows.iter().all(|(_, excess)| excess.abs() < MEANT);
            let blocked = rows.iter().any(|row| row.1.abs() >= MEANT && !free(row));
            if holds {
                guess.score += clue.weight;
                guess.holding.push(i);
            } else if blocked
                && clue.solid_area > 0.0
                && self.sinks(&found[clue.index], &guess.motion)
            {
                guess.score -= SUNK;
            }
            if !blocked && rows.iter().any(free) {
                guess.open.push(i);
            }
        }
    }

    /// Whether a contact that does not hold has gone too far, and not stopped short.
    fn sinks(&self, candidate: &Candidate, motion: &Pose) -> bool {
        let Constraint { a, b, .. } = candidate.constraint;
        let a = a.geometry.moved(&self.scene.pose(a.body));
        let b = b.geometry.moved(&(motion * self.scene.pose(b.body)));
        let on_axis = b.foot(&candidate.at);
        let depth = match (candidate.relation, a.form, b.form) {
            (Relation::Against, Form::Plane, _) => -a.height(&b.project(&candidate.at)),
            (Relation::ShaftInHole, ..) => {
                (a.foot(&on_axis) - on_axis).norm() - (a.radius - b.radius).abs()
            }
            (Relation::Tangent, Form::Plane, Form::Cylinder) => b.radius - a.height(&on_axis),
            (Relation::Tangent, Form::Cylinder, Form::Plane) => {
                a.radius - b.height(&a.foot(&candidate.at))
            }
            _ => 0.0,
        };
        depth > 1e-3
    }
}

/// What a relation counts for when it holds, and what more if its faces really meet.
fn worth(relation: Relation) -> Option<(f64, f64)> {
    match relation {
        Relation::ShaftInHole | Relation::BallInSocket => Some((1.0, 2.5)),
        Relation::Against => Some((0.3, 3.0)),
        Relation::KeyInSlot => Some((0.3, 3.5)),
        Relation::Tangent => Some((0.0, 1.5)),
        Relation::Collinear => Some((1.0, 0.0)),
        Relation::Aligned => Some((0.6, 0.0)),
        Relation::Symmetric => Some((0.5, 0.0)),
        _ => None,
    }
}

/// A row nearer than this to the span of others adds nothing to them.
fn dependence(row: &Six) -> f64 {
    0.02 * dot(row, row).sqrt()
}

fn best_distinct(mut guesses: Vec<Guess>, count: usize) -> Vec<Guess> {
    guesses.sort_by(|a, b| b.score.total_cmp(&a.score));
    let mut kept: Vec<Guess> = Vec::new();
    for guess in guesses {
        if kept.len() < count && kept.iter().all(|other| other.holding != guess.holding) {
            kept.push(guess);
        }
    }
    kept
}
