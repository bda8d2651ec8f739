//! Carries out a command that may lack some of its picks and sizes.
//!
//! A tool is a plain function that asks a [`ToolContext`] for what it needs and then edits a copy of the
//! document. What the command does not say is asked of the user, and the tool is run again from the
//! top with each answer. Between answers it is run with the hand's position standing in for the next
//! one, which gives the live preview. So "cut this from that", the palette's Cut with two clicks, and
//! a typed `cut drill from block` are one piece of code.

mod building;
mod context;
mod externals;
mod referring;
mod sizes;
mod sketching;
mod snapping;

use tugcad_model::{Document, Id, Part};

pub(crate) use self::context::ToolContext;

pub(crate) use self::building::scalars;
pub(crate) use self::sizes::{Scale, SizePrompt};
pub(crate) use self::snapping::{Snap, Spot};
use crate::aim::Aim;
use crate::command::Command;
use crate::draw::Annotations;
use crate::gestures::Dragging;
use crate::outcome::{Outcome, Stop};
use crate::pick::PickScene;
use crate::pick::SectionPlane;
use crate::pick::{Pick, PickLog};
use crate::quantity::Quantity;
use crate::sketches::OpenSketch;

#[derive(Clone, Debug)]
pub(crate) enum Answer {
    Pick(Pick),
    /// With where the hand was, which may give the number its direction.
    Number(Quantity, Option<Aim>),
    Text(String),
    Done,
}

/// What a tool is waiting for.
#[derive(Clone, Debug)]
pub(crate) struct Question {
    pub prompt: String,
    /// Whether the answer is a position of the hand, which letting go of a drag gives too.
    pub by_hand: bool,
    /// Whether the tool could do without.
    pub optional: bool,
    /// Whether what is typed is taken as it is, and not as a size.
    pub takes_text: bool,
}

/// What the user was doing when the command was given.
#[derive(Clone, Debug, Default)]
pub(crate) struct Invocation {
    pub selection: Vec<Pick>,
    /// What was pointed at. A tool from the palette has none: the hand was only on its way.
    pub pointed: Option<Pick>,
    /// What was pointed at during an utterance.
    pub trail: PickLog,
    pub sketch_plane: Option<Pick>,
    pub pins: Vec<Pick>,
    /// Whether the command was said in full, and is not a tool that was merely taken up.
    pub is_sentence: bool,
}

/// What a tool does besides editing the document.
#[derive(Debug, Default)]
pub(crate) enum Effect {
    #[default]
    None,
    Select(Vec<Pick>),
    Pin(Vec<Pick>, bool),
    SketchOn(Box<Pick>),
    OpenSketch(OpenSketch),
    Section(SectionPlane),
    /// Makes a part transparent, or opaque again.
    Transparent(Box<Part>, bool),
    /// Takes the edit back if a step fails that did not before.
    Verify,
    /// Keeps the tool's marks in the picture.
    KeepAnnotations,
    /// Once this boolean is evaluated, looks for the contacts that it made.
    Recognize(Id),
    /// Runs a drag that was given by number to its end.
    Drag(Box<Dragging>),
    /// Selects the mate at this place in the list.
    SelectMate(usize),
    /// Takes up the tool that moves parts.
    Move,
}

#[derive(Clone, Debug)]
pub(crate) struct Job {
    pub command: Command,
    pub invocation: Invocation,
    pub answers: Vec<Answer>,
}

/// How far a run of a tool got.
#[derive(Debug)]
pub(crate) struct Run {
    /// What was done, in words. With a question open it is only what would be done.
    pub outcome: Outcome<String>,
    pub question: Option<Question>,
    pub document: Document,
    pub marks: Annotations,
    pub effect: Effect,
}

impl Job {
    pub fn run(&self, scene: &PickScene, hover: Option<&Pick>) -> Run {
        let mut cx = ToolContext::new(self, scene, hover);
        let mut outcome = crate::tools::run(&mut cx, &self.command);
        if outcome.is_ok()
            && let Some(open) = &scene.open
        {
            open.update_profile(scene, &mut cx.document);
        }
        if outcome.is_ok()
            && cx.question.is_none()
            && let Err(broken) = cx.document.check()
        {
            outcome = Err(Stop::from(broken));
        }
        let ToolContext { question, document, marks, effect, .. } = cx;
        Run { outcome, question, document, marks, effect }
    }
}
