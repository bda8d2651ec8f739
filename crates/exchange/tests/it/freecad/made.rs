//! Files that real FreeCAD makes and edits (`make.py`). Ours must match it before and after each edit.

use super::{check_volume, frozen};
use serde::Deserialize;
use std::collections::HashMap;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;
use tugcad_exchange::freecad;
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Query};

#[derive(Deserialize)]
pub struct Measures {
    #[serde(default)]
    assignment: String,
    parts: usize,
    pub volume: f64,
    bounds: [[f64; 3]; 2],
}

#[derive(Deserialize)]
pub struct Made {
    #[serde(skip)]
    pub bytes: Vec<u8>,
    pub stored: Measures,
    pub edits: Vec<Measures>,
}

static FILES: LazyLock<HashMap<String, Result<Made, String>>> = LazyLock::new(|| {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (scripts, out) = (package.join("tests/it/freecad"), tempfile::tempdir().unwrap());
    let run = Command::new(package.join("../../scripts/peers"))
        .args(["freecadcmd", "--python-path"])
        .args([scripts.clone(), scripts.join("make.py")])
        .env("TUGCAD_OUT", out.path())
        .env("TUGCAD_PEERS_BIND", out.path())
        .output()
        .unwrap();
    let records = std::fs::read(out.path().join("records.json"))
        .unwrap_or_else(|_| panic!("FreeCAD failed: {}", String::from_utf8_lossy(&run.stderr)));
    let records: HashMap<String, serde_json::Value> = serde_json::from_slice(&records).unwrap();
    let load = |name: &str, record: &serde_json::Value| {
        let made = Made::deserialize(record).map_err(|_| record.to_string())?;
        Ok(Made { bytes: std::fs::read(out.path().join(format!("{name}.FCStd"))).unwrap(), ..made })
    };
    records.iter().map(|(name, record)| (name.clone(), load(name, record))).collect()
});

pub fn made(name: &str) -> &'static Made {
    FILES[name].as_ref().unwrap()
}

/// Opens a file with just these nodes frozen, and compares it with FreeCAD's after each edit.
#[track_caller]
fn check(name: &str, expected_frozen: &[&str]) -> Document {
    let (file, mut worker) = (made(name), Worker::thread());
    let opened = freecad::read(&file.bytes, &mut worker, |_| {}).unwrap();
    let frozen = frozen(&opened.document);
    assert!(frozen.iter().map(|(id, _)| id).eq(expected_frozen), "frozen: {frozen:?}");
    assert_eq!(opened.warnings, [""; 0]);
    assert!(!file.edits.is_empty());
    for theirs in [&file.stored].into_iter().chain(&file.edits) {
        let (mut document, edit) = (opened.document.clone(), &theirs.assignment);
        if !edit.is_empty() {
            document.assign(edit).unwrap();
        }
        let ours = worker.evaluate(&document, Query::measured().without_meshes()).unwrap();
        assert_eq!(ours.problems, [], "{edit}");
        assert!(ours.parts.len() >= theirs.parts, "{edit}");
        let volume = ours.volume();
        assert!(
            // FreeCAD integrates free-form faces coarsely.
            (volume / theirs.volume - 1.0).abs() < 3e-5,
            "{edit}: {volume}, not {}",
            theirs.volume
        );
        let bounds = ours.bounds().unwrap();
        for (ours, theirs) in [bounds.min, bounds.max].iter().zip(theirs.bounds) {
            assert!(
                nalgebra::distance(ours, &theirs.into()) < 1e-2,
                "{edit}: {ours}, not {theirs:?}"
            );
        }
    }
    opened.document
}

macro_rules! all_live {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            check(stringify!($name), &[]);
        }
    )*};
}

all_live!(end_conditions, face_as_profile, turned, free_curves, holes, patterns, dressed, swept);
all_live!(spring, primitives_in_a_body, attachments, two_bodies, solids, odd_primitives, linked);
all_live!(tray, lever, wedge, coils, slot);
all_live!(radius_for_each_edge, varying_radius, draft_with_no_plane, threaded_hole, standard_hole);

#[test]
fn a_body_is_one_part_with_its_label_and_the_file_travels_along() {
    let document = check("bracket", &[]);
    let saved = Document::from_json(&document.to_json()).unwrap();
    assert_eq!(saved.source().unwrap().archive.bytes().unwrap(), made("bracket").bytes);
    assert_eq!(saved.node("Pocket_cut").unwrap().source, "Pocket");
    let parts = tugcad_model::ResolvedModel::new(&saved).parts();
    let parts: Vec<_> = parts.iter().map(|part| (part.id.as_str(), part.label.as_str())).collect();
    assert_eq!(parts, [("Body", "Bracket")]);
    check_volume(&saved, &[], made("bracket").stored.volume);
}

#[test]
fn reading_twice_gives_the_same_document() {
    let [first, second] = [(); 2].map(|()| super::open(&made("patterns").bytes).document.to_json());
    assert_eq!(first, second);
}

#[test]
fn cells_and_variables_are_named_parameters() {
    let document = check("formulas", &[]);
    let names: Vec<_> = document.parameters().map(|(name, _)| name.as_str()).collect();
    assert!(["wall", "Slope", "Pad_Length"].iter().all(|name| names.contains(name)), "{names:?}");
}

#[test]
fn a_scripted_shape_is_frozen_and_later_steps_stay_live() {
    let document = check("scripted", &["Lump"]);
    assert!(frozen(&document)[0].1.contains("script"));
}
