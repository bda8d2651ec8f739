//! What a boolean's result is held to, beyond being a valid solid.

use super::Operation;
use crate::mesh::query::{MeshQuery, area_vector, centroid, triangles};
use crate::{Kind, Shape, ShapeWithHistory, Surface, Tolerance};
use nalgebra::{Point3, Vector3};

/// Whether points on both sides of the tools' faces are in the result just when they should be.
/// OpenCASCADE can return a valid solid in which a tool has become a void that sticks out.
pub(super) fn meets_definition(operation: Operation, result: &Shape, inputs: &[&Shape]) -> bool {
    const SAMPLES_OF_A_TOOL: usize = 48;
    let size = |shape: &Shape| shape.bounds().map_or(0.0, |bounds| bounds.diagonal());
    let smallest = inputs.iter().map(|shape| size(shape)).fold(f64::INFINITY, f64::min);
    // The floor keeps a small tool from having a large base meshed finely.
    let sag = (2e-3 * smallest).max(5e-4 * size(inputs[0]));
    let mesh = |shape: &Shape| {
        let faces = shape.mesh(Tolerance { distance: sag, angle: 0.5 }).ok()?;
        Some(faces.iter().flat_map(triangles).collect::<Vec<_>>())
    };
    let meshes = inputs.iter().chain([&result]).map(|shape| mesh(shape));
    let Some(meshes) = meshes.collect::<Option<Vec<_>>>() else { return false };
    let solids: Vec<_> = meshes.iter().map(|all| MeshQuery::new(all.iter().copied())).collect();
    let (tools, made) = (1..inputs.len(), &solids[inputs.len()]);
    let is_right = |point: Point3<f64>| {
        let in_base = solids[0].winding(&point) > 0;
        let in_tool = solids[tools.clone()].iter().any(|tool| tool.winding(&point) > 0);
        let belongs = match operation {
            Operation::Fuse => in_base || in_tool,
            Operation::Cut => in_base && !in_tool,
            Operation::Common => in_base && in_tool,
        };
        made.winding(&point) == i32::from(belongs)
            || solids.iter().any(|solid| solid.distance(&point) < 2.0 * sag)
    };
    meshes[tools.clone()].iter().all(|all| {
        all.iter().step_by(all.len().div_ceil(SAMPLES_OF_A_TOOL).max(1)).all(|triangle| {
            let step = area_vector(triangle).try_normalize(0.0).unwrap_or_default() * 4.0 * sag;
            is_right(centroid(triangle) + step) && is_right(centroid(triangle) - step)
        })
    })
}

/// Whether a tool may lie flush with the base. Moved by a hair, it would leave a skin behind.
pub(super) fn share_a_surface(inputs: &[&Shape]) -> bool {
    let surfaces = |shape: &Shape| -> Vec<_> {
        (0..shape.count(Kind::Face)).map(|face| shape.face_geometry(face)).collect()
    };
    let is_shared = |one: &Surface, other: &Surface| match (one, other) {
        (Surface::Plane { frame }, Surface::Plane { frame: other }) => {
            let relative = frame.inv_mul(other);
            relative.translation.z.abs() < 1e-4 && (relative * Vector3::z()).xy().norm() < 1e-6
        }
        (Surface::Spline | Surface::Other, Surface::Spline | Surface::Other) => true,
        _ => one.coincides(other),
    };
    let base = surfaces(inputs[0]);
    let mut tools = inputs[1..].iter().flat_map(|tool| surfaces(tool));
    tools.any(|tool| base.iter().any(|own| is_shared(own, &tool)))
}

/// Whether a tool that has left no face in the result should have. OpenCASCADE can drop a tool whose
/// seam lies in a face of the base, and the result is then valid.
pub(super) fn has_ignored_tool(
    operation: Operation,
    made: &ShapeWithHistory,
    inputs: &[&Shape],
) -> bool {
    /// Points tried in each such tool.
    const SAMPLES: usize = 8;
    /// How far they are under its faces: more than any tolerance that a result may have.
    const DEPTH: f64 = 1e-2;
    if operation == Operation::Common {
        return false;
    }
    let mut has_face = vec![false; inputs.len()];
    for face in made.shape.items(Kind::Face) {
        made.kept(face).for_each(|origin| has_face[origin.input] = true);
    }
    let is_ignored = |tool: &Shape| {
        let meshes = tool.mesh(Tolerance { distance: 1e9, angle: 0.8 }).unwrap_or_default();
        let all: Vec<_> = meshes.iter().flat_map(triangles).collect();
        all.iter().step_by(all.len().div_ceil(SAMPLES).max(1)).any(|triangle| {
            let Some(normal) = area_vector(triangle).try_normalize(0.0) else { return false };
            let point = centroid(triangle) - normal * DEPTH;
            made.shape.contains(&point) == Ok(operation == Operation::Cut)
                && tool.contains(&point) == Ok(true)
        })
    };
    let meets_base = |tool: &Shape| {
        tool.bounds().zip(inputs[0].bounds()).is_some_and(|(tool, base)| tool.meets(&base))
    };
    (1..inputs.len()).any(|at| !has_face[at] && meets_base(inputs[at]) && is_ignored(inputs[at]))
}
