//! Lets long work that asks an evaluator many things be stopped from another thread.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use tugcad_model::{Document, Evaluator, ImportedAssembly, Query, Revision, Update, WorkerError};

/// Short beside one evaluation, since reading a FreeCAD file waits for hundreds in a row.
const POLL_INTERVAL: Duration = Duration::from_micros(500);

/// An evaluator that gives no more answers once a flag is set.
#[derive(Debug)]
pub(crate) struct Cancellable<'a> {
    inner: &'a mut dyn Evaluator,
    flag: &'a AtomicBool,
}

impl<'a> Cancellable<'a> {
    pub fn new(inner: &'a mut dyn Evaluator, flag: &'a AtomicBool) -> Self {
        Self { inner, flag }
    }
}

impl Evaluator for Cancellable<'_> {
    fn submit(&mut self, document: &Document, query: Query) -> Revision {
        self.inner.submit(document, query)
    }

    fn poll(&mut self) -> Option<Update> {
        self.inner.poll()
    }

    fn wait(&mut self) -> Option<Update> {
        while !self.flag.load(Ordering::Relaxed) {
            if !self.inner.is_busy() {
                return self.inner.poll();
            }
            std::thread::sleep(POLL_INTERVAL);
        }
        None
    }

    fn is_busy(&self) -> bool {
        self.inner.is_busy()
    }

    fn import_step(&mut self, text: &[u8]) -> Result<ImportedAssembly, WorkerError> {
        self.inner.import_step(text)
    }

    fn export_step(&mut self, document: &Document, name: &str) -> Result<Vec<u8>, WorkerError> {
        self.inner.export_step(document, name)
    }

    fn compare_parts(
        &mut self,
        document: &Document,
        pairs: &[tugcad_model::PartPair],
    ) -> Result<Vec<Result<tugcad_model::Proximity, String>>, WorkerError> {
        self.inner.compare_parts(document, pairs)
    }

    fn export_shapes(
        &mut self,
        document: &Document,
        requests: &[tugcad_model::ShapeRequest],
    ) -> Result<Vec<Option<Vec<u8>>>, WorkerError> {
        self.inner.export_shapes(document, requests)
    }

    fn another(&self) -> Box<dyn Evaluator> {
        self.inner.another()
    }
}
