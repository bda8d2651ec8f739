//! Getting sound in: files and the microphone, brought to one channel and one rate.

mod microphone;
mod resample;
mod wav;

use std::path::Path;

pub(crate) use microphone::Microphone;
pub use microphone::{Source, probe_microphone};
pub(crate) use resample::Resampler;

use crate::Error;

/// Samples a second in all sound that is recognised.
pub const SAMPLE_RATE: u32 = 16_000;

pub(crate) fn seconds(samples: usize) -> f64 {
    samples as f64 / f64::from(SAMPLE_RATE)
}

/// One channel of sound at [`SAMPLE_RATE`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Audio {
    /// Full scale is -1 to 1.
    pub samples: Vec<f32>,
}

impl Audio {
    /// Converts one channel of sound from `rate` samples a second.
    pub fn resampled(samples: &[f32], rate: u32) -> Result<Self, Error> {
        let mut resampler = Resampler::new(rate)?;
        let length = samples.len() as u64 * u64::from(SAMPLE_RATE) / u64::from(rate);
        let mut converted = resampler.push(samples)?;
        while (converted.len() as u64) < length {
            converted.extend(resampler.push(&[0.0; 1024])?);
        }
        converted.truncate(length as usize);
        Ok(Self { samples: converted })
    }

    /// Reads a WAV file of any rate and channel count, with integer, float, A-law or µ-law samples.
    pub fn read_wav(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes = std::fs::read(path).map_err(|cause| Error::file(path, cause))?;
        let (samples, rate) = wav::decode(&bytes).map_err(|cause| Error::file(path, cause))?;
        Self::resampled(&samples, rate).map_err(|cause| Error::file(path, cause))
    }

    /// Its length in seconds.
    pub fn duration(&self) -> f64 {
        seconds(self.samples.len())
    }
}

/// The mean of interleaved channels, or the loudest alone where they cancel or the rest are silent.
fn mono(interleaved: &[f32], channels: usize) -> Vec<f32> {
    let frames = || interleaved.chunks_exact(channels);
    let mean: Vec<f32> =
        frames().map(|frame| frame.iter().sum::<f32>() / channels as f32).collect();
    let energy = |channel: usize| frames().map(|frame| frame[channel].powi(2)).sum::<f32>();
    let loudest = (0..channels).map(|c| (c, energy(c))).max_by(|a, b| a.1.total_cmp(&b.1));
    match loudest {
        Some((channel, energy)) if mean.iter().map(|s| s * s).sum::<f32>() < energy / 8.0 => {
            frames().map(|frame| frame[channel]).collect()
        }
        _ => mean,
    }
}
