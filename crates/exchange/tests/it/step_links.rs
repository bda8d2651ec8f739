//! A STEP assembly whose parts are in files of their own. OpenCASCADE's writer made the top file.

use serde_json::json;
use tugcad_exchange::step;
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Query};

const TOP: &[u8] = include_bytes!("plate-and-pegs.step");

#[test]
fn parts_are_found_beside_the_file_and_a_missing_one_is_named() {
    let (mut worker, outer) = (Worker::thread(), tempfile::tempdir().unwrap());
    let folder = outer.path().join("Zoë's parts");
    std::fs::create_dir(&folder).unwrap();
    let nothing = step::read_in(Some(&folder), TOP, &mut worker).unwrap_err().to_string();
    assert!(nothing.contains("plate.stp, peg.stp"), "{nothing}");

    let mut add = |name: &str, node: serde_json::Value| {
        let part = Document::from_json(&json!({"tugcad": 1, "nodes": [node]}).to_string()).unwrap();
        std::fs::write(
            folder.join(format!("{name}.stp")),
            worker.export_step(&part, name).unwrap(),
        )
        .unwrap();
        let opened = step::read_in(Some(&folder), TOP, &mut worker).unwrap();
        (opened.warnings, worker.evaluate(&opened.document, Query::measured()).unwrap())
    };
    let (warnings, some) = add("plate", json!({"id": "plate", "type": "box", "size": [40, 30, 5]}));
    assert!(warnings[0].contains("peg.stp is missing") && some.parts.len() == 1, "{warnings:?}");
    let (warnings, all) =
        add("peg", json!({"id": "peg", "type": "cylinder", "radius": 3, "height": 10}));
    assert_eq!(warnings, [""; 0]);
    assert!(all.parts.iter().map(|part| &part.label).eq(["plate", "peg", "peg"]));
    assert!((all.parts[2].bounds.center().x - 30.0).abs() < 1e-2);
}
