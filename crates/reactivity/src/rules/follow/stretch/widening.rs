//! A stretch away from an axis, for a flat that is cut on a round part, as a nut's is.

use crate::thresholds::{ALIGNED, FLUSH, MIN_GAP};
use nalgebra::{Point3, Vector3};
use tugcad_model::{Axis, Entity, Solid, Surface};

/// All that is further than `cut` from an axis is scaled away from it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Widening {
    origin: Point3<f64>,
    direction: Vector3<f64>,
    cut: f64,
    /// How far the held face is from the axis.
    reach: f64,
}

impl Widening {
    /// That of a flat face which borders the outside of a cylinder or cone, and runs along its axis.
    pub(super) fn of(solid: &Solid, face: usize, normal: &Vector3<f64>) -> Option<Self> {
        let edges = solid.topology.edges_of_face(face).iter();
        let beside = edges.flat_map(|&edge| solid.topology.faces_of_edge(edge));
        let spot = solid.measure(Entity::face(face)).point;
        let min_gap = MIN_GAP * solid.bounds.diagonal();
        let axis = beside.map(|&other| &solid.faces[other].surface).find_map(|surface| {
            let (Surface::Cylinder { convex: true, .. } | Surface::Cone { convex: true, .. }) =
                surface
            else {
                return None;
            };
            let axis =
                Axis::of_surface(surface).filter(|it| it.direction.dot(normal).abs() < 1e-6)?;
            // A fillet's axis lies close under the face, and the part's own about half way through.
            let middle = nalgebra::center(&solid.bounds.min, &solid.bounds.max);
            (normal.dot(&(middle - axis.origin)).abs() < 0.25 * normal.dot(&(spot - middle)))
                .then_some(axis)
        })?;
        let reach = normal.dot(&(spot - axis.origin));
        let mut widening =
            Self { origin: axis.origin, direction: axis.direction, cut: reach, reach };

        let around = solid.faces.iter().filter(|face| {
            face.mesh.normals.iter().any(|it| it.dot(&axis.direction).abs() < ALIGNED)
        });
        let mut spans: Vec<_> = around
            .map(|face| {
                let radii = face.mesh.positions.iter().map(|point| widening.radial(point).norm());
                radii.fold([f64::MAX, 0.0], |[low, high], at| [low.min(at), f64::max(high, at)])
            })
            .collect();
        // The cut goes inward until it is clear of every face that goes round the axis.
        spans.sort_by(|a, b| b[1].total_cmp(&a[1]));
        for [low, high] in spans {
            if high > widening.cut - min_gap {
                widening.cut = widening.cut.min(low);
            }
        }
        widening.cut -= min_gap / 2.0;
        Some(widening)
    }

    fn radial(&self, point: &Point3<f64>) -> Vector3<f64> {
        let offset = point - self.origin;
        offset - self.direction * self.direction.dot(&offset)
    }

    /// How fast a circle grows, if it goes round the axis.
    pub(super) fn growth(&self, center: &Point3<f64>, radius: f64) -> Option<f64> {
        (radius > self.cut && self.radial(center).norm() < FLUSH * radius)
            .then(|| radius / self.reach)
    }

    pub(super) fn motion(&self, point: &Point3<f64>) -> Vector3<f64> {
        let radial = self.radial(point);
        if radial.norm() > self.cut { radial / self.reach } else { Vector3::zeros() }
    }
}
