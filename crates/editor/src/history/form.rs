//! The form of a step, made from its operation's description.

use serde_json::{Map, Value};
use tugcad_model::{
    Arity, Category, Field, FieldKind, Makes, Node, Op, ResolvedModel, Role, Slot, Target,
};

use super::{operand_of, sketched_inputs, tool_of};
use crate::command::Boolean;
use crate::dimensions::{Dimension, Notation};
use crate::operation::as_diameter;
use crate::pick::PickScene;
use crate::scene::{Control, Form, FormRow};
use crate::words::{count, humanized, kind_noun, listed, number, row_title, slot_title, title};

/// An operation's fields as a document has them. A stored shape is left where it is.
pub(crate) fn fields_of(op: &Op) -> Map<String, Value> {
    let has_data =
        op.description().fields.iter().any(|field| matches!(field.kind, FieldKind::Data));
    match (!has_data).then(|| serde_json::to_value(op)) {
        Some(Ok(Value::Object(fields))) => fields,
        _ => Map::new(),
    }
}

pub(crate) fn form(scene: &PickScene, id: &str) -> Option<Form> {
    let (document, resolved) = (&scene.document, &scene.snapshot.resolved);
    let step = super::row_of(document, id)?;
    let maker = tool_of(document, step).unwrap_or(step);
    let description = maker.op.description();
    let mut rows = Vec::new();
    if description.makes == Makes::Solid && description.category != Category::Boolean {
        list(resolved, maker, "", description.fields, &fields_of(&maker.op), &mut rows);
    }
    // Numbers that no declared field lists, such as where a solid or a plane is placed.
    let is_listed = |target: &Target| {
        description.makes == Makes::Solid && description.field(target.name()).is_some()
    };
    for target in document.targets_of(&maker.id).into_iter().filter(|target| !is_listed(target)) {
        let is_set = document.scalars(&target).iter().any(|scalar| scalar.number() != Some(0.0));
        let is_placement = matches!(document.role(&target), Role::Position | Role::Orientation);
        if !is_placement || (is_set && document.unit(&target) != tugcad_model::Unit::None) {
            rows.extend(numbers(resolved, &target, "", "", false));
        }
    }
    let makes_tool = matches!(description.category, Category::Primitive | Category::Sketched);
    let mode = match &step.op {
        Op::Fuse(_) => Some(Boolean::Fuse),
        Op::Cut(_) => Some(Boolean::Cut),
        _ => operand_of(step).map(|_| Boolean::Common),
    };
    let is_part = scene.snapshot.parts.iter().any(|part| part.id == step.id);
    Some(Form {
        step: step.id.to_string(),
        maker: maker.id.to_string(),
        title: if step.op.is_solid() { row_title(document, step) } else { title(document, id) },
        kind: description.title,
        frozen: super::rows::frozen(document, maker),
        mode: (makes_tool && (mode.is_some() || is_part)).then_some(mode),
        has_sketch: !sketched_inputs(document, step).is_empty(),
        suppressed: step.suppressed,
        rows,
    })
}

