//! Which solids are parts, and where they stand.

use super::ResolvedModel;
use crate::{Color, Id, Op};
use nalgebra::Isometry3;

/// The most parts that groups and instances may unfold to.
pub const MAX_PARTS: usize = 100_000;

/// A part, before its solid is evaluated.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct PartPlace {
    /// The id of its outermost node. Within groups, the members' ids follow after slashes.
    pub id: Id,
    /// The outermost node: the one whose location moves it.
    pub root: Id,
    /// The solid that it shows, past all instances and groups.
    pub node: Id,
    /// The sub-assemblies that hold it, outermost first.
    pub groups: Vec<Id>,
    /// What the user calls it.
    pub label: String,
    /// Its colour, if it has been given one.
    pub color: Option<Color>,
    /// Whether it is left out of pictures.
    pub hidden: bool,
    /// From the own frame of `node` to the world.
    pub placement: Isometry3<f64>,
}

impl ResolvedModel {
    /// The parts, in the document's order. Where there are too many, it stops at one past the limit.
    pub fn parts(&self) -> Vec<PartPlace> {
        let nodes = &self.document.nodes;
        let is_part = |&at: &usize| nodes[at].op.is_solid() && self.is_part(at);
        let roots = (0..nodes.len()).rev().filter(is_part);
        let mut stack: Vec<_> = roots.map(|at| (at, self.place_of(at))).collect();
        let mut parts = Vec::new();
        let mut budget = 10 * MAX_PARTS;
        while let Some((at, outer)) = stack.pop().filter(|_| parts.len() <= MAX_PARTS && budget > 0)
        {
            budget -= 1;
            let is_group = matches!(nodes[at].op, Op::Group(_));
            if !self.is_container(at) || self.entries[at].value.is_err() {
                parts.push(PartPlace { color: outer.color.or_else(|| self.color(at)), ..outer });
                continue;
            }
            let own_id = outer
                .groups
                .len()
                .checked_sub(1)
                .map_or(&*outer.id, |_| outer.id.rsplit('/').next().unwrap_or_default());
            let group = is_group.then(|| Id::from(own_id));
            for &member in self.graph.consumed[at].iter().rev().filter(|_| !nodes[at].suppressed) {
                let inner = self.place_of(member);
                let place = PartPlace {
                    id: if is_group {
                        format!("{}/{}", outer.id, inner.id).into()
                    } else {
                        outer.id.clone()
                    },
                    root: outer.root.clone(),
                    groups: outer.groups.iter().cloned().chain(group.clone()).collect(),
                    label: if is_group { inner.label } else { outer.label.clone() },
                    color: outer.color.or(inner.color),
                    hidden: outer.hidden || (is_group && inner.hidden),
                    placement: outer.placement * inner.placement,
                    node: inner.node,
                };
                stack.push((member, place));
            }
        }
        parts
    }

    pub(crate) fn is_part(&self, at: usize) -> bool {
        self.document.nodes[at].part.unwrap_or(self.graph.consumers[at].is_empty())
    }

    pub(crate) fn is_container(&self, at: usize) -> bool {
        matches!(self.document.nodes[at].op, Op::Group(_) | Op::Instance(_))
    }

    /// Any solid at its own location, as if it were a part.
    pub fn place(&self, id: &str) -> Option<PartPlace> {
        let at = self.position(id).filter(|&at| self.document.nodes[at].op.is_solid())?;
        Some(PartPlace { color: self.color(at), ..self.place_of(at) })
    }

    fn place_of(&self, at: usize) -> PartPlace {
        let node = &self.document.nodes[at];
        PartPlace {
            id: node.id.clone(),
            root: node.id.clone(),
            groups: Vec::new(),
            node: node.id.clone(),
            label: node.label.clone().unwrap_or_else(|| node.id.to_string()),
            color: node.color,
            hidden: node.hidden,
            placement: self.entries[at].location,
        }
    }

    /// A solid's colour, or else that of the one it was made from.
    fn color(&self, at: usize) -> Option<Color> {
        let earlier =
            std::iter::successors(Some(at), |&at| self.graph.consumed[at].first().copied());
        earlier.take(self.entries.len()).find_map(|at| self.document.nodes[at].color)
    }
}
