//! The rules under which the held spot follows the hand and the design's intent holds.
//!
//! Each face at a held entity becomes a *goal*: what its surface should do as the hand moves. Its
//! label gives a ranked list of places in the history to look for *levers*, which are numbers or a
//! sketch's free motions (`operations`). Nudging each lever shows what it does to the goal and to
//! the other faces (`study`), and so whether a few of them can meet the goal (`fit`, `choose`).
//! Each frame then solves for those from the start of the drag (`solve`).

mod choose;
mod entities;
mod fit;
mod goal;
mod levers;
mod mated;
mod operations;
mod solve;
mod study;
mod watch;
mod witnesses;

use super::{Held, Hold, Reading, RuleSet, targets};
use crate::DragError;
use crate::lists::distinct;
use choose::Choice;
use entities::Grip;
use fit::{Fit, Verdict};
use goal::Goal;
use solve::Following;
use study::Study;
use tugcad_model::{Entity, Kind, Part, Snapshot, Target};

/// No more readings of one face are looked for.
const MAX_READINGS: usize = 5;
/// Each mated face costs a solve of all the mates, so with more a list gives only its own targets.
const MAX_LISTED_MATES: usize = 100;

/// The default rules: the held spot follows the hand by the smallest change that keeps sketch
/// constraints, expressions and locks, and leaves the other faces where they are.
#[derive(Clone, Copy, Debug, Default)]
pub struct Follow;

impl RuleSet for Follow {
    fn readings(&self, hold: &Hold) -> Result<Vec<Box<dyn Reading>>, DragError> {
        let study = Study::new(hold, true);
        let mut readings: Vec<Following> = entities::whole_readings(&study, hold, MAX_READINGS);
        let refusal = together(&study, hold.held(), MAX_READINGS, &mut readings).err();
        if let Some(joint) = with_mated(&study, hold.held(), readings.first()) {
            readings.insert(0, joint);
        }
        match refusal.filter(|_| readings.is_empty() && !hold.is_waiting()) {
            Some(refusal) => Err(refusal),
            None => Ok(readings.into_iter().map(|reading| Box::new(reading) as _).collect()),
        }
    }

    fn targets(
        &self,
        snapshot: &Snapshot,
        part: &Part,
        entities: &[Entity],
    ) -> Vec<Result<Vec<Target>, DragError>> {
        let hold = Hold::empty(snapshot.clone().into());
        let study = Study::new(&hold, false);
        let has_few_mates = snapshot.document().mates().len() <= MAX_LISTED_MATES;
        let mut known = vec![None; part.solid.faces.len()];
        let mut of_face = |face: usize| {
            let found = known[face].get_or_insert_with(|| {
                let held = Held::at_its_point(part, Entity::face(face));
                if has_few_mates
                    && let Some(joint) = with_mated(&study, std::slice::from_ref(&held), None)
                {
                    return Ok(targets(&joint.slots()));
                }
                let grips = entities::grips(&study, &held).into_iter();
                let firsts = grips.map(|grip| choose::choices(&study, &grip, 1));
                any_of(firsts.map(|choices| Ok(targets(&choices?[0].slots))))
            });
            found.clone()
        };
        let mut rims = rustc_hash::FxHashMap::default();
        let of_entity = |&entity: &Entity| {
            let held = Held::at_its_point(part, entity);
            let position = entities::wall_at(&study, &held).and_then(|wall| {
                let first = || entities::positions(&study, &held, wall, 1).pop();
                rims.entry(wall).or_insert_with(|| first().map(|c| targets(&c.slots))).clone()
            });
            let faces = part.solid.faces_at(entity).into_iter();
            let found = position.map_or_else(|| any_of(faces.map(&mut of_face)), Ok);
            found.map_err(|cause| held.immovable(cause))
        };
        entities.iter().map(of_entity).collect()
    }
}

/// The reading that takes mated faces along, where the first one without them would be undone.
fn with_mated(study: &Study<'_>, held: &[Held], first: Option<&Following>) -> Option<Following> {
    let read = |all: &[Held]| {
        let mut readings = Vec::new();
        together(study, all, 1, &mut readings).ok()?;
        readings.into_iter().next()
    };
    let follows = |reading: &Following| mated::follows(study, reading, &held[0]);
    let alone = || first.map(follows).or_else(|| read(held).as_ref().map(follows));
    mated::jointly(study, held, alone, read)
}

