//! What a rule set is given.

use crate::{DragError, Grab};
use nalgebra::{Isometry3, Point3};
use std::cell::RefCell;
use std::sync::Arc;
use tugcad_model::{Document, Entity, Id, Label, Part, Query, ResolvedModel, Snapshot};

/// The entities that a drag holds and pins, and the model as it was when the drag began.
#[derive(Clone, Debug)]
pub struct Hold {
    pub(super) held: Vec<Held>,
    pinned: Vec<Held>,
    snapshot: Arc<Snapshot>,
    resolved: ResolvedModel,
    /// The documents that the rules have asked about, with those answers that have come.
    trials: RefCell<Vec<(Trial, Option<Arc<Snapshot>>)>>,
}

/// A document that the rules ask about, and what of it.
pub(crate) type Trial = (Document, Query);

/// One entity of a [`Hold`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Held {
    /// Its part.
    pub part: Part,
    /// Which entity of that part's solid.
    pub entity: Entity,
    /// Where it is held, in the world.
    pub spot: Point3<f64>,
}

impl Hold {
    /// Finds what is grabbed and pinned in a snapshot.
    pub fn new(snapshot: &Arc<Snapshot>, grabs: &[Grab], pins: &[Grab]) -> Result<Self, DragError> {
        if grabs.is_empty() || snapshot.query.mesh.is_none() {
            return Err(DragError::NothingHeld);
        }
        let find = |grab: &Grab| {
            let (part, entity) = grab.find(snapshot)?;
            Ok(Held { part: part.clone(), entity, spot: grab.spot })
        };
        let all = |grabs: &[Grab]| grabs.iter().map(find).collect::<Result<_, DragError>>();
        Ok(Self { held: all(grabs)?, pinned: all(pins)?, ..Self::empty(snapshot.clone()) })
    }

    pub(super) fn empty(snapshot: Arc<Snapshot>) -> Self {
        let resolved = snapshot.resolved.with(&snapshot.resolved.settled());
        let (held, pinned, trials) = Default::default();
        Self { held, pinned, snapshot, resolved, trials }
    }

    /// The same hold, on a document that has more steps than the evaluated one, which change
    /// nothing yet. A drag that changes no number ends on the document without them.
    #[must_use]
    pub fn edited(mut self, document: &Document) -> Self {
        let resolved = self.resolved.with(document);
        self.resolved = resolved.with(&resolved.settled());
        self
    }

    /// What the hand holds: at least one.
    pub fn held(&self) -> &[Held] {
        &self.held
    }

    /// What must stay where it is.
    pub fn pinned(&self) -> &[Held] {
        &self.pinned
    }

    /// The exact result that was picked on.
    pub fn snapshot(&self) -> &Arc<Snapshot> {
        &self.snapshot
    }

    /// Its resolved model, with the solved coordinates of its sketches written in. Start from this.
    pub fn resolved(&self) -> &ResolvedModel {
        &self.resolved
    }

    /// The exact result of a trial document. The first answer is `None`: the drag then has the
    /// worker evaluate it, and asks the rule set again.
    pub fn evaluated(&self, document: &Document) -> Option<Arc<Snapshot>> {
        self.ask((document.clone(), Query::quick()))
    }

    /// Likewise for one of its solids alone, which spares the steps that come after.
    pub fn evaluated_solid(&self, document: &Document, solid: &Id) -> Option<Arc<Snapshot>> {
        self.ask((document.clone(), Query::quick().only([solid.clone()])))
    }

    fn ask(&self, trial: Trial) -> Option<Arc<Snapshot>> {
        let mut trials = self.trials.borrow_mut();
        if let Some((_, answer)) = trials.iter().find(|(asked, _)| *asked == trial) {
            return answer.clone();
        }
        trials.push((trial, None));
        None
    }

    /// The next trial that has no answer.
    pub(crate) fn question(&self) -> Option<Trial> {
        let trials = self.trials.borrow();
        trials.iter().find(|(_, answer)| answer.is_none()).map(|(asked, _)| asked.clone())
    }

    pub(crate) fn answer(&mut self, snapshot: Arc<Snapshot>) {
        if let Some(open) = self.trials.get_mut().iter_mut().find(|(_, answer)| answer.is_none()) {
            open.1 = Some(snapshot);
        }
    }

    pub(super) fn is_waiting(&self) -> bool {
        self.trials.borrow().iter().any(|(_, answer)| answer.is_none())
    }
}

impl Held {
    pub(super) fn at_its_point(part: &Part, entity: Entity) -> Self {
        Self { part: part.clone(), entity, spot: part.placement * part.solid.measure(entity).point }
    }

    /// Its part in a later result, where a step that was added may have given it another id.
    pub fn part_in<'a>(&self, snapshot: &'a Snapshot) -> Option<&'a Part> {
        same_part(&self.part, snapshot)
    }

    /// Its label.
    pub fn label(&self) -> &Label {
        self.part.solid.label(self.entity)
    }

    /// From the own frame of a step of its part to the world, through every location between.
    pub fn frame_of(&self, resolved: &ResolvedModel, step: &Id) -> Option<Isometry3<f64>> {
        let ways = resolved.placements(&self.part.node, step).into_iter();
        let frames = ways.map(|way| self.part.placement * way.motion);
        // Of a step that went in twice, the copy whose origin is nearer is taken for the held one.
        crate::lists::least(frames, |frame| (frame * Point3::origin() - self.spot).norm())
    }

    /// The error that says why it cannot be dragged.
    pub fn immovable(&self, cause: impl Into<String>) -> DragError {
        DragError::Immovable { name: self.part.solid.name(self.entity), cause: cause.into() }
    }
}

/// A part in a later result: the one of its id, or else the one that was made from it.
pub(crate) fn same_part<'a>(part: &Part, snapshot: &'a Snapshot) -> Option<&'a Part> {
    let is_made_from =
        |later: &&Part| !snapshot.resolved.placements(&later.node, &part.node).is_empty();
    snapshot.solid(&part.id).or_else(|| snapshot.parts.iter().find(is_made_from))
}
