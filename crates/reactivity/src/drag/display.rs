//! What a drag's frames show: the last exact result, carried to the hand.

use super::morphing::Morph;
use super::solver::{DragSolver, DragState};
use crate::preview::{Extrapolation, Preview};
use crate::thresholds::MAX_GAIN;
use crate::{Held, Hold, Motion, Shown};
use nalgebra::Vector3;
use std::sync::Arc;
use tugcad_model::{Entity, Id, Snapshot, mates};

/// A motion is carried on for at most this many times its length. Beyond that its noise would show.
const MAX_EXTRAPOLATION: f64 = 100.0;

/// Where a frame's picture came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Picture {
    /// The evaluator's result for this very frame.
    Exact,
    /// The last exact result, carried to this frame.
    Previewed,
    /// The same, where the topology has changed since or a face has no cheap surface.
    Approximate,
    /// An earlier frame's: the drag has no reading yet, or a held step fails.
    Held,
}

/// A grabbed entity in an exact result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// Its part's id.
    pub part: Id,
    /// Its pieces: none while it has vanished.
    pub entities: Vec<Entity>,
}

impl Found {
    pub(super) fn all(hold: &Hold, snapshot: &Snapshot) -> Vec<Self> {
        hold.held().iter().map(|held| Self::new(held, snapshot)).collect()
    }

    pub(super) fn at_start(hold: &Hold) -> Vec<Self> {
        let found = |held: &Held| Self { part: held.part.id.clone(), entities: vec![held.entity] };
        hold.held().iter().map(found).collect()
    }

    fn new(held: &Held, snapshot: &Snapshot) -> Self {
        let Some(part) = held.part_in(snapshot) else {
            return Self { part: held.part.id.clone(), entities: Vec::new() };
        };
        let (solid, name) = (&part.solid, held.part.solid.name(held.entity));
        // Indexing a large solid would cost the frame more than one look at each label.
        let same: Vec<_> = solid.entities().filter(|&e| solid.label(e) == name.label()).collect();
        let entities = if same.len() == 1 && name.is_bare() { same } else { solid.resolve(&name) };
        Self { part: part.id.clone(), entities }
    }
}

pub(super) struct Display {
    /// The last exact result in which the held steps worked, and the state that it was made for.
    pub(super) snapshot: Arc<Snapshot>,
    pub(super) state: DragState,
    /// How far the hand went between the exact result before and that one.
    stride: Vector3<f64>,
    found: Vec<Found>,
    preview: Preview,
    pub(super) morph: Option<Morph>,
    /// The serial of the state that the preview was last carried to, and how that went.
    carried: Option<(u64, Picture)>,
}

impl Display {
    /// Shows the model as it was when the drag began.
    pub(super) fn new(solver: &DragSolver) -> Self {
        let (snapshot, state) = (solver.hold.snapshot().clone(), solver.start(0));
        let (found, preview) =
            (Found::at_start(&solver.hold), Preview::new(&snapshot, &state.resolved, None));
        Self {
            snapshot,
            state,
            stride: Vector3::zeros(),
            found,
            preview,
            morph: None,
            carried: None,
        }
    }

    /// Goes on from a new exact result.
    pub(super) fn adopt(&mut self, hold: &Hold, snapshot: Arc<Snapshot>, state: DragState) {
        let resolved = mates::follow(&snapshot, state.resolved.clone());
        self.preview = Preview::new(&snapshot, &resolved, Some(&self.snapshot));
        self.stride = state.hand.translation - self.state.hand.translation;
        self.morph
            .take_if(|morph| state.reading == 0 && !morph.agrees_with(&snapshot, &state.hand));
        (self.found, self.carried) = (Found::all(hold, &snapshot), None);
        (self.snapshot, self.state) = (snapshot, state);
    }

    /// Shows the last exact result as it is.
    pub(super) fn show_exact(&mut self) {
        self.morph.iter_mut().for_each(Morph::rest);
        self.preview.reset();
        self.carried = None;
    }

    /// Shows the last exact result, carried to another state.
    pub(super) fn show(&mut self, solver: &DragSolver, state: &DragState) -> Picture {
        self.morph.iter_mut().for_each(Morph::rest);
        if let Some((_, picture)) = self.carried.filter(|(serial, _)| *serial == state.serial) {
            return picture;
        }
        let [since, stride] = [state.hand.translation - self.state.hand.translation, self.stride]
            .map(|motion| solver.followed(state.reading, &motion));
        let motions = |of: &DragState| {
            let candidate = solver.candidates.get(of.reading);
            candidate.map(|it| it.reading.face_motions(&of.hand)).unwrap_or_default()
        };
        // The part's own frame changes when a step is added to a placed solid.
        let held = &solver.hold.held()[0];
        let now = held.part_in(&self.snapshot).unwrap_or(&held.part).placement.rotation;
        let turn = now.inverse() * held.part.placement.rotation;
        let edited = motions(state).since(&motions(&self.state)).turned(&turn);
        let extrapolation = Extrapolation {
            reach: (state.reading == self.state.reading
                && state.hand.rotation == self.state.hand.rotation)
                .then(|| MAX_GAIN * since.norm())
                .filter(|&reach| reach > 0.0),
            edited: (!edited.is_empty()).then_some(&edited),
            held: Some((&self.found[0].part, &self.found[0].entities, since)),
            beyond: Some(since.dot(&stride) / stride.norm_squared())
                .filter(|it| it.abs() < MAX_EXTRAPOLATION)
                .unwrap_or(0.0),
        };
        let resolved = mates::follow(&self.snapshot, state.resolved.clone());
        let is_faithful = self.preview.carry(&resolved, extrapolation);
        let picture = if is_faithful { Picture::Previewed } else { Picture::Approximate };
        self.carried = Some((state.serial, picture));
        picture
    }

    /// Whether the picture for a motion could be made by morphing, with no state solved.
    pub(super) fn try_morph(&mut self, solver: &DragSolver, hand: &Motion) -> bool {
        self.morph.as_mut().is_some_and(|morph| morph.go(solver, hand))
    }

    /// The morph, if this frame's picture is its.
    pub(super) fn morphed(&self) -> Option<&Morph> {
        self.morph.as_ref().filter(|morph| morph.is_shown())
    }

    pub(super) fn parts(&self) -> &[Shown] {
        self.morphed().map_or(self.preview.shown(), Morph::parts)
    }

    pub(super) fn grabbed(&self) -> &[Found] {
        self.morphed().map_or(&self.found, |morph| &morph.found)
    }
}
