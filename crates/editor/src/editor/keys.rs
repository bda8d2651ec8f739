//! The keyboard and the number pad.

use super::Editor;
use super::state::State;
use crate::command::{AssemblyCommand, Command, MateChange, MateChoice, Reference};
use crate::job::{Answer, Invocation};
use crate::outcome::Outcome;
use crate::pick::{Pick, Picked};
use crate::scene::PathPurpose;
use crate::{Action, Key, Tool, toolbox};

const MAX_ENTRY: usize = 60;

impl Editor {
    pub(super) fn key(&mut self, key: Key, control: bool) -> Outcome {
        match key {
            Key::Character(letter) if control => match letter.to_ascii_lowercase() {
                'z' => self.act(Action::Undo),
                'y' => self.act(Action::Redo),
                's' => self.act(Action::Save),
                'n' => self.command(Command::New, Invocation::default()),
                'o' => self.command(Command::Open { path: None }, Invocation::default()),
                'e' => self.ask_path(PathPurpose::Export),
                _ => Ok(()),
            },
            // An equals sign begins a value that starts with a letter.
            Key::Character(sign)
                if self.takes_letters() || sign.is_ascii_digit() || ".-=(".contains(sign) =>
            {
                if self.entry.len() < MAX_ENTRY {
                    self.entry.push(sign);
                }
                Ok(())
            }
            Key::Character(letter) => match letter.to_ascii_lowercase() {
                'k' => self.act(Action::Lock),
                'p' => self.act(Action::Pin),
                'n' => self.act(Action::Snapping),
                letter => match toolbox::tools().find(|entry| entry.key == Some(letter)) {
                    Some(entry) if !self.state.is_button_down() => self.select_tool(entry.tool),
                    _ => Ok(()),
                },
            },
            Key::Backspace => {
                if self.entry.pop().is_none() {
                    self.take_back_answer();
                }
                Ok(())
            }
            Key::Enter if !self.entry.is_empty() => self.submit_entry(),
            Key::Enter => {
                let accepted = self.state.held_mut().and_then(|gesture| gesture.accept());
                accepted.unwrap_or_else(|| self.confirm())
            }
            Key::Escape => {
                self.cancel();
                Ok(())
            }
            Key::Tab => self.state.held_mut().map_or(Ok(()), |gesture| gesture.step(true)),
            Key::Delete => match self.state.held_mut() {
                Some(gesture) => gesture.take_off(),
                None => self.delete_selection(),
            },
        }
    }

    fn delete_selection(&mut self) -> Outcome {
        if let State::Editing(dimension) = &self.state {
            let pick =
                Pick::named(Picked::Dimension((**dimension).clone().into()), dimension.anchor());
            self.selection.picks = vec![pick];
        }
        if self.model.scene.assembly.selected.is_some() && self.selection.picks.is_empty() {
            let remove =
                AssemblyCommand::Mate { which: MateChoice::Current, change: MateChange::Remove };
            return self.command(remove.into(), Invocation::default());
        }
        if self.selection.picks.is_empty() {
            return Ok(());
        }
        self.command(Command::Delete { what: vec![Reference::Selection] }, Invocation::default())
    }

    /// Completes the innermost thing that is under way.
    pub(super) fn confirm(&mut self) -> Outcome {
        if self.state.held().is_some() {
            return self.release();
        }
        if matches!(self.state, State::Editing(_)) {
            self.restart_tool();
            return Ok(());
        }
        match self
            .state
            .pending()
            .map(|pending| (&pending.question, pending.job.answers.is_empty()))
        {
            Some((question, _)) if question.optional => self.answer(Answer::Done),
            Some((question, _)) if question.by_hand => {
                self.answer(self.pointer.hover.clone().map_or(Answer::Done, Answer::Pick))
            }
            Some((_, false)) => self.answer(Answer::Done),
            _ => {
                self.close_sketch();
                self.select_tool(Tool::Drag)
            }
        }
    }

    /// Gives up the innermost thing that is under way.
    pub(super) fn cancel(&mut self) {
        if !self.entry.is_empty() && self.state.held().is_none() {
            return self.entry.clear();
        }
        if self.cancel_hold() {
            return;
        }
        if let Some(pending) = self.state.pending().filter(|pending| pending.is_begun()) {
            if let Command::FillField { step, field } = &pending.job.command
                && crate::tools::stage_for_picking(self.document(), step, field).is_some()
            {
                self.model.undo().ok();
            }
            self.state = State::Idle;
            self.selection.clear();
            self.signals.info("Cancelled");
        } else if matches!(self.state, State::Editing(_)) {
            self.signals.clear_message();
        } else if self.model.scene.assembly.exploded.is_some() {
            self.explode(false).ok();
        } else if self.tool != Tool::Drag {
            self.tool = Tool::Drag;
        } else {
            self.selection.clear();
            (self.selection.step, self.selection.measurement, self.selection.last_drag) =
                Default::default();
            self.close_sketch();
            self.select_mate(None);
            self.list_form();
            self.signals.clear_message();
        }
        self.restart_tool();
    }
}
