//! The whole product at once: `tugcad view --xr --voice` against Monado, with a microphone that
//! ALSA makes out of a pipe.

use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::sync::mpsc::{Sender, channel};
use std::time::Duration;

use serde_json::json;
use tugcad_voice::{Audio, Model, Recognizer, SAMPLE_RATE};

use super::{BRACKET_VOLUME, spoken};
use crate::support::{Desk, assert_close};
use crate::viewer::monado::{Headset, RIGHT, TRIGGER, with_monado};

/// What is said, and where the wand points meanwhile.
const STEPS: [(&str, [f64; 3]); 7] = [
    ("rectangle sixty millimetres by forty here", [-30.0, -20.0, 0.0]),
    ("extrude this five millimetres", [0.0, 0.0, 0.0]),
    ("rectangle sixty millimetres by five here", [-30.0, 15.0, 5.0]),
    ("extrude this twenty five millimetres", [0.0, 17.5, 5.0]),
    ("drill a six millimetre hole here", [-15.0, -5.0, 5.0]),
    ("fillet this edge three millimetres", [0.0, 15.0, 5.0]),
    ("drill a six millimetre hole here", [15.0, -5.0, 5.0]),
];

/// Writes ALSA's settings to `config`. The microphone then hears what is sent, and silence between.
fn microphone(config: &Path) -> Sender<Audio> {
    const BLOCK: usize = SAMPLE_RATE as usize / 10;
    let path = config.with_extension("pipe");
    assert!(Command::new("mkfifo").arg(&path).status().unwrap().success());
    let device =
        format!(r#"type file; slave.pcm {{ type null }}; file "/dev/null"; infile {path:?}"#);
    std::fs::write(config, format!("pcm.default {{ {device} }}")).unwrap();
    let mut pipe = std::fs::File::options().read(true).write(true).open(path).unwrap();
    let (sender, speech) = channel::<Audio>();
    std::thread::spawn(move || {
        loop {
            let mut sound = speech.try_recv().map_or(vec![0.0; BLOCK], |speech| speech.samples);
            // ALSA does not wait for the rest of a block that is read in part.
            sound.resize(sound.len().next_multiple_of(BLOCK), 0.0);
            for block in sound.chunks(BLOCK) {
                // The device is opened as 48 kHz stereo.
                let bytes = block.iter().flat_map(|sample| sample.to_le_bytes().repeat(3 * 2));
                pipe.write_all(&bytes.collect::<Vec<_>>()).unwrap();
                std::thread::sleep(Duration::from_millis(100));
            }
        }
    });
    sender
}

#[test]
fn wand_and_voice_build_the_bracket_in_a_headset() {
    // Where Monado is there is no espeak-ng and no network, so these come first.
    let speech = STEPS.map(|(sentence, _)| Audio::read_wav(spoken(sentence)).unwrap());
    if Model::default().local_folders().is_none() {
        Recognizer::load(&Model::default(), |_| {}).unwrap();
    }
    with_monado(|| {
        let desk = Desk::new();
        let config = desk.path("alsa.conf");
        let mouth = microphone(&config);
        let empty = json!({"tugcad": 1, "nodes": []});
        let mut headset =
            Headset::start_with(&empty, &["--voice"], &[("ALSA_CONFIG_PATH", &config)]);
        headset.view.wait_for("/voice", "Listening");
        for ((_, spot), speech) in STEPS.into_iter().zip(speech) {
            headset.point_at(RIGHT, spot, [0.3, -0.8, 1.0]);
            let before = headset.view.state["heard"].clone();
            mouth.send(speech).unwrap();
            // What was heard before may fade meanwhile.
            let is_new = |heard: &serde_json::Value| heard.is_string() && *heard != before;
            headset.view.wait("the command", |state| is_new(&state["heard"]));
            println!("heard {}", headset.view.state["heard"]);
            headset.view.wait_until_settled();
            assert!(headset.view.state["error"].is_null(), "{}", headset.view.state);
        }
        headset.point_at(RIGHT, [0.0, 17.5, 30.0], [0.0, -0.2, 1.0]);
        headset.press(RIGHT, TRIGGER);
        headset.move_by(RIGHT, [0.0, 0.0, 10.0]);
        headset.release(RIGHT, TRIGGER);
        headset.view.wait_until_settled();
        desk.write("bracket.tug.json", headset.finish().to_string());
        assert_close(desk.volume("bracket.tug.json"), BRACKET_VOLUME);
    });
}
