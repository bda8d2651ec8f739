//! Turns a body into plain data. Faces and edges that have not changed keep their meshes and measures.

use super::{Key, joined};
use crate::build::{Body, BuildResult};
use crate::stopwatch::geometry;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use tugcad_model::{
    Bounds, Digest, Edge, EdgeShape, Face, FaceShape, Fineness, Kind, Measure, Query, Solid, Vertex,
};
use tugcad_occt::{self as occt, Item, Shape, Tolerance};

/// An entity's key, and that of the tolerance it was meshed to.
type Variant = (occt::Key, Key);

/// Keeps what the last few extractions used.
struct EntityCache<T> {
    kept: FxHashMap<Variant, (u64, Arc<T>)>,
}

impl<T> Default for EntityCache<T> {
    fn default() -> Self {
        Self { kept: FxHashMap::default() }
    }
}

impl<T: Send + Sync> EntityCache<T> {
    /// One value for each entity of a kind, and how many had to be made, which uses every core.
    fn fetch(
        &mut self,
        (shape, kind): (&Shape, occt::Kind),
        (variant, pass): (Key, u64),
        make: impl Fn(usize, Key) -> occt::Result<T> + Sync,
    ) -> BuildResult<(Vec<Arc<T>>, usize)> {
        let mut missing = Vec::new();
        let mut values: Vec<_> = (shape.items(kind))
            .map(|item| {
                let key = (shape.key(item), variant);
                let kept = self.kept.get_mut(&key);
                missing.extend(kept.is_none().then_some((item.index, key)));
                kept.map(|(used, value)| {
                    *used = pass;
                    value.clone()
                })
            })
            .collect();
        let made =
            missing.par_iter().with_min_len(4).map(|(index, key)| make(*index, key.digest()));
        for (&(index, key), value) in
            missing.iter().zip(geometry(|| made.collect::<occt::Result<Vec<_>>>())?)
        {
            let value = Arc::new(value);
            values[index] = Some(value.clone());
            self.kept.insert(key, (pass, value));
        }
        Ok((values.into_iter().flatten().collect(), missing.len()))
    }

    /// Forgets what this pass did not use, unless a solid that is still cached holds it.
    fn sweep(&mut self, pass: u64) {
        self.kept.retain(|_, (used, value)| *used == pass || Arc::strong_count(value) > 1);
    }
}

#[derive(Default)]
pub(super) struct Extractor {
    faces: EntityCache<FaceShape>,
    edges: EntityCache<EdgeShape>,
    measures: EntityCache<Measure>,
    pass: u64,
    pub(super) new_faces: usize,
}

/// The key of a body's extraction.
pub(super) fn extraction_key(body: Key, query: &Query) -> Key {
    joined(&[body, (query.mesh, query.measure, query.check).digest()])
}

impl Extractor {
    pub(super) fn extract(&mut self, id: Key, body: &Body, query: &Query) -> BuildResult<Solid> {
        let shape = &body.shape;
        let extent = body.extent().ok_or("its shape is empty")?;
        let tolerance = query.mesh.map(|fineness| tolerance(fineness, &extent));
        let when = (tolerance.digest(), self.pass);

        let (edges, _) = self.edges.fetch((shape, occt::Kind::Edge), when, |edge, id| {
            let polyline =
                tolerance.map(|to| shape.edge_polyline(edge, to)).transpose()?.unwrap_or_default();
            Ok(EdgeShape {
                id,
                curve: shape.edge_geometry(edge),
                estimate: polyline.estimate(),
                polyline,
            })
        })?;
        let (faces, new) = self.faces.fetch((shape, occt::Kind::Face), when, |face, id| {
            let mesh = tolerance.map(|to| shape.face_mesh(face, to, |edge| &edges[edge].polyline));
            let mesh = mesh.transpose()?.unwrap_or_default();
            let (estimate, volume) = mesh.estimate();
            let bounds = Bounds::around(mesh.positions.iter().copied());
            Ok(FaceShape { id, surface: body.surface(face), mesh, bounds, estimate, volume })
        })?;
        self.new_faces += new;

        let mut measures = |kind| -> BuildResult<_> {
            let measure = |index, _| shape.measure(Item { kind, index });
            let exact =
                query.measure.then(|| self.measures.fetch((shape, kind), (0, self.pass), measure));
            let exact = exact.transpose()?.unwrap_or_default().0;
            Ok(exact.into_iter().map(Some).chain(std::iter::repeat(None)))
        };
        let labels = |kind| body.labels.all(kind).iter().cloned();
        let faces = labels(Kind::Face).zip(faces).zip(measures(occt::Kind::Face)?);
        let faces: Vec<_> =
            faces.map(|((label, shape), exact)| Face { label, shape, exact }).collect();
        let edges = labels(Kind::Edge).zip(edges).zip(measures(occt::Kind::Edge)?);
        let vertices = labels(Kind::Vertex).enumerate();

        let (volume, bounds) = if query.measure {
            (geometry(|| shape.volume())?, geometry(|| shape.tight_bounds()))
        } else {
            let boxes = faces.iter().filter_map(|face| face.bounds);
            (faces.iter().map(|face| face.volume).sum(), boxes.reduce(|all, one| all.union(&one)))
        };
        let encloses = || match tolerance {
            Some(_) => occt::encloses(faces.iter().map(|face| &face.mesh)),
            None => shape.is_watertight(),
        };
        let valid = query.check.then(|| volume > 0.0 && shape.is_valid() && encloses());
        Ok(Solid {
            id,
            area: faces
                .iter()
                .map(|face| face.exact.as_deref().unwrap_or(&face.estimate).size)
                .sum(),
            faces,
            edges: edges.map(|((label, shape), exact)| Edge { label, shape, exact }).collect(),
            vertices: vertices
                .map(|(at, label)| Vertex { label, point: shape.vertex_point(at) })
                .collect(),
            topology: shape.topology().clone(),
            blends: body.blends.clone(),
            volume,
            bounds: bounds.unwrap_or(extent),
            valid,
            turns: body.turns.clone(),
            directories: Default::default(),
        })
    }

    pub(super) fn sweep(&mut self) {
        self.faces.sweep(self.pass);
        self.edges.sweep(self.pass);
        self.measures.sweep(self.pass);
        self.pass += 1;
    }
}

/// In steps of two, so that a part can grow in a drag without all its faces being meshed again.
fn tolerance(fineness: Fineness, extent: &Bounds) -> Tolerance {
    let size = extent.diagonal().max(1e-3).log2().floor().exp2();
    let (share, degrees): (f64, f64) = match fineness {
        Fineness::Display => (5e-4, 15.0),
        Fineness::Export => (1e-4, 4.0),
        // Half, since a face that curves both ways sags by the sum of the two. The angle is wide, so
        // that the distance decides, but still keeps a small hole round.
        Fineness::Within { nanometres } => (0.5e-6 * nanometres as f64 / size, 30.0),
    };
    Tolerance { distance: size * share, angle: degrees.to_radians() }
}
