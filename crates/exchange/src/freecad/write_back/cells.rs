//! The text of a spreadsheet cell with a new value.
//!
//! FreeCAD refuses to add a plain number to a length, so a cell must keep its kind of unit.

use crate::freecad::file::{Object, Xml};
use crate::freecad::formula::{Variable, unit};

/// How far references are followed in search of a unit.
const DEEPEST: usize = 4;

/// `value` is in millimetres or degrees, and is written in the unit that the cell had.
pub fn content(sheet: &Object, cell: Xml, value: f64) -> String {
    match unit_of(sheet, cell, DEEPEST) {
        Some((name, size)) => format!("={} {name}", value / size),
        None => value.to_string(),
    }
}

fn unit_of<'a>(sheet: &Object<'a>, cell: Xml<'a>, depth: usize) -> Option<(&'a str, f64)> {
    let words = cell
        .attribute("content")?
        .split(|sign: char| !(sign.is_alphanumeric() || "_°\"'".contains(sign)));
    words.map(|word| word.trim_start_matches(|sign: char| sign.is_ascii_digit())).find_map(|word| {
        match Variable::within(sheet, &[word], None).and_then(|other| other.cell(sheet)) {
            Some(other) => unit_of(sheet, other, depth.checked_sub(1)?),
            None => Some((word, unit(word)?)),
        }
    })
}
