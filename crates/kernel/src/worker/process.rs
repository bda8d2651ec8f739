//! The watchdog: runs a worker process, replaces it when it dies, and bans the work that killed it.

use super::Watchdog;
use super::queue::Queue;
use super::system::{self, Tether};
use super::task::{Answer, Reply, Task};
use super::wire::{GREETING, Request, Response, SnapshotReader, receive, send};
use crate::evaluate::{Cancelled, Key, Work};
use rustc_hash::FxHashMap;
use std::io::{self, BufReader, Read};
use std::process::{self, ChildStdin, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use tugcad_model::{Document, DocumentDelta, Fault, Problem, ProblemKind, WorkerError};

/// How often a waiting supervisor looks for a cancellation.
const POLL_INTERVAL: Duration = Duration::from_millis(5);
/// A wait that lasts much longer than that was cut by a suspension, as with Ctrl+Z, during which the
/// child could do nothing. Only so much of it counts against the step.
const MAX_COUNTED_WAIT: Duration = Duration::from_millis(50);
/// One request gives up after this many deaths.
const MAX_DEATHS: usize = 40;
/// A whole file or solid gets this many times as long as one step.
const LONG_TASK_FACTOR: u32 = 10;

pub(super) struct Supervisor<'a> {
    watchdog: Watchdog,
    queue: &'a Queue,
    child: Option<Child>,
    banned: FxHashMap<Key, Fault>,
}

struct Child {
    process: process::Child,
    _tether: Tether,
    input: ChildStdin,
    responses: mpsc::Receiver<Response>,
    document: Document,
    reader: SnapshotReader,
}

/// How a child ended, and the work it was last known to be at.
struct Death {
    work: Option<Work>,
    timed_out: bool,
}

impl<'a> Supervisor<'a> {
    pub(super) fn new(watchdog: Watchdog, queue: &'a Queue) -> Self {
        Self { watchdog, queue, child: None, banned: FxHashMap::default() }
    }

    pub(super) fn perform(&mut self, task: &Task) -> Reply {
        let mut suspects = Vec::new();
        for _ in 0..MAX_DEATHS {
            let mut child = match self.child.take().map_or_else(|| self.start(), Ok) {
                Ok(child) => child,
                Err(error) => {
                    let program = self.watchdog.program.display();
                    return Ok(Err(WorkerError::Broken(format!(
                        "cannot start {program}: {error}"
                    ))));
                }
            };
            let Death { work, timed_out } = match self.converse(&mut child, task) {
                Ok(reply) => {
                    self.child = Some(child);
                    return reply;
                }
                Err(death) => death,
            };
            drop(child);
            self.queue.process_id.store(0, Ordering::Relaxed);
            if self.queue.closed.load(Ordering::Relaxed) {
                return Err(Cancelled);
            }
            // Something else may have killed the child, so work is banned only at its second crash.
            let earlier = suspects.iter().filter(|&&suspect| suspect == work).count();
            suspects.push(work);
            let fault = match timed_out {
                true => {
                    let seconds = self.time_limit(work).as_secs_f64();
                    Fault::new(
                        ProblemKind::Timeout,
                        format!("{} within {seconds} s", Problem::OVERRAN),
                    )
                }
                false => Fault::new(
                    ProblemKind::Crash,
                    "OpenCASCADE crashed on it, or ran out of memory",
                ),
            };
            match work.map(Work::key) {
                _ if earlier == 0 && !timed_out => {}
                Some(None) => return Ok(Err(WorkerError::Refused(fault.message))),
                Some(Some(key)) if !self.banned.contains_key(&key) => {
                    _ = self.banned.insert(key, fault)
                }
                _ if earlier < 2 && !timed_out => {}
                _ => break,
            }
        }
        Ok(Err(WorkerError::Broken("it keeps ending without an answer".into())))
    }

    fn time_limit(&self, work: Option<Work>) -> Duration {
        self.watchdog.step_time
            * if matches!(work, Some(Work::File | Work::Extraction(_))) {
                LONG_TASK_FACTOR
            } else {
                1
            }
    }

