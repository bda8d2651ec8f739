//! A shortcut through a long run of fillet steps, each of which would otherwise go over the whole solid.

use super::builder::{Builder, Built};
use super::runs::chain_ending_at;
use super::{Cancelled, Work, joined};
use crate::build::fillets_at_once;
use crate::stopwatch::geometry;
use std::sync::Arc;
use tugcad_model::ResolvedModel;
use tugcad_model::ops::{FilletPlan, Plan};

/// Fewer steps are done one by one, which leaves each result in the cache for the next edit.
const MIN_STEPS: usize = 8;

fn fillet_at(resolved: &ResolvedModel, at: usize) -> Option<&FilletPlan> {
    match resolved.entries()[at].plan()? {
        Plan::FilletPlan(plan) => Some(plan),
        _ => None,
    }
}

/// The fillets that lead up to `last` in one frame, oldest first; none if they are few.
pub(super) fn run_ending_at(resolved: &ResolvedModel, last: usize) -> Option<Vec<usize>> {
    let run = chain_ending_at(resolved, last, |at| fillet_at(resolved, at).is_some());
    (run.len() > MIN_STEPS).then_some(run)
}

impl Builder<'_> {
    /// Evaluates a run on its base. The last step is done alone, since it is the likeliest to change.
    pub(super) fn fillet_run(
        &mut self,
        resolved: &ResolvedModel,
        run: &[usize],
        base: &Built,
    ) -> Result<Built, Cancelled> {
        let keys: Vec<_> = run.iter().map(|&at| self.keys.get(resolved, at).own).collect();
        let cached = (0..run.len()).rev().find_map(|at| Some((at + 1, self.cache.get(keys[at])?)));
        let (mut done, mut built) = cached.unwrap_or_else(|| (0, base.clone()));
        let last = run.len() - 1;
        if let (true, Ok(body)) = (done + MIN_STEPS <= last, &built.body) {
            let step =
                |&at: &usize| Some((&resolved.document().node_at(at).id, fillet_at(resolved, at)?));
            let steps: Vec<_> = run[done..last].iter().filter_map(step).collect();
            let work = || Ok(geometry(|| fillets_at_once(body, &steps)));
            if let Ok(Some(body)) = self.monitor.run(Work::Step(joined(&keys[done..last])), work)? {
                self.steps += steps.len();
                (done, built) = (last, Built { body: Ok(Arc::new(body)), ..built });
                self.keep(keys[last - 1], &built);
            }
        }
        for (&at, &key) in run.iter().zip(&keys).skip(done) {
            built = self.step(resolved, at, key, &resolved.graph().consumed[at], &[built])?;
            self.keep(key, &built);
        }
        Ok(built)
    }
}
