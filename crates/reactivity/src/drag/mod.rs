//! The drag loop: the hand's motion in, a picture out, and exact results whenever there is one.
//!
//! ```text
//!            ┌─► Refused
//! Ranking ───┴─► Following ◄──► Blocked
//!                    ▲ │           │
//!     the hand moves │ ▼ let go    │ let go
//!                 Releasing ◄──────┘
//! ```

mod answers;
mod barrier;
mod bisection;
mod candidate;
mod changes;
mod damage;
mod datum;
mod display;
mod finish;
mod inspect;
mod morphing;
mod outcome;
mod play;
mod ranking;
mod release;
mod request;
mod rounding;
mod snap;
mod solver;
mod substitution;

pub use changes::{Change, Value};
pub use display::{Found, Picture};
pub use outcome::{Dragged, Explanation};
pub use play::Timings;
pub use snap::{Snap, SnapKind, Snapping};

use crate::{DragError, Grab, Hold, Motion, RuleSet};
use barrier::Barrier;
use display::Display;
use ranking::{Outcome, Ranking};
use release::Release;
use request::{Purpose, Requests};
use solver::{DragSolver, DragState};
use std::sync::Arc;
use substitution::Substitution;
use tugcad_model::{Evaluator, Id, Query, Snapshot};

/// One drag, from the grab to the release. Dropping it cancels it.
///
/// It needs the evaluator to itself while it lasts. What it ends on depends only on the hand's last
/// motion, and not on the frames before or on when exact results arrived.
pub struct Drag {
    phase: Phase,
    solver: DragSolver,
    hand: Motion,
    /// What the hand and the controls last came to, and whether they have changed since.
    state: DragState,
    is_stale: bool,
    substitution: Substitution,
    display: Display,
    requests: Requests,
    /// The solids that exact results are to hold besides the parts.
    solids: Vec<Id>,
}

enum Phase {
    /// The rules are finding the readings. Nothing moves yet.
    Ranking(Ranking),
    /// They found none.
    Refused(DragError),
    /// The model follows the hand.
    Following,
    /// A held step fails where the hand is, so the model stays at the last value that works.
    Blocked(Box<Barrier>),
    /// The hand has let go.
    Releasing(Box<Release>),
}

impl Drag {
    /// Takes hold of entities of a snapshot that has meshes. `pins` stay where they are.
    pub fn begin(
        snapshot: &Arc<Snapshot>,
        grabs: &[Grab],
        pins: &[Grab],
        rules: Arc<dyn RuleSet>,
    ) -> Result<Self, DragError> {
        Self::of(Hold::new(snapshot, grabs, pins)?, rules)
    }

    /// Begins with a hold, which may have been [edited](Hold::edited).
    pub fn of(hold: Hold, rules: Arc<dyn RuleSet>) -> Result<Self, DragError> {
        let mut drag = Self::in_phase(hold.clone(), rules.clone(), Phase::Following);
        drag.ranked(Ranking::run(hold, rules));
        match drag.phase {
            Phase::Refused(refusal) => Err(refusal),
            _ => Ok(drag),
        }
    }

    /// As [`Drag::of`], but the rules run on a thread, so that no frame waits for them. If they
    /// find no reading, [`Drag::refusal`] and the release say so.
    pub fn in_background(hold: Hold, rules: Arc<dyn RuleSet>) -> Self {
        Self::in_phase(hold.clone(), rules.clone(), Phase::Ranking(Ranking::spawn(hold, rules)))
    }

    fn in_phase(hold: Hold, rules: Arc<dyn RuleSet>, phase: Phase) -> Self {
        let solver = DragSolver::new(hold, Vec::new(), rules);
        let (hand, substitution, requests, solids) = Default::default();
        let (state, display) = (solver.start(0), Display::new(&solver));
        Self {
            phase,
            solver,
            hand,
            state,
            is_stale: false,
            substitution,
            display,
            requests,
            solids,
        }
    }

