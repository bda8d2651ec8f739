//! The plain numbers behind expressions. A drag changes those, and never overwrites an expression.

use crate::linear::root;
use crate::lists::distinct;
use rustc_hash::FxHashSet;
use tugcad_model::{Category, Document, Id, Op, ResolvedModel, Scalar, Slot, Target, Unit};

/// The slot itself if it holds a number, or else the named parameters behind its expression, less
/// those that are locked. The error says why there are none.
pub(super) fn behind(resolved: &ResolvedModel, slot: &Slot) -> Result<Vec<Slot>, String> {
    let document = resolved.document();
    let (mut found, mut seen, mut open) = (Vec::new(), Vec::new(), vec![slot.clone()]);
    let mut refusal = None;
    while let Some(slot) = open.pop() {
        let (Some(scalar), false) = (document.scalar(&slot), seen.contains(&slot)) else {
            continue;
        };
        let target = &slot.target;
        if document.limit(target).locked {
            refusal = Some(format!("`{target}` is locked"));
        } else if let Some(expression) = scalar.expression() {
            let names: Vec<_> = expression.parameters().collect();
            open.extend(names.into_iter().rev().map(|name| Target::parameter(name).slot(0)));
            refusal.get_or_insert(format!("`{target}` is `{scalar}`, with no parameter to change"));
        } else if target.node().is_none() && is_count(document, target.name()) {
            refusal = Some(format!("`{target}` is a count"));
        } else {
            found.push(slot.clone());
        }
        seen.push(slot);
    }
    match found.is_empty() {
        true => Err(refusal.unwrap_or_else(|| format!("there is no number `{}`", slot.target))),
        false => Ok(found),
    }
}

/// Whether a pattern's count reads a parameter, directly or through others.
fn is_count(document: &Document, name: &Id) -> bool {
    let is_pattern = |op: &Op| op.description().category == Category::Pattern;
    let targets = document.nodes().filter(|node| is_pattern(&node.op));
    let counts = targets.flat_map(|node| document.targets_of(&node.id));
    let mut open: Vec<_> = counts.filter(|target| document.unit(target) == Unit::Count).collect();
    let mut read = FxHashSet::default();
    while let Some(target) = open.pop() {
        let formulas = document.scalars(&target).into_iter().filter_map(Scalar::expression);
        let names = formulas.flat_map(|formula| formula.parameters());
        open.extend(names.filter(|&name| read.insert(name)).map(Target::parameter));
    }
    read.contains(name)
}

/// The slots of a target.
pub(crate) fn slots_of(resolved: &ResolvedModel, target: &Target) -> Vec<Slot> {
    (0..resolved.document().scalars(target).len()).map(|index| target.slot(index)).collect()
}

/// The plain number to change for a slot: the first behind it that has any effect on it.
pub(super) fn handle(resolved: &ResolvedModel, slot: &Slot) -> Result<Slot, String> {
    let moves = |candidate: &Slot| {
        let nudged = resolved.slot(candidate).map(|value| value + 1e-3);
        candidate == slot
            || nudged.and_then(|x| value_if(resolved, slot, candidate, x)) != resolved.slot(slot)
    };
    let found = behind(resolved, slot)?.into_iter().find(moves);
    found.ok_or_else(|| format!("no parameter has an effect on `{}`", slot.target))
}

/// The plain numbers to change for some slots. An error only if there are none at all.
pub(super) fn handles(resolved: &ResolvedModel, slots: &[Slot]) -> Result<Vec<Slot>, String> {
    let (found, refused): (Vec<_>, Vec<_>) =
        slots.iter().map(|slot| handle(resolved, slot)).partition(Result::is_ok);
    match refused.into_iter().find_map(Result::err) {
        Some(refusal) if found.is_empty() => Err(refusal),
        _ => Ok(distinct(found.into_iter().flatten())),
    }
}

/// What a slot would hold if a named parameter had another value.
fn value_if(resolved: &ResolvedModel, slot: &Slot, parameter: &Slot, value: f64) -> Option<f64> {
    let mut header = Document::new();
    resolved.document().parameters().for_each(|(name, is)| header.set_parameter(name, is.clone()));
    header.set_parameter(parameter.target.name(), value);
    ResolvedModel::new(&header).number(resolved.document().scalar(slot)?)
}

/// The resolved model in which some slots have other values, as far as locks and sketch constraints allow.
pub(super) fn with_values(
    resolved: &ResolvedModel,
    wanted: &[(Slot, f64)],
) -> Result<ResolvedModel, String> {
    let mut goals: Vec<(Slot, f64)> = Vec::new();
    for (slot, value) in wanted {
        let Ok(handle) = handle(resolved, slot) else { continue };
        let start = resolved.slot(&handle).unwrap_or_default();
        if resolved.slot(slot).is_some_and(|now| (now - value).abs() < 1e-12) {
            // A sketch's point is still held there, so that the rest of its sketch does not move it.
            goals.extend((handle == *slot).then_some((handle, start)));
        } else if handle == *slot {
            goals.push((handle, tidy(*value, 1e-11)));
        } else {
            let found = parameter_for(resolved, slot, &handle, *value);
            let refusal =
                || format!("no value of `{}` gives `{}` = {value}", handle.target, slot.target);
            let found = found.ok_or_else(refusal)?;
            goals.push((handle, tidy(found, 1e-9)));
        }
    }
    Ok(resolved.with(&resolved.pulled(&goals)))
}

/// The value of a named parameter at which an expression comes to `value`.
pub(super) fn parameter_for(
    resolved: &ResolvedModel,
    slot: &Slot,
    parameter: &Slot,
    value: f64,
) -> Option<f64> {
    let start = resolved.slot(parameter)?;
    let error = |x| Some(value_if(resolved, slot, parameter, x)? - value);
    root([start, start + 1e-3], 1e-11 * (1.0 + value.abs()), error)
}

/// A short decimal, if there is one within `noise`.
pub(super) fn tidy(value: f64, noise: f64) -> f64 {
    tugcad_model::shortened(value, 4, noise)
}
