//! Microphone to text, offline, with Whisper.
//!
//! This crate knows nothing of what the words mean. It is handed a [`Grammar`], holds its decoding
//! to that, and compares the result with what it would have heard with no grammar at all. So each
//! [`Utterance`] comes with a [`Verdict`]: a sentence of the grammar, a doubtful one, or other talk.
//!
//! A [`Listener`] does all this on its own thread, from the microphone. A [`Recognizer`] does it on
//! the caller's, for [`Audio`] that is already there.

mod audio;
mod error;
mod hub;
mod judge;
mod listener;
mod recognizer;
mod search;
mod segmenter;
mod sounds;
mod timing;
mod utterance;
mod whisper;

pub use audio::{Audio, SAMPLE_RATE, Source, probe_microphone};
pub use error::Error;
pub use hub::{Model, Progress};
pub use listener::{Event, Listener, Options};
pub use recognizer::Recognizer;
pub use utterance::{Grammar, Utterance, Verdict, Word};
