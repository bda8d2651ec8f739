//! The booleans and blends of earlier evaluations, to be [stretched](occt::Precedent) in their place.

use super::cache::{Budget, Cache, Key};
use crate::build::{Body, BuildResult};
use std::cell::{Cell, RefCell};
use std::sync::Arc;
use tugcad_model::Kind;
use tugcad_occt::{self as occt, Precedent};

/// They share their shapes with the cached bodies, as long as those are wanted.
const BUDGET: Budget = Budget { bytes: 128 << 20, stale: (64 << 20, 1024) };

/// A drag compares a few readings, and each may give an operation another topology.
const MAX_RECORDS: usize = 3;

#[derive(Clone)]
struct Record {
    /// Each stretch starts from this one, so that rounding does not add up over a drag.
    origin: Arc<Precedent>,
    /// It takes that place when a drag goes another way.
    latest: Option<Arc<Precedent>>,
    body: Body,
}

impl Record {
    fn stretched_to(&self, inputs: &[&occt::Shape]) -> Option<Self> {
        [&self.origin].into_iter().chain(&self.latest).find_map(|origin| {
            let latest = origin.stretched_to(inputs)?;
            let body = self.body.reshaped(latest.shape().clone());
            Some(Self { origin: origin.clone(), latest: Some(latest.into()), body })
        })
    }
}

pub(crate) struct Precedents {
    /// For each operation, the one that has served last comes first.
    records: RefCell<Cache<Vec<Record>>>,
    stretched: Cell<usize>,
}

impl Precedents {
    pub(super) fn new() -> Self {
        Self { records: Cache::new(BUDGET).into(), stretched: Cell::new(0) }
    }

    /// The result of an operation, whose settings and steps `what` is a hash of. It is stretched
    /// from an earlier one if it can be, and otherwise comes from `build`.
    pub(crate) fn recall(
        &self,
        what: Key,
        inputs: &[&Body],
        build: impl FnOnce() -> BuildResult<(Precedent, Body)>,
    ) -> BuildResult<Body> {
        let key = key(what, inputs);
        let shapes: Vec<_> = inputs.iter().map(|input| &input.shape).collect();
        let mut records = self.records.borrow_mut().get(key).unwrap_or_default();
        let mut known = records.iter().enumerate();
        let record = match known.find_map(|(at, it)| Some((at, it.stretched_to(&shapes)?))) {
            Some((at, record)) => {
                self.stretched.set(self.stretched.get() + 1);
                records.remove(at);
                record
            }
            None => {
                let (origin, body) = build()?;
                // A run of results that cannot be stretched must not push out the drag's start.
                if records.len() > 1 && records[0].latest.is_none() {
                    records.remove(0);
                }
                records.truncate(MAX_RECORDS - 1);
                Record { origin: origin.into(), latest: None, body }
            }
        };
        let body = record.body.clone();
        records.insert(0, record);
        let bytes = (records.len() + 1) * body.weight();
        self.records.borrow_mut().insert(key, records, bytes);
        Ok(body)
    }

    /// Ends an evaluation, and says how many results it had stretched.
    pub(super) fn sweep(&mut self) -> usize {
        self.records.get_mut().sweep(|_| false);
        self.stretched.take()
    }
}

/// Equal labels in equal order give the result equal labels too.
fn key(what: Key, inputs: &[&Body]) -> Key {
    let mut hasher = xxhash_rust::xxh3::Xxh3Default::new();
    hasher.update(&what.to_le_bytes());
    for label in
        inputs.iter().flat_map(|input| Kind::ALL.map(|kind| input.labels.all(kind))).flatten()
    {
        hasher.update(&label.digest().to_le_bytes());
    }
    hasher.digest128()
}
