//! CommonLevel a document's mates, innermost first, since parts are made of placed features.

use super::route::Route;
use super::{End, Mate};
use crate::{
    Bounds, Document, GeometrySource, Id, Location, Op, Problem, ProblemKind, ResolvedModel,
};
use crate::{Fault, Outcome};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use tugcad_constraints::rigid::{Body, BodyId, ConstraintId, Element, Scene, Shape};

/// Who knows the solids: the worker, or on the frame thread the last snapshot.
pub trait Host: GeometrySource {
    /// Resolves a document in which solids have moved.
    fn resolve(&mut self, old: &ResolvedModel, document: &Document) -> ResolvedModel;

    /// A box around a solid, in its own frame.
    fn bounds(&mut self, resolved: &ResolvedModel, solid: &Id) -> Option<Bounds>;
}

/// A resolved model with its mates met.
pub struct Placed {
    /// The model.
    pub resolved: ResolvedModel,
    /// The locations that had to change.
    pub locations: Vec<(Id, Location)>,
    /// The mates that cannot hold.
    pub problems: Vec<Problem>,
}

/// Moves solids as little as their mates demand.
pub fn place(resolved: ResolvedModel, host: &mut dyn Host) -> Placed {
    let mut placed = Placed { resolved, locations: Vec::new(), problems: Vec::new() };
    let document = placed.resolved.document.clone();
    let mut fixed = FxHashSet::default();
    for id in document.fixed() {
        match placed.resolved.route(id) {
            Ok(route) => fixed.extend(route.0),
            Err(why) => placed.problems.push(
                Fault::new(ProblemKind::Mate, format!("it is listed as fixed, but {why}")).on(id),
            ),
        }
    }
    if document.mates().is_empty() {
        return placed;
    }

    let turns: FxHashMap<_, _> = placed.resolved.graph.order.iter().copied().zip(0..).collect();
    let mut levels: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (index, mate) in document.mates().iter().enumerate().filter(|(_, mate)| !mate.suppressed) {
        match placed.resolved.common_level(mate) {
            Ok(common) => {
                let turn =
                    common.level.and_then(|at| turns.get(&at).copied()).unwrap_or(usize::MAX);
                levels.entry((turn, common.level)).or_default().push((index, common.routes));
            }
            Err(why) => placed.problems.push(problem(mate, index, why.into())),
        }
    }
    for ((_, within), mates) in levels {
        let mut level = Level::new(&placed.resolved, within, &fixed);
        let moved = level.solve(&mates, host, &mut placed.problems);
        if !moved.is_empty() {
            let document = placed.resolved.document.relocated(&moved);
            placed.resolved = host.resolve(&placed.resolved, &document);
            placed.locations.extend(moved);
        }
    }
    placed
}

fn problem(mate: &Mate, index: usize, mut fault: Fault) -> Problem {
    let cause = fault.on(&mate.b.part).message;
    fault.message = format!("the constraint `{}` ({mate}) cannot hold: {cause}", mate.name(index));
    fault.source = None;
    if fault.kind == ProblemKind::Invalid {
        fault.kind = ProblemKind::Mate;
    }
    fault.on(mate.id.as_ref().unwrap_or(&mate.b.part))
}

/// The inputs of one node, or the parts in the world, as bodies.
struct Level<'a> {
    resolved: &'a ResolvedModel,
    fixed: &'a FxHashSet<usize>,
    /// The input that the others are placed on, where a step makes one solid of them.
    base: Option<usize>,
    scene: Scene,
    bodies: BTreeMap<usize, BodyId>,
}

impl<'a> Level<'a> {
    fn new(
        resolved: &'a ResolvedModel,
        within: Option<usize>,
        fixed: &'a FxHashSet<usize>,
    ) -> Self {
        let combined = within.filter(|&at| !matches!(resolved.document.nodes[at].op, Op::Group(_)));
        let inputs = combined.map(|at| &resolved.graph.consumed[at]);
        let base = inputs
            .filter(|inputs| !inputs.iter().any(|at| fixed.contains(at)))
            .map(|inputs| inputs[0]);
        Self { resolved, fixed, base, scene: Scene::new(), bodies: BTreeMap::new() }
    }

    /// The new locations of the solids that had to move.
    fn solve(
        &mut self,
        mates: &[(usize, Vec<Route>)],
        host: &mut dyn Host,
        problems: &mut Vec<Problem>,
    ) -> Vec<(Id, Location)> {
        let (resolved, all) = (self.resolved, self.resolved.document.mates());
        let mut indices = FxHashMap::default();
        for (index, routes) in mates {
            match self.insert(&all[*index], routes, host) {
                Ok(id) => _ = indices.insert(id, *index),
                Err(fault) => problems.push(problem(&all[*index], *index, fault)),
            }
        }
        for (id, refusal) in self.scene.settle() {
            let name = |id: &ConstraintId| {
                format!("`{}` ({})", all[indices[id]].name(indices[id]), all[indices[id]])
            };
            problems.push(problem(&all[indices[&id]], indices[&id], refusal.naming(name).into()));
        }
        let moved = self
            .bodies
            .iter()
            .filter(|(at, body)| self.scene.pose(**body) != resolved.entries[**at].location);
        let located = |(at, body): (&usize, &BodyId)| {
            let (id, pose) = (&resolved.document.nodes[*at].id, self.scene.pose(*body));
            (id.clone(), resolved.relocated(id, &pose).unwrap_or_else(|| pose.into()))
        };
        moved.map(located).collect()
    }

    fn insert(
        &mut self,
        mate: &Mate,
        routes: &[Route],
        host: &mut dyn Host,
    ) -> Outcome<ConstraintId> {
        let ends = mate.ends().zip(routes).map(|(end, route)| self.element(end, route, host));
        let ends = ends.collect::<Outcome<Vec<_>>>()?;
        let constraint = mate.constraint(self.resolved, &self.scene, &ends)?;
        self.scene.insert(constraint).map_err(|refusal| refusal.to_string().into())
    }

    fn element(&mut self, end: &End, route: &Route, host: &mut dyn Host) -> Outcome<Element> {
        let resolved = self.resolved;
        let shown = resolved.shown(route).0;
        let (unit, solid) = (shown[0], &resolved.document.nodes[shown[shown.len() - 1]].id);
        let inner = resolved.along(&shown);
        let geometry = end.geometry_from(|name| host.find(resolved, solid, name))?;
        let body = *self.bodies.entry(unit).or_insert_with(|| {
            let bounds = host.bounds(resolved, solid);
            let center = inner * bounds.map(|bounds| bounds.center()).unwrap_or_default();
            let half = bounds
                .map_or(nalgebra::Vector3::repeat(10.0), |bounds| (bounds.max - bounds.min) / 2.0);
            let mut body = Body::new(
                Shape::bounded([center - half, center + half], Vec::new()),
                resolved.entries[unit].location,
            );
            body.fixed = self.fixed.contains(&unit) || self.base == Some(unit);
            self.scene.add_body(body)
        });
        Ok(end.element(body, geometry.moved(&inner), resolved.along(&route.0))?)
    }
}
