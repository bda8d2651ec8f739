//! The keyboard and the number pad.

use super::Editor;
use super::state::PendingJob;
use crate::command::{self, Command};
use crate::job::{Answer, Invocation};
use crate::outcome::Outcome;
use crate::scene::PathPurpose;
use crate::{Action, Key, Tool, palette};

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
            // Once a number is begun, letters are its unit.
            Key::Character(sign)
                if !self.entry.is_empty() || sign.is_ascii_digit() || ".-".contains(sign) =>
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
                letter => match palette::tools().find(|entry| entry.key == Some(letter)) {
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
            Key::Enter if !self.entry.is_empty() => {
                let entry = std::mem::take(&mut self.entry);
                match command::parse(&entry) {
                    Ok(Command::Value { amounts }) => self.value(&amounts),
                    _ => Err(format!("`{entry}` is no number").into()),
                }
            }
            Key::Enter => self.confirm(),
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
        if self.selection.picks.is_empty() { Ok(()) } else { self.select_tool(Tool::Delete) }
    }

    /// Completes the innermost thing that is under way.
    pub(super) fn confirm(&mut self) -> Outcome {
        if self.state.held().is_some() {
            return self.release();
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
                self.selection.sketch_plane = None;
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
        let is_begun = |pending: &PendingJob| {
            !pending.job.answers.is_empty() || pending.job.invocation.is_sentence
        };
        if self.state.pending().is_some_and(is_begun) {
            self.signals.info("Cancelled");
        } else if self.tool != Tool::Drag {
            self.tool = Tool::Drag;
        } else {
            self.selection.picks.clear();
            (self.selection.sketch_plane, self.selection.measurement, self.selection.last_value) =
                Default::default();
            self.signals.clear_message();
        }
        self.restart_tool();
    }
}
