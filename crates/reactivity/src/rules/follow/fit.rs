//! Which motions of the hand some levers can follow, and how, to first order.

use super::goal::{Goal, Manner};
use super::levers::Lever;
use super::study::Study;
use super::watch::Watch;
use super::witnesses::origin;
use crate::linear::{Split, orthonormal, stacked};
use crate::lists::distinct;
use nalgebra::{DMatrix, DVector, Vector3};
use tugcad_model::{Id, Slot};

/// A lever that moves a surface more slowly than this has no effect on it.
pub(super) const FAINT: f64 = 1e-3;
/// Likewise where the effects were measured on exact results, whose meshes are noisy.
const ROUGHLY_FAINT: f64 = 0.04;
/// A goal is met if no more than this share of the hand's motion is left over.
const MISFIT: f64 = 4e-3;
/// Likewise where the effects were measured on exact results.
const ROUGH_MISFIT: f64 = 0.1;
/// Levers that must move this much faster than the hand are no reading.
const MAX_GAIN: f64 = 25.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Sound,
    /// The step that the part grew from slides beneath the others.
    Root,
    WholePart,
}

#[derive(Clone)]
pub(super) struct Fit {
    pub(super) goals: Vec<Goal>,
    pub(super) levers: Vec<Lever>,
    /// What makes each lever's unit move its faces by about a millimetre.
    scales: DVector<f64>,
    /// The goals' errors against the scaled levers. Its inputs are the unknowns of a frame's solve.
    split: std::sync::Arc<Split>,
    /// The scaled levers for each unknown.
    basis: DMatrix<f64>,
    /// The unknowns for each free direction.
    steps: DMatrix<f64>,
    /// The directions in which the hand matters, and those among them that can be followed.
    pub(super) relevant: Vec<Vector3<f64>>,
    pub(super) free: Vec<Vector3<f64>>,
    /// How much the other faces move.
    pub(super) disturbance: f64,
    pub(super) verdict: Verdict,
}

/// How fast a lever moves any point of a goal's face.
pub(super) fn strength(study: &Study<'_>, goal: &Goal, lever: &Lever) -> Option<f64> {
    let effect = study.effect(&goal.watch, lever)?;
    let at_probes = effect.rows(0, goal.watch.probes.len());
    let most = at_probes.amax().max((&goal.mix * at_probes).amax());
    Some(if goal.watch.is_cheap() || most > ROUGHLY_FAINT { most } else { 0.0 })
}

impl Fit {
    /// None if the levers can follow no motion at all.
    pub(super) fn new(study: &Study<'_>, goals: &[Goal], levers: &[Lever]) -> Option<Self> {
        let scale = |lever: &Lever| {
            // Every goal is asked before any failure counts, so that the worker hears of all at once.
            let all: Vec<_> = goals.iter().map(|goal| strength(study, goal, lever)).collect();
            let most = all.into_iter().try_fold(0f64, |most, one| Some(most.max(one?)))?;
            Some((
                lever.clone(),
                if lever.is_coordinate || most < FAINT { 1.0 } else { 1.0 / most },
            ))
        };
        let (levers, scales): (Vec<_>, Vec<_>) = levers.iter().filter_map(scale).unzip();
        let (count, scales) = (levers.len(), DVector::from_vec(scales));
        let rows = |goal: &Goal| {
            let effects = effects(study, &goal.watch, &levers, &scales);
            &goal.mix * effects.rows(0, goal.watch.probes.len())
        };
        let is_rough = goals.iter().any(|goal| !goal.watch.is_cheap());
        let (misfit, floor) =
            if is_rough { (ROUGH_MISFIT, ROUGHLY_FAINT) } else { (MISFIT, FAINT) };
        let split = Split::new(&stacked(&goals.iter().map(rows).collect::<Vec<_>>(), count), floor);
        let rates = stacked(&goals.iter().map(Goal::rates).collect::<Vec<_>>(), 3);
        let hand = Split::new(&rates, 0.02);
        let unknowns = split.effects.tr_mul(&hand.effects);
        let left_over = &hand.effects - &split.effects * &unknowns;
        let effort = &split.inputs * &unknowns * (misfit / MAX_GAIN);
        let followed = Split::new(&stacked(&[left_over, effort], hand.inputs.ncols()), misfit).idle;
        let vectors = |all: &DMatrix<f64>| {
            orthonormal(
                all.column_iter().map(|column| Vector3::from_iterator(column.iter().copied())),
            )
        };
        let (relevant, free) = (vectors(&hand.inputs), vectors(&(&hand.inputs * followed)));
        let directions = DMatrix::from_fn(3, free.len(), |axis, at| free[at][axis]);
        (!free.is_empty()).then(|| Self {
            goals: goals.to_vec(),
            steps: -split.effects.tr_mul(&(rates * directions)),
            basis: split.inputs.clone(),
            split: split.into(),
            levers,
            scales,
            relevant,
            free,
            disturbance: 0.0,
            verdict: Verdict::Sound,
        })
    }

