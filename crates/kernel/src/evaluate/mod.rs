//! The exact path: from a document to a snapshot, doing only what has not been done before.

mod body;
mod builder;
mod cache;
mod describe;
mod estimate;
mod keys;
mod runs;
mod stopwatch;
mod watch;

pub(crate) use body::{Body, Labels, boundary, bounded, item};
pub(crate) use cache::{Key, joined};
pub(crate) use watch::{Cancelled, Shop, Watch, Work};

use crate::fault::Outcome;
use crate::layout::{Digest, Layout, MOST_PARTS};
use crate::{
    Bounds, Document, Id, Location, Part, PartPlace, Problem, Query, Snapshot, Solid, Statistics,
    mates,
};
use builder::{Builder, Built};
use cache::{Budget, Cache};
use describe::{Describer, description_key};
use keys::KeyRing;
use nalgebra::{Point3, UnitQuaternion};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use std::time::Instant;

const BODIES: Budget = Budget { bytes: 512 << 20, stale: (32 << 20, 128) };
const SOLIDS: Budget = Budget { bytes: 512 << 20, stale: (32 << 20, 4) };

/// All that is remembered from one evaluation to the next.
pub(crate) struct Evaluator {
    layout: Layout,
    bodies: Cache<Built>,
    solids: Cache<Arc<Solid>>,
    describer: Describer,
    habits: runs::Habits,
    shortcuts: bool,
}

/// A snapshot, and what it takes besides plain data to lay it out again elsewhere.
pub(crate) struct Evaluation {
    pub(crate) snapshot: Snapshot,
    pub(crate) locations: Vec<(Id, Location)>,
    /// The shape of each of the snapshot's parts.
    pub(crate) shapes: Vec<tugcad_occt::Shape>,
}

/// One evaluation under way.
struct Round<'a> {
    builder: Builder<'a>,
    solids: &'a mut Cache<Arc<Solid>>,
    describer: &'a mut Describer,
    problems: Vec<Problem>,
}

impl Evaluator {
    pub(crate) fn new() -> Self {
        Self {
            layout: Layout::default(),
            bodies: Cache::new(BODIES),
            solids: Cache::new(SOLIDS),
            describer: Describer::default(),
            habits: runs::Habits::default(),
            shortcuts: true,
        }
    }

    pub(crate) fn evaluate(
        &mut self,
        document: &Document,
        query: &Query,
        watch: &Watch<'_>,
    ) -> Result<Evaluation, Cancelled> {
        let start = Instant::now();
        if self.shortcuts != query.shortcuts {
            // A plain replay must not be answered from what the shortcuts made.
            *self = Self { shortcuts: query.shortcuts, ..Self::new() };
        }
        self.describer.new_faces = 0;
        let builder = Builder {
            cache: &mut self.bodies,
            habits: &mut self.habits,
            watch,
            keys: KeyRing(vec![None; document.nodes.len()]),
            shortcuts: query.shortcuts,
            steps: 0,
            known: FxHashMap::default(),
            cancelled: false,
        };
        let (solids, describer) = (&mut self.solids, &mut self.describer);
        let mut round = Round { builder, solids, describer, problems: Vec::new() };

        let unmated = self.layout.update(document, &mut round.builder, true);
        let placed = mates::place(unmated.clone(), &mut round.builder);
        let mut layout = placed.layout;
        round.problems = placed.problems;

        let parts = if query.parts { layout.parts() } else { Vec::new() };
        if let Some(last) = parts.get(MOST_PARTS - 1) {
            let cause =
                format!("it unfolds to more than {MOST_PARTS} parts; the rest are left out");
            round.problems.push(Problem::new(&last.root, cause));
        }
        let (parts, bodies): (Vec<_>, Vec<_>) =
            round.parts(&layout, parts, query)?.into_iter().unzip();
        let others = query.solids.iter().filter_map(|id| layout.place(id)).collect();
        let (solids, other_bodies): (Vec<_>, Vec<_>) =
            round.parts(&layout, others, query)?.into_iter().unzip();
        let shown = parts
            .iter()
            .chain(&solids)
            .map(|part| &part.node)
            .zip(bodies.iter().chain(&other_bodies));
        round.check_layout(&layout, &shown.collect::<Vec<_>>(), query.parts);
        if round.builder.cancelled {
            return Err(Cancelled);
        }

        let Round { builder: Builder { keys, steps, known, .. }, mut problems, .. } = round;
        problems.sort_by_cached_key(|problem| {
            (layout.position(&problem.node), problem.message.clone())
        });
        problems.dedup();
        layout.known = Arc::new(known);
        let wanted: FxHashSet<_> =
            keys.0.iter().flatten().flat_map(|keys| [keys.own, keys.located]).collect();
        self.bodies.sweep(|key| wanted.contains(&key));
        self.solids.sweep(|_| false);
        self.describer.sweep();
        self.layout = unmated;

        let statistics = Statistics {
            steps,
            faces: self.describer.new_faces,
            time: start.elapsed(),
            geometry: stopwatch::take_geometry(),
        };
        Ok(Evaluation {
            snapshot: Snapshot {
                layout,
                parts,
                solids,
                problems,
                query: query.clone(),
                statistics,
            },
            locations: placed.locations,
            shapes: bodies.iter().map(|body| body.shape.clone()).collect(),
        })
    }
}

