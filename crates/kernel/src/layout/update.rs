//! Brings a layout up to date with a document, laying out again only what read a change.

use super::{Entry, Facts, Graph, Layout, Lookup, Parameters, Scope, Value};
use crate::fault::Outcome;
use crate::ops::solve_sketch;
use crate::{Document, Location, Node};
use nalgebra::Isometry3;
use std::sync::{Arc, OnceLock};

impl Layout {
    /// With `fresh_facts`, whatever asked for a fact asks again.
    pub(crate) fn update(
        &self,
        document: &Document,
        facts: &mut dyn Facts,
        fresh_facts: bool,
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
                || (fresh_facts && old.used_facts)
                || old.reads.iter().any(|&read| changed[read])
            {
                let entry = next.lay_out(at, facts);
                changed[at] = !matches!((&entry.value, &old.value), (Ok(a), Ok(b)) if a.is_same(b));
                next.entries[at] = Arc::new(entry);
            }
        }
        next
    }

    fn lay_out(&self, at: usize, facts: &mut dyn Facts) -> Entry {
        let scope = Scope {
            lookup: Lookup::new(self),
            at,
            facts: std::cell::RefCell::new(facts),
            used_facts: false.into(),
            assumed: Default::default(),
        };
        let mut location = Isometry3::identity();
        let value = match (self.graph.faults.get(&at), self.document.nodes.get(at)) {
            (Some(error), _) => Err(error.cause.as_str().into()),
            (None, Some(node)) => lay_out_node(node, &scope, &mut location),
            (None, None) => {
                let members = &self.graph.sketches[at - self.document.nodes.len()];
                let members: Vec<_> = members.iter().map(|&at| &*self.document.nodes[at]).collect();
                solve_sketch(&members, &scope).map(|solution| Value::Sketch(Arc::new(solution)))
            }
        };
        Entry {
            value,
            location,
            used_facts: scope.used_facts.get(),
            assumed: scope.assumed.into_inner(),
            reads: scope.lookup.into_reads(),
            digest: OnceLock::new(),
        }
    }
}

fn lay_out_node(node: &Node, scope: &Scope<'_>, location: &mut Isometry3<f64>) -> Outcome<Value> {
    if node.op.is_solid() {
        *location = scope.motion(&node.location)?;
    }
    if node.suppressed {
        return Ok(Value::Nothing);
    }
    node.op.consumes().into_iter().try_for_each(|id| scope.solid(id).map(drop))?;
    node.op.operation().lay_out(scope)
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
