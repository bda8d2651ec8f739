//! Files that are refused, each with its cause.

use super::written::{file, float, property, zipped};
use tugcad_exchange::freecad;
use tugcad_kernel::Worker;
use tugcad_model::{Evaluator, Query};

#[track_caller]
fn check(bytes: &[u8], cause: &str) {
    let error = freecad::read(bytes, &mut Worker::thread(), |_| {}).unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
}

fn ball() -> Vec<u8> {
    file(&[("Sphere", "Part::Sphere", vec![float("Radius", 1.0)])])
}

/// The archive with another unpacked size in its directory.
fn declaring(size: u32) -> Vec<u8> {
    let mut bytes = ball();
    let entry = bytes.windows(4).rposition(|window| window == b"PK\x01\x02").unwrap();
    bytes[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
    bytes
}

#[test]
fn files_of_other_kinds() {
    check(b"", "empty");
    check(b"ISO-10303-21;", "STEP");
    check(b"version https://git-lfs.github.com/spec/v1", "git lfs pull");
    check(&[0xFF; 64], "not a zip archive");
    check(&zipped(&[("3D/3dmodel.model", b"<model/>")]), "no Document.xml");
    check(&zipped(&[("Document.xml", b"<letter/>")]), "not a FreeCAD file");
}

#[test]
fn damaged_archives() {
    let whole = ball();
    (2..whole.len()).step_by(7).for_each(|length| check(&whole[..length], "truncated or damaged"));
    check(&zipped(&[("Document.xml", b"<Document><Objects>")]), "Document.xml");
    check(&zipped(&[("Document.xml", b"<!DOCTYPE d [<!ENTITY a 'b'>]><Document/>")]), "DTD");
    check(&declaring(10), "damaged");
}

#[test]
fn a_damaged_shape_is_not_passed_over() {
    let shape = property("Shape", "Part::PropertyPartShape", r#"<Part file="Lump.brp"/>"#);
    let model = super::written::document(&[("Lump", "Part::Feature", vec![shape])]);
    let brep = b"CASCADE Topology V1, (c) Matra-Datavision\nLocations 0\nTShapes 3\nSo\nnonsense";
    let opened = super::open(&zipped(&[("Document.xml", model.as_bytes()), ("Lump.brp", brep)]));
    let snapshot = Worker::thread().evaluate(&opened.document, Query::quick()).unwrap();
    assert!(snapshot.problem("Lump").is_some());
    check(&zipped(&[("Document.xml", model.as_bytes())]), "Lump.brp");
}

#[test]
fn over_large_archives() {
    check(&declaring(300 << 20), "too large");
    check(&declaring(3 << 30), "too large");
    let mut huge = vec![0; (256 << 20) + 1];
    huge[..2].copy_from_slice(b"PK");
    check(&huge, "too large");
}
