//! Every sentence of the language. Where two fit the same words, the earlier wins.

mod arranging;
mod assembling;
mod described;
mod features;
mod inspecting;
mod session;
mod shapes;
mod sizing;
mod sketching;

use super::grammar::Sentence;
use super::pattern::Pattern;

pub(super) const ALL: &[&[Sentence]] = &[
    session::SENTENCES,
    assembling::SENTENCES,
    sizing::SENTENCES,
    shapes::SENTENCES,
    features::SENTENCES,
    arranging::SENTENCES,
    sketching::SENTENCES,
    inspecting::SENTENCES,
    described::SENTENCES,
];

pub(super) const TERMS: &[&[(&str, &str)]] =
    &[shapes::TERMS, features::TERMS, sizing::TERMS, assembling::TERMS];

pub(super) fn tables() -> impl Iterator<Item = (&'static str, Pattern)> {
    session::tables()
        .into_iter()
        .chain(sizing::tables())
        .chain(arranging::tables())
        .chain(described::tables())
}
