//! The rules under which the held spot follows the hand and the design's intent holds.
//!
//! Each face at a held entity becomes a *goal*: what its surface should do as the hand moves. Its
//! label's role gives a ranked list of places in the history to look for *design variables*, which
//! are numbers or a sketch's free motions (`operations`). Difference quotients show what each does
//! to the goal and to the other faces (`sensitivities`), and so whether a few of them can meet the
//! goal (`fit`, `choose`). Each frame then solves for those from the start of the drag (`solve`).

mod choose;
mod entities;
mod fit;
mod goal;
mod intent;
mod mate_values;
mod mated;
mod motions;
mod operations;
mod probe;
mod reference_faces;
mod sensitivities;
mod solve;
mod stretch;
mod variables;

use super::{Held, Hold, Reading, RuleSet, direct, targets};
use crate::DragError;
use crate::lists::distinct;
use crate::symmetry::is_outermost;
use crate::thresholds::{MAX_LISTED_MATES, MAX_READINGS};
use choose::Choice;
use entities::HeldSurface;
use fit::{Fit, Verdict};
use goal::Goal;
use sensitivities::Sensitivities;
use solve::Following;
use tugcad_model::{Entity, Kind, Part, Slot, Snapshot, Surface, Target};

/// The default rules: the held spot follows the hand by the smallest change that keeps sketch
/// constraints, expressions and locks, and leaves the other faces where they are.
#[derive(Clone, Copy, Debug, Default)]
pub struct Follow;

impl RuleSet for Follow {
    fn readings(&self, hold: &Hold) -> Result<Vec<Box<dyn Reading>>, DragError> {
        if let Some(readings) = direct::readings(hold) {
            return readings;
        }
        let sensitivities = Sensitivities::new(hold, true);
        let mut readings: Vec<Following> =
            entities::whole_readings(&sensitivities, hold, MAX_READINGS);
        let refusal = together(&sensitivities, hold.held(), MAX_READINGS, &mut readings).err();
        if let Some(joint) = with_mated(&sensitivities, hold.held(), readings.first()) {
            readings.insert(0, joint);
        }
        let remeasuring = with_mate_values(&sensitivities, hold.held())
            .map(|it| Box::new(it) as Box<dyn Reading>);
        if let ([held], [], false) = (hold.held(), hold.pinned(), hold.is_waiting()) {
            let stretch = match readings.first() {
                Some(first) => intent::better_than(&sensitivities, held, first),
                None => stretch::readings(&sensitivities, held, &[]).next(),
            };
            readings.splice(0..0, stretch);
        }
        match refusal.filter(|_| readings.is_empty() && !hold.is_waiting()) {
            Some(refusal) => Err(refusal),
            None => {
                let last = if readings.is_empty() { None } else { direct::last_resort(hold) };
                let own = readings.into_iter().map(|it| Box::new(it) as Box<dyn Reading>);
                Ok(remeasuring.into_iter().chain(own).chain(last).collect())
            }
        }
    }

    fn fallbacks(&self, hold: &Hold, first: &[Slot]) -> Vec<Box<dyn Reading>> {
        let ([held], []) = (hold.held(), hold.pinned()) else { return Vec::new() };
        let sensitivities = Sensitivities::new(hold, false);
        stretch::readings(&sensitivities, held, first)
            .map(|reading| Box::new(reading) as _)
            .collect()
    }

    fn targets(
        &self,
        snapshot: &Snapshot,
        part: &Part,
        entities: &[Entity],
    ) -> Vec<Result<Vec<Target>, DragError>> {
        let hold = Hold::empty(snapshot.clone().into());
        let sensitivities = Sensitivities::new(&hold, false);
        let has_few_mates = snapshot.document().mates().len() <= MAX_LISTED_MATES;
        let mut known = vec![None; part.solid.faces.len()];
        let mut of_face = |face: usize| {
            let found = known[face].get_or_insert_with(|| {
                let held = Held::at_its_point(part, Entity::face(face));
                if has_few_mates
                    && let Some(first) =
                        with_mate_values(&sensitivities, std::slice::from_ref(&held))
                {
                    return Ok(targets(&first.slots()));
                }
                if has_few_mates
                    && let Some(joint) =
                        with_mated(&sensitivities, std::slice::from_ref(&held), None)
                {
                    return Ok(targets(&joint.slots()));
                }
                if let Some(stretch) = outer_stretch(&sensitivities, &held) {
                    return Ok(targets(&stretch.slots()));
                }
                let surfaces = entities::held_surfaces(&sensitivities, &held).into_iter();
                let firsts = surfaces.map(|gripped| choose::choices(&sensitivities, &gripped, 1));
                any_of(firsts.map(|choices| Ok(targets(&choices?[0].slots)))).or_else(|cause| {
                    let stretch = stretch::readings(&sensitivities, &held, &[]).next();
                    stretch.map(|reading| targets(&reading.slots())).ok_or(cause)
                })
            });
            found.clone()
        };
        let mut rims = rustc_hash::FxHashMap::default();
        let mut imported = direct::Lister::default();
        let of_entity = |&entity: &Entity| {
            if let Some(targets) = imported.targets(hold.resolved(), part, entity) {
                return targets;
            }
            let held = Held::at_its_point(part, entity);
            let position = entities::wall_at(&sensitivities, &held).and_then(|wall| {
                let first = || entities::positions(&sensitivities, &held, wall, 1).pop();
                rims.entry(wall).or_insert_with(|| first().map(|c| targets(&c.slots))).clone()
            });
            let faces = part.solid.faces_at(entity).into_iter();
            let found = position.map_or_else(|| any_of(faces.map(&mut of_face)), Ok);
            found.map_err(|cause| held.immovable(cause))
        };
        entities.iter().map(of_entity).collect()
    }
}

