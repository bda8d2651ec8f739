//! The links into a stored shape, and the element map that names what they mean.

use std::collections::BTreeMap;

use tugcad_model::{Entity, Kind};

use super::patch::Patch;
use crate::freecad::file::{Link, Object, Xml};
use crate::xml::escaped;

/// An element of the XML that refers to a face, edge or vertex.
pub struct Reference<'a> {
    element: Xml<'a>,
    /// The attribute that holds its path, such as `Pad.Edge3`.
    attribute: &'static str,
    /// The object that the path starts from.
    owner: &'a str,
    pub link: Link<'a>,
}

impl<'a> Reference<'a> {
    /// Every reference of a file.
    pub fn all(xml: &'a roxmltree::Document<'a>) -> Vec<Self> {
        xml.descendants().filter_map(Self::of).collect()
    }

    fn of(element: Xml<'a>) -> Option<Self> {
        let (holder, attribute) = match element.tag_name().name() {
            "Sub" => (element.parent_element()?, "value"),
            "Link" | "XLink" => (element, "sub"),
            _ => return None,
        };
        if holder.attribute("file").is_some_and(|file| !file.is_empty()) {
            return None;
        }
        let owner = ["obj", "value", "name"].iter().find_map(|&key| holder.attribute(key))?;
        let link = Link::new(owner, element.attribute(attribute)?);
        link.element().map(|_| Self { element, attribute, owner, link })
    }

    /// The attribute that holds its mapped name, as in `;NAME.Edge3`, and that name.
    pub fn mapped(&self) -> Option<(&'static str, &'a str)> {
        ["shadow", "shadowed"].into_iter().find_map(|attribute| {
            let step = self.element.attribute(attribute)?.rsplit('.').nth(1)?;
            Some((attribute, step.strip_prefix(';')?))
        })
    }

    /// The objects that its path goes through, each with its dot.
    fn prefix(&self) -> &'a str {
        let path = self.element.attribute(self.attribute).unwrap_or_default();
        &path[..path.rfind('.').map_or(0, |dot| dot + 1)]
    }

    /// A sketch lists its external curves by their links, and forgets one that no longer matches.
    fn rename_external(&self, patch: &mut Patch, new: &str) {
        let old = self.mapped().map_or(self.link.sub.to_owned(), |(_, name)| format!(";{name}"));
        let [old, new] = [&old, new].map(|end| format!("{}.{}{end}", self.owner, self.prefix()));
        let sketch = self.element.ancestors().find(|outer| outer.has_tag_name("Object"));
        for element in sketch.iter().flat_map(Xml::descendants) {
            for attribute in ["Ref", "ref"] {
                if old != new && element.attribute(attribute) == Some(&old) {
                    patch.set(element, attribute, &new);
                }
            }
        }
    }
}

/// Where a link is to point.
pub struct Relink<'r, 'a> {
    pub reference: &'r Reference<'a>,
    pub entity: Entity,
    /// Whether it goes by name. Otherwise it goes by its number alone.
    pub is_named: bool,
}

fn number(Entity { kind, index }: Entity) -> String {
    let kind = match kind {
        Kind::Face => "Face",
        Kind::Edge => "Edge",
        Kind::Vertex => "Vertex",
    };
    format!("{kind}{}", index + 1)
}

/// Rewrites all the links into an object, and gives it an element map that holds just their names.
pub fn relink(patch: &mut Patch, object: &Object, links: &[Relink]) {
    let mut map = BTreeMap::new();
    for &Relink { reference, entity, is_named } in links {
        let (number, prefix, element) = (number(entity), reference.prefix(), reference.element);
        patch.set(element, reference.attribute, format!("{prefix}{number}"));
        let (shadow, name) = match reference.mapped() {
            Some((shadow, name)) => (shadow, name.to_owned()),
            // FreeCAD takes a name of letters and then digits for a number.
            None => ("shadow", format!("{number};tugcad")),
        };
        if is_named {
            patch.set(element, shadow, format!("{prefix};{name}.{number}"));
            reference.rename_external(patch, &format!(";{name}"));
            map.insert(name, number);
        } else {
            patch.unset(element, shadow);
            reference.rename_external(patch, &number);
        }
    }
    let Some(shape) = object.element("Shape") else { return };
    let is_map = |sibling: &Xml| sibling.tag_name().name().starts_with("ElementMap");
    let old: Vec<_> = shape.next_siblings().filter(is_map).collect();
    if old.is_empty() && map.is_empty() {
        return;
    }
    if map.is_empty() {
        // FreeCAD 1.1 cannot recompute a shape whose map is empty.
        let mut spare = (0..).map(Entity::edge);
        let spare = spare.find(|&edge| links.iter().all(|link| link.entity != edge));
        map.extend(spare.map(|edge| ("tugcad".to_owned(), number(edge))));
    }
    let line = |(name, number): (&String, _)| {
        format!(r#"<Element key="{}" value="{number}"/>"#, escaped(name))
    };
    let lines: String = map.iter().map(line).collect();
    let new = format!(r#"<ElementMap count="{}">{lines}</ElementMap>"#, map.len());
    old.iter().for_each(|&element| patch.replace(element, String::new()));
    match old.first() {
        Some(&first) => patch.replace(first, new),
        None => patch.append(shape, new),
    }
    // With no version, the map is not read.
    if shape.attribute("ElementMap").is_none_or(str::is_empty) {
        patch.set(shape, "ElementMap", "1.4");
    }
}
