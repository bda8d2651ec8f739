//! What each edit does to a document.

use crate::evaluation::Evaluation;
use crate::{Result, rules};
use tugcad_model::{Document, DocumentError, Edit, Limit, Node, Query};

/// The document after some edits. It waits for the evaluator only where an edit needs geometry.
pub(crate) fn edited(
    base: &Document,
    edits: &[Edit],
    evaluation: &mut Evaluation,
) -> Result<Document> {
    let mut document = base.clone();
    for edit in edits {
        let before = document.clone();
        apply(&mut document, edit, evaluation)?;
        document = rules::admit(&before, document)?;
    }
    Ok(document)
}

fn apply(document: &mut Document, edit: &Edit, evaluation: &mut Evaluation) -> Result<()> {
    let mut snapshot = |document: &Document| evaluation.of(document, Query::measured());
    match edit {
        Edit::Add { nodes } => add(document, nodes)?,
        Edit::Insert { nodes } => {
            if let Some((step, tools)) = nodes.split_last() {
                add(document, tools)?;
                document.insert(step.clone())?;
            }
        }
        Edit::Remove { id } => document.remove(id)?,
        Edit::RemovePart { id } => document.remove_part(id)?,
        Edit::Suppress { id, suppressed } => document.suppress(id, *suppressed)?,
        Edit::Reorder { id, after } => document.reorder(id, after)?,
        Edit::Rename { id, to } => document.rename(id, to)?,
        Edit::Reattach { id, gone, to } => document.reattach(id, gone, to)?,
        Edit::SetField { id, field, value } => document.set_field(id, field, value.clone())?,
        Edit::Set { assignments }
            if assignments.iter().any(|text| flipped(document, text).is_some()) =>
        {
            for text in assignments {
                let edit = match flipped(document, text) {
                    Some(name) => Edit::FlipMate { name: name.into() },
                    None => Edit::Set { assignments: vec![text.clone()] },
                };
                apply(document, &edit, evaluation)?;
            }
        }
        Edit::Set { assignments } => {
            // A constrained point is pulled, for which its plane and its externals must be known.
            let resolved = match assignments.iter().any(|text| is_sketched(document, text)) {
                true => snapshot(document)?.resolved.clone(),
                false => evaluation.snapshot().resolved.with(document),
            };
            *document = resolved.assigned(assignments)?.0;
        }
        Edit::SetParameter { name, value } => document.define(name, value.clone())?,
        Edit::RemoveParameter { name } => document.remove_parameter(name)?,
        Edit::Lock { target, locked } => limit(document, target, |limit| limit.locked = *locked)?,
        Edit::Limit { target, min, max } => {
            let (low, high) = (min.unwrap_or(f64::NEG_INFINITY), max.unwrap_or(f64::INFINITY));
            if !(low <= high && low < f64::INFINITY && high > f64::NEG_INFINITY) {
                let cause = format!("`{target}`: no number lies between {low} and {high}");
                return Err(DocumentError::new(cause).into());
            }
            let [min, max] = [low, high].map(|end| Some(end).filter(|end| end.is_finite()));
            limit(document, target, |limit| (limit.min, limit.max) = (min, max))?;
        }
        Edit::AddMate { mate } => {
            let snapshot = snapshot(document)?;
            tugcad_assembly::constrain(document, &snapshot, mate)?;
        }
        Edit::RemoveMate { name } => {
            let snapshot = snapshot(document)?;
            tugcad_assembly::unconstrain(document, &snapshot, name)?;
        }
        Edit::FlipMate { name } => {
            let snapshot = snapshot(document)?;
            tugcad_assembly::flip(document, &snapshot, name)?;
        }
        Edit::Fix { part, fixed } => {
            let snapshot = snapshot(document)?;
            tugcad_assembly::set_fixed(document, &snapshot, part, *fixed)?;
        }
        Edit::Patch(patch) => patch.apply(document)?,
    }
    Ok(())
}

fn add(document: &mut Document, nodes: &[Node]) -> Result<()> {
    for node in nodes {
        let mut node = node.clone();
        document.inherit_name(&mut node);
        document.add(node)?;
    }
    Ok(())
}

/// The mate that an assignment such as `hinge.flip=true` turns round.
fn flipped<'a>(document: &Document, assignment: &'a str) -> Option<&'a str> {
    let (target, _) = assignment.split_once('=').filter(|(_, value)| value.trim() == "true")?;
    target.trim().strip_suffix(".flip").filter(|name| document.mate_index(name).is_ok())
}

fn is_sketched(document: &Document, assignment: &str) -> bool {
    let target = assignment.split_once('=').and_then(|(text, _)| document.target(text.trim()).ok());
    let node = target.and_then(|target| document.node(target.node()?));
    node.is_some_and(|node| node.op.is_sketched())
}

fn limit(document: &mut Document, target: &str, change: impl FnOnce(&mut Limit)) -> Result<()> {
    let target = document.target(target)?;
    let mut limit = document.limit(&target);
    change(&mut limit);
    document.set_limit(&target, limit);
    Ok(())
}
