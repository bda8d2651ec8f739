//! Evaluates solids on demand, from the cache where it can. A step that fails passes its input on.

use super::cache::Cache;
use super::keys::{KeyTable, inputs};
use super::runs::{self, RunHints};
use super::{Cancelled, Key, Monitor, Precedents, Work, fillet_runs};
use crate::build::{Body, Build, BuildContext};
use crate::stopwatch::geometry;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use tugcad_model::{Fault, Id, KnownGeometry, Op, Outcome, Problem, ResolvedModel};

/// A solid, or why there is none, with the problems of all the steps that went into it.
#[derive(Clone)]
pub(super) struct Built {
    /// A suppressed step with no input has neither body nor fault.
    pub(super) body: Result<Arc<Body>, Option<Fault>>,
    pub(super) problems: Vec<Arc<Problem>>,
}

impl Built {
    pub(super) fn weight(&self) -> usize {
        200 + 8 * self.problems.len() + self.body.as_ref().map_or(0, |body| body.weight())
    }

    pub(super) fn require(&self, id: &Id) -> Outcome<Arc<Body>> {
        self.body.clone().map_err(|fault| match fault {
            Some(fault) => fault.inherited_from(id),
            None => format!("`{id}` is suppressed").into(),
        })
    }
}

/// How a solid is reached: by its own step, or by a run of steps that ends in it.
enum Route {
    Step,
    Booleans(Vec<usize>),
    Fillets(Vec<usize>),
}

impl Route {
    fn to(resolved: &ResolvedModel, at: usize) -> Self {
        let booleans = runs::run_ending_at(resolved, at).map(Self::Booleans);
        booleans
            .or_else(|| fillet_runs::run_ending_at(resolved, at).map(Self::Fillets))
            .unwrap_or(Self::Step)
    }

    /// The solids that it starts from.
    fn needs(&self, resolved: &ResolvedModel, at: usize) -> Vec<usize> {
        let consumed = &resolved.graph().consumed;
        match self {
            Self::Step => inputs(resolved, at),
            Self::Booleans(run) => {
                let tools = run.iter().map(|&step| consumed[step][1]);
                [consumed[run[0]][0]].into_iter().chain(tools).collect()
            }
            Self::Fillets(run) => vec![consumed[run[0]][0]],
        }
    }
}

pub(super) struct Builder<'a> {
    pub(super) cache: &'a mut Cache<Built>,
    pub(super) hints: &'a mut RunHints,
    pub(super) precedents: &'a Precedents,
    pub(super) monitor: &'a Monitor<'a>,
    pub(super) keys: KeyTable,
    pub(super) shortcuts: bool,
    pub(super) steps: usize,
    pub(super) known: KnownGeometry,
    pub(super) cancelled: bool,
}

