//! The Whisper network, on candle.
//!
//! It differs from the usual port in two ways, both for speed. The encoder sees a window fitted to
//! the utterance and not 30 seconds. And the decoder keeps all its hypotheses in one tree of tokens,
//! so that what they share, the prompt above all, is worked out once.

mod align;
mod decoder;
mod encoder;
mod layers;
mod mel;
mod vocabulary;
mod weights;

use std::path::Path;

use candle_core::{DType, Device};
use candle_nn::VarBuilder;
use serde::Deserialize;
use serde::de::DeserializeOwned;

pub(crate) use align::token_starts;
pub(crate) use decoder::{Node, Tree};
pub(crate) use mel::Spectrum;
pub(crate) use vocabulary::Vocabulary;

use crate::Error;

/// What a model's folder must hold.
pub(crate) const FILES: [&str; 4] =
    ["config.json", "generation_config.json", "tokenizer.json", "model.safetensors"];

/// Samples in one step of the encoder's output, as it was trained.
pub(crate) const FRAME: usize = 320;

#[derive(Deserialize)]
struct Config {
    d_model: usize,
    num_mel_bins: usize,
    vocab_size: usize,
    max_source_positions: usize,
    max_target_positions: usize,
    encoder_layers: usize,
    encoder_attention_heads: std::num::NonZeroUsize,
    encoder_ffn_dim: usize,
    decoder_layers: usize,
    decoder_attention_heads: std::num::NonZeroUsize,
    decoder_ffn_dim: usize,
}

#[derive(Deserialize)]
struct Generation {
    /// The layers and heads of cross-attention that follow the speech in time.
    alignment_heads: Vec<(usize, usize)>,
    #[serde(default)]
    is_multilingual: bool,
}

pub(crate) struct Whisper {
    mel: mel::Mel,
    encoder: encoder::Encoder,
    decoder: decoder::Decoder,
    pub vocabulary: Vocabulary,
}

impl Whisper {
    pub fn load(folder: &Path) -> Result<Self, Error> {
        let [config, generation, tokenizer, weights] = FILES.map(|file| folder.join(file));
        let config: Config = read_json(&config)?;
        let generation: Generation = read_json(&generation)?;
        let vocabulary = Vocabulary::new(read_json(&tokenizer)?, generation.is_multilingual)
            .map_err(|cause| Error::file(&tokenizer, cause))?;
        let network = || {
            let file = Box::new(weights::WeightsFile::open(&weights)?);
            let model = VarBuilder::from_backend(file, DType::F32, Device::Cpu);
            let (encoder, decoder) = rayon::join(
                || encoder::Encoder::load(&config, model.pp("model.encoder")),
                || {
                    let heads = generation.alignment_heads;
                    decoder::Decoder::load(&config, heads, model.pp("model.decoder"))
                },
            );
            candle_core::Result::Ok((encoder?, decoder?))
        };
        let (encoder, decoder) = network().map_err(|cause| {
            let cause = cause.to_string();
            let cause = cause.lines().next().unwrap_or_default();
            Error::file(&weights, format!("not the weights of this Whisper model: {cause}"))
        })?;
        Ok(Self { mel: mel::Mel::new(config.num_mel_bins), encoder, decoder, vocabulary })
    }

    /// Encodes `samples` and the silence after them as `frames` frames of `frame` samples each, and
    /// readies the decoder for them. Frames shorter than [`FRAME`] slow the speech down.
    pub fn hear(
        &self,
        samples: &[f32],
        frame: usize,
        frames: usize,
    ) -> candle_core::Result<Tree<'_>> {
        let spectrogram = self.mel.spectrogram(samples, frame / 2, 2 * frames)?;
        self.decoder.start(&self.encoder.encode(&spectrogram)?)
    }
}

fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T, Error> {
    let bytes = std::fs::read(path).map_err(|cause| Error::file(path, cause))?;
    serde_json::from_slice(&bytes)
        .map_err(|cause| Error::file(path, format!("not a file of a Whisper model: {cause}")))
}
