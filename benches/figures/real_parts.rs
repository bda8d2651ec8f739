//! A quick pass or fail over real files, for the test run: the `core` FreeCAD files, a fixed sample
//! of the others, and the smallest STEP files.

use crate::freecad::{Reading, frozen};
use crate::support::{Outcome, RealPart, worker};
use std::path::Path;
use tugcad_model::{Evaluator, Query};

const SAMPLE_EVERY: usize = 8;
const STEP_FILES: usize = 8;
const LIVE_SHARE: f64 = 0.85;

pub fn run(arguments: &[String]) -> Outcome {
    let [folder] = arguments else { return Err("name the folder of real parts".into()) };
    let mut faults =
        [freecad_faults(folder)?, step_faults(&Path::new(folder).join("step"))?].concat();
    faults.dedup();
    if faults.is_empty() { Ok(()) } else { Err(faults.join("; ").into()) }
}

fn freecad_faults(folder: &str) -> Outcome<Vec<String>> {
    let (core, others): (Vec<_>, Vec<_>) =
        RealPart::all(folder, "")?.into_iter().partition(|part| part.core);
    let (mut faults, mut live) = (Vec::new(), 0);
    for part in core.iter().chain(others.iter().step_by(SAMPLE_EVERY)) {
        let reading = Reading::of(part, &mut worker()?)?;
        live += usize::from(part.core && frozen(&reading.document).is_empty());
        faults.extend(reading.faults.iter().map(|fault| format!("{}: {fault}", part.file)));
    }
    let summary = format!("{live} of {} core FreeCAD files have nothing frozen", core.len());
    println!("{summary}");
    if core.is_empty() || (live as f64) < LIVE_SHARE * core.len() as f64 {
        faults.push(format!("only {summary}"));
    }
    Ok(faults)
}

/// Each file must open with no problem, and keep its volume when it is written and read again.
fn step_faults(folder: &Path) -> Outcome<Vec<String>> {
    let sized = |entry: std::io::Result<std::fs::DirEntry>| {
        entry.and_then(|entry| Ok((entry.metadata()?.len(), entry.path())))
    };
    let mut files = std::fs::read_dir(folder)?.map(sized).collect::<Result<Vec<_>, _>>()?;
    files.sort();
    files.truncate(STEP_FILES);
    let (scratch, mut worker, mut faults) = (tempfile::tempdir()?, worker()?, Vec::new());
    let copy = scratch.path().join("copy.step");
    for (_, path) in &files {
        let mut volumes = Vec::new();
        for path in [path, &copy] {
            let document = tugcad_exchange::open(path, &mut worker, |_| {})?.document;
            let snapshot = worker.evaluate(&document, Query::measured().without_meshes())?;
            faults.extend(
                snapshot.problems.iter().map(|problem| format!("{}: {problem}", path.display())),
            );
            volumes.push(snapshot.volume());
            tugcad_exchange::save(&document, &copy, &mut worker)?;
        }
        if volumes[0] == 0.0 || (volumes[1] / volumes[0] - 1.0).abs() > 1e-4 {
            faults.push(format!(
                "{}: its volume goes from {} to {}",
                path.display(),
                volumes[0],
                volumes[1]
            ));
        }
    }
    println!("{} STEP files were read, written and read again", files.len());
    Ok(faults)
}
