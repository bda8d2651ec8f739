//! The Whisper network.
//!
//! It differs from the usual port in two ways, both for speed. The encoder sees only a sample of the
//! silence that fills its 30 seconds. And the decoder keeps all its hypotheses in one tree of tokens,
//! so that what they share, the prompt above all, is worked out once.

mod align;
mod attention;
mod decoder;
mod encoder;
mod layers;
mod matrix;
mod mel;
mod simd;
mod vocabulary;
mod weights;

use std::path::Path;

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
/// Frames in the 30 seconds that it was trained on.
const WINDOW: usize = 1500;
/// So many frames of the silence after the speech are encoded one by one.
const TAIL: usize = 30;

#[derive(Deserialize)]
struct Config {
    d_model: usize,
    num_mel_bins: usize,
    vocab_size: usize,
    max_source_positions: usize,
    max_target_positions: usize,
    encoder_layers: usize,
    encoder_attention_heads: usize,
    encoder_ffn_dim: usize,
    decoder_layers: usize,
    decoder_attention_heads: usize,
    decoder_ffn_dim: usize,
}

impl Config {
    /// Whether it has the proportions that every Whisper has, and that the layers count on.
    fn is_usual(&self) -> bool {
        let heads = [self.encoder_attention_heads, self.decoder_attention_heads];
        let inputs = [self.num_mel_bins, self.encoder_ffn_dim, self.decoder_ffn_dim];
        heads.iter().all(|heads| heads.checked_mul(attention::HEAD) == Some(self.d_model))
            && inputs.iter().all(|count| count.is_multiple_of(2))
            && self.max_source_positions == WINDOW
    }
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
        let [settings, generation, tokenizer, weights] = FILES.map(|file| folder.join(file));
        let config: Config = read_json(&settings)?;
        if !config.is_usual() {
            return Err(Error::file(&settings, "these are not the sizes of a Whisper model"));
        }
        let generation: Generation = read_json(&generation)?;
        let vocabulary =
            Vocabulary::new(read_json(&tokenizer)?, generation.is_multilingual, config.vocab_size)
                .map_err(|cause| Error::file(&tokenizer, cause))?;
        let network = || {
            let (model, heads) = (weights::Weights::new(&weights)?, &generation.alignment_heads);
            let (encoder, decoder) = rayon::join(
                || encoder::Encoder::load(&config, &model.under("model.encoder")),
                || decoder::Decoder::load(&config, heads, &model.under("model.decoder")),
            );
            weights::Loaded::Ok((encoder?, decoder?))
        };
        let (encoder, decoder) = network().map_err(|cause| {
            Error::file(&weights, format!("not the weights of this Whisper model: {cause}"))
        })?;
        Ok(Self { mel: mel::Mel::new(config.num_mel_bins), encoder, decoder, vocabulary })
    }

    /// Encodes `samples` in frames of `frame` samples each, and readies the decoder for them. Frames
    /// shorter than [`FRAME`] slow the speech down. Noise keeps the share `noise_kept` of its power.
    pub fn hear(&self, samples: &[f32], frame: usize, noise_kept: f32) -> Tree<'_> {
        let frames = (samples.len() / frame + TAIL).min(WINDOW);
        let spectrogram = self.mel.spectrogram(samples, frame / 2, 2 * frames, noise_kept);
        self.decoder.start(self.encoder.encode(&spectrogram))
    }
}

fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T, Error> {
    let bytes = std::fs::read(path).map_err(|cause| Error::file(path, cause))?;
    serde_json::from_slice(&bytes)
        .map_err(|cause| Error::file(path, format!("not a file of a Whisper model: {cause}")))
}
