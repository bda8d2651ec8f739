//! Speech: what is heard, what is only guessed, and what the editor is ready to hear.

use super::Editor;
use super::intents::Intent;
use super::state::State;
use crate::SpokenWord;
use crate::command::{self, Command};
use crate::job::Invocation;
use crate::words::spoken_forms;

/// How long a guess waits for its yes, in seconds.
const GUESS_SECONDS: f64 = 6.0;
/// Each name slows recognition a little, and makes other talk likelier to be a command.
const MAX_TITLES: usize = 100;

/// A command that may have been said, with what was pointed at then.
pub(super) struct Guess {
    given: (Command, Invocation),
    until: f64,
}

impl Editor {
    pub(super) fn hear(&mut self, words: &[SpokenWord]) {
        let Some(first) = words.first() else { return };
        self.follow_devices();
        let text = joined(words);
        self.signals.heard(text.clone());
        if !command::parse_answer(&text).is_some_and(|is_yes| self.answer_guess(is_yes)) {
            self.guess = None;
            self.give(
                command::parse_spoken(words, &self.scene.expectation.names),
                self.since(first),
            );
        }
    }

    pub(super) fn offer_guess(&mut self, words: &[SpokenWord]) {
        let Some(first) = words.first() else { return };
        let text = joined(words);
        let text = text.trim_end_matches(['.', '!', '?']);
        let Ok(command) = command::parse_spoken(words, &self.scene.expectation.names) else {
            return self.signals.info(format!("Not sure: \"{text}\""));
        };
        self.signals.info(format!("Did you say \"{text}\"? Say yes, or say it again"));
        let until = self.signals.now + GUESS_SECONDS;
        self.guess = Some(Guess { given: (command, self.since(first)), until });
    }

    /// Returns whether a guess was waiting.
    fn answer_guess(&mut self, is_yes: bool) -> bool {
        let Some(guess) = self.guess.take().filter(|guess| self.signals.now < guess.until) else {
            return false;
        };
        self.signals.clear_message();
        if is_yes {
            self.want(Intent::Command(guess.given.into()));
        }
        true
    }

    /// What was pointed at from the first word on.
    fn since(&self, first: &SpokenWord) -> Invocation {
        let log = &self.pointer.log;
        let (pointed, trail) = (log.at(first.start).cloned(), log.since(first.start));
        Invocation { pointed, trail, ..Invocation::default() }
    }

    /// Parameters, and then parts and features by their titles.
    pub(super) fn list_spoken_names(&mut self) {
        let parts = &self.scene.panels.parts;
        let features = parts.iter().flat_map(|part| &part.features).map(|feature| &feature.title);
        let titles = parts.iter().map(|part| &part.title).chain(features).take(MAX_TITLES);
        let mut names = self.parameter_names();
        names.extend(titles.flat_map(|title| spoken_forms(title)));
        self.scene.expectation.names = names;
    }

    /// Whether a number would set something now.
    pub(super) fn wants_value(&self) -> bool {
        self.state.held().is_some()
            || matches!(self.state, State::Editing(_))
            || self.state.pending().is_some_and(|it| it.question.by_hand || it.question.optional)
    }

    pub(super) fn draw_expectation(&mut self) {
        let wants_value = self.wants_value();
        let wants_answer = self.guess.as_ref().is_some_and(|guess| self.signals.now < guess.until);
        let phrases = match self.state.pending() {
            _ if wants_answer => "yes, no",
            _ if self.state.held().is_some() => "a number, next, done, cancel",
            _ if wants_value => "a number, done, cancel",
            Some(_) => "done, cancel, undo",
            None if self.model.shown.parts.is_empty() => "block 60 by 40 by 10, open, help",
            None => "make this 12, fillet this 2, drill a 6 hole here, undo, help",
        };
        self.scene.status.sayable = self.is_listening().then(|| format!("Say: {phrases}"));
        let expectation = &mut self.scene.expectation;
        (expectation.wants_value, expectation.wants_answer) = (wants_value, wants_answer);
    }

    pub(super) fn is_listening(&self) -> bool {
        self.devices.is_listening
    }
}

fn joined(words: &[SpokenWord]) -> String {
    words.iter().map(|word| word.text.trim()).collect::<Vec<_>>().join(" ")
}
