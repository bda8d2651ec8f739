//! Readings that keep what the geometry shows: flush faces stay flush, a pocket that goes through
//! goes on doing so, and what is centred stays centred.
//!
//! Each cuts the part across the pull (`field`), and moves all that lies beyond the cut by a little,
//! hidden faces and sketches too (`edit`). The numbers that this changes are one design variable.

mod edit;
mod field;
mod marks;
mod widening;

use super::entities::held_surfaces;
use super::fit::Fit;
use super::goal::{Goal, GoalKind};
use super::sensitivities::Sensitivities;
use super::solve::Following;
use super::variables::DesignVariable;
use crate::lists::distinct;
use crate::rules::{Held, numbers};
use crate::thresholds::{MAX_STRETCHED_STEPS, NEGLIGIBLE};
use edit::{Edit, Step};
use field::Field;
use marks::Mark;
use rustc_hash::{FxHashMap, FxHashSet};
use tugcad_model::{
    Id, Kind, Label, Makes, Op, PartSurfaces, ResolvedModel, Role, Slot, Target, shortened,
};

/// Those of a flat face, best first. `preferred` are the numbers of its first reading, if it has one.
pub(super) fn readings<'a>(
    sensitivities: &'a Sensitivities<'_>,
    held: &'a Held,
    preferred: &'a [Slot],
) -> impl Iterator<Item = Following> {
    let gripped = held_surfaces(sensitivities, held);
    let is_flat = held.entity.kind == Kind::Face && gripped.iter().all(|it| it.probe.is_flat());
    let goals = gripped.iter().filter(|it| is_flat && it.probe.is_cheap());
    let goals: Vec<_> = goals.map(|it| Goal::new(&it.probe, GoalKind::Offset)).collect();
    let fields = goals.first().map_or_else(Vec::new, |goal| {
        let normal = held.part.placement.inverse_transform_vector(&goal.probe.before[0].1);
        Field::all(&held.part.solid, held.entity.index, normal)
    });
    let mut found = Vec::new();
    fields.into_iter().filter_map(move |field| {
        let variable = variable(&sensitivities.surfaces(&held.part), held, &field, preferred);
        let variable = variable.filter(|variable| !found.contains(variable))?;
        found.push(variable.clone());
        let fit = Fit::new(sensitivities, &goals, &[variable])?;
        let steps = distinct(goals.iter().flat_map(|goal| goal.probe.steps()));
        Some(Following::new(sensitivities, held, fit, steps, field.rationale))
    })
}

