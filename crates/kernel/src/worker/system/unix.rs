//! A worker process on Linux and its kin.

use rustix::process::{Resource, Rlimit, Signal, getpid, kill_process, setrlimit};
use std::fs::{self, File};
use std::io;
use std::process::{Child, Command};

/// Nothing need be held: a worker ends when its input does.
pub struct Tether;

pub fn spawn(command: &mut Command) -> io::Result<(Child, Tether)> {
    Ok((command.spawn()?, Tether))
}

/// Ends this process and runs no destructor.
pub fn end() -> ! {
    kill_process(getpid(), Signal::KILL).ok();
    std::process::abort()
}

/// Takes standard output for the caller alone. What others print from now on is lost.
pub fn private_output() -> io::Result<File> {
    let pipe = rustix::io::dup(io::stdout())?;
    rustix::stdio::dup2_stdout(File::options().write(true).open("/dev/null")?)?;
    Ok(File::from(pipe))
}

/// Lets this process allocate so many more bytes, and crash without a trace.
pub fn limit_memory(bytes: u64) {
    let bytes = bytes.saturating_add(allocated().unwrap_or(0));
    // This fails only under a limit that is lower already.
    setrlimit(Resource::Data, Rlimit { current: Some(bytes), maximum: Some(bytes) }).ok();
    setrlimit(Resource::Core, Rlimit { current: Some(0), maximum: Some(0) }).ok();
}

/// The bytes that count against that limit so far, on Linux.
fn allocated() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmData:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}
