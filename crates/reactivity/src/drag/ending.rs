//! The release, which always ends on an exact result.

use super::exact::Job;
use super::steering::Pose;
use super::{Change, Drag, Found, changes};
use crate::lists::least;
use crate::{DragError, Motion};
use nalgebra::Vector3;
use std::sync::Arc;
use tugcad_model::{Document, Evaluator, Query, Snapshot};

/// The search for the last pose that works ends within this share of the part's size.
const FINEST: f64 = 5e-5;
const MAX_HALVINGS: usize = 16;
/// A spot that misses the hand by more than this share of its way is corrected, so often at most.
const MISS: f64 = 1e-3;
const MAX_CORRECTIONS: usize = 5;
/// If it still misses by this share, the reading was wrong.
const LEFT_BEHIND: f64 = 0.5;

/// What a drag came to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dragged {
    /// The changed document, to keep as one undo step.
    pub document: Document,
    /// Its exact result.
    pub snapshot: Arc<Snapshot>,
    /// The targets that differ from the start, those of the reading first.
    pub changes: Vec<Change>,
    /// The reading that it ended on, counted from 0.
    pub reading: usize,
    /// Why it ended short of the hand, if it did.
    pub stop: Option<String>,
    /// Each grabbed entity in that result.
    pub grabbed: Vec<Found>,
}

pub(super) enum Ending {
    /// The hand's own pose is being evaluated, or one that makes up for what the earlier ones missed.
    Trying { wanted: Motion, earlier: Vec<Tried> },
    /// It failed, and the way to it is being halved.
    Searching { good: Box<Pose>, bad: Motion, why: String, halvings: usize },
    /// The last pose that works is being evaluated in full.
    Closing,
}

pub(super) struct Tried {
    pose: Pose,
    snapshot: Arc<Snapshot>,
    miss: Vector3<f64>,
}

type Outcome = Result<Dragged, DragError>;

impl Drag {
    /// Lets go, and waits for the exact result.
    pub fn finish(mut self, worker: &mut dyn Evaluator, query: Query) -> Outcome {
        loop {
            if let Some(outcome) = self.end(worker, &query, true) {
                return outcome;
            }
        }
    }

    /// Lets go without waiting. Call it once a frame, in place of [`Drag::frame`], until it answers.
    pub fn try_finish(&mut self, worker: &mut dyn Evaluator, query: &Query) -> Option<Outcome> {
        self.end(worker, query, false)
    }

    fn end(&mut self, worker: &mut dyn Evaluator, query: &Query, waits: bool) -> Option<Outcome> {
        if let Some(refusal) = &self.refusal {
            return Some(Err(refusal.clone()));
        } else if !self.steering.is_ready() {
            self.request(worker);
            self.receive(worker, waits);
            return None;
        } else if self.ending.is_none() {
            let pose = self.steering.pose(&self.hand, None);
            self.ending = Some(Ending::Trying { wanted: pose.hand, earlier: Vec::new() });
            self.submit(worker, Job::Ending(pose), query.clone());
        }
        let answer = self.answer(worker, waits);
        let Some((Job::Ending(pose), answer)) = answer else {
            self.ending = self.ending.take().filter(|_| self.job.is_some());
            return None;
        };
        match self.ending.take()? {
            Ending::Trying { wanted, mut earlier } => {
                match self.judge(&pose, answer) {
                    Ok(snapshot) => {
                        let reading = &self.steering.readings[pose.reading].reading;
                        let is_free = pose.stop.is_none()
                            && pose.snap.is_none()
                            && self.steering.typed.is_none();
                        let miss = is_free.then(|| reading.miss(&wanted, &snapshot)).flatten();
                        earlier.push(Tried { pose, snapshot, miss: miss.unwrap_or_default() });
                        if let Some(next) = self.correction(&wanted, &earlier) {
                            self.ending = Some(Ending::Trying { wanted, earlier });
                            self.submit(worker, Job::Ending(next), query.clone());
                            return None;
                        }
                    }
                    Err(why) if earlier.is_empty() => {
                        let good =
                            Box::new(Pose { reading: pose.reading, ..self.steering.start() });
                        self.search(worker, query, good, pose.hand, why, 0);
                    }
                    Err(_) => {}
                }
                let mut best = least(earlier, |tried| tried.miss.norm())?;
                // The rules cannot see that a sketch rides on an edge which the same number moves.
                if best.miss.norm() > LEFT_BEHIND * wanted.translation.norm() {
                    if self.steering.pass_over(best.pose.reading, &wanted) {
                        return None;
                    }
                    best.pose.stop = Some("what it changes does not take it there".into());
                }
                return Some(Ok(self.outcome(best.pose, best.snapshot)));
            }
            Ending::Searching { good, bad, why, halvings } => match self.judge(&pose, answer) {
                Ok(_) => self.search(worker, query, Box::new(pose), bad, why, halvings),
                Err(why) => self.search(worker, query, good, pose.hand, why, halvings),
            },
            Ending::Closing => {
                return Some(
                    answer.map(|snapshot| self.outcome(pose, snapshot)).map_err(Into::into),
                );
            }
        }
        None
    }

