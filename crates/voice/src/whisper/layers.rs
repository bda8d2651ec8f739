//! The layers that treat each position by itself.
//!
//! A product is taken in whole numbers: 8 bits for a weight and about 14 for an input, each row
//! with a scale of its own. That needs a quarter of the memory of floats, and half of the time.

use std::array::from_fn;

use rayon::prelude::*;

use super::matrix::{Matrix, ROUNDER, gelu, larger, reduce};
use super::simd::{COLUMNS, ROWS, WeightPairs, integer_tile, vectorized};
use super::weights::{Loaded, Weights};

/// So many rows share one pass over the weights, and one thread.
const BLOCK: usize = 3 * ROWS;

/// The weights of as many outputs as a tile has columns.
struct Panel {
    weights: Vec<WeightPairs>,
    scales: [f32; COLUMNS],
    biases: [f32; COLUMNS],
}

/// A matrix and a bias.
pub(super) struct Dense {
    panels: Vec<Panel>,
    outputs: usize,
}

impl Dense {
    /// `shape` is that of the stored matrix, outputs first. The inputs must be even in number.
    pub fn load(shape: &[usize], weights: &Weights) -> Loaded<Self> {
        let mut matrix = weights.open("weight", shape)?;
        let outputs = shape[0];
        let biases =
            if weights.has("bias") { weights.vector("bias", outputs)? } else { vec![0.0; outputs] };
        let panels =
            biases.chunks(COLUMNS).map(|some| Ok(Panel::new(&matrix.read(some.len())?, some)));
        Ok(Self { panels: panels.collect::<Loaded<_>>()?, outputs })
    }

    /// The weights of one output.
    pub fn row(&self, output: usize) -> impl Iterator<Item = f32> {
        let (panel, column) = (&self.panels[output / COLUMNS], output % COLUMNS);
        let weights = panel.weights.iter().flat_map(move |pairs| pairs[column]);
        weights.map(move |weight| f32::from(weight) * panel.scales[column])
    }

    pub fn apply(&self, rows: &Matrix) -> Matrix {
        self.apply_then(rows, false)
    }

    pub fn apply_with_gelu(&self, rows: &Matrix) -> Matrix {
        self.apply_then(rows, true)
    }

    fn apply_then(&self, rows: &Matrix, with_gelu: bool) -> Matrix {
        let mut product = Matrix::zeros(rows.height(), self.outputs);
        let blocks = product.values.par_chunks_mut(BLOCK * self.outputs);
        blocks.zip(rows.values.par_chunks(BLOCK * rows.width)).for_each(|(out, block)| {
            vectorized(
                #[inline(always)]
                || {
                    self.multiply(block, rows.width, out);
                    for value in if with_gelu { out } else { &mut [] } {
                        *value = gelu(*value);
                    }
                },
            );
        });
        product
    }

    #[inline(always)]
    fn multiply(&self, block: &[f32], width: usize, out: &mut [f32]) {
        // The largest input with which no sum can overflow.
        let limit = (i32::MAX as usize / 127 / width).min(i16::MAX as usize) as f32;
        let mut inputs = vec![0; (block.len() / width).next_multiple_of(ROWS) * width];
        let mut scales = [0.0; BLOCK];
        for ((row, whole), scale) in
            block.chunks(width).zip(inputs.chunks_mut(width)).zip(&mut scales)
        {
            *scale = quantize(row, limit, whole);
        }
        for (panel, first) in self.panels.iter().zip((0..).step_by(COLUMNS)) {
            let tiles = inputs.chunks(ROWS * width).zip(scales.chunks(ROWS));
            for ((inputs, scales), out) in tiles.zip(out.chunks_mut(ROWS * self.outputs)) {
                let rows = from_fn(|row| inputs[row * width..][..width].as_chunks().0);
                let tile = integer_tile(rows, &panel.weights);
                for ((sums, scale), out) in
                    tile.iter().zip(scales).zip(out.chunks_mut(self.outputs))
                {
                    let mut values = panel.biases;
                    for ((value, sum), own) in values.iter_mut().zip(sums).zip(&panel.scales) {
                        *value += *sum as f32 * scale * own;
                    }
                    match out[first..].first_chunk_mut() {
                        Some(whole) => *whole = values,
                        None => out[first..].copy_from_slice(&values[..self.outputs - first]),
                    }
                }
            }
        }
    }
}

