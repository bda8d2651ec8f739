//! The ranked ways to move one face: the fewest levers of each tier that meet its goal.

use super::entities::Grip;
use super::fit::{FAINT, Fit, Verdict, strength};
use super::goal::{Goal, Manner};
use super::levers::{Lever, Tier};
use super::operations::{Attempt, Rank, attempts};
use super::study::Study;
use crate::lists::distinct;
use crate::rules::sketched;
use tugcad_model::{Id, Op, ResolvedModel, Slot};

/// Of the dimensions that can each move a face alone, this many become readings.
const MAX_ALTERNATIVES: usize = 3;
/// Each lever costs an exact result where a face has no cheap surface, so only so many of a tier
/// are tried, until there are so many readings.
const MAX_TRIALS: usize = 8;
const MAX_TRIED_READINGS: usize = 2;

#[derive(Clone)]
pub(super) struct Choice {
    pub(super) goal: Goal,
    pub(super) levers: Vec<Lever>,
    pub(super) slots: Vec<Slot>,
    /// The solid that it moves as a whole, if that is all that it does.
    pub(super) placed: Option<Id>,
}

impl Choice {
    /// One that may tilt its face is still of use beside one that may not, when an edge is pinned.
    fn repeats(&self, later: &Self) -> bool {
        let is_looser = self.goal.watch.is_flat() && self.goal.manner != later.goal.manner;
        self.slots == later.slots && !is_looser
    }
}

/// At least one and at most `most`, or why there is none.
pub(super) fn choices(study: &Study<'_>, grip: &Grip, most: usize) -> Result<Vec<Choice>, String> {
    let mut attempts = attempts(study.resolved, &grip.watch.label, grip.watch.is_flat());
    if let Some(manner) = grip.manner {
        attempts.truncate(1);
        attempts[0].manner = manner;
    }
    among(study, grip, &attempts, most)
}

pub(super) fn among(
    study: &Study<'_>,
    grip: &Grip,
    attempts: &[Attempt],
    most: usize,
) -> Result<Vec<Choice>, String> {
    let watch = &grip.watch;
    let most = if watch.is_cheap() { most } else { most.min(MAX_TRIED_READINGS) };
    let (mut sound, mut poor) = (Vec::<Choice>::new(), Vec::new());
    study.refusals.borrow_mut().clear();
    let mut known = Vec::new();
    for attempt in attempts {
        let is_last_resort = attempt.rank >= Rank::Upstream;
        if sound.len() >= most || (is_last_resort && !sound.is_empty()) {
            break;
        } else if !watch.is_cheap() && study.hold.is_waiting() {
            return Err(String::new());
        }
        let goal = Goal::new(watch, attempt.manner);
        let at =
            known.iter().position(|(source, _)| *source == &attempt.source).unwrap_or_else(|| {
                known.push((&attempt.source, study.tiers(&attempt.source, &grip.held)));
                known.len() - 1
            });
        let before = sound.len();
        for tier in &known[at].1 {
            let has_served = sound.len() > before && attempt.rank != Rank::Rim;
            if sound.len() >= most || has_served {
                break;
            } else if !watch.is_cheap() && !study.may_ask {
                sound.extend(unproven(study, &goal, tier));
                continue;
            }
            for fit in fits(study, &goal, tier, attempt.rank != Rank::Rim) {
                let (slots, mut verdict) = (fit.slots(study), fit.verdict);
                if !watch.is_cheap()
                    && tier.placed == Some(study.witnesses(&grip.held.part).root.clone())
                {
                    // Its step's other faces have no cheap surface either, so none has told of this.
                    verdict = verdict.max(Verdict::Root);
                }
                let placed = tier.placed.clone().filter(|_| attempt.manner == Manner::Translate);
                let choice = Choice { goal: goal.clone(), levers: fit.levers, slots, placed };
                if verdict != Verdict::Sound {
                    poor.push((verdict, choice));
                } else if !sound.iter().any(|earlier| earlier.repeats(&choice)) {
                    sound.push(choice);
                }
            }
        }
    }
    let slides = !poor.is_empty();
    let last = poor.into_iter().find(|(verdict, _)| *verdict == Verdict::Root);
    sound.extend(last.map(|(_, choice)| choice));
    sound.truncate(most);
    if sound.is_empty() { Err(refusal(study, watch.label.operation(), slides)) } else { Ok(sound) }
}

fn refusal(study: &Study<'_>, step: &Id, slides: bool) -> String {
    let refusals = distinct(study.refusals.take());
    if study.resolved.document().node(step).is_some_and(|node| matches!(node.op, Op::Imported(_))) {
        format!("`{step}` is imported and has no history")
    } else if !refusals.is_empty() {
        refusals[..refusals.len().min(3)].join("; ")
    } else if slides {
        "only moving the whole part would move it".into()
    } else {
        format!("no number of `{step}`, or of what it is made from, moves it")
    }
}