    /// Does one frame's work, and never waits. A motion that is not finite is ignored.
    pub fn frame(&mut self, evaluator: &mut dyn Evaluator, hand: Motion) -> Picture {
        if hand != self.hand && hand.is_finite() {
            self.hand = hand;
            self.invalidate();
        }
        self.requests.elapsed = None;
        self.receive(evaluator, false);
        let is_behind = self.is_stale || self.state.serial != self.display.state.serial;
        let may_morph =
            is_behind && self.state.reading == 0 && matches!(self.phase, Phase::Following);
        if may_morph && self.display.try_morph(&self.solver, &self.hand) {
            // Taking in a result and resolving the next request are each enough for such a frame.
            if !self.requests.is_open() && self.requests.elapsed.is_none() {
                self.request(evaluator, false);
            }
            return Picture::Previewed;
        }
        self.request(evaluator, false);
        match (self.picture(), &self.phase) {
            (Picture::Approximate, Phase::Following) => self.preview_a_fallback(),
            (picture, _) => picture,
        }
    }

    /// Changes to a fallback if that keeps the topology which the reading in use has lost.
    fn preview_a_fallback(&mut self) -> Picture {
        let guess = self.substitution.next_guess(&mut self.solver, &self.state, &self.hand);
        if let Some(state) =
            guess.filter(|it| self.display.show(&self.solver, it) == Picture::Previewed)
        {
            self.substitution.accept_guess(self.state.reading, &state);
            self.state = state;
        }
        self.picture()
    }

    /// Waits until the picture is exact, or the drag has found where it must stop.
    pub fn wait(&mut self, evaluator: &mut dyn Evaluator) -> Picture {
        self.request(evaluator, true);
        while self.requests.is_open() || matches!(self.phase, Phase::Ranking(_)) {
            self.receive(evaluator, true);
            self.request(evaluator, true);
        }
        self.picture()
    }

    /// The hand or a control has changed, which also takes back a release.
    fn invalidate(&mut self) {
        self.is_stale = true;
        if let Phase::Releasing(_) = self.phase {
            self.phase = Phase::Following;
        }
    }

    fn ranked(&mut self, outcome: Outcome) {
        self.phase = match outcome {
            Outcome::Ranked(ranked) => {
                let controls = self.solver.controls;
                (self.solver, self.display.morph) = *ranked;
                self.solver.controls = controls;
                Phase::Following
            }
            Outcome::Unfinished(ranking) => Phase::Ranking(ranking),
            Outcome::Refused(refusal) => Phase::Refused(refusal),
        };
    }

    fn solve(&mut self) {
        let reading = self.substitution.reading_for(&self.solver, &self.hand);
        self.state = self.solver.solve(reading, &self.hand, Some(&self.state));
        self.is_stale = false;
        if self.solver.may_substitute(reading) {
            self.solver.prepare_fallbacks();
        }
    }

    /// Solves for the hand, and gives an idle evaluator its next document. A busy one is left
    /// alone: it is then never more than a frame behind, and its result belongs to a known state.
    fn request(&mut self, evaluator: &mut dyn Evaluator, waits: bool) {
        let is_moving = matches!(self.phase, Phase::Following | Phase::Blocked(_));
        if is_moving && self.is_stale {
            self.solve();
        }
        if self.requests.is_open() {
            return;
        }
        let substitute = is_moving
            .then(|| self.substitution.next(&mut self.solver, &self.hand, waits))
            .flatten();
        // A comparison may just have ended against the reading in use.
        if is_moving
            && self.substitution.reading_for(&self.solver, &self.hand) != self.state.reading
        {
            self.solve();
        }
        let purpose = match &mut self.phase {
            _ if substitute.is_some() => substitute.map(Purpose::Substitute),
            Phase::Ranking(ranking) => ranking.question().map(Purpose::Trial),
            Phase::Following => {
                let shown = &self.display.snapshot.query.solids;
                let lacks_solids = !self.solids.is_empty() && self.solids != *shown;
                let is_due = lacks_solids || self.state.serial != self.display.state.serial;
                is_due.then(|| Purpose::Hand(self.state.clone()))
            }
            Phase::Blocked(barrier) => barrier.next(&self.solver, &self.state),
            Phase::Refused(_) | Phase::Releasing(_) => None,
        };
        if let Some(purpose) = purpose {
            let query = Query::quick().with_solids(self.solids.clone());
            self.requests.submit(evaluator, purpose, query);
        }
    }

    fn picture(&mut self) -> Picture {
        let is_blocked = matches!(self.phase, Phase::Blocked(_));
        if !is_blocked && self.state.serial != self.display.state.serial {
            return self.display.show(&self.solver, &self.state);
        }
        self.display.show_exact();
        if is_blocked || self.is_stale { Picture::Held } else { Picture::Exact }
    }
}

impl std::fmt::Debug for Drag {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Drag").field("hand", &self.hand).finish_non_exhaustive()
    }
}
