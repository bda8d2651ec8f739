//! What every command that reads a file starts with: a worker under a watchdog, and the document.

use crate::output::{Outcome, Output};
use std::io::{IsTerminal, stderr};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tugcad_exchange::{FileError, Format};
use tugcad_kernel::{Isolation, Watchdog, Worker};
use tugcad_model::{Document, Evaluator, Query, Snapshot};

/// Runs OpenCASCADE in a copy of this program, within the limits that the environment sets.
pub fn isolation() -> Outcome<Isolation> {
    let mut watchdog = Watchdog::new(std::env::current_exe()?, ["worker"]);
    (watchdog.step_time, watchdog.memory) = crate::input::limits()?;
    Ok(Isolation::Process(watchdog))
}

pub struct Session<'a> {
    pub worker: Worker,
    pub document: Document,
    path: PathBuf,
    output: &'a Output,
}

impl<'a> Session<'a> {
    /// Opens `path`. `destination`, if any, is checked first, so that no work is done in vain.
    pub fn open(path: &Path, destination: Option<&Path>, output: &'a Output) -> Outcome<Self> {
        destination.map(Format::of).transpose()?;
        let mut worker = Worker::new(isolation()?);
        let watched = stderr().is_terminal();
        let opened = tugcad_exchange::open(path, &mut worker, |progress| {
            if watched && progress.total > 1 {
                eprint!("\rstep {} of {}", progress.done + 1, progress.total);
            }
        });
        if watched {
            eprint!("\r\x1b[K");
        }
        let opened = opened?;
        opened
            .warnings
            .iter()
            .for_each(|warning| output.warn(FileError::new(path, warning.as_str())));
        Ok(Self { worker, document: opened.document, path: path.to_owned(), output })
    }

    pub fn evaluate(&mut self, query: Query) -> Outcome<Arc<Snapshot>> {
        self.worker.evaluate(&self.document, query).map_err(|error| self.error(error))
    }

    /// An error that names the file.
    pub fn error(
        &self,
        cause: impl Into<Box<dyn std::error::Error + Send + Sync>>,
    ) -> Box<dyn std::error::Error + Send + Sync> {
        FileError::new(&self.path, cause).into()
    }

    /// Tells of failed steps on standard error.
    pub fn warn_of_problems(&self, snapshot: &Snapshot) {
        snapshot
            .problems
            .iter()
            .for_each(|problem| self.output.warn(self.error(problem.to_string())));
    }

    pub fn save(&mut self, path: &Path) -> Outcome {
        for warning in tugcad_exchange::save(&self.document, path, &mut self.worker)? {
            self.output.warn(FileError::new(path, warning));
        }
        Ok(())
    }
}
