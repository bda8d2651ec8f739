//! Reading FreeCAD files: ones that FreeCAD makes for the test, and ones written out here.

mod constraints;
mod expressions;
mod freezing;
mod made;
mod old_files;
mod projects;
mod refusals;
mod write_back;
mod written;

use tugcad_exchange::{Opened, freecad};
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Query};

fn open(bytes: &[u8]) -> Opened {
    freecad::read(bytes, &mut Worker::thread(), |_| {}).unwrap()
}

/// Each frozen node, with its reason.
fn frozen(document: &Document) -> Vec<(&str, &str)> {
    document.frozen().filter_map(|(id, why)| Some((id.as_str(), why?))).collect()
}

/// Checks the volume after some edits, and that no step fails.
#[track_caller]
fn check_volume(document: &Document, edits: &[&str], expected: f64) {
    let mut document = document.clone();
    edits.iter().for_each(|edit| _ = document.assign(edit).unwrap());
    let snapshot =
        Worker::thread().evaluate(&document, Query::measured().without_meshes()).unwrap();
    assert_eq!(snapshot.problems, []);
    let volume = snapshot.volume();
    assert!((volume / expected - 1.0).abs() < 1e-6, "{volume} is not {expected} after {edits:?}");
}
