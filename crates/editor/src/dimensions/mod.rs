//! The numbers of the history, drawn on the model in a designer's words.

mod entities;
pub(crate) mod imported;
mod sketched;

use nalgebra::{Point3, Vector3};
use tugcad_model::{Document, Id, Op, ResolvedModel, Role, Scalar, Slot, Target, Unit};

pub(crate) use self::entities::{faces_moved_by, gap_behind, of_pick, of_step};
pub(crate) use self::sketched::{Glyph, Item, of_sketch, sketch_item};
use crate::draw::{Annotations, arms_across};
use crate::outcome::Outcome;
use crate::pick::Pick;
use crate::quantity::Quantity;
use crate::scene::Style;
use crate::words::{number, slot_title};

pub(crate) const NO_NUMBER: &str =
    "No one number holds that size. Give its sketch a dimension first";

#[derive(Clone, Debug)]
pub(crate) struct Dimension {
    /// "Width".
    pub name: String,
    pub notation: Notation,
    /// As it is shown: a diameter, though the document hold a radius.
    pub value: f64,
    /// None for a gap between two faces that no one number holds.
    pub slot: Option<Slot>,
    /// The shown value over the stored one.
    pub factor: f64,
    pub formula: Option<Scalar>,
    pub shape: Shape,
    /// The face that it moves.
    pub face: Option<Pick>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Notation {
    Named(Unit),
    Diameter,
    Radius,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    /// Between two points, with the dimension line set off by `offset`.
    Span { from: Point3<f64>, to: Point3<f64>, offset: Vector3<f64> },
    /// Text at `at`, with a line to `tip`.
    Leader { tip: Point3<f64>, at: Point3<f64> },
}

impl Dimension {
    /// The number in a slot, as a note at a spot.
    pub fn of_slot(resolved: &ResolvedModel, slot: &Slot, at: Point3<f64>) -> Option<Self> {
        let document = resolved.document();
        let (notation, factor) = notation(document, &slot.target);
        let stored = resolved.slot(slot)?;
        let is_length = notation == Notation::Named(Unit::Millimetres)
            && document.role(&slot.target) == Role::Size;
        let factor = if is_length && stored < 0.0 { -factor } else { factor };
        Some(Self {
            name: match notation {
                Notation::Diameter => "Diameter".into(),
                Notation::Radius => "Radius".into(),
                _ => slot_title(document, slot),
            },
            notation,
            value: factor * stored,
            slot: Some(slot.clone()),
            factor,
            formula: document.scalar(slot).filter(|scalar| scalar.number().is_none()).cloned(),
            shape: Shape::Leader { tip: at, at },
            face: None,
        })
    }

    pub fn unit(&self) -> Unit {
        if let Notation::Named(unit) = self.notation { unit } else { Unit::Millimetres }
    }

    /// The parameter that it is, with nothing added.
    pub fn parameter(&self) -> Option<Slot> {
        let name = self.formula.as_ref()?.to_string();
        Scalar::is_name(&name).then(|| Target::parameter(name).slot(0))
    }

    /// The same number as a radius, if it is that of something round.
    pub fn as_radius(&self) -> Option<Self> {
        let radii = match self.notation {
            Notation::Diameter => 2.0,
            Notation::Radius => 1.0,
            Notation::Named(_) => return None,
        };
        Some(Self {
            notation: Notation::Radius,
            value: self.value / radii,
            factor: self.factor / radii,
            ..self.clone()
        })
    }

    /// Whether it is the size of the step that put the picked face in place of an edge.
    pub fn is_on_blend(&self, pick: &Pick) -> bool {
        let Some((part, entity)) = pick.entity() else { return false };
        let label = part.solid.label(entity);
        self.node() == Some(label.operation())
            && part.solid.blends.iter().any(|blend| blend.face == *label)
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.slot == other.slot && self.name == other.name
    }

    pub fn node(&self) -> Option<&Id> {
        self.slot.as_ref()?.target.node()
    }

    /// "Width 52.3", "Ø5.2" or "R3".
    pub fn reading(&self, value: f64) -> String {
        let value = number(value);
        match self.notation {
            Notation::Diameter => format!("Ø{value}"),
            Notation::Radius => format!("R{value}"),
            Notation::Named(Unit::Degrees) => format!("{} {value}°", self.name),
            Notation::Named(_) => format!("{} {value}", self.name),
        }
    }

    /// With the formula that drives it.
    pub fn text(&self) -> String {
        let formula = self.formula.iter().map(|formula| format!(" = {formula}"));
        self.reading(self.value) + &formula.collect::<String>()
    }

