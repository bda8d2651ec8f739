//! The time of one exact update: tugcad, its own plain replay and FreeCAD, on the same edits.

mod endurance;
mod peer;
mod plot;
mod real;
mod shortcuts;

use crate::models::{Model, housing, plate};
use crate::support::{Outcome, memory, percentile, worker};
use std::time::Instant;
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Query, Target};

pub use endurance::run as run_endurance;
pub use real::run as run_real;
pub use shortcuts::run as run_shortcuts;

/// How much a handle has grown in the edit whose volume both programs must agree on.
const CHECKED_GROWTH: f64 = 1.01;

/// Milliseconds for one update of one step.
struct Row {
    model: String,
    step: &'static str,
    meshed: f64,
    bare: f64,
    /// The share of `meshed` that is not geometry: labels, names, hashes, copies and the pipe.
    own_share: f64,
    plain: Option<f64>,
    freecad: Option<f64>,
}

/// Drags a number through values that it has never had, and ends on the checked one.
struct Frames<'a> {
    document: &'a Document,
    target: Target,
}

impl Frames<'_> {
    fn grown(&self, growth: f64) -> Outcome<Document> {
        let (mut document, slot) = (self.document.clone(), self.target.slot(0));
        let value =
            document.scalar(&slot).and_then(|value| value.number()).ok_or("it is no number")?;
        document.set_scalar(&slot, value * growth)?;
        Ok(document)
    }

    /// The median time from asking to having the snapshot. The first frame also folds the history.
    /// With it comes the median share that was not spent on geometry.
    fn time(&self, worker: &mut Worker, query: &Query, count: usize) -> Outcome<(f64, f64)> {
        let problems = worker.evaluate(self.document, query.clone())?.problems.len();
        let (mut times, mut shares) = (Vec::new(), Vec::new());
        for _ in 0..count {
            let document = self.grown(1.0 + (CHECKED_GROWTH - 1.0) * fastrand::f64())?;
            let start = Instant::now();
            let snapshot = worker.evaluate(&document, query.clone())?;
            shares.push(1.0 - snapshot.statistics.geometry.div_duration_f64(start.elapsed()));
            times.push(start.elapsed().as_secs_f64() * 1e3);
            if snapshot.statistics.steps == 0 || snapshot.problems.len() > problems {
                return Err(format!("changing {} did no work, or broke a step", self.target).into());
            }
        }
        Ok((percentile(&times, 0.5), percentile(&shares, 0.5)))
    }

    fn volume(&self, worker: &mut Worker) -> Outcome<f64> {
        Ok(worker
            .evaluate(&self.grown(CHECKED_GROWTH)?, Query::measured().without_meshes())?
            .volume())
    }
}

/// `--alone` leaves out FreeCAD and the plain replay. Other arguments name models, or the plot's file.
pub fn run(arguments: &[String]) -> Outcome {
    let alone = arguments.iter().any(|argument| argument == "--alone");
    let mut models = vec![plate(10)?, plate(100)?, plate(1000)?, housing()?];
    if models.iter().any(|model| arguments.contains(&model.name)) {
        models.retain(|model| arguments.contains(&model.name));
    }
    println!(
        "| model | step | tugcad ms | own share | without meshes | plain replay | FreeCAD | FreeCAD / tugcad |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    let (mut rows, mut peaks) = (Vec::new(), Vec::new());
    for model in &models {
        let (measured, peak) = measure(model, alone)?;
        for row in &measured {
            let or_dash =
                |value: Option<f64>| value.map_or("–".into(), |value| format!("{value:.0}"));
            let (plain, freecad) = (or_dash(row.plain), or_dash(row.freecad));
            let ratio = or_dash(row.freecad.map(|freecad| freecad / row.meshed));
            println!(
                "| {} | {} | {:.1} | {:.0}% | {:.1} | {plain} | {freecad} | {ratio} |",
                row.model,
                row.step,
                row.meshed,
                100.0 * row.own_share,
                row.bare
            );
        }
        rows.extend(measured);
        peaks.push(format!("{} {peak:.0} MiB", model.name));
    }
    println!("\nThe worker's peak memory: {}", peaks.join(", "));
    if let Some(path) = arguments.iter().find(|argument| argument.ends_with(".svg")) {
        std::fs::write(path, plot::svg(&rows))?;
    }
    Ok(())
}

fn measure(model: &Model, alone: bool) -> Outcome<(Vec<Row>, f64)> {
    // A plain replay of 1,000 steps takes minutes a frame, and FreeCAD hours.
    let is_long = model.document.nodes().len() > 2000;
    let (mut fast, mut slow) = (worker()?, worker()?);
    let theirs =
        (!alone && !is_long).then(|| peer::rebuild_and_edit(model, &mut slow)).transpose()?;
    let (mut rows, mut peak) = (Vec::new(), 0.0);
    for (at, handle) in model.handles.iter().enumerate() {
        let frames =
            Frames { document: &model.document, target: model.document.target(&handle.target)? };
        let count = if is_long { 7 } else { 21 };
        let (meshed, own_share) = frames.time(&mut fast, &Query::quick(), count)?;
        let (bare, _) = frames.time(&mut fast, &Query::quick().without_meshes(), count)?;
        peak = memory(fast.process_id(), "VmHWM")?;
        let plain =
            theirs.as_ref().map(|_| frames.time(&mut slow, &Query::quick().step_by_step(), 3));
        let edit = theirs.as_ref().map(|edits| edits[at]);
        if let Some(edit) =
            edit.filter(|edit| !edit.agrees(frames.volume(&mut fast).unwrap_or(0.0)))
        {
            return Err(format!("FreeCAD's {} is not the same solid: {edit:?}", model.name).into());
        }
        let (model, freecad) = (model.name.clone(), edit.map(|edit| edit.ms));
        rows.push(Row {
            model,
            step: handle.step,
            meshed,
            bare,
            own_share,
            plain: plain.transpose()?.map(|(ms, _)| ms),
            freecad,
        });
    }
    Ok((rows, peak))
}
