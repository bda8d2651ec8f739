//! Constraints within a sketch, and between a sketch and the model.

use tugcad_model::ops::{self, Constraint};
use tugcad_model::{Id, Op, Problem, ProblemKind};

use crate::command::{Reference, Relation};
use crate::history::plane_of;
use crate::job::ToolContext;
use crate::outcome::Outcome;
use crate::pick::{Pick, PickFilter, Picked};
use crate::sketches::SketchView;

pub fn in_sketch(cx: &mut ToolContext<'_>, relation: &Relation, picks: &[Pick]) -> Outcome<String> {
    let (kind, size) = match relation {
        Relation::Against | Relation::Aligned | Relation::Coincident => {
            (ops::Relation::Coincident, None)
        }
        Relation::Concentric => (ops::Relation::Concentric, None),
        Relation::Parallel => (ops::Relation::Parallel, None),
        Relation::Perpendicular => (ops::Relation::Perpendicular, None),
        Relation::Tangent => (ops::Relation::Tangent, None),
        Relation::Equal => (ops::Relation::Equal, None),
        Relation::Horizontal => (ops::Relation::Horizontal, None),
        Relation::Vertical => (ops::Relation::Vertical, None),
        Relation::Distance(distance) => (ops::Relation::Distance, Some(distance)),
        Relation::Angle(degrees) => (ops::Relation::Angle, Some(degrees)),
    };
    let constraint = Constraint::new(kind, members(cx, picks)?);
    let size = size.map(|size| cx.scene.size(size)).transpose()?;
    hold_in_sketch(cx, size.iter().fold(constraint, |it, size| it.measuring(size.scalar())))?;
    Ok(match size {
        Some(size) => format!("Dimensioned it at {}", crate::words::number(size.value)),
        None => format!("Made it {}", format!("{kind:?}").to_lowercase()),
    })
}

/// The point or circle of a sketch that a hole or a boss was made from.
fn origin_of(cx: &ToolContext<'_>, pick: &Pick) -> Option<Id> {
    let is_round = pick.geometry().is_some_and(|it| it.radius > 0.0);
    let (part, _) = pick.entity().filter(|_| is_round)?;
    pick.faces().iter().find_map(|face| {
        let word = part.solid.label(face.entity()?.1).word().filter(|_| face.normal().is_none())?;
        matches!(cx.scene.document.node(word)?.op, Op::Point(_) | Op::Circle(_))
            .then(|| word.clone())
    })
}

/// The picks as members of one sketch. An entity of the model comes in as a reference.
pub fn members(cx: &mut ToolContext<'_>, picks: &[Pick]) -> Outcome<Vec<Id>> {
    let drawn = |pick: &Pick| matches!(pick.thing, Picked::Point(_) | Picked::Curve(_));
    let own = match picks.iter().position(drawn) {
        Some(at) => picks[at].node().cloned().map(|id| (at, id)),
        None => picks.iter().enumerate().find_map(|(at, pick)| Some((at, origin_of(cx, pick)?))),
    };
    let (place, own) = own.ok_or("Pick a point or a curve of a sketch, a hole or a round boss")?;
    let scene = cx.scene;
    let plane = plane_of(&scene.document, &own).ok_or("That is on no plane")?;
    let sketch = SketchView::on(plane, &scene.snapshot.resolved, &scene.snapshot.parts);
    let mut sketch = sketch.ok_or("The plane of that sketch has failed")?;
    sketch.add_member(&own, &scene.snapshot.resolved);
    let mut member = |(at, pick): (usize, &Pick)| match pick.node() {
        _ if at == place => Ok(own.clone()),
        Some(id) => Ok(id.clone()),
        None => cx.reference(&mut sketch, pick),
    };
    picks.iter().enumerate().map(&mut member).collect()
}

/// Holds points and curves where they are, or lets them go.
pub fn fix(cx: &mut ToolContext<'_>, id: &Id, on: bool) -> Outcome<String> {
    if on {
        hold_in_sketch(cx, Constraint::new(ops::Relation::Fixed, [id]))?;
    } else {
        cx.document.retain(|node| !fixes(&node.op, id));
    }
    Ok(if on { "it in place" } else { "it" }.into())
}

pub fn fixes(op: &Op, id: &Id) -> bool {
    matches!(op, Op::Constraint(it) if it.kind == ops::Relation::Fixed && it.of.contains(id))
}

/// Adds a constraint, or gives the one like it a new size, and solves the sketch.
pub fn hold_in_sketch(cx: &mut ToolContext<'_>, constraint: Constraint) -> Outcome<Id> {
    let is_like = |op: &Op| matches!(op, Op::Constraint(it) if it.kind == constraint.kind && it.of == constraint.of);
    let like = cx.document.nodes().find(|node| is_like(&node.op)).map(|node| node.id.clone());
    let of: Vec<_> = constraint.of.iter().collect();
    let id = like.map_or_else(|| cx.constrain(constraint.kind, &of), Ok)?;
    cx.document.edit_node(&id, |node| node.op = Op::Constraint(constraint.clone()))?;
    solve(cx)?;
    Ok(id)
}

/// Stores the solved sketches, unless the edit has made a constraint fail.
pub fn solve(cx: &mut ToolContext<'_>) -> Outcome {
    let before = &cx.scene.snapshot.resolved;
    let resolved = before.with(&cx.document);
    let constraints = cx.document.nodes().filter(|node| matches!(node.op, Op::Constraint(_)));
    let is_new = |problem: &Problem| before.problem(&problem.node).is_none();
    let problem = constraints.filter_map(|node| resolved.problem(&node.id)).find(is_new);
    if let Some(problem) = problem {
        if problem.kind == ProblemKind::SketchConflict {
            return Err("That cannot hold: it contradicts the dimensions and constraints that the sketch has".into());
        }
        return Err(format!(
            "That cannot hold: {}",
            crate::words::in_plain_words(&cx.document, &problem.message)
        )
        .into());
    }
    cx.document = resolved.settled();
    Ok(())
}

pub fn second(cx: &mut ToolContext<'_>, reference: &Reference) -> Outcome<Pick> {
    cx.pick(reference, PickFilter::Something, "Pick the other curve, point or edge")
}
