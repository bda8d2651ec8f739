//! Changes any field of an existing step, and what its solid does to the part.

use serde_json::{Value, json};
use tugcad_model::ops::Boolean as Operands;
use tugcad_model::{Arity, Field, FieldKind, Id, Makes, Name, Node, Op, Role};

use super::references::{Picks, is_reference};
use super::{Fields, read, refuse_if_invalid};
use crate::command::{Boolean, Reference};
use crate::history::{self, fields_of, row_of, tool_of};
use crate::job::ToolContext;
use crate::outcome::Outcome;
use crate::pick::{Pick, Picked};
use crate::words::title;

/// Runs an edit on the record that holds a field, and stores the node again.
fn edit(
    cx: &mut ToolContext<'_>,
    step: &str,
    dotted: &str,
    change: impl FnOnce(&mut ToolContext<'_>, &[Field], &Field, &mut Fields) -> Outcome,
) -> Outcome<String> {
    let node = cx.document.node(step).ok_or("That step is gone")?.clone();
    let description = node.op.description();
    let field = description.field(dotted).ok_or_else(|| format!("It has no \"{dotted}\""))?;
    let mut all = fields_of(&node.op);
    let (siblings, record) = match dotted.rsplit_once('.') {
        None => (description.fields, Some(&mut all)),
        Some((outer, _)) => {
            let record = outer
                .split('.')
                .try_fold(&mut all, |record, name| record.get_mut(name)?.as_object_mut());
            (description.field(outer).map_or(&[][..], Field::inner), record)
        }
    };
    let record = record.ok_or("That option is not in use")?;
    change(cx, siblings, field, record)?;
    let rivals = siblings.iter().filter(|it| it.name != field.name && is_rival(it, field));
    if record.contains_key(field.name) {
        for rival in rivals.flat_map(|rival| {
            siblings.iter().filter(move |it| it.name == rival.name || it.of == Some(rival.name))
        }) {
            record.remove(rival.name);
        }
    } else if let Some(usual) =
        siblings.iter().find(|it| field.instead_of == Some(it.name) && !it.initial.is_empty())
    {
        record.entry(usual.name).or_insert(initial(usual));
    }
    let op = read(description, all)?;
    cx.document.edit_node(step, |node| node.op = op)?;
    refuse_if_invalid(cx, &node.id)?;
    Ok(format!("Changed the {} of {}", field.title(0), title(&cx.document, step)))
}

/// Whether one takes the other's place, or both take a third's.
fn is_rival(one: &Field, other: &Field) -> bool {
    one.instead_of.unwrap_or(one.name) == other.instead_of.unwrap_or(other.name)
}

fn initial(field: &Field) -> Value {
    let number = |index: usize| json!(field.initial.get(index).unwrap_or(&0.0));
    match (field.kind, field.arity) {
        (FieldKind::Record(record), _) => {
            let main = record.fields.iter().filter(|it| it.is_main && !is_reference(it));
            main.map(|it| (it.name.to_owned(), initial(it))).collect::<Fields>().into()
        }
        (_, Arity::Exactly(count)) => (0..count).map(number).collect(),
        _ => number(0),
    }
}

/// `None` leaves the field out.
pub fn set_field(
    cx: &mut ToolContext<'_>,
    step: &str,
    field: &str,
    value: Option<&Value>,
) -> Outcome<String> {
    edit(cx, step, field, |_, _, field, record| {
        match value {
            Some(value) => record.insert(field.name.into(), value.clone()),
            None => record.remove(field.name),
        };
        Ok(())
    })
}

/// The field that has to be pointed at to fill one: itself, or the entity within a record.
fn pointed(field: &Field) -> Option<&Field> {
    let is_host =
        matches!(field.kind, FieldKind::Node([Makes::Solid])) && field.role != Role::Repeated;
    let mut inner = field.inner().iter().filter(|it| it.is_main);
    if is_reference(field) && !is_host {
        Some(field)
    } else {
        inner.find(|it| matches!(it.kind, FieldKind::Entity(_)))
    }
}

/// The step to roll back to while a field is picked, so that all in view is older than the feature.
pub(crate) fn stage_for_picking<'a>(
    document: &'a tugcad_model::Document,
    step: &str,
    field: &str,
) -> Option<&'a Id> {
    pointed(document.node(step)?.op.description().field(field)?)?;
    row_of(document, step)?.op.consumes().first().copied()
}

