//! Reading and writing files on a thread, with an evaluator of their own.

use crate::{Loaded, Result, Saved, Saving};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};
use tugcad_exchange::FileError;
use tugcad_model::{Evaluator, Query, Snapshot};

/// A thread that is waited for when this is dropped.
#[derive(Debug)]
pub(crate) struct Joined(Option<JoinHandle<()>>);

impl Joined {
    pub fn spawn(work: impl FnOnce() + Send + 'static) -> Self {
        Self(Some(std::thread::spawn(work)))
    }
}

impl Drop for Joined {
    fn drop(&mut self) {
        self.0.take().map(JoinHandle::join);
    }
}

/// How far a [`Task`] has come.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    /// What it is doing.
    pub text: String,
    /// The share that is done, where that is known.
    pub fraction: Option<f32>,
    /// How long it has run.
    pub elapsed: Duration,
}

/// A file that was read and evaluated, for [`Design::take_over`](crate::Design::take_over).
#[derive(Debug)]
pub struct Opening {
    pub(crate) loaded: Loaded,
    pub(crate) evaluator: Box<dyn Evaluator>,
    pub(crate) snapshot: Arc<Snapshot>,
}

impl Opening {
    /// The file's document, evaluated.
    pub fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    /// What did not come across whole.
    pub fn warnings(&self) -> &[String] {
        &self.loaded.warnings
    }
}

/// One file being read or written. Dropping it cancels the reading, and lets the writing finish.
#[derive(Debug)]
pub struct Task<T> {
    path: PathBuf,
    started: Instant,
    shared: Arc<Shared>,
    thread: JoinHandle<Result<T>>,
    _cancel: CancelOnDrop,
}

#[derive(Debug, Default)]
struct Shared {
    progress: Mutex<Progress>,
    is_cancelled: Arc<AtomicBool>,
}

#[derive(Debug)]
struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Task<Opening> {
    /// Starts reading and evaluating a file.
    pub fn open(path: PathBuf, mut evaluator: Box<dyn Evaluator>) -> Self {
        let doing = doing("Opening", &path);
        Self::start(path.clone(), doing.clone(), move |shared| {
            let report = |step: &str, fraction| shared.report(format!("{doing}: {step}"), fraction);
            let mut watched =
                crate::cancel::Cancellable::new(&mut *evaluator, &shared.is_cancelled);
            let loaded = Loaded::read(&path, &mut watched, |progress| {
                report(progress.step, progress.fraction());
            })?;
            report("evaluating", None);
            let snapshot = watched.evaluate(loaded.document(), Query::measured());
            let snapshot = snapshot.map_err(|cause| FileError::new(&path, cause))?;
            Ok(Opening { loaded, evaluator, snapshot })
        })
    }
}

impl Task<tugcad_assembly::Clashes> {
    /// Starts looking for parts that overlap, or are nearer than `clearance`.
    pub fn clashes(
        snapshot: Arc<Snapshot>,
        clearance: Option<f64>,
        mut evaluator: Box<dyn Evaluator>,
    ) -> Self {
        Self::start("the assembly".into(), "Checking for clashes".into(), move |shared| {
            let mut watched =
                crate::cancel::Cancellable::new(&mut *evaluator, &shared.is_cancelled);
            Ok(tugcad_assembly::clashes(&snapshot, &mut watched, clearance)?)
        })
    }
}

impl Task<Saved> {
    /// Starts a save or an export.
    pub fn save(saving: Saving, mut evaluator: Box<dyn Evaluator>) -> Self {
        let path = saving.path().to_owned();
        let doing = doing("Writing", &path);
        Self::start(path, doing, move |_| saving.run(&mut *evaluator))
    }
}

impl<T: Send + 'static> Task<T> {
    fn start(
        path: PathBuf,
        doing: String,
        work: impl FnOnce(&Shared) -> Result<T> + Send + 'static,
    ) -> Self {
        let shared = Arc::new(Shared::default());
        shared.report(doing, None);
        let theirs = shared.clone();
        let thread = std::thread::spawn(move || work(&theirs));
        let _cancel = CancelOnDrop(shared.is_cancelled.clone());
        Self { path, started: Instant::now(), shared, thread, _cancel }
    }

    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// How far it has come.
    pub fn progress(&self) -> Progress {
        let progress = self.shared.progress.lock().unwrap_or_else(PoisonError::into_inner);
        Progress { elapsed: self.started.elapsed(), ..progress.clone() }
    }

    /// Whether [`Task::wait`] would return at once.
    pub fn is_finished(&self) -> bool {
        self.thread.is_finished()
    }

    /// Its result.
    pub fn wait(self) -> Result<T> {
        let stopped = |_| FileError::new(&self.path, "an internal error stopped the work on it");
        self.thread.join().map_err(stopped)?
    }
}

impl Shared {
    fn report(&self, text: String, fraction: Option<f32>) {
        let mut progress = self.progress.lock().unwrap_or_else(PoisonError::into_inner);
        (progress.text, progress.fraction) = (text, fraction);
    }
}

fn doing(verb: &str, path: &Path) -> String {
    format!("{verb} {}", path.file_name().unwrap_or_default().display())
}
