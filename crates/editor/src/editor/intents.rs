//! What the user wants done, and the queue in which it waits.
//!
//! An intent runs only once the model is evaluated. It keeps the aim that it was given with, so the
//! result does not depend on the worker's speed, and a replay gives the same document.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::Editor;
use super::pressing::Press;
use super::state::State;
use crate::aim::Aim;
use crate::command::Command;
use crate::job::Invocation;
use crate::{Action, Key};

#[derive(Debug)]
pub(super) enum Intent {
    Press(Press),
    Release,
    /// With whether the control key was down.
    Key(Key, bool),
    Action(Action),
    /// The context has what was pointed at when it was given.
    Command(Box<(Command, Invocation)>),
    Open(PathBuf),
    Save(PathBuf),
}

pub(super) struct IntentQueue {
    pub intents: VecDeque<(Option<Aim>, Intent)>,
    /// When the last one was carried out.
    acted_at: Instant,
}

impl Default for IntentQueue {
    fn default() -> Self {
        Self { intents: VecDeque::new(), acted_at: Instant::now() }
    }
}

impl Editor {
    /// Carries an intent out, or has it wait for the model.
    pub(super) fn want(&mut self, intent: Intent) {
        if self.is_blocked() && self.interrupts(&intent) {
            return;
        }
        self.queue.intents.push_back((self.devices.aim(self.state.is_button_down()), intent));
        self.run_queue();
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
        if cancels && self.queue.acted_at.elapsed() > PATIENCE {
            (self.files.work, self.state) = (None, State::Idle);
            self.queue.intents.clear();
            self.signals
                .info("No longer waiting. Undo takes back an edit that is still being evaluated");
            self.restart_tool();
            return true;
        }
        let undoes = undoes
            && self.queue.intents.is_empty()
            && self.files.work.is_none()
            && !self.state.is_releasing();
        if undoes {
            let outcome = self.undo(1, false);
            self.report(outcome);
        }
        undoes
    }

    pub(super) fn run_queue(&mut self) {
        while !self.is_blocked()
            && let Some((aim, intent)) = self.queue.intents.pop_front()
        {
            self.queue.acted_at = Instant::now();
            if self.guide_gives_way(&intent) {
                self.queue.intents.push_front((aim, intent));
                continue;
            }
            self.follow(aim);
            let outcome = match intent {
                Intent::Press(press) => self.press(press),
                Intent::Release => self.release(),
                Intent::Key(key, control) => self.key(key, control),
                Intent::Action(action) => self.act(action),
                Intent::Command(given) => self.command(given.0, given.1),
                Intent::Open(path) => self.open(path),
                Intent::Save(path) => self.save_over(path),
            };
            self.report(outcome);
        }
    }

    /// Has an intent run next, once the edit that was just made is evaluated.
    pub(super) fn then(&mut self, intent: Intent) {
        self.queue.intents.push_front((self.pointer.aim, intent));
    }
}
