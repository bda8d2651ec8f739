//! The file that is being read or written, or the check that is being run, away from the frame.

use std::path::PathBuf;

use tugcad_assembly::Clashes;
use tugcad_design::{Opening, Saved, Task};

use crate::outcome::Outcome;
use crate::scene::Progress;

/// Dropping it ignores the result.
#[derive(Debug)]
pub(crate) enum FileWork {
    Open(Task<Opening>),
    Save(Task<Saved>),
    Insert(Task<Opening>),
    Clash(Task<Clashes>),
}

pub(crate) enum FileDone {
    Opened(PathBuf, Opening),
    Saved(Saved),
    Read(PathBuf, Opening),
    Clashes(Clashes),
}

impl FileWork {
    pub fn progress(&self) -> Progress {
        let tugcad_design::Progress { text, fraction, elapsed } = match self {
            Self::Open(task) | Self::Insert(task) => task.progress(),
            Self::Clash(task) => task.progress(),
            Self::Save(task) => task.progress(),
        };
        Progress { text, seconds: elapsed.as_secs_f64(), fraction }
    }

    pub fn is_finished(&self) -> bool {
        match self {
            Self::Open(task) | Self::Insert(task) => task.is_finished(),
            Self::Clash(task) => task.is_finished(),
            Self::Save(task) => task.is_finished(),
        }
    }

    pub fn wait(self) -> Outcome<FileDone> {
        Ok(match self {
            Self::Open(task) => FileDone::Opened(task.path().to_owned(), task.wait()?),
            Self::Save(task) => FileDone::Saved(task.wait()?),
            Self::Insert(task) => FileDone::Read(task.path().to_owned(), task.wait()?),
            Self::Clash(task) => FileDone::Clashes(task.wait()?),
        })
    }
}
