//! A drag that is given as a change of size: the held face moves against the face opposite, which a
//! reading may move too, as when a sketch is symmetric.

use super::solver::{DragSolver, DragState};
use crate::thresholds::{ALIGNED, FLUSH};
use crate::{Held, Motion};
use nalgebra::{Point3, Vector3};
use tugcad_model::{Entity, PartSurfaces, ResolvedModel, Surface};

/// The flat face that goes through a point of the world, and faces the other way than a held one.
pub(super) fn opposite(held: &Held, point: &Point3<f64>) -> Option<usize> {
    let (solid, point) = (&held.part.solid, held.part.placement.inverse_transform_point(point));
    let normal = solid.measure(held.entity).normal?;
    (0..solid.faces.len()).find(|&face| {
        let measure = solid.measure(Entity::face(face));
        matches!(solid.faces[face].surface, Surface::Plane { .. })
            && measure.normal.is_some_and(|its| its.dot(&normal) < -ALIGNED)
            && normal.dot(&(measure.point - point)).abs() < FLUSH * solid.bounds.diagonal()
    })
}

/// The motion of the held face that takes it `hand` further from the face `datum`.
pub(super) fn against(solver: &DragSolver, reading: usize, datum: usize, hand: &Motion) -> Motion {
    let gain = || {
        let DragState { resolved, .. } = solver.at(reading, hand).ok()?;
        let way = hand.translation;
        let gain = 1.0 - way.dot(&motion(solver, datum, &resolved)?) / way.norm_squared();
        // A face that takes its opposite along, or nearly, cannot size anything.
        (gain > 0.1 && (gain - 1.0).abs() > 1e-6).then_some(gain)
    };
    Motion { translation: hand.translation / gain().unwrap_or(1.0), ..*hand }
}

/// How far a flat face of the held part has gone along its normal, in the world.
fn motion(solver: &DragSolver, face: usize, now: &ResolvedModel) -> Option<Vector3<f64>> {
    let part = &solver.hold.held()[0].part;
    let surfaces = PartSurfaces::new(part, solver.hold.resolved());
    let source = surfaces.sources(face).iter().find(|source| source.is_cheap())?;
    let (point, placement) =
        (part.solid.measure(Entity::face(face)).point, surfaces.placement(now));
    let local = placement.inverse_transform_point(&(part.placement * point));
    let (distance, normal) = source.surface(now, &part.node)?.distance(&local);
    Some(placement * normal * -distance)
}
