//! From the `part` that a mate names to the solid that moves for it.
//!
//! A named solid may since have been consumed by later steps, or be gathered in groups. The ends
//! of a mate meet in the first node that holds them all, or else in the world, and what moves is
//! that node's input on the way to each end. So a mate outlives a fillet on one of its parts, and
//! becomes a mate between features when its two parts are fused.

use super::Mate;
use crate::{Id, Op, ResolvedModel, suggestion};
use nalgebra::Isometry3;

/// A chain of solids, each consumed by the one before. The last is the one named.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Route(pub(super) Vec<usize>);

/// A mate's ends below the node where they meet.
pub(super) struct CommonLevel {
    /// `None` is the world.
    pub(super) level: Option<usize>,
    pub(super) routes: Vec<Route>,
}

impl ResolvedModel {
    /// The route to `part` from as far out as there is only one way.
    pub(super) fn route(&self, part: &str) -> Result<Route, String> {
        let nodes = &self.document.nodes;
        let solid = |id: &str| match self.position(id) {
            Some(at) if nodes[at].op.is_solid() => Ok(at),
            Some(_) => Err(format!("`{id}` is no solid")),
            None => {
                let solids = nodes.iter().filter(|node| node.op.is_solid());
                Err(format!(
                    "there is no part `{id}`{}",
                    suggestion(id, solids.map(|node| node.id.as_str()))
                ))
            }
        };
        let steps: Vec<_> =
            if self.position(part).is_some() { vec![part] } else { part.split('/').collect() };
        let outward = |&at: &usize| match self.graph.consumers[at][..] {
            _ if self.is_part(at) => None,
            [only] => Some(only),
            // A member of one group is placed in that group, though instances of it stand elsewhere.
            ref several => {
                let mut uses =
                    several.iter().filter(|&&user| !matches!(nodes[user].op, Op::Instance(_)));
                let group = uses.next().filter(|&&user| matches!(nodes[user].op, Op::Group(_)));
                group.copied().filter(|_| uses.next().is_none())
            }
        };
        let mut route: Vec<_> =
            std::iter::successors(Some(solid(steps[0])?), outward).take(nodes.len()).collect();
        route.reverse();
        for pair in steps.windows(2) {
            let member = solid(pair[1])?;
            self.pass_instances(&mut route);
            if !route.last().is_some_and(|&at| self.graph.consumed[at].contains(&member)) {
                return Err(format!("`{}` is no member of `{}`", pair[1], pair[0]));
            }
            route.push(member);
        }
        Ok(Route(route))
    }

    /// Extends a route that ends on an instance to what that is an instance of.
    fn pass_instances(&self, route: &mut Vec<usize>) {
        while let Some(&at) = route.last().filter(|_| route.len() <= self.document.nodes.len())
            && let (Op::Instance(_), [of]) =
                (&self.document.nodes[at].op, &self.graph.consumed[at][..])
        {
            route.push(*of);
        }
    }

    pub(super) fn common_level(&self, mate: &Mate) -> Result<CommonLevel, String> {
        let mut routes =
            mate.ends().map(|end| self.route(&end.part)).collect::<Result<Vec<_>, _>>()?;
        // Two faces of one fused solid are a mate between the steps that made them.
        if routes[0].0.starts_with(&routes[1].0) || routes[1].0.starts_with(&routes[0].0) {
            for (route, end) in routes.iter_mut().zip(mate.ends()) {
                let made =
                    end.name.as_ref().and_then(|name| self.route(name.label().operation()).ok());
                if let Some(made) = made.filter(|made| made.0.starts_with(&route.0)) {
                    *route = made;
                }
            }
        }
        let shared = |depth: &usize| {
            routes
                .iter()
                .all(|route| route.0.get(*depth).is_some_and(|at| *at == routes[0].0[*depth]))
        };
        let depth = (0..).take_while(shared).count();
        if routes.iter().any(|route| route.0.len() == depth) {
            return Err("both of its ends are on the same solid".to_owned());
        }
        if depth > 0 {
            let level = Some(routes[0].0[depth - 1]);
            return Ok(CommonLevel {
                level,
                routes: routes.into_iter().map(|route| Route(route.0[depth..].to_vec())).collect(),
            });
        }
        let Some(shared) = routes.iter().map(|route| route.0[0]).find(|&top| !self.is_part(top))
        else {
            return Ok(CommonLevel { level: None, routes });
        };
        let takes_all = |at: &&usize| {
            routes.iter().all(|route| self.graph.consumed[**at].contains(&route.0[0]))
        };
        match self.graph.consumers[shared].iter().find(takes_all) {
            Some(&level) => Ok(CommonLevel { level: Some(level), routes }),
            None => Err(format!(
                "`{}` is not one part, since several steps use it; name one of those",
                self.document.nodes[shared].id
            )),
        }
    }

    /// A route as far as the solid whose faces are seen, past all groups and instances.
    pub(super) fn shown(&self, route: &Route) -> Route {
        let mut shown = route.0.clone();
        self.pass_instances(&mut shown);
        let containers = shown.iter().take_while(|at| self.is_container(**at)).count();
        shown.truncate(containers + 1);
        Route(shown)
    }

    /// From the own frame of a route's last solid to that of its first.
    pub(super) fn along(&self, route: &[usize]) -> Isometry3<f64> {
        route
            .iter()
            .skip(1)
            .map(|&at| self.entries[at].location)
            .fold(Isometry3::identity(), |outer, inner| outer * inner)
    }

    /// From the own frame of a solid, or of a member of a sub-assembly, to the world.
    ///
    /// # Errors
    /// If there is no such solid.
    pub fn world_placement(&self, solid: &str) -> Result<Isometry3<f64>, String> {
        let route = self.route(solid)?.0;
        Ok(self.entries[route[0]].location * self.along(&route))
    }

    /// The part that a solid ended up in, by its id in a snapshot, and the motion from the
    /// solid's own frame to that of the part's shown solid. For a sub-assembly the id is what those
    /// of its members start with.
    ///
    /// # Errors
    /// If there is no such solid, or it went into several parts.
    pub fn part_of(&self, solid: &str) -> Result<(Id, Isometry3<f64>), String> {
        let route = self.route(solid)?;
        let nodes = &self.document.nodes;
        if !self.is_part(route.0[0]) {
            return Err(format!(
                "`{solid}` is not one part, since several steps use it; name one of those"
            ));
        }
        let shown = self.shown(&route).0;
        let members = shown
            .windows(2)
            .filter(|pair| matches!(nodes[pair[0]].op, Op::Group(_)))
            .map(|pair| pair[1]);
        let path: Vec<_> =
            std::iter::once(shown[0]).chain(members).map(|at| nodes[at].id.as_str()).collect();
        Ok((path.join("/").into(), self.along(&shown).inverse() * self.along(&route.0)))
    }
}
