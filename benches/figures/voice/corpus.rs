//! The phrases, spoken by synthetic voices and kept on disk, and the noise to put over them.

use std::f32::consts::TAU;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command as Process;

use serde_json::Value;
use tugcad_editor::command::{Command, parse};
use tugcad_voice::{Audio, SAMPLE_RATE};

use crate::support::Outcome;

pub struct Phrase {
    pub said: &'static str,
    /// `None` for small talk.
    meant: Option<Value>,
}

impl Phrase {
    pub fn is_command(&self) -> bool {
        self.meant.is_some()
    }

    /// Whether these are the one command that was meant, or none for small talk. The noun after
    /// "this" may have been missed, but not taken for another.
    pub fn is_met_by(&self, commands: &[Command]) -> bool {
        let ([command], Some(meant), Ok(said)) = (commands, &self.meant, parse(self.said)) else {
            return commands.is_empty() && !self.is_command();
        };
        let (found, nouns) = gist(command);
        let mut nouns = nouns.into_iter().zip(gist(&said).1);
        found == *meant && nouns.all(|(heard, said)| heard.is_null() || heard == said)
    }
}

pub fn phrases(list: &'static str) -> Outcome<Vec<Phrase>> {
    let phrase = |line: &'static str| match line.split_once(" => ") {
        Some((said, typed)) => Ok(Phrase { said, meant: Some(gist(&parse(typed)?).0) }),
        None => Ok(Phrase { said: line, meant: None }),
    };
    list.lines().filter(|line| !line.starts_with('#')).map(phrase).collect()
}

/// A command in which each pointing word is replaced by its rank among them, and their nouns.
fn gist(command: &Command) -> (Value, Vec<Value>) {
    fn pointers<'a>(value: &'a mut Value, found: &mut Vec<&'a mut Value>) {
        match value {
            _ if value.get("word").is_some() => found.push(value),
            Value::Object(fields) => fields.values_mut().for_each(|v| pointers(v, found)),
            Value::Array(items) => items.iter_mut().for_each(|v| pointers(v, found)),
            _ => {}
        }
    }
    let mut gist = serde_json::json!(command);
    let mut found = Vec::new();
    pointers(&mut gist, &mut found);
    found.sort_by_key(|pointer| pointer["word"].as_u64());
    let rank =
        |(rank, pointer): (usize, _)| std::mem::replace(pointer, Value::from(rank))["kind"].take();
    let nouns = found.into_iter().enumerate().map(rank).collect();
    (gist, nouns)
}

