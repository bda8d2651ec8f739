//! FreeCAD archives written out by hand, for what today's FreeCAD does not save.

use std::io::{Cursor, Read, Write};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

pub fn zipped(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub fn entries(archive: &[u8]) -> Vec<(String, Vec<u8>)> {
    let mut zip = ZipArchive::new(Cursor::new(archive)).unwrap();
    let entry = |index| {
        let (mut entry, mut bytes) = (zip.by_index(index).unwrap(), Vec::new());
        entry.read_to_end(&mut bytes).unwrap();
        (entry.name().unwrap().into_owned(), bytes)
    };
    (0..ZipArchive::new(Cursor::new(archive)).unwrap().len()).map(entry).collect()
}

/// A copy of an archive in which the first `old` after the start of an object's data is `new`.
pub fn altered(archive: &[u8], object: &str, old: &str, new: &str) -> Vec<u8> {
    let mut entries = entries(archive);
    for (_, bytes) in entries.iter_mut().filter(|(name, _)| name == "Document.xml") {
        let text = std::str::from_utf8(bytes).unwrap();
        let (head, tail) = text.split_at(text.find(&format!("<Object name=\"{object}\"")).unwrap());
        assert!(tail.contains(old));
        *bytes = format!("{head}{}", tail.replacen(old, new, 1)).into_bytes();
    }
    zipped(&entries.iter().map(|(name, bytes)| (name.as_str(), &bytes[..])).collect::<Vec<_>>())
}

pub fn property(name: &str, kind: &str, value: &str) -> String {
    format!(r#"<Property name="{name}" type="{kind}">{value}</Property>"#)
}

pub fn float(name: &str, value: f64) -> String {
    property(name, "App::PropertyLength", &format!(r#"<Float value="{value}"/>"#))
}

pub fn link(name: &str, object: &str) -> String {
    property(name, "App::PropertyLink", &format!(r#"<Link value="{object}"/>"#))
}

/// A shape that was never computed.
pub fn no_shape() -> String {
    property("Shape", "Part::PropertyPartShape", r#"<Part file=""/>"#)
}

/// The `Document.xml` of some objects, each a name, a type and properties.
pub fn document(objects: &[(&str, &str, Vec<String>)]) -> String {
    let (mut list, mut data) = (String::new(), String::new());
    for (name, kind, properties) in objects {
        list += &format!(r#"<Object type="{kind}" name="{name}"/>"#);
        data += &format!(
            r#"<Object name="{name}"><Properties>{}</Properties></Object>"#,
            properties.concat()
        );
    }
    format!("<Document><Objects>{list}</Objects><ObjectData>{data}</ObjectData></Document>")
}

pub fn file(objects: &[(&str, &str, Vec<String>)]) -> Vec<u8> {
    zipped(&[("Document.xml", document(objects).as_bytes())])
}