/// All the targets that were found, or else the first reason why none was.
fn any_of(all: impl Iterator<Item = Result<Vec<Target>, String>>) -> Result<Vec<Target>, String> {
    let all: Vec<_> = all.collect();
    let found = distinct(all.iter().flatten().flatten().cloned());
    let refusal = all.into_iter().find_map(Result::err).filter(|_| found.is_empty());
    refusal.map_or(Ok(found), Err)
}

/// Adds the readings in which the faces at all the held entities move together: first each by its
/// first choice, then each by its second, and so on.
fn together(
    study: &Study<'_>,
    all: &[Held],
    most: usize,
    readings: &mut Vec<Following>,
) -> Result<(), DragError> {
    let hold = study.hold;
    let mut movable: Vec<(Grip, Vec<Choice>)> = Vec::new();
    let (mut fixed, mut seen) = (Vec::new(), Vec::new());
    for held in all {
        let (mut refusal, mut moves) = (None, false);
        for grip in entities::grips(study, held) {
            let key = (held.part.id.clone(), grip.watch.label.clone());
            if seen.contains(&key) {
                moves = true;
                continue;
            }
            seen.push(key);
            match choose::choices(study, &grip, most) {
                Ok(choices) => {
                    moves = true;
                    movable.push((grip, choices));
                }
                Err(cause) => {
                    refusal.get_or_insert(cause);
                    // An edge slides along a face that cannot move. A weld comes apart from one.
                    fixed.extend((held.entity.kind != Kind::Face).then(|| grip.unmoved()));
                }
            }
        }
        if !moves {
            return Err(held.immovable(refusal.unwrap_or_else(|| "it has no surface".into())));
        }
    }
    let mut add = |choices: &[&Choice], fixed: &[Goal]| {
        let goals = choices.iter().map(|choice| choice.goal.clone()).chain(fixed.iter().cloned());
        let levers = choices.iter().flat_map(|choice| &choice.levers).cloned();
        let Some(fit) = with_pins(study, hold, goals.collect(), distinct(levers)) else {
            return false;
        };
        let steps = choices.iter().flat_map(|choice| choice.goal.watch.steps());
        let reading = Following::new(study, &all[0], fit, distinct(steps));
        if readings.iter().all(|earlier| earlier.slots() != reading.slots()) {
            readings.push(reading);
        }
        true
    };
    let mut found = false;
    for rank in 0..movable.iter().map(|(_, choices)| choices.len()).max().unwrap_or(0) {
        let choices = movable.iter().map(|(_, choices)| choices.get(rank).unwrap_or(&choices[0]));
        found |= add(&choices.collect::<Vec<_>>(), &fixed);
    }
    if !found && all.len() == 1 {
        movable.iter().for_each(|(_, choices)| found |= add(&[&choices[0]], &[]));
    }
    let cause = match hold.pinned() {
        [] => "its faces cannot all follow one hand without moving the whole part",
        _ => "whatever moves it also moves what is pinned",
    };
    if found { Ok(()) } else { Err(all[0].immovable(cause)) }
}

/// A fit that keeps the pins still, if need be by the levers of the pinned faces themselves.
fn with_pins(
    study: &Study<'_>,
    hold: &Hold,
    mut goals: Vec<Goal>,
    levers: Vec<levers::Lever>,
) -> Option<Fit> {
    goals.extend(hold.pinned().iter().flat_map(|pin| entities::pins(study, pin)));
    let fit = |levers: Vec<_>| {
        let fit = Fit::new(study, &goals, &levers)?.refined(study);
        (fit.verdict != Verdict::WholePart).then_some(fit)
    };
    fit(levers.clone()).or_else(|| {
        let grips = hold.pinned().iter().flat_map(|pin| entities::grips(study, pin));
        let choices = grips.filter_map(|grip| choose::choices(study, &grip, 1).ok()).flatten();
        let more: Vec<_> = choices.flat_map(|choice| choice.levers).collect();
        (!more.is_empty()).then(|| fit(distinct(levers.into_iter().chain(more)))).flatten()
    })
}
