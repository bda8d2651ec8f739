//! Colours and visibility, from `GuiDocument.xml`.

use rustc_hash::FxHashMap;

use super::model::named_children;
use super::{Archive, Object, parse_xml};

/// How each object looks. A file saved without FreeCAD's window has no such data.
#[derive(Default)]
pub struct Appearances {
    colors: FxHashMap<String, [u8; 3]>,
    hidden: FxHashMap<String, bool>,
}

impl Appearances {
    /// Reads what it can: a damaged `GuiDocument.xml` is no reason to refuse the model.
    pub fn read(archive: &Archive) -> Self {
        let mut all = Self::default();
        let text = archive.text("GuiDocument.xml").unwrap_or_default();
        let Ok(xml) = parse_xml("GuiDocument.xml", &text) else { return all };
        let sections = xml.root_element().children();
        for (name, element) in sections.flat_map(|list| named_children(list, "ViewProvider")) {
            let view = Object::new(name, "", element);
            if let Some(packed) = material_color(&view, archive).or_else(|| shape_color(&view)) {
                let [red, green, blue, _] = packed.to_be_bytes();
                all.colors.insert(name.into(), [red, green, blue]);
            }
            if view.has("Visibility") {
                all.hidden.insert(name.into(), !view.flag("Visibility"));
            }
        }
        all
    }

    pub fn color(&self, object: &Object) -> Option<[u8; 3]> {
        self.colors.get(object.name).copied()
    }

    pub fn is_hidden(&self, object: &Object) -> bool {
        let in_document = || object.text("Visibility") == Some("false");
        self.hidden.get(object.name).copied().unwrap_or_else(in_document)
    }
}

fn shape_color(view: &Object) -> Option<u32> {
    view.text("ShapeColor")?.parse().ok()
}

/// Since FreeCAD 1.0: a count, then the first material's ambient and diffuse colours.
fn material_color(view: &Object, archive: &Archive) -> Option<u32> {
    let bytes = archive.entry(view.file("ShapeAppearance")?).ok()??;
    Some(u32::from_le_bytes(bytes.get(8..12)?.try_into().ok()?))
}
