//! One face's surface, measured at a few points.

use crate::distance_to_face;
use crate::lists::least;
use crate::thresholds::SAMPLE_CANDIDATES;
use nalgebra::{Isometry3, Point3, Vector3};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use tugcad_model::{Category, Entity, FaceRole, Id, Label, ResolvedModel, Snapshot, Surface};
use tugcad_model::{ImplicitSurface, PartSurfaces, SurfaceSource, lineage};

pub(super) struct SurfaceProbe {
    /// Tells it from every other.
    pub(super) key: u64,
    pub(super) surfaces: Arc<PartSurfaces>,
    /// None for a face of a step that the solid does not show.
    pub(super) face: Option<usize>,
    /// No weld: each constituent of one has its own probe.
    pub(super) label: Label,
    /// In the world.
    pub(super) points: Vec<Point3<f64>>,
    /// The distance and the normal at each sample when the drag began.
    pub(super) before: Vec<(f64, Vector3<f64>)>,
    pub(super) start: PlacedSurface,
    source: Arc<SurfaceSource>,
}

/// A surface in the world.
pub(super) struct PlacedSurface {
    surface: ImplicitSurface,
    placement: Isometry3<f64>,
}

impl PlacedSurface {
    pub(super) fn distance(&self, point: &Point3<f64>) -> (f64, Vector3<f64>) {
        let (distance, normal) =
            self.surface.distance(&self.placement.inverse_transform_point(point));
        (distance, self.placement * normal)
    }

    pub(super) fn surface(&self) -> Surface {
        self.surface.surface()
    }

    /// The radius of a cylinder, sphere or torus's tube, and otherwise zero.
    pub(super) fn radius(&self) -> f64 {
        match self.surface() {
            Surface::Cylinder { radius, .. }
            | Surface::Sphere { radius, .. }
            | Surface::Torus { tube_radius: radius, .. } => radius,
            _ => 0.0,
        }
    }
}

impl SurfaceProbe {
    pub(super) fn new(
        surfaces: &Arc<PartSurfaces>,
        (face, label): (Option<usize>, &Label),
        source: Arc<SurfaceSource>,
        points: Vec<Point3<f64>>,
    ) -> Option<Arc<Self>> {
        static KEYS: AtomicU64 = AtomicU64::new(0);
        let surface = source.surface(&surfaces.resolved, &surfaces.part.node)?;
        let mut probe = Self {
            key: KEYS.fetch_add(1, Ordering::Relaxed),
            start: PlacedSurface { surface, placement: surfaces.part.placement },
            surfaces: surfaces.clone(),
            face,
            label: label.clone(),
            points,
            before: Vec::new(),
            source,
        };
        let measure = |sample: &Point3<f64>| match (probe.is_cheap(), face) {
            (false, Some(face)) => on_face(&surfaces.part, face, sample),
            _ => Some(probe.start.distance(sample)).filter(|(distance, _)| distance.is_finite()),
        };
        probe.before = probe.points.iter().map(measure).collect::<Option<_>>()?;
        Some(Arc::new(probe))
    }

    /// One probe for each constituent of a face.
    pub(super) fn all(
        surfaces: &Arc<PartSurfaces>,
        face: usize,
        points: &[Point3<f64>],
    ) -> Vec<Arc<Self>> {
        let labels = surfaces.solid().faces[face].label.constituents().into_iter();
        let probe = |(label, source): (_, &Arc<SurfaceSource>)| {
            Self::new(surfaces, (Some(face), label), source.clone(), points.to_vec())
        };
        labels.zip(surfaces.sources(face)).filter_map(probe).collect()
    }

    /// The same surface at other points.
    pub(super) fn at(&self, points: Vec<Point3<f64>>) -> Option<Arc<Self>> {
        Self::new(&self.surfaces, (self.face, &self.label), self.source.clone(), points)
    }

    /// Whether the resolved model alone tells where the surface goes.
    pub(super) fn is_cheap(&self) -> bool {
        self.source.is_cheap()
    }

    /// Whether that is just where OpenCASCADE puts it. A free-form blend is only near.
    pub(super) fn is_sure(&self) -> bool {
        self.is_cheap() && !matches!(self.start.surface, ImplicitSurface::Blend(_))
    }

    pub(super) fn is_flat(&self) -> bool {
        matches!(self.start.surface(), Surface::Plane { .. })
    }

