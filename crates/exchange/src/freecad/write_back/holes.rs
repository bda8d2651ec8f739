//! Keeps FreeCAD from putting a standard hole's sizes back as it loads the file.

use tugcad_model::ops::Hole;

use super::properties::Properties;
use crate::freecad::error::Reason;
use crate::freecad::file::Object;

/// Frees a property of a hole from the tables of threads and heads. Returns what else that changes.
pub fn free<'a>(
    file: &mut Properties<'a>,
    object: &Object<'a>,
    hole: &Hole,
    property: &str,
) -> Result<Option<String>, Reason> {
    let is_diameter = property == "Diameter";
    if object.choice("ThreadType") == 0 || !(is_diameter || property.starts_with("HoleCut")) {
        return Ok(None);
    }
    if is_diameter && object.flag("Threaded") && object.flag("ModelThread") {
        return Err("FreeCAD takes it from the size of the thread".into());
    }
    // Every list of heads starts with none, counterbore, countersink and both. A standard head
    // after those is reset on loading, even if it is marked as having custom values.
    let plain =
        usize::from(hole.counterbore.is_some()) + 2 * usize::from(hole.countersink.is_some());
    let is_standard = object.choice("HoleCutType") > plain.max(2);
    if is_standard {
        file.set_text(object, "HoleCutType", plain);
    }
    let name = object.name;
    if !is_diameter {
        return Ok(is_standard.then(|| format!("the head of {name} is no longer a standard one")));
    }
    for property in ["ThreadType", "ThreadSize", "ThreadClass"] {
        file.set_text(object, property, 0);
    }
    file.set_text(object, "Threaded", false);
    Ok(Some(format!("{name} no longer has a standard size, so its thread profile is now None")))
}