fn list(
    resolved: &ResolvedModel,
    node: &Node,
    outer: &str,
    fields: &'static [Field],
    values: &Map<String, Value>,
    rows: &mut Vec<FormRow>,
) {
    let document = resolved.document();
    for field in fields.iter().filter(|field| field.role != Role::Input) {
        let path = format!("{outer}{}", field.name);
        let is_replaced = fields
            .iter()
            .any(|it| it.instead_of == Some(field.name) && values.contains_key(it.name));
        let value = values.get(field.name).filter(|_| !is_replaced);
        let is_optional = !field.is_main;
        let row = |control| FormRow {
            title: humanized(&field.title(0)),
            help: field.doc,
            field: path.clone(),
            is_optional,
            control,
        };
        // A solid that only says whose entity is meant, and a face that stands in for a profile, come with the pick.
        let holder = |of: Option<&str>| fields.iter().find(|it| Some(it.name) == of);
        let holds_entities = fields.iter().any(|it| it.of == Some(field.name))
            && matches!(field.kind, FieldKind::Node([Makes::Solid]));
        let stands_in =
            holder(field.of).is_some_and(|it| matches!(it.kind, FieldKind::Node([_, _, ..])));
        match (field.kind, value) {
            _ if holds_entities || stands_in => {}
            (FieldKind::Flag, _) => rows.push(FormRow {
                is_optional: false,
                ..row(Control::Flag(value == Some(&Value::Bool(true))))
            }),
            (FieldKind::Choice(words), _) => {
                let chosen =
                    words().iter().position(|word| value.is_some_and(|value| value == word));
                rows.push(FormRow {
                    is_optional: false,
                    ..row(Control::Choice(words(), chosen.unwrap_or(0)))
                });
            }
            (FieldKind::Text | FieldKind::Number | FieldKind::Integer | FieldKind::Data, _) => {}
            (FieldKind::Scalar(_) | FieldKind::Record(_), None) if field.arity == Arity::Many => {}
            (_, None) => rows.push(row(Control::Unused)),
            (FieldKind::Scalar(_), Some(_)) => rows.extend(numbers(
                resolved,
                &Target::field(&node.id, &path),
                &path,
                field.doc,
                is_optional,
            )),
            (FieldKind::Record(record), Some(Value::Object(inner))) => {
                rows.push(row(Control::Group));
                list(resolved, node, &format!("{path}."), record.fields, inner, rows);
            }
            (FieldKind::Record(_), Some(_)) => {}
            (FieldKind::Node([Makes::Solid]), Some(_)) if field.role != Role::Repeated => {
                rows.push(row(Control::Group))
            }
            (FieldKind::Entity(kinds), Some(value)) => {
                let items = value.as_array().map_or(std::slice::from_ref(value), |items| items);
                let is_face = |name: &Value| {
                    name.as_str()
                        .and_then(|it| it.parse::<tugcad_model::Name>().ok())
                        .is_some_and(|it| it.kind() != kinds[0])
                };
                let noun = if items.iter().any(is_face) { "pick" } else { kind_noun(kinds[0]) };
                rows.push(row(Control::Reference(count(items.len(), noun))));
            }
            (FieldKind::Node(_), Some(value)) => {
                let items = value.as_array().map_or(std::slice::from_ref(value), |items| items);
                let text = match items.len() {
                    2.. if field.role != Role::Repeated => count(items.len(), "pick"),
                    _ => listed(
                        items
                            .iter()
                            .filter_map(Value::as_str)
                            .map(|id| title(document, id))
                            .collect(),
                    ),
                };
                rows.push(row(Control::Reference(text)));
            }
        }
    }
}

fn numbers(
    resolved: &ResolvedModel,
    target: &Target,
    path: &str,
    help: &'static str,
    is_optional: bool,
) -> Vec<FormRow> {
    let document = resolved.document();
    let row = |slot: Slot| {
        let shown = Dimension::of_slot(resolved, &slot, Default::default());
        let is_diameter = shown.as_ref().is_some_and(|it| it.notation == Notation::Diameter);
        let title = slot_title(document, &slot);
        let factor = shown.as_ref().map_or(1.0, |it| it.factor);
        // A coordinate keeps its sign.
        let factor = factor.abs();
        let text = document.scalar(&slot).map(|scalar| match scalar.number() {
            Some(value) => number(value * factor),
            None => crate::command::Size::Formula(scalar.to_string()).times(factor).to_string(),
        });
        let field = crate::scene::Field {
            target: target.to_string(),
            text: text.unwrap_or_default(),
            value: resolved.slot(&slot).map(|value| value * factor),
            in_error: shown.is_none(),
            locked: document.limit(target).locked,
        };
        let title =
            if is_diameter { humanized(&as_diameter(&title.to_lowercase())) } else { title };
        FormRow {
            title,
            help,
            field: path.into(),
            is_optional: is_optional && slot.index == 0,
            control: Control::Number(field, slot.index),
        }
    };
    (0..document.scalars(target).len()).map(|index| row(target.slot(index))).collect()
}
