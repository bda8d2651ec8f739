//! How well and how soon spoken commands are understood.

mod corpus;
mod latency;
mod people;

use corpus::{Phrase, Voice, phrases, sounds_without_speech, take};
use tugcad::speech::{self, CommandGrammar};
use tugcad_voice::{Audio, Model, Recognizer};

use crate::support::Outcome;

const TUNING_VOICES: [Voice; 2] =
    [Voice::Piper("en/en_US/ljspeech/medium/en_US-ljspeech-medium"), Voice::Espeak("en-us")];
const HELD_OUT_VOICES: [Voice; 3] = [
    Voice::Piper("en/en_US/john/medium/en_US-john-medium"),
    Voice::Piper("en/en_GB/cori/high/en_GB-cori-high"),
    Voice::Espeak("en-gb"),
];
/// By how many decibels the speech is louder than the noise.
const SIGNAL_TO_NOISE: f32 = 15.0;

pub fn run(arguments: &[String]) -> Outcome {
    let part = arguments.first().map_or("all", String::as_str);
    if let ("people", Some(folder)) = (part, arguments.get(1)) {
        let filter = arguments.get(2).map_or("", String::as_str);
        return people::run(&Model::default(), folder.as_ref(), filter);
    }
    let model = arguments.get(1).map_or_else(Model::default, Model::new);
    let held_out = phrases(include_str!("held_out.txt"))?;
    match part {
        "tuning" => accuracy(&model, &TUNING_VOICES, &phrases(include_str!("tuning.txt"))?),
        "accuracy" => accuracy(&model, &HELD_OUT_VOICES, &held_out),
        "latency" => latency::run(&model, &HELD_OUT_VOICES, &held_out),
        "all" => {
            accuracy(&model, &HELD_OUT_VOICES, &held_out)?;
            latency::run(&model, &HELD_OUT_VOICES, &held_out)
        }
        _ => Err(format!("`{part}` is not all, accuracy, latency, tuning or people FOLDER").into()),
    }
}

#[derive(Default)]
struct Tally {
    commands: u32,
    right: u32,
    wrong: u32,
    talk: u32,
    talk_acted_on: u32,
}

impl Tally {
    fn count(&mut self, is_command: bool, is_right: bool, has_acted: bool) {
        if is_command {
            self.commands += 1;
            self.right += u32::from(is_right);
            self.wrong += u32::from(has_acted && !is_right);
        } else {
            self.talk += 1;
            self.talk_acted_on += u32::from(has_acted);
        }
    }

    fn print_header() {
        println!(
            "| voice | sound | commands | right | carried out wrongly | small talk acted on |"
        );
        println!("|---|---|---|---|---|---|");
    }

    fn print(&self, voice: &str, sound: &str) {
        let share = |count| {
            format!("{count} ({:.1}%)", 100.0 * f64::from(count) / f64::from(self.commands.max(1)))
        };
        println!(
            "| {voice} | {sound} | {} | {} | {} | {} of {} |",
            self.commands,
            share(self.right),
            share(self.wrong),
            self.talk_acted_on,
            self.talk
        );
    }
}

fn accuracy(model: &Model, voices: &[Voice], phrases: &[Phrase]) -> Outcome {
    let recognizer = Recognizer::load(model, |_| {})?;
    let mut grammar = CommandGrammar::default();
    let mut hear = |audio: &Audio| -> Outcome<_> {
        let utterances = recognizer.transcribe(audio, &mut grammar)?;
        let commands: Vec<_> = utterances.iter().filter_map(|u| speech::command(u, &[])).collect();
        Ok((commands, utterances.iter().map(|u| u.text()).collect::<Vec<_>>()))
    };
    println!("{model}\n");
    Tally::print_header();
    let (mut total, mut mistakes) = (Tally::default(), Vec::new());
    for voice in voices {
        let clips = voice.speak(phrases)?;
        for (sound, noise) in [("clean", None), ("noisy", Some(SIGNAL_TO_NOISE))] {
            let mut tally = Tally::default();
            for (seed, (phrase, clip)) in (0..).zip(phrases.iter().zip(&clips)) {
                let (commands, heard) = hear(&take(clip, noise, seed))?;
                let (is_right, has_acted) = (phrase.is_met_by(&commands), !commands.is_empty());
                tally.count(phrase.is_command(), is_right, has_acted);
                total.count(phrase.is_command(), is_right, has_acted);
                if !is_right {
                    let fault = if has_acted { "WRONG" } else { "missed" };
                    mistakes.push(format!(
                        "{fault}, {} {sound}: {:?} as {heard:?}",
                        voice.name(),
                        phrase.said
                    ));
                }
            }
            tally.print(&voice.name(), sound);
        }
    }
    total.print("all", "both");
    let sounds = sounds_without_speech();
    let actions = sounds.iter().map(|sound| Ok(hear(sound)?.0.len())).sum::<Outcome<usize>>()?;
    println!("\n{actions} actions on {} clips of silence and noise\n", sounds.len());
    println!("{}\n", mistakes.join("\n"));
    Ok(())
}
