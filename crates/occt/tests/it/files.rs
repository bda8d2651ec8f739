//! Reading and writing.

use crate::support::*;
use nalgebra::{Isometry3, Vector3};
use std::f64::consts::PI;
use tugcad_occt::*;

#[test]
fn a_brep_comes_back_and_a_truncated_one_is_refused() {
    let text = at(cylinder(1.0, 2.0), 1.0, 2.0, 3.0).to_brep().unwrap();
    check(&Shape::from_brep(&text).unwrap(), 2.0 * PI);
    for length in (0..text.len() - 10).step_by(7) {
        assert!(Shape::from_brep(&text[..length]).is_err(), "{length}");
    }
}

#[test]
fn a_step_assembly_keeps_its_structure() {
    let part = |name: &str, shape, color| StepPart {
        name: name.into(),
        shape,
        color,
        face_colors: Vec::new(),
    };
    let instance = |part, name: &str, path: &[&str], x| StepInstance {
        part,
        name: name.into(),
        path: path
            .iter()
            .map(|&name| StepGroup {
                name: name.into(),
                key: 0,
                placement: Isometry3::translation(1.0, 2.0, 3.0),
            })
            .collect(),
        placement: Isometry3::new(Vector3::x() * x, Vector3::z() * 0.5),
        color: None,
    };
    let model = StepModel {
        name: "Gerät".into(),
        parts: vec![
            part("Würfel 箱", at(block(1.0, 2.0, 3.0), 1.0, 0.0, 0.0), Some([1.0, 0.5, 0.25])),
            part("pin", cylinder(1.0, 2.0).unwrap(), None),
        ],
        instances: vec![
            instance(0, "body", &[], 0.0),
            instance(1, "left", &["pins"], 5.0),
            instance(1, "right", &["pins"], 9.0),
        ],
    };
    let text = model.write().unwrap();
    let read = StepModel::read(&text).unwrap();
    assert_eq!((&*read.name, read.parts.len(), read.instances.len()), ("Gerät", 2, 3));
    assert_eq!(read.parts[0].name, "Würfel 箱");
    near(read.parts[0].color.unwrap()[1].into(), 0.5, 1e-4);
    check(&read.parts[0].shape, 6.0);
    near(read.parts[0].shape.tight_bounds().unwrap().min.x, 1.0, 1e-9);
    for (found, expected) in read.instances.iter().zip(&model.instances) {
        assert_eq!(
            (found.part, &found.name, &found.path),
            (expected.part, &expected.name, &expected.path)
        );
        assert!((found.placement.to_matrix() - expected.placement.to_matrix()).norm() < 1e-9);
    }
    assert!(StepModel::read(&text[..text.len() / 2]).is_err());
    assert!(StepModel::read(b"").is_err());
}
