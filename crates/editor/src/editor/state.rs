//! What the editor is doing. Each intent and each result moves it from one state to the next:
//!
//! ```text
//! Idle ── press ──▶ Pressed ── move ──▶ Holding ── release ──▶ Releasing ──▶ Evaluating ──▶ Idle
//!  │                   └─ release: a click ─▶ Idle, or Editing a dimension ──────▶▲
//!  └─ tool or command ──▶ Asking ── the last answer ──────────────────────────────┘
//! ```

use tugcad_model::{Document, Id};

use super::pressing::Hold;
use crate::aim::HandMotion;
use crate::dimensions::Dimension;
use crate::draw::Annotations;
use crate::gestures::Gesture;
use crate::job::{Job, Question};

#[derive(Default)]
pub(super) enum State {
    /// Pointing highlights, and nothing else is under way.
    #[default]
    Idle,
    /// A tool waits for an answer. `press` gave the last one, if its button is still down.
    Asking { pending: Box<PendingJob>, press: Option<Box<HandMotion>> },
    /// A dimension has been clicked, and takes what is typed.
    Editing(Box<Dimension>),
    /// A button is down, and the hand has not moved far enough to make it a drag.
    Pressed(Box<Hold>),
    /// A gesture follows the hand.
    Holding(Box<Hold>, Box<dyn Gesture>),
    /// A gesture has been let go, and waits for its exact result.
    Releasing(Box<dyn Gesture>),
    /// An edit is committed, and waits to be evaluated.
    Evaluating(FollowUp),
}

/// A job that waits for an answer.
pub(super) struct PendingJob {
    pub job: Job,
    pub question: Question,
    pub marks: Annotations,
    /// The document as it would be if the answer were given now.
    pub preview: Option<Document>,
}

impl PendingJob {
    /// Whether the user has given it anything, beyond taking up its tool.
    pub fn is_begun(&self) -> bool {
        let invocation = &self.job.invocation;
        !self.job.answers.is_empty() || invocation.is_sentence || !invocation.selection.is_empty()
    }
}

/// What remains to be done for an edit that is being evaluated.
pub(super) enum FollowUp {
    /// The last frame of this gesture is shown meanwhile.
    Show(Box<dyn Gesture>),
    /// The contacts that this boolean makes are recognised afterwards.
    Recognize(Id),
    /// The edit is taken back if a step fails that did not before.
    Verify,
    /// The edit is taken back if mates undo it.
    StaysPut,
}

impl State {
    pub fn pending(&self) -> Option<&PendingJob> {
        match self {
            Self::Asking { pending, .. } => Some(pending),
            _ => None,
        }
    }

    /// The gesture in the hand.
    pub fn held(&self) -> Option<&dyn Gesture> {
        match self {
            Self::Holding(_, gesture) => Some(&**gesture),
            _ => None,
        }
    }

    pub fn held_mut(&mut self) -> Option<&mut Box<dyn Gesture>> {
        match self {
            Self::Holding(_, gesture) => Some(gesture),
            _ => None,
        }
    }

    /// The gesture that has been let go, and whose result is not evaluated yet.
    pub fn released(&self) -> Option<&dyn Gesture> {
        match self {
            Self::Releasing(gesture) | Self::Evaluating(FollowUp::Show(gesture)) => {
                Some(&**gesture)
            }
            _ => None,
        }
    }

    pub fn is_releasing(&self) -> bool {
        matches!(self, Self::Releasing(_))
    }

    pub fn is_button_down(&self) -> bool {
        matches!(self, Self::Pressed(_) | Self::Holding(..) | Self::Asking { press: Some(_), .. })
    }

    /// Whether holding still does something, so that a recording needs the passing of time.
    pub fn counts_time(&self) -> bool {
        matches!(self, Self::Holding(hold, _) if hold.press.moves_part)
    }

    /// Goes to `Idle`, and returns the state that it leaves.
    pub fn take(&mut self) -> Self {
        std::mem::take(self)
    }
}
