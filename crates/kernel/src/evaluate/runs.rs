//! Shortcuts through a run of cuts and fuses.
//!
//! Tools whose boxes do not meet commute, and their labels do not mention each other. So they go to
//! OpenCASCADE as one operation, and those that are changing go last, on top of the cached result of
//! the rest. A weld is the exception: it renames a face far beyond its tool's box. A step that welds or
//! fails is therefore a barrier, which is applied alone and which nothing is moved across.

use super::builder::{Builder, Built, problems_of};
use super::{Cancelled, Key, Work, joined};
use crate::build::{Body, combine};
use crate::stopwatch::geometry;
use nalgebra::{Isometry3, Vector3};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use tugcad_model::ops::Combination;
use tugcad_model::{Bounds, Id, Kind, ResolvedModel};

/// Tools this close count as meeting.
const CLEARANCE: f64 = 1e-4;
/// Up to this many steps that a dragged tool has passed over stay out of the cached prefix.
const MAX_LINGERING: usize = 8;

/// Which steps changed or welded in earlier evaluations. It affects the order of work, not the result.
#[derive(Default)]
pub(super) struct RunHints {
    last_keys: FxHashMap<Id, Key>,
    /// The key of the solid that each run began on, by its first step.
    last_bases: FxHashMap<Id, Key>,
    moving: FxHashSet<Id>,
    barriers: FxHashSet<Id>,
}

struct Step<'a> {
    at: usize,
    id: &'a Id,
    key: Key,
    combination: Combination,
    tool: &'a Built,
    /// The tool and its box, if it has any.
    body: Option<(&'a Body, Bounds)>,
}

impl Step<'_> {
    fn meets(&self, other: &Self) -> bool {
        self.body.zip(other.body).is_none_or(|((_, a), (_, b))| a.meets(&b))
    }
}

/// A solid on the way through a run, and its content key.
type Prefix = (Key, Built);

/// The cuts and fuses that lead up to `last` in one frame, oldest first; none if it is alone.
pub(super) fn run_ending_at(resolved: &ResolvedModel, last: usize) -> Option<Vec<usize>> {
    let is_step = |at: usize| {
        let combination = Combination::of(&resolved.document().node_at(at).op);
        matches!(combination, Some(Combination::Cut { .. } | Combination::Fuse { .. }))
            && resolved.entries()[at].plan().is_some()
    };
    Some(chain_ending_at(resolved, last, is_step)).filter(|run| run.len() > 1)
}

/// Steps of one sort, oldest first, each of which goes into the next and nowhere else.
pub(super) fn chain_ending_at(
    resolved: &ResolvedModel,
    last: usize,
    is_step: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let earlier = |&at: &usize| {
        let first = resolved.graph().consumed[at][0];
        let is_inner = resolved.graph().consumers[first].len() == 1
            && resolved.entries()[first].location == Isometry3::identity();
        (is_inner && is_step(first)).then_some(first)
    };
    let mut run: Vec<_> =
        std::iter::successors(Some(last).filter(|&at| is_step(at)), earlier).collect();
    run.reverse();
    run
}