impl Builder<'_> {
    /// A solid in its own frame. No recursion: a history may be thousands of steps deep.
    pub(super) fn own(
        &mut self,
        resolved: &ResolvedModel,
        wanted: usize,
    ) -> Result<Built, Cancelled> {
        let mut done: FxHashMap<usize, Built> = FxHashMap::default();
        let mut stack = vec![(wanted, None)];
        while let Some((at, planned)) = stack.pop() {
            let key = self.keys.get(resolved, at).own;
            let Some((route, needs)) = planned else {
                if let Some(built) = done.get(&at).cloned().or_else(|| self.cache.get(key)) {
                    done.insert(at, built);
                    continue;
                }
                let route = if self.shortcuts { Route::to(resolved, at) } else { Route::Step };
                let needs = route.needs(resolved, at);
                stack.push((at, Some((route, needs.clone()))));
                stack.extend(needs.into_iter().rev().map(|need| (need, None)));
                continue;
            };
            let mut located = Vec::with_capacity(needs.len());
            for &need in &needs {
                let built = match done.get(&need) {
                    Some(built) => built.clone(),
                    // It was dropped from `done` after its only consumer, but this later step also reads it.
                    None => self.own(resolved, need)?,
                };
                located.push(self.locate(resolved, need, built));
            }
            for need in needs.iter().filter(|&&need| resolved.graph().consumers[need].len() == 1) {
                done.remove(need);
            }
            let built = match route {
                Route::Step => self.step(resolved, at, key, &needs, &located)?,
                Route::Booleans(run) => self.run(resolved, &run, &located)?,
                Route::Fillets(run) => self.fillet_run(resolved, &run, &located[0])?,
            };
            self.keep(key, &built);
            done.insert(at, built);
        }
        done.remove(&wanted).ok_or(Cancelled)
    }

    pub(super) fn keep(&mut self, key: Key, built: &Built) {
        self.cache.insert(key, built.clone(), built.weight());
    }

    pub(super) fn context<'s>(&'s self, resolved: &'s ResolvedModel) -> BuildContext<'s> {
        BuildContext {
            cancel: self.monitor.cancel,
            shortcuts: self.shortcuts,
            merges: true,
            precedents: self.precedents,
            resolved,
        }
    }

    fn locate(&mut self, resolved: &ResolvedModel, at: usize, own: Built) -> Built {
        let keys = self.keys.get(resolved, at);
        if keys.located == keys.own {
            return own;
        }
        self.cache.get(keys.located).unwrap_or_else(|| {
            let body = own.body.map(|body| Arc::new(body.moved(&resolved.entries()[at].location)));
            let located = Built { body, ..own };
            self.keep(keys.located, &located);
            located
        })
    }

    /// Evaluates one step on inputs that are at their locations.
    pub(super) fn step(
        &mut self,
        resolved: &ResolvedModel,
        at: usize,
        key: Key,
        sources: &[usize],
        inputs: &[Built],
    ) -> Result<Built, Cancelled> {
        let node = resolved.document().node_at(at);
        let is_absent = |input: &Built| matches!(input.body, Err(None));
        let entry = &resolved.entries()[at];
        let outcome = match entry.plan() {
            Some(plan) if !inputs.iter().any(is_absent) => {
                let ids = sources.iter().map(|&source| &resolved.document().node_at(source).id);
                match inputs
                    .iter()
                    .zip(ids)
                    .map(|(input, id)| input.require(id))
                    .collect::<Outcome<Vec<_>>>()
                {
                    Ok(bodies) => {
                        self.steps += 1;
                        // If this step killed the worker, try it once more without merging flush faces.
                        let merges =
                            !(node.op.merges_faces() && self.monitor.banned.contains_key(&key));
                        let key = if merges { key } else { super::joined(&[key]) };
                        let context = BuildContext { merges, ..self.context(resolved) };
                        self.monitor
                            .run(Work::Step(key), || {
                                geometry(|| plan.build(&node.id, &bodies, &context))
                            })?
                            .map_err(Some)
                    }
                    Err(fault) => Err(Some(fault)),
                }
            }
            _ => Err(entry.fault().cloned()),
        };
        let mut problems = problems_of(inputs);
        let body = outcome.map(Arc::new).or_else(|fault| {
            problems.extend(fault.as_ref().map(|fault| Arc::new(fault.on(&node.id))));
            let stand_ins =
                if matches!(node.op, Op::Fuse(_)) { 2 } else { node.op.consumes().len().min(1) };
            inputs.iter().take(stand_ins).find_map(|input| input.body.clone().ok()).ok_or(fault)
        });
        Ok(Built { body, problems })
    }

    pub(super) fn body(&mut self, resolved: &ResolvedModel, solid: &Id) -> Outcome<Arc<Body>> {
        let at = resolved.position(solid).ok_or_else(|| format!("there is no node `{solid}`"))?;
        let built = self.own(resolved, at);
        self.cancelled |= built.is_err();
        built.map_err(|_| "cancelled")?.require(solid)
    }
}

pub(super) fn problems_of<'a>(inputs: impl IntoIterator<Item = &'a Built>) -> Vec<Arc<Problem>> {
    let mut problems: Vec<_> =
        inputs.into_iter().flat_map(|input| &input.problems).cloned().collect();
    // A history that forks and joins would otherwise double its problems each time.
    problems.sort_unstable_by_key(Arc::as_ptr);
    problems.dedup_by(|a, b| Arc::ptr_eq(a, b));
    problems
}
