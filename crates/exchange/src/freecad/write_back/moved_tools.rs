//! A feature's tool has no placement in FreeCAD, so a move of it is written as a move of its sketch.

use nalgebra::{Vector3, Vector4};
use tugcad_model::{Document, Evaluator, Id, Node, Op, Query, ResolvedModel, Target, WorkerError};

use crate::freecad::origin::Origins;

/// `edited` with each moved tool back in its place and its sketch's plane moved, where that gives
/// the same parts. It does not when the sketch is tied to the solid, or serves another step too.
pub fn onto_sketches(
    original: &Document,
    mut edited: ResolvedModel,
    origins: &Origins,
    worker: &mut dyn Evaluator,
) -> Result<ResolvedModel, WorkerError> {
    for old in original.nodes().filter(|node| node.op.is_solid()) {
        let has_placement = origins.nodes.get(&old.id).is_none_or(|it| it.placement.is_some());
        let is_moved =
            edited.document().node(&old.id).is_some_and(|it| it.location != old.location);
        if is_moved
            && !has_placement
            && let Some(other) = with_sketch_moved(&edited, old)
            && has_same_parts([edited.document(), &other], worker)?
        {
            edited = super::settled(&other, worker)?;
        }
    }
    Ok(edited)
}

fn with_sketch_moved(edited: &ResolvedModel, old: &Node) -> Option<Document> {
    let mut document = edited.document().clone();
    let mut plane: &Id = &old.id;
    while !matches!(edited.document().node(plane)?.op, Op::Plane(_)) {
        plane = edited.document().node(plane)?.inputs().first().copied()?;
    }
    document.edit_node(&old.id, |node| node.location = old.location.clone()).ok()?;
    let shift = |resolved: &ResolvedModel| Some(resolved.location(&old.id)?.translation.vector);
    let by = shift(edited)? - shift(&edited.with(&document))?;
    let origin = |resolved: &ResolvedModel| -> Option<Vector3<f64>> {
        Some(resolved.plane(plane)?.translation.vector)
    };
    for axis in 0..3 {
        // The offset's axes are those of whatever the plane is attached to.
        let slot = Target::field(plane, "offset.translation").slot(axis);
        let (value, mut probe) = (edited.slot(&slot)?, edited.document().clone());
        probe.set_scalar(&slot, value + 1.0).ok()?;
        let along = by.dot(&(origin(&edited.with(&probe))? - origin(edited)?));
        if along.abs() > 1e-9 {
            document.set_scalar(&slot, value + along).ok()?;
        }
    }
    Some(document)
}

/// By the size and centre of every face.
fn has_same_parts(
    [one, other]: [&Document; 2],
    worker: &mut dyn Evaluator,
) -> Result<bool, WorkerError> {
    let mut faces = |document: &Document| -> Result<Vec<_>, WorkerError> {
        let snapshot = worker.evaluate(document, Query::measured().without_meshes())?;
        let each = snapshot.parts.iter().flat_map(|part| {
            let measures = part.solid.faces.iter().filter_map(|face| face.exact.as_deref());
            measures.map(|it| (part.placement * it.center).coords.push(it.size.sqrt()))
        });
        Ok(each.collect())
    };
    let (one, other) = (faces(one)?, faces(other)?);
    let is_shared = |face: &Vector4<f64>| other.iter().any(|it| it.metric_distance(face) < 1e-5);
    Ok(one.len() == other.len() && one.iter().all(is_shared))
}
