//! The exact path: from a document to a snapshot, doing only what has not been done before.

mod builder;
mod cache;
mod entities;
mod extract;
mod fillet_runs;
mod keys;
mod monitor;
mod precedents;
mod runs;

pub(crate) use cache::{Key, joined};
pub(crate) use monitor::{Cancelled, INTERNAL_ERROR, Monitor, Work};
pub(crate) use precedents::Precedents;

use crate::build::Body;
use crate::stopwatch;
use builder::{Builder, Built};
use cache::{Budget, Cache};
use extract::{Extractor, extraction_key};
use keys::KeyTable;
use nalgebra::{Point3, UnitQuaternion};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use std::time::Instant;
use tugcad_model::{
    Bounds, Digest, Document, Fault, Id, Location, MAX_PARTS, Outcome, Part, PartPlace, Problem,
    ProblemKind, Query, ResolvedModel, Snapshot, Solid, Statistics, mates,
};

const BODIES: Budget = Budget { bytes: 512 << 20, stale: (32 << 20, 128) };
const SOLIDS: Budget = Budget { bytes: 512 << 20, stale: (32 << 20, 4) };

/// All that is remembered from one evaluation to the next.
pub(crate) struct Engine {
    resolved: ResolvedModel,
    bodies: Cache<Built>,
    solids: Cache<Arc<Solid>>,
    extractor: Extractor,
    hints: runs::RunHints,
    precedents: Precedents,
    shortcuts: bool,
}

/// A snapshot, and what it takes besides plain data to resolve it again elsewhere.
pub(crate) struct Evaluation {
    pub(crate) snapshot: Snapshot,
    pub(crate) locations: Vec<(Id, Location)>,
    /// The shape of each of the snapshot's parts, and then of its other solids.
    pub(crate) shapes: Vec<tugcad_occt::Shape>,
}

/// One evaluation under way.
struct Pass<'a> {
    builder: Builder<'a>,
    solids: &'a mut Cache<Arc<Solid>>,
    extractor: &'a mut Extractor,
    problems: Vec<Problem>,
}

impl Engine {
    pub(crate) fn new() -> Self {
        Self {
            resolved: ResolvedModel::default(),
            bodies: Cache::new(BODIES),
            solids: Cache::new(SOLIDS),
            extractor: Extractor::default(),
            hints: runs::RunHints::default(),
            precedents: Precedents::new(),
            shortcuts: true,
        }
    }

    pub(crate) fn evaluate(
        &mut self,
        document: &Document,
        query: &Query,
        monitor: &Monitor<'_>,
    ) -> Result<Evaluation, Cancelled> {
        let start = Instant::now();
        if self.shortcuts != query.shortcuts {
            // A plain replay must not be answered from what the shortcuts made.
            *self = Self { shortcuts: query.shortcuts, ..Self::new() };
        }
        self.extractor.new_faces = 0;
        let builder = Builder {
            cache: &mut self.bodies,
            hints: &mut self.hints,
            precedents: &self.precedents,
            monitor,
            keys: KeyTable(vec![None; document.nodes().len()]),
            shortcuts: query.shortcuts,
            steps: 0,
            known: FxHashMap::default(),
            cancelled: false,
        };
        let (solids, extractor) = (&mut self.solids, &mut self.extractor);
        let mut pass = Pass { builder, solids, extractor, problems: Vec::new() };

        let unmated = self.resolved.update(document, &mut pass.builder, true);
        let placed = mates::place(unmated.clone(), &mut pass.builder);
        let resolved = placed.resolved;
        pass.problems = placed.problems;

        let mut parts = if query.parts { resolved.parts() } else { Vec::new() };
        let is_over = parts.len() > MAX_PARTS;
        if let Some(last) = parts.pop_if(|_| is_over) {
            let cause = format!("it unfolds to more than {MAX_PARTS} parts; the rest are left out");
            pass.problems.push(Fault::new(ProblemKind::TooLarge, cause).on(&last.root));
        }
        let (parts, bodies): (Vec<_>, Vec<_>) =
            pass.parts(&resolved, parts, query)?.into_iter().unzip();
        let others = query.solids.iter().filter_map(|id| resolved.place(id)).collect();
        let (solids, other_bodies): (Vec<_>, Vec<_>) =
            pass.parts(&resolved, others, query)?.into_iter().unzip();
        let shown = parts
            .iter()
            .chain(&solids)
            .map(|part| &part.node)
            .zip(bodies.iter().chain(&other_bodies));
        pass.check_resolved(&resolved, &shown.collect::<Vec<_>>(), query.parts);
        if pass.builder.cancelled {
            return Err(Cancelled);
        }

        let Pass { builder: Builder { keys, steps, known, .. }, mut problems, .. } = pass;
        problems.sort_by_cached_key(|problem| {
            (resolved.position(&problem.node), problem.message.clone())
        });
        problems.dedup();
        let resolved = resolved.knowing(known);
        let wanted: FxHashSet<_> =
            keys.0.iter().flatten().flat_map(|keys| [keys.own, keys.located]).collect();
        self.bodies.sweep(|key| wanted.contains(&key));
        self.solids.sweep(|_| false);
        self.extractor.sweep();
        self.resolved = unmated;

        let statistics = Statistics {
            steps,
            stretched: self.precedents.sweep(),
            faces: self.extractor.new_faces,
            time: start.elapsed(),
            geometry: stopwatch::take_geometry(),
        };
        Ok(Evaluation {
            snapshot: Snapshot {
                resolved,
                parts,
                solids,
                problems,
                query: query.clone(),
                statistics,
            },
            locations: placed.locations,
            shapes: bodies.iter().chain(&other_bodies).map(|body| body.shape.clone()).collect(),
        })
    }
}

