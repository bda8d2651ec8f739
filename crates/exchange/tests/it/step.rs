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
