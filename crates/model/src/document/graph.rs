//! The history graph: which node needs which, and in what order they can be resolved.
//!
//! A vertex is a node's position in the document. After those come the sketches, each standing for
//! a set of points and curves that constraints tie together, and that are solved at once.

use super::{Document, DocumentError, Node};
use crate::ops::{Op, is_built_in};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use tugcad_naming::Id;

/// Which node of a document needs which.
#[derive(Debug, Default)]
pub struct Graph {
    /// Every vertex after all that it needs.
    pub(crate) order: Vec<usize>,
    /// For each node, the solids that it consumes.
    pub consumed: Vec<Vec<usize>>,
    /// For each node, the solids that consume it.
    pub consumers: Vec<Vec<usize>>,
    /// For each node, its sketch's vertex.
    pub(crate) sketch_of: Vec<Option<usize>>,
    /// For each sketch, its points, curves and constraints.
    pub sketches: Vec<Vec<usize>>,
    /// For each named parameter, the nodes that read it.
    pub(crate) readers: FxHashMap<Id, Vec<usize>>,
    /// The direct edit steps.
    pub(crate) direct_steps: Vec<usize>,
    /// The vertices that cannot be resolved whatever the numbers.
    pub faults: FxHashMap<usize, DocumentError>,
}

impl Graph {
    pub(crate) fn new(document: &Document) -> Self {
        let count = document.nodes.len();
        let mut graph = Self { consumers: vec![Vec::new(); count], ..Self::default() };
        let inputs: Vec<_> = (0..count).map(|at| graph.link(document, at)).collect();
        graph.group_sketches(document, &inputs);

        let mut needs = DiGraph::<(), ()>::new();
        for _ in 0..count + graph.sketches.len() {
            needs.add_node(());
        }
        let mut need = |from, to| needs.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
        for (at, inputs) in inputs.iter().enumerate() {
            let sketch = graph.sketch_of[at];
            for &input in inputs {
                need(at, input);
                if let Some(sketch) = sketch.filter(|_| graph.sketch_of[input] != sketch) {
                    need(sketch, input);
                }
            }
            sketch.map(|sketch| need(at, sketch));
        }
        for group in kosaraju_scc(&needs) {
            let is_cycle = group.len() > 1 || needs.contains_edge(group[0], group[0]);
            let mut group: Vec<_> = group.into_iter().map(NodeIndex::index).collect();
            group.sort_unstable();
            if is_cycle {
                graph.report_cycle(document, &group);
            }
            graph.order.extend(group);
        }
        graph
    }

    /// Records what one node consumes and reads, and returns all the nodes that it refers to.
    fn link(&mut self, document: &Document, at: usize) -> Vec<usize> {
        let node = &document.nodes[at];
        let position = |id: &Id| document.positions.get(id).copied();
        let mut inputs = Vec::new();
        for id in node.inputs() {
            match position(id) {
                Some(input) => inputs.push(input),
                None if is_built_in(id) => {}
                // Spelling suggestions scan every node, so only the first few faults get one.
                None if self.faults.len() >= 10 => {
                    let error = DocumentError::new(format!("there is no node `{id}`"));
                    self.faults.insert(at, error.in_node(&node.id));
                }
                None => drop(self.faults.insert(at, document.no_such_node(id).in_node(&node.id))),
            }
        }
        let consumed = node.op.consumes().into_iter().filter_map(position);
        self.consumed.push(consumed.collect());
        self.consumed[at].iter().for_each(|&solid| self.consumers[solid].push(at));
        self.direct_steps.extend(matches!(node.op, Op::Direct(_)).then_some(at));
        for name in node.parameters() {
            self.readers.entry(name.clone()).or_default().push(at);
        }
        inputs
    }

    fn group_sketches(&mut self, document: &Document, inputs: &[Vec<usize>]) {
        let nodes = &document.nodes;
        let mut sets = UnionFind::<usize>::new(nodes.len());
        for (at, node) in nodes.iter().enumerate() {
            let is_tied = |input: &Node| match &node.op {
                Op::External(external) => input.id == external.of && input.op.is_sketched(),
                op => (op.is_sketched() || op.is_constraint()) && input.op.is_sketched(),
            };
            for &input in inputs[at].iter().filter(|&&input| is_tied(&nodes[input])) {
                sets.union(at, input);
            }
        }
        let mut is_constrained = vec![false; nodes.len()];
        for at in (0..nodes.len()).filter(|&at| nodes[at].op.is_constraint()) {
            is_constrained[sets.find_mut(at)] = true;
        }
        let mut numbers = FxHashMap::default();
        for at in 0..nodes.len() {
            self.sketch_of.push(is_constrained[sets.find_mut(at)].then(|| {
                let number = *numbers.entry(sets.find_mut(at)).or_insert_with(|| {
                    self.sketches.push(Vec::new());
                    self.sketches.len() - 1
                });
                self.sketches[number].push(at);
                nodes.len() + number
            }));
        }
    }

    fn report_cycle(&mut self, document: &Document, group: &[usize]) {
        let ids: Vec<_> =
            group.iter().filter_map(|&at| Some(&document.nodes.get(at)?.id)).collect();
        let mut shown: Vec<_> = ids.iter().take(8).map(|id| format!("`{id}`")).collect();
        shown.extend((ids.len() > shown.len()).then(|| "…".to_owned()));
        let cause = format!("it depends on itself, in a cycle through {}", shown.join(", "));
        for (place, &at) in group.iter().enumerate() {
            let error = DocumentError::new(&cause).in_node(ids.get(place).unwrap_or(&ids[0]));
            self.faults.insert(at, error);
        }
    }

    pub(crate) fn first_fault(&self) -> Option<DocumentError> {
        self.faults.iter().min_by_key(|(at, _)| **at).map(|(_, error)| error.clone())
    }

    /// Whether putting `new` in the place of `old` leaves the graph as it is.
    pub(crate) fn is_same_for(old: &Node, new: &Node) -> bool {
        old.id == new.id
            && old.op.type_name() == new.op.type_name()
            && old.inputs() == new.inputs()
            && old.op.consumes() == new.op.consumes()
            && old.parameters() == new.parameters()
    }
}
