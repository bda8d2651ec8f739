//! Writing down the constraints that are true already.

use tugcad_constraints::rigid::Relation;
use tugcad_model::mates::Mate;
use tugcad_model::{Document, Node, Snapshot};

use crate::Error;
use crate::editing::keep_places;
use crate::solver_scene::{SolverScene, is_within, part_of};

/// Adds a mate for each contact and fit that holds between the parts as they stand, unless the
/// mates between the same two parts imply it. Returns those added. Nothing moves.
///
/// # Errors
/// If the snapshot is not of this document.
pub fn recognize(document: &mut Document, snapshot: &Snapshot) -> Result<Vec<Mate>, Error> {
    add_true(document, snapshot, Relation::is_contact, |_| true)
}

/// Call it just before adding `step`, a boolean of two parts. It adds mates for the faces that
/// touch or are flush and the axes that are in line, so that they stay so, and returns them.
///
/// The mates that the two parts have already go on placing one on the other.
///
/// # Errors
/// If an input of the step is not there.
pub fn before_combining(
    document: &mut Document,
    snapshot: &Snapshot,
    step: &Node,
) -> Result<Vec<Mate>, Error> {
    let inputs = step.op.consumes().into_iter().map(|input| part_of(&snapshot.resolved, input));
    let inputs = inputs.collect::<Result<Vec<_>, _>>()?;
    let lined_up = |relation: Relation| {
        relation.is_contact() || matches!(relation, Relation::Aligned | Relation::Collinear)
    };
    add_true(document, snapshot, lined_up, |parts| {
        parts.iter().all(|part| inputs.iter().any(|input| is_within(part, input)))
    })
}

/// Call it with the first snapshot that has the boolean `step`. It adds mates for the contacts
/// between the result and other parts, such as a pin in the hole that was just cut, and returns them.
///
/// # Errors
/// If the snapshot is not of this document.
pub fn after_combining(
    document: &mut Document,
    snapshot: &Snapshot,
    step: &str,
) -> Result<Vec<Mate>, Error> {
    let result = part_of(&snapshot.resolved, step)?;
    add_true(document, snapshot, Relation::is_contact, |parts| parts.contains(&&*result))
}

fn add_true(
    document: &mut Document,
    snapshot: &Snapshot,
    wanted: impl Fn(Relation) -> bool,
    between: impl Fn([&str; 2]) -> bool,
) -> Result<Vec<Mate>, Error> {
    let solver = SolverScene::new(snapshot, "");
    keep_places(document, snapshot)?;
    let first = document.mates().len();
    for candidate in solver.scene.survey(wanted) {
        let parts = [candidate.constraint.a, candidate.constraint.b]
            .map(|end| &*solver.parts[end.body.index()].id);
        // A sub-assembly that is used twice shows the same contact twice.
        let mate = solver
            .mate_for(&candidate)
            .filter(|mate| between(parts) && !document.mates().contains(mate));
        document.mates_mut().extend(mate);
    }
    Ok(document.mates()[first..].to_vec())
}