impl Panel {
    fn new(rows: &Matrix, biases: &[f32]) -> Self {
        let mut panel = Self {
            weights: vec![[[0; 2]; COLUMNS]; rows.width / 2],
            scales: [0.0; COLUMNS],
            biases: from_fn(|column| biases.get(column).copied().unwrap_or(0.0)),
        };
        let mut whole = vec![0; rows.width];
        for (column, row) in rows.rows().enumerate() {
            panel.scales[column] = quantize(row, 127.0, &mut whole);
            for (pairs, &[first, second]) in panel.weights.iter_mut().zip(whole.as_chunks().0) {
                pairs[column] = [first as i8, second as i8];
            }
        }
        panel
    }
}

/// Rounds `row` to whole numbers up to `limit`, and gives what one of them is worth.
#[inline(always)]
fn quantize(row: &[f32], limit: f32, whole: &mut [i16]) -> f32 {
    let largest = reduce(row, 1e-20, f32::abs, larger);
    let gain = limit / largest;
    for (whole, value) in whole.iter_mut().zip(row) {
        *whole = (value * gain + ROUNDER).to_bits() as i16;
    }
    largest / limit
}

pub(super) struct LayerNorm {
    gains: Vec<f32>,
    biases: Vec<f32>,
}

impl LayerNorm {
    pub fn load(width: usize, weights: &Weights) -> Loaded<Self> {
        Ok(Self { gains: weights.vector("weight", width)?, biases: weights.vector("bias", width)? })
    }

    pub fn apply(&self, rows: &Matrix) -> Matrix {
        let (mut normed, count) = (rows.clone(), rows.width as f32);
        for row in normed.rows_mut() {
            let mean = reduce(row, 0.0, |x| x, |a, b| a + b) / count;
            let variance = reduce(row, 0.0, |x| (x - mean) * (x - mean), |a, b| a + b) / count;
            let scale = (variance + 1e-5).sqrt().recip();
            for ((value, gain), bias) in row.iter_mut().zip(&self.gains).zip(&self.biases) {
                *value = (*value - mean) * scale * gain + bias;
            }
        }
        normed
    }
}

pub(super) struct FeedForward {
    norm: LayerNorm,
    widen: Dense,
    narrow: Dense,
}

impl FeedForward {
    pub fn load(width: usize, inner: usize, layer: &Weights) -> Loaded<Self> {
        Ok(Self {
            norm: LayerNorm::load(width, &layer.under("final_layer_norm"))?,
            widen: Dense::load(&[inner, width], &layer.under("fc1"))?,
            narrow: Dense::load(&[width, inner], &layer.under("fc2"))?,
        })
    }

    pub fn add_to(&self, rows: &mut Matrix) {
        rows.add(&self.narrow.apply(&self.widen.apply_with_gelu(&self.norm.apply(rows))));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_product_in_whole_numbers_is_near_the_exact_one_and_cannot_overflow() {
        let (inputs, outputs, mut random) = (2048, 37, fastrand::Rng::with_seed(1));
        // The first row of each is all ones, which makes the largest sum.
        let mut matrix = |height: usize| {
            let value = |at: usize| if at < inputs { 1.0 } else { 2.0 * random.f32() - 1.0 };
            Matrix { width: inputs, values: (0..height * inputs).map(value).collect() }
        };
        let (weights, rows) = (matrix(outputs), matrix(BLOCK + 3));
        let panel = |values: &[f32]| {
            Panel::new(&Matrix { width: inputs, values: values.to_vec() }, &[5.0; COLUMNS])
        };
        let panels = weights.values.chunks(COLUMNS * inputs).map(panel).collect();
        for (row, found) in rows.rows().zip(Dense { panels, outputs }.apply(&rows).rows()) {
            for (weights, found) in weights.rows().zip(found) {
                let exact: f32 = row.iter().zip(weights).map(|(a, b)| a * b).sum();
                // Five times the deviation of a sum of rounding errors, √(2048/12)/127.
                assert!((found - exact - 5.0).abs() < 0.52, "{found} is not {exact} + 5");
            }
        }
    }
}
