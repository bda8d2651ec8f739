//! The text form of labels and names.

use crate::name::Neighbours;
use crate::ranking::{AXES, Rank};
use crate::{Argument, Id, Label, Name};
use std::fmt;
use std::str::FromStr;

/// How deeply labels may nest in text. Each step of a history adds at most two levels.
pub const MAX_NAME_DEPTH: usize = 50_000;

const PUNCTUATION: [char; 5] = ['(', ')', ',', '\'', '@'];

/// Text that is no label or name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{text}` is not a name such as FT(block): expected {expected} at character {column}")]
pub struct ParseNameError {
    text: String,
    expected: &'static str,
    column: usize,
}

/// Writes an id, in single quotes where it would otherwise read as something else.
pub(crate) fn write_word(word: &str, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    if word.is_empty() || word.contains(PUNCTUATION) || word.trim() != word {
        write!(out, "'{}'", word.replace('\'', "''"))
    } else {
        out.write_str(word)
    }
}

struct Parser<'a> {
    whole: &'a str,
    rest: &'a str,
}

type Parsed<T> = Result<T, ParseNameError>;

impl Parser<'_> {
    fn fail<T>(&self, expected: &'static str) -> Parsed<T> {
        let column = self.whole[..self.whole.len() - self.rest.len()].chars().count() + 1;
        Err(ParseNameError { text: self.whole.chars().take(120).collect(), expected, column })
    }

    fn eat(&mut self, sign: char) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn tag(&mut self) -> Option<[u8; 2]> {
        let rest = self.rest.trim_start();
        let [kind @ (b'V' | b'E' | b'F'), role @ b'A'..=b'Z', b'(', ..] = *rest.as_bytes() else {
            return None;
        };
        self.rest = &rest[3..];
        Some([kind, role])
    }

    fn word(&mut self) -> Parsed<Id> {
        if !self.eat('\'') {
            let (word, rest) =
                self.rest.split_at(self.rest.find(PUNCTUATION).unwrap_or(self.rest.len()));
            if word.trim().is_empty() {
                return self.fail("an id");
            }
            self.rest = rest;
            return Ok(word.trim().into());
        }
        let mut word = String::new();
        loop {
            let Some((text, rest)) = self.rest.split_once('\'') else {
                return self.fail("a closing quote");
            };
            word.push_str(text);
            self.rest = rest.strip_prefix('\'').unwrap_or(rest);
            if self.rest.len() == rest.len() {
                return Ok(word.into());
            }
            word.push('\'');
        }
    }

    fn label(&mut self) -> Parsed<Label> {
        let Some(tag) = self.tag() else {
            return self.fail("two capitals and a bracket");
        };
        let mut current = (tag, Vec::new());
        let mut outer = Vec::new();
        loop {
            if let Some(tag) = self.tag() {
                if outer.len() >= MAX_NAME_DEPTH {
                    return self.fail("less nesting");
                }
                outer.push(std::mem::replace(&mut current, (tag, Vec::new())));
                continue;
            }
            let word = self.word()?;
            let argument = if self.eat(')') {
                let label = Label::new(current.0, current.1, &word);
                if label.is_weld() && label.inner().count() != 2 {
                    return self.fail("a weld of two labels");
                }
                let Some(parent) = outer.pop() else {
                    return Ok(label);
                };
                current = parent;
                Argument::Label(label)
            } else {
                Argument::Word(word)
            };
            current.1.push(argument);
            if !self.eat(',') {
                return self.fail("a comma, or an id and a closing bracket");
            }
        }
    }

    fn neighbours(&mut self) -> Parsed<Neighbours> {
        let mut neighbours = Neighbours::default();
        if !self.eat('[') {
            return Ok(neighbours);
        }
        let has_own = !self.rest.trim_start().starts_with('&');
        while has_own && (neighbours.own.is_empty() || self.eat('|')) {
            neighbours.own.push(self.label()?);
        }
        while self.eat('&') {
            neighbours.shared.push(self.label()?);
        }
        if self.eat(']') { Ok(neighbours) } else { self.fail("a closing square bracket") }
    }

    fn number(&mut self) -> Option<usize> {
        let end = self.rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(self.rest.len());
        let (digits, rest) = self.rest.split_at(end);
        self.rest = rest;
        digits.parse().ok()
    }

    fn rank(&mut self) -> Option<Rank> {
        let axis = AXES.iter().position(|&axis| self.eat(axis.to_ascii_lowercase()));
        let of_clusters = axis.is_none();
        let axis = axis.or_else(|| AXES.iter().position(|&axis| self.eat(axis)))?;
        let place = self.number()?.checked_sub(1)?;
        let count = self.eat('/').then(|| self.number())??;
        (place < count).then_some(Rank { of_clusters, axis, place, count })
    }

    fn end<T>(&self, value: T) -> Parsed<T> {
        if self.rest.trim().is_empty() { Ok(value) } else { self.fail("the end") }
    }
}

impl FromStr for Label {
    type Err = ParseNameError;
    fn from_str(text: &str) -> Parsed<Self> {
        let mut parser = Parser { whole: text, rest: text };
        let label = parser.label()?;
        parser.end(label)
    }
}

impl FromStr for Name {
    type Err = ParseNameError;
    fn from_str(text: &str) -> Parsed<Self> {
        let mut parser = Parser { whole: text, rest: text };
        let mut name =
            Name { label: parser.label()?, neighbours: parser.neighbours()?, ranks: Vec::new() };
        while parser.eat('#') {
            match parser.rank() {
                Some(rank) => name.ranks.push(rank),
                None => return parser.fail("a rank such as #X1/2"),
            }
        }
        parser.end(name)
    }
}
