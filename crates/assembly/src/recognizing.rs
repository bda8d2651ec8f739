//! Writing down the constraints that are true already.

use tugcad_constraints::rigid::Relation;
use tugcad_kernel::mates::Mate;
use tugcad_kernel::{Document, Node, Query, Snapshot, Worker};

use crate::Error;
use crate::editing::keep_places;
use crate::stage::{Stage, is_within, part_of};

/// Adds a mate for each contact and fit that holds between the parts as they stand, unless the
/// mates between the same two parts imply it. Returns those added. Nothing moves.
///
/// # Errors
/// If the snapshot is not of this document.
pub fn recognize(document: &mut Document, snapshot: &Snapshot) -> Result<Vec<Mate>, Error> {
    add_true(document, snapshot, Relation::is_contact, |_| true)
}

/// Adds `step`, a boolean of two parts, and the mates that it makes true. Returns those.
///
/// The mates between the two parts go on placing one on the other. Faces that are flush and axes
/// that are in line when the two become one are kept so, and so are the contacts between the
/// result and other parts, such as a pin in the hole that was just cut.
///
/// # Errors
/// If the step cannot be added, or the worker fails.
pub fn combine(
    document: &mut Document,
    worker: &mut Worker,
    step: Node,
) -> Result<Vec<Mate>, Error> {
    let mut changed = document.clone();
    let before = worker.evaluate(&changed, Query::draft())?;
    let inputs = step
        .op
        .consumes()
        .into_iter()
        .map(|input| part_of(&before.layout, input))
        .collect::<Result<Vec<_>, _>>()?;
    let lined_up = |relation: Relation| {
        relation.is_contact() || matches!(relation, Relation::Aligned | Relation::Collinear)
    };
    let between_inputs = |parts: [&str; 2]| {
        parts.iter().all(|part| inputs.iter().any(|input| is_within(part, input)))
    };
    let mut added = add_true(&mut changed, &before, lined_up, between_inputs)?;

    let id = changed.add(step)?;
    let after = worker.evaluate(&changed, Query::draft())?;
    added.extend(add_true(&mut changed, &after, Relation::is_contact, |parts| {
        parts.contains(&&*id)
    })?);
    *document = changed;
    Ok(added)
}

fn add_true(
    document: &mut Document,
    snapshot: &Snapshot,
    wanted: impl Fn(Relation) -> bool,
    between: impl Fn([&str; 2]) -> bool,
) -> Result<Vec<Mate>, Error> {
    let stage = Stage::new(snapshot, "");
    keep_places(document, snapshot)?;
    let first = document.mates().len();
    for candidate in stage.scene.survey(wanted) {
        let parts = [candidate.constraint.a, candidate.constraint.b]
            .map(|end| &*stage.parts[end.body.index()].id);
        // A sub-assembly that is used twice shows the same contact twice.
        let mate = stage
            .mate_for(&candidate)
            .filter(|mate| between(parts) && !document.mates().contains(mate));
        document.mates_mut().extend(mate);
    }
    Ok(document.mates()[first..].to_vec())
}
