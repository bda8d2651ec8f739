//! Locating a feature on a solid, before a boolean makes one of them.

use std::sync::Arc;
use tugcad_constraints::rigid::Form;
use tugcad_model::mates::{End, Mate, MateKind, Side};
use tugcad_model::ops::Group;
use tugcad_model::{
    Document, Evaluator, Id, Name, Op, Query, ResolvedModel, Scalar, Snapshot, WorkerError,
};

use crate::Error;
use crate::editing::solver_scene_for;

/// One of the four basic moves. `own` is an entity of the feature, and the other is of the base.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "the type's text covers the fields")]
pub enum Step {
    /// Stands a face of the feature on a face of the base.
    Place { own: Name, on: Name },
    /// Makes two faces flush, or two edges or axes one line.
    Align { own: Name, with: Name },
    /// Keeps a face, edge or axis at a distance from another, on the side where it is.
    Distance { own: Name, from: Name, distance: Scalar },
    /// Releases the placement and pushes the feature in, ready for a cut.
    Insert(Depth),
}

/// How far a feature is pushed in.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Depth {
    /// Until its placed face is this far behind the one that it stood on.
    Of(Scalar),
    /// Until its face `own` is flush with the base's face `with`.
    Flush { own: Name, with: Name },
}

/// Locates the part `feature` on the part `base`, and returns how many freedoms it has left.
/// The mates go on holding once the two are fused or cut.
///
/// # Errors
/// If a step names what is not there, conflicts with an earlier one, or inserts what was not placed.
pub fn locate(
    document: &mut Document,
    snapshot: &Snapshot,
    feature: &str,
    base: &str,
    steps: &[Step],
) -> Result<usize, Error> {
    let mate = |kind, theirs: &Name, own: &Name| {
        Mate::new(kind, End::new(base, theirs.clone()), End::new(feature, own.clone()))
    };
    let whole = Mate::new(MateKind::Rigid, End::whole(base), End::whole(feature));
    let mut solver = solver_scene_for(snapshot, &whole)?;
    let bodies = solver.constraint(&whole)?;
    solver.scene.set_fixed(bodies.a.body, true);
    for step in steps {
        let next = match step {
            Step::Place { own, on } => mate(MateKind::Against, on, own),
            Step::Align { own, with } => {
                let ends = solver.constraint(&mate(MateKind::Coincident, with, own))?;
                let kind = match [ends.a, ends.b].map(|end| end.geometry.form == Form::Plane) {
                    [true, true] => MateKind::Aligned,
                    [false, false] => MateKind::Concentric,
                    _ => MateKind::Coincident,
                };
                mate(kind, with, own)
            }
            Step::Distance { own, from, distance } => {
                mate(MateKind::Distance, from, own).of(distance.clone())
            }
            Step::Insert(depth) => {
                let placements = solver
                    .scene
                    .constraints_on(bodies.b.body)
                    .iter()
                    .rev()
                    .filter_map(|id| Some((*id, solver.mate(*id)?.1)));
                let mut placements = placements
                    .filter(|(_, mate)| mate.kind == MateKind::Against && mate.b.part == feature);
                let (id, mut placed) =
                    placements.next().map(|(id, mate)| (id, mate.clone())).ok_or_else(|| {
                        Error::Invalid(format!(
                            "`{feature}` must be placed on a face before it is inserted"
                        ))
                    })?;
                solver.scene.remove(id);
                match depth {
                    Depth::Of(depth) => {
                        (placed.kind, placed.side) = (MateKind::Distance, Some(Side::Behind));
                        placed.of(depth.clone())
                    }
                    Depth::Flush { own, with } => mate(MateKind::Aligned, with, own),
                }
            }
        };
        solver.add(&next)?;
    }
    solver.write(document)?;
    Ok(solver.scene.freedoms(bodies.b.body).count)
}

/// A document in which the boolean that takes `feature` as its tool is not done: its two solids are
/// the only parts, where they stand in the world, and the first is fixed. `None` if `feature` is no tool.
///
/// Evaluate it, then [`Move`](crate::Move) or [`locate`] the feature in that snapshot, and apply the
/// result to the real document.
pub fn open_feature(resolved: &ResolvedModel, feature: &str) -> Option<Document> {
    let document = resolved.document();
    let mut solid = &document.node(feature)?.id;
    let (step, members) = (0..document.nodes().len()).find_map(|_| {
        let only =
            resolved.consumers(solid).next().filter(|_| resolved.consumers(solid).count() == 1);
        let step = document.node(
            only.filter(|_| document.node(solid).is_some_and(|node| node.part != Some(true)))?,
        )?;
        let inputs: Vec<Id> = step.op.consumes().into_iter().cloned().collect();
        let is_tool = inputs[0] != *solid && !matches!(step.op, Op::Group(_));
        solid = &step.id;
        is_tool.then_some((&step.id, inputs))
    })?;

    let mut opened = document.clone();
    for node in document.nodes().filter(|node| node.op.is_solid()) {
        opened.edit_node(&node.id, |node| node.part = Some(false)).ok()?;
    }
    *opened.fixed_mut() = vec![members[0].clone()];
    let location = resolved.world_placement(step).ok()?.into();
    let open = |node: &mut tugcad_model::Node| {
        (node.op, node.location, node.part) = (Op::Group(Group { members }), location, Some(true));
    };
    opened.edit_node(step, open).ok()?;
    Some(opened)
}

/// The snapshot in which to [`Move`](crate::Move) something: for the tool of a boolean that of
/// [`open_feature`], and otherwise the one given.
///
/// # Errors
/// If the worker is broken.
pub fn snapshot_for_moving(
    snapshot: Arc<Snapshot>,
    worker: &mut dyn Evaluator,
    part: &str,
) -> Result<Arc<Snapshot>, WorkerError> {
    match open_feature(&snapshot.resolved, part) {
        Some(opened) => worker.evaluate(&opened, Query::measured()),
        None => Ok(snapshot),
    }
}
