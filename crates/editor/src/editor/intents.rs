//! What the user wants done, and the line in which it waits.
//!
//! An intent runs only once the model is evaluated, and
//! waits in line until then, with the aim that it was given with. So what the user gets does not
//! depend on how fast the worker is, and a replay gives what the session did.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::Editor;
use super::pressing::Press;
use crate::command::Command;
use crate::job::Context;
use crate::{Action, Key};

#[derive(Debug)]
pub(super) enum Intent {
    Press(Press),
    Release,
    /// With whether the control key was down.
    Key(Key, bool),
    Action(Action),
    /// The context has what was pointed at when it was given.
    Command(Box<(Command, Context)>),
    Open(PathBuf),
    Save(PathBuf),
}

impl Editor {
    /// Carries an intent out, or has it wait for the model.
    pub(super) fn want(&mut self, intent: Intent) {
        if self.is_blocked() && self.interrupts(&intent) {
            return;
        }
        self.waiting
            .push_back((self.devices.aim(self.hold.is_some(), &self.scene.palette), intent));
        self.work_off();
    }

    /// Cancelling and undoing must get through when the worker is stuck.
    fn interrupts(&mut self, intent: &Intent) -> bool {
        const PATIENCE: Duration = Duration::from_secs(1);
        let command = match intent {
            Intent::Command(given) => Some(&given.0),
            _ => None,
        };
        let cancels = command == Some(&Command::Cancel)
            || matches!(
                intent,
                Intent::Key(Key::Escape, _) | Intent::Action(Action::Key(Key::Escape))
            );
        let undoes = command == Some(&Command::Undo { steps: 1 })
            || matches!(
                intent,
                Intent::Key(Key::Character('z'), true) | Intent::Action(Action::Undo)
            );
        if cancels && self.acted_at.elapsed() > PATIENCE {
            (self.file_work, self.ending, self.waiting) = Default::default();
            self.signals
                .info("No longer waiting. Undo takes back an edit that is still being evaluated");
            self.restart_tool();
            return true;
        }
        let undoes =
            undoes && self.waiting.is_empty() && self.file_work.is_none() && self.ending.is_none();
        if undoes {
            let outcome = self.undo(1, false);
            self.report(outcome);
        }
        undoes
    }

    pub(super) fn work_off(&mut self) {
        while !self.is_blocked()
            && let Some((aim, intent)) = self.waiting.pop_front()
        {
            self.acted_at = Instant::now();
            self.follow(aim);
            let outcome = match intent {
                Intent::Press(press) => self.press(press),
                Intent::Release => self.release(),
                Intent::Key(key, control) => self.key(key, control),
                Intent::Action(action) => self.act(action),
                Intent::Command(given) => self.command(given.0, given.1),
                Intent::Open(path) => self.open(path),
                Intent::Save(path) => self.save_as(path),
            };
            self.report(outcome);
        }
    }

    /// Has an intent run next, once the edit that was just made is evaluated.
    pub(super) fn then(&mut self, intent: Intent) {
        self.waiting.push_front((self.aim, intent));
    }
}
