//! What direct edits cost: recognition, taking hold, frames, exact updates, memory, and growth.

use super::Subject;
use crate::support::{Outcome, percentile, worker};
use std::time::{Duration, Instant};
use tugcad_model::{Document, Evaluator, Query};
use tugcad_reactivity::Motion;

/// So many of each part's seeded faces are dragged in real time, for so many frames.
const DRAGS: usize = 3;
const FRAMES: u32 = 20;

/// Milliseconds, but for the memory.
#[derive(Default)]
pub struct Times {
    recognition: Vec<f64>,
    grabs: Vec<f64>,
    frames: Vec<f64>,
    exact: Vec<f64>,
    held: usize,
    mebibytes: f64,
}

fn ms(time: &Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

impl Times {
    pub fn measure(&mut self, subject: &mut Subject) -> Outcome {
        // The worker recognises a solid at its first edit, and the frame thread at each grab.
        let mut document = subject.start.document().clone();
        let step = document.direct_step(&subject.part.node);
        document.assign(&format!("{step}.face1.shift=0,0,0"))?;
        self.recognition.push(ms(&subject
            .worker
            .evaluate(&document, Query::quick())?
            .statistics
            .time));
        for (turn, face) in subject.seeded_faces().into_iter().enumerate().take(DRAGS) {
            let started = Instant::now();
            let Ok(mut drag) = subject.hold(face) else { continue };
            self.grabs.push(ms(&started.elapsed()));
            let by = subject.part.placement * subject.seeded_motion(face, turn);
            let hands =
                (1..=FRAMES).map(|frame| Motion::by(by * f64::from(frame) / f64::from(FRAMES)));
            let timings = drag.play(&mut subject.worker, hands);
            self.frames.extend(timings.frames.iter().map(ms));
            // One figure for each drag, or the quick ones would outnumber the slow.
            let last = drag.finish(&mut subject.worker, Query::quick())?.snapshot.statistics.time;
            let exact: Vec<_> = timings.exact.iter().map(ms).collect();
            self.exact.push(if exact.is_empty() { ms(&last) } else { percentile(&exact, 0.5) });
            self.held += timings.held;
        }
        self.mebibytes = self.mebibytes.max(peak_mebibytes());
        Ok(())
    }

    pub fn print(&self) {
        let rows = [
            ("recognition", &self.recognition),
            ("taking hold", &self.grabs),
            ("frame", &self.frames),
            ("exact update", &self.exact),
        ];
        for (what, times) in rows {
            let [p50, p95, p99] = [0.5, 0.95, 0.99].map(|share| percentile(times, share));
            println!(
                "{what:13} p50 {p50:.2} ms, p95 {p95:.2} ms, p99 {p99:.2} ms, of {}",
                times.len()
            );
        }
        println!(
            "{} frames were held; the peak memory with the worker's is {:.0} MiB",
            self.held, self.mebibytes
        );
    }
}

/// The high-water marks of this process and of its children, added.
fn peak_mebibytes() -> f64 {
    let read = |path: String| std::fs::read_to_string(path).unwrap_or_default();
    let tasks = std::fs::read_dir("/proc/self/task").into_iter().flatten().flatten();
    let children: String =
        tasks.map(|task| read(format!("{}/children", task.path().display()))).collect();
    let peak = |process: &str| -> Option<f64> {
        read(format!("/proc/{process}/status"))
            .split_once("VmHWM:")?
            .1
            .split_whitespace()
            .next()?
            .parse()
            .ok()
    };
    children.split_whitespace().chain(["self"]).filter_map(peak).sum::<f64>() / 1024.0
}

/// Two edits of an exported plate, with 100 holes and with 1,000.
pub fn growth() -> Outcome {
    let [small, large] = [plate(10)?, plate(100)?];
    for (at, what) in ["resizing a hole", "moving the top"].into_iter().enumerate() {
        let (small, large) = (small[at], large[at]);
        println!(
            "{what}: {small:.1} ms with 100 holes, {large:.1} ms with 1,000: {:.1} times",
            large / small
        );
    }
    Ok(())
}

fn plate(rows: usize) -> Outcome<[f64; 2]> {
    let mut nodes =
        vec![serde_json::json!({"id": "s0", "type": "box", "size": [100, 10 * rows, 5]})];
    for hole in 0..10 * rows {
        let at = [5.0 + 10.0 * (hole % 10) as f64, 5.0 + 10.0 * (hole / 10) as f64, -1.0];
        let (tool, from, to) = (format!("t{hole}"), format!("s{hole}"), format!("s{}", hole + 1));
        nodes.push(serde_json::json!({"id": tool, "type": "cylinder", "radius": 2, "height": 7, "location": {"translation": at}}));
        nodes.push(serde_json::json!({"id": to, "type": "cut", "a": from, "b": tool}));
    }
    let history =
        Document::from_json(&serde_json::json!({"tugcad": 1, "nodes": nodes}).to_string())?;
    let mut worker = worker()?;
    let text = worker.export_step(&history, "plate")?;
    let document = tugcad_exchange::step::read(&text, &mut worker)?.document;
    let part = worker.evaluate(&document, Query::quick())?.parts[0].clone();
    let find = |wanted: fn(&tugcad_model::Face) -> bool| {
        part.solid.faces.iter().position(wanted).ok_or("no such face")
    };
    let hole = find(|face| face.surface.name() == "cylinder")?;
    let top = find(|face| face.bounds.is_some_and(|bounds| bounds.min.z > 4.0))?;
    let mut time = |face: usize, number: &str, start: f64| -> Outcome<f64> {
        let mut times = Vec::new();
        for step in 1..=7 {
            let (mut edited, value) = (document.clone(), start + 0.1 * f64::from(step));
            edited.assign(&format!(
                "{}.face{}.{number}={value}",
                document.direct_step(&part.node),
                face + 1
            ))?;
            let result = worker.evaluate(&edited, Query::quick())?;
            if let Some(problem) = result.problems.first() {
                return Err(problem.to_string().into());
            }
            times.push(ms(&result.statistics.time));
        }
        Ok(percentile(&times, 0.5))
    };
    Ok([time(hole, "diameter", 4.0)?, time(top, "offset", 0.0)?])
}
