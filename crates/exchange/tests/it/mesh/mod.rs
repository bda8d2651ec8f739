//! Mesh exports, as independent readers see them (`read.py`).

use serde::Deserialize;
use serde_json::json;
use std::f64::consts::PI;
use std::path::Path;
use std::process::Command;
use tugcad_kernel::Worker;
use tugcad_model::Document;

const PLATE: &str = "Größe <\"1\"> & more";
/// A plate with a hole, a ball and a cone: between them they have seams, poles and an apex.
const VOLUMES: [f64; 3] = [40.0 * 20.0 * 10.0 - PI * 90.0, PI * 500.0 / 3.0, PI * 48.0];

#[derive(Debug, Deserialize)]
struct Found {
    name: Option<String>,
    color: Option<[u8; 3]>,
    volume: f64,
    bounds: [[f64; 3]; 2],
    closed: bool,
}

fn exported(extension: &str) -> Vec<Found> {
    let turned = json!({"translation": [100, 0, 0], "degrees": 90});
    let nodes = json!([
        {"id": "blank", "type": "box", "size": [40, 20, 10]},
        {"id": "drill", "type": "cylinder", "radius": 3, "height": 10, "location": {"translation": [9, 9, 0]}},
        {"id": "plate", "type": "cut", "a": "blank", "b": "drill", "location": turned, "label": PLATE, "color": [1, 0.6, 0]},
        {"id": "ball", "type": "sphere", "radius": 5, "location": {"translation": [90, 20, 20]}},
        {"id": "spike", "type": "cone", "radius": 4, "top_radius": 0, "height": 9, "location": {"translation": [90, 20, 31]}},
    ]);
    let document = Document::from_json(&json!({"tugcad": 1, "nodes": nodes}).to_string()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("parts").with_extension(extension);
    tugcad_exchange::save(&document, &path, &mut Worker::thread()).unwrap();

    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let script = package.join("tests/it/mesh/read.py");
    let run =
        Command::new(package.join("../../scripts/python")).args([script, path]).output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    let mut found: Vec<Found> = serde_json::from_slice(&run.stdout).unwrap();
    found.sort_by(|a, b| b.volume.total_cmp(&a.volume));
    found
}

/// `unit` is the file's unit in millimetres, and `bounds` are the first mesh's.
#[track_caller]
fn check(found: &[Found], unit: f64, volumes: &[f64], bounds: [[f64; 3]; 2]) {
    assert_eq!(found.len(), volumes.len());
    for (found, volume) in found.iter().zip(volumes) {
        assert!(found.closed, "{found:?}");
        assert!(
            (found.volume * unit.powi(3) / volume - 1.0).abs() < 5e-3,
            "{found:?} is not {volume}"
        );
    }
    let mut corners = found[0].bounds.as_flattened().iter().zip(bounds.as_flattened());
    assert!(
        corners.all(|(found, expected)| (found * unit - expected).abs() < 1e-3),
        "{:?}",
        found[0]
    );
}

fn names(found: &[Found]) -> Vec<&str> {
    found.iter().filter_map(|found| found.name.as_deref()).collect()
}

#[test]
fn stl_is_closed_and_in_millimetres() {
    check(&exported("stl"), 1.0, &[VOLUMES.iter().sum()], [[80.0, 0.0, 0.0], [100.0, 40.0, 40.0]]);
}

#[test]
fn three_mf_has_names_and_colours() {
    let found = exported("3mf");
    check(&found, 1.0, &VOLUMES, [[80.0, 0.0, 0.0], [100.0, 40.0, 10.0]]);
    assert_eq!(names(&found), [PLATE, "ball", "spike"]);
    assert_eq!(found[0].color, Some([255, 153, 0]));
}

#[test]
fn glb_is_in_metres_with_y_up_and_linear_colours() {
    let found = exported("glb");
    check(&found, 1e3, &VOLUMES, [[80.0, 0.0, -40.0], [100.0, 10.0, 0.0]]);
    assert_eq!(names(&found), [PLATE, "ball", "spike"]);
    assert_eq!(found[0].color, Some([255, 81, 0]));
}