    /// "Width 52.3 (+10)".
    pub fn text_at(&self, value: f64) -> String {
        match crate::rounded(value - self.value, 3) {
            0.0 => self.reading(value),
            change => format!("{} ({change:+})", self.reading(value)),
        }
    }

    /// Where its text is.
    pub fn anchor(&self) -> Point3<f64> {
        match self.shape {
            Shape::Span { from, to, offset } => nalgebra::center(&from, &to) + offset,
            Shape::Leader { at, .. } => at,
        }
    }

    pub fn draw(&self, marks: &mut Annotations, style: Style, text: String) {
        match self.shape {
            Shape::Leader { tip, at } => marks.line(style, [tip, at]),
            Shape::Span { from, to, offset } => {
                let (start, end) = (from + offset, to + offset);
                marks.line(style, [start, end]);
                let along = (end - start).try_normalize(1e-9).unwrap_or_else(Vector3::x);
                let head = (0.25 * offset.norm()).max(0.02 * (end - start).norm());
                let head = head.min(0.3 * (end - start).norm());
                let across =
                    offset.try_normalize(1e-9).unwrap_or(arms_across(&along)[0]) * 0.3 * head;
                for (foot, tip, inward) in [(from, start, along), (to, end, -along)] {
                    let neck = tip + inward * head;
                    marks.line(style, [neck - across, tip, neck + across]);
                    marks.line(Style::Guide, [foot, tip + offset * 0.15]);
                }
            }
        }
        marks.value(style, self.anchor(), text);
    }

    /// Gives it a value, and says so. A number for a plain parameter changes that parameter.
    pub fn set(
        &self,
        resolved: &ResolvedModel,
        document: &mut Document,
        to: &Quantity,
    ) -> Outcome<String> {
        let to = to.as_a(&self.name, self.unit())?;
        let parameter = self.parameter().filter(|_| !to.is_formula());
        let slot = parameter.as_ref().or(self.slot.as_ref()).ok_or(NO_NUMBER)?;
        let stored = to.times(1.0 / self.factor);
        let is_sketched = slot
            .target
            .node()
            .and_then(|id| document.node(id))
            .is_some_and(|it| it.op.is_sketched());
        if is_sketched && !stored.is_formula() && self.formula.is_none() {
            *document = resolved.with(document).pulled(&[(slot.clone(), stored.value)]);
        } else {
            document.set_scalar(slot, stored.scalar())?;
        }
        let after = resolved.with(document);
        *document = after.settled();
        let reached = after.with(document).slot(slot);
        if reached.is_none_or(|reached| (reached - stored.value).abs() > 1e-6) {
            return Err(format!(
                "{} cannot be reached: the sketch's constraints hold it",
                self.reading(to.value)
            )
            .into());
        }
        let note = match (&parameter, &self.formula) {
            _ if to.is_formula() => format!(" = {}", to.scalar()),
            (Some(parameter), _) => format!(", and all else that uses {}", parameter.target),
            (None, Some(formula)) => format!(", in place of {formula}"),
            (None, None) => String::new(),
        };
        Ok(format!("Set {}{note}", self.reading(to.value)))
    }
}

/// Round things are diameters, but for blends and arcs.
fn notation(document: &Document, target: &Target) -> (Notation, f64) {
    use tugcad_model::ops::Relation;
    let node = target.node().and_then(|id| document.node(id));
    if let Some(Op::Constraint(constraint)) = node.map(|node| &node.op) {
        let is_circle =
            |id: &Id| document.node(id).is_some_and(|it| matches!(it.op, Op::Circle(_)));
        match constraint.kind {
            Relation::Diameter => return (Notation::Diameter, 1.0),
            Relation::Radius if constraint.of.iter().all(is_circle) => {
                return (Notation::Diameter, 2.0);
            }
            Relation::Radius => return (Notation::Radius, 1.0),
            _ => {}
        }
    }
    match document.role(target) {
        Role::Diameter => (Notation::Diameter, 1.0),
        Role::Radius => (Notation::Diameter, 2.0),
        _ => (Notation::Named(document.unit(target)), 1.0),
    }
}

/// What a length along this direction of the world is called.
fn direction_name(along: &Vector3<f64>) -> &'static str {
    let axis = along.iamax();
    if along[axis].abs() < 0.999 * along.norm() {
        "Length"
    } else {
        ["Width", "Depth", "Height"][axis]
    }
}
