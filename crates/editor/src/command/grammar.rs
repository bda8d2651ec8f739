//! The whole language, put together, and the reading of tokens in it.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::lexer::Token;
use super::matcher::{Frontier, Matcher, Names, Slot, name_words};
use super::pattern::{Pattern, Table};
use super::{Command, numbers, references, sentences};

/// More than any command needs. It bounds the work that a pasted page can cause.
const MAX_TOKENS: usize = 200;

/// Why some words are no command.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseError {
    /// There were no words.
    #[error("no command was given")]
    Empty,
    /// A word has no place where it stands.
    #[error("\"{word}\" is not understood here; {}", advice(.suggestion.as_deref()))]
    Unexpected {
        /// The word, as written.
        word: String,
        /// A similar word that would do.
        suggestion: Option<String>,
    },
    /// The words begin a command, but stop short.
    #[error("the command is unfinished; {}", advice(None))]
    Unfinished,
    /// The words form a command that makes no sense.
    #[error("{0}")]
    Invalid(&'static str),
}

fn advice(suggestion: Option<&str>) -> String {
    suggestion
        .map_or("\"help\" lists the commands".into(), |word| format!("did you mean \"{word}\"?"))
}

pub(super) type Reading<T> = Result<T, ParseError>;

/// A pattern, and how to make a command of its slots.
pub(super) type Sentence = (&'static str, fn(Phrase) -> Reading<Command>);

struct Grammar {
    terms: HashMap<&'static str, Pattern>,
    sentences: Vec<(Pattern, &'static Sentence)>,
}

static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| {
    let courtesies = [
        ("opening", "[ok|okay] [and] [now|then] [(can|could) you|let's|i want to] [please]"),
        ("closing", "[please]"),
    ];
    let written = [&courtesies, numbers::TERMS, references::TERMS].into_iter();
    let written = written.chain(sentences::TERMS.iter().copied()).flatten();
    let mut terms: HashMap<_, _> =
        written.map(|&(name, text)| (name, Pattern::new(text))).collect();
    terms.extend(numbers::tables().into_iter().chain(references::tables()));
    terms.extend(sentences::tables());
    let sentences = sentences::ALL.iter().copied().flatten().map(|sentence| {
        let (opening, closing) = (Pattern::Term("opening"), Pattern::Term("closing"));
        (Pattern::Sequence(vec![opening, Pattern::new(sentence.0), closing]), sentence)
    });
    Grammar { terms, sentences: sentences.collect() }
});

pub(super) fn is_in_language(word: &str) -> bool {
    let sentences = GRAMMAR.sentences.iter().map(|(pattern, _)| pattern);
    GRAMMAR.terms.values().chain(sentences).any(|pattern| pattern.mentions(word))
}

/// The command that the tokens make, and how far they follow the language.
pub(super) fn read(tokens: &[Token], names: Names) -> (Reading<Command>, Frontier) {
    if tokens.len() > MAX_TOKENS {
        return (Err(ParseError::Invalid("that is too long for a command")), Frontier::default());
    }
    let mut matcher = Matcher::new(&GRAMMAR.terms, tokens, names);
    let mut whole = Vec::new();
    for (pattern, (_, build)) in &GRAMMAR.sentences {
        let fits = matcher.fits(pattern, 0).into_iter().filter(|fit| fit.end == tokens.len());
        whole.extend(fits.map(|fit| (fit, build)));
    }
    let reading = match whole.into_iter().min_by_key(|(fit, _)| fit.guesses) {
        Some((fit, build)) => {
            let slot = Slot { name: "", tokens: 0..fit.end, inner: fit.slots };
            build(Phrase { slot: &slot, all: tokens, names })
        }
        None => Err(mismatch(tokens, &matcher.frontier)),
    };
    (reading, matcher.frontier)
}

fn mismatch(tokens: &[Token], frontier: &Frontier) -> ParseError {
    let Some(token) = tokens.get(frontier.at) else {
        return if tokens.is_empty() { ParseError::Empty } else { ParseError::Unfinished };
    };
    if token.text.contains(',') && token.text.starts_with(|c: char| c.is_ascii_digit()) {
        return ParseError::Invalid("write a number with no comma in it, such as 1500 or 1.5");
    }
    let likeness = |word: &&String| strsim::normalized_damerau_levenshtein(word, &token.text);
    let nearest = frontier.words.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let suggestion = nearest.filter(|word| likeness(word) > 0.6).cloned();
    ParseError::Unexpected { word: token.written.clone(), suggestion }
}

/// Some matched tokens, with the slots inside them.
#[derive(Clone, Copy)]
pub(super) struct Phrase<'a> {
    slot: &'a Slot,
    all: &'a [Token],
    names: Names<'a>,
}

impl<'a> Phrase<'a> {
    pub fn tokens(self) -> &'a [Token] {
        &self.all[self.slot.tokens.clone()]
    }

    pub fn text(self) -> String {
        self.tokens().iter().map(|token| token.text.as_str()).collect::<Vec<_>>().join(" ")
    }

    pub fn each(self, name: &'static str) -> impl Iterator<Item = Self> {
        let slots = self.slot.inner.iter().filter(move |slot| slot.name == name);
        slots.map(move |slot| Self { slot, ..self })
    }

    pub fn get(self, name: &'static str) -> Option<Self> {
        self.each(name).next()
    }

    pub fn has(self, name: &'static str) -> bool {
        self.get(name).is_some()
    }

    /// What the table says of the words in a slot.
    pub fn look_up<T: Clone>(self, name: &'static str, table: &Table<T>) -> Option<T> {
        table.meaning(&self.get(name)?.text())
    }

    /// The name that these words are, spelled as the document spells it.
    pub fn name(self) -> String {
        let text = self.text();
        match self.names {
            Names::Any => self.tokens().iter().map(|token| token.written.as_str()).collect(),
            Names::Only(names) => names
                .iter()
                .find(|name| name_words(name).join(" ") == text)
                .cloned()
                .unwrap_or(text),
        }
    }
}

/// For a slot that the pattern does not let go unfilled.
pub(super) fn required<T>(value: Option<T>) -> Reading<T> {
    value.ok_or(ParseError::Unfinished)
}
