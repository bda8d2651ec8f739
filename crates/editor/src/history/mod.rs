//! The history as its author thinks of it: parts, each a list of features.

mod form;
mod problems;
mod rollback;
mod rows;

use tugcad_model::{Category, Document, Id, Node, Op};

pub(crate) use self::form::{fields_of, form};
pub(crate) use self::problems::problems;
pub(crate) use self::rollback::{roll_back, roll_forward, rolled_back_steps};
pub(crate) use self::rows::{datums, parts};

/// The steps that lead to a solid, the first one first.
pub(crate) fn trunk<'a>(document: &'a Document, solid: &str) -> Vec<&'a Node> {
    let input = |node: &&'a Node| document.node(node.op.stock()?);
    let steps = std::iter::successors(document.node(solid), input);
    let mut steps: Vec<_> = steps.take(document.nodes().len()).collect();
    steps.reverse();
    steps
}

/// The second solid of a boolean.
pub(crate) fn operand_of(step: &Node) -> Option<&Id> {
    match &step.op {
        Op::Cut(boolean) | Op::Fuse(boolean) | Op::Common(boolean) => Some(&boolean.b),
        _ => None,
    }
}

/// The operand of a boolean, if it has no history of its own. The two are then one feature.
pub(crate) fn tool_of<'a>(document: &'a Document, step: &Node) -> Option<&'a Node> {
    let tool = document.node(operand_of(step)?)?;
    (tool.op.consumes().is_empty() && tool.part != Some(true)).then_some(tool)
}

/// The step whose row a solid is shown in.
pub(crate) fn row_of<'a>(document: &'a Document, id: &str) -> Option<&'a Node> {
    let uses_it = |step: &&Node| tool_of(document, step).is_some_and(|tool| tool.id == id);
    document.nodes().find(uses_it).or_else(|| document.node(id))
}

/// The profiles and hole centres that a feature is made from.
pub(crate) fn sketched_inputs<'a>(document: &'a Document, step: &'a Node) -> Vec<&'a Node> {
    let maker = tool_of(document, step).unwrap_or(step);
    let inputs = maker.inputs().into_iter().filter_map(|id| document.node(id));
    let (profiles, others): (Vec<_>, Vec<_>) =
        inputs.partition(|it| matches!(it.op, Op::Profile(_)));
    profiles.into_iter().chain(others.into_iter().filter(|it| it.op.is_sketched())).collect()
}

/// The rows that refer to what a feature made, and so would fail without it.
pub(crate) fn dependents<'a>(document: &'a Document, step: &'a Node) -> Vec<&'a Node> {
    let own: Vec<_> = tool_of(document, step).into_iter().chain([step]).map(|it| &it.id).collect();
    let names_it = |node: &Node| {
        let copies_it = node.op.description().category == Category::Pattern
            && copied_features(&mut node.op.clone())
                .is_some_and(|features| features.contains(&step.id));
        let mut words = node.references().into_iter().flat_map(|name| name.label().words());
        !own.contains(&&node.id) && (copies_it || words.any(|word| own.contains(&word)))
    };
    let users = document.nodes().filter(|node| names_it(node));
    let mut rows: Vec<&Node> = Vec::new();
    for row in users.filter_map(|node| row_using(document, node)) {
        if row.id != step.id && !rows.iter().any(|known| known.id == row.id) {
            rows.push(row);
        }
    }
    rows
}

/// The first row that needs a plane, a curve or a constraint. For a solid it is the solid's own.
pub(crate) fn row_using<'a>(document: &'a Document, node: &'a Node) -> Option<&'a Node> {
    if node.op.is_solid() {
        return row_of(document, &node.id);
    }
    // Nothing refers to a constraint, so it goes by the plane of what it holds.
    let needed = match node.op.is_constraint() {
        true => node.inputs().into_iter().find_map(|id| plane_of(document, id))?,
        false => &node.id,
    };
    let needs_it = |solid: &&Node| {
        let is_own = |id: &&Id| document.node(id).is_some_and(|input| !input.op.is_solid());
        let mut open: Vec<_> = solid.inputs().into_iter().filter(is_own).collect();
        let mut seen = std::collections::HashSet::new();
        while let Some(id) = open.pop() {
            let inputs = document.node(id).filter(|_| seen.insert(id)).map(Node::inputs);
            open.extend(inputs.into_iter().flatten().filter(is_own));
        }
        seen.contains(needed)
            || node.inputs().iter().any(|id| node.op.is_constraint() && seen.contains(id))
    };
    row_of(document, &document.nodes().filter(|it| it.op.is_solid()).find(needs_it)?.id)
}

/// The plane that a point, a curve or a profile is drawn on.
pub(crate) fn plane_of<'a>(document: &'a Document, id: &str) -> Option<&'a Id> {
    let mut node = document.node(id)?;
    // From a profile to a curve, and from that to a point.
    for _ in 0..3 {
        match &node.op {
            Op::Point(point) => return Some(&point.plane),
            op if op.is_sketched() || matches!(op, Op::Profile(_)) => {
                node = document.node(node.inputs().first()?)?;
            }
            _ => return None,
        }
    }
    None
}

/// The features that a pattern or a mirror repeats.
pub(crate) fn copied_features(op: &mut Op) -> Option<&mut Vec<Id>> {
    match op {
        Op::LinearPattern(pattern) => Some(&mut pattern.features),
        Op::CircularPattern(pattern) => Some(&mut pattern.features),
        Op::Mirror(mirror) => Some(&mut mirror.features),
        _ => None,
    }
}
