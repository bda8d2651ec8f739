//! What the benchmarks share.

use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use tugcad_kernel::{Isolation, Watchdog, Worker};
use tugcad_model::Document;

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// A worker in a child process, as the command has.
pub fn worker() -> Outcome<Worker> {
    Ok(Worker::new(isolation()?))
}

pub fn isolation() -> Outcome<Isolation> {
    Ok(Isolation::Process(Watchdog::new(std::env::current_exe()?, ["worker"])))
}

/// The value that `share` of the samples do not exceed.
pub fn percentile(samples: &[f64], share: f64) -> f64 {
    tugcad_reactivity::Timings::percentile(samples, share).unwrap_or(f64::NAN)
}

/// An entry of the parts folder's `freecad.json`.
#[derive(Deserialize)]
pub struct RealPart {
    pub file: String,
    pub solids: BTreeMap<String, f64>,
    pub core: bool,
    pub all_history: bool,
    #[serde(default)]
    pub rebuilds: bool,
    pub edit_ms: Option<f64>,
    pub edit_ok: Option<bool>,
    #[serde(skip)]
    pub path: PathBuf,
}

impl RealPart {
    /// The parts in a folder whose file names hold `filter`, or any of its words between commas.
    pub fn all(folder: &str, filter: &str) -> Outcome<Vec<Self>> {
        let index = Path::new(folder).join("freecad.json");
        let text =
            std::fs::read(&index).map_err(|error| format!("{}: {error}", index.display()))?;
        let mut parts: Vec<Self> = serde_json::from_slice(&text)?;
        parts.retain(|part| filter.split(',').any(|word| part.file.contains(word)));
        for part in &mut parts {
            part.path = std::path::absolute(Path::new(folder).join("freecad").join(&part.file))?;
        }
        Ok(parts)
    }

    /// Where its document is kept in a folder.
    pub fn document_in(&self, folder: impl AsRef<Path>) -> PathBuf {
        folder.as_ref().join(&self.file).with_extension("tug.json")
    }

    /// From the documents in `TUGCAD_DOCUMENTS` if that is set, which saves checking every step.
    pub fn open(&self, worker: &mut Worker) -> Outcome<Document> {
        let saved = std::env::var_os("TUGCAD_DOCUMENTS").map(|folder| self.document_in(folder));
        let saved = saved.filter(|saved| saved.exists());
        Ok(tugcad_exchange::open(saved.as_ref().unwrap_or(&self.path), worker, |_| {})?.document)
    }
}

/// Runs a script in real FreeCAD, which can see `/tmp` and `folder`. Returns what it printed.
pub fn freecad(script: &Path, folder: &Path, environment: &[(&str, &Path)]) -> Outcome<String> {
    let mut command = Command::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("scripts/peers"));
    command
        .env("TUGCAD_PEERS_BIND", std::path::absolute(folder)?)
        .envs(environment.iter().copied());
    let output = command.arg("freecadcmd").arg(script).output()?;
    if !output.status.success() {
        return Err(format!("FreeCAD failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// A line of a process's status, in MiB.
pub fn memory(process: Option<u32>, field: &str) -> Outcome<f64> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", process.ok_or("no worker")?))?;
    let line = status.lines().find_map(|line| line.strip_prefix(field)).ok_or("no such field")?;
    Ok(line.trim_matches(|c: char| !c.is_ascii_digit()).parse::<f64>()? / 1024.0)
}
