//! From a spectrogram to what the decoder listens to.

use super::Config;
use super::attention::{Attention, Memory};
use super::layers::{Dense, FeedForward, LayerNorm};
use super::matrix::Matrix;
use super::weights::{Loaded, Weights};

/// Whisper was trained on 30 s, and is less accurate in a short window. But the silence that fills
/// those up is much alike, so one frame of it can stand for this many.
const SILENCE_STRIDE: usize = 16;

/// Encoded sound.
pub(super) struct Sound {
    pub rows: Matrix,
    /// One row: the logarithm of how many frames each of `rows` stands for.
    pub bias: Matrix,
}

pub(super) struct Encoder {
    convolutions: [Dense; 2],
    positions: Matrix,
    layers: Vec<(Attention, FeedForward)>,
    norm: LayerNorm,
}

impl Encoder {
    pub fn load(config: &Config, weights: &Weights) -> Loaded<Self> {
        let (width, frames) = (config.d_model, config.max_source_positions);
        let convolution = |name, inputs| Dense::load(&[width, inputs, 3], &weights.under(name));
        let layer = |index| {
            let layer = weights.under("layers").under(index);
            let attention = Attention::load(width, "self_attn", &layer)?;
            Ok((attention, FeedForward::load(width, config.encoder_ffn_dim, &layer)?))
        };
        Ok(Self {
            convolutions: [
                convolution("conv1", config.num_mel_bins)?,
                convolution("conv2", width)?,
            ],
            positions: weights.open("embed_positions.weight", &[frames, width])?.read(frames)?,
            layers: (0..config.encoder_layers).map(layer).collect::<Loaded<_>>()?,
            norm: LayerNorm::load(width, &weights.under("layer_norm"))?,
        })
    }

    /// Gives one row for every two of the spectrogram's, which must end in silence, and then some
    /// for the rest of the window.
    pub fn encode(&self, spectrogram: &Matrix) -> Sound {
        let [first, second] = &self.convolutions;
        let rows = first.apply_with_gelu(&with_neighbours(spectrogram, 1));
        let mut rows = second.apply_with_gelu(&with_neighbours(&rows, 2));
        // The last row has seen the spectrogram's edge.
        let count = rows.height() - 1;
        rows.values.truncate(count * rows.width);
        let (silence, mut bias) = (rows.row(count - 1).to_vec(), vec![0.0; count]);
        rows.add(&self.positions);
        for frame in (count..self.positions.height()).rev().step_by(SILENCE_STRIDE).rev() {
            rows.values.extend(silence.iter().zip(self.positions.row(frame)).map(|(a, b)| a + b));
            bias.push((SILENCE_STRIDE as f32).ln());
        }
        let bias = Matrix { width: bias.len(), values: bias };
        for (attention, feed_forward) in &self.layers {
            let (normed, mut memory) = (attention.norm.apply(&rows), Memory::default());
            attention.remember(&normed, &mut memory);
            rows.add(&attention.attend(&normed, &memory, &bias, &[]).0);
            feed_forward.add_to(&mut rows);
        }
        Sound { rows: self.norm.apply(&rows), bias }
    }
}

/// Every `stride`th row, interleaved with the rows before and after it. That makes a convolution
/// a product.
fn with_neighbours(rows: &Matrix, stride: usize) -> Matrix {
    let mut joined = Matrix::zeros(rows.height().div_ceil(stride), 3 * rows.width);
    for (out, middle) in joined.rows_mut().zip((0..).step_by(stride)) {
        for tap in (0..3).filter(|tap| (1..=rows.height()).contains(&(middle + tap))) {
            for (taps, value) in out.chunks_exact_mut(3).zip(rows.row(middle + tap - 1)) {
                taps[tap] = *value;
            }
        }
    }
    joined
}
