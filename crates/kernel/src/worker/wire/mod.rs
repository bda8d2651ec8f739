//! What crosses the pipe to a worker process. Each side sends only what the other lacks.

mod snapshots;

pub(super) use snapshots::{SentSnapshot, SnapshotReader, SnapshotWriter};

use crate::evaluate::{Key, Work};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::io::{self, Read, Write};
use tugcad_model::{DocumentDelta, Fault, ImportedAssembly, Query, WorkerError};

/// Starts the child's output, so that another program or version is noticed at once.
pub(super) const GREETING: &str = concat!("tugcad worker ", env!("CARGO_PKG_VERSION"), "\n");

#[derive(Serialize, Deserialize)]
pub(super) enum Request {
    LimitMemory(u64),
    Ban(Key, Fault),
    Cancel,
    Evaluate(DocumentDelta, Query),
    Import(Vec<u8>),
    Compare(DocumentDelta, Vec<tugcad_model::PartPair>),
    Export(DocumentDelta, String),
    Store(DocumentDelta, Vec<tugcad_model::ShapeRequest>),
}

#[derive(Serialize, Deserialize)]
pub(super) enum Response {
    Starting(Work),
    Cancelled,
    Failed(WorkerError),
    Evaluated(Box<SentSnapshot>),
    Imported(ImportedAssembly),
    Exported(Vec<u8>),
    Stored(Vec<Option<Vec<u8>>>),
    Compared(Vec<Result<tugcad_model::Proximity, String>>),
}

pub(super) fn send(pipe: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    let mut bytes = postcard::to_extend(message, vec![0; 8]).map_err(io::Error::other)?;
    let length = bytes.len() as u64 - 8;
    bytes[..8].copy_from_slice(&length.to_le_bytes());
    pipe.write_all(&bytes)?;
    pipe.flush()
}

pub(super) fn receive<T: DeserializeOwned>(pipe: &mut impl Read) -> io::Result<T> {
    let mut length = [0; 8];
    pipe.read_exact(&mut length)?;
    let length = u64::from_le_bytes(length);
    let mut bytes = Vec::with_capacity(length.min(64 << 20) as usize);
    pipe.take(length).read_to_end(&mut bytes)?;
    postcard::from_bytes(&bytes).map_err(io::Error::other)
}
