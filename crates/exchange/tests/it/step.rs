//! STEP assemblies, written and read again.

use serde_json::json;
use tugcad_exchange::step;
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Node, Op, Query};

/// Two trolleys, each a bed on two wheels of one shape.
fn trolleys() -> Document {
    let turned = |x: f64, y: f64, degrees: f64| json!({"translation": [x, y, 0], "axis": [1, 1, 0], "degrees": degrees});
    let nodes = json!([
        {"id": "bed", "type": "box", "size": [40, 20, 4], "color": [1, 0, 0], "label": "Load bed"},
        {"id": "wheel", "type": "cylinder", "radius": 5, "height": 2, "color": [0, 0, 1]},
        {"id": "front", "type": "instance", "of": "wheel", "location": turned(35.0, 0.0, 90.0)},
        {"id": "rear", "type": "instance", "of": "wheel", "location": turned(5.0, 0.0, 90.0), "color": [0, 1, 0]},
        {"id": "trolley", "type": "group", "members": ["bed", "front", "rear"]},
        {"id": "first", "type": "instance", "of": "trolley", "label": "Trolley", "location": turned(0.0, 50.0, 30.0)},
        {"id": "second", "type": "instance", "of": "trolley", "label": "Trolley", "location": turned(0.0, -50.0, 0.0)},
    ]);
    Document::from_json(&json!({"tugcad": 1, "nodes": nodes}).to_string()).unwrap()
}

#[test]
fn parts_instances_names_colours_and_placements_come_back() {
    let mut worker = Worker::thread();
    let (mut document, before) =
        (trolleys(), worker.evaluate(&trolleys(), Query::measured()).unwrap());
    for _ in 0..2 {
        let text = worker.export_step(&document, "yard").unwrap();
        document = step::read(&text, &mut worker).unwrap().document;
        let after = worker.evaluate(&document, Query::measured()).unwrap();

        assert_eq!(document.nodes().filter(|node| matches!(node.op, Op::Imported(_))).count(), 2);
        assert_eq!(after.parts.len(), 6);
        for (old, new) in before.parts.iter().zip(&after.parts) {
            assert_eq!(old.label, new.label);
            assert!(
                old.color
                    .unwrap()
                    .iter()
                    .zip(new.color.unwrap())
                    .all(|(a, b)| (a - b).abs() < 1e-4)
            );
            assert!((old.solid.volume - new.solid.volume).abs() < 1e-6);
            assert!(
                (old.placement.to_homogeneous() - new.placement.to_homogeneous()).amax() < 1e-9
            );
            let [old, new] = [(&before, old), (&after, new)]
                .map(|(all, part)| all.resolved.location(&part.root).unwrap());
            assert!((old.to_homogeneous() - new.to_homogeneous()).amax() < 1e-9);
        }
    }
}

#[test]
fn inches_become_millimetres_and_later_steps_build_on_the_solid() {
    let mut worker = Worker::thread();
    let cube = Document::from_json(
        r#"{"tugcad": 1, "nodes": [{"id": "cube", "type": "box", "size": [1, 1, 1]}]}"#,
    )
    .unwrap();
    let text = String::from_utf8(worker.export_step(&cube, "cube").unwrap()).unwrap();
    let millimetre = "( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) );";
    let inch = format!(
        "( CONVERSION_BASED_UNIT('INCH',#9001) LENGTH_UNIT() NAMED_UNIT(#9002) );\n\
         #9001 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#9003);\n\
         #9002 = DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);\n#9003 = {millimetre}"
    );
    let mut document =
        step::read(text.replacen(millimetre, &inch, 1).as_bytes(), &mut worker).unwrap().document;
    let chamfer = json!({"id": "eased", "type": "chamfer", "solid": "cube", "edges": ["EN(1,cube)"], "distance": 2});
    document.add(Node::from_json(&chamfer.to_string()).unwrap()).unwrap();
    let volume = worker.evaluate(&document, Query::measured()).unwrap().volume();
    assert!((volume - (25.4f64.powi(3) - 2.0 * 25.4)).abs() < 1e-6, "{volume}");
}

#[test]
fn a_damaged_file_is_an_error() {
    let mut worker = Worker::thread();
    let text = worker.export_step(&trolleys(), "yard").unwrap();
    for damaged in [&b""[..], b"solid cube", &text[..text.len() / 2]] {
        assert!(step::read(damaged, &mut worker).is_err());
    }
}

/// The STEP text of the solids of some nodes, which must leave one part.
fn text_of(nodes: serde_json::Value) -> String {
    let document = Document::from_json(&json!({"tugcad": 1, "nodes": nodes}).to_string()).unwrap();
    String::from_utf8(Worker::thread().export_step(&document, "whole").unwrap()).unwrap()
}

fn cube() -> String {
    text_of(json!([{"id": "NAME", "type": "box", "size": [1, 2, 3]}]))
}

