//! The log-mel spectrogram that Whisper was trained on.

use std::f32::consts::PI;
use std::sync::Arc;

use realfft::{RealFftPlanner, RealToComplex};

use super::matrix::Matrix;
use crate::SAMPLE_RATE;

/// The power at each frequency in a short stretch of sound.
pub(crate) struct Spectrum {
    fft: Arc<dyn RealToComplex<f32>>,
    hann: Vec<f32>,
}

impl Spectrum {
    /// Samples in the stretch.
    pub const WINDOW: usize = 400;
    pub const HERTZ_PER_BIN: f32 = SAMPLE_RATE as f32 / Self::WINDOW as f32;

    pub fn new() -> Self {
        let hann = (0..Self::WINDOW).map(|i| (PI * i as f32 / Self::WINDOW as f32).sin().powi(2));
        Self { fft: RealFftPlanner::new().plan_fft_forward(Self::WINDOW), hann: hann.collect() }
    }

    /// Missing samples count as silence.
    pub fn power(&self, samples: &[f32]) -> Vec<f32> {
        let mut windowed: Vec<f32> = samples.iter().zip(&self.hann).map(|(s, w)| s * w).collect();
        windowed.resize(Self::WINDOW, 0.0);
        let mut bins = self.fft.make_output_vec();
        self.fft.process(&mut windowed, &mut bins).expect("the buffers have the plan's sizes");
        bins.iter().map(|bin| bin.norm_sqr()).collect()
    }
}

pub(super) struct Mel {
    spectrum: Spectrum,
    /// For each band, its first bin and the weights from there on.
    filters: Vec<(usize, Vec<f32>)>,
}

impl Mel {
    /// Triangles of equal area, evenly spaced on Slaney's scale: linear to 1 kHz, then logarithmic.
    pub fn new(bands: usize) -> Self {
        let step = 6.4_f32.ln() / 27.0;
        let top = 15.0 + (SAMPLE_RATE as f32 / 2000.0).ln() / step;
        let corner = |index: usize| {
            let mel = top * index as f32 / (bands + 1) as f32;
            if mel < 15.0 { mel * 1000.0 / 15.0 } else { 1000.0 * ((mel - 15.0) * step).exp() }
        };
        let filter = |band: usize| {
            let [low, peak, high] = [0, 1, 2].map(|offset| corner(band + offset));
            let [first, last] = [low, high].map(|hertz| (hertz / Spectrum::HERTZ_PER_BIN) as usize);
            let weight = |bin: usize| {
                let hertz = bin as f32 * Spectrum::HERTZ_PER_BIN;
                let height = ((hertz - low) / (peak - low)).min((high - hertz) / (high - peak));
                height.max(0.0) * 2.0 / (high - low)
            };
            (first, (first..=last).map(weight).collect())
        };
        Self { spectrum: Spectrum::new(), filters: (0..bands).map(filter).collect() }
    }

    /// A row for each of `steps` steps of `hop` samples, and a column for each band.
    pub fn spectrogram(&self, samples: &[f32], hop: usize, steps: usize) -> Matrix {
        let centred = [&[0.0; Spectrum::WINDOW / 2], samples].concat();
        let mut levels = Vec::with_capacity(steps * self.filters.len());
        for step in 0..steps {
            let power = self.spectrum.power(centred.get(step * hop..).unwrap_or_default());
            levels.extend(self.filters.iter().map(|(first, weights)| {
                let band: f32 = power[*first..].iter().zip(weights).map(|(p, w)| p * w).sum();
                band.max(1e-10).log10()
            }));
        }
        let floor = levels.iter().copied().fold(f32::MIN, f32::max) - 8.0;
        levels.iter_mut().for_each(|level| *level = (level.max(floor) + 4.0) / 4.0);
        Matrix { width: self.filters.len(), values: levels }
    }
}
