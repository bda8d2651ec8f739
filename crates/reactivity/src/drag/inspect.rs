//! What a viewer may set on a drag and ask of it.

use super::candidate::Candidate;
use super::solver::DragState;
use super::{Drag, Found, Phase, Snap, Snapping, Value, changes, datum};
use crate::lists::distinct;
use crate::{DragError, Freedom, Shown};
use nalgebra::{Isometry3, Point3};
use std::sync::Arc;
use std::time::Duration;
use tugcad_model::{Id, Op, ResolvedModel, Slot, Snapshot};

impl Drag {
    /// Has exact results hold these solids too, such as the [`Drag::tools`].
    pub fn show_solids(&mut self, solids: impl IntoIterator<Item = Id>) {
        self.solids = solids.into_iter().collect();
    }

    /// Uses one reading from the next frame on. The count wraps round.
    pub fn choose(&mut self, reading: usize) {
        self.solver.controls.choice = Some(reading);
        self.invalidate();
    }

    /// Holds the main value at a number, or with `None` gives it back to the hand.
    pub fn set_value(&mut self, value: Option<f64>) {
        self.solver.controls.typed = value.filter(|value| value.is_finite());
        self.invalidate();
    }

    /// Counts the hand's motion against the flat face through a point, opposite the held one, so
    /// that the gap between them changes by just that much. With `None` it counts against the world.
    pub fn measure_from(&mut self, point: Option<Point3<f64>>) {
        let held = &self.solver.hold.held()[0];
        self.solver.controls.datum = point.and_then(|point| datum::opposite(held, &point));
        self.invalidate();
    }

    /// Sets what the drag snaps to.
    pub fn set_snapping(&mut self, snapping: Snapping) {
        if std::mem::replace(&mut self.solver.controls.snapping, snapping) != snapping {
            self.invalidate();
        }
    }

    /// What the drag has come to: the hand's state, unless a step fails there.
    fn current(&self) -> &DragState {
        if let Phase::Blocked(_) = self.phase { &self.display.state } else { &self.state }
    }

    /// The parts as this frame shows them.
    pub fn parts(&self) -> &[Shown] {
        self.display.parts()
    }

    /// Each grabbed entity, found again in the solids of [`Drag::parts`].
    pub fn grabbed(&self) -> &[Found] {
        self.display.grabbed()
    }

    /// The last exact result in which the held steps worked.
    pub fn snapshot(&self) -> &Arc<Snapshot> {
        &self.display.snapshot
    }

    /// How long the evaluator took over the exact result that arrived in this frame, if one did.
    pub fn exact_time(&self) -> Option<Duration> {
        self.requests.elapsed
    }

    /// This frame's document and all that follows from it cheaply. Where a drag moves hundreds of
    /// nodes, it may be that of the last request instead.
    pub fn resolved(&self) -> &ResolvedModel {
        &self.current().resolved
    }

    /// Why the drag does not follow the hand any further, if it does not.
    pub fn stop(&self) -> Option<&str> {
        match &self.phase {
            Phase::Refused(_) => Some("nothing in the history moves it"),
            Phase::Blocked(barrier) => Some(&barrier.why),
            _ => self.state.stop.as_deref(),
        }
    }

    /// Why the rules found no reading, if that came out after the drag began.
    pub fn refusal(&self) -> Option<&DragError> {
        if let Phase::Refused(refusal) = &self.phase { Some(refusal) } else { None }
    }

    /// What this frame has snapped to.
    pub fn snapped(&self) -> Option<&Snap> {
        self.display.morphed().map_or(self.current().snap.as_ref(), |morph| morph.snap())
    }

    /// The held steps that the part does not show whole, since a boolean took them as its tool.
    pub fn tools(&self) -> Vec<Id> {
        let (resolved, document) = (self.resolved(), self.resolved().document());
        let is_tool = |step: &&Id| {
            let mut consumers = resolved.consumers(step).filter_map(|id| document.node(id));
            consumers.any(|node| matches!(&node.op, Op::Cut(op) | Op::Fuse(op) | Op::Common(op) if op.b == **step))
        };
        let nodes = self.slots().iter().filter_map(|slot| slot.target.node());
        distinct(self.steps().iter().chain(nodes).filter(is_tool).cloned())
    }

    /// The curves that the first held step is made from.
    pub fn curves(&self) -> Vec<Id> {
        let step = self.steps().first().and_then(|id| self.resolved().document().node(id));
        let inputs = step.map(|step| step.inputs()).unwrap_or_default().into_iter();
        let profiles = inputs.filter_map(|id| self.resolved().profile(id));
        profiles
            .flat_map(|profile| profile.curves.iter().map(|c| c.id.clone()).collect::<Vec<_>>())
            .collect()
    }

    /// From the frame that those curves are resolved in to the world.
    pub fn sketch_frame(&self) -> Isometry3<f64> {
        let part = self.parts().iter().find(|shown| shown.part.id == self.grabbed()[0].part);
        let frame = part.zip(self.steps().first()).and_then(|(shown, step)| {
            let placement = *self.resolved().placements(&shown.part.node, step).first()?;
            Some(shown.placement * placement.motion)
        });
        frame.unwrap_or_default()
    }

    fn candidate(&self) -> Option<&Candidate> {
        self.solver.candidates.get(self.reading())
    }

    fn steps(&self) -> &[Id] {
        self.candidate().map_or(&[], |candidate| &candidate.steps)
    }

    fn slots(&self) -> &[Slot] {
        self.candidate().map_or(&[], |candidate| &candidate.slots)
    }

    /// How the held spot may move under the reading in use.
    pub fn freedoms(&self) -> Vec<Freedom> {
        self.candidate().map(|candidate| candidate.reading.freedoms()).unwrap_or_default()
    }

    /// Where the held spot has got to.
    pub fn spot(&self) -> Point3<f64> {
        let hand = self.display.morphed().map_or(self.current().hand.translation, |it| it.hand());
        self.solver.hold.held()[0].spot + self.solver.followed(self.reading(), &hand)
    }

    /// The numbers that the reading in use changes, the main one first.
    pub fn values(&self) -> Vec<Value> {
        match (self.display.morphed(), self.candidate()) {
            (Some(morph), _) => morph.values(),
            (_, Some(it)) => changes::values(it.slots.clone(), &it.start, self.resolved()),
            _ => Vec::new(),
        }
    }

    /// What each reading changes, best first. There are none while the rules are at work.
    pub fn readings(&self) -> Vec<String> {
        self.solver.candidates.iter().map(Candidate::summary).collect()
    }

    /// Whether a reading is used only by choice, since it adds a step to a history.
    pub fn is_offered_only(&self, reading: usize) -> bool {
        self.solver.candidates.get(reading).is_some_and(|it| it.reading.is_offered_only())
    }

    /// Which reading is in use: the first that can follow the hand, until one is chosen.
    pub fn reading(&self) -> usize {
        self.solver.chosen().unwrap_or(self.current().reading)
    }
}
