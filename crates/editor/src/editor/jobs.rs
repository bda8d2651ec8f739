//! The tool in hand, and the job that it is on.

use tugcad_model::{Node, Query};

use super::Editor;
use super::intents::Intent;
use super::state::{FollowUp, PendingJob, State};
use crate::aim::HandMotion;
use crate::command::Command;
use crate::draw::Annotations;
use crate::job::{Answer, Effect, Invocation, Job, Run};
use crate::outcome::Outcome;
use crate::{Action, Tool, tools};

impl Editor {
    pub(super) fn select_tool(&mut self, tool: Tool) -> Outcome {
        if self.finish_pending()? {
            self.then(Intent::Action(Action::Tool(tool)));
            return Ok(());
        }
        // A sketch begins on whatever is picked next, and not on the last one's plane.
        if tool == Tool::Sketch {
            self.close_sketch();
        }
        self.tool = tool;
        self.signals.clear_message();
        tool.command().map_or(Ok(()), |command| self.start(command, Invocation::default()))
    }

    /// Ends what is under way, keeping a drag or the lines drawn so far. Returns whether that made
    /// an edit, which must be evaluated before the next.
    pub(super) fn finish_pending(&mut self) -> Outcome<bool> {
        self.entry.clear();
        if self.state.held().is_some() {
            self.release()?;
        }
        self.cancel_hold();
        if self.state.pending().is_some_and(|it| it.question.optional && it.question.by_hand) {
            self.answer(Answer::Done)?;
        }
        self.drop_job();
        Ok(self.is_blocked())
    }

    pub(super) fn drop_job(&mut self) {
        if matches!(self.state, State::Asking { .. } | State::Editing(_)) {
            self.state = State::Idle;
        }
        self.model.end_preview();
    }

    pub(super) fn start(&mut self, command: Command, mut invocation: Invocation) -> Outcome {
        invocation.pointed = invocation.pointed.and_then(|pick| self.model.scene.refreshed(&pick));
        invocation.selection.clone_from(&self.selection.picks);
        invocation.sketch_plane.clone_from(&self.selection.sketch_plane);
        invocation.pins.clone_from(&self.selection.pins);
        self.signals.clear_message();
        let outcome = self.run(Job { command, invocation, answers: Vec::new() }, None);
        if outcome.is_err() {
            self.restart_tool();
        }
        outcome
    }

    /// Begins the tool in hand afresh, with nothing picked.
    pub(super) fn restart_tool(&mut self) {
        if self.is_blocked() {
            return;
        }
        self.drop_job();
        if let Some(command) = self.tool.command() {
            let sketch_plane = self.selection.sketch_plane.clone();
            let invocation = Invocation { sketch_plane, ..Invocation::default() };
            self.run(Job { command, invocation, answers: Vec::new() }, None).ok();
        }
    }

    /// Leaves `Asking`, with the job and the press that it had.
    fn take_job(&mut self) -> Option<(Job, Option<Box<HandMotion>>)> {
        match self.state.take() {
            State::Asking { pending, press } => Some((pending.job, press)),
            state => {
                self.state = state;
                None
            }
        }
    }

    /// An answer that the tool refuses is forgotten, and the question stands.
    pub(super) fn answer(&mut self, answer: Answer) -> Outcome {
        let Some((job, press)) = self.take_job() else { return Ok(()) };
        let mut answered = job.clone();
        answered.answers.push(answer);
        self.signals.clear_message();
        self.run(answered, press.clone()).inspect_err(|_| drop(self.run(job, press)))
    }

    pub(super) fn take_back_answer(&mut self) -> bool {
        let State::Asking { pending, .. } = &mut self.state else { return false };
        let had_answer = pending.job.answers.pop().is_some();
        self.preview_tool();
        had_answer
    }

    /// Shows what the tool would do with the hand where it is now.
    pub(super) fn preview_tool(&mut self) {
        if self.model.is_current()
            && let Some((job, press)) = self.take_job()
        {
            self.run(job, press).ok();
        }
    }

