//! The bundled recordings of wand poses, with each sentence really spoken and recognised.

use std::f64::consts::PI;
use std::path::Path;

use tugcad::speech::{self, CommandGrammar};
use tugcad_editor::{Editor, Input, Options, SpokenWord, read_recording};
use tugcad_voice::{Audio, Model, Recognizer, SAMPLE_RATE};

use super::{BRACKET_VOLUME, spoken};
use crate::support::assert_close;

fn speech_of(words: &[SpokenWord]) -> Audio {
    let words: Vec<_> = words.iter().map(|word| word.text.as_str()).collect();
    Audio::read_wav(spoken(&words.join(" "))).unwrap()
}

/// Pairs of a time in the speech and the same moment in the recording, at each word's end. The
/// first are found with no recogniser: by how long it takes to say the sentence up to there.
fn landmarks(words: &[SpokenWord]) -> Vec<(f64, f64)> {
    /// A last word is drawn out by about this much.
    const DRAWL: f64 = 0.12;
    let landmark = |count: usize| {
        let samples = speech_of(&words[..count]).samples;
        let end = samples.iter().rposition(|sample| sample.abs() > 0.01).unwrap() as f64;
        let drawl = if count < words.len() { DRAWL } else { 0.0 };
        let recorded = words.get(count).map_or(words[count - 1].end, |next| next.start);
        (end / f64::from(SAMPLE_RATE) - drawl, recorded)
    };
    [(0.0, words[0].start)].into_iter().chain((1..=words.len()).map(landmark)).collect()
}

fn interpolate(landmarks: &[(f64, f64)], time: f64) -> f64 {
    let next = landmarks.partition_point(|&(at, _)| at <= time).clamp(1, landmarks.len() - 1);
    let [(from, start), (to, end)] = [landmarks[next - 1], landmarks[next]];
    start + (end - start) * (time - from) / (to - from)
}

/// In the recordings the wand arrives just before each "this" or "here", and has left by the time
/// the sentence is recognised. So the words' times must be right, as well as the words.
fn replay(name: &str) -> Editor {
    let recognizer = Recognizer::load(&Model::default(), |_| {}).unwrap();
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/recordings").join(name);
    let mut editor = Editor::new(Box::new(tugcad_kernel::Worker::thread()), Options::default());
    for mut event in read_recording(&path).unwrap() {
        if let Input::Heard { words: script } = &event.input {
            let heard = recognizer.transcribe(&speech_of(script), &mut CommandGrammar::default());
            let heard = heard.unwrap();
            let Input::Heard { mut words } = speech::input(&heard[0]) else { panic!("{heard:?}") };
            println!("{}", heard[0].text());
            let landmarks = landmarks(script);
            for word in &mut words {
                [word.start, word.end] = [word.start, word.end].map(|t| interpolate(&landmarks, t));
            }
            event.input = Input::Heard { words };
        }
        editor.replay(event);
    }
    assert!(editor.snapshot().problems.is_empty(), "{:?}", editor.snapshot().problems);
    editor
}

#[test]
fn wand_and_voice_build_the_bracket() {
    let editor = replay("bracket.jsonl");
    let [bracket] = &editor.snapshot().parts[..] else { panic!("{}", editor.document().to_json()) };
    assert_close(bracket.solid.volume, BRACKET_VOLUME);
}

#[test]
fn wand_and_voice_seat_a_peg_in_a_block() {
    let editor = replay("assembly.jsonl");
    let snapshot = editor.snapshot();
    let [block, peg] = &snapshot.parts[..] else { panic!("{}", editor.document().to_json()) };
    assert_close(block.solid.volume, 40.0 * 30.0 * 15.0 - PI * 25.0 * 10.0);
    assert_close(peg.solid.volume, PI * 25.0 * 30.0);
    // It stands on the floor of the hole, and can only spin.
    for (&found, expected) in peg.bounds.min.iter().zip([-25.0, -5.0, 5.0]) {
        assert_close(found, expected);
    }
    assert_eq!(tugcad_assembly::freedoms(snapshot, &peg.id).unwrap().count, 1);
}
