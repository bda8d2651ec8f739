//! Geometric constraints in sketches and between rigid bodies.

pub mod rigid;
pub mod sketch;
