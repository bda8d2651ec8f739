//! Failed steps in plain words: what failed, and what would cure it. One cause is one problem.

use tugcad_model::{Category, Document, Id, Node, Problem, ProblemKind, Snapshot};

use super::{row_using, tool_of};
use crate::dimensions::Dimension;
use crate::scene;
use crate::words::{
    count, entity_title, in_plain_words, kind_noun, listed, row_title, sizes_of, title,
};

/// The row that a problem is shown on.
fn row<'a>(document: &'a Document, problem: &Problem) -> Option<&'a Node> {
    row_using(document, document.node(&problem.node)?)
}

pub(crate) fn problems(snapshot: &Snapshot) -> Vec<scene::Problem> {
    let document = snapshot.document();
    // A sketch's constraints fail together, so they count as its feature.
    let cause_of = |problem: &Problem| -> (Id, ProblemKind) {
        let root = problem.caused_by.as_ref().unwrap_or(&problem.node);
        let in_sketch = document.node(root).filter(|node| !node.op.is_solid());
        let sketch = in_sketch.and_then(|node| {
            node.inputs().into_iter().find_map(|id| super::plane_of(document, id))
        });
        (sketch.unwrap_or(root).clone(), problem.kind)
    };
    let mut groups: Vec<(_, Vec<&Problem>)> = Vec::new();
    for problem in &snapshot.problems {
        let cause = cause_of(problem);
        match groups.iter_mut().find(|(known, _)| *known == cause) {
            Some((_, group)) => group.push(problem),
            None => groups.push((cause, vec![problem])),
        }
    }
    let describe = |(_, group): (_, Vec<&Problem>)| {
        let first = group.iter().find(|it| it.caused_by.is_none()).unwrap_or(&group[0]);
        let step = row(document, first).map(|row| &row.id);
        let solids = group
            .iter()
            .filter(|it| document.node(&it.node).is_some_and(|node| node.op.is_solid()));
        let waiting: std::collections::HashSet<_> = solids
            .filter_map(|it| Some(&row(document, it)?.id))
            .filter(|id| Some(*id) != step)
            .collect();
        let more = if waiting.is_empty() {
            String::new()
        } else {
            format!(" It holds up {}.", count(waiting.len(), "later step"))
        };
        scene::Problem {
            node: first.node.to_string(),
            step: step.unwrap_or(&first.node).to_string(),
            message: sentence(snapshot, first) + &more,
            details: first.to_string(),
            can_repair: first.reference.is_some(),
            is_in_sketch: matches!(first.kind, ProblemKind::Profile | ProblemKind::SketchConflict),
        }
    };
    groups.into_iter().map(describe).collect()
}

fn sentence(snapshot: &Snapshot, problem: &Problem) -> String {
    let document = snapshot.document();
    let row = row(document, problem);
    let name = row.map_or_else(
        || crate::words::humanized(&title(document, &problem.node)),
        |row| row_title(document, row),
    );
    let own =
        snapshot.problem(problem.caused_by.as_ref().unwrap_or(&problem.node)).unwrap_or(problem);
    match problem.kind {
        ProblemKind::LostReference => {
            let (what, noun) = own
                .reference
                .as_ref()
                .map_or(("what it was attached to".into(), "place"), |gone| {
                    (entity_title(document, gone), kind_noun(gone.kind()))
                });
            format!("{name} has lost {what}. Repair it with another {noun}, or undo.")
        }
        ProblemKind::Profile => format!(
            "The outline of {name} is open, or crosses itself. Edit its sketch, and join or trim its curves."
        ),
        ProblemKind::SketchConflict => format!(
            "Dimensions or constraints in the sketch of {name} contradict each other. Change or delete one."
        ),
        ProblemKind::Geometry => cannot_build(snapshot, &name, document.node(&own.node)),
        ProblemKind::Timeout => {
            format!("{name} took too long, and was stopped. Change one of its sizes a little.")
        }
        ProblemKind::Crash | ProblemKind::Internal => {
            format!("The modeller broke down on {name}. Change one of its sizes a little.")
        }
        _ => format!("{name} fails: {}.", in_plain_words(document, &own.message)),
    }
}

fn cannot_build(snapshot: &Snapshot, name: &str, node: Option<&Node>) -> String {
    let Some(node) = node else { return format!("{name} cannot be built.") };
    let document = snapshot.document();
    let sizes = sizes_of(document, tool_of(document, node).unwrap_or(node));
    let sizes = sizes
        .iter()
        .filter_map(|slot| Dimension::of_slot(&snapshot.resolved, slot, Default::default()));
    let sizes = listed(sizes.map(|size| size.reading(size.value)).collect());
    match node.op.description().category {
        Category::Blend => format!(
            "{name} does not fit its edges at {sizes}. Make it smaller, or take out an edge."
        ),
        Category::Modifier if !sizes.is_empty() => format!(
            "{name} does not fit the part at {sizes}. Make it smaller, or move it before the fillets."
        ),
        Category::Boolean | Category::Pattern => format!(
            "{name} leaves no sound solid. Change its size or its place, so that it overlaps the part and leaves some of it."
        ),
        Category::Sketched => format!(
            "{name} cannot be built from its sketch: it may run into itself. Change its sizes or its sketch."
        ),
        _ => format!("{name} cannot be built. Change its sizes."),
    }
}
