//! Keeps every edit on disk until it is saved, and finds what a crashed session left.
//!
//! A journal is a file of JSON lines: a [`Heading`], and then a [`Step`] for each change. The steps
//! hold patches and not the edits as they were asked for, so that recovery needs no evaluator and
//! gives the same document in every later release. A live session holds a lock on its journal, which
//! the system takes away however the session ends.

mod orphan;
mod text_patch;

pub use orphan::Orphan;

use crate::Step;
use crate::file::{Digest, FileState};
use crate::task::Joined;
use serde::{Deserialize, Serialize};
use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{SystemTime, UNIX_EPOCH};
use tugcad_model::Document;

const EXTENSION: &str = "journal";

/// The first line.
#[derive(Debug, Serialize, Deserialize)]
struct Heading {
    /// The document's file, if it has one.
    path: Option<String>,
    /// What was in that file.
    #[serde(default)]
    digest: Option<Digest>,
    /// The text of the document before the first step. Without it the lines are text patches.
    #[serde(default)]
    document: Option<String>,
}

/// Writes on a thread of its own, so that no frame waits for the disk.
#[derive(Debug)]
pub struct Journal {
    // Dropped first, which ends the thread.
    requests: Sender<Request>,
    failures: Receiver<String>,
    _thread: Joined,
}

enum Request {
    Restart(FileState),
    Record { what: String, document: Document, amends: bool },
    Supersede(Orphan),
    Report(Sender<()>),
}

impl Journal {
    /// A journal in `folder`. Its file is made at the first edit.
    pub fn new(folder: PathBuf) -> Self {
        let (requests, inbox) = channel();
        let (failed, failures) = channel();
        let thread = Joined::spawn(move || {
            let mut writer =
                Writer { folder, start: FileState::default(), open: None, is_whole: true };
            for request in inbox {
                let was_whole = writer.is_whole;
                if let (Err(error), true) = (writer.serve(request), was_whole) {
                    let folder = writer.folder.display();
                    failed
                        .send(format!("Cannot keep a journal in {folder}: {error}. Save often."))
                        .ok();
                }
            }
        });
        Self { requests, failures, _thread: thread }
    }

    /// Waits until all is on disk.
    pub fn wait(&self) {
        let (report, done) = channel();
        self.send(Request::Report(report));
        done.recv().ok();
    }

    /// Why it cannot be written, once for each time that it begins to fail.
    pub fn failure(&self) -> Option<String> {
        self.failures.try_recv().ok()
    }

    /// Forgets the edits so far, which are safe in a file or were given up.
    pub(crate) fn restart(&self, file: FileState) {
        self.send(Request::Restart(file));
    }

    pub(crate) fn record(&self, what: &str, document: &Document, amends: bool) {
        self.send(Request::Record { what: what.to_owned(), document: document.clone(), amends });
    }

    /// Deletes a crashed session's journal, once this one holds all that it was given so far.
    pub(crate) fn supersede(&self, orphan: Orphan) {
        self.send(Request::Supersede(orphan));
    }

    fn send(&self, request: Request) {
        self.requests.send(request).ok();
    }
}

struct Writer {
    folder: PathBuf,
    start: FileState,
    open: Option<OpenJournal>,
    /// Whether the last write went through.
    is_whole: bool,
}

struct OpenJournal {
    path: PathBuf,
    file: File,
    /// The document after the last step that was written.
    document: Document,
}

impl Writer {
    fn serve(&mut self, request: Request) -> io::Result<()> {
        match request {
            Request::Restart(start) => {
                self.start = start;
                self.open.take().map_or(Ok(()), |open| fs::remove_file(open.path))
            }
            Request::Record { what, document, amends } => {
                let outcome = self.record(&what, document, amends);
                self.is_whole = outcome.is_ok();
                outcome
            }
            Request::Supersede(orphan) if self.is_whole => orphan.discard(),
            Request::Supersede(_) => Ok(()),
            Request::Report(report) => report.send(()).map_err(io::Error::other),
        }
    }

    fn record(&mut self, what: &str, document: Document, amends: bool) -> io::Result<()> {
        let open = match &mut self.open {
            Some(open) => open,
            none => none.insert(OpenJournal::create(&self.folder, &self.start)?),
        };
        open.append(&Step::between(what, &open.document, &document, amends))?;
        open.document = document;
        Ok(())
    }
}

impl OpenJournal {
    fn create(folder: &Path, start: &FileState) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let stamp = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_nanos();
        let path = folder.join(format!("{stamp}-{}.{EXTENSION}", std::process::id()));
        // Windows neither locks nor shortens a file that is open only for appending.
        let file = File::create_new(&path)?;
        file.lock()?;
        let open = Self { path, file, document: start.saved.clone() };
        let absolute = start.path.as_ref().and_then(|path| std::path::absolute(path).ok());
        let heading = Heading {
            path: absolute.and_then(|path| path.into_os_string().into_string().ok()),
            digest: start.digest,
            document: Some(start.saved.to_json()),
        };
        match open.append(&heading) {
            Ok(()) => Ok(open),
            Err(error) => fs::remove_file(open.path).and(Err(error)),
        }
    }

    /// Writes a whole line or none, so that a full disk does not spoil the lines that follow.
    fn append(&self, line: &impl Serialize) -> io::Result<()> {
        let mut file = &self.file;
        let length = file.seek(SeekFrom::End(0))?;
        let line = serde_json::to_string(line)? + "\n";
        let written = file.write_all(line.as_bytes()).and_then(|()| file.sync_data());
        written.inspect_err(|_| drop(file.set_len(length)))
    }
}
