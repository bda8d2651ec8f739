//! Geometric constraints in sketches and between rigid bodies.
