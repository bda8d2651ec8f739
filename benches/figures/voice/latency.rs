//! The time from the end of speech to the command, with sound arriving as from a microphone, and
//! what recognition does meanwhile to a thread that draws.

use std::sync::mpsc::channel;
use std::time::{Duration, Instant};

use tugcad::speech::{self, CommandGrammar};
use tugcad_voice::{Event, Listener, Model, Options, SAMPLE_RATE};

use super::SIGNAL_TO_NOISE;
use super::corpus::{LEAD, Phrase, Voice, take};
use crate::support::{Outcome, percentile};

/// Every so many of the commands are timed, as this runs in real time.
const STRIDE: usize = 3;
/// A frame at 90 Hz, and the share of it that the editor may use.
const PERIOD: Duration = Duration::from_micros(11_111);
const FRAME_WORK: Duration = Duration::from_millis(3);

pub fn run(model: &Model, voices: &[Voice], phrases: &[Phrase]) -> Outcome {
    let spoken = voices.iter().map(|voice| voice.speak(phrases)).collect::<Outcome<Vec<_>>>()?;
    let mut options = Options::default();
    (options.model, options.microphone) = (model.clone(), false);
    let (sender, events) = channel();
    let listener = Listener::start(options, CommandGrammar::default(), move |event| {
        sender.send((event, Instant::now())).ok();
    });
    loop {
        match events.recv()?.0 {
            Event::Ready => break,
            Event::Off(error) => return Err(error.into()),
            _ => {}
        }
    }

    let (mut delays, mut right, mut frames) = (Vec::new(), 0, [Vec::new(), Vec::new()]);
    let commands = phrases.iter().enumerate().filter(|(_, phrase)| phrase.is_command());
    for (turn, (index, phrase)) in commands.step_by(STRIDE).enumerate() {
        let clip = &spoken[turn % voices.len()][index];
        let sound = take(clip, Some(SIGNAL_TO_NOISE), index as u64).samples;
        let start = Instant::now();
        let end_of_speech = start + Duration::from_secs_f64(LEAD + clip.duration());
        // After the take, the noise of its lead goes on until there is an answer.
        let lead = &sound[..(LEAD * f64::from(SAMPLE_RATE)) as usize];
        let mut stream = sound.iter().chain(lead.iter().cycle()).copied();
        let (mut fed, mut due) = (0, start);
        let answer = loop {
            let now = Instant::now();
            let position = ((now - start).as_secs_f64() * f64::from(SAMPLE_RATE)) as usize;
            listener.feed(&stream.by_ref().take(position - fed).collect::<Vec<_>>(), now);
            fed = position;
            while now.elapsed() < FRAME_WORK {}
            frames[usize::from(now > end_of_speech)].push(due.elapsed().as_secs_f64() * 1e3);
            if let Ok((Event::Heard(utterance), at)) = events.try_recv()
                && at > end_of_speech
            {
                break Some((utterance, at));
            } else if now > end_of_speech + Duration::from_secs(20) {
                break None;
            }
            due = (due + PERIOD).max(Instant::now());
            std::thread::sleep(due - Instant::now());
        };
        let command = answer.as_ref().and_then(|(utterance, _)| speech::command(utterance, &[]));
        right += usize::from(phrase.is_met_by(command.as_slice()));
        delays.push(answer.map_or(f64::INFINITY, |(_, at)| (at - end_of_speech).as_secs_f64()));
    }

    let [median, p90] = [0.5, 0.9].map(|share| percentile(&delays, share));
    println!("{} noisy commands in real time, {right} right", delays.len());
    println!("from the end of speech to the command: median {median:.2} s, p90 {p90:.2} s\n");
    println!("| a 3 ms frame at 90 Hz is done after | p50 ms | p99 ms |\n|---|---|---|");
    for (when, frames) in ["while listening", "while recognising"].iter().zip(frames) {
        println!("| {when} | {:.1} | {:.1} |", percentile(&frames, 0.5), percentile(&frames, 0.99));
    }
    Ok(())
}
