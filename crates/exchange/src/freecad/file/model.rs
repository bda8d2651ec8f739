//! The objects of `Document.xml` and typed access to their properties.
//!
//! Properties are only ever read as data. Those that hold scripts or pickled objects are left
//! unread.

use nalgebra::{Isometry3, Quaternion, Unit, UnitQuaternion, Vector3};
use rustc_hash::FxHashMap;

use crate::freecad::ReadError;

/// An element of `Document.xml`.
pub type Xml<'a> = roxmltree::Node<'a, 'a>;

/// Parses one of the archive's XML entries.
pub fn parse_xml<'a>(entry: &str, text: &'a str) -> Result<roxmltree::Document<'a>, ReadError> {
    let options = roxmltree::ParsingOptions { nodes_limit: 20_000_000, ..Default::default() };
    roxmltree::Document::parse_with_options(text, options)
        .map_err(|error| ReadError::Damaged(format!("{entry}: {error}")))
}

/// A finite number in an attribute.
pub fn number(element: Xml, attribute: &str) -> Option<f64> {
    element.attribute(attribute)?.trim().parse().ok().filter(|value: &f64| value.is_finite())
}

/// All objects of a document, in the file's order.
pub struct Model<'a> {
    pub objects: Vec<Object<'a>>,
    by_name: FxHashMap<&'a str, usize>,
}

/// One object of the tree: a sketch, a feature, a body, a spreadsheet.
pub struct Object<'a> {
    /// The internal name, such as `Pad001`, which is unique and never changes.
    pub name: &'a str,
    /// The type, such as `PartDesign::Pad`.
    pub kind: &'a str,
    /// Each property's name with its `Property` element.
    pub properties: Vec<(&'a str, Xml<'a>)>,
}

impl<'a> Model<'a> {
    pub fn new(xml: &'a roxmltree::Document<'a>) -> Result<Self, ReadError> {
        let root = xml.root_element();
        let section = |tag| {
            let section = root.children().find(|child| child.has_tag_name(tag));
            let missing = || ReadError::NotFreecad(format!("its Document.xml has no {tag}"));
            section.map(|section| named_children(section, "Object")).ok_or_else(missing)
        };
        let kinds: FxHashMap<_, _> = section("Objects")?.collect();
        let mut model = Self { objects: Vec::new(), by_name: FxHashMap::default() };
        for (name, element) in section("ObjectData")? {
            let kind = kinds.get(name).and_then(|declared| declared.attribute("type"));
            if let Some(kind) = kind.filter(|_| !model.by_name.contains_key(name)) {
                model.by_name.insert(name, model.objects.len());
                model.objects.push(Object::new(name, kind, element));
            }
        }
        Ok(model)
    }

    /// The object with an internal name.
    pub fn get(&self, name: &str) -> Option<&Object<'a>> {
        self.by_name.get(name).map(|&index| &self.objects[index])
    }

    /// The object with a label.
    pub fn labelled(&self, label: &str) -> Option<&Object<'a>> {
        self.objects.iter().find(|object| object.label() == label)
    }
}

pub(super) fn named_children<'a>(
    parent: Xml<'a>,
    tag: &'static str,
) -> impl Iterator<Item = (&'a str, Xml<'a>)> {
    let tagged = parent.children().filter(move |child| child.has_tag_name(tag));
    tagged.filter_map(|child| Some((child.attribute("name")?, child)))
}

impl<'a> Object<'a> {
    pub(super) fn new(name: &'a str, kind: &'a str, element: Xml<'a>) -> Self {
        let lists = element.children().filter(|child| child.has_tag_name("Properties"));
        let properties = lists.flat_map(|list| named_children(list, "Property")).collect();
        Self { name, kind, properties }
    }

    /// The name that the user sees.
    pub fn label(&self) -> &'a str {
        self.text("Label").unwrap_or(self.name)
    }

    /// The element that holds a property's value, such as `<Float value="10"/>`.
    pub fn element(&self, property: &str) -> Option<Xml<'a>> {
        self.properties.iter().find(|(name, _)| *name == property)?.1.first_element_child()
    }

    pub fn has(&self, property: &str) -> bool {
        self.element(property).is_some()
    }

    pub fn text(&self, property: &str) -> Option<&'a str> {
        self.element(property)?.attribute("value")
    }

    /// A length, angle, float or integer.
    pub fn number(&self, property: &str) -> Option<f64> {
        number(self.element(property)?, "value")
    }

    /// A boolean; false when the file's version lacks the property.
    pub fn flag(&self, property: &str) -> bool {
        self.text(property) == Some("true")
    }

    /// The index of an enumeration's choice; 0 when the file's version lacks the property.
    pub fn choice(&self, property: &str) -> usize {
        self.text(property).and_then(|text| text.parse().ok()).unwrap_or(0)
    }

    pub fn vector(&self, property: &str) -> Option<Vector3<f64>> {
        let element = self.element(property)?;
        let part = |axis| number(element, axis);
        Some(Vector3::new(part("valueX")?, part("valueY")?, part("valueZ")?))
    }

    /// A placement; the identity when the property is missing.
    pub fn placement(&self, property: &str) -> Isometry3<f64> {
        let read = || {
            let element = self.element(property)?;
            let part = |name| number(element, name);
            let turn = Quaternion::new(part("Q3")?, part("Q0")?, part("Q1")?, part("Q2")?);
            let shift = Vector3::new(part("Px")?, part("Py")?, part("Pz")?);
            Some(Isometry3::from_parts(shift.into(), UnitQuaternion::try_new(turn, 1e-9)?))
        };
        read().unwrap_or_else(Isometry3::identity)
    }

    /// A placement's axis and angle in degrees, as the user typed them where the file says so.
    pub fn turn(&self, property: &str) -> (Vector3<f64>, f64) {
        let rotation = self.placement(property).rotation;
        let typed = || {
            let part = |name| number(self.element(property)?, name);
            let axis = Unit::try_new(Vector3::new(part("Ox")?, part("Oy")?, part("Oz")?), 1e-9)?;
            let angle = part("A")?;
            let agrees = UnitQuaternion::from_axis_angle(&axis, angle).angle_to(&rotation) < 1e-7;
            agrees.then_some((axis, angle))
        };
        let (axis, angle) = typed().or(rotation.axis_angle()).unwrap_or((Vector3::z_axis(), 0.0));
        (*axis, angle.to_degrees())
    }

    /// The archive entry that holds a property's value.
    pub fn file(&self, property: &str) -> Option<&'a str> {
        self.element(property)?.attribute("file").filter(|name| !name.is_empty())
    }

    /// The elements listed in a property, such as a sketch's constraints.
    pub fn items(
        &self,
        property: &str,
        tag: &'static str,
    ) -> impl Iterator<Item = Xml<'a>> + use<'a> {
        let list = self.element(property).into_iter().flat_map(|list| list.children());
        list.filter(move |item| item.has_tag_name(tag))
    }
}
