//! Brings a resolved model up to date with a document, resolving again only what read a change.

use super::sketch::solve_sketch;
use super::{Entry, GeometrySource, NodeScope, Parameters, Reader, ResolvedModel};
use crate::ops::{Lookup, Scope, Value};
use crate::{Document, Graph, Location, Node, Outcome};
use nalgebra::Isometry3;
use std::sync::{Arc, OnceLock};

impl ResolvedModel {
    /// As [`ResolvedModel::with`], with the geometry of entities from `source`. With `asks_again`, whatever
    /// asked for any asks again.
    pub fn update(
        &self,
        document: &Document,
        source: &mut dyn GeometrySource,
        asks_again: bool,
    ) -> Self {
        let (old, new) = (&self.document.nodes, &document.nodes);
        let edited: Vec<usize> = match Arc::ptr_eq(old, new) {
            true => Vec::new(),
            false => (0..old.len().min(new.len()))
                .filter(|&at| !Arc::ptr_eq(&old[at], &new[at]))
                .collect(),
        };
        let mut next = Self { document: document.clone(), ..self.clone() };
        let same_graph = old.len() == new.len()
            && edited.iter().all(|&at| Graph::is_same_for(&old[at], &new[at]));
        if !same_graph {
            next.graph = Arc::new(Graph::new(document));
        }
        if !same_graph || edited.iter().any(|&at| old[at].location != new[at].location) {
            next.trunks = trunks(document, &next.graph).into();
        }
        if self.document.header.parameters != document.header.parameters {
            next.parameters = Arc::new(Parameters::new(&document.header.parameters));
        }

        let graph = next.graph.clone();
        let all = !same_graph || next.trunks != self.trunks;
        let mut stale = vec![all; graph.order.len()];
        if all {
            let unreached = Arc::new(Entry::unreached());
            next.entries = vec![unreached; graph.order.len()];
        }
        let changed_parameters = next.parameters.differences(&self.parameters);
        let readers = changed_parameters.filter_map(|name| graph.readers.get(name)).flatten();
        for &at in edited.iter().chain(readers) {
            stale[at] = true;
            graph.sketch_of[at].inspect(|&sketch| stale[sketch] = true);
        }

        let mut changed = vec![false; graph.order.len()];
        for &at in &graph.order {
            let old = &next.entries[at];
            if stale[at]
                || (asks_again && old.used_source)
                || old.reads.iter().any(|&read| changed[read])
            {
                let entry = next.resolve(at, source);
                changed[at] = !matches!((&entry.value, &old.value), (Ok(a), Ok(b)) if a.is_same(b));
                next.entries[at] = Arc::new(entry);
            }
        }
        next
    }

    fn resolve(&self, at: usize, source: &mut dyn GeometrySource) -> Entry {
        let scope = NodeScope {
            reader: Reader::new(self),
            at,
            source: std::cell::RefCell::new(source),
            used_source: false.into(),
            assumed: Default::default(),
        };
        let (mut location, mut solution) = (Isometry3::identity(), None);
        let value = match (self.graph.faults.get(&at), self.document.nodes.get(at)) {
            (Some(error), _) => Err(error.cause.as_str().into()),
            (None, Some(node)) => resolve_node(node, &scope, &mut location),
            (None, None) => {
                let members = &self.graph.sketches[at - self.document.nodes.len()];
                let members: Vec<_> = members.iter().map(|&at| &*self.document.nodes[at]).collect();
                solution = Some(Arc::new(solve_sketch(&members, &scope)));
                Ok(Value::Nothing)
            }
        };
        Entry {
            value,
            solution,
            location,
            used_source: scope.used_source.get(),
            assumed: scope.assumed.into_inner(),
            reads: scope.reader.into_reads(),
            digest: OnceLock::new(),
        }
    }
}

fn resolve_node(
    node: &Node,
    scope: &NodeScope<'_>,
    location: &mut Isometry3<f64>,
) -> Outcome<Value> {
    if node.op.is_solid() {
        *location = scope.motion(&node.location)?;
    }
    if node.suppressed {
        return Ok(Value::Nothing);
    }
    node.op.consumes().into_iter().try_for_each(|id| scope.solid(id).map(drop))?;
    node.op.resolve(scope)
}

/// For each node, its trunk and its height in it. A trunk is a chain of solids that share one frame,
/// each the first input of the next, so a way along it need not be walked.
fn trunks(document: &Document, graph: &Graph) -> Vec<(usize, usize)> {
    let mut trunks: Vec<_> = (0..document.nodes.len()).map(|at| (at, 0)).collect();
    let unmoved = Location::default();
    for &at in &graph.order {
        if let Some(&first) = graph.consumed.get(at).and_then(|inputs| inputs.first())
            && graph.consumers[first].len() == 1
            && document.nodes[first].location == unmoved
        {
            trunks[at] = (trunks[first].0, trunks[first].1 + 1);
        }
    }
    trunks
}
