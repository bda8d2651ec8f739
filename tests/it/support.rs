//! Runs the real binary in a folder of its own.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// The document of the reference: a wedge, drilled and filleted.
pub const GUSSET: &str = include_str!("../fixtures/format-1.tug.json");

pub struct Desk(tempfile::TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A desk that holds `in.tug.json`.
    pub fn with(document: impl AsRef<[u8]>) -> Self {
        let desk = Self::new();
        desk.write("in.tug.json", document);
        desk
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tugcad"));
        command.args(arguments).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// What a command prints with `--json`. It must succeed.
    #[track_caller]
    pub fn json(&self, arguments: &[&str]) -> Value {
        let output = self.run(&[arguments, &["--json"]].concat());
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        serde_json::from_slice(&output.stdout).unwrap()
    }

    /// What a command says on standard error. It must end with status 1.
    #[track_caller]
    pub fn error(&self, arguments: &[&str]) -> String {
        let output = self.run(arguments);
        let message = String::from_utf8_lossy(&output.stderr).into_owned();
        assert_eq!(output.status.code(), Some(1), "{message}");
        message
    }

    /// The volume of all the parts in a file. They must be valid, with no failed step.
    #[track_caller]
    pub fn volume(&self, file: &str) -> f64 {
        let info = self.json(&["info", file]);
        assert_eq!(info["problems"], serde_json::json!([]));
        let parts = info["parts"].as_array().unwrap().iter();
        parts
            .inspect(|part| assert_eq!(part["valid"], true))
            .map(|part| part["volume"].as_f64().unwrap())
            .sum()
    }
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert!(
        (found - expected).abs() <= 1e-6 * expected.abs().max(1.0),
        "{found} is not {expected}"
    );
}
