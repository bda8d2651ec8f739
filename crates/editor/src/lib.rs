//! The editing state machine: device-neutral events in, a scene out.
//!
//! A viewer turns its window or headset into [`Event`]s, gives them to an [`Editor`], and draws its
//! [`Scene`]. Mouse, wand, voice, typed commands and recordings all come in this one way, so what a
//! test replays is what a person does.

mod action;
mod aim;
mod background;
pub mod command;
mod dimensions;
mod draw;
mod editor;
mod event;
mod gestures;
mod guide;
mod history;
mod job;
mod model;
mod operation;
mod outcome;
mod palette;
mod pick;
mod quantity;
mod recording;
mod room;
pub mod scene;
mod signals;
mod sketches;
mod start;
mod steps;
mod toolbox;
mod tools;
mod words;

pub use action::{Action, Tool};
pub use editor::{Editor, Options, is_document};
pub use event::{Button, Buttons, Event, Hand, Input, Key, SpokenWord};
pub use operation::Operation;
pub use recording::{RecordingError, read_recording};
pub use scene::{Cue, Scene};
pub use start::examples;
pub use tugcad_model::rounded;
