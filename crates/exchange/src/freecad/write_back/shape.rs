//! Moves an object's stored shape to its new placement.
//!
//! As FreeCAD loads a shape it overwrites `Placement` with the shape's own location, so a placement
//! that is changed only in the XML is lost.

use nalgebra::Isometry3;

use crate::freecad::file::{Archive, Object};

/// Only the text form is edited. A binary shape is emptied, unless nothing would make it again.
pub fn can_move(object: &Object, archive: &Archive) -> bool {
    let has_history = !object.kind.ends_with("::Feature") && !object.kind.contains("Python");
    has_history
        || moved(object, &Isometry3::identity(), archive).is_none_or(|(_, bytes)| !bytes.is_empty())
}

/// The name and new bytes of the entry that holds the object's shape, if it has one.
pub fn moved(
    object: &Object,
    placement: &Isometry3<f64>,
    archive: &Archive,
) -> Option<(String, Vec<u8>)> {
    let name = object.file("Shape")?;
    let bytes = archive.entry(name).ok()?.filter(|bytes| !bytes.is_empty())?;
    let text = str::from_utf8(&bytes).ok().and_then(|text| located(text, placement));
    Some((name.into(), text.unwrap_or_default().into()))
}

/// A BREP lists its locations first, and ends with its outermost shape and that one's location.
fn located(brep: &str, placement: &Isometry3<f64>) -> Option<String> {
    let (head, rest) = brep.split_once("Locations ")?;
    let (count, rest) = rest.split_at(rest.find(char::is_whitespace)?);
    let (locations, rest) = rest.split_once("Curve2ds")?;
    let (shapes, old) = rest.trim_end().rsplit_once(' ')?;
    let count = old.parse::<u32>().and(count.parse::<u32>()).ok()?.checked_add(1)?;
    let matrix = placement.to_matrix();
    let row = |row| (0..4).map(|column| format!(" {}", matrix[(row, column)])).collect::<String>();
    let rows = [0, 1, 2].map(row).join("\n");
    Some(format!("{head}Locations {count}{locations}1\n{rows}\nCurve2ds{shapes} {count}\n"))
}
