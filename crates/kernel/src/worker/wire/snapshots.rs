//! A snapshot as its difference from the last one sent: labels go once, and meshes when they change.

use nalgebra::Point3;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use tugcad_model::{
    Blend, Bounds, Document, Edge, EdgeShape, Face, FaceShape, Id, KnownEntity, Location, Measure,
    Name, Outcome, Part, PartPlace, Problem, Query, ResolvedModel, Snapshot, Solid, Statistics,
    Topology, Turns, Vertex,
};
use tugcad_naming::{LabelEntry, LabelReader, LabelWriter};

#[derive(Serialize, Deserialize)]
pub(in crate::worker) struct SentSnapshot {
    labels: Vec<LabelEntry>,
    new_solids: Vec<SentSolid>,
    /// The parts, and the other solids.
    places: [Vec<(PartPlace, u128, Bounds)>; 2],
    problems: Vec<Problem>,
    known: Vec<((Id, Name), Outcome<KnownEntity>)>,
    locations: String,
    query: Query,
    statistics: Statistics,
}

#[derive(Serialize, Deserialize)]
struct SentSolid {
    id: u128,
    faces: Vec<(usize, Shared<FaceShape>, Option<Arc<Measure>>)>,
    edges: Vec<(usize, Shared<EdgeShape>, Option<Arc<Measure>>)>,
    vertices: Vec<(usize, Point3<f64>)>,
    topology: Topology,
    blends: Vec<(usize, Vec<usize>, bool)>,
    turns: Arc<Turns>,
    measures: (f64, f64, Bounds, Option<bool>),
}

/// A new value, or the place of one in a solid of the last snapshot.
#[derive(Serialize, Deserialize)]
enum Shared<T> {
    New(Arc<T>),
    Old { solid: usize, index: usize },
}

/// The solids of a snapshot, each once, in an order that both sides agree on.
fn distinct<'a>(parts: impl Iterator<Item = &'a Part>) -> Vec<Arc<Solid>> {
    let mut seen = FxHashSet::default();
    parts.filter(|part| seen.insert(part.solid.id)).map(|part| part.solid.clone()).collect()
}

#[derive(Default)]
pub(in crate::worker) struct SnapshotWriter {
    labels: LabelWriter,
    last: Vec<Arc<Solid>>,
}

impl SnapshotWriter {
    pub(in crate::worker) fn write(
        &mut self,
        snapshot: &Snapshot,
        locations: &[(Id, Location)],
    ) -> SentSnapshot {
        let solids = distinct(snapshot.parts.iter().chain(&snapshot.solids));
        let ids =
            |solids: &[Arc<Solid>]| solids.iter().map(|solid| solid.id).collect::<FxHashSet<_>>();
        let (now, before) = (ids(&solids), ids(&self.last));
        let mut old_shapes = FxHashMap::default();
        for (place, solid) in
            self.last.iter().enumerate().filter(|(_, solid)| !now.contains(&solid.id))
        {
            old_shapes.reserve(solid.faces.len() + solid.edges.len());
            old_shapes.extend(
                solid.faces.iter().enumerate().map(|(index, face)| (face.id, (place, index))),
            );
            old_shapes.extend(
                solid.edges.iter().enumerate().map(|(index, edge)| (edge.id, (place, index))),
            );
        }
        let new_solids = solids.iter().filter(|solid| !before.contains(&solid.id));
        let new_solids = new_solids.map(|solid| self.solid(solid, &old_shapes)).collect();
        self.last = solids;
        let place = |part: &Part| (part.place.clone(), part.solid.id, part.bounds);
        SentSnapshot {
            labels: self.labels.take_entries(),
            new_solids,
            places: [&snapshot.parts, &snapshot.solids]
                .map(|parts| parts.iter().map(place).collect()),
            problems: snapshot.problems.clone(),
            known: snapshot
                .resolved
                .known()
                .iter()
                .map(|(key, found)| (key.clone(), found.clone()))
                .collect(),
            locations: serde_json::to_string(locations).unwrap_or_default(),
            query: snapshot.query.clone(),
            statistics: snapshot.statistics,
        }
    }

