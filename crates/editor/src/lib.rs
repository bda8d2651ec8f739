//! The editing state machine: device-neutral events in, a scene out.

mod action;
pub mod command;
mod editor;
mod event;
pub mod scene;

pub use action::{Action, Tool};
pub use editor::{Editor, Options};
pub use event::{Button, Event, Hand, Input, Key, SpokenWord};
pub use scene::{Cue, Scene};
