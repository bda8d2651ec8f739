//! Whole jobs, done in a headset from no file on, with a hand that trembles and no typed line.

use nalgebra::Point3;
use serde_json::Value;

use super::monado::with_monado;
use super::person::Person;

/// The volume inside a binary STL.
fn stl_volume(bytes: &[u8]) -> f64 {
    let tetrahedron = |triangle: &[u8; 50]| {
        let numbers =
            triangle[12..48].as_chunks().0.iter().map(|it| f64::from(f32::from_le_bytes(*it)));
        nalgebra::Matrix3::from_iterator(numbers).determinant() / 6.0
    };
    bytes[84..].as_chunks().0.iter().map(tetrahedron).sum()
}

/// `TUGCAD_SCRIPT` and `TUGCAD_FILE` play another script on another file.
#[test]
fn a_part_is_opened_changed_inside_and_out_and_exported() {
    with_monado(|| {
        let headset = Person::new(true, |_| {})
            .plays(&std::env::var("TUGCAD_SCRIPT").unwrap_or("manifold.txt".into()));
        let exported = headset.view.get::<String>("/message").replace("Exported ", "");
        let found = stl_volume(&std::fs::read(exported.split(". Note").next().unwrap()).unwrap());
        // The script has held this to its closed form.
        let expected: f64 = headset.view.get("/features/0/volume");
        assert!((found / expected - 1.0).abs() < 1e-3, "{found}");
        headset.finish();
    });
}

#[track_caller]
pub fn assert_hole_is_8_from_two_edges(document: &Value) {
    let document = tugcad_model::Document::from_json(&document.to_string()).unwrap();
    let snapshot = tugcad_model::Evaluator::evaluate(
        &mut tugcad_kernel::Worker::thread(),
        &document,
        <_>::default(),
    )
    .unwrap();
    let part = &snapshot.parts[0];
    let is_round =
        |face: &&tugcad_model::Face| matches!(face.surface, tugcad_model::Surface::Cylinder { .. });
    let hole = part.solid.faces.iter().find(is_round).unwrap().bounds.unwrap().center();
    let offset = (part.placement * hole - part.bounds.min).xy();
    assert!((offset.add_scalar(-8.0)).amax() < 0.02, "{offset}");
}

#[test]
fn bare_hands_build_a_bracket_whose_hole_is_8_from_two_edges() {
    with_monado(|| {
        assert_hole_is_8_from_two_edges(&Person::new(false, |_| {}).plays("bracket.txt").finish());
    });
}

#[test]
fn a_bolt_is_inserted_and_seated_and_its_mates_are_changed() {
    with_monado(|| {
        let headset = Person::new(true, |_| {}).plays("bolt.txt");
        let bounds: [Point3<f64>; 2] = headset.view.get("/bounds");
        // The plate is 10 thick, and the head 5 high and 2 above it.
        assert!((bounds[1].z - 17.0).abs() < 1e-6, "{bounds:?}");
        headset.finish();
    });
}
