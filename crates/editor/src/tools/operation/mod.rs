//! The one tool that makes any operation from its description, and the edits of a step's form.
//!
//! A node is put together as JSON, field by field, and read as a document would be.

pub(super) mod editing;
mod references;

use nalgebra::Isometry3;
use serde_json::{Map, Value, json};
use tugcad_model::{
    Arity, Category, Description, Field, FieldKind, Id, Op, ProblemKind, Role, Unit,
};

use self::references::Picks;
use crate::Operation;
use crate::command::{Argument, Reference, Size};
use crate::job::{Scale, SizePrompt, ToolContext};
use crate::operation::as_diameter;
use crate::outcome::Outcome;
use crate::pick::PickFilter;
use crate::words::{in_plain_words, number, quantity};

type Fields = Map<String, Value>;

/// For an operation with phrases of its own, and one size.
pub(super) fn named(
    cx: &mut ToolContext<'_>,
    type_name: &str,
    what: &[Reference],
    size: Option<&Size>,
) -> Outcome<String> {
    let arguments =
        Vec::from_iter(size.map(|size| Argument { name: None, size: Some(size.clone()) }));
    make(cx, Operation::try_from(type_name.to_owned())?, what, &arguments)
}

pub(super) fn make(
    cx: &mut ToolContext<'_>,
    operation: Operation,
    what: &[Reference],
    arguments: &[Argument],
) -> Outcome<String> {
    let description = operation.0;
    let (mut fields, mut picks) = (Fields::new(), Picks::default());
    let mut location = Isometry3::identity();
    if description.category == Category::Primitive {
        let at = what.first().unwrap_or(&Reference::Implied);
        let (sketch, spot, _) = cx.start(
            at,
            !arguments.is_empty(),
            &format!("<Click> where the {} goes", description.title),
        )?;
        // A solid is placed by its location and needs no plane.
        cx.document = cx.scene.document.clone();
        location = sketch.to_world * Isometry3::translation(spot.at.x, spot.at.y, 0.0);
        (picks.spot, picks.normal) = (sketch.world(spot.at), Some(sketch.normal()));
    }
    let is_pointed = |field: &&Field| {
        field.is_main && field.role != Role::Input && references::is_reference(field)
    };
    let pointed: Vec<_> = description.fields.iter().filter(is_pointed).collect();
    let mut what = what;
    for (place, field) in pointed.iter().enumerate() {
        // A list takes all that was said but one thing for each later field.
        let later = pointed.len() - place - 1;
        let count =
            if field.arity == Arity::Many { what.len().saturating_sub(later).max(1) } else { 1 };
        let said = what.split_off(..count.min(what.len())).unwrap_or_default();
        picks.fill(cx, description.fields, field, said, &mut fields)?;
    }
    for field in description.fields.iter().filter(|field| field.role == Role::Input) {
        if !fields.contains_key(field.name) {
            let said = what.split_off_first().unwrap_or(&Reference::Implied);
            let pick = cx.pick(
                said,
                PickFilter::Part,
                &format!("Pick the part to {}", description.title),
            )?;
            fields.insert(field.name.into(), json!(pick.part()?.node));
            picks.spot = pick.spot;
        }
    }
    let sizes = fill_sizes(cx, operation, arguments, &picks, &mut fields)?;
    let op = read(description, fields)?;
    let id = match op.consumes().first().map(|&host| host.clone()) {
        Some(host) => cx.add_step(&host, op)?,
        None => {
            let tool = cx.add_as(description.type_name, op, picks.carry.unwrap_or(location))?;
            picks
                .stock
                .map(|stock| cx.apply_tool(&stock.node, tool.clone(), Op::Fuse))
                .transpose()?;
            tool
        }
    };
    refuse_if_invalid(cx, &id)?;
    let article = if description.title.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
    Ok(format!("Made {article} {}{}", description.title, sizes.concat()))
}

/// Returns each main size in words.
fn fill_sizes(
    cx: &mut ToolContext<'_>,
    operation: Operation,
    arguments: &[Argument],
    picks: &Picks,
    fields: &mut Fields,
) -> Outcome<Vec<String>> {
    let words = operation.words();
    let word_of =
        |argument: &Argument| words.iter().find(|word| Some(&word.text) == argument.name.as_ref());
    let mut unnamed =
        arguments.iter().filter(|it| it.name.is_none()).filter_map(|it| it.size.as_ref());
    let mut said = Vec::new();
    for field in operation.0.fields {
        let named = |index| {
            arguments.iter().find_map(|it| {
                Some((
                    word_of(it)
                        .filter(|word| word.field.name == field.name && word.index == index)?,
                    it,
                ))
            })
        };
        let is_replaced = arguments
            .iter()
            .filter_map(word_of)
            .any(|word| word.field.instead_of == Some(field.name));
        let FieldKind::Scalar(unit) = field.kind else {
            fields.extend(named(0).map(|_| (field.name.to_owned(), json!(true))));
            continue;
        };
        if is_replaced || !(field.is_main || named(0).is_some()) {
            continue;
        }
        let shown = if field.role == Role::Radius { 2.0 } else { 1.0 };
        let mut values = Vec::new();
        for index in 0..if let Arity::Exactly(count) = field.arity { count } else { 1 } {
            let given = match named(index) {
                Some((word, argument)) => {
                    argument.size.as_ref().map(|size| size.times(word.factor * shown))
                }
                None => unnamed.next().cloned(),
            };
            let name = if field.role == Role::Radius {
                as_diameter(&field.title(index))
            } else {
                field.title(index)
            };
            let default = shown * field.initial.get(index).unwrap_or(&1.0);
            let size = if unit == Unit::Millimetres {
                let scale =
                    picks.normal.filter(|_| shown == 2.0).map_or(Scale::Away, Scale::Diameter);
                cx.size(
                    given.as_ref(),
                    &SizePrompt { name: &name, origin: picks.spot, scale, default },
                )?
            } else {
                let prompt = format!("<Type> the {name}, or press <ok> for {}", number(default));
                cx.number(given.as_ref(), &prompt, default)?.as_a(&name, unit)?
            };
            said.push(format!(", {name} {}", quantity(size.value, unit)));
            values.push(json!(size.times(1.0 / shown).scalar()));
        }
        fields.insert(
            field.name.into(),
            if field.arity == Arity::One { values.remove(0) } else { values.into() },
        );
    }
    if unnamed.next().is_some() {
        return Err(format!("That is more sizes than the {} has", operation.0.title).into());
    }
    Ok(said)
}

fn read(description: &Description, mut fields: Fields) -> Outcome<Op> {
    fields.insert("type".into(), json!(description.type_name));
    Ok(serde_json::from_value(fields.into())?)
}

/// Numbers that make no sense are refused. What only the geometry can tell becomes a problem later.
fn refuse_if_invalid(cx: &ToolContext<'_>, id: &Id) -> Outcome {
    let before = &cx.scene.snapshot.resolved;
    match before.with(&cx.document).problem(id) {
        Some(problem) if problem.kind == ProblemKind::Invalid && before.problem(id).is_none() => {
            Err(format!("That cannot be made: {}", in_plain_words(&cx.document, &problem.message))
                .into())
        }
        _ => Ok(()),
    }
}
