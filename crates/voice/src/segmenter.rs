//! Voice activity detection: cuts a stream of sound into utterances.
//!
//! A frame is speech when it stands well above the noise in some of the bands of the voice. The
//! noise in a band is the least that the band has held lately, so a steady fan is never speech.

use std::collections::VecDeque;
use std::ops::Range;

use crate::SAMPLE_RATE;
use crate::whisper::{FRAME, Spectrum};

const fn frames(milliseconds: usize) -> usize {
    milliseconds * SAMPLE_RATE as usize / 1000 / FRAME
}

/// The silence that ends an utterance in a live stream.
pub(crate) const LIVE_PAUSE: usize = frames(440);
/// The same in a recording, where nobody is waiting.
pub(crate) const RECORDED_PAUSE: usize = frames(1500);
/// Sound kept before the speech, for a soft beginning.
const MARGIN: usize = frames(200);
/// The same after the speech, where it is kept short: recognition starts when it has passed.
const TAIL: usize = frames(120);
/// Less speech than this is a click.
const SHORTEST: usize = frames(100);
/// The least ratio between the energies of the louder and the softer frames of a word.
const LEAST_SWELL: f32 = 1.4;
/// Unbroken talk is cut here.
pub(crate) const LONGEST: usize = frames(15_000);
const NOISE_MEMORY: usize = frames(3000);
/// The noise is measured in stretches of this length, to steady it.
const NOISE_STRETCH: usize = frames(100);

const BAND_EDGES_HERTZ: [f32; 7] = [160.0, 480.0, 880.0, 1400.0, 2200.0, 3600.0, 7000.0];
type Bands = [f32; BAND_EDGES_HERTZ.len() - 1];
/// A band's power at about 75 dB under full scale: nothing softer is speech.
const FAINTEST: f32 = 1e-3;
/// By how many decibels, summed over the bands, speech tops the noise's own swings.
const SPEECH_DECIBELS: f32 = 9.0;
const NOISE_SWING_DECIBELS: f32 = 6.0;

/// A stretch of the stream that holds speech.
#[derive(Clone, PartialEq)]
pub(crate) struct Segment {
    /// Its first frame, counted from the start of the stream.
    pub start: usize,
    pub samples: Vec<f32>,
    /// For each frame.
    pub is_speech: Vec<bool>,
}

impl Segment {
    pub fn end(&self) -> usize {
        self.start + self.is_speech.len()
    }

    /// From the first speech to the last.
    pub fn spoken_samples(&self) -> usize {
        let first = self.is_speech.iter().position(|is_speech| *is_speech).unwrap_or(0);
        let last = self.is_speech.iter().rposition(|is_speech| *is_speech).unwrap_or(0);
        (last + 1 - first) * FRAME
    }

    /// Speech lasts longer than a click, and swells and fades as a beep or a hiss does not.
    fn may_be_speech(&self) -> bool {
        let loud = self.samples.chunks(FRAME).zip(&self.is_speech).filter(|(_, is_loud)| **is_loud);
        let mut energies: Vec<f32> =
            loud.map(|(frame, _)| frame.iter().map(|s| s * s).sum()).collect();
        energies.sort_by(f32::total_cmp);
        let count = energies.len();
        count >= SHORTEST && energies[count - 1 - count / 6] > LEAST_SWELL * energies[count / 6]
    }
}

pub(crate) struct Segmenter {
    spectrum: Spectrum,
    pause: usize,
    /// Whether speech counts only while the talk button is held.
    needs_button: bool,
    /// The frame up to which the talk button counts as held.
    held_until: usize,
    recent: VecDeque<Bands>,
    /// The stream from frame `kept` on, and which of its whole frames are speech.
    kept: usize,
    samples: Vec<f32>,
    is_speech: Vec<bool>,
    /// From the first to the last frame of speech in the utterance under way.
    speech: Option<Range<usize>>,
    finished: VecDeque<Segment>,
}

impl Segmenter {
    pub fn new(pause: usize, needs_button: bool) -> Self {
        Self {
            spectrum: Spectrum::new(),
            pause,
            needs_button,
            held_until: 0,
            recent: VecDeque::new(),
            kept: 0,
            samples: Vec::new(),
            is_speech: Vec::new(),
            speech: None,
            finished: VecDeque::new(),
        }
    }

