//! Evaluation away from the caller's thread, where the newest request wins.

mod child;
mod process;
mod proximity;
mod queue;
mod step;
mod system;
mod task;
mod wire;

pub use child::serve;

use queue::Queue;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;
use task::{Answer, Task};
use tugcad_model::{
    Document, Evaluator, ImportedAssembly, PartPair, Proximity, Query, Revision, Update,
    WorkerError,
};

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
    /// How many bytes the child may allocate. Enforced on Linux and Windows.
    pub memory: u64,
}

impl Watchdog {
    /// The usual time for one step.
    pub const STEP_TIME: Duration = Duration::from_secs(30);
    /// The usual number of bytes.
    pub const MEMORY: u64 = 4 << 30;

    /// Allows the usual time and memory.
    pub fn new(
        program: impl Into<PathBuf>,
        arguments: impl IntoIterator<Item = impl Into<OsString>>,
    ) -> Self {
        let arguments = arguments.into_iter().map(Into::into).collect();
        Self {
            program: program.into(),
            arguments,
            step_time: Self::STEP_TIME,
            memory: Self::MEMORY,
        }
    }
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

    /// The id of the child process, while there is one.
    pub fn process_id(&self) -> Option<u32> {
        self.queue.process_id()
    }

    fn ask(&mut self, task: Task) -> Result<Answer, WorkerError> {
        self.queue.submit(task);
        self.queue.take(true).ok_or_else(WorkerError::no_answer)?.answer
    }
}

impl Evaluator for Worker {
    fn submit(&mut self, document: &Document, query: Query) -> Revision {
        self.queue.submit(Task::Evaluate(document.clone(), query))
    }

    fn poll(&mut self) -> Option<Update> {
        self.queue.take(false).map(update)
    }

    fn wait(&mut self) -> Option<Update> {
        self.queue.take(true).map(update)
    }

    fn is_busy(&self) -> bool {
        self.queue.is_busy()
    }

    fn steps_begun(&self) -> usize {
        self.queue.steps.load(std::sync::atomic::Ordering::Relaxed)
    }

    fn import_step(&mut self, text: &[u8]) -> Result<ImportedAssembly, WorkerError> {
        match self.ask(Task::Import(text.into()))? {
            Answer::Imported(assembly) => Ok(assembly),
            _ => Err(WorkerError::no_answer()),
        }
    }

    fn export_step(&mut self, document: &Document, name: &str) -> Result<Vec<u8>, WorkerError> {
        match self.ask(Task::Export(document.clone(), name.to_owned()))? {
            Answer::Exported(text) => Ok(text),
            _ => Err(WorkerError::no_answer()),
        }
    }

    fn compare_parts(
        &mut self,
        document: &Document,
        pairs: &[PartPair],
    ) -> Result<Vec<Result<Proximity, String>>, WorkerError> {
        match self.ask(Task::Compare(document.clone(), pairs.to_vec()))? {
            Answer::Compared(results) => Ok(results),
            _ => Err(WorkerError::no_answer()),
        }
    }

    fn export_shapes(
        &mut self,
        document: &Document,
        requests: &[tugcad_model::ShapeRequest],
    ) -> Result<Vec<Option<Vec<u8>>>, WorkerError> {
        match self.ask(Task::Store(document.clone(), requests.to_vec()))? {
            Answer::Stored(shapes) => Ok(shapes),
            _ => Err(WorkerError::no_answer()),
        }
    }

    fn another(&self) -> Box<dyn Evaluator> {
        Box::new(Self::new(self.isolation.clone()))
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.queue.close();
    }
}

fn update(done: queue::Done) -> Update {
    let snapshot = done.answer.and_then(|answer| match answer {
        Answer::Evaluated(snapshot, _) => Ok(snapshot),
        _ => Err(WorkerError::no_answer()),
    });
    Update { revision: done.revision, snapshot, elapsed: done.elapsed }
}
