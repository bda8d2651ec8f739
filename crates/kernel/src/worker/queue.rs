//! The thread behind a worker, and the one-slot queue that feeds it.

use super::Isolation;
use super::process::Supervisor;
use super::task::{Answer, Reply, Task, perform};
use crate::evaluate::{Engine, Monitor};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use tugcad_model::{Revision, WorkerError};

/// OpenCASCADE recurses deeply on some shapes.
pub(super) const STACK_BYTES: usize = 64 << 20;

#[derive(Debug, Default)]
pub(super) struct Queue {
    state: Mutex<State>,
    changed: Condvar,
    pub(super) cancel: AtomicBool,
    pub(super) closed: AtomicBool,
    pub(super) process_id: AtomicU32,
    /// How many steps the task under way has begun.
    pub(super) steps: AtomicUsize,
}

#[derive(Debug, Default)]
struct State {
    newest: Revision,
    waiting: Option<Task>,
    /// Whether the task under way is quick.
    running: Option<bool>,
    done: Option<Done>,
    ended: bool,
}

#[derive(Debug)]
pub(super) struct Done {
    pub(super) revision: Revision,
    pub(super) answer: Result<Answer, WorkerError>,
    pub(super) elapsed: Duration,
}

impl Queue {
    pub(super) fn start(isolation: Isolation) -> Arc<Self> {
        let queue = Arc::new(Self::default());
        let shared = queue.clone();
        let thread =
            std::thread::Builder::new().name("tugcad worker".into()).stack_size(STACK_BYTES);
        let started = thread.spawn(move || {
            let _ending = Ending(&shared);
            match isolation {
                Isolation::Thread => {
                    let (mut engine, banned) = (Engine::new(), Default::default());
                    let monitor = Monitor {
                        cancel: &shared.cancel,
                        banned: &banned,
                        starting: &|work| shared.count(work),
                    };
                    shared.work(|task| perform(&mut engine, task, &monitor));
                }
                Isolation::Process(watchdog) => {
                    let mut supervisor = Supervisor::new(watchdog, &shared);
                    shared.work(|task| supervisor.perform(task));
                }
            }
        });
        if started.is_err() {
            queue.state().ended = true;
        }
        queue
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn until(&self, ready: impl Fn(&State) -> bool) -> MutexGuard<'_, State> {
        self.changed
            .wait_while(self.state(), |state| !ready(state))
            .unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self, mut perform: impl FnMut(&Task) -> Reply) {
        loop {
            let is_closed = || self.closed.load(Ordering::Relaxed);
            let mut state = self.until(|state| state.waiting.is_some() || is_closed());
            let Some(task) = state.waiting.take().filter(|_| !is_closed()) else { return };
            let revision = state.newest;
            state.running = Some(task.is_quick());
            self.cancel.store(false, Ordering::Relaxed);
            self.steps.store(0, Ordering::Relaxed);
            drop(state);

            let start = Instant::now();
            let done = perform(&task).ok().map(|answer| Done {
                revision,
                answer,
                elapsed: start.elapsed(),
            });
            let mut state = self.state();
            state.running = None;
            // An answer that nobody took is freed outside the lock, which a frame may be waiting for.
            let untaken = done.and_then(|done| state.done.replace(done));
            drop(state);
            self.changed.notify_all();
            drop(untaken);
        }
    }

    pub(super) fn submit(&self, task: Task) -> Revision {
        let mut state = self.state();
        if state.running.is_some_and(|is_quick| !(is_quick && task.is_quick())) {
            self.cancel.store(true, Ordering::Relaxed);
        }
        state.newest.0 += 1;
        state.waiting = Some(task);
        self.changed.notify_all();
        state.newest
    }

    pub(super) fn take(&self, wait: bool) -> Option<Done> {
        self.until(|state| !wait || !state.is_busy()).done.take()
    }

    pub(super) fn count(&self, work: crate::evaluate::Work) {
        let is_step = matches!(work, crate::evaluate::Work::Step(_));
        self.steps.fetch_add(is_step.into(), Ordering::Relaxed);
    }

    pub(super) fn is_busy(&self) -> bool {
        self.state().is_busy()
    }

    pub(super) fn process_id(&self) -> Option<u32> {
        Some(self.process_id.load(Ordering::Relaxed)).filter(|&id| id != 0)
    }

    pub(super) fn close(&self) {
        let state = self.state();
        self.closed.store(true, Ordering::Relaxed);
        self.cancel.store(true, Ordering::Relaxed);
        self.changed.notify_all();
        drop(state);
        // A thread that is still freeing shapes would race with OpenCASCADE's clean-up at exit. One
        // that hangs is left behind.
        drop(
            self.changed
                .wait_timeout_while(self.state(), Duration::from_secs(2), |state| !state.ended),
        );
    }
}

impl State {
    fn is_busy(&self) -> bool {
        !self.ended && (self.waiting.is_some() || self.running.is_some())
    }
}

/// Wakes whoever waits when the thread ends, even by a panic.
struct Ending<'a>(&'a Queue);

impl Drop for Ending<'_> {
    fn drop(&mut self) {
        self.0.state().ended = true;
        self.0.changed.notify_all();
    }
}
