//! The recogniser and the listener, with a grammar of two sentences.

use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use tugcad_voice::{
    Audio, Event, Grammar, Listener, Model, Options, Recognizer, SAMPLE_RATE, Utterance, Verdict,
};

const SENTENCES: [&str; 2] = ["open the window", "close the garden gate"];

struct House;

fn plain(text: &str) -> String {
    text.to_lowercase().replace(['.', ',', '!', '?'], "").trim().to_owned()
}

impl Grammar for House {
    fn sample(&self) -> &str {
        "Close the window. Open the garden gate."
    }

    fn can_begin(&mut self, text: &str) -> bool {
        SENTENCES.iter().any(|sentence| sentence.starts_with(&plain(text)))
    }

    fn meaning(&mut self, text: &str) -> Option<String> {
        Some(plain(text)).filter(|text| SENTENCES.contains(&text.as_str()))
    }
}

/// Each piece of speech, starting at its second, in so many seconds of faint noise.
fn recording(pieces: &[(f64, &str)], seconds: f64) -> Audio {
    let place = |seconds: f64| (seconds * f64::from(SAMPLE_RATE)) as usize;
    let mut random = fastrand::Rng::with_seed(1);
    let mut samples: Vec<_> = (0..place(seconds)).map(|_| 0.004 * (random.f32() - 0.5)).collect();
    for &(start, text) in pieces {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut espeak = std::process::Command::new("espeak-ng");
        espeak.args(["-v", "en-us", "-s", "150", text, "-w"]).arg(file.path());
        assert!(espeak.status().expect("espeak-ng is needed").success());
        let speech = Audio::read_wav(&file).unwrap().samples;
        samples[place(start)..].iter_mut().zip(speech).for_each(|(sample, more)| *sample += more);
    }
    Audio { samples }
}

#[track_caller]
fn check(utterance: &Utterance, text: &str, verdict: Verdict) {
    assert_eq!((plain(&utterance.text()).as_str(), utterance.verdict), (text, verdict));
}

#[track_caller]
fn check_start(utterance: &Utterance, word: usize, expected: f64) {
    assert!((utterance.words[word].start - expected).abs() < 0.12, "{:?}", utterance.words);
}

#[test]
fn a_recording_is_cut_into_sentences_and_other_talk_with_timed_words() {
    let pieces = [(0.0, "close"), (0.9, "the garden gate"), (5.0, "do you want some coffee")];
    let recognizer = Recognizer::load(&Model::default(), |_| {}).unwrap();
    let heard = recognizer.transcribe(&recording(&pieces, 12.0), &mut House).unwrap();
    let [command, talk] = &heard[..] else { panic!("{heard:?}") };
    check(command, SENTENCES[1], Verdict::Sure);
    check(talk, pieces[2].1, Verdict::Other);
    check_start(command, 0, 0.0);
    check_start(command, 1, 0.9);
    check_start(talk, 0, 5.0);
    let beep = (0..32_000).map(|n| if n > 24_000 { 0.3 * (0.26 * n as f32).sin() } else { 0.0 });
    let heard = recognizer.transcribe(&Audio { samples: beep.collect() }, &mut House).unwrap();
    assert_eq!(heard, []);
    for quiet in [Audio::default(), Audio { samples: vec![0.25; 40_000] }, recording(&[], 5.0)] {
        assert_eq!(recognizer.transcribe(&quiet, &mut House).unwrap(), []);
    }
}

/// A listener whose stream starts 100 seconds after the zero of its clock.
struct Room {
    listener: Listener,
    events: Receiver<Event>,
    now: Instant,
}

impl Room {
    fn new(push_to_talk: bool) -> Self {
        let mut options = Options::default();
        (options.microphone, options.push_to_talk) = (false, push_to_talk);
        let now = options.clock + Duration::from_secs(100);
        let (sender, events) = channel();
        let listener = Listener::start(options, House, move |event| drop(sender.send(event)));
        Self { listener, events, now }
    }

    fn plays(&mut self, pieces: &[(f64, &str)], seconds: f64) {
        self.now += Duration::from_secs_f64(seconds);
        self.listener.feed(&recording(pieces, seconds).samples, self.now);
    }

    fn hears(&self) -> Utterance {
        loop {
            match self.events.recv_timeout(Duration::from_secs(300)).unwrap() {
                Event::Heard(utterance) => return utterance,
                Event::Off(error) => panic!("{error}"),
                _ => {}
            }
        }
    }
}

#[test]
fn a_sentence_goes_on_after_a_pause_for_pointing() {
    let mut room = Room::new(false);
    room.plays(&[(1.0, "close the garden"), (3.2, "gate")], 5.0);
    check(&room.hears(), "close the garden", Verdict::Unfinished);
    let whole = room.hears();
    check(&whole, SENTENCES[1], Verdict::Sure);
    check_start(&whole, 0, 101.0);
    check_start(&whole, 3, 103.2);
}

#[test]
fn push_to_talk_hears_just_what_is_said_while_the_button_is_down() {
    let mut room = Room::new(true);
    room.plays(&[(0.5, SENTENCES[1])], 3.0);
    room.listener.talk(true);
    room.plays(&[(0.2, "open"), (1.6, "the window")], 2.6);
    room.listener.talk(false);
    // Too short for a pause: letting go is what ends the utterance.
    room.plays(&[], 0.25);
    let heard = room.hears();
    check(&heard, SENTENCES[0], Verdict::Sure);
    check_start(&heard, 0, 103.2);
}
