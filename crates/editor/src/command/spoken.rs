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

/// Tells a recogniser, letter by letter, which texts can still become commands.
#[derive(Default)]
pub struct SpokenGrammar {
    names: Vec<String>,
    /// What may follow each run of words that was asked about lately.
    frontiers: HashMap<String, Frontier>,
}

const MAX_REMEMBERED: usize = 2000;

impl SpokenGrammar {
    /// Text in the language's style and with its rarer words, to show a recogniser what to expect.
    pub const SAMPLE: &str = "Sphere, cone, cylinder, spline, arc. Sketch on that face. \
        Rectangle 70 by 20 here. Draw a circle there, radius 4. Extrude this 10 millimeters. \
        Pocket that 2 deep. Revolve that. Drill a 3/8 inch hole there. Fillet that edge. \
        Chamfer this. Shell that. Mirror this. Pattern that along X. Fuse these. \
        Cut that from this. Move that down 7. Rotate that 45 degrees about Z. Measure this. \
        Delete that. Make that a quarter inch. Put that on this. Align this with that. \
        Lock this. Front view. Grid off. Save. Undo. Redo. Block 12 by 50 by 5.";

    /// The language, with these names as [`parse_spoken`] takes them.
    pub fn new(names: Vec<String>) -> Self {
        Self { names, frontiers: HashMap::new() }
    }

    /// Whether a command can begin with `text`, whose last word may be cut short.
    pub fn can_begin(&mut self, text: &str) -> bool {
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
        // Pointing words are numbered by their order, so that "please" does not change the key.
        let mut tokens = tokens(text);
        let mut pointers = 0;
        for token in &mut tokens {
            token.word = pointers;
            pointers += usize::from(matches!(&*token.text, "this" | "that" | "here" | "there"));
        }
        let key = serde_json::to_string(&read(&tokens, Names::Only(&self.names)).0.ok()?).ok()?;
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
        self.frontiers.entry(key).or_insert_with(|| read(tokens, Names::Only(&self.names)).1)
    }
}

fn tokens(text: &str) -> Vec<Token> {
    lexer::spoken(text.split_whitespace().map(|word| (word, None)))
}
