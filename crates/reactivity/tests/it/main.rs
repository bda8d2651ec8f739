//! Drags with closed-form results.

#[path = "../../../kernel/tests/it/support.rs"]
mod models;
mod support;

mod classic;
mod controls;
mod direct;
mod examples;
mod failing;
mod follow;
mod intent;
mod mated;
mod operations;
mod picking;
mod preview;
mod properties;
mod races;
mod sketches;
