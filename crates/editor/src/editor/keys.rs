//! The keyboard and the number pad.

use super::Editor;
use crate::command::{self, Command};
use crate::job::{Answer, Context};
use crate::outcome::Outcome;
use crate::scene::PathPurpose;
use crate::{Action, Key, Tool, palette};

const LONGEST_ENTRY: usize = 60;

impl Editor {
    pub(super) fn key(&mut self, key: Key, control: bool) -> Outcome {
        match key {
            Key::Character(letter) if control => match letter.to_ascii_lowercase() {
                'z' => self.act(Action::Undo),
                'y' => self.act(Action::Redo),
                's' => self.act(Action::Save),
                'n' => self.command(Command::New, Context::default()),
                'o' => self.command(Command::Open { path: None }, Context::default()),
                'e' => self.ask_path(PathPurpose::Export),
                _ => Ok(()),
            },
            // Once a number is begun, letters are its unit.
            Key::Character(sign)
                if !self.entry.is_empty() || sign.is_ascii_digit() || ".-".contains(sign) =>
            {
                self.entry.extend((self.entry.len() < LONGEST_ENTRY).then_some(sign));
                Ok(())
            }
            Key::Character(letter) => match letter.to_ascii_lowercase() {
                'k' => self.act(Action::Lock),
                'p' => self.act(Action::Pin),
                'n' => self.act(Action::Snapping),
                letter => match palette::tools().find(|entry| entry.key == Some(letter)) {
                    Some(entry) if self.hold.is_none() => self.take_up(entry.tool),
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
            Key::Tab => self.gesture().map_or(Ok(()), |gesture| gesture.step(true)),
            Key::Delete => match self.gesture() {
                Some(gesture) => gesture.take_off(),
                None => self.delete_selection(),
            },
        }
    }

    fn delete_selection(&mut self) -> Outcome {
        if self.selection.is_empty() { Ok(()) } else { self.take_up(Tool::Delete) }
    }

    /// Completes the innermost thing that is under way.
    pub(super) fn confirm(&mut self) -> Outcome {
        if self.gesture().is_some() {
            return self.release();
        }
        match self
            .working
            .as_ref()
            .map(|working| (&working.question, working.job.answers.is_empty()))
        {
            Some((question, _)) if question.optional => self.answer(Answer::Done),
            Some((question, _)) if question.by_hand => {
                self.answer(self.hover.clone().map_or(Answer::Done, Answer::Pick))
            }
            Some((_, false)) => self.answer(Answer::Done),
            _ => {
                self.sketch_plane = None;
                self.take_up(Tool::Drag)
            }
        }
    }

    /// Gives up the innermost thing that is under way.
    pub(super) fn cancel(&mut self) {
        if !self.entry.is_empty() && self.gesture().is_none() {
            return self.entry.clear();
        }
        if self.cancel_hold() {
            return;
        }
        let is_begun = |working: &super::Working| {
            !working.job.answers.is_empty() || working.job.context.is_sentence
        };
        if self.working.as_ref().is_some_and(is_begun) {
            self.signals.info("Cancelled");
        } else if self.tool != Tool::Drag {
            self.tool = Tool::Drag;
        } else {
            self.selection.clear();
            (self.sketch_plane, self.kept_marks, self.last_value) = Default::default();
            self.signals.clear_message();
        }
        self.restart_tool();
    }
}