/// The label and volume of each part, and the warnings.
fn opened(bytes: &[u8]) -> (Vec<(String, f64)>, String) {
    let mut worker = Worker::thread();
    let opened = step::read(bytes, &mut worker).unwrap();
    let snapshot = worker.evaluate(&opened.document, Query::measured()).unwrap();
    let parts = snapshot.parts.iter().map(|part| (part.label.clone(), part.solid.volume.round()));
    (parts.collect(), opened.warnings.join("\n"))
}

#[test]
fn a_file_opens_however_it_was_saved() {
    use std::io::{Cursor, Read, Write};
    let text = cube().replace("NAME'", "it''s /* small'");
    let mut gzip = Vec::new();
    flate2::read::GzEncoder::new(text.as_bytes(), Default::default())
        .read_to_end(&mut gzip)
        .unwrap();
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("a.stp", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(text.as_bytes()).unwrap();
    let marked = format!("\u{feff}{text}");
    for bytes in [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.to_lowercase().replace("data;", "/* don't */ data;").into_bytes(),
        gzip.clone(),
        zip.finish().unwrap().into_inner(),
    ] {
        assert_eq!(opened(&bytes), (vec![("it's /* small".into(), 6.0)], String::new()));
    }
    let error = step::read(&gzip[..gzip.len() / 2], &mut Worker::thread()).unwrap_err();
    assert!(error.to_string().contains("cannot be unpacked"), "{error}");
}

#[test]
fn names_in_a_legacy_code_page_are_decoded_with_a_warning() {
    use encoding_rs::{GBK, WINDOWS_1251, WINDOWS_1252};
    for (name, encoding) in [("Gehäuse", WINDOWS_1252), ("Корпус", WINDOWS_1251), ("支架", GBK)]
    {
        let (parts, warnings) =
            opened(&encoding.encode(&cube().replace("NAME'", &format!("{name}'"))).0);
        assert_eq!(parts, [(name.into(), 6.0)]);
        assert!(warnings.contains(encoding.name()), "{warnings}");
    }
}

#[test]
fn a_closed_shell_is_a_solid_and_an_open_one_is_named() {
    let solid = "MANIFOLD_SOLID_BREP('',#16)";
    let closed = cube().replace(solid, "SHELL_BASED_SURFACE_MODEL('',(#16))");
    let closed = closed.replace("ADVANCED_BREP_SHAPE", "MANIFOLD_SURFACE_SHAPE");
    assert!(!closed.contains("MANIFOLD_SOLID"));
    assert_eq!(opened(closed.as_bytes()), (vec![("NAME".into(), 6.0)], String::new()));
    let open = closed.replace("CLOSED_SHELL('',(#17,", "OPEN_SHELL('',(");
    assert!(opened(open.as_bytes()).1.contains("`NAME` is an open shell"));
}

#[test]
fn the_named_solids_of_one_product_are_parts() {
    let text = text_of(json!([
        {"id": "a", "type": "box", "size": [1, 2, 3]},
        {"id": "b", "type": "box", "size": [2, 2, 2], "location": {"translation": [5, 0, 0]}},
        {"id": "both", "type": "fuse", "a": "a", "b": "b"},
    ]));
    assert_eq!(opened(text.as_bytes()).0, [("both".into(), 14.0)]);
    let named = ["Base", "Pin"].iter().fold(text, |text, name| {
        text.replacen("MANIFOLD_SOLID_BREP(''", &format!("MANIFOLD_SOLID_BREP('{name}'"), 1)
    });
    assert_eq!(opened(named.as_bytes()).0, [("Base".into(), 6.0), ("Pin".into(), 8.0)]);
}

#[test]
fn the_colours_of_single_faces_survive_an_edit_and_a_trip() {
    const RED: [f32; 3] = [1.0, 0.25, 0.0];
    let mut worker = Worker::thread();
    let block = json!({"tugcad": 1, "nodes": [{"id": "b", "type": "box", "size": [4, 5, 6], "color": [0, 0, 1]}]});
    let text = worker.export_step(&Document::from_json(&block.to_string()).unwrap(), "b").unwrap();
    let mut document = step::read(&text, &mut worker).unwrap().document;
    let solid = worker.evaluate(&document, Query::measured()).unwrap().parts[0].solid.clone();
    let top = solid.faces.iter().position(|face| face.bounds.unwrap().min.z > 5.0).unwrap();
    document
        .edit_node("b", |node| {
            let Op::Imported(solid) = &mut node.op else { panic!("{node:?}") };
            *solid = solid.clone().with_colors(&[(top, RED)]);
        })
        .unwrap();
    document.assign(&format!("b_direct.face{}.offset=2", top + 1)).unwrap();

    let text = worker.export_step(&Document::from_json(&document.to_json()).unwrap(), "b").unwrap();
    let document = step::read(&text, &mut worker).unwrap().document;
    let part = worker.evaluate(&document, Query::measured()).unwrap().parts[0].clone();
    assert_eq!((part.label.as_str(), part.color), ("b", Some([0.0, 0.0, 1.0])));
    for face in &part.solid.faces {
        let is_top = face.bounds.unwrap().min.z > 7.0;
        assert_eq!(document.face_color(&face.label), is_top.then_some(RED));
    }
}
