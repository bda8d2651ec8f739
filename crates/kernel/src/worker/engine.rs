//! Carries out a worker's tasks, on whichever side of a process boundary it is.

use super::{ImportedAssembly, WorkerError, step};
use crate::evaluate::{Cancelled, Evaluator, Watch, Work};
use crate::{Document, Id, Location, Query, Snapshot};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

#[derive(Debug)]
pub(super) enum Task {
    Evaluate(Document, Query),
    Import(Arc<[u8]>),
    Export(Document, String),
}

impl Task {
    pub(super) fn is_draft(&self) -> bool {
        matches!(self, Self::Evaluate(_, query) if !query.measure)
    }
}

#[derive(Debug)]
pub(super) enum Answer {
    /// With the locations that the mates gave.
    Evaluated(Arc<Snapshot>, Vec<(Id, Location)>),
    Imported(ImportedAssembly),
    Exported(Vec<u8>),
}

pub(super) type Reply = Result<Result<Answer, WorkerError>, Cancelled>;

pub(super) fn perform(evaluator: &mut Evaluator, task: &Task, watch: &Watch<'_>) -> Reply {
    let refused = |fault: crate::fault::Fault| WorkerError::Refused(fault.message);
    let work = AssertUnwindSafe(|| match task {
        Task::Evaluate(document, query) => {
            let evaluation = evaluator.evaluate(document, query, watch)?;
            Ok(Ok(Answer::Evaluated(Arc::new(evaluation.snapshot), evaluation.locations)))
        }
        Task::Import(text) => {
            Ok(watch.run(Work::File, || step::read(text))?.map(Answer::Imported).map_err(refused))
        }
        Task::Export(document, name) => {
            let evaluation =
                evaluator.evaluate(document, &Query::draft().without_meshes(), watch)?;
            Ok(watch
                .run(Work::File, || step::write(&evaluation, name))?
                .map(Answer::Exported)
                .map_err(refused))
        }
    });
    catch_unwind(work).unwrap_or_else(|_| {
        *evaluator = Evaluator::new();
        Ok(Err(WorkerError::Broken("an internal error stopped it; please report this".into())))
    })
}
