//! Opening and writing files away from the frame.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::thread::JoinHandle;
use std::time::Instant;

use tugcad_exchange::{FileError, Opened};
use tugcad_model::{Document, Evaluator, Query, Snapshot};

use crate::outcome::Outcome;
use crate::scene::Progress;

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

pub(crate) enum FileDone {
    /// The worker comes along, since its cache holds the document.
    Opened {
        path: PathBuf,
        opened: Opened,
        worker: Box<dyn Evaluator>,
        snapshot: Arc<Snapshot>,
    },
    Saved {
        path: PathBuf,
        document: Document,
        warnings: Vec<String>,
    },
}

/// One file being read or written, with a worker of its own. Dropping it ignores the result.
#[derive(Debug)]
pub(crate) struct FileWork {
    started: Instant,
    stages: Receiver<(String, Option<f32>)>,
    stage: (String, Option<f32>),
    thread: JoinHandle<Result<FileDone, FileError>>,
}

impl FileWork {
    pub fn open(path: PathBuf, worker: Box<dyn Evaluator>) -> Self {
        Self::start(doing("Opening", &path), worker, move |mut worker, report| {
            let opened = tugcad_exchange::open(&path, &mut *worker, |progress| {
                let share =
                    (progress.total > 1).then(|| progress.done as f32 / progress.total as f32);
                report(progress.step, share);
            })?;
            report("evaluating", None);
            let snapshot = worker.evaluate(&opened.document, Query::measured());
            let snapshot = snapshot.map_err(|cause| FileError::new(&path, cause))?;
            Ok(FileDone::Opened { path, opened, worker, snapshot })
        })
    }

    pub fn save(document: Document, path: PathBuf, worker: Box<dyn Evaluator>) -> Self {
        Self::start(doing("Writing", &path), worker, move |mut worker, _| {
            let warnings = tugcad_exchange::save(&document, &path, &mut *worker)?;
            Ok(FileDone::Saved { path, document, warnings })
        })
    }

    fn start(
        doing: String,
        worker: Box<dyn Evaluator>,
        work: impl FnOnce(Box<dyn Evaluator>, &dyn Fn(&str, Option<f32>)) -> Result<FileDone, FileError>
        + Send
        + 'static,
    ) -> Self {
        let (sender, stages) = channel();
        let stage = (doing.clone(), None);
        let report =
            move |step: &str, share| drop(sender.send((format!("{doing}: {step}"), share)));
        let thread = std::thread::spawn(move || work(worker, &report));
        Self { started: Instant::now(), stages, stage, thread }
    }

    pub fn progress(&mut self) -> Progress {
        if let Some(stage) = self.stages.try_iter().last() {
            self.stage = stage;
        }
        let (text, fraction) = self.stage.clone();
        Progress { text, seconds: self.started.elapsed().as_secs_f64(), fraction }
    }

    pub fn is_finished(&self) -> bool {
        self.thread.is_finished()
    }

    pub fn wait(self) -> Outcome<FileDone> {
        Ok(self.thread.join().map_err(|_| format!("{} failed unexpectedly", self.stage.0))??)
    }
}

fn doing(verb: &str, path: &Path) -> String {
    format!("{verb} {}", path.file_name().unwrap_or_default().display())
}
