//! The ranked ways to move one face: the fewest variables of each group that meet its goal.

use super::entities::HeldSurface;
use super::fit::{Fit, Verdict, strength};
use super::goal::{Goal, GoalKind};
use super::operations::{Attempt, Rank, attempts};
use super::sensitivities::Sensitivities;
use super::variables::{DesignVariable, VariableGroup};
use crate::lists::distinct;
use crate::rules::sketched;
use crate::thresholds::{ALIGNED, MAX_ALTERNATIVES, MAX_TRIALS, MAX_TRIED_READINGS, NEGLIGIBLE};
use tugcad_model::{Id, Op, ResolvedModel, Slot};

#[derive(Clone)]
pub(super) struct Choice {
    pub(super) goal: Goal,
    pub(super) variables: Vec<DesignVariable>,
    pub(super) slots: Vec<Slot>,
    pub(super) rank: Rank,
    /// The solid that it moves as a whole, if that is all that it does.
    pub(super) placed: Option<Id>,
}

impl Choice {
    /// One that may tilt its face is still of use beside one that may not, when an edge is pinned.
    fn repeats(&self, later: &Self) -> bool {
        let is_looser = self.goal.probe.is_flat() && self.goal.kind != later.goal.kind;
        self.slots == later.slots && !is_looser
    }
}

/// At least one and at most `most`, or why there is none.
pub(super) fn choices(
    sensitivities: &Sensitivities<'_>,
    gripped: &HeldSurface,
    most: usize,
) -> Result<Vec<Choice>, String> {
    let mut attempts =
        attempts(sensitivities.resolved, &gripped.probe.label, gripped.probe.is_flat());
    if let Some(kind) = gripped.kind {
        attempts.truncate(1);
        attempts[0].kind = kind;
    }
    among(sensitivities, gripped, &attempts, most)
}

