//! The editor, driven as a user drives it.

mod command;
mod dragging;
mod files;
mod room;
mod sketching;
mod tools;
mod tutorials;
mod user;
