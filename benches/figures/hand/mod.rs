//! Drags as large as a hand makes, on the examples and the live real parts.

pub mod pulls;
mod trial;

use crate::subjects::subjects;
use crate::support::{Outcome, percentile, worker};
use pulls::{KINDS, pulls};
use std::path::Path;
use trial::Trial;
use tugcad_model::{Evaluator, Query};

const FRAMES: u32 = 45;

/// `PARTS [FILTER [KINDS [FRAMES [FOLDER]]]]`. The results' documents go to the folder.
pub fn run(arguments: &[String]) -> Outcome {
    let kinds = arguments.get(2).map_or("", String::as_str);
    let frames = arguments.get(3).map_or(Ok(FRAMES), |frames| frames.parse())?;
    let (mut all, mut worst_frames) = (Vec::new(), Vec::new());
    for subject in subjects(arguments, &mut worker()?)? {
        let mut worker = worker()?;
        let start = worker.evaluate(&subject.document, Query::checked())?;
        let shown = start.parts.iter().filter(|part| !part.hidden);
        let Some(part) = shown.max_by_key(|part| part.solid.faces.len()) else { continue };
        let mut times = Vec::new();
        for (number, pull) in pulls(part).iter().enumerate() {
            if !kinds.is_empty() && !kinds.split(',').any(|kind| kind == pull.kind) {
                continue;
            }
            let mut trial = Trial::run(&mut worker, (&start, part), pull, frames);
            let dragged = trial.dragged.take();
            let won = dragged.as_ref().map(|dragged| &dragged.explanation[dragged.reading]);
            println!(
                "{} {number} {}: faces {:?}, held {}, off {:.1}%, frame {:.1}, grab {:.0}, release {:.0} ms; {}; {}; {} by {:.3?}",
                subject.name,
                pull.kind,
                trial.faces,
                trial.held,
                100.0 * trial.error,
                percentile(&trial.frames, 1.0),
                trial.grab_ms,
                trial.release_ms,
                trial.fault.as_deref().unwrap_or("whole"),
                won.map_or(String::new(), |won| format!("{} ({})", won.changes, won.rationale)),
                part.solid.name(pull.entity),
                pull.by.as_slice(),
            );
            if let Some((folder, dragged)) = arguments.get(4).zip(dragged) {
                let path = Path::new(folder).join(format!("{}-{number}.tug.json", subject.name));
                std::fs::write(path, dragged.document.to_json())?;
            }
            times.extend(&trial.frames);
            // The examples are printed, but only real parts count.
            all.extend(subject.is_real.then_some((pull.kind, trial)));
        }
        worst_frames
            .extend((subject.is_real && !times.is_empty()).then(|| percentile(&times, 0.99)));
    }
    println!(
        "\n| drag | count | whole | keep faces | frames held | last frame within 1% | grab p95 ms | release p50 ms |"
    );
    for kind in KINDS.into_iter().chain(["all"]) {
        let trials = all.iter().filter(|(its, _)| *its == kind || kind == "all");
        let trials: Vec<_> = trials.map(|(_, trial)| trial).collect();
        if !trials.is_empty() {
            summarize(kind, &trials, frames);
        }
    }
    let under = |ms: f64| worst_frames.iter().filter(|&&p99| p99 < ms).count();
    println!(
        "frame p99 of {} parts: under 5 ms in {}, under 11 ms in {}, at most {:.1} ms",
        worst_frames.len(),
        under(5.0),
        under(11.0),
        percentile(&worst_frames, 1.0)
    );
    Ok(())
}

fn summarize(kind: &str, trials: &[&Trial], frames: u32) {
    let count = trials.len() as f64;
    let share = |holds: fn(&Trial) -> bool| {
        100.0 * trials.iter().filter(|it| holds(it)).count() as f64 / count
    };
    let times = |of: fn(&Trial) -> f64| -> Vec<_> {
        trials.iter().filter(|it| !it.frames.is_empty()).map(|it| of(it)).collect()
    };
    println!(
        "| {kind} | {count} | {:.1}% | {:.1}% | {:.1}% | {:.1}% | {:.0} | {:.0} |",
        share(|trial| trial.fault.is_none()),
        share(Trial::keeps_faces),
        100.0 * trials.iter().map(|trial| trial.held as f64).sum::<f64>()
            / count
            / f64::from(frames),
        share(|trial| trial.error <= 0.01),
        percentile(&times(|trial| trial.grab_ms), 0.95),
        percentile(&times(|trial| trial.release_ms), 0.5),
    );
}