pub(super) fn among(
    sensitivities: &Sensitivities<'_>,
    gripped: &HeldSurface,
    attempts: &[Attempt],
    most: usize,
) -> Result<Vec<Choice>, String> {
    let probe = &gripped.probe;
    let most = if probe.is_cheap() { most } else { most.min(MAX_TRIED_READINGS) };
    let (mut sound, mut poor) = (Vec::<Choice>::new(), Vec::new());
    sensitivities.refusals.borrow_mut().clear();
    let mut known = Vec::new();
    for attempt in attempts {
        let is_last_resort = attempt.rank >= Rank::Upstream;
        if sound.len() >= most || (is_last_resort && !sound.is_empty()) {
            break;
        } else if !probe.is_cheap() && sensitivities.hold.is_waiting() {
            return Err(String::new());
        }
        let goal = Goal::new(probe, attempt.kind);
        let at =
            known.iter().position(|(source, _)| *source == &attempt.source).unwrap_or_else(|| {
                known.push((&attempt.source, sensitivities.groups(&attempt.source, &gripped.held)));
                known.len() - 1
            });
        let before = sound.len();
        for group in &known[at].1 {
            let has_served = sound.len() > before && attempt.rank != Rank::Rim;
            if sound.len() >= most || has_served {
                break;
            } else if !probe.is_cheap() && !sensitivities.may_ask {
                sound.extend(unproven(sensitivities, &goal, group));
                continue;
            }
            for fit in fits(sensitivities, &goal, group, attempt.rank != Rank::Rim) {
                let (slots, mut verdict) = (fit.slots(sensitivities), fit.verdict);
                if !probe.is_cheap()
                    && group.placed
                        == Some(sensitivities.reference_faces(&gripped.held.part).root.clone())
                {
                    // Its step's other faces have no cheap surface either, so none has told of this.
                    verdict = verdict.max(Verdict::Root);
                }
                let placed = group.placed.clone().filter(|_| attempt.kind == GoalKind::Translate);
                let choice = Choice {
                    goal: goal.clone(),
                    variables: fit.variables,
                    slots,
                    rank: attempt.rank,
                    placed,
                };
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
    if sound.is_empty() {
        Err(refusal(sensitivities, probe.label.operation(), slides))
    } else {
        Ok(sound)
    }
}

fn refusal(sensitivities: &Sensitivities<'_>, step: &Id, slides: bool) -> String {
    let refusals = distinct(sensitivities.refusals.take());
    if sensitivities
        .resolved
        .document()
        .node(step)
        .is_some_and(|node| matches!(node.op, Op::Imported(_)))
    {
        format!("`{step}` is imported and has no history")
    } else if !refusals.is_empty() {
        refusals[..refusals.len().min(3)].join("; ")
    } else if slides {
        "only moving the whole part would move it".into()
    } else {
        format!("no number of `{step}`, or of what it is made from, moves it")
    }
}

/// With no worker to ask, the variables that are likely to move a face that has no cheap surface.
fn unproven(
    sensitivities: &Sensitivities<'_>,
    goal: &Goal,
    group: &VariableGroup,
) -> Option<Choice> {
    let [free, sizes] =
        [&group.free, &group.sizes].map(|variables| likely(sensitivities, goal, variables));
    let variables = if free.is_empty() { sizes } else { free };
    let slots = distinct(
        variables.iter().flat_map(|variable| variable.rates.iter().map(|(s, _)| s.clone())),
    );
    (!slots.is_empty()).then(|| Choice {
        goal: goal.clone(),
        variables,
        slots,
        rank: Rank::Size,
        placed: None,
    })
}

/// Leaves out the variables of a sketch that move none of the curves that the face's label names.
fn likely(
    sensitivities: &Sensitivities<'_>,
    goal: &Goal,
    variables: &[DesignVariable],
) -> Vec<DesignVariable> {
    let label = tugcad_model::lineage(&goal.probe.label).last().unwrap_or(&goal.probe.label);
    let size = goal.probe.surfaces.solid().bounds.diagonal();
    let path = |resolved: &ResolvedModel, id: &Id| resolved.curve(id).map(|curve| curve.polyline());
    let moves = |variable: &&DesignVariable| {
        let sketch =
            variable.rates[0].0.target.node().and_then(|id| sensitivities.resolved.sketch(id));
        let Some(sketch) = sketch else { return true };
        let mut curves = sketched::named_by(sensitivities.resolved, label);
        let Some(curve) = curves.find(|&id| sketch.members().any(|member| member == id)) else {
            return true;
        };
        let nudged = sensitivities.nudged(variable, 1e-6 * size);
        let (old, new) =
            (path(sensitivities.resolved, curve), nudged.and_then(|n| path(&n.0, curve)));
        let mut pairs = old.iter().flatten().zip(new.iter().flatten());
        pairs.any(|(old, new)| (old - new).norm() > 1e-8 * size)
    };
    variables.iter().filter(moves).take(MAX_TRIALS).cloned().collect()
}

/// The fits that follow the hand as far as all of a group's variables could: the free ones alone, or
/// else with one size, or else with as few as will do.
fn fits(
    sensitivities: &Sensitivities<'_>,
    goal: &Goal,
    group: &VariableGroup,
    along_normal: bool,
) -> Vec<Fit> {
    let is_cheap = goal.probe.is_cheap();
    let tried = |variables: &[DesignVariable]| {
        if is_cheap { variables.to_vec() } else { likely(sensitivities, goal, variables) }
    };
    let (goals, free) = (std::slice::from_ref(goal), tried(&group.free));
    let normal = goal.probe.before[0].1;
    let with = |sizes: &[DesignVariable]| {
        let fit = Fit::new(sensitivities, goals, &[sizes, &free].concat())?;
        let is_face = along_normal && goal.kind == GoalKind::Translate;
        (!is_face || crate::linear::projected(&fit.free, &normal).norm() > ALIGNED).then_some(fit)
    };
    let mut fits = Vec::from_iter(with(&[]).map(|fit| fit.refined(sensitivities)));
    let is_done = |fit: &Fit, rank| fit.verdict == Verdict::Sound && fit.free.len() >= rank;
    if fits.iter().any(|fit| is_done(fit, fit.relevant.len()))
        || (!is_cheap && sensitivities.hold.is_waiting())
    {
        return fits;
    }
    let mut sizes = tried(&group.sizes);
    // Where the free variables would slide the part, a size that leaves the face alone can hold the rest.
    let least =
        if fits.iter().any(|fit| fit.verdict != Verdict::Sound) { -1.0 } else { NEGLIGIBLE };
    sizes.retain(|size| {
        strength(sensitivities, goal, size).is_some_and(|strength| strength > least)
    });
    let Some(rank) = (!sizes.is_empty()).then(|| with(&sizes)).flatten().map(|all| all.free.len())
    else {
        return fits;
    };
    if fits.iter().any(|fit| is_done(fit, rank)) {
        return fits;
    }
    let full = |sizes: &[DesignVariable]| with(sizes).filter(|fit| fit.free.len() == rank);
    let singles = sizes.iter().filter_map(|size| full(std::slice::from_ref(size)));
    let mut better: Vec<_> = singles.map(|fit| fit.refined(sensitivities)).collect();
    better.sort_by_key(|fit| (fit.verdict, (fit.disturbance * 100.0).round() as i64));
    better.truncate(MAX_ALTERNATIVES);
    if !better.iter().any(|fit| is_done(fit, rank)) && sizes.len() > 1 {
        for at in (0..sizes.len()).rev() {
            let fewer = [&sizes[..at], &sizes[at + 1..]].concat();
            if full(&fewer).is_some_and(|fit| is_done(&fit.refined(sensitivities), rank)) {
                sizes = fewer;
            }
        }
        better.extend(full(&sizes).map(|fit| fit.refined(sensitivities)));
    }
    fits.splice(0..0, better);
    fits
}
