//! Meeting the mates on the frame thread, so that neighbours follow a drag at once.

use super::{Host, place};
use crate::fault::Outcome;
use crate::layout::{Fact, Facts};
use crate::{
    Bounds, Carrier, Document, EdgeCurve, Id, Layout, Name, Problem, Snapshot, Solid, Surface,
};
use nalgebra::{Point3, Vector3};
use rustc_hash::FxHashMap;

/// Moves whatever is placed against a changed solid, with no OpenCASCADE call.
///
/// `layout` is that of a document a little changed from the snapshot's. Faces are taken from their
/// labels, edges and vertices from the faces around them, and what has no label's surface, such as
/// an imported face, from the snapshot.
pub fn follow(snapshot: &Snapshot, layout: Layout) -> Layout {
    try_follow(snapshot, layout).0
}

/// As [`follow`], and gives the mates that cannot hold.
pub fn try_follow(snapshot: &Snapshot, layout: Layout) -> (Layout, Vec<Problem>) {
    if layout.document.mates().is_empty() {
        return (layout, Vec::new());
    }
    let solids =
        snapshot.parts.iter().chain(&snapshot.solids).map(|part| (&part.node, &*part.solid));
    let placed = place(layout, &mut Recall { snapshot, solids: solids.collect() });
    (placed.layout, placed.problems)
}

struct Recall<'a> {
    snapshot: &'a Snapshot,
    solids: FxHashMap<&'a Id, &'a Solid>,
}

impl Recall<'_> {
    /// The surfaces that meet at an edge or vertex of `solid`, as they are now.
    fn around(&self, layout: &Layout, solid: &Id, name: &Name) -> Option<Vec<Carrier>> {
        let mut later = std::iter::successors(Some(solid), |id| layout.consumers(id).next());
        let shown = later.by_ref().take(layout.entries.len()).find_map(|id| self.solids.get(id))?;
        let faces = shown.faces_at(*shown.resolve(name).first()?);
        faces.into_iter().map(|face| layout.carrier(solid, &shown.faces[face].label)).collect()
    }
}

impl Facts for Recall<'_> {
    fn find(&mut self, layout: &Layout, solid: &Id, name: &Name) -> Outcome<Fact> {
        let old = (&*self.snapshot.layout.known).find(layout, solid, name)?;
        let carried = || match old {
            Fact::Face(_) => Some(Fact::Face(layout.carrier(solid, name.label())?.surface())),
            Fact::Vertex(point) => {
                Some(Fact::Vertex(onto(&self.around(layout, solid, name)?, point)))
            }
            Fact::Edge { curve, ends } => {
                let around = self.around(layout, solid, name)?;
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
                Some(Fact::Edge { curve, ends })
            }
        };
        Ok(carried().unwrap_or(old))
    }
}

impl Host for Recall<'_> {
    fn lay_out(&mut self, old: &Layout, document: &Document) -> Layout {
        old.with(document)
    }

    fn bounds(&mut self, _: &Layout, solid: &Id) -> Option<Bounds> {
        self.solids.get(solid).map(|solid| solid.bounds)
    }
}

/// A point near `point` that lies on all the surfaces.
fn onto(surfaces: &[Carrier], mut point: Point3<f64>) -> Point3<f64> {
    for _ in 0..60 {
        let before = point;
        for surface in surfaces {
            let (distance, normal) = surface.distance(&point);
            point -= normal * distance;
        }
        if (point - before).norm() < 1e-12 {
            break;
        }
    }
    point
}