impl mates::Host for Builder<'_> {
    fn resolve(&mut self, old: &ResolvedModel, document: &Document) -> ResolvedModel {
        self.keys.0.fill(None);
        old.update(document, self, true)
    }

    fn bounds(&mut self, resolved: &ResolvedModel, solid: &Id) -> Option<Bounds> {
        self.body(resolved, solid).ok()?.extent()
    }
}

impl Pass<'_> {
    fn solid(
        &mut self,
        resolved: &ResolvedModel,
        id: &Id,
        query: &Query,
    ) -> Outcome<(Arc<Body>, Arc<Solid>)> {
        let body = self.builder.body(resolved, id)?;
        let at = resolved.position(id).ok_or("it is gone")?;
        let key = extraction_key(self.builder.keys.get(resolved, at).own, query);
        if let Some(solid) = self.solids.get(key) {
            return Ok((body, solid));
        }
        let solid = self
            .builder
            .monitor
            .run(Work::Extraction(key), || self.extractor.extract(key, &body, query));
        self.builder.cancelled |= solid.is_err();
        let solid = Arc::new(solid.map_err(|_| "cancelled")??);
        let points: usize = solid.faces.iter().map(|face| face.mesh.positions.len()).sum();
        self.solids.insert(key, solid.clone(), body.weight() / 4 + 100 * points);
        Ok((body, solid))
    }

    fn parts(
        &mut self,
        resolved: &ResolvedModel,
        places: Vec<PartPlace>,
        query: &Query,
    ) -> Result<Vec<(Part, Arc<Body>)>, Cancelled> {
        let mut parts = Vec::new();
        for place in places {
            let Some(at) = resolved.position(&place.node) else { continue };
            let built = self.builder.own(resolved, at)?;
            self.problems.extend(built.problems.iter().map(|problem| Problem::clone(problem)));
            if built.body.is_err() {
                continue;
            }
            match self.solid(resolved, &place.node, query) {
                Ok((body, solid)) => {
                    let bounds = self.world_bounds(&place, &body, &solid, query)?;
                    parts.push((Part { place, solid, bounds }, body));
                }
                Err(fault) => {
                    let message =
                        format!("its solid cannot be meshed or measured: {}", fault.message);
                    self.problems.push(Fault::new(fault.kind, message).on(&place.node));
                }
            }
        }
        Ok(parts)
    }

    fn world_bounds(
        &self,
        place: &PartPlace,
        body: &Body,
        solid: &Solid,
        query: &Query,
    ) -> Result<Bounds, Cancelled> {
        if query.measure && place.placement.rotation != UnitQuaternion::identity() {
            let key = joined(&[solid.id, place.placement.digest()]);
            let tight = self.builder.monitor.run(Work::Extraction(key), || {
                Ok(body.shape.moved(&place.placement).tight_bounds())
            })?;
            if let Ok(Some(bounds)) = tight {
                return Ok(bounds);
            }
        }
        let ends = [solid.bounds.min, solid.bounds.max];
        let corner =
            |bits: usize| Point3::from([0, 1, 2].map(|axis| ends[(bits >> axis) & 1][axis]));
        Ok(Bounds::around((0..8).map(|bits| place.placement * corner(bits)))
            .unwrap_or(solid.bounds))
    }

    /// Reports the nodes that could not be resolved, and the faces that were wrongly taken to be there.
    fn check_resolved(
        &mut self,
        resolved: &ResolvedModel,
        shown: &[(&Id, &Arc<Body>)],
        everywhere: bool,
    ) {
        let (document, count) = (resolved.document(), resolved.document().nodes().len());
        for (at, entry) in resolved.entries().iter().enumerate() {
            if let Some(fault) = entry.fault().filter(|fault| at < count && fault.source.is_none())
            {
                self.problems.push(fault.on(&document.node_at(at).id));
            }
            for (solid, name) in &entry.assumed {
                // A step can remove a label but never bring it back, so a later solid that has the
                // face proves that this one had it, with no need to evaluate this one.
                let mut later = shown
                    .iter()
                    .filter(|(part, _)| !resolved.placements(part, solid).is_empty())
                    .peekable();
                if (later.peek().is_none() && !everywhere) || later.any(|(_, body)| body.has(name))
                {
                    continue;
                }
                if let Err(fault) =
                    self.builder.body(resolved, solid).and_then(|body| body.resolve(solid, name))
                {
                    let members = at.checked_sub(count).map(|at| &resolved.graph().sketches[at]);
                    let asks =
                        |&&member: &&usize| document.node_at(member).references().contains(&name);
                    let asker = members.map_or(Some(&at), |members| members.iter().find(asks));
                    self.problems.extend(asker.map(|&at| fault.on(&document.node_at(at).id)));
                }
            }
        }
    }
}
