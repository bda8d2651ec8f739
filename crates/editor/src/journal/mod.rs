//! Keeps every edit on disk until it is saved, and finds what a crashed session left.
//!
//! A journal is a file of JSON lines: the document's path, then for each edit its description and
//! what it did to the document's text. Results are kept and not the commands themselves, because
//! "cut this from that" means nothing without the hand. A live session holds a lock on its journal,
//! which the system takes away however the session ends.

mod entry;
mod orphan;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{SystemTime, UNIX_EPOCH};

use serde::Serialize;
use tugcad_model::Document;

use self::entry::{Entry, Heading};
pub(crate) use self::orphan::Orphan;
use crate::background::Joined;

const EXTENSION: &str = "journal";

/// Writes on a thread of its own, so that no frame waits for the disk.
#[derive(Debug)]
pub(crate) struct Journal {
    // Dropped first, which ends the thread.
    requests: Sender<Request>,
    failures: Receiver<String>,
    _thread: Joined,
}

enum Request {
    Restart(Option<PathBuf>, Document),
    Record(String, Document),
    Supersede(Orphan),
    Report(Sender<()>),
}

impl Journal {
    pub fn new(folder: PathBuf) -> Self {
        let (requests, inbox) = channel();
        let (failed, failures) = channel();
        let thread = Joined::spawn(move || {
            let mut writer =
                Writer { folder, path: None, saved: Document::new(), open: None, is_whole: true };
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

    /// Forgets the edits so far: `document` is safe in `path`, or was given up.
    pub fn restart(&self, path: Option<PathBuf>, document: Document) {
        self.send(Request::Restart(path, document));
    }

    pub fn record(&self, description: &str, document: &Document) {
        self.send(Request::Record(description.to_owned(), document.clone()));
    }

    /// Deletes a crashed session's journal, once this one holds all that it was given so far.
    pub fn supersede(&self, orphan: Orphan) {
        self.send(Request::Supersede(orphan));
    }

    /// Waits until all is on disk.
    pub fn wait(&self) {
        let (report, done) = channel();
        self.send(Request::Report(report));
        done.recv().ok();
    }

    pub fn failure(&self) -> Option<String> {
        self.failures.try_recv().ok()
    }

    fn send(&self, request: Request) {
        self.requests.send(request).ok();
    }
}

struct Writer {
    folder: PathBuf,
    path: Option<PathBuf>,
    saved: Document,
    /// The file, made at the first edit.
    open: Option<OpenJournal>,
    /// Whether the last write went through.
    is_whole: bool,
}

struct OpenJournal {
    path: PathBuf,
    file: File,
    /// The document's text after the last entry.
    text: String,
}

impl Writer {
    fn serve(&mut self, request: Request) -> io::Result<()> {
        match request {
            Request::Restart(path, document) => {
                (self.path, self.saved) = (path, document);
                self.open.take().map_or(Ok(()), |open| fs::remove_file(open.path))
            }
            Request::Record(description, document) => {
                let outcome = self.record(description, &document);
                self.is_whole = outcome.is_ok();
                outcome
            }
            Request::Supersede(orphan) if self.is_whole => orphan.discard(),
            Request::Supersede(_) => Ok(()),
            Request::Report(report) => report.send(()).map_err(io::Error::other),
        }
    }

    fn record(&mut self, description: String, document: &Document) -> io::Result<()> {
        let open = match &mut self.open {
            Some(open) => open,
            none => none.insert(OpenJournal::create(&self.folder, &self.path, &self.saved)?),
        };
        open.add(description, document)
    }
}

impl OpenJournal {
    fn create(
        folder: &Path,
        document_path: &Option<PathBuf>,
        saved: &Document,
    ) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let stamp = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_nanos();
        let path = folder.join(format!("{stamp}-{}.{EXTENSION}", std::process::id()));
        let file = File::options().append(true).create_new(true).open(&path)?;
        file.lock()?;
        let mut open = Self { path, file, text: String::new() };
        let absolute = document_path.as_ref().and_then(|path| std::path::absolute(path).ok());
        let heading =
            Heading { path: absolute.and_then(|path| path.into_os_string().into_string().ok()) };
        match open.append(&heading).and_then(|()| open.add("open".to_owned(), saved)) {
            Ok(()) => Ok(open),
            Err(error) => fs::remove_file(open.path).and(Err(error)),
        }
    }

    fn add(&mut self, description: String, document: &Document) -> io::Result<()> {
        let text = document.to_json();
        self.append(&Entry::between(description, &self.text, &text))?;
        self.text = text;
        Ok(())
    }

    /// Writes a whole line or none, so that a full disk does not spoil the lines that follow.
    fn append(&mut self, line: &impl Serialize) -> io::Result<()> {
        let length = self.file.metadata()?.len();
        let line = serde_json::to_string(line)? + "\n";
        let written = self.file.write_all(line.as_bytes()).and_then(|()| self.file.sync_data());
        written.inspect_err(|_| drop(self.file.set_len(length)))
    }
}
