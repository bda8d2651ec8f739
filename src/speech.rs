//! Joins the recogniser, which knows no commands, to the command language, which knows no sound.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tugcad_editor::command::{Command, Expectation, SpokenGrammar, parse_spoken};
use tugcad_editor::{Input, SpokenWord};
use tugcad_voice::{Grammar, Utterance, Verdict};

/// The command language, for a recogniser. Clones share their names.
#[derive(Clone, Default)]
pub struct CommandGrammar(Arc<Mutex<SpokenGrammar>>);

impl CommandGrammar {
    /// Lets speech use these names from now on: usually those of the document's parameters.
    pub fn set_names(&self, names: Vec<String>) {
        *self.language() = SpokenGrammar::new(names);
    }

    /// Has speech lean towards what the editor waits for, and use its names.
    pub fn expect(&self, expectation: Expectation) {
        *self.language() = SpokenGrammar::expecting(expectation);
    }

    fn language(&self) -> MutexGuard<'_, SpokenGrammar> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Grammar for CommandGrammar {
    fn sample(&self) -> &str {
        SpokenGrammar::SAMPLE
    }

    fn brief_sample(&self) -> &str {
        SpokenGrammar::BRIEF_SAMPLE
    }

    fn prior(&mut self, text: &str) -> f32 {
        self.language().prior(text)
    }

    fn can_begin(&mut self, text: &str) -> bool {
        self.language().can_begin(text)
    }

    fn meaning(&mut self, text: &str) -> Option<String> {
        self.language().meaning(text)
    }
}

/// What the editor is told of an utterance: its words if it may be a command, and otherwise a notice.
pub fn input(utterance: &Utterance) -> Input {
    let reason = match utterance.verdict {
        Verdict::Sure => return Input::Heard { words: words(utterance) },
        Verdict::Unsure => return Input::Guess { words: words(utterance) },
        Verdict::Unfinished => "Go on",
        _ => "Not a command",
    };
    Input::Notice { text: format!("{reason}: \"{}\"", utterance.text()) }
}

/// The command that the editor would carry out, in a document with these names.
pub fn command(utterance: &Utterance, names: &[String]) -> Option<Command> {
    let is_sure = utterance.verdict == Verdict::Sure;
    is_sure.then(|| parse_spoken(&words(utterance), names).ok())?
}

fn words(utterance: &Utterance) -> Vec<SpokenWord> {
    let words = utterance.words.iter();
    words
        .map(|word| SpokenWord { text: word.text.clone(), start: word.start, end: word.end })
        .collect()
}
