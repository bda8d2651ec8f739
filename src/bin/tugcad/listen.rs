//! `tugcad listen`

use crate::output::{Outcome, Output, short};
use serde_json::{Value, json};
use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use tugcad::speech::{self, CommandGrammar};
use tugcad_voice::{Audio, Model, Progress, Recognizer, Utterance, Verdict};

/// Show what the voice layer makes of a recording
#[derive(clap::Args)]
pub struct Args {
    /// A WAV file, of any sample rate and channel count
    file: PathBuf,
    /// Parameters that the speech may name
    #[arg(long, value_name = "NAME,…", value_delimiter = ',')]
    names: Vec<String>,
    #[command(flatten)]
    model: ModelArg,
}

/// Which speech model to use.
#[derive(clap::Args)]
pub struct ModelArg {
    /// A Whisper model's name on Hugging Face or its folder, and after a comma a second one for
    /// doubts [default: $TUGCAD_VOICE_MODEL, else openai/whisper-base]
    #[arg(long, value_name = "MODEL")]
    voice_model: Option<String>,
}

impl ModelArg {
    pub fn model(&self) -> Model {
        let setting = || std::env::var("TUGCAD_VOICE_MODEL").ok().filter(|name| !name.is_empty());
        self.voice_model.clone().or_else(setting).map_or_else(Model::default, Model::new)
    }
}

pub fn run(args: &Args, output: &Output) -> Outcome {
    let audio = Audio::read_wav(&args.file)?;
    let model = args.model.model();
    let mut announced = false;
    let recognizer = Recognizer::load(&model, |progress| {
        let mut stderr = std::io::stderr();
        if !std::mem::replace(&mut announced, true) {
            writeln!(stderr, "Fetching the speech model {model}; this happens once.").ok();
        }
        if stderr.is_terminal() {
            let end = if progress.total == Some(progress.done) { "\r\x1b[K" } else { "" };
            write!(stderr, "\r\x1b[K{} {}{end}", bar(progress), progress.file).ok();
        }
    })?;
    let mut grammar = CommandGrammar::default();
    grammar.set_names(args.names.clone());
    let all = recognizer.transcribe(&audio, &mut grammar)?;
    let all: Vec<_> = all.iter().map(|utterance| describe(utterance, &args.names)).collect();

    let first = all.iter().find(|utterance| !utterance["command"].is_null()).or(all.first());
    let mut value = first.cloned().unwrap_or(json!({"heard": "", "command": null}));
    value["utterances"] = json!(all);
    output.report(&value, || {
        let lines = all.iter().map(|utterance| {
            let result = Some(&utterance["command"]).filter(|command| !command.is_null());
            let verdict =
                || format!("none ({})", utterance["verdict"].as_str().unwrap_or_default());
            let result = result.map_or_else(verdict, Value::to_string);
            format!("heard    {}\ncommand  {result}\n", utterance["heard"])
        });
        if all.is_empty() { "no speech".into() } else { lines.collect() }
    })
}

fn describe(utterance: &Utterance, names: &[String]) -> Value {
    let words = utterance.words.iter();
    let words =
        words.map(|w| json!({"text": w.text, "start": short(w.start), "end": short(w.end)}));
    json!({
        "heard": utterance.text(),
        "command": speech::command(utterance, names),
        "verdict": match utterance.verdict {
            Verdict::Sure => "sure",
            Verdict::Unsure => "unsure",
            Verdict::Unfinished => "unfinished",
            _ => "other talk",
        },
        "confidence": short(utterance.confidence.into()),
        "words": words.collect::<Vec<_>>(),
    })
}

pub fn bar(progress: Progress) -> String {
    const WIDTH: usize = 24;
    let megabytes = progress.done / 1_000_000;
    let Some(total) = progress.total else { return format!("{megabytes} MB") };
    let filled = "=".repeat(WIDTH * progress.done.min(total) as usize / total.max(1) as usize);
    format!("[{filled:WIDTH$}] {megabytes} of {} MB", total / 1_000_000)
}