    /// Learns the noise from sound that is yet to be pushed, in case it starts in mid-word.
    pub fn preview(&mut self, samples: &[f32]) {
        let ahead = samples.chunks_exact(FRAME).take(NOISE_MEMORY);
        self.recent = ahead.map(|frame| self.bands(frame)).collect();
    }

    pub fn push(&mut self, samples: &[f32]) {
        for piece in samples.chunks(FRAME) {
            self.samples.extend(piece);
            if let Some(frame) = self.samples.chunks_exact(FRAME).nth(self.is_speech.len()) {
                let is_speech = self.detect(self.bands(frame));
                self.advance(is_speech);
            }
        }
    }

    /// While the talk button is held no pause ends the utterance, and letting go ends it at once.
    pub fn hold(&mut self, is_held: bool) {
        if is_held {
            self.held_until = usize::MAX;
        } else if self.held_until == usize::MAX {
            self.held_until = self.now() + MARGIN;
        }
    }

    /// Ends the utterance under way.
    pub fn finish(&mut self) {
        let segment = self.under_way();
        self.finished.extend(segment);
        self.speech = None;
    }

    pub fn next_finished(&mut self) -> Option<Segment> {
        self.finished.pop_front()
    }

    /// The utterance as it will be if the speaker, who has just paused, says no more.
    pub fn probably_finished(&self) -> Option<Segment> {
        let has_paused = self.now() >= self.speech.as_ref()?.end + TAIL;
        (has_paused && self.held_until <= self.now()).then(|| self.under_way())?
    }

    /// Samples pushed so far.
    pub fn position(&self) -> usize {
        self.kept * FRAME + self.samples.len()
    }

    fn now(&self) -> usize {
        self.kept + self.is_speech.len()
    }

    fn under_way(&self) -> Option<Segment> {
        let speech = self.speech.as_ref()?;
        let first = speech.start.saturating_sub(MARGIN + self.kept);
        let end = (speech.end + TAIL).min(self.now()) - self.kept;
        let segment = Segment {
            start: self.kept + first,
            samples: self.samples[first * FRAME..end * FRAME].to_vec(),
            is_speech: self.is_speech[first..end].to_vec(),
        };
        segment.may_be_speech().then_some(segment)
    }

    fn advance(&mut self, is_speech: bool) {
        let is_held = self.now() < self.held_until;
        let is_speech = is_speech && (is_held || !self.needs_button);
        let follows_speech = self.is_speech.last() == Some(&true);
        self.is_speech.push(is_speech);
        let now = self.now();
        // A lone loud frame neither starts an utterance nor keeps one going.
        if is_speech && follows_speech {
            self.speech.get_or_insert(now - 2..now).end = now;
        }
        match &self.speech {
            Some(speech) => {
                let has_paused = !is_held && now >= speech.end + self.pause;
                if has_paused || now == self.held_until || now >= speech.start + LONGEST {
                    self.finish();
                }
            }
            None => {
                let stale = self.is_speech.len().saturating_sub(MARGIN + 1);
                self.is_speech.drain(..stale);
                self.samples.drain(..stale * FRAME);
                self.kept += stale;
            }
        }
    }

    fn bands(&self, frame: &[f32]) -> Bands {
        // Less its mean, as a cheap microphone's offset would leak into every band.
        let mean = frame.iter().sum::<f32>() / FRAME as f32;
        let mut centred = vec![0.0; (Spectrum::WINDOW - FRAME) / 2];
        centred.extend(frame.iter().map(|sample| sample - mean));
        let power = self.spectrum.power(&centred);
        let bin = |edge: usize| (BAND_EDGES_HERTZ[edge] / Spectrum::HERTZ_PER_BIN) as usize;
        std::array::from_fn(|band| power[bin(band)..bin(band + 1)].iter().sum())
    }

    fn detect(&mut self, bands: Bands) -> bool {
        if self.recent.len() >= NOISE_MEMORY {
            self.recent.pop_front();
        }
        self.recent.push_back(bands);
        let recent = self.recent.make_contiguous();
        let excess = |band: usize| {
            let stretches = recent.windows(NOISE_STRETCH);
            let sums = stretches.map(|frames| frames.iter().map(|frame| frame[band]).sum::<f32>());
            let noise = sums.fold(f32::INFINITY, f32::min) / NOISE_STRETCH as f32;
            (10.0 * (bands[band] / noise.max(FAINTEST)).log10() - NOISE_SWING_DECIBELS).max(0.0)
        };
        (0..bands.len()).map(excess).sum::<f32>() > SPEECH_DECIBELS
    }
}
