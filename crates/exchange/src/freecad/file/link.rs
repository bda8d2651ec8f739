//! References from one object to another, or to one of its faces, edges or vertices.

use tugcad_model::Entity;

use super::{Object, Xml};

/// A reference to an object, or to something in it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Link<'a> {
    /// The internal name of the object.
    pub object: &'a str,
    /// What is meant in it, such as `Edge12` or `V_Axis`; empty for the whole.
    pub sub: &'a str,
}

impl<'a> Link<'a> {
    /// Follows a path such as `Body.Pad.Face3` to its last object.
    pub fn new(object: &'a str, path: &'a str) -> Self {
        let mut steps = path.rsplit('.');
        let sub = steps.next().unwrap_or_default();
        // A step that starts with a semicolon is a topological name, and `$` starts a label.
        let inner = steps.find(|step| !step.is_empty() && !step.starts_with([';', '$']));
        Self { object: inner.unwrap_or(object), sub }
    }

    /// The face, edge or vertex meant, if it is one, by its place in OpenCASCADE's order.
    pub fn element(&self) -> Option<Entity> {
        let index = |prefix| self.sub.strip_prefix(prefix)?.parse::<usize>().ok()?.checked_sub(1);
        (index("Face").map(Entity::face))
            .or_else(|| index("Edge").map(Entity::edge))
            .or_else(|| index("Vertex").map(Entity::vertex))
    }
}

impl std::fmt::Display for Link<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}{}", self.object, if self.sub.is_empty() { "" } else { "." }, self.sub)
    }
}

impl<'a> Object<'a> {
    /// The references in a property of any of the link types. Links to other files are left out.
    pub fn links(&self, property: &str) -> Vec<Link<'a>> {
        let mut links = Vec::new();
        if let Some(element) = self.element(property) {
            if element.tag_name().name().ends_with("List") {
                element.children().for_each(|item| collect(item, &mut links));
            } else {
                collect(element, &mut links);
            }
        }
        links
    }

    /// The first reference in a property.
    pub fn link(&self, property: &str) -> Option<Link<'a>> {
        self.links(property).first().copied()
    }

    /// What the object is attached to. The property was renamed in FreeCAD 1.0.
    pub fn supports(&self) -> Vec<Link<'a>> {
        self.links(if self.has("AttachmentSupport") { "AttachmentSupport" } else { "Support" })
    }

    /// Every reference of the object, with the property that holds it.
    pub fn all_links(&self) -> impl Iterator<Item = (&'a str, Link<'a>)> {
        let linking = self.properties.iter().filter(|(_, property)| {
            property.attribute("type").is_some_and(|kind| kind.contains("Link"))
        });
        linking.flat_map(|&(name, _)| self.links(name).into_iter().map(move |link| (name, link)))
    }
}

fn collect<'a>(element: Xml<'a>, links: &mut Vec<Link<'a>>) {
    let object = match element.tag_name().name() {
        "Link" | "LinkSub" => element.attribute("obj").or(element.attribute("value")),
        "XLink" if element.attribute("file").is_none_or(str::is_empty) => element.attribute("name"),
        _ => None,
    };
    let Some(object) = object.filter(|name| !name.is_empty()) else { return };
    let before = links.len();
    let subs = element.children().filter_map(|sub| sub.attribute("value"));
    links.extend(subs.map(|path| Link::new(object, path)));
    if links.len() == before {
        links.push(Link::new(object, element.attribute("sub").unwrap_or_default()));
    }
}
