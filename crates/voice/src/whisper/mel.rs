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
    pub fn spectrogram(
        &self,
        samples: &[f32],
        hop: usize,
        steps: usize,
        noise_kept: f32,
    ) -> Matrix {
        let centred = [&[0.0; Spectrum::WINDOW / 2], samples].concat();
        let mut levels = Vec::with_capacity(steps * self.filters.len());
        for step in 0..steps {
            let power = self.spectrum.power(centred.get(step * hop..).unwrap_or_default());
            levels.extend(self.filters.iter().map(|(first, weights)| {
                power[*first..].iter().zip(weights).map(|(p, w)| p * w).sum::<f32>()
            }));
        }
        let bands = self.filters.len();
        subtract_noise(&mut levels[..(samples.len() / hop).min(steps) * bands], bands, noise_kept);
        levels.iter_mut().for_each(|level| *level = level.max(1e-10).log10());
        let floor = levels.iter().copied().fold(f32::MIN, f32::max) - 8.0;
        levels.iter_mut().for_each(|level| *level = (level.max(floor) + 4.0) / 4.0);
        Matrix { width: bands, values: levels }
    }
}

/// Spectral subtraction: each power is multiplied by max(1 − noise/level, `least_gain`), where the
/// level is its band's mean over five steps.
fn subtract_noise(powers: &mut [f32], bands: usize, least_gain: f32) {
    for band in 0..bands {
        let raw: Vec<f32> = powers.iter().skip(band).step_by(bands).copied().collect();
        let level = |step: usize| {
            let around = &raw[step.saturating_sub(2)..(step + 3).min(raw.len())];
            around.iter().sum::<f32>() / around.len() as f32
        };
        let mut sorted: Vec<f32> = (0..raw.len()).map(level).collect();
        sorted.sort_by(f32::total_cmp);
        // The softest eighth of an utterance is its margins, and the noise's mean is a little more.
        let noise = sorted.get(raw.len() / 8).map_or(0.0, |soft| 1.5 * soft);
        for (step, power) in powers.iter_mut().skip(band).step_by(bands).enumerate() {
            *power *= (1.0 - noise / level(step).max(1e-12)).max(least_gain);
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn steady_noise_is_subtracted_from_a_louder_sound() {
        let mut powers = [[2.0; 40], [103.0; 40]].concat();
        super::subtract_noise(&mut powers, 1, 0.1);
        assert!((powers[10] - 0.2).abs() < 1e-6 && (powers[60] - 100.0).abs() < 1e-4);
    }
}