/// The first reading with the mates' distances that it must change too, if there are any.
fn with_mate_values(
    sensitivities: &Sensitivities<'_>,
    held: &[Held],
) -> Option<mate_values::Remeasuring> {
    let hold = sensitivities.hold;
    let slots = Some(mate_values::slots_on(hold, &held[0])).filter(|slots| !slots.is_empty())?;
    let is_in_hand = !hold.held().is_empty();
    let mut readings =
        if is_in_hand { entities::whole_readings(sensitivities, hold, 1) } else { Vec::new() };
    together(sensitivities, held, 1, &mut readings).ok();
    mate_values::Remeasuring::of(hold, &held[0], slots, readings.into_iter().next()?)
}

/// The reading that takes mated faces along, where the first one without them would be undone.
fn with_mated(
    sensitivities: &Sensitivities<'_>,
    held: &[Held],
    first: Option<&Following>,
) -> Option<Following> {
    let read = |all: &[Held]| {
        let mut readings = Vec::new();
        together(sensitivities, all, 1, &mut readings).ok()?;
        readings.into_iter().next()
    };
    let follows = |reading: &Following| mated::follows(sensitivities, reading, &held[0]);
    let alone = || first.map(follows).or_else(|| read(held).as_ref().map(follows));
    mated::jointly(sensitivities, held, alone, read)
}

/// The stretch that comes first for one of a part's outermost flat faces. Looking for those of all
/// its faces would make a list take minutes.
fn outer_stretch(sensitivities: &Sensitivities<'_>, held: &Held) -> Option<Following> {
    let (solid, mut readings) = (&held.part.solid, Vec::new());
    let (normal, point) = (solid.measure(held.entity).normal?, solid.measure(held.entity).point);
    let is_flat = matches!(solid.faces[held.entity.index].surface, Surface::Plane { .. });
    if !is_flat || !is_outermost(solid, &normal, normal.dot(&point.coords)) {
        return None;
    }
    together(sensitivities, std::slice::from_ref(held), 1, &mut readings).ok()?;
    intent::better_than(sensitivities, held, readings.first()?)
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
    sensitivities: &Sensitivities<'_>,
    all: &[Held],
    most: usize,
    readings: &mut Vec<Following>,
) -> Result<(), DragError> {
    let hold = sensitivities.hold;
    let mut movable: Vec<(HeldSurface, Vec<Choice>)> = Vec::new();
    let (mut fixed, mut seen) = (Vec::new(), Vec::new());
    for held in all {
        let (mut refusal, mut moves) = (None, false);
        for gripped in entities::held_surfaces(sensitivities, held) {
            let key = (held.part.id.clone(), gripped.probe.label.clone());
            if seen.contains(&key) {
                moves = true;
                continue;
            }
            seen.push(key);
            match choose::choices(sensitivities, &gripped, most) {
                Ok(choices) => {
                    moves = true;
                    movable.push((gripped, choices));
                }
                Err(cause) => {
                    refusal.get_or_insert(cause);
                    // An edge slides along a face that cannot move. A weld comes apart from one.
                    fixed.extend((held.entity.kind != Kind::Face).then(|| gripped.unmoved()));
                }
            }
        }
        if !moves {
            return Err(held.immovable(refusal.unwrap_or_else(|| "it has no surface".into())));
        }
    }
    let mut add = |choices: &[&Choice], fixed: &[Goal]| {
        let goals = choices.iter().map(|choice| choice.goal.clone()).chain(fixed.iter().cloned());
        let variables = choices.iter().flat_map(|choice| &choice.variables).cloned();
        let Some(fit) = with_pins(sensitivities, hold, goals.collect(), distinct(variables)) else {
            return false;
        };
        let steps = choices.iter().flat_map(|choice| choice.goal.probe.steps());
        let reading = Following::new(
            sensitivities,
            &all[0],
            fit,
            distinct(steps),
            choices[0].rank.rationale(),
        );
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

/// A fit that keeps the pins still, if need be by the variables of the pinned faces themselves.
fn with_pins(
    sensitivities: &Sensitivities<'_>,
    hold: &Hold,
    mut goals: Vec<Goal>,
    variables: Vec<variables::DesignVariable>,
) -> Option<Fit> {
    goals.extend(hold.pinned().iter().flat_map(|pin| entities::pins(sensitivities, pin)));
    let fit = |variables: Vec<_>| {
        let fit = Fit::new(sensitivities, &goals, &variables)?.refined(sensitivities);
        (fit.verdict != Verdict::WholePart).then_some(fit)
    };
    fit(variables.clone()).or_else(|| {
        let surfaces =
            hold.pinned().iter().flat_map(|pin| entities::held_surfaces(sensitivities, pin));
        let choices = surfaces
            .filter_map(|gripped| choose::choices(sensitivities, &gripped, 1).ok())
            .flatten();
        let more: Vec<_> = choices.flat_map(|choice| choice.variables).collect();
        (!more.is_empty()).then(|| fit(distinct(variables.into_iter().chain(more)))).flatten()
    })
}
