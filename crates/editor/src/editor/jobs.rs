//! The tool in hand, and the job that it is on.

use tugcad_model::{Document, Query};

use super::Editor;
use super::intents::Intent;
use crate::command::Command;
use crate::draw::Marks;
use crate::job::{Answer, Context, Effect, Job, Question, Run};
use crate::outcome::Outcome;
use crate::{Action, Tool};

/// A job that waits for an answer.
pub(super) struct Working {
    pub job: Job,
    pub question: Question,
    pub marks: Marks,
    /// The document as it would be if the answer were given now.
    pub draft: Option<Document>,
}

impl Editor {
    pub(super) fn take_up(&mut self, tool: Tool) -> Outcome {
        if self.wind_up()? {
            self.then(Intent::Action(Action::Tool(tool)));
            return Ok(());
        }
        self.tool = tool;
        self.signals.clear_message();
        tool.command().map_or(Ok(()), |command| self.start(command, Context::default()))
    }

    /// Ends what is under way, keeping a drag or the lines drawn so far. Returns whether that made
    /// an edit, which must be evaluated before the next.
    pub(super) fn wind_up(&mut self) -> Outcome<bool> {
        self.entry.clear();
        if self.gesture().is_some() {
            self.release()?;
        }
        self.hold = None;
        if self
            .working
            .as_ref()
            .is_some_and(|working| working.question.optional && working.question.by_hand)
        {
            self.answer(Answer::Done)?;
        }
        self.working = None;
        self.model.end_preview();
        Ok(self.is_blocked())
    }

    pub(super) fn start(&mut self, command: Command, mut context: Context) -> Outcome {
        context.pointed = context.pointed.and_then(|pick| self.model.stage.refreshed(&pick));
        context.selection.clone_from(&self.selection);
        context.sketch_plane.clone_from(&self.sketch_plane);
        context.pins.clone_from(&self.pins);
        self.signals.clear_message();
        let outcome = self.run(Job { command, context, answers: Vec::new() });
        if outcome.is_err() {
            self.restart_tool();
        }
        outcome
    }

    /// Begins the tool in hand afresh, with nothing picked.
    pub(super) fn restart_tool(&mut self) {
        if !self.is_blocked() {
            let context = Context { sketch_plane: self.sketch_plane.clone(), ..Context::default() };
            let job =
                self.tool.command().map(|command| Job { command, context, answers: Vec::new() });
            self.working = None;
            self.model.end_preview();
            job.map(|job| self.run(job));
        }
    }

    pub(super) fn waits_for_hand(&self) -> bool {
        self.working.as_ref().is_some_and(|working| working.question.by_hand)
    }

    /// An answer that the tool refuses is forgotten, and the question stands.
    pub(super) fn answer(&mut self, answer: Answer) -> Outcome {
        let Some(Working { job, .. }) = self.working.take() else { return Ok(()) };
        let mut answered = job.clone();
        answered.answers.push(answer);
        self.signals.clear_message();
        self.run(answered).inspect_err(|_| drop(self.run(job)))
    }

    pub(super) fn take_back_answer(&mut self) -> bool {
        let has_answer =
            self.working.as_mut().is_some_and(|working| working.job.answers.pop().is_some());
        self.rehearse();
        has_answer
    }

    /// Shows what the tool would do with the hand where it is now.
    pub(super) fn rehearse(&mut self) {
        if let Some(working) =
            self.working.take_if(|_| self.model.is_current() && self.ending.is_none())
        {
            self.run(working.job).ok();
        }
    }

    fn run(&mut self, job: Job) -> Outcome {
        let Run { outcome, question, document, marks, effect } =
            job.run(&self.model.stage, self.hover.as_ref());
        if let Some(question) = question {
            let draft =
                outcome.ok().map(|_| document).filter(|draft| *draft != self.model.stage.document);
            match &draft {
                Some(draft) => self.model.preview(draft, Query::quick()),
                None => self.model.end_preview(),
            }
            self.working = Some(Working { job, question, marks, draft });
            return Ok(());
        }
        let what = outcome?;
        let is_drawing = matches!(job.command, Command::Draw { .. });
        let edits = self.commit(what, document);
        self.hold = None;
        if !self.tool.stays() {
            self.tool = Tool::Drag;
        }
        if edits && !is_drawing {
            self.sketch_plane = None;
        }
        if !matches!(
            job.command,
            Command::Lock { .. }
                | Command::Unlock { .. }
                | Command::Make { .. }
                | Command::Adjust { .. }
        ) {
            self.selection.clear();
        }
        match effect {
            Effect::None => {}
            Effect::Select(picks) => self.selection = picks,
            Effect::Pin(picks, on) => {
                self.pins.retain(|pin| !picks.iter().any(|pick| pick.is_same(pin)));
                self.pins.extend(picks.into_iter().filter(|_| on));
            }
            Effect::SketchOn(plane) => {
                self.sketch_plane = Some(*plane);
                if !matches!(self.tool.command(), Some(Command::Draw { .. })) {
                    self.tool = Tool::Line;
                }
            }
            Effect::KeepMarks => self.kept_marks = marks,
            Effect::Recognize(boolean) => self.unrecognized = Some(boolean),
            Effect::Drag(drag) => {
                self.signals.clear_message();
                self.ending = Some(drag);
                return self.end_gesture(false);
            }
            Effect::Move => self.tool = Tool::Move,
        }
        self.restart_tool();
        Ok(())
    }
}
