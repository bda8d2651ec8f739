//! Activations, a row for each position, and the functions of their elements.

use std::slice::{ChunksExact, ChunksExactMut};

#[derive(Clone)]
pub(super) struct Matrix {
    pub width: usize,
    /// Row after row.
    pub values: Vec<f32>,
}

impl Matrix {
    pub fn zeros(height: usize, width: usize) -> Self {
        Self { width, values: vec![0.0; height * width] }
    }

    pub fn height(&self) -> usize {
        self.values.len() / self.width
    }

    pub fn row(&self, index: usize) -> &[f32] {
        &self.values[index * self.width..][..self.width]
    }

    pub fn rows(&self) -> ChunksExact<'_, f32> {
        self.values.chunks_exact(self.width)
    }

    pub fn rows_mut(&mut self) -> ChunksExactMut<'_, f32> {
        self.values.chunks_exact_mut(self.width)
    }

    pub fn add(&mut self, other: &Self) {
        self.values.iter_mut().zip(&other.values).for_each(|(value, other)| *value += other);
    }
}

/// Adding this to a float under 2²² leaves the nearest whole number in the lowest bits.
pub(super) const ROUNDER: f32 = 12_582_912.0;

/// e^x for x ≤ 0, to a few parts in a million, in steps that the compiler can vectorise. It stops
/// at e⁻⁴⁰, since less would make subnormal products, which are slow.
#[inline(always)]
fn exp_negative(x: f32) -> f32 {
    let twos = if x > -40.0 { x } else { -40.0 } * std::f32::consts::LOG2_E;
    let rounded = twos + ROUNDER;
    let r = (twos - (rounded - ROUNDER)) * std::f32::consts::LN_2;
    let series =
        1.0 + r * (1.0 + r * (0.5 + r * (1.0 / 6.0 + r * (1.0 / 24.0 + r * (1.0 / 120.0)))));
    f32::from_bits(series.to_bits().wrapping_add(rounded.to_bits() << 23))
}

/// x·Φ(x), with the normal distribution's tail from Abramowitz and Stegun's formula 26.2.17.
#[inline(always)]
pub(super) fn gelu(x: f32) -> f32 {
    let t = 1.0 / (1.0 + 0.231_641_9 * x.abs());
    let series = -0.356_563_78 + t * (1.781_477_9 + t * (-1.821_256 + t * 1.330_274_5));
    let tail = 0.398_942_3 * exp_negative(-0.5 * x * x) * t * (0.319_381_53 + t * series);
    x * if x > 0.0 { 1.0 - tail } else { tail }
}

/// Joins `term` of each value, in lanes side by side, which the compiler may not do with floats.
#[inline(always)]
pub(super) fn reduce(
    values: &[f32],
    start: f32,
    term: impl Fn(f32) -> f32,
    join: impl Fn(f32, f32) -> f32,
) -> f32 {
    let (chunks, rest) = values.as_chunks::<16>();
    let mut lanes = [start; 16];
    for chunk in chunks {
        for (lane, value) in lanes.iter_mut().zip(chunk) {
            *lane = join(*lane, term(*value));
        }
    }
    lanes.into_iter().chain(rest.iter().map(|value| term(*value))).fold(start, join)
}

/// Unlike `f32::max`, this is one instruction.
#[inline(always)]
pub(super) fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline(always)]
pub(super) fn softmax(row: &mut [f32]) {
    let largest = reduce(row, f32::MIN, |x| x, larger);
    for value in row.iter_mut() {
        *value = exp_negative(*value - largest);
    }
    let share = reduce(row, 0.0, |x| x, |a, b| a + b).recip();
    for value in row {
        *value *= share;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fast_functions_match_the_exact_ones() {
        for (x, normal) in [(0.0, 0.5), (0.5, 0.691_462), (1.0, 0.841_345), (3.0, 0.998_650)] {
            assert!((gelu(x) - x * normal).abs() < 1e-5, "gelu({x})");
            assert!((gelu(-x) + x * (1.0 - normal)).abs() < 1e-5, "gelu(-{x})");
        }
        for x in (0..4000).map(|step| step as f32 / -100.0) {
            assert!((exp_negative(x) / x.exp() - 1.0).abs() < 2e-5, "exp({x})");
        }
    }
}
