//! From a stretch of speech to an utterance.

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::audio::seconds;
use crate::judge::Judge;
use crate::search::search;
use crate::segmenter::{RECORDED_PAUSE, Segment, Segmenter};
use crate::timing::timed_words;
use crate::whisper::Whisper;
use crate::{Audio, Error, Grammar, Model, Progress, Utterance};

/// One way to show an utterance to the network.
struct Look {
    /// Samples in a frame. Fewer than the 320 of its training slow quick speech down.
    frame: usize,
    /// The share of its power that steady noise keeps.
    noise_kept: f32,
    /// How many thirds of the sample go from its start to its end, which sways the decoder most.
    rotation: usize,
}

/// The first is mostly enough. The network's mistakes change from one look to the
/// next and its right answers do not, so the second settles a doubt and the third a tie. A doubt that
/// remains is put to the speaker, which is quicker than looking on.
const LOOKS: [Look; 3] = [
    Look { frame: 290, noise_kept: 0.15, rotation: 0 },
    Look { frame: 260, noise_kept: 0.05, rotation: 2 },
    Look { frame: 320, noise_kept: 0.15, rotation: 1 },
];
/// Speech of no more seconds than this is a word or two.
const BRIEF: f64 = 0.75;
/// How much more the second model's word counts.
const SECOND_WEIGHT: f32 = 2.0;

/// A model in memory, and the threads that run it.
pub struct Recognizer {
    /// One or two, each with the weight of its word.
    models: Vec<(Whisper, f32)>,
    threads: ThreadPool,
}

impl Recognizer {
    /// Loads a model. If it must be fetched first, `progress` is told how that goes.
    pub fn load(model: &Model, mut progress: impl FnMut(Progress)) -> Result<Self, Error> {
        let threads = ThreadPoolBuilder::new()
            .num_threads(thread_count())
            .thread_name(|index| format!("voice-{index}"))
            .start_handler(|_| yield_to_drawing())
            .build()
            .map_err(Error::recognition)?;
        let mut models = Vec::new();
        for (model, weight) in model.each().into_iter().zip([1.0, SECOND_WEIGHT]) {
            let folder = model.fetch(&mut progress)?;
            models.push((threads.install(|| Whisper::load(&folder))?, weight));
        }
        Ok(Self { models, threads })
    }

    /// Everything said in a recording, with times from its start. A long pause ends an utterance.
    pub fn transcribe(
        &self,
        audio: &Audio,
        grammar: &mut dyn Grammar,
    ) -> Result<Vec<Utterance>, Error> {
        let samples = levelled(&audio.samples);
        let mut segmenter = Segmenter::new(RECORDED_PAUSE, false);
        segmenter.preview(&samples);
        segmenter.push(&samples);
        segmenter.finish();
        let segments = std::iter::from_fn(|| segmenter.next_finished());
        Ok(segments.filter_map(|segment| self.recognize(&segment, grammar)).collect())
    }

    /// `None` if it holds no words. Times count from the start of the segment's stream.
    pub(crate) fn recognize(
        &self,
        segment: &Segment,
        grammar: &mut dyn Grammar,
    ) -> Option<Utterance> {
        let samples = levelled(&segment.samples);
        let is_brief = seconds(segment.spoken_samples()) <= BRIEF;
        let sample = if is_brief { grammar.brief_sample() } else { grammar.sample() };
        let sentences: Vec<_> = sample.split_inclusive(". ").map(str::to_owned).collect();
        // Nobody says eight tokens a second; a decoder that does is repeating itself.
        let most_tokens = 8 + (8.0 * seconds(samples.len())) as usize;
        let mut judge = Judge::default();
        for (look, (whisper, weight)) in
            LOOKS.iter().flat_map(|look| self.models.iter().map(move |model| (look, model)))
        {
            let (head, tail) = sentences.split_at(sentences.len() * look.rotation / 3);
            let sample = format!("{} {}", tail.concat(), head.concat());
            let listen = || {
                let mut tree = whisper.hear(&samples, look.frame, look.noise_kept);
                let frames = samples.len() / look.frame;
                let found =
                    search(&mut tree, frames, &whisper.vocabulary, grammar, &sample, most_tokens);
                judge.weigh(&found, *weight, grammar, |text| {
                    timed_words(text, &tree, look.frame, segment)
                });
            };
            self.threads.install(listen);
            if judge.is_convinced() {
                break;
            }
        }
        judge.conclude(grammar)
    }
}

fn thread_count() -> usize {
    let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    asked.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from).min(8)
}

/// Lowers this thread's priority, so that frames come first.
fn yield_to_drawing() {
    // Only on Linux does this act on one thread and not on the whole process.
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(5);
}

/// Brought to a usual loudness.
fn levelled(samples: &[f32]) -> Vec<f32> {
    let peak = samples.iter().fold(0.0, |peak: f32, sample| peak.max(sample.abs()));
    let gain = 0.5 / peak.max(0.005);
    samples.iter().map(|sample| sample * gain).collect()
}
