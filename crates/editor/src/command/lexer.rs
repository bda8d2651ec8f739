//! Splits text into words and numerals: `40x30mm` is four tokens, `ET(bc,block)` is one.

use tugcad_model::{Id, Name, Scalar};

use super::grammar::is_in_language;

/// A word or numeral, and where it came from.
#[derive(Clone, Debug)]
pub(super) struct Token {
    /// In lower case, with a symbol spelled out.
    pub text: String,
    /// As written, for names and messages.
    pub written: String,
    /// The index of the word that it is part of.
    pub word: usize,
    /// When that word was spoken.
    pub time: Option<f64>,
    /// Whether it is a typed parameter or expression.
    pub is_formula: bool,
}

impl Token {
    /// The value of `12`, `.5` or `3/8`.
    pub fn numeral(&self) -> Option<f64> {
        if !self.text.chars().all(|c| c.is_ascii_digit() || c == '.' || c == '/') {
            return None;
        }
        match self.text.split_once('/') {
            Some((above, below)) => Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?),
            None => self.text.parse().ok(),
        }
    }
}

const PUNCTUATION: [char; 6] = [',', '.', '!', '?', ';', ':'];

/// The tokens of spoken words, each with its time.
pub(super) fn spoken<'a>(words: impl Iterator<Item = (&'a str, Option<f64>)>) -> Vec<Token> {
    let mut tokens = Vec::new();
    for (word, (written, time)) in words.enumerate() {
        tokens.extend(pieces(written).map(|(text, written)| Token {
            text,
            written,
            word,
            time,
            is_formula: false,
        }));
    }
    tokens
}

/// The tokens of a typed line, in which names stay whole.
pub(super) fn typed(line: &str, parameters: &[String]) -> Vec<Token> {
    let line = close_up_operators(line);
    let mut depth = 0_usize;
    let is_gap = |c: char| {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && c.is_whitespace()
    };
    let mut tokens = Vec::new();
    for (word, written) in line.split(is_gap).filter(|w| !w.is_empty()).enumerate() {
        let bare = written.trim_end_matches(PUNCTUATION);
        let is_formula = is_formula(bare, parameters);
        let token = |(text, written)| Token { text, written, word, time: None, is_formula };
        if is_formula || is_name(bare) {
            tokens.push(token((bare.to_lowercase(), bare.to_owned())));
        } else {
            tokens.extend(pieces(written).map(token));
        }
    }
    tokens
}

/// `2 * gap` becomes `2*gap`. A minus is an operator only with a space on both sides.
fn close_up_operators(line: &str) -> String {
    let mut closed = line.replace(" - ", "-");
    for operator in ["*", "+", "^", "/"] {
        closed = closed.split(operator).map(str::trim).collect::<Vec<_>>().join(operator);
    }
    closed
}

/// `1-1/2` and `3/8` are numerals, and `a-b` is a name unless both are parameters.
fn is_formula(word: &str, parameters: &[String]) -> bool {
    if word.parse::<Name>().is_ok() {
        return false;
    }
    let Ok(Scalar::Expression(formula)) = word.parse() else { return false };
    let read: Vec<_> = formula.parameters().collect();
    let is_known = |name: &&Id| parameters.iter().any(|known| known == name.as_str());
    word.contains(['*', '+', '^', '(']) || (!read.is_empty() && read.iter().all(is_known))
}

fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && (word.contains(|c: char| c.is_ascii_digit() || "(_./".contains(c))
            || (word.contains('-') && !word.to_lowercase().split('-').all(is_in_language)))
}

/// Each piece of a word: its plain text, and how it was written.
fn pieces(word: &str) -> impl Iterator<Item = (String, String)> {
    let mut rest = word;
    std::iter::from_fn(move || {
        loop {
            let at_start = rest.len() == word.len();
            let after_digit = word[..word.len() - rest.len()].ends_with(char::is_numeric);
            let (written, after) = rest.split_at(piece_length(rest)?);
            rest = after;
            let text = match written {
                "-" | "\u{2212}" if at_start => "minus",
                "\"" | "\u{2033}" | "\u{201d}" if after_digit => "inch",
                "'" | "\u{2032}" if after_digit => "foot",
                "°" | "º" => "degrees",
                "×" => "by",
                "½" => "1/2",
                "¼" => "1/4",
                "¾" => "3/4",
                "⅛" => "1/8",
                "-" | " " => continue,
                _ if written.trim_matches(PUNCTUATION).is_empty() => continue,
                _ => written,
            };
            return Some((text.to_lowercase().replace('\u{2019}', "'"), written.to_owned()));
        }
    })
}

fn piece_length(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    let digit_follows = |at: usize| text[at + 1..].starts_with(|c: char| c.is_ascii_digit());
    // A comma stays inside a numeral, to make it unreadable: 1,500 means different things to
    // different people.
    let in_numeral = |&(at, c): &(usize, char)| {
        c.is_ascii_digit() || (at > 0 && c == '/') || (matches!(c, '.' | ',') && digit_follows(at))
    };
    let in_word = |&(_, c): &(usize, char)| c.is_alphabetic() || c == '\'' || c == '\u{2019}';
    let end = if first != ',' && in_numeral(&(0, first)) {
        text.char_indices().find(|c| !in_numeral(c))
    } else if first.is_alphabetic() {
        text.char_indices().find(|c| !in_word(c))
    } else {
        text.char_indices().nth(1)
    };
    Some(end.map_or(text.len(), |(at, _)| at))
}
