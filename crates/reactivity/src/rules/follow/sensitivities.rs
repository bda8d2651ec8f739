//! What nudging each variable does to each probed surface, worked out once.

use super::motions::Motions;
use super::probe::SurfaceProbe;
use super::reference_faces::ReferenceFaces;
use super::variables::DesignVariable;
use crate::rules::Hold;
use crate::thresholds::{EXACT_NUDGE, JUMP, MAX_NUDGED_MODELS, MESH_NUDGE, NUDGE};
use nalgebra::DVector;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use tugcad_model::PartSurfaces;
use tugcad_model::{Id, Part, ResolvedModel, Surface};

/// For each sample, how fast its distance grows with a variable; then the same for the radius.
pub(super) type Effect = Option<Rc<DVector<f64>>>;

/// The resolved model with a variable moved a little, and by how much.
type Nudged = Option<Rc<(ResolvedModel, f64)>>;

pub(super) struct Sensitivities<'a> {
    pub(super) hold: &'a Hold,
    pub(super) resolved: &'a ResolvedModel,
    /// Whether the worker may be asked about faces that have no cheap surface.
    pub(super) may_ask: bool,
    /// Why numbers that might have served could not be used.
    pub(super) refusals: RefCell<Vec<String>>,
    pub(super) motions: RefCell<FxHashMap<Id, Rc<Motions>>>,
    parts: RefCell<FxHashMap<Id, Rc<ReferenceFaces>>>,
    nudged: RefCell<FxHashMap<u64, Nudged>>,
    effects: RefCell<FxHashMap<(u64, u64), Effect>>,
}

impl<'a> Sensitivities<'a> {
    pub(super) fn new(hold: &'a Hold, may_ask: bool) -> Self {
        let (refusals, motions, parts, nudged, effects) = Default::default();
        Self { hold, resolved: hold.resolved(), may_ask, refusals, motions, parts, nudged, effects }
    }

    pub(super) fn reference_faces(&self, part: &Part) -> Rc<ReferenceFaces> {
        let new = || Rc::new(ReferenceFaces::new(Arc::new(PartSurfaces::new(part, self.resolved))));
        self.parts.borrow_mut().entry(part.id.clone()).or_insert_with(new).clone()
    }

    pub(super) fn surfaces(&self, part: &Part) -> Arc<PartSurfaces> {
        self.reference_faces(part).surfaces.clone()
    }

    /// None if the variable breaks the surface, or the worker has not answered yet.
    pub(super) fn effect(&self, probe: &SurfaceProbe, variable: &DesignVariable) -> Effect {
        let key = (probe.key, variable.key);
        if let Some(known) = self.effects.borrow().get(&key) {
            return known.clone();
        }
        let effect = if probe.is_cheap() {
            self.cheap(probe, variable)
        } else {
            self.exact(probe, variable)
        };
        let effect = effect.filter(|effect| effect.norm() < JUMP).map(Rc::new);
        self.effects.borrow_mut().insert(key, effect.clone());
        effect
    }

    fn cheap(&self, probe: &SurfaceProbe, variable: &DesignVariable) -> Option<DVector<f64>> {
        let nudged = self.nudged(variable, NUDGE * probe.surfaces.solid().bounds.diagonal())?;
        let (placed, by) = (probe.in_layout(&nudged.0)?, nudged.1);
        let changes = probe.points.iter().enumerate().map(|(at, p)| probe.change(&placed, at, p));
        // A cylinder that the nudge makes a cone has not lost its radius.
        let (old, new) = (probe.start.radius(), placed.radius());
        let changes = changes.chain([if old.min(new) > 0.0 { new - old } else { 0.0 }]);
        Some(DVector::from_iterator(probe.points.len() + 1, changes) / by)
    }

    fn exact(&self, probe: &SurfaceProbe, variable: &DesignVariable) -> Option<DVector<f64>> {
        if !self.may_ask {
            return None;
        }
        let share = if probe.start.surface() == Surface::Other { MESH_NUDGE } else { EXACT_NUDGE };
        let by = share * self.hold.held()[0].part.solid.bounds.diagonal();
        let nudged = variable.pulled(self.resolved, by);
        let mut changed = variable.rates.iter().filter_map(|(slot, _)| slot.target.node());
        let original = probe.original().filter(|_| {
            let later: Vec<_> = probe.steps().collect();
            !changed.any(|node| later[..later.len() - 1].contains(node))
        });
        let changes: Vec<_> = if let Some(original) = original {
            // The steps after the one that made the face may take seconds, and only pass its motion on.
            let results = [self.resolved.document(), &nudged]
                .map(|it| self.hold.evaluated_solid(it, original.operation()));
            let [Some(before), Some(after)] = results else { return None };
            let change = |at| {
                Some(probe.in_step(&after, original, at)? - probe.in_step(&before, original, at)?)
            };
            (0..probe.points.len()).map(change).collect()
        } else {
            let exact = self.hold.evaluated(&nudged)?;
            let change = |(point, before): (_, &(f64, _))| {
                Some(probe.in_snapshot(&exact, point)? - before.0)
            };
            probe.points.iter().zip(&probe.before).map(change).collect()
        };
        let changes = changes.into_iter().chain([Some(0.0)]);
        Some(DVector::from_vec(changes.collect::<Option<_>>()?) / by)
    }

    /// Forwards if it can be, and otherwise backwards.
    pub(super) fn nudged(&self, variable: &DesignVariable, by: f64) -> Nudged {
        let mut nudged = self.nudged.borrow_mut();
        if nudged.len() >= MAX_NUDGED_MODELS {
            nudged.clear();
            self.effects.borrow_mut().clear();
        }
        let attempt = |by: f64| {
            let resolved = self.resolved.with(&variable.pulled(self.resolved, by));
            let breaks =
                |id: &Id| resolved.problem(id).is_some() && self.resolved.problem(id).is_none();
            let mut own = variable.rates.iter().filter_map(|(slot, _)| slot.target.node());
            (!own.any(breaks)).then(|| Rc::new((resolved.clone(), by)))
        };
        nudged.entry(variable.key).or_insert_with(|| attempt(by).or_else(|| attempt(-by))).clone()
    }
}