    /// A pose that should come nearer to the hand than those tried, unless the last is near enough.
    fn correction(&self, wanted: &Motion, tried: &[Tried]) -> Option<Pose> {
        let (Tried { pose, snapshot, miss }, earlier) = tried.split_last()?;
        (miss.norm() > MISS * wanted.translation.norm() && tried.len() <= MAX_CORRECTIONS)
            .then_some(())?;
        let reading = &self.steering.readings[pose.reading].reading;
        let next =
            reading.again(wanted, snapshot).map(|resolved| Pose { resolved, ..pose.clone() });
        let next = next.or_else(|| {
            let gain = earlier.last().map_or(1.0, |before| {
                let (cured, moved) =
                    (before.miss - miss, pose.hand.translation - before.pose.hand.translation);
                moved.dot(&cured) / cured.norm_squared()
            });
            let hand = pose.hand.plus(miss * Some(gain).filter(|gain| gain.abs() < 10.0)?);
            self.steering.at(pose.reading, &hand).ok()
        });
        Some(self.steering.within_limits(next?))
    }

    fn search(
        &mut self,
        worker: &mut dyn Evaluator,
        query: &Query,
        good: Box<Pose>,
        mut bad: Motion,
        why: String,
        mut halvings: usize,
    ) {
        let size = self.steering.hold.held()[0].part.solid.bounds.diagonal();
        let gap = |bad: &Motion| {
            (bad.translation - good.hand.translation).norm() / size
                + bad.rotation.angle_to(&good.hand.rotation)
        };
        while halvings < MAX_HALVINGS && gap(&bad) > FINEST {
            halvings += 1;
            let middle = good.hand.towards(&bad, 0.5);
            if let Ok(pose) = self.steering.at(good.reading, &middle) {
                self.ending = Some(Ending::Searching { good, bad, why, halvings });
                return self.submit(worker, Job::Ending(pose), Query::quick());
            }
            bad = middle;
        }
        self.ending = Some(Ending::Closing);
        self.submit(worker, Job::Ending(Pose { stop: Some(why), ..*good }), query.clone());
    }

    fn outcome(&self, pose: Pose, snapshot: Arc<Snapshot>) -> Dragged {
        let hold = &self.steering.hold;
        let settled = snapshot.resolved.with(&snapshot.resolved.settled());
        let changes = changes::between(
            hold.resolved(),
            &settled,
            &self.steering.readings[pose.reading].slots,
        );
        let kept = if changes.is_empty() { hold.snapshot().document() } else { settled.document() };
        Dragged {
            document: kept.clone(),
            grabbed: self.find_in(&snapshot),
            snapshot,
            changes,
            reading: pose.reading,
            stop: pose.stop,
        }
    }
}
