//! `tugcad listen`

use serde_json::{Value, json};
use tugcad_voice::{Audio, SAMPLE_RATE};

use super::spoken;
use crate::support::Desk;

/// Listens to these sentences, two seconds apart, in the right channel of a 48 kHz file.
fn listen(sentences: &[&str], more: &[&str]) -> Value {
    let desk = Desk::new();
    let spec = hound::WavSpec {
        channels: 2,
        sample_rate: 3 * SAMPLE_RATE,
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut writer = hound::WavWriter::create(desk.path("said.wav"), spec).unwrap();
    for sentence in sentences {
        let speech = Audio::read_wav(spoken(sentence)).unwrap().samples;
        for sample in speech.into_iter().chain([0.0; 2 * SAMPLE_RATE as usize]) {
            [0.0, sample].repeat(3).into_iter().for_each(|it| writer.write_sample(it).unwrap());
        }
    }
    writer.finalize().unwrap();
    desk.json(&[&["listen", "said.wav"], more].concat())
}

#[test]
fn commands_come_in_millimetres_and_small_talk_is_none() {
    let sentences =
        ["do you want some coffee", "extrude this half an inch", "set bolt spacing to twelve"];
    let result = listen(&sentences, &["--names", "bolt_spacing"]);
    assert_eq!(result["command"]["action"], "extrude", "{result}");
    assert_eq!(result["command"]["length"], 12.7);
    assert!(result["heard"].as_str().unwrap().starts_with("Extrude this"));
    let [talk, _, set] = &result["utterances"].as_array().unwrap()[..] else { panic!("{result}") };
    assert!(talk["command"].is_null() && talk["heard"].as_str().unwrap().contains("coffee"));
    let expected = json!([{"target": "bolt_spacing", "value": "12"}]);
    assert_eq!(set["command"]["assignments"], expected, "{set}");
}

#[test]
fn a_command_is_not_cut_short_where_a_shorter_one_ends() {
    let result = listen(&["two inches"], &[]);
    assert_eq!(result["command"]["amounts"], json!([{"millimetres": 50.8}]), "{result}");
}

#[test]
fn an_empty_recording_is_no_command() {
    assert_eq!(listen(&[], &[]), json!({"heard": "", "command": null, "utterances": []}));
}

#[test]
fn a_file_that_is_no_recording_is_named() {
    let desk = Desk::with("{}");
    assert!(desk.error(&["listen", "in.tug.json"]).contains("in.tug.json: not a WAV file"));
    assert!(desk.error(&["listen", "gone.wav"]).contains("gone.wav: No such file"));
}
