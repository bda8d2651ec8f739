//! The editor, driven as a user drives it.

mod command;
