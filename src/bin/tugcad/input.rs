//! What every command that reads a file starts with: its design, evaluated under a watchdog.

use crate::output::{Outcome, Output};
use std::fmt::Display;
use std::io::{IsTerminal, stderr};
use std::path::Path;
use std::time::Duration;
use tugcad::files::{ExportOptions, Format};
use tugcad::{Design, Detail, Isolation, Model};

/// The time for one step and the bytes of memory that the environment allows the worker.
pub fn limits() -> Outcome<(Duration, u64)> {
    let limit = |name: &str, default: f64| {
        let Ok(text) = std::env::var(name) else { return Ok(default) };
        let value = text.parse().ok().filter(|value| (1e-3..1e9).contains(value));
        value.ok_or_else(|| format!("{name} must be a positive number"))
    };
    let (step_time, memory) = (Isolation::STEP_TIME, Isolation::MEMORY);
    let seconds = limit("TUGCAD_STEP_SECONDS", step_time.as_secs_f64())?;
    let mebibytes = limit("TUGCAD_WORKER_MIB", (memory >> 20) as f64)?;
    Ok((Duration::from_secs_f64(seconds), (mebibytes as u64) << 20))
}

pub struct Input<'a> {
    pub design: Design,
    path: &'a Path,
    output: &'a Output,
}

impl<'a> Input<'a> {
    /// Opens `path`. `destination`, if any, is checked first, so that no work is done in vain.
    pub fn open(path: &'a Path, destination: Option<&Path>, output: &'a Output) -> Outcome<Self> {
        destination.map(Format::of).transpose()?;
        let (step_time, memory) = limits()?;
        let isolation = Isolation::process(std::env::current_exe()?, ["worker"]);
        let mut design = Design::with_isolation(isolation.limited_to(step_time, memory));
        let is_watched = stderr().is_terminal();
        let warnings = design.open_with_progress(path, |progress| {
            if let Some(fraction) = progress.fraction.filter(|_| is_watched) {
                eprint!("\rreading: {:.0}%", 100.0 * fraction);
            }
        });
        if is_watched {
            eprint!("\r\x1b[K");
        }
        let input = Self { design, path, output };
        warnings?.iter().for_each(|warning| input.warn(warning));
        Ok(input)
    }

    /// Asks something of the design, with the file's name in any error.
    pub fn ask<T>(
        &mut self,
        request: impl FnOnce(&mut Design) -> Result<T, tugcad::Error>,
    ) -> Outcome<T> {
        request(&mut self.design)
            .map_err(|error| format!("{}: {error}", self.path.display()).into())
    }

    pub fn warn(&self, warning: impl Display) {
        self.output.warn(format_args!("{}: {warning}", self.path.display()));
    }

    /// The model, with its failed steps told on standard error.
    pub fn model(&mut self, detail: Detail) -> Outcome<Model> {
        let model = self.ask(|design| design.model_with(detail))?;
        model.problems().iter().for_each(|problem| self.warn(problem));
        Ok(model)
    }

    /// Writes the design, and tells what is wrong with the file. Returns that, and the model.
    pub fn save(&mut self, path: &Path, options: &ExportOptions) -> Outcome<(Model, Vec<String>)> {
        let detail = Detail::default().estimated().without_meshes();
        // An export tells of its failed steps itself.
        let model = match Format::of(path)? {
            Format::Document => self.model(detail)?,
            _ => self.ask(|design| design.model_with(detail))?,
        };
        let warnings = self.design.save_with(path, options)?;
        for warning in &warnings {
            self.output.warn(format_args!("{}: {warning}", path.display()));
        }
        Ok((model, warnings))
    }
}
