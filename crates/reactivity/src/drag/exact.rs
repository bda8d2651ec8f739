//! Keeps the worker busy with the newest pose, and finds where a failing step stops the drag.

use super::steering::Pose;
use super::{Drag, Found};
use crate::Motion;
use crate::preview::Preview;
use std::sync::Arc;
use tugcad_model::{Evaluator, Query, Snapshot, Update, WorkerError, mates};

/// The way from a good pose to a failing one is halved so often while the drag goes on.
const HALVINGS: usize = 7;

/// What the worker was last asked for.
pub(super) enum Job {
    /// A trial document of the rules.
    Trial,
    Hand(Pose),
    /// A pose between the last good one and a barrier.
    Between(Pose),
    Ending(Pose),
}

/// A held step fails at the hand's pose.
pub(super) struct Barrier {
    why: String,
    /// The nearest motion that is known to fail.
    bad: Motion,
    halvings: usize,
    /// The last pose of the hand that failed, and whether the way has been halved since.
    tried: (u64, bool),
}

impl Barrier {
    pub(super) fn why(&self) -> &str {
        &self.why
    }
}

impl Drag {
    pub(super) fn submit(&mut self, worker: &mut dyn Evaluator, job: Job, query: Query) {
        let document = match &job {
            Job::Trial => self.steering.hold.question().unwrap_or_default(),
            Job::Hand(pose) | Job::Between(pose) | Job::Ending(pose) => {
                pose.resolved.document().clone()
            }
        };
        self.job = Some((worker.submit(&document, query), job));
    }

    /// Gives an idle worker its next job. False if it has none and needs none.
    ///
    /// A busy one is left alone: it is then never more than a frame behind, and the one resolved model that
    /// its result belongs to is known.
    pub(super) fn request(&mut self, worker: &mut dyn Evaluator) -> bool {
        self.steer();
        if self.job.is_none()
            && let Some(job) = self.next_job()
        {
            self.submit(worker, job, Query::quick().with_solids(self.solids.clone()));
        }
        self.job.is_some()
    }

    fn next_job(&mut self) -> Option<Job> {
        if !self.steering.is_ready() {
            return self.refusal.is_none().then_some(Job::Trial);
        }
        let (good, pose) = (&self.exact.1, &self.pose);
        let Some(barrier) = &mut self.barrier else {
            let lacks_solids = self.solids != self.exact.0.query.solids && !self.solids.is_empty();
            return (pose.serial != good.serial || lacks_solids).then(|| Job::Hand(pose.clone()));
        };
        // The values that work need not be one interval, so the hand's own pose is tried in turn.
        let is_new = pose.serial != barrier.tried.0;
        while barrier.halvings < HALVINGS && !(is_new && barrier.tried.1) {
            barrier.halvings += 1;
            let middle = good.hand.towards(&barrier.bad, 0.5);
            match self.steering.at(pose.reading, &middle) {
                Ok(between) => {
                    barrier.tried.1 = true;
                    return Some(Job::Between(between));
                }
                Err(_) => barrier.bad = middle,
            }
        }
        is_new.then(|| Job::Hand(pose.clone()))
    }

    /// The answer to the job under way, once it has come.
    pub(super) fn answer(
        &mut self,
        worker: &mut dyn Evaluator,
        waits: bool,
    ) -> Option<(Job, Result<Arc<Snapshot>, WorkerError>)> {
        let (revision, _) = self.job.as_ref()?;
        let is_idle = waits || !worker.is_busy();
        let update = if waits { worker.wait() } else { worker.poll() };
        let snapshot = match update.filter(|update| update.revision == *revision) {
            Some(Update { snapshot, elapsed, .. }) => {
                self.exact_time = Some(elapsed);
                snapshot
            }
            None if is_idle => Err(WorkerError::Broken("it was given other work".into())),
            None => return None,
        };
        Some((self.job.take()?.1, snapshot))
    }

    pub(super) fn receive(&mut self, worker: &mut dyn Evaluator, waits: bool) {
        let Some((job, answer)) = self.answer(worker, waits) else { return };
        let (pose, is_hand) = match job {
            Job::Trial => return self.learn(answer.unwrap_or_default()),
            Job::Hand(pose) => (pose, true),
            Job::Between(pose) => (pose, false),
            Job::Ending(_) => return,
        };
        self.pictured = None;
        match self.judge(&pose, answer) {
            Ok(snapshot) => {
                self.barrier = self.barrier.take().filter(|_| !is_hand);
                self.adopt(snapshot, pose);
            }
            Err(why) => {
                let new = Barrier { why, bad: pose.hand, halvings: 0, tried: (pose.serial, false) };
                let barrier = self.barrier.get_or_insert(new);
                match is_hand {
                    true => barrier.tried = (pose.serial, false),
                    false => barrier.bad = pose.hand,
                }
            }
        }
    }

    /// The result for a pose if the held steps work in it, and otherwise why they do not.
    pub(super) fn judge(
        &self,
        pose: &Pose,
        answer: Result<Arc<Snapshot>, WorkerError>,
    ) -> Result<Arc<Snapshot>, String> {
        let snapshot = answer.map_err(|error| error.to_string())?;
        self.steering.failure(pose.reading, &snapshot).map_or(Ok(snapshot), Err)
    }

    fn learn(&mut self, snapshot: Arc<Snapshot>) {
        self.steering.hold.answer(snapshot);
        if self.steering.hold.question().is_none() {
            self.refusal = self.steering.read(&*self.rules).err();
        }
    }

    fn adopt(&mut self, snapshot: Arc<Snapshot>, pose: Pose) {
        self.preview = Preview::new(&snapshot, &mates::follow(&snapshot, pose.resolved.clone()));
        self.found = self.find_in(&snapshot);
        self.gliding
            .take_if(|gliding| pose.reading == 0 && !gliding.agrees_with(&snapshot, &pose.hand));
        self.exact = (snapshot, pose);
    }

    pub(super) fn find_in(&self, snapshot: &Snapshot) -> Vec<Found> {
        let find = |(part, name): &(tugcad_model::Id, tugcad_model::Name)| {
            let solid = snapshot.solid(part).map(|part| &part.solid);
            let resolve = |solid: &Arc<tugcad_model::Solid>| {
                // Indexing a large solid would cost the frame more than one look at each label.
                let same = solid.entities().filter(|&entity| solid.label(entity) == name.label());
                let same: Vec<_> = same.collect();
                if same.len() == 1 && name.is_bare() { same } else { solid.resolve(name) }
            };
            Found { part: part.clone(), entities: solid.map(resolve).unwrap_or_default() }
        };
        self.names.iter().map(find).collect()
    }
}
