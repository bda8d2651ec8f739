//! The drag or the move under way. It changes the document only when it ends, as one undo step.

use crate::{Design, Error, Result, successor};
use nalgebra::Point3;
use std::sync::Arc;
use tugcad_assembly::{Move, snapshot_for_moving};
use tugcad_model::{Edit, Evaluator, Query, Revision, Snapshot};
use tugcad_reactivity::{Drag, Dragged, Grab, Hold, Motion, Picture, RuleSet};

pub(crate) enum Gesture {
    Drag(Box<Dragging>),
    Move(Box<Moving>),
}

/// A part in the hand.
pub struct Moving {
    /// The move, to steer.
    pub moving: Move,
    /// The parts that its motions apply to. For a feature, its tool is one of them.
    pub snapshot: Arc<Snapshot>,
    /// Where it was picked up, in the world.
    pub grip: Point3<f64>,
}

pub(crate) struct Dragging {
    drag: Drag,
    /// The hand that has come to rest on an exact picture, and the measures of that picture.
    rest: Option<(Motion, Measures)>,
}

/// A drag's own results are quick ones, whose volumes and areas are those of their meshes.
enum Measures {
    Awaited(Revision),
    Known(Arc<Snapshot>),
    Failed,
}

/// What a drag begins with.
pub struct DragStart<'a> {
    /// Made first, such as adding the step whose size is then pulled. They end or go with the drag.
    pub edits: &'a [Edit],
    /// What is held, by its name after those edits.
    pub grabs: Vec<Grab>,
    /// What must stay where it is.
    pub pins: Vec<Grab>,
    /// What decides which numbers change.
    pub rules: Arc<dyn RuleSet>,
    /// Runs the rules on a thread, so that a refusal comes later, as the drag's stop.
    pub in_background: bool,
}

/// One frame of a drag.
pub struct DragFrame<'a> {
    /// The drag, which has the parts to draw.
    pub drag: &'a Drag,
    /// Where that picture came from.
    pub picture: Picture,
    /// The same parts with exact measures, once the hand has rested long enough.
    pub measured: Option<&'a Arc<Snapshot>>,
}

impl Design {
    /// Takes hold of entities, and cancels any drag or move before.
    pub fn begin_drag(&mut self, start: DragStart<'_>) -> Result<()> {
        self.gesture = None;
        let DragStart { edits, mut grabs, mut pins, rules, in_background } = start;
        let before = self.evaluate(Query::measured())?;
        let snapshot = self.evaluate_edited(edits)?;
        for grab in grabs.iter_mut().chain(&mut pins) {
            let part = successor(&before, &grab.part, &snapshot);
            grab.part = part.map_or(&grab.part, |part| &part.id).clone();
        }
        let hold = Hold::new(&snapshot, &grabs, &pins)?;
        let drag =
            if in_background { Drag::in_background(hold, rules) } else { Drag::of(hold, rules)? };
        self.gesture = Some(Gesture::Drag(Box::new(Dragging { drag, rest: None })));
        Ok(())
    }

    /// What the design would be after some edits, which are not made.
    pub fn evaluate_edited(&mut self, edits: &[Edit]) -> Result<Arc<Snapshot>> {
        if edits.is_empty() {
            return self.evaluate(Query::measured());
        }
        let mut trial = None;
        let evaluation = match self.gesture {
            Some(Gesture::Drag(_)) => trial.insert(self.evaluation.detached()),
            _ => &mut self.evaluation,
        };
        let base = evaluation.settled().unwrap_or(self.undo.document()).clone();
        let document = crate::apply::edited(&base, edits, evaluation)?;
        evaluation.of(&document, Query::measured())
    }

    /// The drag under way.
    pub fn drag(&self) -> Result<&Drag> {
        match &self.gesture {
            Some(Gesture::Drag(dragging)) => Ok(&dragging.drag),
            _ => Err(Error::NotDragging),
        }
    }

    /// The drag under way and its evaluator, to steer it.
    pub fn drag_mut(&mut self) -> Result<(&mut Drag, &mut dyn Evaluator)> {
        let Some(Gesture::Drag(dragging)) = &mut self.gesture else {
            return Err(Error::NotDragging);
        };
        dragging.rest = None;
        Ok((&mut dragging.drag, &mut *self.evaluation.evaluator))
    }