    /// The steps that made it.
    pub(super) fn steps(&self) -> impl Iterator<Item = Id> + '_ {
        lineage(&self.label).map(|label| label.operation().clone())
    }

    pub(super) fn in_layout(&self, resolved: &ResolvedModel) -> Option<PlacedSurface> {
        let surface = self.source.surface(resolved, &self.surfaces.part.node)?;
        Some(PlacedSurface { surface, placement: self.surfaces.placement(resolved) })
    }

    /// How much further outside the surface `point` is than a sample was at the start.
    pub(super) fn change(&self, placed: &PlacedSurface, sample: usize, point: &Point3<f64>) -> f64 {
        let ((before, was), (distance, normal)) = (self.before[sample], placed.distance(point));
        // An extrusion whose length goes through zero turns its ends round, and they are still its ends.
        distance * if normal.dot(&was) < -1.0 + 1e-9 { -1.0 } else { 1.0 } - before
    }

    /// The label of the face that it is or stands off from, if that one's step is drawn from
    /// sketches alone and so can be evaluated by itself.
    pub(super) fn original(&self) -> Option<&Label> {
        let document = self.surfaces.resolved.document();
        let role = |label: &Label| document.face_label(label).map(|it| it.role);
        let first = lineage(&self.label)
            .find(|it| !matches!(role(it), Some(FaceRole::Offset | FaceRole::Kept)))?;
        let is_sketched =
            document.node(first.operation())?.op.description().category == Category::Sketched;
        (is_sketched && first.inner().next().is_none()).then_some(first)
    }

    /// How far a sample point is from that face in a result for its step, counted as for its own.
    pub(super) fn in_step(
        &self,
        snapshot: &Snapshot,
        original: &Label,
        sample: usize,
    ) -> Option<f64> {
        let (step, part) = (snapshot.solid(original.operation())?, &self.surfaces.part);
        let within = snapshot.resolved.placements(&part.node, &step.node).first()?.motion;
        let frame = self.surfaces.placement(&snapshot.resolved) * within;
        let local = frame.inverse_transform_point(&self.points[sample]);
        let pieces = step.solid.resolve(&original.clone().into()).into_iter();
        let gaps =
            pieces.filter_map(|piece| distance_to_face(&step.solid.faces[piece.index], &local));
        let (distance, normal) = least(gaps, |(distance, _)| distance.abs())?;
        Some(distance * (frame * normal).dot(&self.before[sample].1).signum())
    }

    /// How far outside its face in an exact result a point is.
    pub(super) fn in_snapshot(&self, snapshot: &Snapshot, point: &Point3<f64>) -> Option<f64> {
        let part = crate::rules::same_part(&self.surfaces.part, snapshot)?;
        let local = part.placement.inverse_transform_point(point);
        let piece = match part.solid.resolve(&self.label.clone().into())[..] {
            [only] => only,
            ref pieces => least(pieces.iter().copied(), |&piece| {
                (crate::nearest::on_entity(&part.solid, piece, &local) - local).norm()
            })?,
        };
        on_face(part, piece.index, point).map(|(distance, _)| distance)
    }
}

fn on_face(
    part: &tugcad_model::Part,
    face: usize,
    at: &Point3<f64>,
) -> Option<(f64, Vector3<f64>)> {
    let local = part.placement.inverse_transform_point(at);
    let (distance, normal) = distance_to_face(&part.solid.faces[face], &local)?;
    Some((distance, part.placement * normal))
}

/// A face's own point and then others spread over it, enough to tell any change of its surface.
pub(super) fn spread(surfaces: &PartSurfaces, face: usize) -> Vec<Point3<f64>> {
    let shape = &surfaces.solid().faces[face];
    let mesh = &shape.mesh;
    let is_cheap = surfaces.sources(face).iter().all(|source| source.is_cheap());
    let mut points = vec![surfaces.solid().measure(Entity::face(face)).point];
    let candidates: Vec<_> = if is_cheap {
        mesh.positions
            .iter()
            .step_by(mesh.positions.len() / SAMPLE_CANDIDATES + 1)
            .copied()
            .collect()
    } else {
        // A mesh tells nothing beyond its boundary, so these stay inside.
        let triangles = mesh.triangles.iter().step_by(mesh.triangles.len() / SAMPLE_CANDIDATES + 1);
        let corners = triangles.map(|corners| corners.map(|at| mesh.positions[at as usize].coords));
        corners.map(|[a, b, c]| ((a + b + c) / 3.0).into()).collect()
    };
    for _ in 0..if matches!(shape.surface, Surface::Plane { .. }) { 3 } else { 7 } {
        let gap =
            |at: &&Point3<f64>| points.iter().map(|p| (p - *at).norm()).fold(f64::MAX, f64::min);
        points.extend(least(&candidates, |at| -gap(at)));
    }
    points.iter().map(|sample| surfaces.part.placement * sample).collect()
}
