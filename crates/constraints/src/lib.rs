//! Geometric constraints in sketches and between rigid bodies.

pub mod rigid;
pub mod sketch;

/// The same angle, within half a turn of zero.
fn wrap(angle: f64) -> f64 {
    use std::f64::consts::TAU;
    angle - TAU * (angle / TAU).round()
}
