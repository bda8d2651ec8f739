//! What nudging each lever does to each watched surface, worked out once.

use super::levers::{Lever, Motions};
use super::watch::Watch;
use super::witnesses::Witnesses;
use crate::rules::Hold;
use crate::surface::Surfaces;
use nalgebra::DVector;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use tugcad_model::{Id, Part, ResolvedModel, Surface};

/// Nudges, as shares of a part's size. Exact results are rougher than resolved models, and meshes rougher yet.
const NUDGE: f64 = 3e-6;
const EXACT_NUDGE: f64 = 1e-4;
const MESH_NUDGE: f64 = 2e-3;
/// A surface that moves this much faster than a lever has jumped, as a pattern's copies do when its
/// angle leaves the full turn.
const JUMP: f64 = 1e3;
/// When this many nudged resolved models are kept they are all let go, so that a large part takes no more
/// memory than a small one.
const MAX_LAYOUTS: usize = 200;

/// For each probe, how fast its distance grows with a lever; then the same for the radius.
pub(super) type Effect = Option<Rc<DVector<f64>>>;

/// The resolved model with a lever moved a little, and by how much.
type Nudged = Option<Rc<(ResolvedModel, f64)>>;

pub(super) struct Study<'a> {
    pub(super) hold: &'a Hold,
    pub(super) resolved: &'a ResolvedModel,
    /// Whether the worker may be asked about faces that have no cheap surface.
    pub(super) may_ask: bool,
    /// Why numbers that might have served could not be used.
    pub(super) refusals: RefCell<Vec<String>>,
    pub(super) motions: RefCell<FxHashMap<Id, Rc<Motions>>>,
    parts: RefCell<FxHashMap<Id, Rc<Witnesses>>>,
    nudged: RefCell<FxHashMap<u64, Nudged>>,
    effects: RefCell<FxHashMap<(u64, u64), Effect>>,
}

impl<'a> Study<'a> {
    pub(super) fn new(hold: &'a Hold, may_ask: bool) -> Self {
        let (refusals, motions, parts, nudged, effects) = Default::default();
        Self { hold, resolved: hold.resolved(), may_ask, refusals, motions, parts, nudged, effects }
    }

    pub(super) fn witnesses(&self, part: &Part) -> Rc<Witnesses> {
        let new = || Rc::new(Witnesses::new(Arc::new(Surfaces::new(part, self.resolved))));
        self.parts.borrow_mut().entry(part.id.clone()).or_insert_with(new).clone()
    }

    pub(super) fn surfaces(&self, part: &Part) -> Arc<Surfaces> {
        self.witnesses(part).surfaces.clone()
    }

    /// None if the lever breaks the surface, or the worker has not answered yet.
    pub(super) fn effect(&self, watch: &Watch, lever: &Lever) -> Effect {
        let key = (watch.key, lever.key);
        if let Some(known) = self.effects.borrow().get(&key) {
            return known.clone();
        }
        let effect =
            if watch.is_cheap() { self.cheap(watch, lever) } else { self.exact(watch, lever) };
        let effect = effect.filter(|effect| effect.norm() < JUMP).map(Rc::new);
        self.effects.borrow_mut().insert(key, effect.clone());
        effect
    }

    fn cheap(&self, watch: &Watch, lever: &Lever) -> Option<DVector<f64>> {
        let nudged = self.nudged(lever, NUDGE * watch.surfaces.solid().bounds.diagonal())?;
        let (placed, by) = (watch.in_layout(&nudged.0)?, nudged.1);
        let changes = watch.probes.iter().enumerate().map(|(at, p)| watch.change(&placed, at, p));
        // A cylinder that the nudge makes a cone has not lost its radius.
        let (old, new) = (watch.start.radius(), placed.radius());
        let changes = changes.chain([if old.min(new) > 0.0 { new - old } else { 0.0 }]);
        Some(DVector::from_iterator(watch.probes.len() + 1, changes) / by)
    }

    fn exact(&self, watch: &Watch, lever: &Lever) -> Option<DVector<f64>> {
        self.may_ask.then_some(())?;
        let share = if watch.start.surface() == Surface::Other { MESH_NUDGE } else { EXACT_NUDGE };
        let by = share * self.hold.held()[0].part.solid.bounds.diagonal();
        let exact = self.hold.evaluated(&lever.pulled(self.resolved, by))?;
        let change =
            |(probe, before): (_, &(f64, _))| Some(watch.in_snapshot(&exact, probe)? - before.0);
        let changes = watch.probes.iter().zip(&watch.before).map(change).chain([Some(0.0)]);
        Some(DVector::from_vec(changes.collect::<Option<_>>()?) / by)
    }

    /// Forwards if it can be, and otherwise backwards.
    pub(super) fn nudged(&self, lever: &Lever, by: f64) -> Nudged {
        let mut nudged = self.nudged.borrow_mut();
        if nudged.len() >= MAX_LAYOUTS {
            nudged.clear();
            self.effects.borrow_mut().clear();
        }
        let attempt = |by: f64| {
            let resolved = self.resolved.with(&lever.pulled(self.resolved, by));
            let breaks =
                |id: &Id| resolved.problem(id).is_some() && self.resolved.problem(id).is_none();
            let mut own = lever.rates.iter().filter_map(|(slot, _)| slot.target.node());
            (!own.any(breaks)).then(|| Rc::new((resolved.clone(), by)))
        };
        nudged.entry(lever.key).or_insert_with(|| attempt(by).or_else(|| attempt(-by))).clone()
    }
}
