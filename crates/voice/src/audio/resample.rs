//! Changes the sample rate of a stream.

use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Fft, FixedSync, Resampler as _};

use super::SAMPLE_RATE;
use crate::Error;

/// Converts to [`SAMPLE_RATE`] without shifting the sound in time.
pub(crate) struct Resampler {
    filter: Option<Fft<f32>>,
    waiting: Vec<f32>,
    /// How much of the filter's delay is still to be dropped from its output.
    delay: usize,
}

impl Resampler {
    pub fn new(rate: u32) -> Result<Self, Error> {
        if !(4_000..=768_000).contains(&rate) {
            return Err(Error::SampleRate(rate));
        }
        let (from, to) = (rate as usize, SAMPLE_RATE as usize);
        let filter = (from != to).then(|| Fft::new(from, to, from / 50, 1, FixedSync::Both));
        let filter = filter.transpose().map_err(|_| Error::SampleRate(rate))?;
        let delay = filter.as_ref().map_or(0, |filter| filter.output_delay());
        Ok(Self { filter, waiting: Vec::new(), delay })
    }

    /// Takes more of the stream, and gives what is ready.
    pub fn push(&mut self, samples: &[f32]) -> Result<Vec<f32>, Error> {
        let clean = samples.iter().map(|&sample| if sample.is_finite() { sample } else { 0.0 });
        let Some(filter) = &mut self.filter else { return Ok(clean.collect()) };
        self.waiting.extend(clean);
        let mut ready = Vec::new();
        let size = filter.input_frames_next();
        for chunk in self.waiting.chunks_exact(size) {
            let chunk = InterleavedSlice::new(chunk, 1, size).map_err(Error::recognition)?;
            ready.extend(filter.process(&chunk, None).map_err(Error::recognition)?.take_data());
        }
        self.waiting.drain(..self.waiting.len() / size * size);
        let dropped = self.delay.min(ready.len());
        self.delay -= dropped;
        Ok(ready.split_off(dropped))
    }
}
