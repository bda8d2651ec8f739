//! The notation in which the language is written.
//!
//! | notation | matches |
//! |---|---|
//! | `word` | that word |
//! | `#`, `$`, `@` | a number in digits; a parameter or an expression; a name |
//! | `(a\|b c)`, `[a\|b c]` | one of these; one of these or nothing |
//! | `{a\|b}` | any of these, in any order |
//! | `<term>` | the pattern of that name |
//! | `slot=x` | x, kept under the name `slot`. A slot is filled once, except for `item` |
//! | `!x` | nothing, unless x comes next |

/// A parsed pattern.
pub(super) enum Pattern {
    Word(&'static str),
    Numeral,
    Formula,
    Name,
    Term(&'static str),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Box<Pattern>),
    Slot(&'static str, Box<Pattern>),
    Unless(Box<Pattern>),
}

impl Pattern {
    /// Patterns are constants of this module, so a malformed one is a bug, and panics.
    pub fn new(source: &'static str) -> Self {
        let mut rest = source;
        let pattern = choice(&mut rest);
        assert!(rest.is_empty(), "unbalanced pattern: {source}");
        pattern
    }

    /// Whether `word` is written anywhere in this pattern.
    pub fn mentions(&self, word: &str) -> bool {
        match self {
            Self::Word(own) => *own == word,
            Self::Numeral | Self::Formula | Self::Name | Self::Term(_) => false,
            Self::Sequence(items) | Self::Choice(items) => items.iter().any(|p| p.mentions(word)),
            Self::Repeat(item) | Self::Slot(_, item) | Self::Unless(item) => item.mentions(word),
        }
    }
}

fn choice(rest: &mut &'static str) -> Pattern {
    let mut options = vec![sequence(rest)];
    while eat(rest, '|') {
        options.push(sequence(rest));
    }
    if options.len() == 1 { options.remove(0) } else { Pattern::Choice(options) }
}

fn sequence(rest: &mut &'static str) -> Pattern {
    let mut items = Vec::new();
    loop {
        *rest = rest.trim_start();
        if rest.is_empty() || rest.starts_with(['|', ')', ']', '}']) {
            return if items.len() == 1 { items.remove(0) } else { Pattern::Sequence(items) };
        }
        items.push(item(rest));
    }
}

fn item(rest: &mut &'static str) -> Pattern {
    if eat(rest, '(') {
        group(rest, ')')
    } else if eat(rest, '[') {
        Pattern::Choice(vec![group(rest, ']'), Pattern::Sequence(Vec::new())])
    } else if eat(rest, '{') {
        Pattern::Repeat(Box::new(group(rest, '}')))
    } else if eat(rest, '!') {
        Pattern::Unless(Box::new(item(rest)))
    } else if eat(rest, '#') {
        Pattern::Numeral
    } else if eat(rest, '$') {
        Pattern::Formula
    } else if eat(rest, '@') {
        Pattern::Name
    } else if eat(rest, '<') {
        let name = word(rest);
        assert!(eat(rest, '>'), "unclosed term {name}");
        Pattern::Term(name)
    } else {
        let word = word(rest);
        if eat(rest, '=') { Pattern::Slot(word, Box::new(item(rest))) } else { Pattern::Word(word) }
    }
}

fn group(rest: &mut &'static str, close: char) -> Pattern {
    let inner = choice(rest);
    assert!(eat(rest, close), "expected {close} before {rest}");
    inner
}

fn word(rest: &mut &'static str) -> &'static str {
    let end = rest.find(|c: char| !c.is_ascii_lowercase() && c != '\'' && c != '_');
    let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
    assert!(!word.is_empty(), "expected a word before {rest}");
    *rest = after;
    word
}

fn eat(rest: &mut &'static str, symbol: char) -> bool {
    rest.strip_prefix(symbol).map(|after| *rest = after).is_some()
}

/// Phrases, with `|` between those that mean the same, and what each means.
pub(super) struct Table<T: 'static>(pub &'static [(&'static str, T)]);

impl<T: Clone> Table<T> {
    /// Matches any phrase of the table.
    pub fn pattern(&self) -> Pattern {
        let phrases = self.0.iter().flat_map(|(phrases, _)| phrases.split('|'));
        Pattern::Choice(phrases.map(Pattern::new).collect())
    }

    pub fn meaning(&self, phrase: &str) -> Option<T> {
        let row = self.0.iter().find(|(phrases, _)| phrases.split('|').any(|p| p == phrase));
        row.map(|(_, meaning)| meaning.clone())
    }
}