    /// Spends the freedom that is left on keeping other faces still: each wholly or not at all,
    /// since a face that moved half way would surprise more than one that went along.
    pub(super) fn refined(mut self, study: &Study<'_>) -> Self {
        let part_of = |watch: &Watch| watch.surfaces.part.id.clone();
        let parts = distinct(self.goals.iter().map(|goal| part_of(&goal.watch)));
        let on = |id: &Id| {
            self.goals.iter().filter(|goal| part_of(&goal.watch) == *id).collect::<Vec<_>>()
        };
        let witnesses = |goals: &[&Goal]| study.witnesses(&goals[0].watch.surfaces.part);
        let around = parts.iter().map(on).flat_map(|goals| witnesses(&goals).around(&goals));
        let (around, own): (Vec<_>, _) = (around.collect(), on(&parts[0]));
        let of = |watch: &Watch| effects(study, watch, &self.levers, &self.scales);
        let mut watched: Vec<_> = around.iter().map(|watch| (watch.clone(), of(watch))).collect();

        let mut spare = self.split.idle.clone();
        let places = watched.iter().map(|(watch, all)| all.rows(0, watch.probes.len()));
        let radii = watched.iter().map(|(watch, all)| all.rows(watch.probes.len(), 1));
        for rows in places.chain(radii).filter(|rows| rows.amax() > FAINT) {
            if spare.ncols() == 0 {
                break;
            }
            let split = Split::new(&(rows * &spare), 1.0 / MAX_GAIN);
            let mended = &self.basis - &spare * split.solve(&(rows * &self.basis));
            if (rows * &mended * &self.steps).amax() < FAINT {
                (self.basis, spare) = (mended, spare * split.idle);
            }
        }

        // No hand goes exactly this way, so it stands for any.
        let any = DVector::from_fn(self.free.len(), |at, _| 0.7f64.powi(at as i32));
        let levers = &self.basis * &self.steps * any;
        let moves = |(watch, all): &(std::sync::Arc<Watch>, DMatrix<f64>)| {
            (all.rows(0, watch.probes.len()) * &levers).amax()
        };
        self.disturbance = watched.iter().map(moves).sum();
        watched.retain(|(watch, _)| part_of(watch) == parts[0]);
        let (is_watched, root) = (!watched.is_empty(), witnesses(&own).root.clone());
        let held = own.iter().filter(|goal| !matches!(goal.manner, Manner::Contact(_)));
        watched.extend(held.map(|goal| (goal.watch.clone(), of(&goal.watch))));
        let motions: Vec<_> =
            watched.iter().map(|(watch, all)| (&**watch, all * &levers)).collect();
        let of_root = motions.iter().filter(|(watch, _)| *origin(&watch.label) == root);
        if is_watched || own.iter().any(|goal| goal.watch.is_cheap()) {
            self.verdict = match (slides(&motions), slides(of_root)) {
                (true, _) => Verdict::WholePart,
                (_, true) => Verdict::Root,
                _ => Verdict::Sound,
            };
        }
        self
    }

