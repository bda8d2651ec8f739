//! The difference between two documents, as an edit.

use crate::mates::Mate;
use crate::{Document, DocumentError, Id, Limit, Node, Scalar, Source};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// What makes one document into another. What it leaves out stays as it is.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Patch {
    /// The nodes that are new or have changed.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    nodes: Vec<Arc<Node>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    order: Option<Splice>,
    #[serde(skip_serializing_if = "Option::is_none")]
    parameters: Option<IndexMap<Id, Scalar>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limits: Option<IndexMap<String, Limit>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fixed: Option<Vec<Id>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    constraints: Option<Vec<Mate>>,
    /// The new source, or an empty list for none.
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<Vec<Source>>,
}

/// The one run of the list of ids that differs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Splice {
    at: usize,
    from: Vec<Id>,
    to: Vec<Id>,
}

impl Patch {
    /// From `old` to `new`.
    pub fn between(old: &Document, new: &Document) -> Self {
        fn changed<T: Clone>(is_same: bool, new: &T) -> Option<T> {
            (!is_same).then(|| new.clone())
        }
        let is_kept = |node: &Node| {
            old.node(&node.id).is_some_and(|old| std::ptr::eq(old, node) || old == node)
        };
        let (was, is) = (&old.header, &new.header);
        Self {
            nodes: new.nodes.iter().filter(|node| !is_kept(node)).cloned().collect(),
            order: Splice::between(&ids(old), &ids(new)),
            parameters: changed(was.parameters.iter().eq(&is.parameters), &is.parameters),
            limits: changed(was.limits.iter().eq(&is.limits), &is.limits),
            fixed: changed(was.fixed == is.fixed, &is.fixed),
            constraints: changed(was.constraints == is.constraints, &is.constraints),
            source: (old.source() != new.source())
                .then(|| new.source().into_iter().cloned().collect()),
        }
    }

    /// Applies it. It is refused where the document lacks what it changes.
    pub fn apply(&self, document: &mut Document) -> Result<(), DocumentError> {
        let misfit = || DocumentError::new("the patch was made for another document");
        let mut order = ids(document);
        if let Some(Splice { at, from, to }) = &self.order {
            let run = *at..at.saturating_add(from.len());
            if order.get(run.clone()) != Some(from) {
                return Err(misfit());
            }
            order.splice(run, to.iter().cloned());
        }
        let all = document.nodes.iter().chain(&self.nodes);
        let mut by_id: FxHashMap<_, _> = all.map(|node| (&node.id, node)).collect();
        let nodes = order.iter().map(|id| by_id.remove(id).cloned().ok_or_else(misfit));
        let nodes: Vec<_> = nodes.collect::<Result<_, _>>()?;
        if self.nodes.iter().any(|node| by_id.contains_key(&node.id)) {
            return Err(misfit());
        }
        document.nodes = Arc::new(nodes);
        if self.order.is_some() {
            document.index_nodes();
        }
        // Each of these unshares the header, after which the whole model is resolved again.
        if let Some(parameters) = &self.parameters {
            Arc::make_mut(&mut document.header).parameters.clone_from(parameters);
        }
        if let Some(limits) = &self.limits {
            Arc::make_mut(&mut document.header).limits.clone_from(limits);
        }
        if let Some(fixed) = &self.fixed {
            document.fixed_mut().clone_from(fixed);
        }
        if let Some(constraints) = &self.constraints {
            document.mates_mut().clone_from(constraints);
        }
        if let Some(source) = &self.source {
            document.set_source(source.first().cloned());
        }
        Ok(())
    }
}

impl Splice {
    fn between(old: &[Id], new: &[Id]) -> Option<Self> {
        let at = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let (old, new) = (&old[at..], &new[at..]);
        let tail = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
        let [from, to] = [old, new].map(|ids| ids[..ids.len() - tail].to_vec());
        (from != to).then_some(Self { at, from, to })
    }
}

fn ids(document: &Document) -> Vec<Id> {
    document.nodes().map(|node| node.id.clone()).collect()
}
