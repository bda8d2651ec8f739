//! `tugcad doctor`

use crate::output::{Outcome, Output};
use crate::worker::isolation;
use serde::Serialize;
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Query};

/// Check OpenCASCADE, OpenGL, the OpenXR runtime, the microphone and the speech model
#[derive(clap::Args)]
pub struct Args {
    #[cfg(feature = "voice")]
    #[command(flatten)]
    model: crate::listen::ModelArg,
}

#[derive(Serialize)]
struct Finding {
    name: &'static str,
    ok: bool,
    detail: String,
}

fn finding(name: &'static str, outcome: Result<String, impl ToString>) -> Finding {
    Finding { name, ok: outcome.is_ok(), detail: outcome.unwrap_or_else(|error| error.to_string()) }
}

/// A missing headset or microphone is no failure of the command, so the status is always 0.
pub fn run(args: &Args, output: &Output) -> Outcome {
    let findings: Vec<_> = [finding("OpenCASCADE", geometry())]
        .into_iter()
        .chain(graphics())
        .chain(speech(args))
        .collect();
    let line = |found: &Finding| {
        format!("{:3} {:13} {}\n", if found.ok { "ok" } else { "no" }, found.name, found.detail)
    };
    output.report(&findings, || findings.iter().map(line).collect())
}

fn geometry() -> Outcome<String> {
    let rounded = Document::from_json(
        r#"{"tugcad": 1, "nodes": [
            {"id": "cube", "type": "box", "size": [1, 1, 1]},
            {"id": "round", "type": "fillet", "solid": "cube", "edges": ["ET(front,cube)"], "radius": 0.5}
        ]}"#,
    )?;
    let volume = Worker::new(isolation()?).evaluate(&rounded, Query::checked())?.volume();
    if (volume - 0.75 - std::f64::consts::PI / 16.0).abs() > 1e-9 {
        return Err(format!("a rounded unit cube came out with the volume {volume}").into());
    }
    let loaded = std::fs::read_to_string("/proc/self/maps").unwrap_or_default();
    let library = loaded
        .lines()
        .filter(|line| line.contains("libTKernel"))
        .find_map(|line| line.get(line.find('/')?..));
    Ok(format!("{} models correctly in a worker process", library.unwrap_or("it")))
}

#[cfg(feature = "view")]
fn graphics() -> [Finding; 2] {
    [
        finding("OpenGL", tugcad_viewer_xr::probe_opengl()),
        finding("OpenXR", tugcad_viewer_xr::probe_openxr()),
    ]
}

#[cfg(not(feature = "view"))]
fn graphics() -> [Finding; 2] {
    ["OpenGL", "OpenXR"].map(|name| finding(name, Err("built without the `view` feature")))
}

#[cfg(feature = "voice")]
fn speech(args: &Args) -> [Finding; 2] {
    let listed = |folders: Vec<std::path::PathBuf>| {
        folders.iter().map(|folder| folder.display().to_string()).collect::<Vec<_>>().join(", ")
    };
    let folder = args.model.model().local_folders().map(listed);
    let model = folder.ok_or("not on this machine; it is fetched on first use");
    [finding("microphone", tugcad_voice::probe_microphone()), finding("speech model", model)]
}

#[cfg(not(feature = "voice"))]
fn speech(_: &Args) -> [Finding; 2] {
    ["microphone", "speech model"]
        .map(|name| finding(name, Err("built without the `voice` feature")))
}
