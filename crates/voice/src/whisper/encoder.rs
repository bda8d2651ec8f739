//! From a spectrogram to what the decoder listens to.

use candle_core::{Module, Result, Tensor};
use candle_nn::{LayerNorm, VarBuilder};

use super::Config;
use super::layers::{Attention, Dense, FeedForward, norm};

pub(super) struct Encoder {
    convolutions: [Dense; 2],
    positions: Tensor,
    layers: Vec<(Attention, FeedForward)>,
    norm: LayerNorm,
}

impl Encoder {
    pub fn load(config: &Config, weights: VarBuilder) -> Result<Self> {
        let (width, heads) = (config.d_model, config.encoder_attention_heads.get());
        let convolution = |name, inputs| {
            let kernel = weights.pp(name).get((width, inputs, 3), "weight")?;
            Dense::new(&kernel.transpose(1, 2)?.flatten_from(1)?, &weights.pp(name))
        };
        let layer = |index| {
            let layer = weights.pp("layers").pp(index);
            let attention = Attention::load(width, heads, "self_attn", &layer)?;
            Ok((attention, FeedForward::load(width, config.encoder_ffn_dim, &layer)?))
        };
        Ok(Self {
            convolutions: [
                convolution("conv1", config.num_mel_bins)?,
                convolution("conv2", width)?,
            ],
            positions: weights
                .get((config.max_source_positions, width), "embed_positions.weight")?,
            layers: (0..config.encoder_layers).map(layer).collect::<Result<_>>()?,
            norm: norm(width, weights.pp("layer_norm"))?,
        })
    }

    /// Gives one row for every two of the spectrogram's.
    pub fn encode(&self, spectrogram: &Tensor) -> Result<Tensor> {
        let [first, second] = &self.convolutions;
        let rows = first.apply_with_gelu(&with_neighbours(spectrogram, 1)?)?;
        let rows = second.apply_with_gelu(&with_neighbours(&rows, 2)?)?;
        let mut rows = (&rows + self.positions.narrow(0, 0, rows.dim(0)?)?)?;
        for (attention, feed_forward) in &self.layers {
            let normed = attention.norm.forward(&rows)?;
            let (gathered, _) = attention.attend(&normed, &attention.memory(&normed)?, None)?;
            rows = feed_forward.add_to(&(rows + gathered)?)?;
        }
        self.norm.forward(&rows)
    }
}

/// Every `stride`th row between the rows before and after it, which makes a convolution a product.
fn with_neighbours(rows: &Tensor, stride: usize) -> Result<Tensor> {
    let count = rows.dim(0)? as u32;
    let picks = (0..count).step_by(stride).flat_map(|row| row..row + 3).collect::<Vec<_>>();
    let picked =
        rows.pad_with_zeros(0, 1, 1)?.index_select(&Tensor::new(picks, rows.device())?, 0)?;
    picked.reshape(((), 3 * rows.dim(1)?))
}
