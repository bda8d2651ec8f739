//! One command language for speech, the typed command line and scripts.
//!
//! The language is a table of sentence patterns (`sentences`). [`parse`] and [`parse_spoken`] match
//! words against it to get a [`Command`]; [`SpokenGrammar`] asks the same table which words may come
//! next, so a recogniser can be held to exactly what the parser understands.
//!
//! ```
//! use tugcad_editor::command::{Command, Size, parse};
//!
//! let Ok(Command::Extrude { length, .. }) = parse("extrude this a quarter inch") else { panic!() };
//! assert_eq!(length, Some(Size::Plain(6.35)));
//! ```

mod action;
mod assembling;
mod examples;
mod given;
mod grammar;
mod lexer;
mod matcher;
mod numbers;
mod pattern;
mod references;
mod sentences;
mod spoken;
mod terms;
mod typed;

pub use action::Command;
pub use assembling::{AssemblyCommand, AssemblySetting, MateChange, MateChoice};
pub use examples::EXAMPLES;
pub use given::{Given, Size};
pub use grammar::ParseError;
pub use spoken::{Expectation, SpokenGrammar, parse_answer, parse_spoken};
pub use terms::{
    Amount, Argument, Assignment, Axis, Boolean, Dimension, Direction, Figure, Kind, Primitive,
    Reference, Relation, StandardView, Toggle,
};
pub use typed::{parse, parse_with};
