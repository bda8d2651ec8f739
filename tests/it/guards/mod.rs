//! What the release 301fba7 promised, checked through the public crate and the command alone.
//!
//! These files and `tests/fixtures/released` change only by growing. The one exception is the table
//! of ranked targets, which [`targets`] rewrites when asked to.

mod calls;
mod identifiers;
mod saved;
mod signatures;
mod targets;

use std::path::{Path, PathBuf};

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The names of the documents in a folder of the project, without `.tug.json`, in order.
fn documents_in(folder: &str) -> Vec<String> {
    let files = std::fs::read_dir(in_project(folder)).unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let mut stems: Vec<_> =
        names.filter_map(|name| Some(name.strip_suffix(".tug.json")?.to_owned())).collect();
    stems.sort();
    stems
}
