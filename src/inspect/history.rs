//! The steps of the history, their fields and the named parameters.

use crate::error::Result;
use crate::{Design, Error, Id, Name};
use tugcad_model::{Node, Op, ResolvedModel, Target};

/// One node of the history: a plane, an axis, a piece of a sketch or a solid.
///
/// ```
/// use tugcad::{Design, build::*, inspect::Unit};
///
/// let mut design = Design::new();
/// let wall = design.parameter("wall", 2)?;
/// let pin = design.build(Cylinder::new(&wall * 3, 10))?;
/// let step = design.step(&pin)?;
/// let radius = &step.field("radius").unwrap().numbers[0];
/// assert_eq!((radius.value, radius.unit), (Some(6.0), Unit::Millimetres));
/// assert_eq!(radius.expression.as_deref(), Some("wall * 3"));
/// # Ok::<(), tugcad::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// Its id.
    pub id: Id,
    /// Its `type` in a document, such as `linear_pattern`.
    pub type_name: &'static str,
    /// What a designer calls that type, in lower case.
    pub title: &'static str,
    /// What the user calls it, where that is not its id.
    pub label: Option<String>,
    /// Whether it makes a solid.
    pub is_solid: bool,
    /// Whether it is switched off.
    pub is_suppressed: bool,
    /// The nodes that it refers to.
    pub inputs: Vec<Id>,
    /// The faces, edges and vertices that it refers to.
    pub references: Vec<Name>,
    /// Every field of its type, set or not, and a solid's `location`.
    pub fields: Vec<Field>,
}

/// One field of a [`Step`]. [`Design::set_field`] changes it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// Its key in a document.
    pub name: &'static str,
    /// What it means, in a sentence or two.
    pub help: &'static str,
    /// What it holds as a document has it, unless it is left out there. A shape's data is not given.
    pub json: Option<String>,
    /// The numbers in it, at any depth.
    pub numbers: Vec<Number>,
}

/// One number that can be set and dragged.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Number {
    /// Its address for [`Design::set`], such as `block.size` or `wall`.
    pub target: String,
    /// Which of that target's numbers it is.
    pub index: usize,
    /// What a designer calls it, such as `height`.
    pub title: String,
    /// What it measures.
    pub unit: Unit,
    /// What it comes to, if it can be evaluated.
    pub value: Option<f64>,
    /// The formula that gives it, if one does.
    pub expression: Option<String>,
    /// Whether drags may not change it.
    pub is_locked: bool,
    /// The least that a drag makes it.
    pub min: Option<f64>,
    /// The most that a drag makes it.
    pub max: Option<f64>,
}

/// What a [`Number`] measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// A length or a coordinate.
    Millimetres,
    /// An angle.
    Degrees,
    /// A whole number.
    Count,
    /// A ratio, part of a direction, or a named parameter.
    None,
}

impl Step {
    /// The field with this key.
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == name)
    }

    fn of(node: &Node, resolved: &ResolvedModel) -> Self {
        let (description, document) = (node.op.description(), resolved.document());
        let written = match node.op {
            Op::Imported(_) => serde_json::json!({"location": node.location}),
            _ => serde_json::to_value(node).unwrap_or_default(),
        };
        let targets = document.targets_of(&node.id);
        let field = |(name, help): (&'static str, &'static str)| {
            let within =
                targets.iter().filter(|target| target.name().split('.').next() == Some(name));
            let numbers = within.flat_map(|target| Number::all(target, resolved)).collect();
            Field { name, help, json: written.get(name).map(ToString::to_string), numbers }
        };
        let own = description.fields.iter().map(|field| (field.name, field.doc));
        let location = node.op.is_solid().then_some(("location", "Where it is placed."));
        Self {
            id: Id(node.id.clone()),
            type_name: description.type_name,
            title: description.title,
            label: node.label.clone(),
            is_solid: node.op.is_solid(),
            is_suppressed: node.suppressed,
            inputs: node.inputs().into_iter().cloned().map(Id).collect(),
            references: node.references().into_iter().cloned().map(Name).collect(),
            fields: own.chain(location).map(field).collect(),
        }
    }
}

impl Number {
    pub(crate) fn all(target: &Target, resolved: &ResolvedModel) -> Vec<Self> {
        let document = resolved.document();
        let (field, limit) = (document.field(target), document.limit(target));
        let unit = match document.unit(target) {
            tugcad_model::Unit::Millimetres => Unit::Millimetres,
            tugcad_model::Unit::Degrees => Unit::Degrees,
            tugcad_model::Unit::Count => Unit::Count,
            _ => Unit::None,
        };
        let numbers =
            document.scalars(target).into_iter().enumerate().map(|(index, scalar)| Self {
                target: target.to_string(),
                index,
                title: field.map_or_else(|| target.name().to_string(), |field| field.title(index)),
                unit,
                value: resolved.number(scalar),
                expression: scalar.expression().map(|expression| expression.text().to_owned()),
                is_locked: limit.locked,
                min: limit.min,
                max: limit.max,
            });
        numbers.collect()
    }
}

impl Design {
    /// Every node, in the document's order.
    pub fn history(&self) -> Vec<Step> {
        let resolved = self.resolved();
        resolved.document().nodes().map(|node| Step::of(node, &resolved)).collect()
    }

    /// One node.
    pub fn step(&self, id: &str) -> Result<Step> {
        Ok(Step::of(self.node(id)?, &self.resolved()))
    }

    /// The named parameters.
    pub fn parameters(&self) -> Vec<Number> {
        let resolved = self.resolved();
        let targets = resolved.document().parameters().map(|(name, _)| Target::parameter(name));
        targets.flat_map(|target| Number::all(&target, &resolved)).collect()
    }

    /// The imported solids, each with why it has no history.
    pub fn frozen(&self) -> Vec<(Id, String)> {
        let frozen = self.inner.document().frozen();
        frozen.map(|(id, why)| (Id(id.clone()), why.unwrap_or("it was imported").into())).collect()
    }

    pub(crate) fn node(&self, id: &str) -> Result<&Node> {
        let document = self.inner.base();
        let known = document.nodes().map(|node| node.id.as_str());
        document.node(id).ok_or_else(|| Error::not_found("node", id, known))
    }
}
