//! Which motions of the hand some variables can follow, and how, to first order.

use super::goal::{Goal, GoalKind};
use super::probe::SurfaceProbe;
use super::reference_faces::origin;
use super::sensitivities::Sensitivities;
use super::variables::DesignVariable;
use crate::linear::{RankDecomposition, orthonormal, stacked};
use crate::lists::distinct;
use crate::thresholds::{
    MAX_GAIN, MIN_RELEVANCE, MISFIT, MISFIT_ON_MESHES, NEGLIGIBLE, NEGLIGIBLE_ON_MESHES,
    RIGID_MISFIT,
};
use nalgebra::{DMatrix, DVector, Vector3};
use tugcad_model::{Id, Slot};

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
    pub(super) variables: Vec<DesignVariable>,
    /// What makes each variable's unit move its faces by about a millimetre.
    scales: DVector<f64>,
    /// The goals' errors against the scaled variables. Its preimages are the unknowns of a frame's solve.
    decomposition: std::sync::Arc<RankDecomposition>,
    /// The scaled variables for each unknown.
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

/// How fast a variable moves any point of a goal's face.
pub(super) fn strength(
    sensitivities: &Sensitivities<'_>,
    goal: &Goal,
    variable: &DesignVariable,
) -> Option<f64> {
    let effect = sensitivities.effect(&goal.probe, variable)?;
    let at_probes = effect.rows(0, goal.probe.points.len());
    let most = at_probes.amax().max((&goal.mix * at_probes).amax());
    Some(if goal.probe.is_cheap() || most > NEGLIGIBLE_ON_MESHES { most } else { 0.0 })
}

impl Fit {
    /// None if the variables can follow no motion at all.
    pub(super) fn new(
        sensitivities: &Sensitivities<'_>,
        goals: &[Goal],
        variables: &[DesignVariable],
    ) -> Option<Self> {
        let scale = |variable: &DesignVariable| {
            // Every goal is asked before any failure counts, so that the worker hears of all at once.
            let all: Vec<_> =
                goals.iter().map(|goal| strength(sensitivities, goal, variable)).collect();
            let most = all.into_iter().try_fold(0f64, |most, one| Some(most.max(one?)))?;
            Some((
                variable.clone(),
                if variable.is_coordinate || most < NEGLIGIBLE { 1.0 } else { 1.0 / most },
            ))
        };
        let (variables, scales): (Vec<_>, Vec<_>) = variables.iter().filter_map(scale).unzip();
        let (count, scales) = (variables.len(), DVector::from_vec(scales));
        let rows = |goal: &Goal| {
            let effects = effects(sensitivities, &goal.probe, &variables, &scales);
            &goal.mix * effects.rows(0, goal.probe.points.len())
        };
        let is_rough = goals.iter().any(|goal| !goal.probe.is_cheap());
        let (misfit, floor) =
            if is_rough { (MISFIT_ON_MESHES, NEGLIGIBLE_ON_MESHES) } else { (MISFIT, NEGLIGIBLE) };
        let decomposition = RankDecomposition::new(
            &stacked(&goals.iter().map(rows).collect::<Vec<_>>(), count),
            floor,
        );
        let rates = stacked(&goals.iter().map(Goal::rates).collect::<Vec<_>>(), 3);
        let hand = RankDecomposition::new(&rates, MIN_RELEVANCE);
        let unknowns = decomposition.range.tr_mul(&hand.range);
        let left_over = &hand.range - &decomposition.range * &unknowns;
        let effort = &decomposition.preimages * &unknowns * (misfit / MAX_GAIN);
        let followed =
            RankDecomposition::new(&stacked(&[left_over, effort], hand.preimages.ncols()), misfit)
                .null_space;
        let vectors = |all: &DMatrix<f64>| {
            orthonormal(
                all.column_iter().map(|column| Vector3::from_iterator(column.iter().copied())),
            )
        };
        let (relevant, free) = (vectors(&hand.preimages), vectors(&(&hand.preimages * followed)));
        let directions = DMatrix::from_fn(3, free.len(), |axis, at| free[at][axis]);
        (!free.is_empty()).then(|| Self {
            goals: goals.to_vec(),
            steps: -decomposition.range.tr_mul(&(rates * directions)),
            basis: decomposition.preimages.clone(),
            decomposition: decomposition.into(),
            variables,
            scales,
            relevant,
            free,
            disturbance: 0.0,
            verdict: Verdict::Sound,
        })
    }

