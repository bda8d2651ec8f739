//! How an editor is set up.

use std::path::PathBuf;

use crate::Hand;

/// How an [`Editor`](crate::Editor) is set up.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The hand that holds the wand.
    pub dominant_hand: Hand,
    /// The folder for the journal that outlives a crash. Without one there is no journal.
    pub journal_folder: Option<PathBuf>,
    /// The file that lists those used last. Without one they are forgotten on quitting.
    pub recent_list: Option<PathBuf>,
    /// A file to record every event in, for [`read_recording`](crate::read_recording).
    pub record_to: Option<PathBuf>,
    /// Where a document with no file is saved when no name can be typed.
    pub save_to: Option<PathBuf>,
}

impl Options {
    /// `tugcad/journals` in the user's folder for application state, if they have one.
    pub fn default_journal_folder() -> Option<PathBuf> {
        let variable =
            |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
        let state = variable("XDG_STATE_HOME")
            .or_else(|| variable("LOCALAPPDATA"))
            .or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
        Some(state.join("tugcad").join("journals"))
    }
}
