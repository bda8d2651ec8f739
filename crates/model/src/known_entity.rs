//! An entity that an evaluation found, and how it moves with the faces around it until the next.

use crate::{Axis, Carrier, EdgeCurve, EntityGeometry, Label, Surface};
use nalgebra::{Point3, Translation3, UnitQuaternion};
use serde::{Deserialize, Serialize};
use tugcad_geometry::{Intersection, Sample};

/// A surface that has moved less than this has not moved: it is far below any tolerance.
const UNMOVED: f64 = 1e-11;

/// An entity's geometry, with what holds it in place.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct KnownEntity {
    /// As it was evaluated.
    pub geometry: EntityGeometry,
    /// An edge's two ends, a vertex itself, or one vertex of a face.
    anchors: Vec<Anchor>,
    /// The round face that a circular edge goes about.
    wall: Option<Label>,
}

/// A point, and how it stood to some faces' surfaces.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Anchor {
    point: Point3<f64>,
    supports: Vec<(Label, Sample)>,
}

impl From<EntityGeometry> for KnownEntity {
    fn from(geometry: EntityGeometry) -> Self {
        Self { geometry, anchors: Vec::new(), wall: None }
    }
}

impl KnownEntity {
    /// `anchors` are its points with the faces that place each, and `carrier` gives those faces'
    /// surfaces in the model that was evaluated.
    pub fn new(
        geometry: EntityGeometry,
        anchors: Vec<(Point3<f64>, Vec<Label>)>,
        carrier: impl Fn(&Label) -> Option<Carrier>,
    ) -> Self {
        let goes_about = |label: &&Label| {
            let EntityGeometry::Edge { curve: EdgeCurve::Circle { frame, .. }, .. } = geometry
            else {
                return false;
            };
            let (own, its) = (Axis::of_frame(&frame), carrier(label).map(|it| it.surface()));
            its.as_ref().and_then(Axis::of_surface).is_some_and(|axis| {
                let aside = (axis.foot(&own.origin) - own.origin).norm();
                aside < 1e-6 && axis.direction.cross(&own.direction).norm() < 1e-6
            })
        };
        let wall = anchors.iter().flat_map(|(_, faces)| faces).find(goes_about).cloned();
        let anchor = |(point, faces): (Point3<f64>, Vec<Label>)| {
            let support = |face: Label| carrier(&face).map(|it| (face, it.distance(&point)));
            Anchor { point, supports: faces.into_iter().filter_map(support).collect() }
        };
        Self { geometry, anchors: anchors.into_iter().map(anchor).collect(), wall }
    }

    /// Its geometry where `carrier` now has those surfaces. It is bit for bit the same if none moved.
    pub fn carried(&self, carrier: impl Fn(&Label) -> Option<Carrier>) -> EntityGeometry {
        let moved: Vec<_> = self.anchors.iter().map(|anchor| anchor.moved(&carrier)).collect();
        if moved.iter().all(Option::is_none) {
            return self.geometry;
        }
        let now = |at: usize| moved[at].unwrap_or(self.anchors[at].point);
        let ends = [now(0), now(moved.len() - 1)];
        let shift = Translation3::from(ends[0] - self.anchors[0].point);
        let curve = match self.geometry {
            EntityGeometry::Vertex(_) => return EntityGeometry::Vertex(ends[0]),
            EntityGeometry::Face(Surface::Plane { frame }) => {
                return EntityGeometry::Face(Surface::Plane { frame: shift * frame });
            }
            EntityGeometry::Face(_) => return self.geometry,
            EntityGeometry::Edge { curve, .. } => curve,
        };
        let axis = self.wall.as_ref().and_then(|wall| Axis::of_surface(&carrier(wall)?.surface()));
        let curve = match (curve, axis) {
            (EdgeCurve::Line { from, .. }, _) => {
                let [first, last] =
                    [0, moved.len() - 1].map(|at| (self.anchors[at].point - from).norm());
                let [from, to] = if first <= last { ends } else { [ends[1], ends[0]] };
                EdgeCurve::Line { from, to }
            }
            (EdgeCurve::Circle { mut frame, angles, .. }, Some(axis)) => {
                let (center, before) = (axis.foot(&ends[0]), Axis::of_frame(&frame).direction);
                let after = axis.direction * axis.direction.dot(&before).signum();
                frame.rotation = UnitQuaternion::rotation_between(&before, &after)
                    .unwrap_or_default()
                    * frame.rotation;
                frame.translation = center.into();
                EdgeCurve::Circle { frame, radius: (ends[0] - center).norm(), angles }
            }
            (EdgeCurve::Circle { frame, radius, angles }, None) => {
                EdgeCurve::Circle { frame: shift * frame, radius, angles }
            }
            (EdgeCurve::Ellipse { frame, radii, angles }, _) => {
                EdgeCurve::Ellipse { frame: shift * frame, radii, angles }
            }
            (other, _) => other,
        };
        EntityGeometry::Edge { curve, ends }
    }
}

impl Anchor {
    /// Where it has gone, unless its supports have stayed.
    fn moved(&self, carrier: impl Fn(&Label) -> Option<Carrier>) -> Option<Point3<f64>> {
        let supports =
            self.supports.iter().filter_map(|(face, before)| Some((carrier(face)?, *before)));
        let (surfaces, before): (Vec<_>, Vec<_>) = supports.unzip();
        let sample = |surface: usize, at: &Point3<f64>| surfaces[surface].distance(at);
        let has_stayed = |at: usize| {
            let (distance, normal) = sample(at, &self.point);
            (distance - before[at].0).abs() < UNMOVED && (normal - before[at].1).norm() < UNMOVED
        };
        if (0..surfaces.len()).all(has_stayed) {
            return None;
        }
        // A cylinder may have gone further than its radius, so start where its normal is as it was.
        let on_cylinder = |(surface, (level, normal)): (&Carrier, &Sample)| {
            let Surface::Cylinder { frame, radius, convex } = surface.surface() else {
                return None;
            };
            Some(
                Axis::of_frame(&frame).foot(&self.point)
                    + normal * (level + if convex { radius } else { -radius }),
            )
        };
        let guess = surfaces.iter().zip(&before).find_map(on_cylinder).unwrap_or(self.point);
        let intersection = Intersection::new(surfaces.len(), 1e-7, sample).as_before(&before);
        Some(intersection.solve(&guess)?.point)
    }
}