/// With no worker to ask, the levers that are likely to move a face that has no cheap surface.
fn unproven(study: &Study<'_>, goal: &Goal, tier: &Tier) -> Option<Choice> {
    let [free, sizes] = [&tier.free, &tier.sizes].map(|levers| likely(study, goal, levers));
    let levers = if free.is_empty() { sizes } else { free };
    let slots =
        distinct(levers.iter().flat_map(|lever| lever.rates.iter().map(|(s, _)| s.clone())));
    (!slots.is_empty()).then(|| Choice { goal: goal.clone(), levers, slots, placed: None })
}

/// Leaves out the levers of a sketch that move none of the curves that the face's label names.
fn likely(study: &Study<'_>, goal: &Goal, levers: &[Lever]) -> Vec<Lever> {
    let label = crate::surface::lineage(&goal.watch.label).last().unwrap_or(&goal.watch.label);
    let size = goal.watch.surfaces.solid().bounds.diagonal();
    let path = |resolved: &ResolvedModel, id: &Id| resolved.curve(id).map(|curve| curve.polyline());
    let moves = |lever: &&Lever| {
        let sketch = lever.rates[0].0.target.node().and_then(|id| study.resolved.sketch(id));
        let Some(sketch) = sketch else { return true };
        let mut curves = sketched::named_by(study.resolved, label);
        let Some(curve) = curves.find(|&id| sketch.members().any(|member| member == id)) else {
            return true;
        };
        let nudged = study.nudged(lever, 1e-6 * size);
        let (old, new) = (path(study.resolved, curve), nudged.and_then(|n| path(&n.0, curve)));
        let mut pairs = old.iter().flatten().zip(new.iter().flatten());
        pairs.any(|(old, new)| (old - new).norm() > 1e-8 * size)
    };
    levers.iter().filter(moves).take(MAX_TRIALS).cloned().collect()
}

/// The fits that follow the hand as far as all of a tier's levers could: the free ones alone, or
/// else with one size, or else with as few as will do.
fn fits(study: &Study<'_>, goal: &Goal, tier: &Tier, along_normal: bool) -> Vec<Fit> {
    let is_cheap = goal.watch.is_cheap();
    let tried =
        |levers: &[Lever]| if is_cheap { levers.to_vec() } else { likely(study, goal, levers) };
    let (goals, free) = (std::slice::from_ref(goal), tried(&tier.free));
    let normal = goal.watch.before[0].1;
    let with = |sizes: &[Lever]| {
        let fit = Fit::new(study, goals, &[sizes, &free].concat())?;
        let is_face = along_normal && goal.manner == Manner::Translate;
        (!is_face || crate::linear::projected(&fit.free, &normal).norm() > 0.999).then_some(fit)
    };
    let mut fits = Vec::from_iter(with(&[]).map(|fit| fit.refined(study)));
    let is_done = |fit: &Fit, rank| fit.verdict == Verdict::Sound && fit.free.len() >= rank;
    if fits.iter().any(|fit| is_done(fit, fit.relevant.len()))
        || (!is_cheap && study.hold.is_waiting())
    {
        return fits;
    }
    let mut sizes = tried(&tier.sizes);
    // Where the free levers would slide the part, a size that leaves the face alone can hold the rest.
    let least = if fits.iter().any(|fit| fit.verdict != Verdict::Sound) { -1.0 } else { FAINT };
    sizes.retain(|size| strength(study, goal, size).is_some_and(|strength| strength > least));
    let Some(rank) = (!sizes.is_empty()).then(|| with(&sizes)).flatten().map(|all| all.free.len())
    else {
        return fits;
    };
    if fits.iter().any(|fit| is_done(fit, rank)) {
        return fits;
    }
    let full = |sizes: &[Lever]| with(sizes).filter(|fit| fit.free.len() == rank);
    let singles = sizes.iter().filter_map(|size| full(std::slice::from_ref(size)));
    let mut better: Vec<_> = singles.map(|fit| fit.refined(study)).collect();
    better.sort_by_key(|fit| (fit.verdict, (fit.disturbance * 100.0).round() as i64));
    better.truncate(MAX_ALTERNATIVES);
    if !better.iter().any(|fit| is_done(fit, rank)) && sizes.len() > 1 {
        for at in (0..sizes.len()).rev() {
            let fewer = [&sizes[..at], &sizes[at + 1..]].concat();
            if full(&fewer).is_some_and(|fit| is_done(&fit.refined(study), rank)) {
                sizes = fewer;
            }
        }
        better.extend(full(&sizes).map(|fit| fit.refined(study)));
    }
    fits.splice(0..0, better);
    fits
}