#[derive(Clone, Copy)]
pub enum Voice {
    /// Its path in `rhasspy/piper-voices`.
    Piper(&'static str),
    Espeak(&'static str),
}

impl Voice {
    pub fn name(self) -> String {
        match self {
            Self::Piper(path) => format!("piper-{}", path.rsplit('/').next().unwrap_or(path)),
            Self::Espeak(name) => format!("espeak-{name}"),
        }
    }

    /// A clip for each phrase, with no silence at its end.
    pub fn speak(self, phrases: &[Phrase]) -> Outcome<Vec<Audio>> {
        let folder = cache()?.join("speech").join(self.name());
        fs::create_dir_all(&folder)?;
        let file =
            |said: &str| folder.join(said.replace(|c: char| !c.is_alphanumeric(), "_") + ".wav");
        let missing: Vec<_> =
            phrases.iter().map(|p| p.said).filter(|s| !file(s).exists()).collect();
        match self {
            _ if missing.is_empty() => {}
            Self::Espeak(name) => {
                for said in missing {
                    run(Process::new("espeak-ng").args(["-v", name, said, "-w"]).arg(file(said)))?;
                }
            }
            Self::Piper(path) => {
                let scratch = tempfile::tempdir_in(&folder)?;
                for (said, clip) in missing.iter().zip(piper(path, &missing, scratch.path())?) {
                    fs::rename(clip, file(said))?;
                }
            }
        }
        phrases.iter().map(|phrase| Ok(trimmed(Audio::read_wav(file(phrase.said))?))).collect()
    }
}

fn cache() -> Outcome<PathBuf> {
    let home = || Some(std::env::home_dir()?.join(".cache"));
    let caches = std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from).or_else(home);
    Ok(caches.ok_or("there is no cache folder")?.join("tugcad"))
}

/// Installs Piper if need be, and gives the files in which it says each line.
fn piper(voice: &str, lines: &[&str], scratch: &Path) -> Outcome<Vec<PathBuf>> {
    let environment = cache()?.join("piper");
    let tool = |name| Process::new(environment.join("bin").join(name));
    if !environment.join("bin/piper").exists() {
        run(Process::new("python3").args(["-m", "venv"]).arg(&environment))?;
        run(tool("pip").args(["install", "piper-tts==1.8.0", "huggingface_hub"]))?;
    }
    let fetch = |extension| {
        let file = format!("{voice}.{extension}");
        run(tool("hf").args(["download", "--quiet", "rhasspy/piper-voices", &file]))
    };
    let (model, config) = (fetch("onnx")?, fetch("onnx.json")?);
    let (script, clips) = (scratch.join("lines.txt"), scratch.join("clips"));
    // Without a full stop Piper breaks off in the last word.
    let stop = |line: &str| if line.ends_with(['.', '?']) { "\n" } else { ".\n" };
    fs::write(&script, lines.iter().flat_map(|line| [line, stop(line)]).collect::<String>())?;
    run(tool("piper").args(["-m", &model, "-c", &config, "-i"]).arg(script).arg("-d").arg(&clips))?;
    // They are named by a clock's count.
    let mut files = fs::read_dir(clips)?.map(|f| Ok(f?.path())).collect::<Outcome<Vec<_>>>()?;
    files.sort_by_key(|file| (file.as_os_str().len(), file.clone()));
    Ok(files)
}

fn run(process: &mut Process) -> Outcome<String> {
    let output = process.output().map_err(|cause| format!("{process:?}: {cause}"))?;
    if !output.status.success() {
        return Err(format!("{process:?}: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?.trim().to_owned())
}

fn trimmed(mut clip: Audio) -> Audio {
    let peak = clip.samples.iter().fold(0.0, |peak: f32, sample| peak.max(sample.abs()));
    let last = clip.samples.iter().rposition(|sample| sample.abs() > peak / 200.0);
    clip.samples.truncate(last.map_or(0, |last| last + 1));
    clip
}

/// Seconds before and after the speech in a take.
pub const LEAD: f64 = 0.8;

/// The clip with a lead on each side, and room noise this many decibels under the speech.
pub fn take(clip: &Audio, signal_to_noise: Option<f32>, seed: u64) -> Audio {
    let lead = vec![0.0; (LEAD * f64::from(SAMPLE_RATE)) as usize];
    let mut samples = [&lead[..], &clip.samples, &lead].concat();
    if let Some(decibels) = signal_to_noise {
        let noise = room_noise(samples.len(), seed);
        let gain = loudness(&clip.samples) / loudness(&noise) * 10_f32.powf(-decibels / 20.0);
        samples.iter_mut().zip(noise).for_each(|(sample, noise)| *sample += gain * noise);
    }
    Audio { samples }
}

fn loudness(samples: &[f32]) -> f32 {
    (samples.iter().map(|sample| sample * sample).sum::<f32>() / samples.len() as f32).sqrt()
}

/// Equal parts of hiss and of a fan's rumble, which falls away above 500 Hz.
fn room_noise(length: usize, seed: u64) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut rumble = 0.0;
    let sample = |_| {
        rumble = 0.82 * rumble + 0.57 * (random.f32() - 0.5);
        rumble + random.f32() - 0.5
    };
    (0..length).map(sample).collect()
}

/// Sounds with no voice in them: silence, steady noise, bursts, beeps, typing and a rising hum.
pub fn sounds_without_speech() -> Vec<Audio> {
    let rate = SAMPLE_RATE as f32;
    let shapes: [fn(f32, f32, f32) -> f32; 6] = [
        |_, _, pace| if pace > 3.0 { 1e-4 } else { 0.0 },
        |_, noise, pace| 0.1 * pace * noise,
        |t, noise, pace| if (1.0..1.0 + 0.3 * pace).contains(&t) { 0.5 * noise } else { 0.0 },
        |t, _, pace| if t % 1.0 > 0.6 { 0.3 * (TAU * 220.0 * pace * t).sin() } else { 0.0 },
        |t, noise, pace| noise * (0.002 + (-60.0 * (t % (0.6 / pace))).exp()),
        |t, noise, pace| {
            0.05 * (t - 1.0).max(0.0) * ((40.0 * pace * t) % 1.0 - 0.5) + 0.002 * noise
        },
    ];
    let sound = |shape: fn(f32, f32, f32) -> f32, pace: u8| {
        let noise = room_noise(4 * SAMPLE_RATE as usize, pace.into()).into_iter().enumerate();
        Audio {
            samples: noise.map(|(n, noise)| shape(n as f32 / rate, noise, pace.into())).collect(),
        }
    };
    shapes.into_iter().flat_map(|shape| (1..=5).map(move |pace| sound(shape, pace))).collect()
}