/// Brings an option into use with its first values, or has the user pick what a field refers to.
pub fn fill_field(cx: &mut ToolContext<'_>, step: &str, field: &str) -> Outcome<String> {
    let scene = cx.scene;
    let input = row_of(&scene.document, step).and_then(|row| row.op.consumes().first().copied());
    let host = scene.snapshot.parts.iter().find(|part| Some(&part.node) == input);
    let is_rolled_back = stage_for_picking(&scene.document, step, field).is_some();
    cx.forget_implied();
    let said = edit(cx, step, field, |cx, siblings, field, record| {
        let mut picks = Picks { host: host.cloned(), ..Picks::default() };
        match (pointed(field), field.kind) {
            (Some(inner), FieldKind::Record(_)) => {
                let mut within = record.remove(field.name).unwrap_or_else(|| initial(field));
                picks.fill(
                    cx,
                    field.inner(),
                    inner,
                    &[],
                    within.as_object_mut().ok_or("That is no record")?,
                )?;
                record.insert(field.name.into(), within);
            }
            (Some(_), _) => {
                let names = record
                    .get(field.name)
                    .and_then(|it| serde_json::from_value::<Vec<Value>>(it.clone()).ok());
                picks.present = names
                    .iter()
                    .flatten()
                    .filter_map(Value::as_str)
                    .flat_map(|name| present(cx, field, host, name))
                    .collect();
                picks.fill(cx, siblings, field, &[], record)?;
            }
            (None, FieldKind::Node(_)) => {
                let input =
                    input.ok_or("It is a part of its own. Have it cut from another first")?;
                record.insert(field.name.into(), json!(input));
            }
            (None, _) => drop(record.insert(field.name.into(), initial(field))),
        }
        Ok(())
    })?;
    if is_rolled_back {
        history::roll_forward(&mut cx.document)?;
    }
    Ok(said)
}

/// What an item of a list means in the rolled-back part.
fn present(
    cx: &ToolContext<'_>,
    field: &Field,
    host: Option<&tugcad_model::Part>,
    item: &str,
) -> Vec<Pick> {
    match (field.kind, item.parse::<Name>().ok().zip(host)) {
        (FieldKind::Entity(_), Some((name, host))) => {
            host.solid.resolve(&name).into_iter().map(|it| Pick::of_entity(host, it)).collect()
        }
        _ if field.role == Role::Repeated => cx.scene.named(item).unwrap_or_default(),
        _ => Vec::new(),
    }
}

/// Has a feature's solid join its part, cut it or intersect it, or with `None` be a part itself.
pub fn set_mode(cx: &mut ToolContext<'_>, step: &str, mode: Option<Boolean>) -> Outcome<String> {
    let document = &cx.scene.document;
    let row = row_of(document, step).ok_or("That step is gone")?;
    let name = title(document, step);
    match (tool_of(document, row), mode) {
        (Some(tool), Some(mode)) => {
            let (Op::Cut(operands) | Op::Fuse(operands) | Op::Common(operands)) = &row.op else {
                return Err("That is no feature".into());
            };
            let (op, does): (fn(Operands) -> Op, _) = match mode {
                Boolean::Fuse => (Op::Fuse, "joins"),
                Boolean::Cut => (Op::Cut, "cuts"),
                Boolean::Common => (Op::Common, "intersects"),
            };
            let was_generated = crate::words::namesake(document, row).id == tool.id;
            cx.document.edit_node(&row.id, |node| node.op = op(operands.clone()))?;
            if was_generated && op(operands.clone()).type_name() != row.op.type_name() {
                let fresh = cx.document.fresh_id(op(operands.clone()).type_name());
                cx.document.rename(&row.id, fresh)?;
            }
            Ok(format!("{name} now {does} its part"))
        }
        (Some(tool), None) => {
            cx.document.edit_node(&tool.id, |node| node.part = Some(true))?;
            crate::tools::delete::remove(&mut cx.document, &row.id)?;
            cx.document.edit_node(&tool.id, |node| node.part = None)?;
            Ok(format!("{name} is now a part of its own"))
        }
        (None, Some(mode)) => combine(cx, row, mode),
        (None, None) => Ok(format!("{name} is a part of its own already")),
    }
}

fn combine(cx: &mut ToolContext<'_>, tool: &Node, mode: Boolean) -> Outcome<String> {
    let own = cx
        .scene
        .part_of(&Pick::named(Picked::Node(tool.id.clone()), Default::default()))
        .map(|part| part.id.clone());
    let others: Vec<_> = cx
        .scene
        .snapshot
        .parts
        .iter()
        .filter(|part| Some(&part.id) != own.as_ref() && !part.hidden)
        .collect();
    let stock = match others[..] {
        [] => return Err("There is no other part for it to go into".into()),
        [only] => Reference::Named { name: only.id.to_string() },
        _ => Reference::Implied,
    };
    cx.forget_implied();
    crate::tools::combine::combine(
        cx,
        mode,
        &stock,
        &Reference::Named { name: tool.id.to_string() },
    )
}