    /// Runs a job as far as its answers take it: to `Asking`, or to its edit.
    fn run(&mut self, job: Job, press: Option<Box<HandMotion>>) -> Outcome {
        let Run { outcome, question, document, marks, effect } =
            job.run(&self.model.scene, self.pointer.hover.as_ref());
        if let Some(question) = question {
            let changes = outcome.is_ok() && document != self.model.scene.document;
            let preview = changes.then_some(document);
            match &preview {
                Some(preview) => self.model.preview(preview, Query::quick()),
                None => self.model.end_preview(),
            }
            let pending = PendingJob { job, question, marks, preview }.into();
            self.state = State::Asking { pending, press };
            return Ok(());
        }
        let what = outcome?;
        let before = &self.model.scene.document;
        let is_new = |node: &&Node| node.op.is_solid() && before.node(&node.id).is_none();
        let made = document.nodes().rfind(is_new).map(|node| node.id.to_string());
        let made = made.filter(|_| document.nodes().len() > before.nodes().len());
        match &job.command {
            // Rolling back for the picks was this edit's first half.
            Command::FillField { step, field }
                if tools::stage_for_picking(before, step, field).is_some() =>
            {
                self.model.amend(document);
                self.signals.info(what);
            }
            _ => drop(self.commit(what, document)),
        }
        if !self.tool.stays() {
            self.tool = Tool::Drag;
        }
        if let Command::Rename { to, .. } = &job.command {
            self.selection.step =
                self.selection.step.take().map(|step| {
                    if self.document().node(&step).is_some() { step } else { to.clone() }
                });
        }
        if made.is_some() {
            self.selection.step = made;
            self.close_sketch();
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
        self.take_effect(effect, marks)
    }

    fn take_effect(&mut self, effect: Effect, marks: Annotations) -> Outcome {
        let selection = &mut self.selection;
        match effect {
            Effect::None => {}
            Effect::Select(picks) => {
                let scene = &self.model.scene;
                selection.step =
                    picks.last().and_then(|pick| scene.step_behind(pick)).map(|id| id.to_string());
                selection.set(picks, scene);
                self.list_form();
            }
            Effect::Pin(picks, on) => {
                selection.pins.retain(|pin| !picks.iter().any(|pick| pick.is_same(pin)));
                selection.pins.extend(picks.into_iter().filter(|_| on));
            }
            Effect::SketchOn(plane) => {
                let frame = plane.node().and_then(|id| self.model.scene.plane_frame(id));
                let normal = plane.normal().or(frame.map(|frame| frame * nalgebra::Vector3::z()));
                selection.sketch_plane = Some(*plane);
                self.model.scene.open_sketch(None);
                normal.into_iter().for_each(|normal| self.face(normal, self.bounds()));
                if !matches!(self.tool.command(), Some(Command::Draw { .. })) {
                    self.tool = Tool::Line;
                }
            }
            Effect::OpenSketch(open) => self.open_sketch(open),
            Effect::Section(section) => {
                self.model.scene.section = Some(section);
                self.pointer.invalidate();
            }
            Effect::Transparent(part, on) => {
                self.model.scene.set_transparent(&part, on);
                self.list_panels();
            }
            Effect::Verify if !self.model.is_current() => {
                self.state = State::Evaluating(FollowUp::Verify)
            }
            Effect::Verify => {}
            Effect::KeepAnnotations => selection.measurement = marks,
            Effect::Recognize(boolean) => {
                self.state = State::Evaluating(FollowUp::Recognize(boolean));
            }
            Effect::Drag(drag) => {
                self.signals.clear_message();
                self.state = State::Releasing(drag);
                return self.end_gesture(false);
            }
            Effect::Move => self.tool = Tool::Move,
            Effect::SelectMate(index) => self.select_mate(Some(index)),
        }
        self.restart_tool();
        Ok(())
    }
}
