//! Asks the rules for their readings, on the caller's thread or on one of its own.

use super::morphing::Morph;
use super::solver::DragSolver;
use crate::rules::Trial;
use crate::{DragError, Hold, RuleSet};
use std::sync::Arc;
use std::thread::JoinHandle;
use tugcad_model::Snapshot;

/// A drag that has no readings yet.
pub(super) struct Ranking {
    rules: Arc<dyn RuleSet>,
    progress: Progress,
}

enum Progress {
    /// The rules are at work.
    Running(Option<JoinHandle<Outcome>>),
    /// They wait for exact results of the hold's trial documents.
    Asking(Box<Hold>),
}

pub(super) enum Outcome {
    Ranked(Box<(DragSolver, Option<Morph>)>),
    Unfinished(Ranking),
    Refused(DragError),
}

impl Ranking {
    /// Runs the rules here and now.
    pub(super) fn run(hold: Hold, rules: Arc<dyn RuleSet>) -> Outcome {
        let readings = rules.readings(&hold);
        if hold.question().is_some() {
            return Outcome::Unfinished(Self { rules, progress: Progress::Asking(hold.into()) });
        }
        match readings {
            Ok(readings) if readings.is_empty() => {
                Outcome::Refused(hold.held()[0].immovable("the rules have no reading for it"))
            }
            Ok(readings) => {
                let solver = DragSolver::new(hold, readings, rules);
                let morph = Morph::new(&solver);
                Outcome::Ranked(Box::new((solver, morph)))
            }
            Err(refusal) => Outcome::Refused(refusal),
        }
    }

    /// Runs them on a thread, since a large sketch takes longer than a frame.
    pub(super) fn spawn(hold: Hold, rules: Arc<dyn RuleSet>) -> Self {
        let shared = rules.clone();
        let task = std::thread::spawn(move || Self::run(hold, shared));
        Self { rules, progress: Progress::Running(Some(task)) }
    }

    /// What the rules have come to, if they were at work and are done.
    pub(super) fn poll(&mut self, waits: bool) -> Option<Outcome> {
        let Progress::Running(task) = &mut self.progress else { return None };
        let task = task.take_if(|task| waits || task.is_finished())?;
        Some(task.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    }

    /// The next document that the rules want evaluated.
    pub(super) fn question(&self) -> Option<Trial> {
        match &self.progress {
            Progress::Asking(hold) => hold.question(),
            Progress::Running(_) => None,
        }
    }

    /// Takes that document's result. After the last one the rules run again.
    pub(super) fn answer(&mut self, snapshot: Arc<Snapshot>) {
        let Progress::Asking(hold) = &mut self.progress else { return };
        hold.answer(snapshot);
        if hold.question().is_none() {
            *self = Self::spawn(Hold::clone(hold), self.rules.clone());
        }
    }
}
