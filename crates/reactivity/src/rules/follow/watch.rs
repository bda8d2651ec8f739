//! One face's surface, measured at a few points.

use crate::distance_to_face;
use crate::lists::least;
use crate::surface::{Recipe, Skin, Surfaces, lineage};
use nalgebra::{Isometry3, Point3, Vector3};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use tugcad_model::{Entity, Id, Label, ResolvedModel, Snapshot, Surface};

/// A face's probes are chosen among about this many points of its mesh.
const CANDIDATES: usize = 48;

pub(super) struct Watch {
    /// Tells it from every other.
    pub(super) key: u64,
    pub(super) surfaces: Arc<Surfaces>,
    /// None for a face of a step that the solid does not show.
    pub(super) face: Option<usize>,
    /// No weld: each constituent of one has its own watch.
    pub(super) label: Label,
    /// In the world.
    pub(super) probes: Vec<Point3<f64>>,
    /// The distance and the normal at each probe when the drag began.
    pub(super) before: Vec<(f64, Vector3<f64>)>,
    pub(super) start: Placed,
    recipe: Arc<Recipe>,
}

/// A surface in the world.
pub(super) struct Placed {
    skin: Skin,
    placement: Isometry3<f64>,
}

impl Placed {
    pub(super) fn distance(&self, point: &Point3<f64>) -> (f64, Vector3<f64>) {
        let (distance, normal) = self.skin.distance(&self.placement.inverse_transform_point(point));
        (distance, self.placement * normal)
    }

    pub(super) fn surface(&self) -> Surface {
        self.skin.surface()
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

impl Watch {
    pub(super) fn new(
        surfaces: &Arc<Surfaces>,
        (face, label): (Option<usize>, &Label),
        recipe: Arc<Recipe>,
        probes: Vec<Point3<f64>>,
    ) -> Option<Arc<Self>> {
        static KEYS: AtomicU64 = AtomicU64::new(0);
        let skin = recipe.skin(&surfaces.resolved, &surfaces.part.node)?;
        let mut watch = Self {
            key: KEYS.fetch_add(1, Ordering::Relaxed),
            start: Placed { skin, placement: surfaces.part.placement },
            surfaces: surfaces.clone(),
            face,
            label: label.clone(),
            probes,
            before: Vec::new(),
            recipe,
        };
        let measure = |probe: &Point3<f64>| match (watch.is_cheap(), face) {
            (false, Some(face)) => on_face(&surfaces.part, face, probe),
            _ => Some(watch.start.distance(probe)).filter(|(distance, _)| distance.is_finite()),
        };
        watch.before = watch.probes.iter().map(measure).collect::<Option<_>>()?;
        Some(Arc::new(watch))
    }

    /// One watch for each constituent of a face.
    pub(super) fn all(
        surfaces: &Arc<Surfaces>,
        face: usize,
        probes: &[Point3<f64>],
    ) -> Vec<Arc<Self>> {
        let labels = surfaces.solid().faces[face].label.constituents().into_iter();
        let watch = |(label, recipe): (_, &Arc<Recipe>)| {
            Self::new(surfaces, (Some(face), label), recipe.clone(), probes.to_vec())
        };
        labels.zip(surfaces.recipes(face)).filter_map(watch).collect()
    }

    /// The same surface at other probes.
    pub(super) fn at(&self, probes: Vec<Point3<f64>>) -> Option<Arc<Self>> {
        Self::new(&self.surfaces, (self.face, &self.label), self.recipe.clone(), probes)
    }

    /// Whether the resolved model alone tells where the surface goes.
    pub(super) fn is_cheap(&self) -> bool {
        self.recipe.is_cheap()
    }

    /// Whether that is just where OpenCASCADE puts it. A free-form blend is only near.
    pub(super) fn is_sure(&self) -> bool {
        self.is_cheap() && !matches!(self.start.skin, Skin::Blend(_))
    }

    pub(super) fn is_flat(&self) -> bool {
        matches!(self.start.surface(), Surface::Plane { .. })
    }

    /// The steps that made it.
    pub(super) fn steps(&self) -> impl Iterator<Item = Id> + '_ {
        lineage(&self.label).map(|label| label.operation().clone())
    }

    pub(super) fn in_layout(&self, resolved: &ResolvedModel) -> Option<Placed> {
        let skin = self.recipe.skin(resolved, &self.surfaces.part.node)?;
        Some(Placed { skin, placement: self.surfaces.placement(resolved) })
    }

    /// How much further outside the surface `point` is than a probe was at the start.
    pub(super) fn change(&self, placed: &Placed, probe: usize, point: &Point3<f64>) -> f64 {
        let ((before, was), (distance, normal)) = (self.before[probe], placed.distance(point));
        // An extrusion whose length goes through zero turns its ends round, and they are still its ends.
        distance * if normal.dot(&was) < -1.0 + 1e-9 { -1.0 } else { 1.0 } - before
    }

    /// How far outside its face in an exact result a point is.
    pub(super) fn in_snapshot(&self, snapshot: &Snapshot, point: &Point3<f64>) -> Option<f64> {
        let part = snapshot.solid(&self.surfaces.part.id)?;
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
pub(super) fn spread(surfaces: &Surfaces, face: usize) -> Vec<Point3<f64>> {
    let shape = &surfaces.solid().faces[face];
    let mesh = &shape.mesh;
    let is_cheap = surfaces.recipes(face).iter().all(|recipe| recipe.is_cheap());
    let mut probes = vec![surfaces.solid().measure(Entity::face(face)).point];
    let candidates: Vec<_> = if is_cheap {
        mesh.positions.iter().step_by(mesh.positions.len() / CANDIDATES + 1).copied().collect()
    } else {
        // A mesh tells nothing beyond its boundary, so these stay inside.
        let triangles = mesh.triangles.iter().step_by(mesh.triangles.len() / CANDIDATES + 1);
        let corners = triangles.map(|corners| corners.map(|at| mesh.positions[at as usize].coords));
        corners.map(|[a, b, c]| ((a + b + c) / 3.0).into()).collect()
    };
    for _ in 0..if matches!(shape.surface, Surface::Plane { .. }) { 3 } else { 7 } {
        let gap =
            |at: &&Point3<f64>| probes.iter().map(|p| (p - *at).norm()).fold(f64::MAX, f64::min);
        probes.extend(least(&candidates, |at| -gap(at)));
    }
    probes.iter().map(|probe| surfaces.part.placement * probe).collect()
}