    /// The goals' errors against the unknowns, at the start.
    pub(super) fn jacobian(&self) -> &DMatrix<f64> {
        &self.split.effects
    }

    /// The numbers that it may change, and how fast each does with each unknown.
    pub(super) fn numbers(&self) -> (Vec<Slot>, DMatrix<f64>) {
        let slots = distinct(self.levers.iter().flat_map(|l| l.rates.iter().map(|(slot, _)| slot)));
        let mut rates = DMatrix::zeros(slots.len(), self.levers.len());
        for (column, lever) in self.levers.iter().enumerate() {
            for (slot, rate) in lever.rates.iter() {
                let row = slots.iter().position(|known| *known == slot).unwrap_or_default();
                rates[(row, column)] = rate * self.scales[column];
            }
        }
        (slots.into_iter().cloned().collect(), rates * &self.basis)
    }

    /// The numbers that following the hand changes: dimensions first, then the fastest. Points that
    /// merely keep up with a dimension of their sketch are left out.
    pub(super) fn slots(&self, study: &Study<'_>) -> Vec<Slot> {
        let (slots, rates) = self.numbers();
        let (speeds, used) = (rates * &self.steps, &self.basis * &self.steps);
        let sizes = self.levers.iter().enumerate();
        let sizes =
            sizes.filter(|(at, lever)| !lever.is_coordinate && used.row(*at).amax() > FAINT);
        let sizes: Vec<_> = sizes.map(|(_, lever)| &lever.rates[0].0).collect();
        let is_sketch =
            |slot: &Slot| slot.target.node().is_some_and(|id| study.resolved.sketch(id).is_some());
        let is_driven = sizes.iter().any(|slot| is_sketch(slot) || slot.target.node().is_none());
        let mut others: Vec<_> =
            slots.iter().zip(speeds.row_iter().map(|row| row.norm())).collect();
        others.retain(|&(slot, speed)| speed > FAINT && !(is_driven && is_sketch(slot)));
        others.sort_by_key(|(_, speed)| -(speed * 1e3).round() as i64);
        distinct(sizes.into_iter().chain(others.into_iter().map(|(slot, _)| slot)).cloned())
    }
}

/// A watch's rows against the scaled levers. A lever that breaks its surface counts as leaving it.
fn effects(
    study: &Study<'_>,
    watch: &Watch,
    levers: &[Lever],
    scales: &DVector<f64>,
) -> DMatrix<f64> {
    let mut all = DMatrix::zeros(watch.probes.len() + 1, levers.len());
    for (at, lever) in levers.iter().enumerate() {
        if let Some(effect) = study.effect(watch, lever) {
            all.column_mut(at).axpy(scales[at], &effect, 0.0);
        }
    }
    all
}

/// Whether some faces move, and all as one body would.
fn slides<'a>(motions: impl IntoIterator<Item = &'a (&'a Watch, DVector<f64>)>) -> bool {
    let (mut rows, mut moved, mut origin) = (Vec::new(), Vec::new(), None);
    for (watch, motion) in motions {
        let size = watch.surfaces.solid().bounds.diagonal();
        for (at, (probe, (_, normal))) in watch.probes.iter().zip(&watch.before).enumerate() {
            let turn = (probe - *origin.get_or_insert(*probe)).cross(normal) / size;
            rows.extend(normal.iter().chain(&turn));
            moved.push(motion[at]);
        }
    }
    let (rows, moved) = (DMatrix::from_row_slice(moved.len(), 6, &rows), DVector::from_vec(moved));
    let rigid = Split::new(&rows, FAINT).effects;
    let left_over = &moved - &rigid * rigid.tr_mul(&moved);
    moved.norm() > 10.0 * FAINT && left_over.norm() < 0.01 * moved.norm()
}
