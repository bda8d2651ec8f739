//! Finds the motions at which a reading's numbers have given values: typed, rounded, or at a limit.

use super::changes::value;
use super::solver::{DragSolver, DragState};
use crate::Motion;
use crate::linear::{orthonormal, root};
use crate::thresholds::{MAX_ROUNDED_NUMBERS, SIDEWAYS};
use nalgebra::Vector3;
use tugcad_geometry::step_onto_planes;
use tugcad_model::Slot;

/// The numbers of a reading that the hand can set one by one, the main one first, each with its
/// gradient. There are at most three, and the others follow from them.
fn independent(solver: &DragSolver, reading: usize) -> &[(Slot, Vector3<f64>)] {
    let candidate = &solver.candidates[reading];
    candidate.gradients.get_or_init(|| {
        let step = 1e-4 * solver.size();
        let nudge = |axis, step| {
            Some((solver.at(reading, &Motion::by(Vector3::ith(axis, step))).ok()?, step))
        };
        let nudged = [0, 1, 2].map(|axis| nudge(axis, step).or_else(|| nudge(axis, -step)));
        let mut found: Vec<(Slot, Vector3<f64>)> = Vec::new();
        for slot in candidate.slots.iter().take(MAX_ROUNDED_NUMBERS) {
            let rate = |(state, step): &(DragState, f64)| {
                Some((value(&state.resolved, slot)? - value(&candidate.start, slot)?) / step)
            };
            let rates =
                Vector3::from_fn(|axis, _| nudged[axis].as_ref().and_then(rate).unwrap_or(0.0));
            let spanned =
                crate::linear::projected(&orthonormal(found.iter().map(|it| it.1)), &rates);
            if rates.norm() > 1e-6 && (rates - spanned).norm() > 0.1 * rates.norm() {
                found.push((slot.clone(), rates));
            }
        }
        found
    })
}

/// The state nearest to a motion in which the main value is `wanted`.
pub(super) fn at_value(
    solver: &DragSolver,
    reading: usize,
    hand: &Motion,
    wanted: f64,
) -> Option<DragState> {
    let candidate = &solver.candidates[reading];
    let (slot, rates) =
        independent(solver, reading).first().filter(|it| it.0 == candidate.slots[0])?;
    let (change, now) = (wanted - value(&candidate.start, slot)?, rates.dot(&hand.translation));
    let path = |change: f64| hand.plus(rates * ((change - now) / rates.norm_squared()));
    seek(solver, reading, path, [change, 0.99 * change + 1e-3], slot, wanted)
}

/// The state nearest to one in which every number is round, or else as it was at the start: a
/// number that only the hand's unsteadiness would change stays.
pub(super) fn rounded(solver: &DragSolver, state: &DragState) -> Option<DragState> {
    let (reading, snapping) = (state.reading, solver.controls.snapping);
    snapping.round?;
    let (numbers, start) = (independent(solver, reading), &solver.candidates[reading].start);
    let way = |rates: &Vector3<f64>| rates.normalize().dot(&state.hand.translation).abs();
    let furthest = numbers.iter().map(|(_, rates)| way(rates)).fold(0.0, f64::max);
    let wanted = |(slot, rates): &(Slot, Vector3<f64>)| match way(rates) < SIDEWAYS * furthest {
        true => value(start, slot),
        false => snapping.rounded(value(&state.resolved, slot)?),
    };
    let wanted: Vec<_> = numbers.iter().map(wanted).collect::<Option<_>>()?;
    if let ([(slot, _)], [wanted]) = (numbers, &wanted[..])
        && *slot == solver.candidates[reading].slots[0]
    {
        return at_value(solver, reading, &state.hand, *wanted);
    }
    // The chord method: Newton's, with the gradients of the start.
    let mut now = state.clone();
    for _ in 0..if numbers.is_empty() { 0 } else { 8 } {
        let plane = |((slot, rates), wanted): (&(Slot, Vector3<f64>), &f64)| {
            let now = value(&now.resolved, slot).or_else(|| value(start, slot))?;
            Some(((now - wanted) / rates.norm(), rates.normalize()))
        };
        let planes: Vec<_> = numbers.iter().zip(&wanted).map(plane).collect::<Option<_>>()?;
        if planes.iter().all(|(error, _)| error.abs() < 1e-6) {
            return Some(with_exactly(
                now,
                numbers.iter().map(|(slot, _)| slot.clone()).zip(wanted),
            ));
        }
        now = solver.at(reading, &now.hand.plus(step_onto_planes(&planes))).ok()?;
    }
    None
}

/// The state along a path of motions in which a slot holds exactly `wanted`.
pub(super) fn seek(
    solver: &DragSolver,
    reading: usize,
    path: impl Fn(f64) -> Motion,
    guesses: [f64; 2],
    slot: &Slot,
    wanted: f64,
) -> Option<DragState> {
    let mut last = None;
    root(guesses, 1e-6 * (1.0 + wanted.abs()), |along| {
        let state = last.insert(solver.at(reading, &path(along)).ok()?);
        let now = value(&state.resolved, slot);
        Some(now.or_else(|| value(&solver.candidates[reading].start, slot))? - wanted)
    })?;
    Some(with_exactly(last?, [(slot.clone(), wanted)]))
}

/// Takes the solver's last error off some numbers.
fn with_exactly(mut state: DragState, wanted: impl IntoIterator<Item = (Slot, f64)>) -> DragState {
    let stored = |slot: &Slot| state.resolved.document().scalar(slot).and_then(|it| it.number());
    let wanted: Vec<_> = wanted.into_iter().filter(|(slot, _)| stored(slot).is_some()).collect();
    if state.serial != 0 && wanted.iter().any(|(slot, value)| stored(slot) != Some(*value)) {
        state.resolved = state.resolved.with(&state.resolved.pulled(&wanted));
    }
    state
}
