//! Evaluation away from the caller's thread, where the newest request wins.

mod child;
mod engine;
mod process;
mod queue;
mod step;
mod wire;

pub use child::serve;
pub use step::{ImportedAssembly, ImportedPart};

use crate::{Document, Query, Snapshot};
use engine::{Answer, Task};
use queue::Queue;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

/// Where OpenCASCADE runs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Isolation {
    /// On a thread of this process. A crash or hang in OpenCASCADE is then this process's too.
    #[default]
    Thread,
    /// In a child process. A crash or hang is then a problem on one node.
    Process(Watchdog),
}

/// How to start a child process that calls [`serve`], and what to allow it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Watchdog {
    /// The program.
    pub program: PathBuf,
    /// Its arguments.
    pub arguments: Vec<OsString>,
    /// How long one step may take.
    pub step_time: Duration,
    /// How many bytes the child may allocate. Enforced on Linux.
    pub memory: u64,
}

impl Watchdog {
    /// Allows 30 s a step, and 4 GiB.
    pub fn new(
        program: impl Into<PathBuf>,
        arguments: impl IntoIterator<Item = impl Into<OsString>>,
    ) -> Self {
        let arguments = arguments.into_iter().map(Into::into).collect();
        Self {
            program: program.into(),
            arguments,
            step_time: Duration::from_secs(30),
            memory: 4 << 30,
        }
    }
}

/// Why a worker has no answer. A failed step is none of these: it is a problem in the snapshot.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum WorkerError {
    /// The worker cannot be started, or keeps dying with no step to blame.
    #[error("the geometry worker failed: {0}")]
    Broken(String),
    /// A file cannot be imported or exported.
    #[error("{0}")]
    Refused(String),
}

/// Counts a worker's requests.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Revision(u64);

/// The answer to a request.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Update {
    /// Which request.
    pub revision: Revision,
    /// The document, evaluated.
    pub snapshot: Result<Arc<Snapshot>, WorkerError>,
    /// From when the worker took the request up until the snapshot was in this process.
    pub elapsed: Duration,
}

/// Evaluates documents, and keeps what it can from one to the next.
#[derive(Debug)]
pub struct Worker {
    queue: Arc<Queue>,
    isolation: Isolation,
}

impl Worker {
    /// Starts a worker. A child process is started at the first request.
    pub fn new(isolation: Isolation) -> Self {
        Self { queue: Queue::start(isolation.clone()), isolation }
    }

    /// Starts a worker on a thread.
    pub fn thread() -> Self {
        Self::new(Isolation::Thread)
    }

    /// How it was started, to start another like it.
    pub fn isolation(&self) -> &Isolation {
        &self.isolation
    }

    /// Asks for a snapshot and returns at once. A request that has not been started is dropped.
    ///
    /// Work under way is cancelled, unless both it and this are drafts, so a long drag still gets
    /// exact results.
    pub fn submit(&mut self, document: &Document, query: Query) -> Revision {
        self.queue.submit(Task::Evaluate(document.clone(), query))
    }

    /// The newest answer that has not been taken yet. Never waits.
    pub fn poll(&mut self) -> Option<Update> {
        self.queue.take(false).map(update)
    }

    /// Waits for the answer to the last request. `None` if it has been taken.
    pub fn wait(&mut self) -> Option<Update> {
        self.queue.take(true).map(update)
    }

    /// Whether a request is waiting or under way.
    pub fn is_busy(&self) -> bool {
        self.queue.is_busy()
    }

    /// The id of the child process, while there is one.
    pub fn process_id(&self) -> Option<u32> {
        self.queue.process_id()
    }

    /// Evaluates a document and waits for it. Like the methods below, it replaces any earlier request.
    pub fn evaluate(
        &mut self,
        document: &Document,
        query: Query,
    ) -> Result<Arc<Snapshot>, WorkerError> {
        self.submit(document, query);
        self.wait().ok_or_else(no_answer)?.snapshot
    }

    /// Reads the text of a STEP file.
    pub fn import_step(&mut self, text: &[u8]) -> Result<ImportedAssembly, WorkerError> {
        match self.ask(Task::Import(text.into()))? {
            Answer::Imported(assembly) => Ok(assembly),
            _ => Err(no_answer()),
        }
    }

    /// The text of a STEP file that holds a document's parts, under one name.
    pub fn export_step(&mut self, document: &Document, name: &str) -> Result<Vec<u8>, WorkerError> {
        match self.ask(Task::Export(document.clone(), name.to_owned()))? {
            Answer::Exported(text) => Ok(text),
            _ => Err(no_answer()),
        }
    }

    fn ask(&mut self, task: Task) -> Result<Answer, WorkerError> {
        self.queue.submit(task);
        self.queue.take(true).ok_or_else(no_answer)?.answer
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.queue.close();
    }
}

fn no_answer() -> WorkerError {
    WorkerError::Broken("it gave no answer".into())
}

fn update(done: queue::Done) -> Update {
    let snapshot = done.answer.and_then(|answer| match answer {
        Answer::Evaluated(snapshot, _) => Ok(snapshot),
        _ => Err(no_answer()),
    });
    Update { revision: done.revision, snapshot, elapsed: done.elapsed }
}
