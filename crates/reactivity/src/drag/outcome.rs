//! What a drag came to, and why.

use super::damage::Damage;
use super::release::Evaluated;
use super::solver::DragSolver;
use super::{Change, Found, changes};
use crate::Motion;
use crate::thresholds::MIN_REACH;
use std::sync::Arc;
use tugcad_model::{Document, Snapshot};

/// What a drag came to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dragged {
    /// The changed document, to keep as one undo step.
    pub document: Document,
    /// Its exact result.
    pub snapshot: Arc<Snapshot>,
    /// The targets that differ from the start, those of the reading first.
    pub changes: Vec<Change>,
    /// The reading that it ended on, counted from 0.
    pub reading: usize,
    /// Why it ended short of the hand, if it did.
    pub stop: Option<String>,
    /// Each grabbed entity in that result.
    pub grabbed: Vec<Found>,
    /// For each reading, why it won or lost.
    pub explanation: Vec<Explanation>,
}

/// Why one reading won or lost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// What it changes.
    pub changes: String,
    /// Why the rules offered it in this place.
    pub rationale: String,
    /// How much of the hand's motion it can follow, from 0 to 1.
    pub reach: f64,
    /// What became of it.
    pub verdict: String,
}

impl Dragged {
    pub(super) fn new(
        solver: &DragSolver,
        hand: &Motion,
        Evaluated { state, snapshot, .. }: Evaluated,
        tried: &[(usize, Damage)],
    ) -> Self {
        let (hold, candidate) = (&solver.hold, &solver.candidates[state.reading]);
        let settled = snapshot.resolved.with(&snapshot.resolved.settled());
        let changes = changes::between(&candidate.start, &settled, &candidate.slots);
        // A drag that changes no number leaves no step behind either.
        let kept = if changes.is_empty() { hold.snapshot().document() } else { settled.document() };
        Self {
            document: kept.clone(),
            grabbed: Found::all(hold, &snapshot),
            snapshot,
            changes,
            reading: state.reading,
            stop: state.stop,
            explanation: explain(solver, hand, state.reading, tried),
        }
    }
}

fn explain(
    solver: &DragSolver,
    hand: &Motion,
    winner: usize,
    tried: &[(usize, Damage)],
) -> Vec<Explanation> {
    let verdict = |at: usize, reach: f64| {
        let damage = tried.iter().find(|(reading, _)| *reading == at).map(|(_, damage)| damage);
        match (at == winner, damage) {
            (true, _) if solver.chosen().is_some() => "used: it was chosen".into(),
            (true, _) if reach < MIN_REACH => "used: no other follows more of the hand".into(),
            (true, Some(&Damage::NONE)) if tried.len() > 1 => "used: it does no damage".into(),
            (true, Some(damage)) if tried.len() > 1 => {
                format!("used: {damage}, and no other does much better")
            }
            (true, _) => "used: it is the first that follows the hand".into(),
            (_, Some(damage)) => format!("passed over: {damage}"),
            _ if solver.chosen().is_some() => "not used: another was chosen".into(),
            _ if solver.candidates[at].reading.is_offered_only() => {
                "not used: it must be chosen".into()
            }
            _ if reach < MIN_REACH => {
                format!("passed over: it follows only {:.0}% of the hand's motion", 100.0 * reach)
            }
            _ => "not needed".into(),
        }
    };
    let candidates = solver.candidates.iter().enumerate();
    let explanations = candidates.map(|(at, candidate)| {
        let (reach, rationale) = (candidate.reading.reach(hand), candidate.reading.rationale());
        Explanation { changes: candidate.summary(), rationale, reach, verdict: verdict(at, reach) }
    });
    explanations.collect()
}
