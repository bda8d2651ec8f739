//! Builds the solids of a document with OpenCASCADE.
//!
//! A [`Worker`] is the [`Evaluator`](tugcad_model::Evaluator) that does so, on a thread or in a child
//! process. No OpenCASCADE handle leaves this crate.

mod build;
mod evaluate;
mod stopwatch;
mod worker;

pub use worker::{Isolation, Watchdog, Worker, serve};
