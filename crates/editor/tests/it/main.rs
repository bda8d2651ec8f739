//! The editor, driven as a user drives it.

mod cards;
mod command;
mod constraining;
mod dimensions;
mod dragging;
mod files;
mod hearing;
mod history;
mod imported;
mod mates;
mod monkey;
mod operations;
mod room;
mod seeing;
mod sketching;
mod tools;
mod tremor;
mod tutorials;
mod user;
