//! Carries out a worker's tasks, on whichever side of a process boundary it is.

use super::step;
use crate::evaluate::{Cancelled, Engine, INTERNAL_ERROR, Monitor, Work};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use tugcad_model::{
    Document, Id, ImportedAssembly, Location, PartPair, Proximity, Query, Snapshot, WorkerError,
};

#[derive(Debug)]
pub(super) enum Task {
    Evaluate(Document, Query),
    Import(Arc<[u8]>),
    Export(Document, String),
    Store(Document, Vec<tugcad_model::ShapeRequest>),
    Compare(Document, Vec<PartPair>),
}

impl Task {
    pub(super) fn is_quick(&self) -> bool {
        matches!(self, Self::Evaluate(_, query) if query.is_quick())
    }
}

#[derive(Debug)]
pub(super) enum Answer {
    /// With the locations that the mates gave.
    Evaluated(Arc<Snapshot>, Vec<(Id, Location)>),
    Imported(ImportedAssembly),
    Exported(Vec<u8>),
    Stored(Vec<Option<Vec<u8>>>),
    Compared(Vec<Result<Proximity, String>>),
}

pub(super) type Reply = Result<Result<Answer, WorkerError>, Cancelled>;

pub(super) fn perform(engine: &mut Engine, task: &Task, monitor: &Monitor<'_>) -> Reply {
    let refused = |fault: tugcad_model::Fault| WorkerError::Refused(fault.message);
    let work = AssertUnwindSafe(|| match task {
        Task::Evaluate(document, query) => {
            let evaluation = engine.evaluate(document, query, monitor)?;
            Ok(Ok(Answer::Evaluated(Arc::new(evaluation.snapshot), evaluation.locations)))
        }
        Task::Import(text) => {
            Ok(monitor.run(Work::File, || step::read(text))?.map(Answer::Imported).map_err(refused))
        }
        Task::Compare(document, pairs) => {
            let evaluation = engine.evaluate(document, &Query::quick(), monitor)?;
            Ok(Ok(Answer::Compared(super::proximity::compare(&evaluation, pairs, monitor)?)))
        }
        Task::Store(document, requests) => {
            let solids = requests.iter().map(|request| request.solid.clone());
            let evaluation = engine.evaluate(
                document,
                &Query::quick().without_meshes().only(solids),
                monitor,
            )?;
            let store = || Ok(step::binary_shapes(&evaluation, requests));
            Ok(monitor.run(Work::File, store)?.map(Answer::Stored).map_err(refused))
        }
        Task::Export(document, name) => {
            let evaluation =
                engine.evaluate(document, &Query::quick().without_meshes(), monitor)?;
            Ok(monitor
                .run(Work::File, || step::write(&evaluation, name))?
                .map(Answer::Exported)
                .map_err(refused))
        }
    });
    catch_unwind(work).unwrap_or_else(|_| {
        *engine = Engine::new();
        Ok(Err(WorkerError::Broken(INTERNAL_ERROR.into())))
    })
}