    /// Does one frame's work, and never waits.
    pub fn drag_to(&mut self, hand: Motion) -> Result<DragFrame<'_>> {
        let Some(Gesture::Drag(dragging)) = &mut self.gesture else {
            return Err(Error::NotDragging);
        };
        Ok(dragging.frame(&mut *self.evaluation.evaluator, hand))
    }

    /// Lets go. Unless it may `wait`, call it once a frame until it answers.
    pub fn end_drag(&mut self, query: Query, wait: bool) -> Result<Option<Dragged>> {
        let evaluator = &mut *self.evaluation.evaluator;
        let dragged = match self.gesture.take() {
            Some(Gesture::Drag(dragging)) if wait => dragging.drag.finish(evaluator, query)?,
            Some(Gesture::Drag(mut dragging)) => {
                dragging.rest = None;
                let Some(outcome) = dragging.drag.try_finish(evaluator, &query) else {
                    self.gesture = Some(Gesture::Drag(dragging));
                    return Ok(None);
                };
                outcome?
            }
            other => {
                self.gesture = other;
                return Err(Error::NotDragging);
            }
        };
        if self.commit("drag", dragged.document.clone())? && *self.document() == dragged.document {
            self.evaluation.offer(&dragged.snapshot);
        }
        Ok(Some(dragged))
    }

    /// Picks up a part, or the tool of a boolean, at a point in the world.
    pub fn begin_move(&mut self, part: &str, grip: Point3<f64>) -> Result<&mut Moving> {
        self.gesture = None;
        let snapshot = self.evaluate(Query::measured())?;
        let snapshot = snapshot_for_moving(snapshot, self.evaluation.interrupt(), part)?;
        let moving = Move::begin(&snapshot, part, grip)?;
        self.gesture = Some(Gesture::Move(Box::new(Moving { moving, snapshot, grip })));
        self.moving()
    }

    /// The move under way.
    pub fn moving(&mut self) -> Result<&mut Moving> {
        match &mut self.gesture {
            Some(Gesture::Move(moving)) => Ok(moving),
            _ => Err(Error::NotMoving),
        }
    }

    /// Puts the part down, and gives the move as it ended.
    pub fn end_move(&mut self) -> Result<Move> {
        let is_move = |gesture: &mut Gesture| matches!(gesture, Gesture::Move(_));
        let Some(Gesture::Move(held)) = self.gesture.take_if(is_move) else {
            return Err(Error::NotMoving);
        };
        let mut document = self.base().clone();
        held.moving.apply(&mut document)?;
        self.commit("move", document)?;
        Ok(held.moving)
    }

    /// Lets go of a drag or a move, and leaves the document as it was.
    pub fn cancel_gesture(&mut self) {
        self.gesture = None;
    }
}

impl Dragging {
    fn frame(&mut self, evaluator: &mut dyn Evaluator, hand: Motion) -> DragFrame<'_> {
        self.rest.take_if(|(rested, _)| *rested != hand);
        let picture = match &mut self.rest {
            // The drag has nothing to do, and would take the measures for an answer of its own.
            Some((_, measures)) => {
                measures.receive(evaluator);
                Picture::Exact
            }
            None => self.drag.frame(evaluator, hand),
        };
        let is_idle = |drag: &Drag| !evaluator.is_busy() && !drag.readings().is_empty();
        if self.rest.is_none() && picture == Picture::Exact && is_idle(&self.drag) {
            let exact = self.drag.snapshot();
            let measures = match exact.query.measure {
                true => Measures::Known(exact.clone()),
                false => Measures::Awaited(evaluator.submit(exact.document(), Query::measured())),
            };
            self.rest = Some((hand, measures));
        }
        let measured = match &self.rest {
            Some((_, Measures::Known(snapshot))) => Some(snapshot),
            _ => None,
        };
        DragFrame { drag: &self.drag, picture, measured }
    }
}

impl Measures {
    fn receive(&mut self, evaluator: &mut dyn Evaluator) {
        if let Self::Awaited(revision) = *self
            && let Some(update) = evaluator.poll().filter(|update| update.revision == revision)
        {
            *self = update.snapshot.map_or(Self::Failed, Self::Known);
        }
    }
}
