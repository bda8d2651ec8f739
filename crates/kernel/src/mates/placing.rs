//! Meeting a document's mates, innermost first, since parts are made of placed features.

use super::route::Route;
use super::{End, Mate};
use crate::fault::{Fault, Outcome};
use crate::layout::Facts;
use crate::{Bounds, Document, Id, Layout, Location, Op, Problem};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use tugcad_constraints::rigid::{Body, BodyId, ConstraintId, Element, Scene, Shape};

/// Who knows the solids: the worker, or on the frame thread the last snapshot.
pub(crate) trait Host: Facts {
    fn lay_out(&mut self, old: &Layout, document: &Document) -> Layout;

    /// A box around a solid, in its own frame.
    fn bounds(&mut self, layout: &Layout, solid: &Id) -> Option<Bounds>;
}

/// A layout with its mates met.
pub(crate) struct Placed {
    pub(crate) layout: Layout,
    /// The locations that had to change.
    pub(crate) locations: Vec<(Id, Location)>,
    /// The mates that cannot hold.
    pub(crate) problems: Vec<Problem>,
}

pub(crate) fn place(layout: Layout, host: &mut dyn Host) -> Placed {
    let mut placed = Placed { layout, locations: Vec::new(), problems: Vec::new() };
    let document = placed.layout.document.clone();
    let mut fixed = FxHashSet::default();
    for id in document.fixed() {
        match placed.layout.route(id) {
            Ok(route) => fixed.extend(route.0),
            Err(why) => {
                placed.problems.push(Problem::new(id, format!("it is listed as fixed, but {why}")))
            }
        }
    }
    if document.mates().is_empty() {
        return placed;
    }

    let turns: FxHashMap<_, _> = placed.layout.graph.order.iter().copied().zip(0..).collect();
    let mut levels: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (index, mate) in document.mates().iter().enumerate() {
        match placed.layout.meeting(mate) {
            Ok(meeting) => {
                let turn =
                    meeting.level.and_then(|at| turns.get(&at).copied()).unwrap_or(usize::MAX);
                levels.entry((turn, meeting.level)).or_default().push((index, meeting.routes));
            }
            Err(why) => placed.problems.push(problem(mate, index, why.into())),
        }
    }
    for ((_, within), mates) in levels {
        let mut level = Level::new(&placed.layout, within, &fixed);
        let moved = level.solve(&mates, host, &mut placed.problems);
        if !moved.is_empty() {
            let document = crate::evaluate::relocated(&placed.layout.document, &moved);
            placed.layout = host.lay_out(&placed.layout, &document);
            placed.locations.extend(moved);
        }
    }
    placed
}

fn problem(mate: &Mate, index: usize, mut fault: Fault) -> Problem {
    let cause = fault.on(&mate.b.part).message;
    fault.message = format!("the constraint `{}` ({mate}) cannot hold: {cause}", mate.name(index));
    fault.source = None;
    fault.on(mate.id.as_ref().unwrap_or(&mate.b.part))
}

/// The inputs of one node, or the parts in the world, as bodies.
struct Level<'a> {
    layout: &'a Layout,
    fixed: &'a FxHashSet<usize>,
    /// The input that the others are placed on, where a step makes one solid of them.
    base: Option<usize>,
    scene: Scene,
    bodies: BTreeMap<usize, BodyId>,
}

impl<'a> Level<'a> {
    fn new(layout: &'a Layout, within: Option<usize>, fixed: &'a FxHashSet<usize>) -> Self {
        let combined = within.filter(|&at| !matches!(layout.document.nodes[at].op, Op::Group(_)));
        let inputs = combined.map(|at| &layout.graph.consumed[at]);
        let base = inputs
            .filter(|inputs| !inputs.iter().any(|at| fixed.contains(at)))
            .map(|inputs| inputs[0]);
        Self { layout, fixed, base, scene: Scene::new(), bodies: BTreeMap::new() }
    }

    /// The new locations of the solids that had to move.
    fn solve(
        &mut self,
        mates: &[(usize, Vec<Route>)],
        host: &mut dyn Host,
        problems: &mut Vec<Problem>,
    ) -> Vec<(Id, Location)> {
        let (layout, all) = (self.layout, self.layout.document.mates());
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
            .filter(|(at, body)| self.scene.pose(**body) != layout.entries[**at].location);
        let located = |(at, body): (&usize, &BodyId)| {
            let (id, pose) = (&layout.document.nodes[*at].id, self.scene.pose(*body));
            (id.clone(), layout.relocated(id, &pose).unwrap_or_else(|| pose.into()))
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
        let constraint = mate.constraint(self.layout, &self.scene, &ends)?;
        self.scene.insert(constraint).map_err(|refusal| refusal.to_string().into())
    }

    fn element(&mut self, end: &End, route: &Route, host: &mut dyn Host) -> Outcome<Element> {
        let layout = self.layout;
        let shown = layout.shown(route).0;
        let (unit, solid) = (shown[0], &layout.document.nodes[shown[shown.len() - 1]].id);
        let inner = layout.along(&shown);
        let geometry = end.geometry_from(|name| host.find(layout, solid, name))?;
        let body = *self.bodies.entry(unit).or_insert_with(|| {
            let bounds = host.bounds(layout, solid);
            let center = inner * bounds.map(|bounds| bounds.center()).unwrap_or_default();
            let half = bounds
                .map_or(nalgebra::Vector3::repeat(10.0), |bounds| (bounds.max - bounds.min) / 2.0);
            let mut body = Body::new(
                Shape::bounded([center - half, center + half], Vec::new()),
                layout.entries[unit].location,
            );
            body.fixed = self.fixed.contains(&unit) || self.base == Some(unit);
            self.scene.add_body(body)
        });
        Ok(Element::new(body, geometry.moved(&inner)).measured_from(layout.along(&route.0)))
    }
}