/// The document with some solids moved.
pub(crate) fn relocated(document: &Document, locations: &[(Id, Location)]) -> Document {
    let mut document = document.clone();
    for (id, location) in locations {
        document.edit_node(id, |node| node.location = location.clone()).ok();
    }
    document
}

impl mates::Host for Builder<'_> {
    fn lay_out(&mut self, old: &Layout, document: &Document) -> Layout {
        self.keys.0.fill(None);
        old.update(document, self, true)
    }

    fn bounds(&mut self, layout: &Layout, solid: &Id) -> Option<Bounds> {
        self.body(layout, solid).ok()?.extent()
    }
}

impl Round<'_> {
    fn solid(
        &mut self,
        layout: &Layout,
        id: &Id,
        query: &Query,
    ) -> Outcome<(Arc<Body>, Arc<Solid>)> {
        let body = self.builder.body(layout, id)?;
        let at = layout.position(id).ok_or("it is gone")?;
        let key = description_key(self.builder.keys.get(layout, at).own, query);
        if let Some(solid) = self.solids.get(key) {
            return Ok((body, solid));
        }
        let solid = self
            .builder
            .watch
            .run(Work::Description(key), || self.describer.describe(key, &body, query));
        self.builder.cancelled |= solid.is_err();
        let solid = Arc::new(solid.map_err(|_| "cancelled")??);
        let points: usize = solid.faces.iter().map(|face| face.mesh.positions.len()).sum();
        self.solids.insert(key, solid.clone(), body.weight() / 4 + 100 * points);
        Ok((body, solid))
    }

    fn parts(
        &mut self,
        layout: &Layout,
        places: Vec<PartPlace>,
        query: &Query,
    ) -> Result<Vec<(Part, Arc<Body>)>, Cancelled> {
        let mut parts = Vec::new();
        for place in places {
            let Some(at) = layout.position(&place.node) else { continue };
            let built = self.builder.own(layout, at)?;
            self.problems.extend(built.problems.iter().map(|problem| Problem::clone(problem)));
            if built.body.is_err() {
                continue;
            }
            match self.solid(layout, &place.node, query) {
                Ok((body, solid)) => {
                    let bounds = self.world_bounds(&place, &body, &solid, query)?;
                    parts.push((Part { place, solid, bounds }, body));
                }
                Err(fault) => {
                    let message =
                        format!("its solid cannot be meshed or measured: {}", fault.message);
                    self.problems.push(Problem::new(&place.node, message));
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
            let tight = self.builder.watch.run(Work::Description(key), || {
                Ok(body.shape.moved(&place.placement).tight_bounds())
            })?;
            if let Ok(Some(bounds)) = tight {
                return Ok(bounds);
            }
        }
        let ends = [solid.bounds.min, solid.bounds.max];
        let corner =
            |bits: usize| Point3::from([0, 1, 2].map(|axis| ends[(bits >> axis) & 1][axis]));
        Ok(crate::Bounds::around((0..8).map(|bits| place.placement * corner(bits)))
            .unwrap_or(solid.bounds))
    }

    /// Reports the nodes that could not be laid out, and the faces that were wrongly taken to be there.
    fn check_layout(&mut self, layout: &Layout, shown: &[(&Id, &Arc<Body>)], everywhere: bool) {
        let nodes = &layout.document.nodes;
        for (at, entry) in layout.entries.iter().enumerate() {
            if let (Err(fault), Some(node)) = (&entry.value, nodes.get(at))
                && fault.source.is_none()
            {
                self.problems.push(fault.on(&node.id));
            }
            for (solid, name) in &entry.assumed {
                // Labels vanish but never return, so a face that is in a later solid was in this one.
                let mut later = shown
                    .iter()
                    .filter(|(part, _)| !layout.placements(part, solid).is_empty())
                    .peekable();
                if (later.peek().is_none() && !everywhere) || later.any(|(_, body)| body.has(name))
                {
                    continue;
                }
                if let Err(fault) =
                    self.builder.body(layout, solid).and_then(|body| body.resolve(solid, name))
                {
                    let members = at.checked_sub(nodes.len()).map(|at| &layout.graph.sketches[at]);
                    let asks = |&&member: &&usize| nodes[member].references().contains(&name);
                    let asker = members.map_or(Some(&at), |members| members.iter().find(asks));
                    self.problems.extend(asker.map(|&at| fault.on(&nodes[at].id)));
                }
            }
        }
    }
}
