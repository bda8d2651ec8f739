//! What an export holds, and what it says is wrong with it.

use crate::{block, chamfer, design};
use serde_json::{Value, json};
use tugcad_design::{Design, Loaded};
use tugcad_exchange::ExportOptions;
use tugcad_model::Query;

const FORMATS: [&str; 4] = ["step", "stl", "3mf", "glb"];

/// The file's bytes and the warnings, or the error.
fn export(
    design: &mut Design,
    extension: &str,
    options: &ExportOptions,
) -> Result<(Vec<u8>, Vec<String>), String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(format!("out.{extension}"));
    let saving = design.saving(&path, options.clone()).unwrap();
    let saved = saving.run(design.free_evaluator()).map_err(|error| error.to_string())?;
    Ok((std::fs::read(path).unwrap(), saved.warnings))
}

fn of(nodes: Value) -> Design {
    design(json!({"tugcad": 1, "nodes": nodes}))
}

fn cube(id: &str, size: f64, at: [f64; 3]) -> Value {
    json!({"id": id, "type": "box", "size": [size, size, size], "location": {"translation": at}})
}

fn choosing(parts: &[&str]) -> ExportOptions {
    ExportOptions { parts: parts.iter().map(|&id| id.into()).collect(), ..Default::default() }
}

fn triangles(stl: &[u8]) -> Vec<[nalgebra::Vector3<f64>; 3]> {
    let number =
        |bytes: &[u8], at: usize| f32::from_le_bytes(bytes[4 * at..][..4].try_into().unwrap());
    let corner =
        |bytes, first: usize| [0, 1, 2].map(|at| f64::from(number(bytes, first + at))).into();
    stl[84..].chunks(50).map(|bytes| [3, 6, 9].map(|first| corner(bytes, first))).collect()
}

fn volume(stl: &[u8]) -> f64 {
    triangles(stl).iter().map(|[a, b, c]| a.dot(&b.cross(c)) / 6.0).sum()
}

#[test]
fn a_sound_part_is_written_with_no_warning() {
    for format in FORMATS {
        assert_eq!(export(&mut block(), format, &Default::default()).unwrap().1, [""; 0]);
    }
}

#[test]
fn failed_steps_and_hidden_parts_are_named() {
    let mut design = of(json!([cube("block", 10.0, [0.0; 3]), chamfer("bevel", "block", 50.0),
        {"id": "gone", "type": "sphere", "radius": 0},
        {"id": "ghost", "type": "sphere", "radius": 1, "hidden": true}]));
    for format in FORMATS {
        let (_, warnings) = export(&mut design, format, &Default::default()).unwrap();
        assert_eq!(warnings.len(), 3, "{warnings:?}");
        for (warning, subject) in warnings.iter().zip(["`bevel`", "`gone`", "hidden"]) {
            assert!(warning.contains(subject), "{warning}");
        }
        assert_eq!(export(&mut design, format, &choosing(&["bevel"])).unwrap().1.len(), 1);
        assert_eq!(export(&mut design, format, &choosing(&["ghost"])).unwrap().1, [""; 0]);
        let refusal = export(&mut design, format, &choosing(&["gone"])).unwrap_err();
        assert!(refusal.contains("no solid") && refusal.contains("`gone`"), "{refusal}");
    }
}

#[test]
fn solids_that_share_only_an_edge_are_no_manifold_mesh() {
    let mut design = of(json!([cube("a", 1.0, [0.0; 3]), cube("b", 1.0, [1.0, 1.0, 0.0]),
        {"id": "both", "type": "fuse", "a": "a", "b": "b"}]));
    let (_, warnings) = export(&mut design, "stl", &Default::default()).unwrap();
    assert!(warnings[0].contains("`both`") && warnings[0].contains("not manifold"), "{warnings:?}");
}

#[test]
fn parts_and_members_are_chosen_by_id_and_by_visibility() {
    let mut design = of(json!([cube("one", 1.0, [0.0; 3]), cube("two", 2.0, [5.0, 0.0, 0.0]),
        {"id": "three", "type": "box", "size": [3, 3, 3], "hidden": true},
        {"id": "pair", "type": "group", "members": ["two", "three"], "location": {"translation": [0, 10, 0]}}]));
    let visible = ExportOptions { visible_only: true, ..Default::default() };
    for (options, expected) in [
        (choosing(&["one"]), 1.0),
        (choosing(&["pair"]), 35.0),
        (choosing(&["one", "pair/three"]), 28.0),
        (visible, 9.0),
    ] {
        let (stl, warnings) = export(&mut design, "stl", &options).unwrap();
        assert!((volume(&stl) - expected).abs() < 1e-4 && warnings.is_empty(), "{options:?}");
    }

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("two.step");
    std::fs::write(&path, export(&mut design, "step", &choosing(&["pair/two"])).unwrap().0)
        .unwrap();
    let mut read = block();
    let loaded = Loaded::read(&path, read.free_evaluator(), |_| {}).unwrap();
    read.load(loaded);
    let snapshot = read.evaluate(Query::measured()).unwrap();
    let [part] = &snapshot.parts[..] else { panic!("{} parts", snapshot.parts.len()) };
    assert!(
        part.label == "two"
            && (part.bounds.min - nalgebra::Point3::new(5.0, 10.0, 0.0)).norm() < 1e-5
    );

    assert!(export(&mut design, "stl", &choosing(&["onee"])).unwrap_err().contains("`one`"));
    assert!(export(&mut design, "tug.json", &choosing(&["one"])).unwrap_err().contains("whole"));
}

#[test]
fn a_mesh_keeps_to_its_tolerance_and_is_coarser_for_a_wider_one() {
    let mut design = of(json!([{"id": "ball", "type": "sphere", "radius": 20}]));
    let counts = [0.5, 0.05, 0.005].map(|tolerance| {
        let options = ExportOptions { tolerance: Some(tolerance), ..Default::default() };
        let triangles = triangles(&export(&mut design, "stl", &options).unwrap().0);
        let gaps = triangles.iter().map(|[a, b, c]| 20.0 - ((a + b + c) / 3.0).norm());
        let widest = gaps.fold(0.0, f64::max);
        assert!(widest <= tolerance, "{widest} at {tolerance}");
        triangles.len()
    });
    assert!(counts[0] * 3 < counts[1] && counts[1] * 3 < counts[2], "{counts:?}");
    for tolerance in [0.0, -1.0, f64::NAN, 1e-9] {
        let options = ExportOptions { tolerance: Some(tolerance), ..Default::default() };
        assert!(export(&mut design, "stl", &options).unwrap_err().contains("at least"));
    }
}
