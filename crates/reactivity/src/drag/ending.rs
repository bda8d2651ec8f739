//! The release, which always ends on an exact result.

use super::exact::Job;
use super::steering::Pose;
use super::{Change, Drag, Found, changes};
use crate::{DragError, Motion};
use nalgebra::Vector3;
use std::sync::Arc;
use tugcad_kernel::{Document, Query, Snapshot, Worker, WorkerError};

/// The search for the last pose that works ends within this share of the part's size.
const FINEST: f64 = 5e-5;
const MOST_HALVINGS: usize = 16;
/// A spot that misses the hand by more than this share of its way is corrected, so often at most.
const MISS: f64 = 1e-3;
const MOST_CORRECTIONS: usize = 5;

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
    /// Why it ended short of the hand, if it did.
    pub stop: Option<String>,
    /// Each grabbed entity in that result.
    pub grabbed: Vec<Found>,
}

pub(super) enum Ending {
    /// The hand's own pose is being evaluated, or one that makes up for what it missed.
    Trying { wanted: Motion, tries: usize, best: Option<Box<Tried>> },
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
    pub fn finish(mut self, worker: &mut Worker, query: Query) -> Outcome {
        loop {
            if let Some(outcome) = self.end(worker, &query, true) {
                return outcome;
            }
        }
    }

    /// Lets go without waiting. Call it once a frame, in place of [`Drag::frame`], until it answers.
    pub fn try_finish(&mut self, worker: &mut Worker, query: &Query) -> Option<Outcome> {
        self.end(worker, query, false)
    }

    fn end(&mut self, worker: &mut Worker, query: &Query, waits: bool) -> Option<Outcome> {
        if let Some(refusal) = &self.refusal {
            return Some(Err(refusal.clone()));
        } else if !self.steering.is_ready() {
            self.request(worker);
            self.receive(worker, waits);
            return None;
        } else if self.ending.is_none() {
            let pose = self.steering.pose(&self.hand, None);
            self.ending = Some(Ending::Trying { wanted: pose.hand, tries: 0, best: None });
            self.submit(worker, Job::Ending(pose), query.clone());
        }
        let answer = self.answer(worker, waits);
        let Some((Job::Ending(pose), answer)) = answer else {
            self.ending = self.ending.take().filter(|_| self.job.is_some());
            return None;
        };
        match self.ending.take()? {
            Ending::Trying { wanted, tries, best } => match (self.judge(&pose, answer), best) {
                (Ok(snapshot), best) => {
                    return self.correct(worker, query, (pose, snapshot), wanted, tries, best);
                }
                (Err(_), Some(best)) => return Some(Ok(self.outcome(best.pose, best.snapshot))),
                (Err(why), None) => {
                    let good = Box::new(Pose { reading: pose.reading, ..self.steering.start() });
                    self.search(worker, query, good, pose.hand, why, 0);
                }
            },
            Ending::Searching { good, bad, why, halvings } => match self.judge(&pose, answer) {
                Ok(_) => self.search(worker, query, Box::new(pose), bad, why, halvings),
                Err(why) => self.search(worker, query, good, pose.hand, why, halvings),
            },
            Ending::Closing => {
                let answer: Result<_, WorkerError> = answer;
                return Some(
                    answer.map(|snapshot| self.outcome(pose, snapshot)).map_err(Into::into),
                );
            }
        }
        None
    }

    /// Ends on a result, or tries for one that comes nearer to the hand.
    fn correct(
        &mut self,
        worker: &mut Worker,
        query: &Query,
        (pose, snapshot): (Pose, Arc<Snapshot>),
        wanted: Motion,
        tries: usize,
        earlier: Option<Box<Tried>>,
    ) -> Option<Outcome> {
        let is_free = pose.stop.is_none() && pose.snap.is_none() && self.steering.typed.is_none();
        let reading = &self.steering.readings[pose.reading].reading;
        let miss = is_free.then(|| reading.miss(&wanted, &snapshot)).flatten();
        let mut gain = 1.0;
        if let Some(earlier) = earlier {
            let Some(cured) =
                miss.filter(|miss| miss.norm() < earlier.miss.norm()).map(|m| earlier.miss - m)
            else {
                return Some(Ok(self.outcome(earlier.pose, earlier.snapshot)));
            };
            let moved = pose.hand.translation - earlier.pose.hand.translation;
            gain = (moved.dot(&cured) / cured.norm_squared()).clamp(0.2, 5.0);
        }
        let miss = miss.filter(|miss| {
            miss.norm() > MISS * wanted.translation.norm() && tries < MOST_CORRECTIONS
        });
        let next =
            miss.and_then(|miss| self.steering.at(pose.reading, &pose.hand.plus(miss * gain)).ok());
        let (Some(next), Some(miss)) = (next, miss) else {
            return Some(Ok(self.outcome(pose, snapshot)));
        };
        let best = Some(Box::new(Tried { pose, snapshot, miss }));
        self.ending = Some(Ending::Trying { wanted, tries: tries + 1, best });
        self.submit(worker, Job::Ending(self.steering.within_limits(next)), query.clone());
        None
    }

    fn search(
        &mut self,
        worker: &mut Worker,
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
        while halvings < MOST_HALVINGS && gap(&bad) > FINEST {
            halvings += 1;
            let middle = good.hand.towards(&bad, 0.5);
            if let Ok(pose) = self.steering.at(good.reading, &middle) {
                self.ending = Some(Ending::Searching { good, bad, why, halvings });
                return self.submit(worker, Job::Ending(pose), Query::draft());
            }
            bad = middle;
        }
        self.ending = Some(Ending::Closing);
        self.submit(worker, Job::Ending(Pose { stop: Some(why), ..*good }), query.clone());
    }

    fn outcome(&self, pose: Pose, snapshot: Arc<Snapshot>) -> Dragged {
        let hold = &self.steering.hold;
        let settled = snapshot.layout.with(&snapshot.layout.settled());
        let changes =
            changes::between(hold.layout(), &settled, &self.steering.readings[pose.reading].slots);
        let kept = if changes.is_empty() { hold.snapshot().document() } else { settled.document() };
        Dragged {
            document: kept.clone(),
            grabbed: self.find_in(&snapshot),
            snapshot,
            changes,
            stop: pose.stop,
        }
    }
}
