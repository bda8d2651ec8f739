//! The whole product at once: `tugcad view --xr --voice` against Monado, with a microphone that
//! ALSA makes out of a pipe.

use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::sync::mpsc::{Sender, channel};
use std::time::Duration;

use tugcad_voice::{Audio, Model, Recognizer, SAMPLE_RATE};

use super::spoken;
use crate::support::Desk;
use crate::viewer::jobs_in_the_room::assert_hole_is_8_from_two_edges;
use crate::viewer::monado::with_monado;
use crate::viewer::person::{Person, steps};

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
fn wand_and_voice_build_a_bracket_whose_hole_is_8_from_two_edges() {
    const SCRIPT: &str = "bracket-by-voice.txt";
    // Where Monado is there is no espeak-ng and no network, so these come first.
    steps(SCRIPT).iter().filter(|(verb, _)| verb == "say").for_each(|(_, it)| drop(spoken(it)));
    if Model::default().local_folders().is_none() {
        Recognizer::load(&Model::default(), |_| {}).unwrap();
    }
    with_monado(|| {
        let desk = Desk::new();
        let config = desk.path("alsa.conf");
        let sound = microphone(&config);
        let mut person =
            Person::new(true, |view| _ = view.arg("--voice").env("ALSA_CONFIG_PATH", config));
        person.headset.view.wait_for("/voice", "Listening");
        let say =
            move |sentence: &str| sound.send(Audio::read_wav(spoken(sentence)).unwrap()).unwrap();
        person.mouth = Some(Box::new(say));
        assert_hole_is_8_from_two_edges(&person.plays(SCRIPT).finish());
    });
}