    fn solid(&mut self, solid: &Solid, old: &FxHashMap<u128, (usize, usize)>) -> SentSolid {
        fn share<T>(old: Option<&(usize, usize)>, shape: &Arc<T>) -> Shared<T> {
            old.map_or_else(
                || Shared::New(shape.clone()),
                |&(solid, index)| Shared::Old { solid, index },
            )
        }
        let mut number = |label| self.labels.number(label);
        SentSolid {
            id: solid.id,
            faces: (solid.faces.iter())
                .map(|face| {
                    (number(&face.label), share(old.get(&face.id), &face.shape), face.exact.clone())
                })
                .collect(),
            edges: (solid.edges.iter())
                .map(|edge| {
                    (number(&edge.label), share(old.get(&edge.id), &edge.shape), edge.exact.clone())
                })
                .collect(),
            vertices: solid
                .vertices
                .iter()
                .map(|vertex| (number(&vertex.label), vertex.point))
                .collect(),
            topology: solid.topology.clone(),
            blends: (solid.blends.iter())
                .map(|blend| {
                    (
                        number(&blend.face),
                        blend.supports.iter().map(&mut number).collect(),
                        blend.convex,
                    )
                })
                .collect(),
            turns: solid.turns.clone(),
            measures: (solid.volume, solid.area, solid.bounds, solid.valid),
        }
    }
}

#[derive(Default)]
pub(in crate::worker) struct SnapshotReader {
    labels: LabelReader,
    last: Vec<Arc<Solid>>,
    resolved: ResolvedModel,
}

impl SnapshotReader {
    /// `None` if what was sent makes no sense.
    pub(in crate::worker) fn read(
        &mut self,
        sent: SentSnapshot,
        document: &Document,
    ) -> Option<Snapshot> {
        self.labels.extend(sent.labels)?;
        let mut known: FxHashMap<_, _> =
            self.last.iter().map(|solid| (solid.id, solid.clone())).collect();
        for solid in sent.new_solids {
            known.insert(solid.id, Arc::new(self.solid(solid)?));
        }
        let part =
            |(place, id, bounds)| Some(Part { place, solid: known.get(&id)?.clone(), bounds });
        let [parts, solids] =
            sent.places.map(|places| places.into_iter().map(part).collect::<Option<Vec<_>>>());
        let (parts, solids) = (parts?, solids?);
        self.last = distinct(parts.iter().chain(&solids));

        let document = document.relocated(&serde_json::from_str::<Vec<_>>(&sent.locations).ok()?);
        let known = sent.known.into_iter().collect();
        self.resolved = self.resolved.update(&document, &mut &known, true).knowing(known);
        let (resolved, problems) = (self.resolved.clone(), sent.problems);
        Some(Snapshot {
            resolved,
            parts,
            solids,
            problems,
            query: sent.query,
            statistics: sent.statistics,
        })
    }

    fn solid(&self, sent: SentSolid) -> Option<Solid> {
        let label = |number| self.labels.label(number);
        let faces = sent.faces.into_iter().map(|(number, shape, exact)| {
            let shape = self.shared(shape, |solid, index| Some(&solid.faces.get(index)?.shape))?;
            Some(Face { label: label(number)?, shape, exact })
        });
        let edges = sent.edges.into_iter().map(|(number, shape, exact)| {
            let shape = self.shared(shape, |solid, index| Some(&solid.edges.get(index)?.shape))?;
            Some(Edge { label: label(number)?, shape, exact })
        });
        let vertices = sent
            .vertices
            .into_iter()
            .map(|(number, point)| Some(Vertex { label: label(number)?, point }));
        let blends = sent.blends.into_iter().map(|(face, supports, convex)| {
            Some(Blend {
                face: label(face)?,
                supports: supports.into_iter().map(label).collect::<Option<_>>()?,
                convex,
            })
        });
        let (volume, area, bounds, valid) = sent.measures;
        Some(Solid {
            id: sent.id,
            faces: faces.collect::<Option<_>>()?,
            edges: edges.collect::<Option<_>>()?,
            vertices: vertices.collect::<Option<_>>()?,
            topology: sent.topology,
            blends: Arc::new(blends.collect::<Option<_>>()?),
            volume,
            area,
            bounds,
            valid,
            turns: sent.turns,
            directories: Default::default(),
        })
    }

    fn shared<T>(
        &self,
        shared: Shared<T>,
        find: fn(&Solid, usize) -> Option<&Arc<T>>,
    ) -> Option<Arc<T>> {
        match shared {
            Shared::New(shape) => Some(shape),
            Shared::Old { solid, index } => find(self.last.get(solid)?, index).cloned(),
        }
    }
}