    /// Spends the freedom that is left on keeping other faces still: each wholly or not at all,
    /// since a face that moved half way would surprise more than one that went along.
    pub(super) fn refined(mut self, sensitivities: &Sensitivities<'_>) -> Self {
        let part_of = |probe: &SurfaceProbe| probe.surfaces.part.id.clone();
        let parts = distinct(self.goals.iter().map(|goal| part_of(&goal.probe)));
        let on = |id: &Id| {
            self.goals.iter().filter(|goal| part_of(&goal.probe) == *id).collect::<Vec<_>>()
        };
        let reference_faces =
            |goals: &[&Goal]| sensitivities.reference_faces(&goals[0].probe.surfaces.part);
        let around = parts.iter().map(on).flat_map(|goals| reference_faces(&goals).around(&goals));
        let (around, own): (Vec<_>, _) = (around.collect(), on(&parts[0]));
        let of =
            |probe: &SurfaceProbe| effects(sensitivities, probe, &self.variables, &self.scales);
        let mut probed: Vec<_> = around.iter().map(|probe| (probe.clone(), of(probe))).collect();

        let mut spare = self.decomposition.null_space.clone();
        let places = probed.iter().map(|(probe, all)| all.rows(0, probe.points.len()));
        let radii = probed.iter().map(|(probe, all)| all.rows(probe.points.len(), 1));
        for rows in places.chain(radii).filter(|rows| rows.amax() > NEGLIGIBLE) {
            if spare.ncols() == 0 {
                break;
            }
            let decomposition = RankDecomposition::new(&(rows * &spare), 1.0 / MAX_GAIN);
            let mended = &self.basis - &spare * decomposition.solve(&(rows * &self.basis));
            if (rows * &mended * &self.steps).amax() < NEGLIGIBLE {
                (self.basis, spare) = (mended, spare * decomposition.null_space);
            }
        }

        // No hand goes exactly this way, so it stands for any.
        let any = DVector::from_fn(self.free.len(), |at, _| 0.7f64.powi(at as i32));
        let variables = &self.basis * &self.steps * any;
        let moves = |(probe, all): &(std::sync::Arc<SurfaceProbe>, DMatrix<f64>)| {
            (all.rows(0, probe.points.len()) * &variables).amax()
        };
        self.disturbance = probed.iter().map(moves).sum();
        probed.retain(|(probe, _)| part_of(probe) == parts[0]);
        let (is_probed, root) = (!probed.is_empty(), reference_faces(&own).root.clone());
        let held = own.iter().filter(|goal| !matches!(goal.kind, GoalKind::Contact(_)));
        probed.extend(held.map(|goal| (goal.probe.clone(), of(&goal.probe))));
        let motions: Vec<_> =
            probed.iter().map(|(probe, all)| (&**probe, all * &variables)).collect();
        let of_root = motions.iter().filter(|(probe, _)| *origin(&probe.label) == root);
        if is_probed || own.iter().any(|goal| goal.probe.is_cheap()) {
            self.verdict = match (slides(&motions), slides(of_root)) {
                (true, _) => Verdict::WholePart,
                (_, true) => Verdict::Root,
                _ => Verdict::Sound,
            };
        }
        self
    }

    /// Whether it moves one part's flat face the same at all its points.
    pub(super) fn offsets_a_plane(&self, sensitivities: &Sensitivities<'_>) -> bool {
        let (variables, first) = (&self.basis * &self.steps, &self.goals[0].probe);
        let is_even = |Goal { probe, .. }: &Goal| {
            let effects = effects(sensitivities, probe, &self.variables, &self.scales);
            let rates = effects.rows(0, probe.points.len()) * &variables;
            let is_same_face =
                probe.face == first.face && probe.surfaces.part.id == first.surfaces.part.id;
            is_same_face && probe.is_flat() && rates.max() - rates.min() < 10.0 * MISFIT
        };
        self.free.len() == 1 && self.goals.iter().all(is_even)
    }

