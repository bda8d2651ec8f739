//! Matches tokens against patterns, keeping every way that they fit.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use super::lexer::Token;
use super::pattern::Pattern;

/// The one slot that may be filled many times.
const LIST_SLOT: &str = "item";

/// Which words `@` stands for.
#[derive(Clone, Copy)]
pub(super) enum Names<'a> {
    /// Any word. A reading that takes fewer words for names is preferred.
    Any,
    /// Only these, said as the words they are made of.
    Only(&'a [String]),
}

/// The words that make up a name: `wall_thickness` is said "wall thickness".
pub(super) fn name_words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut previous = ' ';
    for c in name.chars() {
        if (previous.is_lowercase() && c.is_uppercase()) || previous.is_numeric() != c.is_numeric()
        {
            spaced.push(' ');
        }
        spaced.push(if c.is_alphanumeric() { c } else { ' ' });
        previous = c;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// A filled slot.
#[derive(Clone)]
pub(super) struct Slot {
    pub name: &'static str,
    pub tokens: Range<usize>,
    pub inner: Vec<Slot>,
}

/// One way in which a pattern fits.
#[derive(Clone)]
pub(super) struct Fit {
    pub end: usize,
    pub slots: Vec<Slot>,
    /// How many words it took for names without knowing them.
    pub guesses: usize,
}

impl Fit {
    fn ending(end: usize) -> Self {
        Self { end, slots: Vec::new(), guesses: 0 }
    }

    fn has(&self, name: &str) -> bool {
        self.slots.iter().any(|slot| slot.name == name)
    }

    fn then(&self, next: Fit) -> Option<Fit> {
        if next.slots.iter().any(|slot| slot.name != LIST_SLOT && self.has(slot.name)) {
            return None;
        }
        let slots = self.slots.iter().cloned().chain(next.slots).collect();
        Some(Fit { end: next.end, slots, guesses: self.guesses + next.guesses })
    }

    /// Of two fits that can go on in the same ways only the better is kept, which keeps matching
    /// polynomial. Tells whether this one was.
    fn keep_in(self, fits: &mut Vec<Fit>) -> bool {
        let covers = |a: &Fit, b: &Fit| a.slots.iter().all(|slot| b.has(slot.name));
        match fits.iter_mut().find(|f| f.end == self.end && covers(f, &self) && covers(&self, f)) {
            Some(rival) if rival.guesses <= self.guesses => return false,
            Some(rival) => *rival = self,
            None => fits.push(self),
        }
        true
    }
}

/// How far any pattern got, and what would have taken it further.
#[derive(Clone, Default)]
pub(super) struct Frontier {
    pub at: usize,
    pub words: BTreeSet<String>,
    pub numeral: bool,
}

pub(super) struct Matcher<'a> {
    terms: &'a HashMap<&'static str, Pattern>,
    tokens: &'a [Token],
    names: Names<'a>,
    known_terms: HashMap<(&'static str, usize), Vec<Fit>>,
    pub frontier: Frontier,
}

impl<'a> Matcher<'a> {
    pub fn new(
        terms: &'a HashMap<&'static str, Pattern>,
        tokens: &'a [Token],
        names: Names<'a>,
    ) -> Self {
        Self { terms, tokens, names, known_terms: HashMap::new(), frontier: Frontier::default() }
    }

    /// The ways `pattern` fits the tokens from `at` on, the preferred first.
    pub fn fits(&mut self, pattern: &Pattern, at: usize) -> Vec<Fit> {
        let one_token = |fits: bool| Vec::from_iter(fits.then(|| Fit::ending(at + 1)));
        match pattern {
            Pattern::Word(word) => one_token(self.word(word, at)),
            Pattern::Numeral => {
                let found = self.tokens.get(at).is_some_and(|token| token.numeral().is_some());
                if self.reach(at + usize::from(found)) && !found {
                    self.frontier.numeral = true;
                }
                one_token(found)
            }
            Pattern::Formula if matches!(self.names, Names::Any) => {
                let found = self.tokens.get(at).is_some_and(|token| token.is_formula);
                Vec::from_iter(found.then(|| Fit { guesses: 1, ..Fit::ending(at + 1) }))
            }
            Pattern::Formula | Pattern::Name => self.name(at),
            Pattern::Term(name) => {
                if let Some(fits) = self.known_terms.get(&(name, at)) {
                    return fits.clone();
                }
                let fits = self.fits(&self.terms[name], at);
                self.known_terms.insert((name, at), fits.clone());
                fits
            }
            Pattern::Sequence(items) => {
                items.iter().fold(vec![Fit::ending(at)], |fits, item| self.extend(&fits, item))
            }
            Pattern::Choice(options) => {
                let mut fits = Vec::new();
                for option in options {
                    for fit in self.fits(option, at) {
                        fit.keep_in(&mut fits);
                    }
                }
                fits
            }
            Pattern::Repeat(item) => {
                let mut fits = vec![Fit::ending(at)];
                let mut newest = fits.clone();
                while !newest.is_empty() {
                    newest = self.extend(&newest, item);
                    newest.retain(|fit| fit.clone().keep_in(&mut fits));
                }
                fits.reverse();
                fits
            }
            Pattern::Slot(name, item) => {
                let mut fits = Vec::new();
                for Fit { end, slots, guesses } in self.fits(item, at) {
                    let slots = vec![Slot { name, tokens: at..end, inner: slots }];
                    Fit { end, slots, guesses }.keep_in(&mut fits);
                }
                fits
            }
            Pattern::Unless(item) => {
                // A matcher of its own, so that what must not come next is not expected next.
                let found = Matcher::new(self.terms, self.tokens, self.names).fits(item, at);
                Vec::from_iter(found.is_empty().then(|| Fit::ending(at)))
            }
        }
    }

    fn extend(&mut self, fits: &[Fit], item: &Pattern) -> Vec<Fit> {
        let mut longer = Vec::new();
        for fit in fits {
            for joined in self.fits(item, fit.end).into_iter().filter_map(|next| fit.then(next)) {
                joined.keep_in(&mut longer);
            }
        }
        longer
    }

    fn word(&mut self, word: &str, at: usize) -> bool {
        let found = self.tokens.get(at).is_some_and(|token| token.text == word);
        if self.reach(at + usize::from(found)) && !found && !self.frontier.words.contains(word) {
            self.frontier.words.insert(word.to_owned());
        }
        found
    }

    fn name(&mut self, at: usize) -> Vec<Fit> {
        match self.names {
            Names::Any => {
                let is_word =
                    |t: &Token| t.text.starts_with(|c: char| c.is_alphabetic() || c == '_');
                let found = self.tokens.get(at).is_some_and(is_word);
                // A parameter is sooner a size than the id of a step.
                Vec::from_iter(found.then(|| Fit { guesses: 2, ..Fit::ending(at + 1) }))
            }
            Names::Only(names) => (names.iter().map(|name| name_words(name)))
                .filter(|words| !words.is_empty())
                .filter(|words| (at..).zip(words).all(|(at, word)| self.word(word, at)))
                .map(|words| Fit::ending(at + words.len()))
                .collect(),
        }
    }

    /// Moves the frontier up to `at`, and tells whether it is there.
    fn reach(&mut self, at: usize) -> bool {
        if at > self.frontier.at {
            self.frontier = Frontier { at, ..Frontier::default() };
        }
        at == self.frontier.at
    }
}
