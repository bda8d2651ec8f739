//! Listening on a thread of its own.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Instant;

use crate::audio::{Microphone, seconds};
use crate::segmenter::{LIVE_PAUSE, LONGEST, RECORDED_PAUSE, Segment, Segmenter};
use crate::whisper::FRAME;
use crate::{Error, Grammar, Model, Progress, Recognizer, Source, Utterance, Verdict};

/// How to listen.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The model to recognise with.
    pub model: Model,
    /// Whether to ignore all that is said while [`Listener::talk`] is not held.
    pub push_to_talk: bool,
    /// Whether to open the microphone. Without it, sound comes from [`Listener::feed`].
    pub microphone: bool,
    /// Which microphone that is.
    pub source: Source,
    /// The zero of the words' times.
    pub clock: Instant,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            model: Model::default(),
            push_to_talk: false,
            microphone: true,
            source: Source::Default,
            clock: Instant::now(),
        }
    }
}

/// News from a [`Listener`].
#[derive(Debug)]
#[non_exhaustive]
pub enum Event {
    /// The model is being fetched.
    Fetching(Progress),
    /// The model is loaded, and speech is heard from now on.
    Ready,
    /// Something was said.
    Heard(Utterance),
    /// Listening could not start or go on. This is the last event.
    Off(Error),
}

enum Message {
    /// With the time of its last sample.
    Sound(Vec<f32>, Instant),
    Talk(bool),
    Failed(Error),
    Stop,
}

/// Listens until it is dropped. None of its methods waits.
pub struct Listener {
    messages: Sender<Message>,
}

impl Listener {
    /// Starts the thread, which calls `report` with each event.
    pub fn start(
        options: Options,
        mut grammar: impl Grammar + 'static,
        mut report: impl FnMut(Event) + Send + 'static,
    ) -> Self {
        let (messages, inbox) = channel();
        let outbox = messages.clone();
        std::thread::spawn(move || {
            if let Err(error) = listen(&options, &mut grammar, &mut report, outbox, &inbox) {
                report(Event::Off(error));
            }
        });
        Self { messages }
    }

    /// The talk button went down or up. All that is said while it is down is one utterance.
    pub fn talk(&self, is_held: bool) {
        let _ = self.messages.send(Message::Talk(is_held));
    }

    /// Gives it the next sound, at [`SAMPLE_RATE`](crate::SAMPLE_RATE), that ended at `until`.
    pub fn feed(&self, samples: &[f32], until: Instant) {
        let _ = self.messages.send(Message::Sound(samples.to_vec(), until));
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        let _ = self.messages.send(Message::Stop);
    }
}

fn listen(
    options: &Options,
    grammar: &mut dyn Grammar,
    report: &mut dyn FnMut(Event),
    outbox: Sender<Message>,
    inbox: &Receiver<Message>,
) -> Result<(), Error> {
    // With no microphone there is no point in fetching a model.
    if options.microphone {
        Microphone::open(&options.source, |_| {})?;
    }
    let recognizer =
        Recognizer::load(&options.model, |progress| report(Event::Fetching(progress)))?;
    let deliver = move |sound: Result<Vec<f32>, Error>| {
        let _ =
            outbox.send(sound.map_or_else(Message::Failed, |s| Message::Sound(s, Instant::now())));
    };
    let _microphone =
        options.microphone.then(|| Microphone::open(&options.source, deliver)).transpose()?;
    report(Event::Ready);

    let mut segmenter = Segmenter::new(LIVE_PAUSE, options.push_to_talk);
    let mut hearing = Hearing { recognizer, grammar, latest: None, unfinished: None };
    // When the stream began. It shifts whenever the sound card drops samples or drifts.
    let mut origin = 0.0;
    while let Ok(first) = inbox.recv() {
        for message in std::iter::once(first).chain(inbox.try_iter()) {
            match message {
                Message::Sound(samples, until) => {
                    segmenter.push(&samples);
                    let until = until.saturating_duration_since(options.clock).as_secs_f64();
                    origin = until - seconds(segmenter.position());
                }
                Message::Talk(is_held) => segmenter.hold(is_held),
                Message::Failed(error) => return Err(error),
                Message::Stop => return Ok(()),
            }
        }
        while let Some(segment) = segmenter.next_finished() {
            if let Some(mut utterance) = hearing.conclude(segment) {
                for word in &mut utterance.words {
                    (word.start, word.end) = (word.start + origin, word.end + origin);
                }
                report(Event::Heard(utterance));
            }
        }
        // Recognising while the pause is still being waited out hides most of the time it takes.
        if let Some(segment) = segmenter.probably_finished() {
            hearing.consider(segment);
        }
    }
    Ok(())
}

struct Hearing<'a> {
    recognizer: Recognizer,
    grammar: &'a mut dyn Grammar,
    /// The segment last recognised, and the result.
    latest: Option<(Segment, Option<Utterance>)>,
    /// The start of a sentence whose speaker stopped, perhaps to point at something.
    unfinished: Option<Segment>,
}

impl Hearing<'_> {
    fn consider(&mut self, segment: Segment) {
        let segment = match &self.unfinished {
            Some(before) => joined(before, segment),
            None => segment,
        };
        if self.latest.as_ref().is_none_or(|(latest, _)| *latest != segment) {
            let utterance = self.recognizer.recognize(&segment, self.grammar);
            self.latest = Some((segment, utterance));
        }
    }

    fn conclude(&mut self, segment: Segment) -> Option<Utterance> {
        self.consider(segment);
        let (segment, utterance) = self.latest.take()?;
        let verdict = utterance.as_ref().map(|utterance| utterance.verdict);
        self.unfinished = (verdict == Some(Verdict::Unfinished)).then_some(segment);
        utterance
    }
}

/// Both segments and the silence between them, if that is short; else the second alone.
fn joined(first: &Segment, second: Segment) -> Segment {
    if second.start > first.end() + RECORDED_PAUSE || second.end() > first.start + LONGEST {
        return second;
    }
    let mut both = first.clone();
    both.is_speech.resize(second.start - first.start, false);
    both.samples.resize(both.is_speech.len() * FRAME, 0.0);
    both.is_speech.extend(second.is_speech);
    both.samples.extend(second.samples);
    both
}