/// The rates of a stretch. Sketches are tied to their origin, so where that lies in the layer that
/// moves, the rest of the part is stretched away from it and the part's location makes up for it.
fn variable(
    surfaces: &PartSurfaces,
    held: &Held,
    field: &Field,
    preferred: &[Slot],
) -> Option<DesignVariable> {
    let (start, steps) = (&surfaces.resolved, steps(surfaces, held, field)?);
    let location = movable_location(surfaces);
    let mut best: Option<(usize, f64, Edit<'_>)> = None;
    for shift in [0.0, 1.0, 0.5].into_iter().take(if location.is_some() { 3 } else { 1 }) {
        let edit = Edit::new(surfaces, field, &steps, shift, preferred);
        let cost = edit.cost(&steps);
        best = best.filter(|best| best.0 <= cost).or(Some((cost, shift, edit)));
        if cost == 0 {
            break;
        }
    }
    let (_, shift, edit) = best?;
    let mut rates = differences(start, &edit.now, edit.length());
    let along = surfaces.part.placement * field.normal * shift;
    for (axis, slot) in location.into_iter().flatten().enumerate() {
        let own = rates.extract_if(.., |(its, _)| *its == slot).map(|(_, rate)| rate).sum::<f64>();
        rates.push((slot, own + along[axis]));
    }
    // Faces stay flush only if their numbers change at the very same rate.
    rates.iter_mut().for_each(|(_, rate)| *rate = shortened(*rate, 2, 1e-5));
    rates.retain(|(_, rate)| rate.abs() > 1e-3 * NEGLIGIBLE);
    let is_position = |slot: &Slot| start.document().role(&slot.target) == Role::Position;
    rates.sort_by_key(|(slot, _)| (preferred.first() != Some(slot), is_position(slot)));
    (!rates.is_empty()).then(|| DesignVariable::new(rates, false))
}

/// The translation of the part, unless something else decides where it stands.
fn movable_location(surfaces: &PartSurfaces) -> Option<Vec<Slot>> {
    let (resolved, part) = (&surfaces.resolved, &surfaces.part);
    let document = resolved.document();
    let slots = numbers::slots_of(resolved, &Target::field(&part.root, "location.translation"));
    let is_plain =
        |slot: &Slot| numbers::behind(resolved, slot).is_ok_and(|plain| plain == [slot.clone()]);
    let is_free = document.mates().is_empty()
        && part.groups.is_empty()
        && !document.fixed().contains(&part.root);
    (is_free && document.node(&part.root)?.location.plane.is_none() && slots.iter().all(is_plain))
        .then_some(slots)
}

/// The steps of a part that make faces, in their order. None if there are too many.
fn steps(surfaces: &PartSurfaces, held: &Held, field: &Field) -> Option<Vec<Step>> {
    let (resolved, solid) = (&surfaces.resolved, surfaces.solid());
    let mut faces = FxHashMap::<&Id, Vec<(usize, &Label)>>::default();
    for (at, face) in solid.faces.iter().enumerate() {
        for label in face.label.constituents() {
            faces.entry(label.operation()).or_default().push((at, label));
        }
    }
    let beside: FxHashSet<_> = surfaces.neighbours(held.entity.index).into_iter().collect();
    let step = |id: &Id| {
        resolved
            .document()
            .node(id)
            .filter(|it| !it.suppressed && !it.op.description().labels.is_empty())?;
        let is_tool = resolved.placements(&surfaces.part.node, id).first()?.inverted;
        let (points, planes) = drawn_from(resolved, id);
        let faces = faces.get(id).map_or(&[][..], Vec::as_slice);
        let opens_ahead = is_tool && faces.iter().any(|(face, _)| beside.contains(face));
        let marks = Mark::all(surfaces, field, (id, &planes), faces, opens_ahead);
        Some(Step { id: id.clone(), points, planes, marks })
    };
    let steps: Vec<_> = resolved.order().filter_map(step).take(MAX_STRETCHED_STEPS + 1).collect();
    (steps.len() <= MAX_STRETCHED_STEPS).then_some(steps)
}

/// The points and circles, and the planes, that a step is drawn from.
fn drawn_from(resolved: &ResolvedModel, step: &Id) -> (Vec<Id>, Vec<Id>) {
    let (document, mut seen) = (resolved.document(), FxHashSet::default());
    let Some(node) = document.node(step) else { return Default::default() };
    let mut open = node.inputs();
    open.retain(|&id| Some(id) != node.location.plane.as_ref());
    let (mut points, mut planes) = (Vec::new(), Vec::new());
    while let Some(id) = open.pop() {
        let Some(node) = document.node(id).filter(|_| seen.insert(id)) else { continue };
        match node.op.description().makes {
            Makes::Plane => planes.push(id.clone()),
            Makes::Point | Makes::Curve | Makes::Profile => open.extend(node.inputs()),
            _ => {}
        }
        points.extend(matches!(node.op, Op::Point(_) | Op::Circle(_)).then(|| id.clone()));
    }
    (points, planes)
}

/// Each plain number that differs between two models, with its sketch solved, over `length`.
fn differences(start: &ResolvedModel, end: &ResolvedModel, length: f64) -> Vec<(Slot, f64)> {
    let (old, new) = (start.document(), end.settled());
    let edited = new.nodes().zip(old.nodes()).filter(|(a, b)| !std::ptr::eq(*a, *b));
    let parameters = new.parameters().map(|(name, _)| Target::parameter(name));
    let targets = parameters.chain(edited.flat_map(|(node, _)| new.targets_of(&node.id)));
    let rate = |slot: Slot| {
        let change = new.scalar(&slot)?.number()? - old.scalar(&slot)?.number()?;
        (change != 0.0).then_some((slot, change / length))
    };
    targets.flat_map(|target| numbers::slots_of(start, &target)).filter_map(rate).collect()
}