    /// The goals' errors against the unknowns, at the start.
    pub(super) fn jacobian(&self) -> &DMatrix<f64> {
        &self.decomposition.range
    }

    /// The numbers that it may change, and how fast each does with each unknown.
    pub(super) fn numbers(&self) -> (Vec<Slot>, DMatrix<f64>) {
        let (mut slots, mut rows) = (Vec::new(), rustc_hash::FxHashMap::default());
        for (slot, _) in self.variables.iter().flat_map(|variable| variable.rates.iter()) {
            rows.entry(slot).or_insert_with(|| {
                slots.push(slot);
                slots.len() - 1
            });
        }
        let mut rates = DMatrix::zeros(slots.len(), self.variables.len());
        for (column, variable) in self.variables.iter().enumerate() {
            for (slot, rate) in variable.rates.iter() {
                rates[(rows[slot], column)] = rate * self.scales[column];
            }
        }
        (slots.into_iter().cloned().collect(), rates * &self.basis)
    }

    /// The numbers that following the hand changes: dimensions first, then the fastest. Points that
    /// merely keep up with a dimension of their sketch are left out.
    pub(super) fn slots(&self, sensitivities: &Sensitivities<'_>) -> Vec<Slot> {
        let (slots, rates) = self.numbers();
        let (speeds, used) = (rates * &self.steps, &self.basis * &self.steps);
        let sizes = self.variables.iter().enumerate();
        let sizes = sizes
            .filter(|(at, variable)| !variable.is_coordinate && used.row(*at).amax() > NEGLIGIBLE);
        let sizes: Vec<_> = sizes.map(|(_, variable)| &variable.rates[0].0).collect();
        let is_sketch = |slot: &Slot| {
            slot.target.node().is_some_and(|id| sensitivities.resolved.sketch(id).is_some())
        };
        let is_driven = sizes.iter().any(|slot| is_sketch(slot) || slot.target.node().is_none());
        let mut others: Vec<_> =
            slots.iter().zip(speeds.row_iter().map(|row| row.norm())).collect();
        others.retain(|&(slot, speed)| speed > NEGLIGIBLE && !(is_driven && is_sketch(slot)));
        others.sort_by_key(|(_, speed)| -(speed * 1e3).round() as i64);
        distinct(sizes.into_iter().chain(others.into_iter().map(|(slot, _)| slot)).cloned())
    }
}

/// A probe's rows against the scaled variables. A variable that breaks its surface counts as leaving it.
fn effects(
    sensitivities: &Sensitivities<'_>,
    probe: &SurfaceProbe,
    variables: &[DesignVariable],
    scales: &DVector<f64>,
) -> DMatrix<f64> {
    let mut all = DMatrix::zeros(probe.points.len() + 1, variables.len());
    for (at, variable) in variables.iter().enumerate() {
        if let Some(effect) = sensitivities.effect(probe, variable) {
            all.column_mut(at).axpy(scales[at], &effect, 0.0);
        }
    }
    all
}

/// Whether some faces move, and all as one body would.
fn slides<'a>(motions: impl IntoIterator<Item = &'a (&'a SurfaceProbe, DVector<f64>)>) -> bool {
    let (mut rows, mut moved, mut origin) = (Vec::new(), Vec::new(), None);
    for (probe, motion) in motions {
        let size = probe.surfaces.solid().bounds.diagonal();
        for (at, (sample, (_, normal))) in probe.points.iter().zip(&probe.before).enumerate() {
            let turn = (sample - *origin.get_or_insert(*sample)).cross(normal) / size;
            rows.extend(normal.iter().chain(&turn));
            moved.push(motion[at]);
        }
    }
    let (rows, moved) = (DMatrix::from_row_slice(moved.len(), 6, &rows), DVector::from_vec(moved));
    let rigid = RankDecomposition::new(&rows, NEGLIGIBLE).range;
    let left_over = &moved - &rigid * rigid.tr_mul(&moved);
    moved.norm() > 10.0 * NEGLIGIBLE && left_over.norm() < RIGID_MISFIT * moved.norm()
}
