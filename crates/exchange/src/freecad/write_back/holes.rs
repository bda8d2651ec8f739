//! Keeps FreeCAD from putting a standard hole's sizes back as it loads the file.

use tugcad_model::ops::Hole;

use super::properties::Properties;
use crate::freecad::error::Reason;
use crate::freecad::file::Object;

/// Frees a property of a hole from its thread table. Returns what else that changes.
pub fn free<'a>(
    file: &mut Properties<'a>,
    object: &Object<'a>,
    hole: &Hole,
    property: &str,
) -> Result<Option<String>, Reason> {
    if object.choice("ThreadType") == 0 {
        return Ok(None);
    }
    let is_head = property.starts_with("HoleCut");
    if is_head && file.set_text(object, "HoleCutCustomValues", true).is_some() {
        return Ok(None);
    }
    if !is_head && property != "Diameter" {
        return Ok(None);
    }
    if object.flag("Threaded") && object.flag("ModelThread") {
        return Err("FreeCAD takes it from the size of the thread".into());
    }
    // The list of heads then starts with none, counterbore and countersink.
    let head = if hole.countersink.is_some() { 2 } else { u8::from(hole.counterbore.is_some()) };
    if object.choice("HoleCutType") > 2 {
        file.set_text(object, "HoleCutType", head);
    }
    for property in ["ThreadType", "ThreadSize", "ThreadClass"] {
        file.set_text(object, property, 0);
    }
    file.set_text(object, "Threaded", false);
    file.touch(object);
    Ok(Some(format!(
        "{} no longer has a standard size, so its thread profile is now None",
        object.name
    )))
}
