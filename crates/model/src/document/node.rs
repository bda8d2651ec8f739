//! A node of the history, and its JSON form.

use crate::field::{
    Field, FieldKind, Fields, Leaf, Location, Path, Visitor, VisitorMut, is_default,
};
use crate::ops::Op;
use serde::{Deserialize, Serialize};
use tugcad_naming::{Id, Name};

/// Red, green and blue in sRGB, each from 0 to 1.
pub type Color = [f32; 3];

/// One step of the history: a plane, point, curve, profile, sketch constraint or solid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Node {
    /// Unique in its document.
    pub id: Id,
    /// What it makes, and from what.
    #[serde(flatten)]
    pub op: Op,
    /// Where a solid is placed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub location: Location,
    /// What the user calls it, where that is not its id.
    #[serde(default, skip_serializing_if = "is_default")]
    pub label: Option<String>,
    /// A solid's colour, which the solids made from it inherit.
    #[serde(default, skip_serializing_if = "is_default")]
    pub color: Option<Color>,
    /// Overrides the rule that a solid is a part when no other consumes it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub part: Option<bool>,
    /// A hidden part is evaluated but not drawn.
    #[serde(default, skip_serializing_if = "is_default")]
    pub hidden: bool,
    /// A suppressed step does nothing, and its input passes through.
    #[serde(default, skip_serializing_if = "is_default")]
    pub suppressed: bool,
    /// A construction curve guides a sketch and is left out of profiles.
    #[serde(default, skip_serializing_if = "is_default")]
    pub construction: bool,
    /// What a constrained point's or circle's expressions came to when its sketch was last solved.
    /// The next solve starts from there, and so knows on which side everything lay.
    #[serde(default, skip_serializing_if = "is_default")]
    pub solved: Vec<f64>,
    /// Where in the document's source file it came from. Only the reader and writer look inside.
    #[serde(default, skip_serializing_if = "is_default")]
    pub source: serde_json::Value,
}

impl Node {
    /// The fields that every type of node has.
    pub(crate) const COMMON_FIELDS: [&str; 11] = [
        "id",
        "type",
        "location",
        "label",
        "color",
        "part",
        "hidden",
        "suppressed",
        "construction",
        "solved",
        "source",
    ];

    /// A node with nothing but its operation set.
    pub fn new(id: impl Into<Id>, op: Op) -> Self {
        Self {
            id: id.into(),
            op,
            location: Location::default(),
            label: None,
            color: None,
            part: None,
            hidden: false,
            suppressed: false,
            construction: false,
            solved: Vec::new(),
            source: serde_json::Value::Null,
        }
    }

    /// The same node, placed.
    pub fn at(self, location: impl Into<Location>) -> Self {
        Self { location: location.into(), ..self }
    }

    /// The ids of the nodes that it refers to.
    pub fn inputs(&self) -> Vec<&Id> {
        let mut inputs = Vec::new();
        self.visit(None, &mut |_, value| {
            if let Leaf::Node(id) = value {
                inputs.push(id);
            }
        });
        inputs
    }

    /// The names of the faces, edges and vertices that it refers to.
    pub fn references(&self) -> Vec<&Name> {
        let mut names = Vec::new();
        self.visit(None, &mut |_, value| {
            if let Leaf::Name(name) = value {
                names.push(name);
            }
        });
        names
    }

    /// The named parameters that its expressions read.
    pub fn parameters(&self) -> Vec<&Id> {
        let mut names = Vec::new();
        self.visit(None, &mut |_, value| {
            if let Leaf::Scalar(scalar) = value {
                names.extend(scalar.expression().iter().flat_map(|&e| e.parameters()));
            }
        });
        names
    }
}

/// The field that every solid has.
pub(super) const LOCATION: Field =
    Field::new::<Location>("location", &[], "Where a solid is placed.", false);

impl Fields for Node {
    const KIND: Option<FieldKind> = None;

    fn visit<'a>(&'a self, _: Option<&Path<'_>>, visitor: &mut Visitor<'_, 'a>) {
        self.op.visit(None, visitor);
        if self.op.is_solid() {
            self.location.visit(Some(&Path::new(&LOCATION, None)), visitor);
        }
    }

    fn visit_mut(&mut self, _: Option<&Path<'_>>, visitor: &mut VisitorMut<'_>) {
        self.op.visit_mut(None, visitor);
        if self.op.is_solid() {
            self.location.visit_mut(Some(&Path::new(&LOCATION, None)), visitor);
        }
    }
}