    fn start(&self) -> io::Result<Child> {
        let mut command = Command::new(&self.watchdog.program);
        command.args(&self.watchdog.arguments).stdin(Stdio::piped()).stdout(Stdio::piped());
        // Printing a backtrace deadlocks when memory has run out, and nobody would read it.
        command.env("RUST_BACKTRACE", "0");
        let (mut process, tether) = system::spawn(command.stderr(Stdio::null()))?;
        let pipes = process.stdin.take().zip(process.stdout.take());
        let (input, output) = pipes.ok_or_else(|| io::Error::other("it has no pipes"))?;
        let (sender, responses) = mpsc::channel();
        let mut child = Child {
            process,
            _tether: tether,
            input,
            responses,
            document: Document::new(),
            reader: Default::default(),
        };
        std::thread::Builder::new().name("tugcad worker pipe".into()).spawn(move || {
            let (mut output, mut greeting) = (BufReader::new(output), [0; GREETING.len()]);
            if output.read_exact(&mut greeting).is_ok() && greeting == GREETING.as_bytes() {
                while receive(&mut output).is_ok_and(|response| sender.send(response).is_ok()) {}
            }
        })?;
        self.queue.process_id.store(child.process.id(), Ordering::Relaxed);
        let bans = self.banned.iter().map(|(&key, fault)| Request::Ban(key, fault.clone()));
        for request in bans.chain([Request::LimitMemory(self.watchdog.memory)]) {
            // A child that is dead already shows when it is asked for work.
            send(&mut child.input, &request).ok();
        }
        Ok(child)
    }

    fn converse(&self, child: &mut Child, task: &Task) -> Result<Reply, Death> {
        let mut death = Death { work: None, timed_out: false };
        if child.request(task).is_err() {
            return Err(death);
        }
        let (mut waited, mut told_to_cancel) = (Duration::ZERO, false);
        let answer = loop {
            if !told_to_cancel && self.queue.cancel.load(Ordering::Relaxed) {
                told_to_cancel = true;
                send(&mut child.input, &Request::Cancel).ok();
            }
            let asked = Instant::now();
            match child.responses.recv_timeout(POLL_INTERVAL) {
                Ok(Response::Starting(work)) => {
                    (death.work, waited) = (Some(work), Duration::ZERO);
                    self.queue.count(work);
                }
                Ok(Response::Cancelled) => return Ok(Err(Cancelled)),
                Ok(Response::Failed(error)) => return Ok(Ok(Err(error))),
                Ok(Response::Imported(assembly)) => break Answer::Imported(assembly),
                Ok(Response::Compared(results)) => break Answer::Compared(results),
                Ok(Response::Stored(shapes)) => break Answer::Stored(shapes),
                Ok(Response::Exported(text)) => break Answer::Exported(text),
                Ok(Response::Evaluated(sent)) => match child.reader.read(*sent, &child.document) {
                    Some(snapshot) => break Answer::Evaluated(Arc::new(snapshot), Vec::new()),
                    None => return Err(Death { work: None, ..death }),
                },
                Err(RecvTimeoutError::Disconnected) => return Err(death),
                Err(RecvTimeoutError::Timeout) => {
                    waited += asked.elapsed().min(MAX_COUNTED_WAIT);
                    if waited > self.time_limit(death.work)
                        || self.queue.closed.load(Ordering::Relaxed)
                    {
                        return Err(Death { timed_out: true, ..death });
                    }
                }
            }
        };
        Ok(Ok(Ok(answer)))
    }
}

impl Child {
    fn request(&mut self, task: &Task) -> io::Result<()> {
        let mut change = |document: &Document| {
            DocumentDelta::between(
                &std::mem::replace(&mut self.document, document.clone()),
                document,
            )
        };
        let request = match task {
            Task::Evaluate(document, query) => Request::Evaluate(change(document)?, query.clone()),
            Task::Export(document, name) => Request::Export(change(document)?, name.clone()),
            Task::Compare(document, pairs) => Request::Compare(change(document)?, pairs.clone()),
            Task::Store(document, requests) => Request::Store(change(document)?, requests.clone()),
            Task::Import(text) => Request::Import(text.to_vec()),
        };
        send(&mut self.input, &request)
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}
