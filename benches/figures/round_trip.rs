//! Drags each real part as far as a hand would, writes each edit back, and has real FreeCAD
//! recompute the file.

use crate::freecad::{frozen, read_brep, volumes};
use crate::hand::pulls::pulls;
use crate::support::{Outcome, RealPart, freecad, worker};
use serde::Deserialize;
use serde_json::json;
use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;
use std::sync::Arc;
use tugcad_model::{Evaluator, Query};
use tugcad_reactivity::{Drag, Follow, Grab, Motion};

/// Edits of each part. A pull that is refused, fails a step or changes no volume is not one.
const EDITS: usize = 2;
const AGREEMENT: f64 = 1e-4;

/// What `recompute.py` found.
#[derive(Deserialize)]
struct Theirs {
    shown: f64,
    volume: f64,
    failed: Vec<String>,
}

/// One edit, written.
struct Trip {
    path: String,
    solids: Vec<String>,
    changed: String,
    warnings: Vec<String>,
    /// Before and after.
    volumes: [f64; 2],
}

/// `PARTS [FILTER [FOLDER [FREECADCMD…]]]`. The written files and their documents are kept in
/// `FOLDER`. They go to the FreeCAD of `scripts/peers`, and to each other one that is named.
pub fn run(arguments: &[String]) -> Outcome {
    let [parts, rest @ ..] = arguments else { return Err("name the folder of real parts".into()) };
    let temporary = tempfile::tempdir()?;
    let folder = std::path::absolute(rest.get(1).map_or(temporary.path(), Path::new))?;
    let mut trips = Vec::new();
    for part in RealPart::all(parts, rest.first().map_or("", String::as_str))? {
        if part.rebuilds && part.all_history {
            trips.extend(drag_and_write(&part, &folder)?);
        }
    }
    for program in [None].into_iter().chain(rest.iter().skip(2).map(Some)) {
        let results = recompute(&trips, &folder, program)?;
        let (mut agreed, mut warned, mut shown) = (0, 0, 0);
        for trip in &trips {
            let ([old, new], theirs) = (trip.volumes, results.get(&trip.path));
            shown += usize::from(
                theirs.is_some_and(|it| (it.shown - new).abs() < (it.shown - old).abs()),
            );
            let Some(fault) = disagreement(trip, theirs)? else {
                agreed += 1;
                continue;
            };
            warned += usize::from(!trip.warnings.is_empty());
            println!("{} ({}): {fault}; warned of {:?}", trip.path, trip.changed, trip.warnings);
        }
        println!(
            "{}: {agreed} of {} edits recompute to our volume ({:.1}%), {warned} of the rest \
             had a warning, and {shown} show on opening",
            program.map_or("FreeCAD of scripts/peers", String::as_str),
            trips.len(),
            100.0 * f64::from(agreed) / trips.len() as f64
        );
    }
    Ok(())
}

/// Nothing if the part is not fully live. Each edit starts from the file as it is.
fn drag_and_write(part: &RealPart, folder: &Path) -> Outcome<Vec<Trip>> {
    let (mut worker, mut trips) = (worker()?, Vec::new());
    let document = part.open(&mut worker)?;
    if !frozen(&document).is_empty() {
        return Ok(trips);
    }
    let start = worker.evaluate(&document, Query::measured())?;
    let shown = start.parts.iter().filter(|part| !part.hidden);
    let Some(held) = shown.max_by_key(|part| part.solid.faces.len()) else { return Ok(trips) };
    let mut pulls = pulls(held);
    fastrand::Rng::with_seed(part.file.bytes().map(u64::from).sum()).shuffle(&mut pulls);
    for pull in pulls {
        let grab = Grab::new(held, pull.entity, pull.spot);
        let Ok(mut drag) = Drag::begin(&start, &[grab], &[], Arc::new(Follow)) else { continue };
        drag.frame(&mut worker, Motion::by(pull.by));
        let Ok(dragged) = drag.finish(&mut worker, Query::measured()) else { continue };
        let volumes = [&start, &dragged.snapshot].map(|it| {
            let indexed =
                volumes(part, it).into_iter().filter(|(name, _)| part.solids.contains_key(name));
            indexed.map(|(_, volume)| volume).sum::<f64>()
        });
        // An edit within the tolerance would pass even if FreeCAD ignored it.
        let has_changed = (volumes[1] / volumes[0] - 1.0).abs() > 2.0 * AGREEMENT;
        if !has_changed || !dragged.snapshot.problems.is_empty() {
            continue;
        }
        let path = folder.join(format!("{}-{}", trips.len(), part.file));
        std::fs::write(path.with_extension("tug.json"), dragged.document.to_json())?;
        let changed: Vec<_> =
            dragged.changes.iter().take(2).map(|change| change.target.to_string()).collect();
        trips.push(Trip {
            warnings: tugcad_exchange::save(&dragged.document, &path, &mut worker)?,
            path: path.to_string_lossy().into_owned(),
            solids: part.solids.keys().cloned().collect(),
            changed: format!("{}: {}", pull.kind, changed.join(", ")),
            volumes,
        });
        if trips.len() == EDITS {
            break;
        }
    }
    Ok(trips)
}

fn recompute(
    trips: &[Trip],
    folder: &Path,
    program: Option<&String>,
) -> Outcome<BTreeMap<String, Theirs>> {
    let jobs: BTreeMap<_, _> = trips.iter().map(|trip| (&trip.path, &trip.solids)).collect();
    let list = folder.join("jobs.json");
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("scripts/recompute.py");
    std::fs::write(&list, json!(jobs).to_string())?;
    match program {
        None => _ = freecad(&script, folder, &[("TUGCAD_JOBS", &list)])?,
        Some(program) => {
            let mut command = Command::new(program);
            command.arg(script).env("TUGCAD_JOBS", &list).env("QT_QPA_PLATFORM", "offscreen");
            command.output().map_err(|error| format!("{program}: {error}"))?;
        }
    }
    let results = serde_json::from_slice(&std::fs::read(list)?);
    Ok(results.map_err(|_| "FreeCAD did not run the script to its end")?)
}

fn disagreement(trip: &Trip, theirs: Option<&Theirs>) -> Outcome<Option<String>> {
    let Some(theirs) = theirs else { return Ok(Some("FreeCAD crashes or hangs".into())) };
    // An object that fails keeps its stored shape, which is ours.
    if let Some(failed) = theirs.failed.first() {
        return Ok(Some(format!("in FreeCAD a step fails: {}", failed.trim())));
    }
    let ours = trip.volumes[1];
    let agrees = |volume: f64| (volume / ours - 1.0).abs() <= AGREEMENT;
    if agrees(theirs.volume) {
        return Ok(None);
    }
    // FreeCAD integrates free-form faces coarsely, so its solid is measured here too.
    let shape = read_brep(&std::fs::read(format!("{}.brp", trip.path))?, &mut worker()?);
    Ok((!shape.is_some_and(|it| agrees(it.volume())))
        .then(|| format!("{ours:.4} here, {:.4} in FreeCAD", theirs.volume)))
}
