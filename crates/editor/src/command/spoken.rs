//! Speech: timed words in, and the language as a recogniser needs it.

use std::collections::HashMap;

use super::grammar::read;
use super::lexer::{self, Token};
use super::matcher::{Frontier, Names};
use super::{Command, ParseError};
use crate::SpokenWord;

/// Reads an utterance. Each "this", "that" or "here" is given the time of its word's middle.
///
/// Speech can name only what is in `names`, usually the document's parameters. Were any word a
/// name, "remove your shoes" would be a command.
pub fn parse_spoken(words: &[SpokenWord], names: &[String]) -> Result<Command, ParseError> {
    let timed = words.iter().map(|word| (word.text.trim(), Some(word.start.midpoint(word.end))));
    read(&lexer::spoken(timed), Names::Only(names)).0
}

/// What the editor is ready to hear just now.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expectation {
    /// The names that speech may use.
    pub names: Vec<String>,
    /// Whether a drag or a tool waits for a number.
    pub wants_value: bool,
    /// Whether a guess waits for a yes or a no.
    pub wants_answer: bool,
}

/// Whether `text` says yes or no, if it says either.
pub fn parse_answer(text: &str) -> Option<bool> {
    let text = text.trim_matches(|sign: char| !sign.is_alphabetic()).to_lowercase();
    ANSWERS.iter().find(|(word, _)| *word == text).map(|(_, is_yes)| *is_yes)
}

const ANSWERS: [(&str, bool); 5] =
    [("yes", true), ("yeah", true), ("yep", true), ("no", false), ("nope", false)];
/// In logarithms of probability: what is waited for gains this, and what breaks off a drag loses it.
const EXPECTED: f32 = 2.0;
/// What a size loses if its "five" may be an echo of the "by" after it.
const ECHO: f32 = 1.5;

/// Tells a recogniser, letter by letter, which texts can still become commands.
#[derive(Default)]
pub struct SpokenGrammar {
    expectation: Expectation,
    /// What may follow each run of words that was asked about lately.
    frontiers: HashMap<String, Frontier>,
}

const MAX_REMEMBERED: usize = 2000;

impl SpokenGrammar {
    /// Text in the language's style and with its rarer words, to show a recogniser what to expect.
    pub const SAMPLE: &str = "Sphere, cone, spline, arc. Sketch on that face. Rectangle 70 by 20 \
        here. Block 90 by 80 by 12. Draw a circle there, radius 4. Cylinder here, diameter 16, \
        height 2.5. Extrude this 10 millimeters. Pocket that through all. Revolve that. Drill a \
        3/8 inch hole there, 2 deep. Fillet that edge. Chamfer this. Shell that. Mirror this. \
        Pattern that along X. Fuse these. Cut that from this. Move that down 7. Rotate that 45 \
        degrees about Z. Measure this. Delete that. Make that a quarter inch wider. Set wall \
        thickness to 3. Put that on this. Align this with that. Flip mate 1. Lock this. Front \
        view. Section off. Zoom to fit. Export. Save. Undo. Redo.";

    /// The same for a word or two. Numbers are written both ways, so that neither is favoured.
    pub const BRIEF_SAMPLE: &str = "Undo. 12. Lock that. Redo. Five. Cancel. Twenty. Zoom in. \
        Save. Nine. Delete this. Cone. Zero. Arc. Three. Four inches. Fillet. Done. Eight. \
        Fifteen. Sphere. One. Top view. Next. Six. Spline. Four. Help. Two. Seven.";

    /// The language, with these names as [`parse_spoken`] takes them.
    pub fn new(names: Vec<String>) -> Self {
        Self::expecting(Expectation { names, ..Expectation::default() })
    }

    /// The language as an editor needs it just now.
    pub fn expecting(expectation: Expectation) -> Self {
        Self { expectation, frontiers: HashMap::new() }
    }

    /// The logarithm of how much likelier than usual the command `text` is.
    pub fn prior(&self, text: &str) -> f32 {
        // "Sixty by" is easily heard as "sixty-five by", and round sizes are the commoner.
        let is_echo = |pair: &[Token]| {
            let is_odd_five =
                pair[0].numeral().is_some_and(|size| size > 20.0 && size % 10.0 == 5.0);
            is_odd_five && matches!(&*pair[1].text, "by" | "x")
        };
        let echoes = tokens(text).windows(2).filter(|pair| is_echo(pair)).count();
        self.expectedness(text) - ECHO * echoes as f32
    }

    fn expectedness(&self, text: &str) -> f32 {
        use Command::{
            Cancel, Detach, Finish, Make, NextReading, PreviousReading, Switch, Undo, Value,
        };
        if self.answer(text).is_some() {
            return EXPECTED;
        }
        match read(&tokens(text), Names::Only(&self.expectation.names)).0 {
            _ if !self.expectation.wants_value => 0.0,
            Ok(Value { .. } | Make { .. }) => EXPECTED,
            Ok(Cancel | Finish | NextReading | PreviousReading) => 0.0,
            Ok(Detach { .. } | Switch { .. } | Undo { .. }) => 0.0,
            _ => -EXPECTED,
        }
    }

    fn answer(&self, text: &str) -> Option<bool> {
        parse_answer(text).filter(|_| self.expectation.wants_answer)
    }

    /// Whether a command can begin with `text`, whose last word may be cut short.
    pub fn can_begin(&mut self, text: &str) -> bool {
        let start = text.trim_matches(|sign: char| !sign.is_alphanumeric()).to_lowercase();
        if self.expectation.wants_answer && ANSWERS.iter().any(|(word, _)| word.starts_with(&start))
        {
            return true;
        }
        let tokens = tokens(text);
        let Some((last, before)) = tokens.split_last() else { return true };
        let next = self.frontier(before);
        let is_open = text.ends_with(&last.written);
        let is_numeral = last.numeral().is_some()
            || (is_open && last.text.strip_suffix('/').is_some_and(|n| n.parse::<u32>().is_ok()));
        let begins = |word: &String| word.starts_with(&last.text);
        next.at == before.len()
            && ((is_numeral && next.numeral)
                || next.words.contains(&last.text)
                || (is_open && next.words.iter().any(begins)))
    }

    /// If `text` is a command, a key that it shares with the other wordings of that command.
    pub fn meaning(&self, text: &str) -> Option<String> {
        if let Some(is_yes) = self.answer(text) {
            return Some(is_yes.to_string());
        }
        // Pointing words are numbered by their order, so that "please" does not change the key.
        let mut tokens = tokens(text);
        let mut pointers = 0;
        for token in &mut tokens {
            token.word = pointers;
            pointers += usize::from(matches!(&*token.text, "this" | "that" | "here" | "there"));
        }
        let key =
            serde_json::to_string(&read(&tokens, Names::Only(&self.expectation.names)).0.ok()?)
                .ok()?;
        // "This edge" means what "this" does. "This part" and "this hole" need not.
        Some(
            ["\"edge\"", "\"face\"", "\"profile\""]
                .iter()
                .fold(key, |key, noun| key.replace(noun, "null")),
        )
    }

    fn frontier(&mut self, tokens: &[Token]) -> &Frontier {
        if self.frontiers.len() > MAX_REMEMBERED {
            self.frontiers.clear();
        }
        let key = tokens.iter().flat_map(|token| [token.text.as_str(), " "]).collect();
        self.frontiers
            .entry(key)
            .or_insert_with(|| read(tokens, Names::Only(&self.expectation.names)).1)
    }
}

fn tokens(text: &str) -> Vec<Token> {
    lexer::spoken(text.split_whitespace().map(|word| (word, None)))
}
