//! Constraints within a sketch.

use tugcad_model::Op;
use tugcad_model::ops::{self, Constraint};

use crate::command::{Reference, Relation};
use crate::job::ToolContext;
use crate::outcome::Outcome;
use crate::pick::{Pick, PickFilter};

pub(super) fn in_sketch(
    cx: &mut ToolContext<'_>,
    relation: Relation,
    first: &Pick,
    second: Option<&Reference>,
) -> Outcome<String> {
    let second = second
        .map(|second| cx.pick(second, PickFilter::Something, "Pick the other curve or point"))
        .transpose()?;
    let of: Option<Vec<_>> = [first].into_iter().chain(&second).map(Pick::node).collect();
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
    let constraint = Constraint::new(kind, of.ok_or("Pick two curves or points of one sketch")?);
    hold_in_sketch(cx, size.into_iter().fold(constraint, Constraint::measuring))
}

/// Adds a constraint, or gives the one like it a new size, and solves the sketch.
pub(super) fn hold_in_sketch(cx: &mut ToolContext<'_>, constraint: Constraint) -> Outcome<String> {
    let is_like = |op: &Op| matches!(op, Op::Constraint(other) if other.kind == constraint.kind && other.of == constraint.of);
    let like = cx.document.nodes().find(|node| is_like(&node.op)).map(|node| node.id.clone());
    let of: Vec<_> = constraint.of.iter().collect();
    let id = like.map_or_else(|| cx.constrain(constraint.kind, &of), Ok)?;
    cx.document.edit_node(&id, |node| node.op = Op::Constraint(constraint.clone()))?;
    let before = &cx.scene.snapshot.resolved;
    let resolved = before.with(&cx.document);
    let mut problems = resolved.document().nodes().filter_map(|node| resolved.problem(&node.id));
    if let Some(problem) = problems.find(|problem| before.problem(&problem.node).is_none()) {
        return Err(format!("That cannot hold: {}", problem.message).into());
    }
    cx.document = resolved.settled();
    Ok(format!("Constrained it with {id}"))
}
