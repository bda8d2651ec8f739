//! What an empty editor offers: the bundled examples, and the files that were used last.

use std::path::{Path, PathBuf};

macro_rules! example {
    ($title:literal, $file:literal) => {
        ($title, include_str!(concat!("../../../examples/", $file, ".tug.json")))
    };
}

const EXAMPLES: [(&str, &str); 6] = [
    example!("Bracket", "bracket"),
    example!("Pocketed block", "pocketed-block"),
    example!("Peg and hole", "peg"),
    example!("Four-bar linkage", "four-bar"),
    example!("Rack and pinion", "rack-and-pinion"),
    example!("Robot arm", "robot-arm"),
];

const MAX_RECENT: usize = 8;

/// The names that [`Action::Example`](crate::Action::Example) takes.
pub fn examples() -> impl Iterator<Item = &'static str> {
    EXAMPLES.iter().map(|(title, _)| *title)
}

pub(crate) fn example(title: &str) -> Option<&'static str> {
    EXAMPLES.iter().find(|(own, _)| *own == title).map(|(_, text)| *text)
}

/// The latest first. They are kept in a file of one path a line.
#[derive(Debug, Default)]
pub(crate) struct RecentFiles {
    list: Option<PathBuf>,
    pub paths: Vec<PathBuf>,
}

impl RecentFiles {
    pub fn read(list: Option<PathBuf>) -> Self {
        let text =
            list.as_ref().and_then(|list| std::fs::read_to_string(list).ok()).unwrap_or_default();
        let paths = text
            .lines()
            .take(MAX_RECENT)
            .map(PathBuf::from)
            .filter(|path| path.is_file())
            .collect();
        Self { list, paths }
    }

    /// The list is a convenience, so a failure to store it is not told.
    pub fn note(&mut self, path: &Path) {
        let Ok(path) = std::path::absolute(path) else { return };
        self.paths.retain(|other| *other != path);
        self.paths.insert(0, path);
        self.paths.truncate(MAX_RECENT);
        if let Some(list) = &self.list {
            let lines: Vec<_> = self.paths.iter().filter_map(|path| path.to_str()).collect();
            list.parent().map(std::fs::create_dir_all);
            std::fs::write(list, lines.join("\n")).ok();
        }
    }
}
