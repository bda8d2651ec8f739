//! Meets the mates on the frame thread, so that neighbours follow a drag at once.

use super::{Host, place};
use crate::Outcome;
use crate::{
    Bounds, Carrier, Document, EdgeCurve, Id, Name, Problem, ResolvedModel, Snapshot, Solid,
    Surface,
};
use crate::{EntityGeometry, GeometrySource};
use nalgebra::{Point3, Vector3};
use rustc_hash::FxHashMap;

/// Moves whatever is placed against a changed solid, with no OpenCASCADE call.
///
/// `resolved` is that of a document a little changed from the snapshot's. Faces are taken from their
/// labels, edges and vertices from the faces around them, and what has no label's surface, such as
/// an imported face, from the snapshot.
pub fn follow(snapshot: &Snapshot, resolved: ResolvedModel) -> ResolvedModel {
    try_follow(snapshot, resolved).0
}

/// As [`follow`], and gives the mates that cannot hold.
pub fn try_follow(snapshot: &Snapshot, resolved: ResolvedModel) -> (ResolvedModel, Vec<Problem>) {
    if resolved.document.mates().is_empty() {
        return (resolved, Vec::new());
    }
    let solids =
        snapshot.parts.iter().chain(&snapshot.solids).map(|part| (&part.node, &*part.solid));
    let placed = place(resolved, &mut SnapshotHost { snapshot, solids: solids.collect() });
    (placed.resolved, placed.problems)
}

struct SnapshotHost<'a> {
    snapshot: &'a Snapshot,
    solids: FxHashMap<&'a Id, &'a Solid>,
}

impl SnapshotHost<'_> {
    /// The surfaces that meet at an edge or vertex of `solid`, as they are now.
    fn around(&self, resolved: &ResolvedModel, solid: &Id, name: &Name) -> Option<Vec<Carrier>> {
        let mut later = std::iter::successors(Some(solid), |id| resolved.consumers(id).next());
        let shown =
            later.by_ref().take(resolved.entries.len()).find_map(|id| self.solids.get(id))?;
        let faces = shown.faces_at(*shown.resolve(name).first()?);
        faces.into_iter().map(|face| resolved.carrier(solid, &shown.faces[face].label)).collect()
    }
}

impl GeometrySource for SnapshotHost<'_> {
    fn find(
        &mut self,
        resolved: &ResolvedModel,
        solid: &Id,
        name: &Name,
    ) -> Outcome<EntityGeometry> {
        let old = (&*self.snapshot.resolved.known).find(resolved, solid, name)?;
        let carried = || match old {
            EntityGeometry::Face(_) => {
                Some(EntityGeometry::Face(resolved.carrier(solid, name.label())?.surface()))
            }
            EntityGeometry::Vertex(point) => {
                Some(EntityGeometry::Vertex(onto(&self.around(resolved, solid, name)?, point)))
            }
            EntityGeometry::Edge { curve, ends } => {
                let around = self.around(resolved, solid, name)?;
                let curve = match curve {
                    EdgeCurve::Line { from, to } => {
                        EdgeCurve::Line { from: onto(&around, from), to: onto(&around, to) }
                    }
                    EdgeCurve::Circle { angles, frame: before, .. } => {
                        let mut frame =
                            around.iter().find_map(|carrier| match carrier.surface() {
                                Surface::Cylinder { frame, .. } | Surface::Cone { frame, .. } => {
                                    Some(frame)
                                }
                                _ => None,
                            })?;
                        if (frame * Vector3::z()).dot(&(before * Vector3::z())) < 0.0 {
                            frame *=
                                nalgebra::Isometry3::rotation(Vector3::x() * std::f64::consts::PI);
                        }
                        let on_rim = frame.inverse_transform_point(&onto(&around, ends[0]));
                        let frame = frame * nalgebra::Translation3::new(0.0, 0.0, on_rim.z);
                        EdgeCurve::Circle { frame, radius: on_rim.xy().coords.norm(), angles }
                    }
                    other => other,
                };
                Some(EntityGeometry::Edge { curve, ends })
            }
        };
        Ok(carried().unwrap_or(old))
    }
}

impl Host for SnapshotHost<'_> {
    fn resolve(&mut self, old: &ResolvedModel, document: &Document) -> ResolvedModel {
        old.with(document)
    }

    fn bounds(&mut self, _: &ResolvedModel, solid: &Id) -> Option<Bounds> {
        self.solids.get(solid).map(|solid| solid.bounds)
    }
}

/// A point near `point` that lies on all the surfaces.
fn onto(surfaces: &[Carrier], point: Point3<f64>) -> Point3<f64> {
    let sample = |surface: usize, at: &Point3<f64>| surfaces[surface].distance(at);
    let found = tugcad_geometry::Intersection::new(surfaces.len(), 1e-12, sample).solve(&point);
    found.map_or(point, |found| found.point)
}