impl Builder<'_> {
    /// Evaluates a run. `inputs` are its base and then its tools, at their locations.
    pub(super) fn run(
        &mut self,
        resolved: &ResolvedModel,
        run: &[usize],
        inputs: &[Built],
    ) -> Result<Built, Cancelled> {
        let mut steps = Vec::with_capacity(run.len());
        for (&at, tool) in run.iter().zip(&inputs[1..]) {
            let node = resolved.document().node_at(at);
            let Some(combination) = Combination::of(&node.op) else { continue };
            let margin = Vector3::repeat(CLEARANCE);
            let body = tool.body.as_deref().ok().and_then(|body| {
                let Bounds { min, max } = body.extent()?;
                Some((body, Bounds { min: min - margin, max: max + margin }))
            });
            steps.push(Step {
                at,
                id: &node.id,
                key: self.keys.get(resolved, at).step,
                combination,
                tool,
                body,
            });
        }
        let base = resolved.graph().consumed[run[0]][0];
        let mut prefix = (self.keys.get(resolved, base).located, inputs[0].clone());
        self.note_changes(prefix.0, &steps);

        let mut rest = &steps.iter().collect::<Vec<_>>()[..];
        let (done, cached) = self.longest_cached(prefix, rest);
        (prefix, rest) = (cached, &rest[done..]);
        while !rest.is_empty() {
            let is_barrier =
                |step: &&Step<'_>| step.body.is_none() || self.hints.barriers.contains(step.id);
            let free = rest.iter().position(is_barrier).unwrap_or(rest.len());
            let count = if prefix.1.body.is_ok() { free.max(1) } else { 1 };
            let key = key_after(prefix.0, &rest[..count]);
            let built = match rest[..count] {
                [only] => self.alone(resolved, key, &prefix.1, only)?,
                _ => match self.commuted(resolved, &prefix, &rest[..count])? {
                    Some(built) => built,
                    None => continue,
                },
            };
            self.keep(key, &built);
            (prefix, rest) = ((key, built), &rest[count..]);
        }
        Ok(prefix.1)
    }

    /// Works out which steps are being dragged: those that changed, and the later ones in their way.
    fn note_changes(&mut self, base: Key, steps: &[Step<'_>]) {
        let RunHints { last_keys, last_bases, moving, .. } = &mut *self.hints;
        let mut changed: Vec<&Step<'_>> = Vec::new();
        for step in steps {
            match last_keys.get_mut(step.id) {
                Some(key) if *key == step.key => {}
                Some(key) => {
                    *key = step.key;
                    changed.push(step);
                }
                None => drop(last_keys.insert(step.id.clone(), step.key)),
            }
        }
        let last_base = steps.first().and_then(|first| last_bases.insert(first.id.clone(), base));
        if last_base.is_some_and(|last| last != base) {
            // Every step must be done again, and that is quickest in the batches of the first time.
            return steps.iter().for_each(|step| _ = moving.remove(step.id));
        }
        let was_moving = steps.iter().filter(|step| moving.contains(step.id)).count();
        let is_new_drag = changed.iter().any(|step| !moving.contains(step.id));
        if is_new_drag || (!changed.is_empty() && was_moving > changed.len() + MAX_LINGERING) {
            steps.iter().for_each(|step| _ = moving.remove(step.id));
            moving.extend(changed.iter().map(|step| step.id.clone()));
        }
    }

    fn longest_cached(&mut self, prefix: Prefix, steps: &[&Step<'_>]) -> (usize, Prefix) {
        let keys = steps.iter().scan(prefix.0, |key, step| {
            *key = key_after(*key, &[step]);
            Some(*key)
        });
        let mut keys = keys.collect::<Vec<_>>().into_iter().enumerate().rev();
        keys.find_map(|(index, key)| Some((index + 1, (key, self.cache.get(key)?))))
            .unwrap_or((0, prefix))
    }

    fn alone(
        &mut self,
        resolved: &ResolvedModel,
        key: Key,
        base: &Built,
        step: &Step<'_>,
    ) -> Result<Built, Cancelled> {
        let inputs = [base.clone(), step.tool.clone()];
        let built =
            self.step(resolved, step.at, key, &resolved.graph().consumed[step.at], &inputs)?;
        let failed = built.problems.iter().any(|problem| problem.node == *step.id);
        if failed || built.body.as_ref().is_ok_and(|body| !welders(body, &[step]).is_empty()) {
            self.hints.barriers.insert(step.id.clone());
        } else {
            self.hints.barriers.remove(step.id);
        }
        Ok(built)
    }

    /// Applies steps with the moving ones last. `None` if some turn out to be barriers.
    fn commuted(
        &mut self,
        resolved: &ResolvedModel,
        prefix: &Prefix,
        steps: &[&Step<'_>],
    ) -> Result<Option<Built>, Cancelled> {
        let (mut still, mut moving): (Vec<&Step<'_>>, Vec<&Step<'_>>) = (Vec::new(), Vec::new());
        for &step in steps {
            if self.hints.moving.contains(step.id)
                || moving.iter().any(|earlier| earlier.meets(step))
            {
                self.hints.moving.insert(step.id.clone());
                moving.push(step);
            } else {
                still.push(step);
            }
        }
        let Some(fixed) = self.layered(resolved, prefix.clone(), &still)? else { return Ok(None) };
        let Some((_, built)) = self.layered(resolved, fixed, &moving)? else { return Ok(None) };
        // Check for welds again: the cached prefix may come from a document with other later steps.
        Ok(Some(built).filter(|built| {
            built.body.as_ref().is_ok_and(|body| self.is_free_of_welds(body, steps))
        }))
    }

    /// Applies steps in as few operations as keep the order of those that meet.
    fn layered(
        &mut self,
        resolved: &ResolvedModel,
        prefix: Prefix,
        steps: &[&Step<'_>],
    ) -> Result<Option<Prefix>, Cancelled> {
        let (done, (key, mut built)) = self.longest_cached(prefix, steps);
        let steps = &steps[done..];
        let mut layers: Vec<usize> = Vec::with_capacity(steps.len());
        for step in steps {
            let below = steps.iter().zip(&layers).filter(|(earlier, _)| earlier.meets(step));
            layers.push(below.map(|(_, layer)| layer + 1).max().unwrap_or(0));
        }
        let mut order: Vec<_> =
            (0..steps.len()).map(|at| ((layers[at], steps[at].combination), at)).collect();
        order.sort_unstable();

        let (mut applied, mut furthest, mut work_key) = (0, 0, key);
        for batch in order.chunk_by(|a, b| a.0 == b.0) {
            (applied, furthest) =
                (applied + batch.len(), furthest.max(batch[batch.len() - 1].1 + 1));
            let batch: Vec<_> = batch.iter().map(|&(_, at)| steps[at]).collect();
            work_key = key_after(work_key, &batch);
            let Some(next) = self.batch(resolved, work_key, &built, &batch)? else {
                return Ok(None);
            };
            built = next;
            if applied == furthest {
                work_key = key_after(key, &steps[..applied]);
                self.keep(work_key, &built);
            }
        }
        Ok(Some((work_key, built)))
    }

    fn batch(
        &mut self,
        resolved: &ResolvedModel,
        key: Key,
        base: &Built,
        steps: &[&Step<'_>],
    ) -> Result<Option<Built>, Cancelled> {
        let tools: Vec<_> = steps.iter().filter_map(|step| Some((step.id, step.body?.0))).collect();
        self.steps += steps.len();
        let work = || {
            combine(
                steps[0].combination,
                &*base.require(steps[0].id)?,
                &tools,
                &self.context(resolved),
            )
        };
        let Ok(body) = self.monitor.run(Work::Step(key), || geometry(work))? else {
            self.hints.barriers.extend(steps.iter().map(|step| step.id.clone()));
            return Ok(None);
        };
        let problems = problems_of(steps.iter().map(|step| step.tool).chain([base]));
        Ok(self
            .is_free_of_welds(&body, steps)
            .then(|| Built { body: Ok(Arc::new(body)), problems }))
    }

    /// Makes barriers of the steps that welded, if any did.
    fn is_free_of_welds(&mut self, body: &Body, steps: &[&Step<'_>]) -> bool {
        let welders = welders(body, steps);
        self.hints.barriers.extend(welders.iter().map(|&id| id.clone()));
        welders.is_empty()
    }
}

fn key_after(key: Key, steps: &[&Step<'_>]) -> Key {
    steps.iter().fold(key, |key, step| joined(&[key, step.key]))
}

fn welders<'a>(body: &Body, steps: &[&Step<'a>]) -> Vec<&'a Id> {
    let labels = body.labels.all(Kind::Face).iter().chain(body.labels.all(Kind::Edge));
    let welded: FxHashSet<_> =
        labels.filter(|label| label.is_weld()).map(|label| label.operation()).collect();
    steps.iter().map(|step| step.id).filter(|id| welded.contains(id)).collect()
}
