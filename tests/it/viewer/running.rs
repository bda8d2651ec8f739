//! A running `tugcad view --control`, and the X server that it runs on.
//!
//! Tests wait for the state that the program reports, never for time to pass.

use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::support::Desk;

/// Only a hang takes this long, even on a loaded machine.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// A process that ends with this value.
pub struct Process(pub Child);

impl Process {
    pub fn start(command: &mut Command) -> Self {
        Self(command.spawn().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}")))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

/// An X server of a test's own, and a folder that stands in for the user's home.
pub struct Desktop {
    _server: Process,
    display: String,
    desk: Desk,
}

impl Desktop {
    pub fn start([width, height]: [u32; 2]) -> Self {
        let mut command = Command::new("Xvfb");
        // With only its abstract socket, a server that is killed leaves nothing behind.
        command.args(["-displayfd", "1", "-noreset", "-nolisten", "unix", "-nolisten", "tcp"]);
        command.args(["-screen", "0", &format!("{width}x{height}x24")]);
        let mut server = Process::start(command.stdout(Stdio::piped()).stderr(Stdio::null()));
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next();
        let display = format!(":{}", number.expect("Xvfb did not start").unwrap());
        Self { _server: server, display, desk: Desk::new() }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.desk.path(name)
    }

    /// `program`, to be run on this desktop and in its folder.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path("")).env("DISPLAY", &self.display);
        for variable in ["XDG_RUNTIME_DIR", "XDG_STATE_HOME", "XDG_CONFIG_HOME"] {
            command.env(variable, self.path(""));
        }
        command
    }

    /// `tugcad view --control` on `document`, which is written as `part.tug.json` unless it is null.
    pub fn view(&self, document: &Value) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_tugcad"));
        command.args(["view", "--control", "--mute"]);
        if !document.is_null() {
            self.desk.write("part.tug.json", document.to_string());
            command.arg("part.tug.json");
        }
        command
    }
}

pub struct Running {
    process: Process,
    lines: Receiver<String>,
    /// The newest state that has been read.
    pub state: Value,
    /// All else that was printed, on either stream.
    log: String,
    /// Whether it was given a file to open.
    has_file: bool,
}

impl Running {
    pub fn start(command: &mut Command) -> Self {
        let has_file = command.get_args().any(|argument| argument == "part.tug.json");
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut process = Process::start(piped);
        let (sender, lines) = channel();
        let streams: [Box<dyn std::io::Read + Send>; 2] = [
            Box::new(process.0.stdout.take().unwrap()),
            Box::new(process.0.stderr.take().unwrap()),
        ];
        for stream in streams {
            let sender = sender.clone();
            let mut lines = BufReader::new(stream).lines().map_while(Result::ok);
            std::thread::spawn(move || lines.try_for_each(|line| sender.send(line)));
        }
        Self { process, lines, state: Value::Null, log: String::new(), has_file }
    }

    /// Reads one more line. Returns false once the program has ended or `deadline` has passed.
    fn read(&mut self, deadline: Instant) -> bool {
        let left = deadline.checked_duration_since(Instant::now());
        let Some(line) = left.and_then(|left| self.lines.recv_timeout(left).ok()) else {
            return false;
        };
        match serde_json::from_str(&line) {
            Ok(state @ Value::Object(_)) => self.state = state,
            _ => self.log += &(line + "\n"),
        }
        true
    }

    /// Reads states until one is `reached`.
    #[track_caller]
    pub fn wait(&mut self, what: &str, reached: impl Fn(&Value) -> bool) {
        let deadline = Instant::now() + PATIENCE;
        while self.state.is_null() || !reached(&self.state) {
            assert!(self.read(deadline), "waited in vain for {what}\n{}\n{}", self.state, self.log);
        }
    }

    /// Waits until the part of the state at this JSON pointer is `expected`.
    #[track_caller]
    pub fn wait_for(&mut self, pointer: &str, expected: impl Into<Value>) {
        let expected = expected.into();
        let what = format!("{pointer} to be {expected}");
        self.wait(&what, |state| *state.pointer(pointer).unwrap_or(&Value::Null) == expected);
    }

    /// Waits until the model is open, exact and still.
    #[track_caller]
    pub fn wait_until_settled(&mut self) {
        let has_file = self.has_file;
        self.wait("the model to settle", |state| {
            let flags = [&state["busy"], &state["dragging"], &state["window"]["gliding"]];
            (!has_file || !state["path"].is_null()) && flags.iter().all(|flag| **flag == false)
        });
    }

    /// The part of the newest state at this JSON pointer.
    #[track_caller]
    pub fn get<T: DeserializeOwned>(&self, pointer: &str) -> T {
        let found = self.state.pointer(pointer).and_then(|value| T::deserialize(value).ok());
        found.unwrap_or_else(|| panic!("no {pointer} in {}", self.state))
    }

    /// Sends one line to the program's standard input.
    pub fn send(&mut self, line: &str) {
        writeln!(self.process.0.stdin.as_ref().unwrap(), "{line}").unwrap();
    }

    /// Has the program write its next frame, under this name in its folder.
    pub fn screenshot(&mut self, name: &str) {
        self.send(&format!("screenshot {name}"));
        let written = format!("Wrote {name}");
        self.wait("the screenshot", |state| {
            state["message"] == *written || state["error"] == *written
        });
    }

    /// Ends its input, on which it quits. Returns what it printed besides states.
    #[track_caller]
    pub fn quit(&mut self) -> String {
        drop(self.process.0.stdin.take());
        self.wait_for_exit()
    }

    #[track_caller]
    pub fn wait_for_exit(&mut self) -> String {
        let deadline = Instant::now() + PATIENCE;
        while self.read(deadline) {}
        assert!(Instant::now() < deadline, "it does not quit\n{}\n{}", self.state, self.log);
        let status = self.process.0.wait().unwrap();
        assert!(status.success(), "{status}\n{}", self.log);
        self.log.clone()
    }
}
