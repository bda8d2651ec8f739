//! The values of the named parameters.

use crate::{Scalar, suggestion};
use indexmap::IndexMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use tugcad_naming::Id;

#[derive(Debug, Default)]
pub(crate) struct Parameters(FxHashMap<Id, Result<f64, String>>);

impl Parameters {
    pub(crate) fn new(definitions: &IndexMap<Id, Scalar>) -> Self {
        let mut needs = DiGraph::<(), ()>::new();
        for _ in definitions {
            needs.add_node(());
        }
        for (at, scalar) in definitions.values().enumerate() {
            let read = scalar.expression().into_iter().flat_map(|e| e.parameters());
            for other in read.filter_map(|name| definitions.get_index_of(name)) {
                needs.add_edge(NodeIndex::new(at), NodeIndex::new(other), ());
            }
        }
        let cycle =
            |name: &Id| Err(format!("the parameter `{name}` depends on itself, in a cycle"));
        let mut values = Self(definitions.keys().map(|name| (name.clone(), Ok(0.0))).collect());
        for group in kosaraju_scc(&needs) {
            let is_cycle = group.len() > 1 || needs.contains_edge(group[0], group[0]);
            for (name, scalar) in group.iter().filter_map(|at| definitions.get_index(at.index())) {
                let value = if is_cycle { cycle(name) } else { values.evaluate(scalar) };
                values.0.insert(name.clone(), value);
            }
        }
        values
    }

    pub(crate) fn get(&self, name: &str) -> Result<f64, String> {
        match self.0.get(name) {
            Some(value) => value.clone(),
            None => Scalar::constant(name).ok_or_else(|| {
                let known = self.0.keys().take(1000).map(Id::as_str);
                format!("there is no parameter `{name}`{}", suggestion(name, known))
            }),
        }
    }

    pub(crate) fn evaluate(&self, scalar: &Scalar) -> Result<f64, String> {
        let value = match scalar {
            Scalar::Number(number) => *number,
            Scalar::Expression(expression) => expression.evaluate(|name| self.get(name))?,
        };
        if value.is_finite() {
            Ok(value)
        } else {
            Err(format!("`{scalar}` is not a finite number"))
        }
    }

    /// The names whose values differ between the two, or that only one has.
    pub(crate) fn differences<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a Id> {
        self.0.keys().chain(other.0.keys()).filter(|&name| self.0.get(name) != other.0.get(name))
    }
}
