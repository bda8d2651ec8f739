//! Recordings of people: single digits, which are values, and talk that is no command.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use tugcad::speech::{self, CommandGrammar};
use tugcad_editor::command::{Command, Given};
use tugcad_voice::{Audio, Model, Recognizer, SAMPLE_RATE};

use super::Tally;
use crate::support::Outcome;

/// An entry of the folder's `clips.json`.
#[derive(Deserialize)]
struct Clip {
    /// Such as `digit-7-speakera-2.wav`.
    file: String,
    /// None for talk.
    number: Option<f64>,
}

/// Scores the clips whose names hold `filter`, with no context.
pub fn run(model: &Model, folder: &Path, filter: &str) -> Outcome {
    let clips: Vec<Clip> = serde_json::from_slice(&std::fs::read(folder.join("clips.json"))?)?;
    let (recognizer, mut grammar) = (Recognizer::load(model, |_| {})?, CommandGrammar::default());
    let (mut tallies, mut mistakes) = (BTreeMap::<_, Tally>::new(), Vec::new());
    for Clip { file, number } in clips.iter().filter(|clip| clip.file.contains(filter)) {
        // The digits are trimmed to the word.
        let quiet = vec![0.0; SAMPLE_RATE as usize / 2];
        let word = Audio::read_wav(folder.join("clips").join(file))?.samples;
        let audio = Audio { samples: [&quiet[..], &word, &quiet].concat() };
        let utterances = recognizer.transcribe(&audio, &mut grammar)?;
        let commands: Vec<_> = utterances.iter().filter_map(|u| speech::command(u, &[])).collect();
        let is_right = match (&commands[..], number) {
            ([Command::Value { amounts }], Some(number)) => {
                matches!(&amounts[..], [Given::Plain(amount)] if amount.value() == *number)
            }
            (commands, number) => commands.is_empty() && number.is_none(),
        };
        let speaker = file.split('-').nth(2).filter(|_| number.is_some()).unwrap_or("talk");
        tallies.entry(speaker).or_default().count(number.is_some(), is_right, !commands.is_empty());
        if !is_right {
            let heard: Vec<_> = utterances.iter().map(|u| (u.text(), u.verdict)).collect();
            mistakes.push(format!("{file} as {heard:?}"));
        }
    }
    Tally::print_header();
    tallies.iter().for_each(|(speaker, tally)| tally.print(speaker, "recorded"));
    println!("\n{}", mistakes.join("\n"));
    Ok(())
}
