//! The worker process's side of the pipe.

use super::queue::STACK_BYTES;
use super::system;
use super::task::{Answer, Task, perform};
use super::wire::{GREETING, Request, Response, SnapshotWriter, receive, send};
use crate::evaluate::{Cancelled, Engine, Monitor};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use tugcad_model::{Document, WorkerError};

/// Turns this process into a worker that talks over its standard input and output.
///
/// Call it first thing in the program that a [`Watchdog`](super::Watchdog) names. The process ends
/// when its parent does, even in the middle of a step.
pub fn serve() -> ! {
    let cancel = Arc::new(AtomicBool::new(false));
    let (requests, received) = mpsc::channel();
    let flag = cancel.clone();
    let working = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        std::panic::catch_unwind(move || work(&received, &flag)).ok();
        system::end();
    });
    let mut input = io::stdin().lock();
    while let (Ok(request), Ok(_)) = (receive(&mut input), &working) {
        cancel.store(matches!(request, Request::Cancel), Ordering::Relaxed);
        requests.send(request).ok();
    }
    // The clean-up of OpenCASCADE's statics could wait on a step that never ends.
    system::end()
}

fn work(requests: &mpsc::Receiver<Request>, cancel: &AtomicBool) -> io::Result<()> {
    // Nothing that a library prints may get into the protocol.
    let pipe = RefCell::new(system::private_output()?);
    pipe.borrow_mut().write_all(GREETING.as_bytes())?;
    let (mut engine, mut writer) = (Engine::new(), SnapshotWriter::default());
    let (mut document, mut banned) = (Document::new(), FxHashMap::default());
    for request in requests {
        let task = match request {
            Request::Cancel => continue,
            Request::LimitMemory(bytes) => {
                limit_memory(bytes);
                continue;
            }
            Request::Ban(key, fault) => {
                banned.insert(key, fault);
                continue;
            }
            Request::Import(text) => Ok(Task::Import(text.into())),
            Request::Evaluate(change, query) => {
                change.apply(&mut document).map(|()| Task::Evaluate(document.clone(), query))
            }
            Request::Compare(change, pairs) => {
                change.apply(&mut document).map(|()| Task::Compare(document.clone(), pairs))
            }
            Request::Store(change, requests) => {
                change.apply(&mut document).map(|()| Task::Store(document.clone(), requests))
            }
            Request::Export(change, name) => {
                change.apply(&mut document).map(|()| Task::Export(document.clone(), name))
            }
        };
        let starting = |work| _ = send(&mut *pipe.borrow_mut(), &Response::Starting(work));
        let reply = match task {
            Ok(task) => perform(
                &mut engine,
                &task,
                &Monitor { cancel, banned: &banned, starting: &starting },
            ),
            Err(error) => {
                Ok(Err(WorkerError::Broken(format!("it cannot read the document: {error}"))))
            }
        };
        let response = match reply {
            Err(Cancelled) => Response::Cancelled,
            Ok(Err(error)) => Response::Failed(error),
            Ok(Ok(Answer::Evaluated(snapshot, locations))) => {
                Response::Evaluated(writer.write(&snapshot, &locations).into())
            }
            Ok(Ok(Answer::Imported(assembly))) => Response::Imported(assembly),
            Ok(Ok(Answer::Compared(results))) => Response::Compared(results),
            Ok(Ok(Answer::Stored(shapes))) => Response::Stored(shapes),
            Ok(Ok(Answer::Exported(text))) => Response::Exported(text),
        };
        send(&mut *pipe.borrow_mut(), &response)?;
    }
    Ok(())
}

fn limit_memory(bytes: u64) {
    // Stacks count against the limit, and neither pool copes with a thread that it cannot start. So
    // all are started first, and the limit is on what is allocated from here on.
    tugcad_occt::start_threads();
    rayon::broadcast(|_| ());
    system::limit_memory(bytes);
}
