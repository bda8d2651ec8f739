//! The editor, driven as a user drives it.

mod command;
mod dragging;
mod files;
mod monkey;
mod room;
mod sketching;
mod tools;
mod tutorials;
mod user;
